"""What the Table view asks of the worker. Nothing here touches Qt."""

import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ....model.core import InputError, Notice, Notices, Progress
from ....model.observing import parse_time
from ....model.systems import Settings
from ....model.tables import (
    DETECTED,
    KINDS,
    SAMPLE_ROWS,
    Block,
    Choices,
    Conversion,
    Dialect,
    Plan,
    RangeTable,
    Request,
    Stated,
    StoredRows,
    Table,
    likely_source,
    open_table,
    own_source,
    pasted_table,
    plan_for,
)
from ....model.time import EpochRange
from ...notices import graded_by_age

MAX_ROWS = 20_000_000
"""Qt counts a table's height in 32 bits of pixels."""
_PAINTING_S = 0.03


class Span(NamedTuple):
    start: str
    stop: str
    step: str
    scale: str


@dataclass(frozen=True)
class Origin:
    """A file, pasted text, or a range of epochs."""

    place: Path | str | Span
    dialect: Dialect = DETECTED


@dataclass(frozen=True)
class Outcome:
    """As far as the work got. `rows` holds only the first rows unless it `is_whole`."""

    table: Table | None = None
    rows: StoredRows | None = None
    is_whole: bool = False
    problem: str = ""
    likely_source: str | None = None
    own_source: Stated | None = None

    @property
    def plan(self) -> Plan | None:
        return None if self.rows is None else self.rows.conversion.plan

    @property
    def notices(self) -> list[Notice]:
        # The window always holds an epoch, so it is no news that a dated table does without it.
        notices = [] if self.rows is None else self.rows.conversion.notices
        return [notice for notice in graded_by_age(notices) if notice.code != "table-own-epochs"]


class Courtesy:
    """Long work waits while the grid is being painted.

    Qt calls Python thousands of times for one repaint, and each call would queue behind the worker for the GIL.
    """

    def __init__(self) -> None:
        self.painted_at = 0.0

    def around(self, progress: Progress) -> Progress:
        def patient(fraction: float) -> None:
            progress(fraction)
            while time.monotonic() - self.painted_at < _PAINTING_S:
                time.sleep(_PAINTING_S / 3)
                progress(fraction)

        return patient


class Opener:
    """Keeps the last table, but never past a change of its file, whose columns may have moved."""

    def __init__(self) -> None:
        self._last: tuple[object, Table] | None = None

    def table(self, origin: Origin, settings: Settings) -> Table:
        key = (origin, settings.site if isinstance(origin.place, Span) else _stamp(origin.place))
        if self._last is None or self._last[0] != key:
            self._last = key, _opened(origin, settings)
        return self._last[1]


def first_outcome(opener: Opener, origin: Origin, request: Request, progress: Progress) -> Outcome:
    """The table, its plan and its first rows, which is all of a short one."""
    outcome = Outcome()
    try:
        table = opener.table(origin, request.settings)
        source = str(request.source)
        outcome = Outcome(
            table, likely_source=likely_source(table, source), own_source=own_source(table, Choices(), source)
        )
        plan, is_whole = _plan(table, request), len(table.sample) < SAMPLE_ROWS
        rows = StoredRows(Conversion(table if is_whole else _Head(table), plan), progress, MAX_ROWS, keeps_raw=True)
    except InputError as error:
        return replace(outcome, problem=str(error))
    return replace(outcome, rows=rows, is_whole=is_whole)


def whole_outcome(first: Outcome, progress: Progress) -> Outcome:
    assert first.table is not None and first.plan is not None
    return replace(
        first, rows=StoredRows(Conversion(first.table, first.plan), progress, MAX_ROWS, keeps_raw=True), is_whole=True
    )


def _plan(table: Table, request: Request) -> Plan:
    """The window's coordinate stands in only where the table could not hold one of its own under other names."""
    if request.choices.kind == "given" and request.coordinate is None:
        raise InputError("the coordinate on the left cannot be used")
    plan = plan_for(table, request)
    if plan.kind != "given":
        return plan
    unused = set(range(len(table.columns))) - {at for field in plan.fields.values() for at in field.columns}
    numeric = {at for at in unused if any(re.match(r"\W?\d", cell) for cell in table.examples(at))}
    if request.choices.kind is None and numeric and not _is_light_curve(table, plan):
        raise InputError(
            f"no coordinates were recognised in {table.name}: choose its columns, "
            f"or choose that its rows are “{KINDS['given']}” to convert the one on the left"
        )
    notice = Notice("table-given", "The coordinate on the left is converted at each epoch.", warning=False)
    return replace(plan, notices=(notice,) if isinstance(table, RangeTable) else (notice, *plan.notices))


def _is_light_curve(table: Table, plan: Plan) -> bool:
    """Whether the column after the epochs holds a brightness: by its name, or as magnitudes with their errors."""
    after = max(plan.fields["epoch"].columns) + 1 if "epoch" in plan.fields else len(table.columns)
    if table.is_named:
        return any(re.search(r"(?i)mag|flux", column.name) for column in table.columns[after : after + 1])
    errors = table.examples(after + 1) if after + 1 < len(table.columns) else []
    return bool(errors) and all(re.fullmatch(r"0?\.\d{1,4}", cell) for cell in errors)


def _stamp(place: Path | str | Span) -> object:
    try:
        return (place.stat().st_mtime_ns, place.stat().st_size) if isinstance(place, Path) else None
    except (OSError, ValueError):
        return None


def _opened(origin: Origin, settings: Settings) -> Table:
    place = origin.place
    if isinstance(place, Path):
        return open_table(place, origin.dialect, place.name)
    if isinstance(place, str):
        return pasted_table(place, origin.dialect)
    start, stop = (parse_time(text, place.scale, settings) for text in (place.start, place.stop))
    epochs = EpochRange(start, stop, place.step)
    if len(epochs) > MAX_ROWS:
        raise InputError(f"the range has {len(epochs):,} epochs, and the limit here is {MAX_ROWS:,}")
    return RangeTable(epochs)


class _Head(Table):
    def __init__(self, table: Table) -> None:
        self.name, self.columns, self.sample, self.place = table.name, table.columns, table.sample, table.place
        self.is_guessed, self.facts, self.path = table.is_guessed, table.facts, table.path

    def blocks(self, notices: Notices, size: int | None = None) -> Iterator[Block]:
        yield self.sample
