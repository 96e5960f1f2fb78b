"""A table's rows as targets for a night."""

from collections.abc import Collection
from dataclasses import replace

from ..core.errors import InputError, Progress, no_progress
from ..core.notices import Notice
from ..observing.night.targets import Target
from ..observing.objects import named_object
from ..systems.coordinates import Direction, unchecked
from .columns.names import is_name_column
from .conversion import Conversion
from .planning import plan_for
from .request import Plan, Request
from .table import Table

MOST_TARGETS = 20_000


def targets_in(
    table: Table, request: Request, progress: Progress = no_progress, lines: Collection[int] | None = None
) -> tuple[list[Target], Conversion]:
    """Each row that can be read, at its ICRS place for the request's epoch. The conversion tells of the rest.

    With `lines`, only the rows on those lines are taken.
    """
    plan = plan_for(table, replace(request, target="ICRS", extras=(), tells_epoch=False))
    if plan.kind not in ("star", "direction", "named"):
        raise InputError(f"{table.name} is not a list of stars or directions, so it has no risings and settings")
    if "epoch" in plan.fields and plan.kind != "named":
        text = "The rows are dated, but each is taken as a fixed place in the sky: a moving object is not followed."
        plan = replace(plan, notices=(*plan.notices, Notice("night-dated-rows", text)))
    conversion, names_at = Conversion(table, plan), name_column(table, plan)
    targets: list[Target] = []
    for rows in conversion.run(progress):
        if (conversion.row_count if lines is None else len(lines)) > MOST_TARGETS:
            raise InputError(f"{table.name} has over {MOST_TARGETS:,} rows, which is too many for a night's list")
        for row, line in enumerate(rows.lines.tolist()):
            if row in rows.failures or (lines is not None and line not in lines):
                continue
            if plan.kind == "named":  # A body must be followed through the night.
                name = rows.cells[plan.fields["name"].columns[0]][row]
                targets.append(Target(name, named_object(name).coordinate))
            else:
                name = "" if names_at is None else rows.cells[names_at][row].strip()
                ra, dec = (float(angle[row]) for angle in rows.results[:2])
                place = unchecked(Direction, lon_deg=ra, lat_deg=dec, distance_m=None)
                targets.append(Target(name or f"{table.place} {line}", place))
    return targets, conversion


def name_column(table: Table, plan: Plan) -> int | None:
    """The one that the format or its heading marks as the name; failing that, the first that is not otherwise used."""
    used = {at for field in plan.fields.values() for at in field.columns}
    free = [at for at in range(len(table.columns)) if at not in used]
    marked = [at for at in free if table.columns[at].role == "name" or is_name_column(table.columns[at].name)]
    return next(iter(marked or free), None)
