"""IPAC tables, as IRSA and the NASA Exoplanet Archive give them out."""

import re
from dataclasses import replace
from itertools import takewhile

from ....core.errors import InputError
from ....core.notices import Notice
from ...table import Column, Table
from ..general.remarks import facts_in
from ..lines import LineTable
from ..metadata import described, facts_from_keywords
from ..reader import Reader, Source
from .fixed_width import Slot, header_errors, slot_parser

_TYPES = ("char", "date", "double", "float", "real", "int", "long")
_USUAL_FRAME = Notice("table-ipac", "The table states no frame. Those of IPAC's archives are in J2000.", warning=False)
_KEYWORD = re.compile(r"""\\(\w+)\s*=\s*["']?(.*?)["']?\s*""")
_DESCRIPTION = re.compile(r"^\\ (\S++)[^\n]*+\n\\ ___ (.*)", re.MULTILINE)
# The names that the Exoplanet Archive and IRSA's search for moving objects give to the usual quantities.
_ROLES = {
    **{f"{prefix}_{name}": name for prefix in ("st", "sy") for name in ("pmra", "pmdec")},
    **{"st_plx": "parallax", "sy_plx": "parallax", "st_radv": "rv"},
    **{"ra_obj": "ra", "dec_obj": "dec"},
}


def _header(source: Source) -> tuple[int, list[str]]:
    """Where the lines between bars start, and those lines: names, then perhaps types, units and nulls."""
    start = next((at for at, line in enumerate(source.head) if line.strip()[:1] not in ("", "\\", "#")), 0)
    lines = takewhile(lambda line: line.startswith("|"), source.head[start : start + 5])
    return start, [line.rstrip() for line in lines]


def _identifies(source: Source) -> bool:
    """Other tables between bars have them in their rows too."""
    start, lines = _header(source)
    below = source.head[start + len(lines) : start + len(lines) + 1]
    return (
        1 <= len(lines) <= 4
        and not any("|" in line[:1] for line in below)
        and (_has_types(lines) or (len(lines) == 1 and lines[0].count("|") > 2 and "|" not in "".join(below)))
    )


def _has_types(lines: list[str]) -> bool:
    words = [word.strip(" -").lower() for line in lines[1:2] for word in line.strip("|").split("|")]
    return any(words) and all(any(name.startswith(word) for name in _TYPES) for word in words)


def _read(source: Source) -> Table:
    from astropy.io import ascii

    start, lines = _header(source)
    if not lines:
        raise InputError(f"{source.name} has no IPAC header, which names the columns between bars")
    with header_errors(source.name, "an IPAC table"):
        reader = ascii.Ipac()
        reader.header.get_cols(lines)
    descriptions = dict(_DESCRIPTION.findall("\n".join(source.head[:start])))
    slots = []
    for found in reader.header.cols:
        kind = (getattr(found, "raw_type", None) or "char").lower()
        column = Column(found.name, getattr(found, "unit", None) or "", descriptions.get(found.name, "").strip())
        column = replace(column, is_text=kind[0] == "c" or kind.startswith("da"), role=_ROLES.get(found.name, ""))
        nulls = ("null", lines[3][found.start : found.end].strip()) if len(lines) > 3 else ("null",)
        slots.append(Slot(described(column), found.start, found.end, nulls))
    keywords = {pair[1]: pair[2] for line in source.head[:start] if (pair := _KEYWORD.fullmatch(line[:2000]))}
    parse = slot_parser(slots, start + len(lines), lambda line: line[0] not in "\\|#")
    columns, facts = [slot.column for slot in slots], facts_from_keywords(keywords)
    if not facts.frame:
        # The format leaves its keywords and comments free, so they are heard as a plain table's are.
        texts = re.sub(_DESCRIPTION, "\n", "\n".join(source.head[:start])).split("\n")
        said = facts_in((number, text.lstrip("\\").replace("'", "")) for number, text in enumerate(texts, start=1))
        facts = replace(facts, frame=said.frame, remarks=tuple(each for each in said.remarks if each[0] == "frame"))
    if not facts.frame and any((column.role or column.name) == "ra" and not column.frame for column in columns):
        facts = replace(facts, frame="J2000", notices=(*facts.notices, _USUAL_FRAME))
    return LineTable(source, "an IPAC table", columns, parse, facts)


IPAC = Reader("ipac", "IPAC table", _identifies, _read)
