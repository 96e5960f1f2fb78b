"""Lines of delimited text into cells."""

import csv
import re
from collections.abc import Sequence

SPACES = " "
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": SPACES}
MAX_LINES_IN_ROW = 100

_RULE = re.compile(r"(?=.*[-=_]{3})[-=_\s,;|+:]+|```\w*")
QUOTED = r'"(?:[^"]|"")*"(?!\S)'
_WORD = re.compile(rf"{QUOTED}|\S+")


def is_blank(line: str, delimiter: str) -> bool:
    """Whether a line is empty, holds only empty cells, or is a rule of dashes or a Markdown fence."""
    return not line.replace(delimiter, "").replace('""', "").strip() or bool(_RULE.fullmatch(line))


def is_comment(line: str) -> bool:
    """`#12` and `#N/A` are cells, which must not vanish with their rows."""
    return bool(re.match(r"\s*#(?!\d|N/A|[A-Z/0]+[!?])", line))


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line. Between spaces, each word or quoted text is one."""
    if delimiter == SPACES:
        return list(map(unquoted, _WORD.findall(line))) if '"' in line else line.split()
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if text[0] == '"' and re.fullmatch(QUOTED, text) else text


def split_row(lines: Sequence[str], first: int, delimiter: str, expected: int) -> tuple[list[str], int]:
    """The cells of the row that starts at `lines[first]`, and the number of lines that it takes.

    A quoted cell may hold line breaks. A stray quote must not swallow the rows after it, so lines are
    joined only if they make a well-formed row of the expected length.
    """
    line = lines[first]
    if '"' not in line:
        return line.split() if delimiter == SPACES else [cell.strip() for cell in line.split(delimiter)], 1
    if line.count('"') % 2:
        following = (text + "\n" for text in lines[first : first + MAX_LINES_IN_ROW])
        reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error:
            cells = []
        if len(cells) == expected:
            return [cell.strip() for cell in cells], reader.line_num
        if delimiter != SPACES:
            return [cell.strip() for cell in line.split(delimiter)], 1
    return split_line(line, delimiter), 1


def split_regular(lines: list[str], delimiter: str, expected: int) -> tuple[list[list[str]], bool] | None:
    """The cells by column if every line is plainly one full row, else None. Large files go this way.

    With them comes whether they stand in the lines exactly as they are, with no quotes or spaces to take off.
    """
    text = "\n" + "\n".join(lines)
    if "#" in text and re.search(r"\n\s*#", text):
        return None
    if delimiter == SPACES or '"' in text:
        try:
            quoted = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
            rows = list(quoted if '"' in text else map(str.split, lines))
        except csv.Error:
            return None
        if len(rows) != len(lines) or set(map(len, rows)) != {expected}:
            return None
        columns = [list(column) for column in zip(*rows, strict=True)]
    else:
        # Each line end becomes a cell of its own, so one look at that column checks the length of every row.
        cells = text.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
        stride = expected + 1
        if len(cells) != stride * len(lines) + 1 or cells[1::stride].count("\n") != len(lines):
            return None
        columns = [cells[2 + column :: stride] for column in range(expected)]
    is_padded = " " in text or not text.isascii() or (delimiter != "\t" and "\t" in text)
    if is_padded:
        columns = [list(map(str.strip, column)) for column in columns]
    # A search for one character is many times faster than for three, so that is tried first.
    may_be_blank = any(rule[0] in text and rule in text for rule in ("---", "===", "___", "```"))
    may_be_blank |= not any(map(all, columns))
    if may_be_blank and any(is_blank(line, delimiter) for line in lines):
        return None
    return columns, not is_padded and '"' not in text
