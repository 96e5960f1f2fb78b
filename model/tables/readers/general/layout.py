"""Where the table is in a text file: its delimiter, its header, its row of units and its first row."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice, takewhile

from ....core.errors import InputError, checked_choice
from ...columns.frames import is_equinox
from ...columns.names import meaning_of_name
from ...columns.units import is_any_unit
from ...table import MAX_COLUMNS, Column, is_empty
from ..reader import Source
from .header import CANDIDATES, filled, header_cells, is_value, named_header, spaced_headings, with_headings_unwrapped
from .spaced.cells import Spacing, spacing_under, target_list_spacing, unnamed_spacing
from .splitting import DELIMITERS, SPACES, is_blank, is_comment, split_line

_UNFILLED = re.compile(r"(?i)\w\s+(tb[adc]|\?+|n/?a|nan|none|null|-+)\s+\1(?!\S)")  # a target with no place yet
_TOO_MANY_FOR_CHANCE = 6  # A title seldom has just as many words as the rows, unless they are few.
_OF_STARS = {"pmra", "pmdec", "parallax", "ref_epoch"}
_NO_DECIMAL_COMMA = re.compile(r"(?<!\d),|,(?!\d)|,\d\d?[ :]\d\d?[ :][\d.]{1,20},\d\d?[ :]\d\d?[ :]\d")
_DECLARED_DELIMITER = re.compile(r'(?i)"?sep=(.)"?\W*')


@dataclass(frozen=True)
class Layout:
    """`first_row` and `header` index the file's lines. `header` is None if the file has none.

    A line that starts with one of `next_table` ends the rows. `spacing` proves the cells of spaced text.
    """

    delimiter: str
    columns: list[Column]
    header: int | None
    first_row: int
    next_table: tuple[str, ...] = ()
    spacing: Spacing | None = None


def find_layout(source: Source) -> Layout:
    """The layout, from the first lines and from what the user says. Titles and comments may stand above the rows."""
    lines, dialect, delimiter = with_headings_unwrapped(source.head), source.dialect, source.dialect.delimiter
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n\0'):
        delimiter = DELIMITERS[checked_choice(delimiter.replace("\\t", "tab"), "delimiter", DELIMITERS)]
    written, rows_left = [], 2 * CANDIDATES + 1
    for at, line in enumerate(lines):
        if line.strip() and not is_blank(line, ","):
            written.append(at)
            if not (rows_left := rows_left - (at >= (dialect.header or 0) and not is_comment(line))):
                break
    if written and (declared := _DECLARED_DELIMITER.fullmatch(lines[written[0]])):
        delimiter, written = delimiter or declared[1], written[1:]
    rows = [at for at in written if not is_comment(lines[at])]
    delimiters = [delimiter] if delimiter else list(DELIMITERS.values())
    if dialect.header:
        if (header := dialect.header - 1) not in written:
            raise InputError(f"line {dialect.header} of {source.name} is empty or skipped, so it is no --header")
        mark = next((mark for mark in delimiters if len(header_cells(lines[header], mark)) > 1), delimiters[0])
        return _layout_below(lines, header, (named_header(lines, [header], rows, delimiters) or (0, mark))[1])
    if not (rows := rows[: 2 * CANDIDATES]):
        raise InputError(f"{source.name} holds no rows")
    # A header may be written as a comment, just above the first row.
    candidates = rows[:CANDIDATES]
    candidates += [at for at in written if at < candidates[-1] and is_comment(lines[at])][-10:]
    found = None if dialect.header == 0 else named_header(lines, candidates, rows, delimiters)
    named = found and _layout_below(lines, *found)
    if named and not _is_doubtful(named, lines):
        return named
    unnamed = _unnamed_layout(lines, rows, delimiters, dialect.is_numbered, may_have_titles=dialect.header is None)
    is_list = unnamed.spacing is not None and unnamed.spacing.pattern.is_anchored
    # One heading may well stand over a pair of angles, but not over names as well.
    is_list |= named is not None and len(named.columns) == 1 and lines[rows[-1]].lstrip()[:1].isalpha()
    return named if named and (not is_list or (len(named.columns) == 1 and len(unnamed.columns) == 2)) else unnamed


def _check_width(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"the table has {count:,} columns; the limit is {MAX_COLUMNS:,}")


def _is_doubtful(layout: Layout, lines: list[str]) -> bool:
    """Whether a spaced header may be only a title that has such words as "RA" or "time" in it."""
    if layout.spacing is None or layout.header is None:
        meaning = meaning_of_name(layout.columns[0].name) if len(layout.columns) == 1 else None
        return meaning is not None and (meaning.role != "epoch" or bool(meaning.frame))
    is_sentence = re.search(r"(?i)\s(?:and|in|of|are|is|the|for|with)\s|\w:\s", lines[layout.header])
    is_comment_without_angles = is_comment(lines[layout.header]) and not layout.spacing.pattern.has_angles
    is_comment_without_angles &= not layout.spacing.pattern.is_even or len(layout.columns) < _TOO_MANY_FOR_CHANCE
    # Without the header, a motion that it names would go unused.
    roles = {meaning.role for column in layout.columns if (meaning := meaning_of_name(column.name))}
    is_unfit = layout.spacing.misfit[0] > 0.5 and not (roles > {"lon", "lat"} and roles & _OF_STARS)
    return bool(is_sentence) or is_comment_without_angles or is_unfit


def _layout_below(lines: list[str], header: int, delimiter: str) -> Layout:
    names = header_cells(lines[header], delimiter)
    below = [at for at in range(header + 1, min(header + 200, len(lines))) if not is_blank(lines[at], delimiter)]
    cells = header_cells(lines[below[0]], delimiter) if below else []
    cells = [cell.strip("()[]") if cell[:1] + cell[-1:] in ("()", "[]") else cell for cell in cells]
    spacing = None
    _check_width(filled(names))
    if delimiter == SPACES:
        rows = [lines[at] for at in below if not is_comment(lines[at]) and any(map(is_value, lines[at].split()))]
        spacings = (spacing_under(headings, rows) for headings in spaced_headings(lines[header]))
        spacing = min(spacings, key=lambda each: each.misfit)
        names, cells = spacing.names, _under_their_columns(cells, spacing.names)
    else:
        names = names[
            : max(filled(names), *(filled(split_line(lines[at], delimiter)[: len(names)]) for at in below), 0)
        ]
    units, first_row = [""] * len(names), header + 1
    if below and _is_unit_row(cells, names):
        units, first_row = [cell.strip("-") and cell for cell in cells] + units, below[0] + 1
    columns = [Column(name, unit) for name, unit in zip(names, units, strict=False)]
    return Layout(delimiter, columns, header, first_row, spacing=spacing)


def _under_their_columns(units: list[str], names: list[str]) -> list[str]:
    """Spaces leave no gap for a column without a unit, so a short row of units goes to the known columns in turn."""
    joined = re.sub(r"(?i)\b(s?hh?|s?dd?) (mm?) (ss?(?:\.s+)?)\b", r"\1:\2:\3", " ".join(units)).split()
    if len(joined) == len(names) or not all(map(is_any_unit, joined)):
        return joined if len(joined) == len(names) else []
    known = [at for at, name in enumerate(names) if meaning_of_name(name)]
    places = known if len(known) == len(joined) else range(known[0] if known else 0, len(names))
    placed = dict(zip(places, joined, strict=False))
    return [placed.get(at, "") for at in range(len(names))]


def _is_unit_row(cells: list[str], names: list[str]) -> bool:
    """Units stand under the known columns, and nothing in the row is a value."""
    if any(map(is_value, cells)) or filled(cells) > len(names):
        return False
    under_known = [cell for cell, name in zip(cells, names, strict=False) if meaning_of_name(name)]
    return any(map(is_any_unit, under_known or cells)) or set(cells) - {""} == {"-"}


def _unnamed_layout(
    lines: list[str], rows: list[int], delimiters: list[str], is_numbered: bool, may_have_titles: bool
) -> Layout:
    """No name is known, so go by shape: the first delimiter that cuts most lines into as many cells."""
    valued = [at for at in rows if re.search(r"(?<![^\s,;|\"])[+−-]?\.?\d", lines[at])] or rows
    unfilled = [at for at in rows if _UNFILLED.search(lines[at])]
    shapes = {}
    for mark in delimiters:
        widths = Counter(len(split_line(lines[at], mark)) for at in valued)
        shapes[mark] = max(widths.items(), key=lambda shape: shape[::-1])
    only_dates = all(re.fullmatch(r"[^\s,;|]+[ T]\d\d?:[\d:.]+", lines[at].strip()) for at in rows[1:] or rows)
    fitting = [mark for mark, (width, count) in shapes.items() if width > 1 and 2 * count >= len(valued)]
    delimiter = fitting[0] if fitting and not only_dates else delimiters[0 if only_dates else -1]
    width, count = shapes[delimiter]
    _check_width(width)
    # Tabs that only align, and commas in remarks, do not part the cells of a spaced list.
    is_cut = delimiter != SPACES and (count == len(valued) or delimiter != "\t") and bool(fitting)
    is_cut &= any(sum(map(is_value, split_line(lines[at], delimiter))) for at in valued[:20])
    is_cut &= delimiter != "," or any(_NO_DECIMAL_COMMA.search(lines[at]) for at in valued)
    if SPACES in delimiters and not (is_numbered or is_cut or only_dates):
        texts = [lines[at] for at in valued]
        if spacing := target_list_spacing(texts):
            first = min([next((at for at in valued if _is_like_a_target(lines[at], spacing)), rows[0]), *unfilled])
            columns = [Column(name) for name in spacing.names]
            return Layout(SPACES, columns, None, first if may_have_titles else rows[0], spacing=spacing)
    if may_have_titles and (header := _unknown_header(lines, rows, delimiter, width)) is not None:
        return _layout_below(lines, header, delimiter)
    # A damaged first row is still a row: only lines that hold too little to be one count as titles.
    first = next((at for at in rows if not may_have_titles or _is_like_a_row(lines[at], delimiter, width)), rows[0])
    layout = Layout(delimiter, [Column(f"col{number + 1}") for number in range(width)], None, first)
    if delimiter != SPACES:
        return layout
    spacing = unnamed_spacing(width, [lines[at] for at in rows if at >= first], is_numbered)
    return replace(layout, columns=[Column(name) for name in spacing.names], spacing=spacing)


def _is_like_a_target(line: str, spacing: Spacing) -> bool:
    has_angle = re.search(
        r"(?<![\w:-])[+−-]?\d\d?[:h ]\d\d?[:m ]\d\d?(?![\d:])|(?<!\S)[+−-]\d\d?[:d ]\d|\b\d\d \d\d\.\d", line
    )
    is_dated = re.search(r"\b(?:19|20)\d\d[-/ ][01]\d[-/ ][0-3]\d(?!\.)", line)
    has_decimals = len(re.findall(r"(?<!\S)[+−-]?\d\d?\d?\.\d+(?!\S)", line)) > 1
    numbers = [word for word in line.split() if is_value(word)]
    is_numbers = len(numbers) > 2 and 2 * len(numbers) >= len(line.split()) and not any(map(is_equinox, numbers))
    return not spacing.split(line)[1] or bool((has_angle or is_numbers) and not is_dated) or has_decimals


def _is_like_a_row(line: str, delimiter: str, width: int) -> bool:
    cells = split_line(line, delimiter)
    values = [cell for cell in cells if is_value(cell)]
    if delimiter == SPACES:
        return len(values) > 1 or any(not re.fullmatch(r"[JB]?\d+(\.0)?", cell) for cell in values) or values == cells
    return bool(values) or filled(cells) == width > 1


def _unknown_header(lines: list[str], rows: list[int], delimiter: str, width: int) -> int | None:
    """A header of names that mean nothing here is a line of words over columns of values."""
    cut = {at: split_line(lines[at], delimiter) for at in rows}
    first = next((at for at in rows if len(cut[at]) == width), rows[0])
    above = list(takewhile(lambda at: not any(map(is_value, cut[at])), (at for at in rows if at >= first)))
    below = [cut[at] for at in islice((at for at in rows if at > max(above, default=first)), 20)]
    for at in above:
        cells = cut[at]
        over_values = [
            cell
            for column, cell in enumerate(cells)
            if any(map(is_value, (row[column] for row in below if column < len(row))))
        ]
        # "M31,TBD,TBD,R" is a row whose numbers are missing.
        is_row = len(over_values) > 1 and len(set(over_values)) == 1 and (over_values[0] or filled(cells) == width)
        is_row = is_row or any(
            cell == other and not is_empty(cell)
            for row in below
            if row != cells and any(map(is_value, row))
            for cell, other in zip(cells, row, strict=False)
        )
        if is_row:
            return None
        if 2 * filled(cells) > width and not _is_unit_row(cells, []) and not any(map(is_any_unit, cells[-1:])):
            return at
    return above[0] if above else None
