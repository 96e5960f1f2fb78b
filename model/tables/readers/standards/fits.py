"""FITS tables, with the frames of section 8 and the times of section 9 of the FITS standard 4.0."""

import io
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ....core.constants import DAY_S, MJD_ZERO_JD
from ....core.errors import InputError
from ....core.notices import Notice
from ....time.epoch import SCALES, Epoch
from ...columns.names import meaning_of_name
from ...escapes import ESCAPED_KEYWORD
from ...table import UNUSED, Column
from ..metadata import described, frame_named, scale_at, scale_named
from ..reader import Reader
from .clocks import Clock, unit_s
from .serialized import masks_in, with_serialized
from .typed import Arrays, typed_table

Keywords = Mapping[str, Any]
"""A header. A value that is not of the type that the standard says raises an error, which refuses the file."""

# What a table takes from the primary header: each group whole, and only if it has nothing of that group itself.
_INHERITED = (
    r"RADEC?SYS|EQUINOX|EPOCH",
    r"TIMESYS",
    r"TREFPOS|TIMEREF",
    r"TIMEUNIT",
    r"[MB]?JDREF[IF]?|DATEREF",
    r"TIMEOFFS|TIMEZER[OIF]",
)
_MJD_OF_1900 = 15_020
_MODERN_MJD = (36_934, 88_069)  # 1960 to 2100


def _arrays(data: bytes) -> Arrays:
    from astropy.io import fits
    from astropy.table import Table, represent_mixins_as_columns

    with fits.open(io.BytesIO(data)) as units:
        found = [unit for unit in units if isinstance(unit, fits.BinTableHDU | fits.TableHDU)]
        if not found:
            raise InputError("it holds no table, or is cut off")
        unit, keywords = found[0], _keywords(found[0].header, units[0].header)
        if unit.fileinfo()["datLoc"] + unit.size > len(data) or max(keywords["NAXIS2"], keywords["TFIELDS"]) > len(
            data
        ):
            raise InputError("it is cut off")
        nulls = _nulls(unit, is_text=isinstance(unit, fits.TableHDU))
        table = represent_mixins_as_columns(Table.read(unit, unit_parse_strict="silent"))
    numbers = {keywords.get(f"TTYPE{number}"): number for number in range(1, keywords["TFIELDS"] + 1)}
    values = [np.ma.array(each, mask=nulls[each.name]) if each.name in nulls else each for each in table.itercols()]
    owns = [_own_keywords(keywords, numbers.get(name)) for name in table.colnames]
    columns = [_column(each, own, keywords) for each, own in zip(table.itercols(), owns, strict=True)]
    columns, facts, clocks = with_serialized(columns, {**keywords, **table.meta})
    has_time = any(column.name.upper() == "TIME" for column in columns)
    for at, (column, own) in enumerate(zip(columns, owns, strict=True)):
        is_count = values[at].dtype.kind in "iuf" and values[at].shape[1:] in ((), (2,))
        is_counted = is_count and _is_counted(column, values[at], own, keywords, has_time)
        clock = _clock(at, column, values[at], own, keywords, column.scale or facts.scale) if is_counted else None
        if clock is None and is_count and (doubt := _unheeded_keyword(column, keywords, has_time)):
            text = f"Column {column.name} is read by the size of its values, though {doubt}."
            facts = replace(facts, remarks=(*facts.remarks, ("clock", Notice("table-reference-time", text))))
        elif clock:
            clocks.append(clock)
            if column.name.upper() == "MJD" and any(clock.origin):
                text = f"Column {column.name} is counted from the file's reference time, MJD {sum(clock.origin):g}."
                facts = replace(facts, notices=(*facts.notices, Notice("table-reference-time", text, warning=False)))
    for masked, mask in masks_in(columns, table.meta):
        values[masked] = np.ma.array(values[masked], mask=np.asarray(values[mask], dtype=bool))
    return Arrays(values, columns, facts, clocks, len(found), bool(keywords.get(ESCAPED_KEYWORD)))


def _keywords(header: Any, primary: Any) -> Keywords:
    keywords = {key: header[key] for key in header if key not in ("", "COMMENT", "HISTORY")}
    # What a column holds is often told only in the comment on its name.
    comments = {key[5:]: header.comments[key] for key in keywords if re.fullmatch(r"TTYPE\d+", key)}
    labels = {f"TCOMM{number}": text for number, text in comments.items() if not text.startswith("label for field")}
    keywords = labels | keywords | {"COMMENT": [*map(str, header.get("COMMENT", ()))]}
    for group in _INHERITED:
        if not any(re.fullmatch(group, key) for key in keywords):
            keywords |= {key: primary[key] for key in primary if re.fullmatch(group, key)}
    return keywords


def _own_keywords(keywords: Keywords, number: int | None) -> Keywords:
    """One column's keywords, without its number."""
    stems = ("TUNIT", "TCOMM", "TUCD", "RADE", "EQUI", "TCTYP", "TCUNI", "TCRVL", "TCDLT", "TCRPX", "TRPOS")
    return {stem: keywords[f"{stem}{number}"] for stem in stems if f"{stem}{number}" in keywords}


def _nulls(unit: Any, is_text: bool) -> dict[str, Any]:
    """TNULL is compared with what is stored, before any scaling. astropy reads a blank number in text as zero."""
    stored, masks = np.asarray(unit.data).view(np.ndarray), {}
    for column, name in zip(unit.columns, stored.dtype.names or (), strict=True):
        if is_text:
            masks[column.name] = np.isin(np.char.strip(stored[name]), [b"", str(column.null or "").strip().encode()])
        elif isinstance(column.null, int) and stored[name].dtype.kind in "iu" and stored[name].ndim == 1:
            masks[column.name] = stored[name] == column.null
    return masks


def _column(values: Any, own: Keywords, keywords: Keywords) -> Column:
    axis = str(own.get("TCTYP", "")).strip()
    place = own.get("TRPOS") or keywords.get("TREFPOS") or keywords.get("TIMEREF")
    word = keywords.get("TIMESYS", "UTC") if "TRPOS" in own and axis in ("", "TIME") else axis
    # Our own files are read as their CSV would be: by the columns' names, and by the system that went in.
    is_placed = ("RADE" in own or "EQUI" in own) and "INPUT_SYSTEM" not in keywords
    system = own.get("RADE", keywords.get("RADESYS"))
    equinox = own.get("EQUI", keywords.get("EQUINOX") if system == keywords.get("RADESYS", system) else None)
    # The columns of a projection, such as an event list's X and Y, count pixels; so do angles with an offset.
    is_scaled = own.get("TCDLT", 1) != 1 or own.get("TCRVL", 0) != own.get("TCRPX", 0)
    is_projected = re.fullmatch(r".{4}-[A-Z]{3}", axis) and "TCDLT" in own
    column = Column(
        values.name,
        str(own.get("TUNIT") or values.unit or ("TCDLT" not in own and not axis and own.get("TCUNI")) or ""),
        str(values.description or own.get("TCOMM", "")),
        str(own.get("TUCD", "")),
        is_text=values.dtype.kind in "SU",
        frame=frame_named(system, equinox) if is_placed else "",
        scale=scale_at(word, place) if scale_named(word) in SCALES else "",
        role=UNUSED if is_projected or (is_scaled and re.match(r"RA|DEC|.L(?:ON|AT)", axis)) else "",
    )
    return described(column)


def _is_counted(column: Column, values: Any, own: Keywords, keywords: Keywords, has_time: bool) -> bool:
    """Whether a numeric column counts from the reference time. Some do only if they cannot be MJDs."""
    name = column.name.upper()
    if column.unit.upper() in ("MJD", "JD") or name.endswith((".JD1", ".JD2")):
        return False
    if column.scale or str(own.get("TCTYP")).strip() == "TIME" or name == "TIME":
        return True
    if has_time or not _reference(keywords, column):
        return False
    step_s = unit_s(column.unit) if _is_named_as_time(column) else None
    return (name == "MJD" or bool(step_s)) and (step_s not in (None, DAY_S) or bool(np.ma.any(values < _MJD_OF_1900)))


def _is_named_as_time(column: Column) -> bool:
    meaning = meaning_of_name(column.name)
    return bool(meaning and meaning.role == "epoch" and re.search(r"(?i)^t$|time", column.name))


def _unheeded_keyword(column: Column, keywords: Keywords, has_time: bool) -> str:
    """What the header says of the times, and a column of them goes without."""
    if not _is_named_as_time(column) or "JD" in column.unit.upper() or (has_time and column.name.upper() != "TIME"):
        return ""
    if (reference := _reference(keywords, column)) and any(reference):
        return f"the file's times count from MJD {sum(reference):g}"
    is_in_other_unit = not column.unit and unit_s(keywords.get("TIMEUNIT", "d")) != DAY_S
    return f"TIMEUNIT is {keywords['TIMEUNIT']!r:.20}" if is_in_other_unit else ""


def _reference(keywords: Keywords, column: Column) -> tuple[float, float] | None:
    """The reference time as an MJD in two parts, from the keyword that the standard puts first."""
    for stem, zero in (("BJDREF", MJD_ZERO_JD), ("MJDREF", 0.0), ("JDREF", MJD_ZERO_JD)):
        if f"{stem}I" in keywords and (f"{stem}F" in keywords or stem not in keywords):
            return float(keywords[f"{stem}I"]) - zero, float(keywords.get(f"{stem}F", 0))
        if stem in keywords:
            return divmod(float(keywords[stem]) - zero, 1)
    if "DATEREF" in keywords:
        date = Epoch.parse(str(keywords["DATEREF"]), "tt")
        return float(date.jd1) - MJD_ZERO_JD, float(date.jd2)
    offset = re.match(r"[BH]?JD ?- ?(\d{7}\.?\d*)", column.unit)  # as Kepler and TESS write their unit
    return (float(offset[1]) - MJD_ZERO_JD, 0.0) if offset else None


def _clock(at: int, column: Column, values: Any, own: Keywords, keywords: Keywords, scale: str) -> Clock | None:
    """None if the file states no origin or no known unit. The column is then judged by its name and size."""
    reference, usual_s = _reference(keywords, column), unit_s(keywords.get("TIMEUNIT", "s"))
    unit = own.get("TCUNI") or column.unit or ("d" if column.name.upper() == "MJD" else keywords.get("TIMEUNIT", "s"))
    step_s = DAY_S if "JD" in str(unit).upper() else unit_s(unit)
    if reference is None and values.ndim == 2 and step_s == DAY_S:
        reference = (-MJD_ZERO_JD if np.ma.any(values > MJD_ZERO_JD / 2) else 0.0, 0.0)
    # The standard's origin is MJD 0, but a writer is likelier to have left it out, unless it gives modern dates.
    is_stated = bool(column.unit) or "TIMEUNIT" in keywords
    if reference is None and is_stated and step_s and step_s < DAY_S and _are_modern(values * (step_s / DAY_S)):
        reference = (0.0, 0.0)
    if reference is None or step_s is None or usual_s is None:
        return None
    zero = keywords.get("TIMEZERO", float(keywords.get("TIMEZERI", 0)) + float(keywords.get("TIMEZERF", 0)))
    increment = float(own.get("TCDLT", 1))
    offset_s = float(keywords.get("TIMEOFFS", zero)) * usual_s
    offset_s += (float(own.get("TCRVL", 0)) - increment * float(own.get("TCRPX", 0))) * step_s
    scale = f"bjd_{scale or 'tdb'}" if "BJD" in column.unit and not scale.startswith("bjd") else scale
    return Clock((at,), reference, increment * step_s, scale, offset_s, is_in_place="TCTYP" in own)


def _are_modern(mjd: Any) -> bool:
    return bool(np.ma.all((mjd > _MODERN_MJD[0]) & (mjd < _MODERN_MJD[1])))


FITS = Reader(
    "fits",
    "FITS table",
    lambda source: source.start.startswith(b"SIMPLE  ="),
    lambda source: typed_table(source, "FITS", _arrays),
)
