"""Machine-readable tables of the CDS and the AAS journals, which a byte-by-byte description heads or stands beside."""

import re
from dataclasses import replace
from decimal import Decimal
from fnmatch import fnmatchcase
from functools import partial
from itertools import islice
from pathlib import Path

from ....core.errors import InputError
from ...table import MAX_LINE_CHARACTERS, Column, Facts, Table
from ..content import Content
from ..lines import LineTable
from ..metadata import described
from ..reader import Reader, Source
from .fixed_width import Slot, header_errors, slot_parser

_TITLE = re.compile(r"(?i)\s*Byte-by-byte Description(?: of file)?s?:?(.*)")
_RULE = re.compile(r"-{6,}\s*|={6,}\s*")
_FIELD = re.compile(r"\s*(?:\d+\s*-\s*)?\d+\s+\w[\w.]*\s+(\S+)\s+(\S+)")
_SCALED_UNIT = re.compile(r"(0\.0*1|10-\d|10+)([a-z][a-z/]*)")
_SCALED_LABEL = re.compile(r"(RA|DE)[dc]([ms])")
_LETTERS_READ = 300  # The standard allows 80, and astropy is slow on very long lines.
_USED_LABEL = re.compile(r"RA|DE|pm|Plx|GL|EL")


def _titles(lines: list[str]) -> list[int]:
    return [at for at, line in enumerate(lines[:5000]) if _TITLE.match(line)]


def _read_me(source: Source) -> tuple[list[str], int] | None:
    """The lines of a ReadMe beside the file, and where it describes this one. The CDS gives out catalogues so."""
    path = source.content.source
    if not isinstance(path, Path) or ".dat" not in path.suffixes or not path.with_name("ReadMe").is_file():
        return None
    lines = Source(Content("ReadMe", path.with_name("ReadMe"))).head
    for at in _titles(lines):
        patterns = re.split(r"[\s,]+", lines[at].partition(":")[2])
        if any(fnmatchcase(path.name.removesuffix(".gz"), pattern[:80]) for pattern in patterns):
            return lines, at
    return None


def _slots(name: str, lines: list[str], title: int) -> list[Slot]:
    from astropy.io import ascii

    rules = list(islice((at for at in range(title, len(lines)) if _RULE.fullmatch(lines[at])), 3))
    if len(rules) < 3:
        raise InputError(f"the byte-by-byte description of {name} is cut off")
    section = [
        lines[title].lstrip(),
        *(line[:_LETTERS_READ] for line in lines[rules[0] : rules[2] + 1] if line.strip()),
    ]
    with header_errors(name, "a machine-readable table"):
        reader = ascii.Cds()
        reader.header.get_cols(section)
    units = {found[2]: found[1].replace("---", "") for line in section if (found := _FIELD.match(line))}
    slots = []
    for found in reader.header.cols:
        if not 0 <= found.start < found.end <= MAX_LINE_CHARACTERS // 10:
            raise InputError(f"the bytes of column {found.name} of {name} are out of range")
        null = getattr(found, "null", "")
        column = Column(found.name, units.get(found.name, ""), found.description, is_text="A" in found.raw_type.upper())
        nulls = ("-", "--", "---", "----") if null == "---" else (null,)
        slots.append(_unscaled(Slot(described(column), found.start, found.end, nulls)))
    return slots


def _unscaled(slot: Slot) -> Slot:
    """Older catalogues count in tenths and the like, as RAds does in 0.1s. Such a column is given in the whole unit."""
    column = slot.column
    if not (unit := _SCALED_UNIT.fullmatch(column.unit)) or not _USED_LABEL.match(column.name):
        return slot
    column = replace(column, name=_SCALED_LABEL.sub(r"\1\2", column.name), unit=unit[2])
    return slot._replace(column=column, tidy=partial(_times, Decimal(unit[1].replace("10-", "1e-"))))


def _times(factor: Decimal, cell: str) -> str:
    return f"{Decimal(cell) * factor:f}" if re.fullmatch(r"[+-]?[0-9]+\.?[0-9]*", cell) else cell


def _read(source: Source) -> Table:
    lines, first_row = source.head, 0
    if titles := _titles(lines):
        # The rows follow the last rule, below any notes.
        title, first_row = titles[0], 1 + max((at for at, line in enumerate(lines) if _RULE.fullmatch(line)), default=0)
        end = next((at for at, line in enumerate(lines) if line.startswith("(End)")), None)
        first_row = first_row if end is None else max(first_row, end + 1)
        if len(titles) > 1 or (end is not None and not "".join(lines[first_row:]).strip()):
            raise InputError(f"{source.name} is the ReadMe of a CDS catalogue: open a .dat file beside it")
    elif beside := _read_me(source):
        lines, title = beside
    else:
        raise InputError(f"{source.name} has no byte-by-byte description, and no ReadMe beside it describes it")
    slots = _slots(source.name, lines, title)
    parse = slot_parser(slots, first_row, lambda line: not line.startswith("#"))
    return LineTable(source, "a machine-readable table", [slot.column for slot in slots], parse, Facts("CDS"))


CDS = Reader(
    "cds", "CDS or AAS machine-readable table", lambda source: bool(_titles(source.head) or _read_me(source)), _read
)
