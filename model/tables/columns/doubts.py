"""Values that can be read, but that look as if they meant something else."""

import math
import re
from collections.abc import Iterator, Mapping

from ...core.errors import InputError
from ...core.notices import Notice
from ..request import Field
from .frames import FRAMES, frame_in_cell, frames_agree
from .names import is_name_column
from .recognition import Recogniser
from .units import RATES_OF_RA

# How Excel saves a time that has decimals of a second, and a number in its scientific format.
_MINUTES_AND_SECONDS = re.compile(r"[0-5]\d:[0-5]\d[.,]\d")
_THREE_DIGITS = re.compile(r"-?\d[.,]\d\dE\+\d\d")
_QUALIFIERS = {
    "frame": re.compile(r".*(equinox|datum).*|eq|(ref|reference|coord|coordinate)(frame|sys|system)|rade?c?sys"),
    "unit": re.compile(r"(ra|dec|coord|angle|pos|pm|xyz)?units?"),
    "clock": re.compile(r"time(zone|scale|sys|system)|tz|(utc|gmt)offset|dst"),
}
_KIND_OF_OBJECT = re.compile(r"(?i)type|class|kind|categ")
_CATALOGUE_EPOCHS = (None, 1991.25, 2000, 2015, 2015.5, 2016)
_SLOW_MAS_YR = 0.5
_CURE = "open the workbook itself, or format the column as text before saving"


def doubts_about(found: Recogniser, fields: Mapping[str, Field], is_at_site: bool) -> Iterator[Notice]:
    """Warnings. Raises `InputError` where the file has surely lost what is needed."""
    family = found.source_family
    for role, field in fields.items():
        cells = found.table.examples(field.columns[0])
        if role in ("lon", "epoch", "clock") and found.mostly(field.columns[0], _MINUTES_AND_SECONDS.fullmatch):
            text = f"{field.title} holds values such as {cells[0]}, which a spreadsheet writes when it drops the hours"
            if role != "lon" or (family == "ra" and any(cell[:2] >= "24" for cell in cells)):
                raise InputError(f"column {text}: {_CURE}")
            if family == "ra":
                yield Notice("table-hours-lost", f"Column {text}. They were read as hours and minutes.")
        if role in ("x", "y", "z", "epoch") and any(map(_THREE_DIGITS.fullmatch, cells)):
            text = f"Column {field.title} holds numbers of only three digits. If a spreadsheet rounded them, {_CURE}."
            yield Notice("table-rounded", text)
    if "lon" in fields and family == "ra" and not fields["lon"].unit:
        ra, dec = (_decimals(fields[role].cells(found.table.sample)) for role in ("lon", "lat"))
        if len(ra) > 2 and dec and max(ra) <= 2 * math.pi and max(map(abs, dec)) <= math.pi / 2:
            text = "The angles are all small enough to be radians, but were read as degrees."
            yield Notice("table-radians", text)
        is_decimal = found.mostly(fields["lon"].columns[0], lambda cell: _decimals([cell]))
        if is_decimal and any(value % 1 for value in ra) and max(ra) <= 24 and not (dec and _is_round_field(ra, dec)):
            text = f"Every value of {fields['lon'].title} is below 24, but was read as degrees. "
            yield Notice("table-hours", text + "If they are hours, choose that unit (--column-unit ra=h).")
        yield from _about_sexagesimal_degrees(found, fields["lon"])
    yield from _about_years_and_units(found, fields)
    yield from _unheeded(found, fields)
    names = [column.name for column in found.table.columns]
    if is_at_site and (site := next((name for name in names if name.lower() in ("site", "observatory")), None)):
        yield Notice("table-site", f"Column {site} is not used: every row is for the one site that is set.")
    if (velocity := fields.get("vx")) and velocity.is_assumed:
        yield Notice("table-velocity", f"The velocities have no unit, and were read as {velocity.unit}.")
    unknown = found.named("(geodetic)?datum|crs", lambda cell: re.match(r"[A-Za-z]{2}.*\d", cell))
    if unknown and not any(unknown.columns[0] in field.columns for field in fields.values()):
        example = found.table.examples(unknown.columns[0])[0]
        text = f"Column {unknown.title} names a datum, {example!r:.30}, that is not used: the rows are read as "
        yield Notice("table-datum", f"{text}{found.source}. National datums differ from that by metres, or far more.")


def _about_years_and_units(found: Recogniser, fields: Mapping[str, Field]) -> Iterator[Notice]:
    """A year that may be an equinox, days that may count from noon, and motions that may be in a larger unit."""
    lon, table = fields.get("lon"), found.table
    if lon and table.is_guessed and not found.frame(lon.columns[0]) and found.source in ("ICRS", "FK5"):
        year = found.meaning(lon).epoch_jyear or (None if "pmra" in fields else table.facts.epoch_jyear)
        if year not in _CATALOGUE_EPOCHS and "frame" not in fields:
            text = f"The file's year {year:g} was taken as the catalogue's epoch, and nothing is precessed from it. "
            yield Notice("table-equinox", text + f"If it is the equinox, choose FK5:J{year:g} as the source.")
    if "epoch" in fields and fields["epoch"].unit == "mjd" and re.match(r"(?i)rjd|reduced", fields["epoch"].title):
        text = f"Column {fields['epoch'].title} was read as MJD. If it is half a day more, name it JD-2400000."
        yield Notice("table-day-zero", text)
    pm = fields.get("pmdec")
    if pm and pm.is_assumed and "pmra" in fields and fields["pmra"].unit in RATES_OF_RA:
        text = f"Column {pm.title} has no unit, and was read as {pm.unit}. Beside seconds of time it is usually in "
        yield Notice("table-slow", text + "arcseconds: choose its unit (--column-unit pmdec=arcsec/yr or arcsec/cy).")
    elif pm and pm.is_assumed and pm.unit == "mas/yr" and not found.table.facts.motion_unit:
        cells = [cell for role in {"pmra", "pmdec"} & fields.keys() for cell in fields[role].cells(found.table.sample)]
        sizes = [abs(size) for size in _decimals(cells) if size]
        if 2 * sum(size < _SLOW_MAS_YR for size in sizes) > len(sizes):
            text = "The proper motions have no unit, and are very small for mas/yr. If they are in ″/yr, choose that "
            yield Notice("table-slow", text + "(--column-unit pm=arcsec/yr).")


def _is_round_field(ra: list[float], dec: list[float]) -> bool:
    """Whether many targets fill a patch that is about as wide as it is tall, which it would not be in hours."""
    width, height = (max(ra) - min(ra)) * math.cos(math.radians(dec[0])), max(dec) - min(dec)
    return len(ra) >= 10 and height < 10 and height / 3 < width < 3 * height


def _about_sexagesimal_degrees(found: Recogniser, lon: Field) -> Iterator[Notice]:
    """If many right ascensions are too large for hours, the small ones are not hours either."""
    firsts = [
        int(field[1]) for cell in lon.cells(found.table.sample) if (field := re.match(r"([0-9]{1,3})[: ]\d", cell))
    ]
    large = [first for first in firsts if 24 < first < 360]
    text = f"{lon.title} runs up to {max(large, default=0)}, too far for hours"
    cure = "if it is in degrees, choose that unit (--column-unit ra=deg)"
    if len(large) > 1 and 3 * len(large) > len(firsts):
        raise InputError(f"column {text}: {cure}")
    if 0 < len(large) < len(firsts) <= 10 * len(large):
        yield Notice("table-degrees", f"Column {text}, yet its other rows were read as hours: {cure}.")


def _unheeded(found: Recogniser, fields: Mapping[str, Field]) -> Iterator[Notice]:
    """Whatever speaks of a frame, a unit or a clock that bears on the rows, and was not used."""
    first, table = fields.get("lon") or fields.get("x"), found.table
    topics = {
        "frame": first is not None and not found.meaning(first).frame,
        "unit": any(field.is_assumed for field in fields.values()),
        "clock": "epoch" in fields,
    }
    yield from (notice for topic, notice in table.facts.remarks if topics[topic])
    used = {at for field in fields.values() for at in field.columns}
    for at, column in enumerate(table.columns):
        name = re.sub(r"[\W_]", "", column.name.lower())
        for topic, pattern in _QUALIFIERS.items():
            if topics[topic] and at not in used and not column.role and pattern.fullmatch(name):
                cells = table.examples(at)
                if cells and not (topic == "frame" and all(map(_is_harmless, cells))):
                    text = f"Column {column.name} may give the rows' {topic}, as in {cells[0]!r:.30}, but is not used."
                    yield Notice(f"table-unheeded {topic}", text)
    if topics["frame"] and table.is_guessed and "frame" not in fields:
        yield from _frames_under_other_names(found, used)


def _frames_under_other_names(found: Recogniser, used: set[int]) -> Iterator[Notice]:
    """These are not followed, since GAL is also a galaxy and ECL an eclipsing star."""
    for at, column in enumerate(found.table.columns):
        if at in used or is_name_column(column.name) or _KIND_OF_OBJECT.search(column.name):
            continue
        words = (cell for cell in dict.fromkeys(found.table.examples(at)) if len(cell) < 20 and cell[0].isalpha())
        for word in words:
            if (frame := FRAMES.get(word.lower())) and not frames_agree(frame, found.source):
                text = f"Column {column.name} holds {word!r}, but the rows are read as {found.source}. "
                yield Notice(
                    "table-unheeded frame", text + f"If it gives their frame, choose it (--column frame={at + 1})."
                )
                return


def _is_harmless(cell: str) -> bool:
    """A "frame" is also an exposure's number, a "system" a star's, and "Datum" is a date in several languages."""
    return frame_in_cell(cell) == "J2000" or bool(re.fullmatch(r"[\d./: -]+", cell) and not frame_in_cell(cell))


def _decimals(cells: list[str]) -> list[float]:
    return [
        float(cell.replace(",", "."))
        for cell in cells
        if re.fullmatch(r"[+-]?(?:[0-9]{1,3}|(?=[.,][0-9]))([.,][0-9]*)?", cell)
    ]
