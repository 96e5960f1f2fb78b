"""Keck starlists, after the observatory's "Starlist File Format"."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import dropwhile

from ....core.errors import InputError
from ....core.notices import Notice, Notices
from ....text.angles import parse_angle
from ....text.numbers import parse_number
from ...columns.names import CATALOGUES
from ...table import Table
from ..lines import Line
from ..reader import Reader, Source
from ..records import Cells, Record, each_record, first_lines, record_table
from .starlist import (
    KECK_KEYWORDS,
    TARGET,
    frame_of,
    is_bare_list,
    is_title,
    keywords_in,
    motion_cells,
    warn_of_unread_fields,
)

_NAME_WIDTH = 16
_LAST_FK4_YEAR = 1950
_LIKELY_EQUINOXES = (1900, *range(1950, 2051))
_FASTEST_ARCSEC_YR = 11  # Barnard's star moves 10.4″ a year.
_RARE_ARCSEC_YR = 1  # Only some 600 stars are faster.
_UNITS = "Keck's pmra and pmdec are in seconds of time and arcseconds a year. For Lick's mas/yr, use --format lick."


def motion_arcsec_yr(target: re.Match[str]) -> float:
    """How fast a target moves, if its keywords are in Keck's units. Zero if they cannot be read."""
    keywords = keywords_in(target["rest"])
    with suppress(InputError):
        pmra, pmdec = (parse_number(keywords.get(name, "0"), name) for name in ("pmra", "pmdec"))
        if (pmra or pmdec) and target["equinox"].upper() != "APP":
            return math.hypot(15 * pmra * math.cos(math.radians(parse_angle(target["dec"], "dec"))), pmdec)
    return 0.0


def is_too_fast(target: re.Match[str]) -> bool:
    return motion_arcsec_yr(target) > _FASTEST_ARCSEC_YR


def _cells(line: str, notices: Notices) -> Cells:
    if not (target := TARGET.fullmatch(line)):
        raise InputError("it is not a name, then HH MM SS, ±DD MM SS and an equinox")
    if re.search(r"\s{4}", line[target.start("ra") : min(target.end("ra"), _NAME_WIDTH)]):
        raise InputError("its place has a field too few, or starts among the 16 columns of the name")
    keywords, equinox = keywords_in(target["rest"]), target["equinox"]
    cells = {name: " ".join(target[name].split()) for name in ("name", "ra", "dec")}
    if cells["name"] in CATALOGUES and len(cells["name"]) > 1 and ":" not in cells["ra"]:
        raise InputError(f"{cells['ra'].split()[0]} seems to be part of the name, so its place has a field too few")
    if equinox.isdigit() and int(equinox) not in _LIKELY_EQUINOXES:
        raise InputError(f"{equinox} is an unlikely equinox: if it is one, write {equinox}.0")
    is_apparent = equinox.upper() == "APP"
    if is_apparent:
        text = "APP marks an apparent place, which is taken to hold at the epoch of the conversion."
        notices.add(Notice("table-apparent", text))
    cells["frame"] = "TOD" if is_apparent else frame_of(equinox, _LAST_FK4_YEAR, notices)
    # Beside an apparent place, pmra and pmdec are tracking rates.
    if keywords.keys() & ({"dra", "ddec", "pmra", "pmdec"} if is_apparent else {"dra", "ddec"}):
        notices.add(Notice("table-rates", "Tracking rates are not applied: the list does not say when they start."))
    if keywords.keys() & {"raoffset", "decoffset"}:
        notices.add(Notice("table-offsets", "raoffset and decoffset are not applied to a row's place.", warning=False))
    if not is_apparent and keywords.keys() & {"pmra", "pmdec"}:
        # Seconds of time need more than two decimals to be of use, and mas seldom get them.
        is_coarse = re.fullmatch(r"[+-]?0?\.(?:[1-9]\d?|0[1-9])", keywords.get("pmra", ""))
        is_keck_layout = target.start("ra") >= _NAME_WIDTH or bool(keywords.keys() & KECK_KEYWORDS)
        is_keck_layout |= bool(re.search(r"\.\d{4}", keywords.get("pmra", "")))
        is_doubtful = motion_arcsec_yr(target) > _RARE_ARCSEC_YR or bool(is_coarse) or not is_keck_layout
        notices.add(Notice(f"table-keck-units {is_doubtful}", _UNITS, warning=is_doubtful))
        if is_too_fast(target):
            raise InputError(f"no star moves {motion_arcsec_yr(target):.0f}″ a year. {_UNITS}")
        cells |= motion_cells(keywords.get("pmra", ""), keywords.get("pmdec", ""), keywords.get("pmepoch", equinox))
    warn_of_unread_fields(target["rest"], notices)
    return cells | ({"notes": notes} if (notes := target["rest"].strip()) else {})


def _identifies(source: Source) -> bool:
    """Any four digits could be an exposure time, so a list must also have a usual equinox, or Keck's layout."""

    def is_surely_keck(line: str) -> bool:
        target = TARGET.fullmatch(line)
        if target is None or re.fullmatch(r"(?i)APP|(?:2000|1950)\.?0*|[JB].*", target["equinox"]):
            return target is not None
        return "." in target["equinox"] and (target.start("ra") >= _NAME_WIDTH or "=" in target["rest"])

    lines = first_lines(source)
    return (
        2 * sum(map(bool, map(TARGET.fullmatch, lines))) >= len(lines)
        and any(map(is_surely_keck, lines))
        and is_bare_list(source)
    )


def _parse(lines: Iterator[Line], notices: Notices) -> Iterator[Record]:
    return each_record(_cells)(dropwhile(lambda line: is_title(line.text), lines), notices)


def _read(source: Source) -> Table:
    return record_table(source, "a Keck starlist", _parse, {"pmra": "s/yr", "pmdec": "arcsec/yr"})


KECK = Reader("keck", "Keck starlist", _identifies, _read)
