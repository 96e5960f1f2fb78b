"""VOTables, with the COOSYS and TIMESYS of versions 1.1 to 1.5."""

import io
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ....core.constants import MJD_ZERO_JD
from ....core.errors import InputError
from ....core.notices import Notice
from ....time.epoch import Epoch
from ...columns.names import meaning_of
from ...escapes import ESCAPED_KEYWORD
from ...table import MAX_COLUMNS, UNUSED, Column, Facts
from ..metadata import described, facts_from_keywords, frame_named, scale_at, year_in
from ..reader import Reader, Source
from .clocks import Clock, unit_s
from .typed import Arrays, typed_table

_ORIGINS_JD = {"MJD-origin": MJD_ZERO_JD, "JD-origin": 0.0}
_FAMILIES = {"Galactic": "l", "MeanEcliptic": "ecliptic", "ecl_FK4": "ecliptic", "Supergalactic": "any", "AltAz": "az"}
_ENDLESS_UNIT = re.compile(rb"""(\sunit\s*+=\s*+)(?:"[^"<]{200,}+"|'[^'<]{200,}+')""")
_CELLS_A_BYTE = 200  # Far more than any real file needs, even of strings that are mostly shorter than their width.


def _arrays(data: bytes) -> Arrays:
    from astropy.io import votable

    document = votable.parse(io.BytesIO(_checked(data)), verify="ignore")
    infos, found = list(document.iter_info()), list(document.iter_tables())
    statuses = {str(info.value).upper(): info.content for info in infos if info.name == "QUERY_STATUS"}
    if not found:
        raise InputError(
            f"it holds no table, but an error: {statuses['ERROR']}" if statuses.get("ERROR") else "it holds no table"
        )
    table = found[0].to_table(use_names_over_ids=True)
    outer = [param for resource in document.resources[:1] for param in resource.params]
    keywords = {each.name: each.value for each in (*infos, *outer, *found[0].params)}
    keywords["comments"] = [each.description for each in (document, *document.resources[:1], found[0])]
    facts, systems, clocks = facts_from_keywords(keywords), list(document.iter_coosys()), list[Clock]()
    if "input_system" in keywords:
        # Our own files are read as their CSV would be: by the columns' names, and the system that went in.
        systems = []
    if statuses.keys() & {"OVERFLOW", "ERROR"}:
        facts = _told(facts, "The archive says that it cut this table short.")
    times = {each.ID: each for each in document.iter_timesys()}
    groups = {ref.ref: group.ref for group in found[0].groups for ref in group.entries if hasattr(ref, "get_ref")}
    params, named = list(_params(document)), {system.ID for system in systems}
    stc_frames = [param.value for param in params if (param.utype or "").endswith("SpaceFrame.CoordRefFrame")]
    columns = []
    for at, (field, values) in enumerate(zip(found[0].fields, table.itercols(), strict=True)):
        column = Column(values.name, str(field.unit or ""), field.description or "", field.ucd or "")
        column = replace(column, is_text=field.datatype in ("char", "unicodeChar"))
        if system := _system(column, (field.ref, groups.get(field.ID)), systems):
            column = replace(column, frame=_frame(system), epoch_jyear=year_in(system.epoch))
        if len(stc_frames) == 1 and "AstroCoords.Position" in (field.utype or "") and field.ref not in named:
            column = replace(column, frame=frame_named(stc_frames[0]))
        if (time := times.get(field.ref)) is not None:
            column, clock = _timed(at, column, time)
            clocks += [clock] if clock else []
        columns.append(described(column))
    if dates := [param for param in params if param.ucd == "time.epoch"]:
        facts = _dated(facts, dates[0], is_moving=any(column.role == UNUSED for column in columns))
    return Arrays(list(table.itercols()), columns, facts, clocks, len(found), ESCAPED_KEYWORD in keywords)


def _dated(facts: Facts, param: Any, is_moving: bool) -> Facts:
    """The places of moving bodies, as SkyBoT lists them, hold at the file's date. Other files' dates are unsure."""
    if is_moving and param.ref is None:
        with suppress(InputError):
            return replace(facts, epoch=Epoch.parse(str(param.value)))
    return _told(facts, f"The file's parameter {param.name}, {param.value!s:.40}, is not taken as the epoch.", False)


def _params(document: Any) -> Iterator[Any]:
    """All of them, those in groups too."""
    yield from (each for each in document.iter_fields_and_params() if hasattr(each, "value"))
    for group in document.groups:
        yield from group.iter_fields_and_params()


def _checked(data: bytes) -> bytes:
    """Without the count of rows, for which astropy would set memory aside before it has seen them."""
    text = data.replace(b"\0", b"")
    if re.search(rb"<(?:\w+:)?STREAM\b[^<]*\bhref\s*=|<(?:\w+:)?PARQUET|<!ENTITY", text):
        raise InputError("it refers to data elsewhere, and nothing is fetched unasked")
    sizes = re.findall(rb"<(?:\w+:)?(?:FIELD|PARAM)\b[^<]*?\barraysize\s*=\s*[\"']([\dx]{1,60})", text)
    width = sum(math.prod(map(int, filter(None, size.split(b"x")))) for size in sizes)
    rows = max(text.count(b"TR>") // 2 + text.count(b"TR/>"), 1)
    if width * rows > _CELLS_A_BYTE * len(data) + 1000 * MAX_COLUMNS:
        raise InputError("its fields are declared far larger than the file could fill")
    data = _ENDLESS_UNIT.sub(rb'\1"overlong"', data)  # astropy is very slow to parse such a one.
    return re.sub(rb"(<(?:\w+:)?TABLE\b[^<>]*?)\snrows\s*=\s*[\"']\d*[\"']", rb"\1", data)


def _told(facts: Facts, text: str, warning: bool = True) -> Facts:
    return replace(facts, notices=(*facts.notices, Notice("table-votable", text, warning)))


def _frame(system: Any) -> str:
    return frame_named(system.system or "eq_FK5", system.equinox and system.equinox.removeprefix("E"))


def _system(column: Column, references: tuple[str | None, ...], systems: list[Any]) -> Any:
    """The COOSYS that a field refers to; or else the only one, if that has the field's kind of angles."""
    if named := [system for system in systems if system.ID is not None and system.ID in references]:
        return named[0]
    meaning = meaning_of(column)
    if meaning is None or len({(_frame(system), system.epoch) for system in systems}) != 1:
        return None
    frame = _frame(systems[0])
    is_other = meaning.frame not in ("", "J2000") or (meaning.frame == "J2000" and frame not in ("ICRS", "FK5"))
    fits = meaning.family in ("", "any", _FAMILIES.get(frame.partition(":")[0], "ra"))
    return systems[0] if fits and (not is_other or meaning.frame == frame) else None


def _timed(at: int, column: Column, time: Any) -> tuple[Column, Clock | None]:
    """A date or a year needs no origin. Any other number counts in the field's unit from the TIMESYS's origin."""
    column = replace(column, scale=scale_at("UT1" if time.timescale == "UT" else time.timescale, time.refposition))
    if time.timeorigin is None or column.is_text:
        return column, None
    origin_jd, step_s = float(_ORIGINS_JD.get(time.timeorigin, time.timeorigin)), unit_s(column.unit or "d")
    if step_s is None:
        return column, None
    if step_s == unit_s("d") and origin_jd in (0, MJD_ZERO_JD):
        return replace(column, unit="mjd" if origin_jd else "jd", role="" if meaning_of(column) else "epoch"), None
    return column, Clock((at,), divmod(origin_jd - MJD_ZERO_JD, 1), step_s, column.scale)


def _identifies(source: Source) -> bool:
    return bool(re.match(r"(?i)<(?:\?xml|(?:\w+:)?votable|!doctype votable|!--)", source.opening))


VOTABLE = Reader("votable", "VOTable", _identifies, lambda source: typed_table(source, "VOTable", _arrays))
