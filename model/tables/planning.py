"""From a table and a request to a plan, with a notice for everything that was assumed."""

from collections.abc import Sequence
from dataclasses import replace

from ..astrometry.star import Star
from ..core.errors import InputError, checked_choice, checked_floats
from ..core.notices import Notice
from ..earth.site import Site
from ..systems.catalogue import find_system
from ..systems.coordinates import Direction
from ..text.angles import format_latitude, format_longitude
from ..time.epoch import Epoch
from .columns.cells import detect_decimal_mark
from .columns.coordinates import angles_kind, coordinate_fields
from .columns.doubts import doubts_about
from .columns.epochs.catalogue import catalogue_epoch
from .columns.epochs.cells import read_epochs
from .columns.epochs.choice import epoch_fields
from .columns.epochs.scale import epoch_clock
from .columns.field_units import with_units
from .columns.frames import angle_kinds, frame_in_cell, frames_agree, needs_epoch, usual_epoch
from .columns.names import NUMERIC_ROLES, ROLES
from .columns.recognition import Recogniser, listed
from .columns.side_columns import with_side_columns
from .columns.source import frame_field, source_for
from .columns.unnamed import find_unnamed_angles
from .extras import checked_extras, extra_columns, need_epoch
from .request import Field, Plan, Request
from .results import result_columns
from .stations import stations_of
from .table import Table

_DISPENSABLE = (("epoch", "clock"), ("rv",), ("parallax",), ("parallax", "rv"), ("epoch", "clock", "parallax", "rv"))


def plan_for(table: Table, request: Request) -> Plan:
    """Raises `InputError` if the table cannot be converted as asked. No more than its sample is read."""
    try:
        plan = _plan(table, request)
    except InputError as error:
        if (lesser := _without_unneeded(table, request, str(error), _DISPENSABLE)) is None:
            raise
        return lesser
    if "epoch" in plan.fields and not plan.is_timeless:
        read_epochs(table.sample, plan, faults := dict[int, str]())
        if 2 * len(faults) > len(table.sample):
            return _without_unneeded(table, request, next(iter(faults.values())), _DISPENSABLE[:1]) or plan
    return plan


def _without_unneeded(table: Table, request: Request, cause: str, groups: Sequence[tuple[str, ...]]) -> Plan | None:
    """A column that the conversion can do without does not stop it, unless the user asked for that column."""
    choices = request.choices
    for roles in groups:
        if any(role in choices.columns or role in choices.units for role in roles):
            continue
        try:
            lesser = replace(choices, columns={**choices.columns, **dict.fromkeys(roles)})
            plan = _plan(table, replace(request, choices=lesser))
        except InputError:
            continue
        if "epoch" not in roles or request.is_epoch_for_rows or not _needs_epoch(plan.request):
            lost = " and ".join(ROLES[role][0].lower() for role in roles if role != "clock")
            notice = Notice(
                "table-unneeded",
                f"The file's {lost} is not used: {cause}.",
                "epoch" not in roles or not plan.is_timeless,
            )
            return replace(plan, notices=(*plan.notices, notice))
    return None


def _needs_epoch(request: Request) -> bool:
    return need_epoch(request.extras) or any(needs_epoch(name) for name in (request.source, request.target) if name)


def _plan(table: Table, request: Request) -> Plan:
    choices, asked, notes = request.choices, request.source, list(table.facts.notices)
    request = _completed(table, request, notes)
    found = Recogniser(table, choices, request.source or "ICRS")
    source, family = found.source, found.source_family
    if choices.kind in (None, "angles") and not request.is_for_epochs:
        find_unnamed_angles(found, notes)
    kind, fields = coordinate_fields(found, request, find_system(source).level == "barycentric")
    first = fields.get("lon") or fields.get("x")
    if first and (frame := frame_field(found, first.columns[0], found.meaning(first).family, notes)):
        fields["frame"] = frame
    if kind == "angles":
        kind = angles_kind(found, request, fields, family, notes)
    stated = found.frame(first.columns[0]) if first else ""
    if first and not frames_agree(stated, source):
        text = f"The file gives {first.title} in {stated}, but it is being read as {source}, as chosen."
        notes.append(Notice("table-frame", text))
    if lacks_e_terms := table.facts.lacks_e_terms and source.startswith("FK4"):
        notes.append(Notice("table-e-terms", "The file's FK4 has no E-terms, so they were added.", warning=False))
    overruled = _overruled(found, fields, asked, notes)
    fields |= epoch_fields(found, request, kind, fields["frame"].columns if "frame" in fields else (), notes)
    stated_jyear = catalogue_epoch(found, request, fields, notes) if kind == "star" else None
    catalogue_jyear = stated_jyear or (usual_epoch(source) if kind == "star" else None)
    fields = with_side_columns(found, with_units(found, request, fields), notes)
    if stations := stations_of(found, request, kind, fields, notes):
        fields |= with_units(found, request, {role: fields[role] for role in fields.keys() & {"ref_epoch"}})
    systems = () if kind == "epochs" else (source, str(request.target))
    notes += doubts_about(found, fields, any(find_system(name).level == "site" for name in systems))
    clock = epoch_clock(found, request, fields, notes)
    if kind == "epochs" and request.choices.kind == "given" and not clock.referred:
        raise InputError("a coordinate needs --from and --to as systems, unless the epochs are barycentric dates")
    if clock.referred:
        fields |= _target_fields(found, request, kind, fields["epoch"].title, clock.referred)
    epoch = None if "epoch" in fields else _single_epoch(table, request, kind, catalogue_jyear, notes)
    numbers = [cell for role, field in fields.items() if role in NUMERIC_ROLES for cell in field.cells(table.sample)]
    mark, is_grouped = detect_decimal_mark(numbers, table.delimiter)
    if choices.decimal_mark:
        mark, is_grouped = checked_choice(choices.decimal_mark, "decimal mark", ".,"), True
    return Plan(
        request,
        kind,
        fields,
        result_columns(kind, fields, request, stations),
        angle_kinds(source),
        epoch,
        epoch.scale if epoch else clock.scale,
        catalogue_jyear,
        mark,
        is_grouped,
        source,
        (*_summary(found, fields, family, mark), *notes),
        asked=asked,
        has_source=asked is not None or bool(stated) or ("frame" not in fields and not any(table.sample.frames)),
        overruled=overruled,
        extras=extra_columns(kind, request),
        zone=clock.zone,
        referred=clock.referred,
        is_timeless=kind == "direction"
        and "frame" not in fields
        and not any(table.sample.frames)
        and not _needs_epoch(request),
        is_epoch_assumed=epoch is not None and request.epoch is None,
        stations=stations,
        follows_equinox=kind == "star" and stated_jyear is None,
        lacks_e_terms=lacks_e_terms,
    )


def _completed(table: Table, request: Request, notes: list[Notice]) -> Request:
    """The request, with the source system, the epoch and the site that the file states."""
    facts, settings = table.facts, request.settings
    source = request.source
    if request.choices.kind != "given" and not request.is_for_epochs:
        source = source_for(table, request.choices, source, notes)
    if facts.site is not None and settings.site is None:
        settings = replace(settings, site=facts.site)
        notes.append(Notice("table-file-site", f"The site is the file's: {_place(facts.site)}.", warning=False))
    elif facts.site is not None and settings.site is not None and _place(facts.site) != _place(settings.site):
        notes.append(Notice("table-file-site", f"The file is for {_place(facts.site)}, but another site is set."))
    if facts.observer and facts.observer != settings.observer and (facts.observer != "site" or settings.site):
        settings = replace(settings, observer=facts.observer)
        text = f"The file's directions are as seen from the {facts.observer}, and so are the results."
        notes.append(Notice("table-observer", text, warning=False))
    if facts.epoch is not None and request.epoch is not None:
        notes.append(Notice("table-own-epochs", "The file states its own epoch, so the one given is not used."))
    return replace(
        request,
        source=source,
        settings=settings,
        epoch=facts.epoch or request.epoch,
        extras=checked_extras(request.extras),
    )


def _target_fields(found: Recogniser, request: Request, kind: str, title: str, referred: str) -> dict[str, Field]:
    """A barycentric date needs a target for its light time. For epochs alone, the rows may give one."""
    if kind in ("star", "direction", "named") or (
        kind in ("given", "epochs") and isinstance(request.coordinate, Star | Direction)
    ):
        return {}
    angles = found.angles() if kind == "epochs" else {}
    lon = angles["lon"] if "lat" in angles else None
    if lon and found.family(lon) == found.source_family and frames_agree(found.frame(lon.columns[0]), found.source):
        return with_side_columns(found, with_units(found, request, angles), [])
    raise InputError(
        f"column {title} holds {'BJD(TDB)' if referred == 'bjd' else 'HJD'}, which is up to 8 minutes from any clock: "
        "give the target, as with --radec, to have the times of observation"
    )


def _place(site: Site) -> str:
    return f"{format_longitude(float(site.lon_deg), 3)}, {format_latitude(float(site.lat_deg), 3)}"


def _overruled(found: Recogniser, fields: dict[str, Field], asked: str | None, notes: list[Notice]) -> tuple[str, ...]:
    """An equinox of 2000 stands for the user's system, unless other rows show that the list mixes the two."""
    if asked is None or "frame" not in fields or frames_agree("J2000", found.source):
        return ()
    if set(map(frame_in_cell, fields["frame"].cells(found.table.sample))) - {""} != {"J2000"}:
        return ()
    text = f"Column {fields['frame'].title} says J2000, but those rows are being read as {found.source}, as chosen."
    notes.append(Notice("table-frame", text))
    return ("J2000",)


def _single_epoch(
    table: Table, request: Request, kind: str, catalogue_jyear: float | None, notes: list[Notice]
) -> Epoch:
    if kind in ("given", "epochs"):
        raise InputError(
            f"no {'coordinates or ' * (kind == 'given')}epochs were recognised among the columns of {table.name} "
            f"({listed(table)}): choose the columns (--column)"
        )
    if request.epoch is not None:
        text = f"Every row is converted at {request.epoch.iso(3)} {request.epoch.scale.upper()}."
        notes += [Notice("table-epoch", text, warning=False)] * request.tells_epoch
        return request.epoch
    if _needs_epoch(request):
        raise InputError(f"{table.name} has no column of epochs, and no epoch was given for its rows (--epoch)")
    jyear = float(checked_floats(catalogue_jyear or 2000.0, "the catalogue epoch"))
    notes.append(
        Notice("table-epoch", f"No epoch was given, so the results are for J{jyear:g}.", kind in ("star", "named"))
    )
    return Epoch.parse(f"J{jyear:.10f}", "tdb")


def _summary(found: Recogniser, fields: dict[str, Field], family: str, mark: str | None) -> list[Notice]:
    parts = []
    for role, field in fields.items():
        if role == "frame":
            parts.append(f"each row's frame from {field.title}")
        elif role in NUMERIC_ROLES and role != "ref_epoch":
            unit = "the unit of each row" if role in "xyz" and len(field.columns) > 1 else field.unit
            unit = "sexagesimal fields with nothing between them" if field.is_packed else unit
            unit = unit or ("deg, or hours if sexagesimal" if role == "lon" and family in ("ra", "ha") else "deg")
            parts.append(f"{role} from {field.title}, in {unit}{' (assumed)' * field.is_assumed}")
    text = f"Read {found.table.name} as {found.table.description}{', with decimal commas' * (mark == ',')}"
    text += f": {'; '.join(parts)}." if parts else "."
    notices = [Notice("table-columns", text, warning=False)]
    if len(found.table.sheets) > 1:
        text = f"The workbook has {len(found.table.sheets)} sheets, and only {found.table.sheet!r} was read."
        notices.append(Notice("table-second", text, warning=False))
    used = {found.table.columns[at].name for field in fields.values() for at in field.columns}
    if others := [name for name in found.passed_over if name not in used]:
        notices.append(Notice("table-others", f"Also in the file, but not used: {', '.join(others)}.", False))
    return notices
