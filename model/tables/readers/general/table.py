"""Delimited or spaced text, read a block at a time so that memory does not grow with the file."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ....core.notices import Notice, Notices
from ...columns.names import meaning_of_name
from ...table import Block, Facts, Table, rows_in_a_block
from ..lines import Line, Row, block_of
from ..reader import Reader, Source
from .header import header_cells, is_value
from .layout import Layout, find_layout
from .remarks import facts_in, section_frame, statements
from .splitting import DELIMITERS, MAX_LINES_IN_ROW, is_blank, is_comment, split_line, split_regular, split_row

_REMARKS_READ = 1000
_SECTION_WORD = re.compile(r"19[05]0|2000|FK[45]|ICRS|quinox")
_NOTE_BESIDE = "a note stands beside it"
"""Not a fault: an empty cell parts the note from the row, so no cell has slipped."""


class DelimitedTable(Table):
    """Every line from the layout's first row on is a row, a comment, a blank or a repeat of the header."""

    def __init__(
        self, source: Source, layout: Layout, facts: Facts, kind: str = "text", is_guessed: bool = False
    ) -> None:
        self.name, self.facts, self.columns, self.delimiter = source.name, facts, layout.columns, layout.delimiter
        self.source, self.layout, self.is_named = source, layout, layout.header is not None
        self.is_guessed, self.header_line = is_guessed, 0 if layout.header is None else layout.header + 1
        self.strays: list[Row] = []
        """Lines above the header that look like rows."""
        between = next((word for word, mark in DELIMITERS.items() if mark == self.delimiter), self.delimiter)
        header = "no header" if layout.header is None else f"header on line {layout.header + 1}"
        self.description = f"{facts.origin} {kind}, {between}-separated, {header}".strip()
        self.take_sample()

    def blocks(self, notices: Notices, size: int | None = None) -> Iterator[Block]:
        if self.strays:
            yield block_of(self.strays, len(self.columns), 0.0)
        yield from _Pass(self, notices).blocks(size or rows_in_a_block(len(self.columns)))

    def cells_of(self, lines: list[str], at: int) -> tuple[list[str], str, int]:
        """The cells of the row that starts at a line, its fault if it has one, and the number of its lines."""
        width, spacing = len(self.columns), self.layout.spacing
        if spacing and not lines[at].count('"') % 2:
            return *spacing.split(lines[at]), 1
        row, used = split_row(lines, at, self.delimiter, width)
        if spacing and used == 1:
            return *spacing.split(lines[at]), 1
        if len(row) == width or (len(row) > width and not any(row[width:])):
            return row[:width], "", used
        if len(row) > width and not row[width] and not any(map(is_value, row[width:])):
            return row[:width], _NOTE_BESIDE, used
        # The cells may have slipped, so the row fails. It is made to fit with nothing lost.
        fault = f"it has {len(row)} cell{'s' * (len(row) != 1)}, but the table has {width} columns: "
        if len(row) < width:
            return row + [""] * (width - len(row)), f"{fault}nothing is left for {self.columns[len(row)].name}", used
        fault += "a cell that holds the delimiter needs quotes"
        return [*row[: width - 1], self.delimiter.join(row[width - 1 :])], fault, used

    def is_like_the_rows(self, line: str) -> bool:
        """Whether a line parts into the table's cells, with values in most columns where the first row has them."""
        cells, fault, _ = self.cells_of([line], 0)
        first = next((row for row in range(len(self.sample)) if row not in self.sample.faults), None)
        valued = [at for at, column in enumerate(self.sample.cells) if first is not None and is_value(column[first])]
        return not fault and 2 * sum(is_value(cells[at]) for at in valued) > len(valued)


class _Pass:
    """One reading of the lines, from the top."""

    def __init__(self, table: DelimitedTable, notices: Notices) -> None:
        self._table, self._layout, self._notices = table, table.layout, notices
        self._header_line = None if table.layout.header is None else table.source.head[table.layout.header]
        self._frame = ""  # as the last heading of a section states it
        self._unheeded: Line | None = None  # such a heading, until a row follows it
        self._remarks_left = _REMARKS_READ

    def blocks(self, size: int) -> Iterator[Block]:
        lines: list[str] = []
        passed, done_before, first_row = 0, 0.0, float(self._layout.first_row)
        skipped = -len(self._table.strays)
        for run, done in self._table.source.runs(self._notices):
            lines += run
            above = int(min(max(first_row - passed, 0), len(lines)))
            del lines[:above]
            passed, skipped = passed + above, skipped + above
            if run and done == 1 and len(lines) < size + MAX_LINES_IN_ROW:
                continue  # A short file makes one block, so that the sample is all of it.
            # Lines are kept in hand until the end, for a quoted cell that runs over the edge of a block.
            while (ready := len(lines) - (MAX_LINES_IN_ROW if run or done < 1 else 0)) > 0:
                if lines[0].startswith(self._layout.next_table):
                    text = f"A second table starts on line {passed + 1}, and was not read."
                    self._notices.add(Notice("table-second", text))
                    first_row = math.inf
                    break
                block, used = self._block(lines, min(ready, size), passed)
                block.done = done_before = done_before + (done - done_before) * min(used / len(lines), 1)
                yield block
                del lines[:used]
                passed += used
        self._notices.extend(said.warning[1] for said in (statements(*self._unheeded) if self._unheeded else ()))
        yield Block([], [[] for _ in self._table.columns], skipped=skipped + len(lines))

    def _block(self, lines: list[str], count: int, passed: int) -> tuple[Block, int]:
        """The rows that start in the first `count` lines, and the number of lines used."""
        table, head, spacing = self._table, lines[:count], self._layout.spacing
        regular = None if self._header_line in head else split_regular(head, table.delimiter, len(table.columns))
        cells, is_bare = regular or ([], False)
        if cells and (spacing.is_plain(cells) if spacing else not self._has_section(head, cells)):
            self._unheeded = None
            frames = [self._frame] * count if self._frame else ()
            numbers, is_csv = range(passed + 1, passed + count + 1), is_bare and table.delimiter == ","
            return Block(numbers, cells, raw=head, frames=frames, is_csv=is_csv), count
        rows, frames, at = [], [], 0
        while at < count and not lines[at].startswith(self._layout.next_table):
            line, used = Line(passed + at + 1, lines[at]), 1
            if line.text == self._header_line:
                self._notices.add(Notice("table-header", f"The header is repeated on line {line.number}.", False))
            elif is_comment(line.text):
                self._heed(line)
            elif not is_blank(line.text, table.delimiter):
                row, fault, used = table.cells_of(lines, at)
                if fault == _NOTE_BESIDE:
                    text = f"Notes beside the table, as on {table.place} {line.number}, are left out."
                    self._notices.add(Notice("table-beside", text, warning=False))
                    rows += [Row(line, row, "", used)] * any(row)
                    frames += [self._frame] * any(row)
                elif table.is_guessed and (fault or "" in row) and (frame := _section(line.text)):
                    self._frame, self._unheeded = frame, line
                else:
                    self._unheeded = None
                    rows.append(Row(line, row, fault, used))
                    frames.append(self._frame)
            at += used
        block = block_of(rows, len(table.columns), 1.0)
        return replace(block, frames=frames if any(frames) else (), skipped=at - len(rows) - block.continued), at

    def _has_section(self, lines: list[str], cells: list[list[str]]) -> bool:
        """In a spreadsheet, the heading of a section is a row with empty cells."""
        return self._table.is_guessed and not (all(cells[0]) and all(cells[-1])) and any(map(_section, lines))

    def _heed(self, comment: Line) -> None:
        """A comment among the rows may head a section in another frame, or be a row that was put aside."""
        self._remarks_left -= 1
        if self._remarks_left < 0 and not any(word in comment.text for word in ("19", "2000", "FK", "ICRS")):
            return
        table, text = self._table, comment.text.lstrip("# \t")
        cells, fault, _ = table.cells_of([text or "#"], 0)
        if not fault and len(cells) > 1 and any(map(is_value, cells)):
            told = f"Rows that start with #, as on line {comment.number}, were skipped as comments."
            self._notices.add(Notice("table-comment", told))
        elif self._is_another_header(text):
            told = f"Line {comment.number} looks like another header, but the rows below it are read under the first."
            self._notices.add(Notice("table-second", told))
        elif frame := section_frame(text):
            self._frame, self._unheeded = frame, comment
        else:
            for said in statements(*comment):
                if said.subject != "epoch" and (not said.value or said.value != getattr(table.facts, said.subject)):
                    self._notices.add(said.warning[1])

    def _is_another_header(self, text: str) -> bool:
        meanings = [meaning_of_name(cell) for cell in header_cells(text, self._table.delimiter)]
        is_header = len(meanings) == len(self._table.columns) and sum(map(bool, meanings)) > 1
        return is_header and meanings != [meaning_of_name(column.name) for column in self._table.columns]


def _section(line: str) -> str:
    return section_frame(line) if _SECTION_WORD.search(line) else ""


def _read(source: Source) -> Table:
    layout = find_layout(source)
    table = DelimitedTable(source, layout, Facts(), is_guessed=True)
    titles, notices = [], []
    top = layout.first_row if layout.header is None else layout.header
    for line in map(Line, range(1, top + 1), source.head):
        if not line.text.strip():
            continue
        is_bare = layout.header is not None and not is_comment(line.text)
        if is_bare and table.is_like_the_rows(line.text):
            fault = f"it stands above the header on line {top + 1}: move it, or leave it out with --skip"
            table.strays.append(Row(line, table.cells_of([line.text], 0)[0], fault))
        elif (
            is_bare
            and sum(is_value(cell) and not cell.isdigit() for cell in split_line(line.text, layout.delimiter)) > 1
        ):
            text = f"Line {line.number} holds values, but stands above the header on line {top + 1} and was skipped. "
            notices.append(Notice("table-above", text + "If that is wrong, state the header (--header)."))
            titles.append(line)
        else:
            titles.append(line)
    table.facts = replace(facts_in(titles), notices=tuple(notices))
    return table


TEXT = Reader("text", "Delimited or spaced text", lambda _: True, _read)
