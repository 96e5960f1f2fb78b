"""Rows of a general table whose cells have slipped, or that do not belong under its header.

Such a row has as many cells as the others, and would give plausible numbers.
"""

import re
from collections.abc import Iterator

from ...core.notices import Notice, Notices
from ..request import Plan
from ..table import Block, Table, is_empty
from .frames import frame_in_cell, frames_agree
from .names import CATALOGUES, meaning_of_name
from .recognition import mostly

_SEXAGESIMAL = re.compile(r"\d(?:[:h°d] ?| )\d")
_PLAIN = re.compile(r"[+−-]?[\d.,]+")
_VALUE = re.compile(r"[+−-]?\.?\d[\d.,: ]*(?:[eE][+-]?\d+)?")
_WORD = re.compile(r"[^\W\d]\D*")
_OLD_EQUINOX = r"(B19[05]0(?:\.0)?|19[05]0\.0|FK4)(?![+-]?\d)"
_STATED = re.compile(rf"(?:^|\b[Ee][Qq]\w*\W+){_OLD_EQUINOX}|(?i:\beq\w* ?[=:])|^1950$")
_MENTIONED = re.compile(rf"\b{_OLD_EQUINOX}|(?i:\b(?:eq\w* ?[=:] ?([JB]?\d{{4}}(?:\.\d+)?)|ep\w* ?[=:] ?(1950)))")
_MOTION = re.compile(r"(?i)\b(?:pm|mu)_?(?:ra?|dec?|[ad]) ?=")

Faults = Iterator[tuple[int, str]]


class SlipFinder:
    """Takes the pattern from the table's first rows. It must see the blocks in order."""

    def __init__(self, table: Table, plan: Plan) -> None:
        self._table, self._plan = table, plan
        self._names = [column.name or f"column {at + 1}" for at, column in enumerate(table.columns)]
        used = {at for field in plan.fields.values() for at in field.columns}
        self._main = [field.columns[0] for role, field in plan.fields.items() if role in ("lon", "lat", "x", "y", "z")]
        self._numeric = {at for at in range(len(self._names)) if self._mostly(at, _VALUE)}
        self._texts = {
            at for at in range(len(self._names)) if at not in used and self._mostly(at, re.compile(r"[^\W\d].*"))
        }
        self._neighbours = [
            (at, at + step) for at in self._numeric - used for step in (1, -1) if at + step in self._texts
        ]
        meaning = meaning_of_name(plan.fields["lon"].title) if "lon" in plan.fields else None
        is_open = "lon" in plan.fields and plan.angle_kinds[0] == "ra" and not (meaning and meaning.frame)
        self._remarks = [at for at in range(len(self._names)) if at not in used | self._numeric] if is_open else []
        self._second_header = ""

    def check(self, block: Block, faults: dict[int, str], notices: Notices) -> None:
        """Add the reason for each such row to `faults`."""
        if self._main:
            checks = self._under_another_header, self._mixed_angles, self._displaced, self._overhanging, self._cut_names
            for row, reason in (
                *(found for check in checks for found in check(block)),
                *self._remarked(block, notices),
            ):
                faults.setdefault(row, reason)

    def _mostly(self, at: int, pattern: re.Pattern[str]) -> bool:
        return mostly(self._table.sample.cells[at], pattern.fullmatch)

    def _under_another_header(self, block: Block) -> Faults:
        """Files that were joined end to end may have their columns in another order, or in another frame."""
        headers = {}
        if _has_word(block.cells[self._main[0]]):
            for row, cell in enumerate(block.cells[self._main[0]]):
                if not cell[:1].isdigit() and _is_header([column[row] for column in block.cells]):
                    used = (at for field in self._plan.fields.values() for at in field.columns)
                    is_same = all(
                        meaning_of_name(block.cells[at][row]) == meaning_of_name(self._names[at]) for at in used
                    )
                    headers[row] = "" if is_same else f"{self._table.place} {block.lines[row]}"
        for row in range(len(block)) if headers or self._second_header else ():
            self._second_header = headers.get(row, self._second_header)
            if self._second_header:
                yield row, f"{self._second_header} starts another table: read that with --header and --skip"

    def _mixed_angles(self, block: Block) -> Faults:
        fields = [self._plan.fields.get(role) for role in ("lon", "lat")]
        if not all(field and len(field.columns) == 1 and field.half is None for field in fields):
            return
        lons, lats = (block.cells[at] for at in self._main)
        marks = [sum(map(text.count, ": h°")) for text in map("".join, (lons, lats))]
        if marks in ([0, 0], [2 * len(block)] * 2):
            return
        usual = list(map(_is_mixed, *(self._table.sample.cells[at] for at in self._main)))
        for row in (
            row for row, is_mixed in enumerate(map(_is_mixed, lons, lats)) if is_mixed and 2 * sum(usual) < len(usual)
        ):
            yield (
                row,
                f"of {lons[row]!r:.30} and {lats[row]!r:.30} only one is sexagesimal, so its cells may have slipped",
            )

    def _displaced(self, block: Block) -> Faults:
        """A word stands among numbers, beside the place that it has left."""
        for at, beside in self._neighbours:
            if _has_word(block.cells[at]):
                for row, (cell, other) in enumerate(zip(block.cells[at], block.cells[beside], strict=True)):
                    if _WORD.fullmatch(cell) and not is_empty(cell) and (not other or _VALUE.fullmatch(other)):
                        yield row, f"column {self._names[at]}: {cell!r:.30} is no number, so the cells may have slipped"

    def _overhanging(self, block: Block) -> Faults:
        """A row runs past the last heading with what belongs under it. A note beside the table does not."""
        last = max(at for at, column in enumerate(self._table.columns) if column.name or at in self._main)
        if last + 1 == len(self._names) or 2 * len(self._table.examples(last + 1)) > len(self._table.sample):
            return
        for row, (cell, beyond) in enumerate(zip(block.cells[last], block.cells[last + 1], strict=True)):
            if beyond and _VALUE.fullmatch(cell if last in self._texts else beyond):
                yield row, f"{beyond!r:.30} stands beyond the last heading, so the cells may have slipped"

    def _cut_names(self, block: Block) -> Faults:
        """ "NGC" and "253" in two cells."""
        at = min(self._main)
        if (
            at - 1 in self._texts
            and self._plan.kind in ("star", "direction")
            and not CATALOGUES.isdisjoint(block.cells[at - 1])
        ):
            for row, (name, cell) in enumerate(zip(block.cells[at - 1], block.cells[at], strict=True)):
                if name in CATALOGUES and cell.isdigit() and not self._mostly(at, re.compile(r"\d+")):
                    yield row, f"column {self._names[at]}: {cell} may be the number of {name} {cell}"

    def _remarked(self, block: Block, notices: Notices) -> Faults:
        """A note in a row may give that row's equinox."""
        for at in self._remarks:
            text, is_notes = "\n".join(block.cells[at]), self._names[at] == "notes"
            if "=" in text and _MOTION.search(text) and "pmra" not in self._plan.fields:
                told = f"The proper motions in {self._names[at]} are not used: give them columns, with their units."
                notices.add(Notice("table-unread-keyword", told))
            is_worth_reading = _may_name_an_equinox(text) or (is_notes and "1950" in text)
            for row, cell in enumerate(block.cells[at]) if is_worth_reading else ():
                own = self._plan.fields["frame"].cells(block.part([row]))[0] if "frame" in self._plan.fields else ""
                found = _MENTIONED.search(cell)
                equinox = found[found.lastindex or 0] if found else cell * (is_notes and cell == "1950")
                if equinox and not own.strip() and not frames_agree(frame_in_cell(equinox), self._plan.source):
                    says = f"{self._names[at]} says {equinox}, but the row is read as {self._plan.source}"
                    if _STATED.search(cell):
                        yield row, f"column {says}: give each row's equinox a column of its own"
                    else:
                        notices.add(Notice("table-noted", f"On {self._table.place} {block.lines[row]}, {says}."))


def _is_header(cells: list[str]) -> bool:
    """A row that has failed may hold "alpha" and the filter "r"."""
    return sum(map(bool, map(meaning_of_name, cells))) > max(1, sum(map(bool, map(_VALUE.fullmatch, cells))))


def _has_word(cells: list[str]) -> bool:
    """Letters sort after digits and signs."""
    return max(cells) >= "A"


def _may_name_an_equinox(text: str) -> bool:
    """A plain search is many times faster than the pattern."""
    return any(word in text for word in ("B19", "1950.0", "1900.0", "FK4", "=", "quinox")) and bool(
        _MENTIONED.search(text)
    )


def _is_mixed(lon: str, lat: str) -> bool:
    return bool(
        (_PLAIN.fullmatch(lon) and _SEXAGESIMAL.search(lat)) or (_PLAIN.fullmatch(lat) and _SEXAGESIMAL.search(lon))
    )
