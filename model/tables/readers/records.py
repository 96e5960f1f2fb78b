"""The frame of a format whose rows name their own cells, so that its columns are known only once all is read."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from ...core.errors import InputError
from ...core.notices import Notice, Notices
from ..columns.frames import frames_agree, system_for, usual_epoch
from ..table import NO_FACTS, UNUSED, Column, Facts, Table
from .general.remarks import statements
from .general.splitting import is_blank
from .lines import Line, LineTable, Row
from .reader import Source

Cells = dict[str, str]
"""One row, by column name. Whatever its system, its angles are "ra" and "dec"; "frame" names that system."""

_LINES_TO_IDENTIFY = 200
_LONGEST_LINE = 2000  # No line of these formats comes near it, and patterns are slow on longer ones.
_MAX_COLUMNS = 1000
_COMMENTS = ("#", "!", "*")
_DECIMAL_HOURS = re.compile(r"\+?[0-9]+(?:\.[0-9]*)?h")
_NOT_HOURS = "this format's decimal RA is in hours, but some rows pass 24: give hours, or a plain table in degrees"
_ANGLE_NAMES = {"Galactic": ("l", "b"), "AltAz": ("az", "alt"), "HADec": ("ha", "dec")}
_OWN_ROLES = {"name", "ra", "dec", "frame", "scale", "epoch", "clock", "pmra", "pmdec", "parallax", "ref_epoch"}
_OWN_ROLES |= {"x", "y", "z", "vx", "vy", "vz"}


class Record(NamedTuple):
    """As a `Row`, but with its cells by name."""

    line: Line
    cells: Cells
    fault: str = ""
    line_count: int = 1


RecordParser = Callable[[Iterator[Line], Notices], Iterator[Record]]


def first_lines(source: Source, comment: str = "#") -> list[str]:
    """The first lines that are neither blank nor comments, by which a format knows its files."""
    filled = (line[:_LONGEST_LINE] for line in source.head if _is_filled(line, comment))
    return list(islice(filled, _LINES_TO_IDENTIFY))


def _is_filled(line: str, comment: str) -> bool:
    """A spreadsheet saves an empty row as its delimiters."""
    return not is_blank(line.replace(";", ","), ",") and line.lstrip()[0] not in comment


def mostly(lines: Sequence[str], fits: Callable[[str], object]) -> bool:
    return 2 * sum(bool(fits(line)) for line in lines) > len(lines)


def is_laid_out_by_user(source: Source) -> bool:
    """Whether the user describes the columns. A list that bears no mark of its format is then plain text."""
    dialect = source.dialect
    return dialect.is_numbered or dialect.delimiter is not None or bool(dialect.header)


def record_of(line: Line, cells_of: Callable[[str], Cells]) -> Record:
    """A line that cannot be read is kept whole, as the name of a row that fails."""
    try:
        if len(line.text.rstrip()) > _LONGEST_LINE:
            raise InputError(f"it is longer than {_LONGEST_LINE} characters")
        return Record(line, cells_of(line.text.rstrip()))
    except InputError as error:
        return Record(line, {"name": line.text.strip()}, str(error))


def each_record(cells_of: Callable[[str, Notices], Cells], comment: str = "#") -> RecordParser:
    """The parser of a format in which every line is a row, but for blank ones and comments."""

    def parse(lines: Iterator[Line], notices: Notices) -> Iterator[Record]:
        for line in lines:
            if _is_filled(line.text, comment):
                yield record_of(line, lambda text: cells_of(text, notices))

    return parse


def in_hours(cell: str) -> str:
    """A decimal angle, marked as hours. Sexagesimal right ascensions need no mark."""
    return f"{cell}h" if cell.lstrip("+-").replace(".", "", 1).isdigit() else cell


def record_table(
    source: Source,
    description: str,
    parse: RecordParser,
    units: Mapping[str, str] | None = None,
    facts: Facts = NO_FACTS,
    may_be_facts: Sequence[str] = (),
) -> Table:
    """A column for each name that any row uses. One that is named as a role has it, and the rest are only carried.

    `may_be_facts` names "frame" or "scale" where they are stated above the rows. If all the rows then agree, it is
    a fact of the file and not a column.
    """
    names, stated = _survey(source, description, parse)
    facts = replace(facts, notices=(*facts.notices, *_contradictions(source, stated["frame"], names, units or {})))
    for name in may_be_facts:
        if len(stated[name]) == 1:
            names.remove(name)
            (value,) = stated[name]
            facts = replace(facts, frame=value) if name == "frame" else replace(facts, scale=value)
    families = {_ANGLE_NAMES.get(frame, ("ra", "dec")) for frame in stated["frame"]} or {("ra", "dec")}
    roles = dict(zip(("ra", "dec"), min(families) if len(families) == 1 else ("ra", "dec"), strict=True))
    titles = roles if len(families) == 1 else {"ra": "lon", "dec": "lat"}
    if roles["ra"] == "ha":
        roles = roles | {"dec": "lat"}  # A declination is otherwise taken to go with a right ascension.
    columns = [
        Column(
            titles.get(name, name),
            (units or {}).get(name, ""),
            is_text=name == "name",
            role=roles.get(name, name) if name in _OWN_ROLES else UNUSED,
        )
        for name in names
    ]

    # Among moving stars, one that stands still must not take on their epoch: the FK4 itself turns with time.
    usual_epochs = {} if "ref_epoch" in (units or {}) else {each: f"{usual_epoch(each):g}" for each in stated["frame"]}

    def rows(lines: Iterator[Line], notices: Notices) -> Iterator[Row]:
        for line, cells, fault, line_count in parse(lines, notices):
            if stated["beyond 24 h"] and not fault and _DECIMAL_HOURS.fullmatch(cells.get("ra", "")):
                fault = _NOT_HOURS
            if "frame" in cells and "ref_epoch" not in cells:
                cells["ref_epoch"] = usual_epochs.get(cells["frame"], "")
            yield Row(line, [cells.get(name, "") for name in names], fault, line_count)

    return LineTable(source, description, columns, rows, facts)


def _contradictions(source: Source, frames: set[str], names: list[str], units: Mapping[str, str]) -> Iterator[Notice]:
    """The format's own rules win over its comments, but a comment that says otherwise must be heard."""
    comments = [(number, line) for number, line in enumerate(source.head, 1) if line.lstrip().startswith(_COMMENTS)]
    systems, is_moving = {system_for(frame, None) for frame in frames}, "pmra" in names
    for said in (each for comment in comments[:_LINES_TO_IDENTIFY] for each in statements(*comment) if each.value):
        if said.subject == "frame":
            is_contrary = frames == {"J2000"} and not any(frames_agree(said.value, each) for each in systems)
        elif said.subject == "motion_unit":
            is_contrary = is_moving and said.value not in units.values()
        else:
            is_contrary = said.subject == "epoch" and is_moving and float(said.value) not in (1950, 2000)
        if is_contrary:
            text = f"Line {said.number} says {said.quoted!r}, but the rows are read by the rules of their format."
            yield Notice(f"table-remark {said.subject}", text)


def _survey(source: Source, description: str, parse: RecordParser) -> tuple[list[str], dict[str, set[str]]]:
    """The names of the cells, and the frames and scales, in all the rows that can be read."""
    texts = chain.from_iterable(run for run, _ in source.runs(Notices()))
    names, first_fault = {"name": ""}, ""
    stated: dict[str, set[str]] = {"frame": set(), "scale": set(), "beyond 24 h": set()}
    for line, cells, fault, _ in parse((Line(*each) for each in enumerate(texts, start=1)), Notices()):
        if fault:
            first_fault = first_fault or f"line {line.number}: {fault}"
            continue
        names.update(cells)
        if _DECIMAL_HOURS.fullmatch(ra := cells.get("ra", "")) and float(ra[:-1]) > 24:
            stated["beyond 24 h"] = {ra}
        for name in stated.keys() & cells.keys():
            stated[name].add(cells[name])
        if len(names) > _MAX_COLUMNS:
            raise InputError(f"{source.name} has more than {_MAX_COLUMNS:,} kinds of field")
    if len(names) == 1:
        raise InputError(f"{source.name} is {description}, but no row can be used: {first_fault or 'it has none'}")
    return sorted(names, key=lambda name: (name != "name", name not in _OWN_ROLES)), stated
