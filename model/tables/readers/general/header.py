"""Which line is the header: one that names known quantities, and differs in kind from the rows under it."""

import re
from itertools import islice

from ...columns.frames import frame_in_cell
from ...columns.names import meaning_of_name
from ...columns.units import is_any_unit
from ...table import MAX_COLUMNS
from .splitting import SPACES, is_comment, split_line

CANDIDATES = 100
"""So many lines may stand above a header, besides comments."""
_ROWS_COMPARED = 20
_VALUE = re.compile(r"(?i)(?:m?jd ?|[jb+−–-])?[.,]?\d(?:[a-z]{3}\b|[\d\s.,:/°′″'\"hmsdtez+−–-])*+(?<!\d{7}\+)")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^",;\t]{1,80}$')
_CLOSING_QUOTE = re.compile(r'[^",;\t]{0,80}"')
_PHRASE = re.compile(
    r"(?i)(?:target|object|obj|star|source|station|site|field) (?:name|id)|right ascension|\w mag|exp\w* time"
    r"|radial velocity|pm (?:ra|dec?)|(?:ra|dec?) pm|spectral type|local (?:time|date)"
)


def is_value(cell: str) -> bool:
    """Whether a cell is a number, an angle or a date."""
    return bool(_VALUE.fullmatch(cell))


def filled(cells: list[str]) -> int:
    """The number of cells up to the last that holds something."""
    return max((number for number, cell in enumerate(cells, start=1) if cell), default=0)


def named_header(
    lines: list[str], candidates: list[int], rows: list[int], delimiters: list[str]
) -> tuple[int, str] | None:
    """The best of the candidate lines, with its delimiter. None if none of them is a header with a known name."""
    merits = {(header, mark): _merit(lines, header, rows, mark) for header in sorted(candidates) for mark in delimiters}
    best = max(merits, key=lambda choice: merits[choice])
    return best if merits[best] else None


def with_headings_unwrapped(lines: list[str]) -> list[str]:
    """A heading that wraps in a spreadsheet is saved as a quoted cell over several lines. It moves to the last."""
    lines = lines.copy()
    for number in range(min(len(lines) - 1, CANDIDATES)):
        if any(_VALUE.fullmatch(cell) for cell in re.split(r"[,;\t]", lines[number])[:MAX_COLUMNS]):
            break
        is_open = lines[number].count('"') % 2 and _OPEN_QUOTE.search(lines[number])
        if is_open and _CLOSING_QUOTE.match(" ".join(lines[number + 1 : number + 4])):
            lines[number : number + 2] = "", f"{lines[number]} {lines[number + 1]}"
    return lines


def header_cells(line: str, delimiter: str) -> list[str]:
    cells = split_line(line, delimiter)
    if delimiter == SPACES:
        cells = split_line(re.sub(r"(?<!\s)\s++(?=[(\[])", "\0", line.lstrip("# ")), delimiter)
        return [cell.replace("\0", " ") for cell in cells]
    if cells and is_comment(line) and cells[0].strip("# "):
        cells[0] = cells[0].lstrip("# ")
    return cells


def spaced_headings(line: str) -> list[list[str]]:
    """The ways to part a spaced header: at every space, around phrases such as "RA J2000", or at wide gaps only."""
    words, phrases = header_cells(line, SPACES), list[str]()
    for word in words:
        qualifies = (frame_in_cell(word) or is_any_unit(word)) and len(word) > 1 and not meaning_of_name(word)
        if phrases and (_PHRASE.fullmatch(f"{phrases[-1]} {word}") or (qualifies and meaning_of_name(phrases[-1]))):
            phrases[-1] += f" {word}"
        else:
            phrases.append(word)
    between_gaps = re.split(r"\s{2,}|\t", line.lstrip("# ").strip())
    holds_two = any(
        sum(bool(meaning_of_name(word)) for word in cell.split()) > 1 for cell in between_gaps if cell not in phrases
    )
    ways = [words, phrases, *[between_gaps] * (len(between_gaps) > 1 and not holds_two and '"' not in line)]
    return [way for at, way in enumerate(ways) if way not in ways[:at]]


def _merit(lines: list[str], header: int, rows: list[int], delimiter: str) -> tuple[int, ...]:
    """How much a line looks like a header. It is empty for one that cannot be."""
    line = lines[header]
    cells = header_cells(line, delimiter) if len(line) < 100_000 or delimiter in line else []
    if 2 * sum(map(is_value, cells[:MAX_COLUMNS])) > len(cells) + 2 * (delimiter == SPACES) or (
        len(cells) == 1 and any(mark in line for mark in ",;|")
    ):
        return ()
    known = [at for at, cell in enumerate(cells[:MAX_COLUMNS]) if meaning_of_name(cell)]
    values = (
        [cell for cell in cells[:MAX_COLUMNS] if is_value(cell) and not (delimiter == SPACES and frame_in_cell(cell))]
        if known
        else []
    )
    if not known or len(values) > max(len(known), len(cells) / 2) - 1:
        return ()
    if delimiter == SPACES and any(mark in line for mark in ",;|"):
        return ()
    below = [split_line(lines[row], delimiter) for row in islice((row for row in rows if row > header), _ROWS_COMPARED)]
    if delimiter == SPACES:
        # Names and angles hold spaces, so the words of a row need not stand under those of the header.
        counts = [sum(map(is_value, row)) for row in below]
        is_over_values = any(counts) and not any(re.search(r"\d[:.]\d*[1-9]", cell) for cell in values)
        is_even = 2 * sum(len(row) == len(cells) for row in below) >= len(below)
        fits = is_even or (len(known) > 1 and 2 * sum(count > 1 for count in counts) >= len(below))
    else:
        is_over_values = any(at < len(row) and is_value(row[at]) for row in below for at in known)
        fits = 2 * sum(filled(row) <= len(cells) and len(row) >= filled(cells) for row in below) >= len(below)
    if is_comment(line) and (delimiter == SPACES and below and not any(map(is_value, below[0]))):
        return ()
    if not fits and (is_comment(line) or (delimiter == SPACES and len(known) < 2)):
        return ()
    # A filter R or B in a row is no heading, nor is a remark below rows.
    above = (cell for row in rows[:_ROWS_COMPARED] if row < header for cell in split_line(lines[row], delimiter))
    is_weak = len(known) < 2 and (len(cells[known[0]]) == 1 or filled(cells) == 1 < len(cells))
    if (is_weak and (values or (below and not is_over_values))) or (
        not is_over_values and (values or (len(known) < 2 and any(map(is_value, above))))
    ):
        return ()
    return is_over_values, fits, len(known), not is_comment(line), not below or any(map(is_value, below[0]))
