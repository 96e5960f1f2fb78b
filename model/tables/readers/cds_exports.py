"""The text exports of VizieR and SIMBAD: delimited text, under lines that describe it."""

import re
from dataclasses import replace

from ..table import Facts, Table
from .general.layout import find_layout
from .general.table import DelimitedTable
from .metadata import described, frame_named, year_in
from .reader import Reader, Source

_VIZIER_COLUMN = re.compile(r"#Column\s+(\S+)\s+\((\w)[^)]*\)\s*(.*?)\s*(?:\[ucd=(.*)\].*)?")
_VIZIER_SYSTEM = re.compile(r"#Coosys\s+\S*?(?:_(\d{4}\.\d+))?:\s+(\S+)")
_TITLE_LINES, _LETTERS_READ = 200, 2000


def _is_simbad(source: Source) -> bool:
    return any("SIMBAD" in line and "C.D.S." in line for line in source.head[:_TITLE_LINES])


def _is_vizier(source: Source) -> bool:
    return any(re.match(r"#Column\s|#\s*VizieR Astronomical Server", line) for line in source.head[:_TITLE_LINES])


def _read_vizier(source: Source) -> Table:
    layout = find_layout(source)
    preamble = source.head[: layout.header or 0]
    found = {match[1]: match for line in preamble if (match := _VIZIER_COLUMN.fullmatch(line.strip()[:_LETTERS_READ]))}
    columns = [
        described(replace(column, description=match[3], ucd=match[4] or "", is_text=match[2] in "Aa"))
        if (match := found.get(column.name))
        else column
        for column in layout.columns
    ]
    # The first system is that of the query. Those of the table follow its resource.
    epoch, system = (_VIZIER_SYSTEM.findall("\n".join(preamble).partition("#RESOURCE")[2]) or [("", "")])[0]
    layout = replace(layout, columns=columns, next_table=("#RESOURCE", "#Table"))
    return DelimitedTable(source, layout, Facts("VizieR", frame_named(system), year_in(epoch)))


VIZIER = Reader("vizier", "VizieR export", _is_vizier, _read_vizier)
SIMBAD = Reader(
    "simbad", "SIMBAD export", _is_simbad, lambda source: DelimitedTable(source, find_layout(source), Facts("SIMBAD"))
)
