"""The cells of a spaced line, or the reason why they cannot be proved."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import accumulate, pairwise

from ....columns.names import CATALOGUES
from ..splitting import unquoted
from .even import EvenRows
from .learning import NOTES, pattern_under, target_list_pattern, unnamed_pattern
from .readings import EQUINOX, LAT, LON, MOST_COLUMNS, NUMBER, Pattern, Reading, read_in_turn
from .tail import line_readings
from .vetoes import doubt_about_the_name, is_unfit
from .words import ANGLE, EMPTY, REAL, REMARK, SIGN, TEXT, WHOLE, Shape, Span, words_of

_LINES_LEARNT, _LETTERS_LEARNT = 60, 50_000
_TWO_WAYS = "it can be read in two ways"
_FINE = "fine"
_PLAIN_COLUMNS = {
    REAL: re.compile(r"(?:[+-]?\d+\.\d+(?:[eE][+-]?\d+)?\n)*+"),
    _FINE: re.compile(r"(?:[+-]?\d+\.\d\d+(?:[eE][+-]?\d+)?\n)*+"),
    WHOLE: re.compile(r"(?:[+-]?\d+\n)*+"),
    ANGLE: re.compile(r"(?:[+-]?\d\d?:\d\d:[\d.]+\n)*+"),
    TEXT: re.compile(r"(?:[^\W\d].*\n)*+"),
    "date": re.compile(r"(?:\d{4}-\d\d-\d\d\S*\n)*+"),
}


class Spacing:
    """How one table's lines fall into cells. `names` has one more than the header if the rows run on past it."""

    def __init__(
        self, names: Sequence[str], pattern: Pattern, even: EvenRows | None, lines: Sequence[str], has_header: bool
    ) -> None:
        self._has_header, self._even, self._extents = has_header, even, list[Span]()
        sample = [words_of(line) for line in lines]
        in_turn = [read_in_turn(len(names))]
        found = [in_turn if self._is_even(shape) else line_readings(shape, pattern) for shape, _ in sample]
        best = [(*row, rivals[0]) for row, rivals in zip(sample, found, strict=True) if len(rivals) == 1]
        left_over = [shape[stop][0] for shape, _, reading in best if (stop := reading.cells[-1][1]) < len(shape)]
        if any(pattern.is_anchored or word.kind == REMARK for word in left_over):
            notes = NOTES if pattern.is_anchored else NOTES._replace(kind=REMARK)
            names, pattern = [*names, "notes"], replace(pattern, slots=(*pattern.slots, notes), head=0)
        self.names, self.pattern = list(names), pattern
        self._readings = lru_cache(maxsize=4096)(partial(line_readings, pattern=pattern))
        self._extents = _extents([(spans, reading) for _, spans, reading in best], len(names))
        faults = [fault for line in lines if (fault := self.split(line)[1])]
        unfit = sum(0.5 if fault.startswith(_TWO_WAYS) else 1 for fault in faults)
        oddity = sum(reading.oddity for *_, reading in best) + sum(slot.is_optional for slot in pattern.slots) / 2
        is_even = all(len(shape) == len(names) for shape, _ in sample)
        self.misfit = unfit / max(len(sample), 1), 0 if is_even else round(oddity, 1)
        """The share of the first rows that fail (a half for one that fits in two ways), and how odd the rest are."""

    def split(self, line: str) -> tuple[list[str], str]:
        """The cells, and the fault if there is one. No word is lost from a line that fails."""
        shape, spans = words_of(line)
        cells, fault = self._placed(line, shape, spans)
        texts = [_text(line, spans, cell) for cell in cells]
        if cells[-1][1] < len(spans):
            texts[-1] = _text(line, spans, (cells[-1][0], len(spans)))
        return texts, fault

    def is_plain(self, columns: list[list[str]]) -> bool:
        """Whether rows that have one word for each column have the usual kind of word in every one."""
        slots, is_anchored = self.pattern.slots, self.pattern.is_anchored
        for at in self._even.watched if self._even else range(len(columns)):
            slot, is_angle = slots[at], slots[at].kind in (LON, LAT)
            usual = (ANGLE if is_anchored else _FINE if slot.is_fine else REAL) if is_angle else slot.usual
            plain = _PLAIN_COLUMNS.get(TEXT if slot.kind == TEXT else usual)
            is_any_name = slot.kind == TEXT and self._even is not None
            if not (is_any_name or (plain and plain.fullmatch("\n".join(columns[at]) + "\n"))):
                return False
            # "TOI 101.01" has the look of a name and an angle.
            if slot.kind == TEXT and not is_anchored and not CATALOGUES.isdisjoint(columns[at]):
                return False
        return True

    def _is_even(self, shape: Shape) -> bool:
        return self._even is not None and self._even.proves(shape)

    def _placed(self, line: str, shape: Shape, spans: list[Span]) -> tuple[Sequence[Span], str]:
        width = len(self.names)
        if (cells := self._between_gaps(shape)) is not None:
            return cells, ""
        in_turn = [(min(at, len(shape)), min(at + 1, len(shape))) for at in range(width)]
        if self._is_even(shape):
            return in_turn, ""
        found = self._readings(shape)
        count = f"it has {len(shape)} word{'s' * (len(shape) != 1)} for the {width} columns"
        if not found:
            is_plain = len(shape) == width > MOST_COLUMNS and not self.pattern.head
            return in_turn, "" if is_plain else f"{count}, and they do not fit the pattern of the other rows"
        best = found[0]
        if len(found) > 1 and (aligned := self._by_alignment(spans, found)) is not None:
            return aligned, ""
        if is_unfit(self.pattern, shape, best, self._has_header):
            return in_turn, f"{count}, and they do not fit the pattern of the other rows"
        if len(found) > 1:
            return best.cells, self._both(line, spans, *found[:2])
        # A writer who marks an empty cell does not leave one out.
        if len(shape) == width and shape[-1][0].kind in (EMPTY, SIGN) and best.cells[-1][0] == width:
            return in_turn, self._both(line, spans, best._replace(cells=tuple(in_turn)), best)
        if doubt := doubt_about_the_name(self.pattern, shape, best, partial(_text, line, spans)):
            return best.cells, f"{doubt}: put commas between the cells"
        if best.cells[-1][1] < len(shape):
            return best.cells, f"{count}: put quotes around a cell that holds spaces"
        return best.cells, ""

    def _between_gaps(self, shape: Shape) -> list[Span] | None:
        """The cells, if wide gaps part the line into just so many, and none of them holds two values."""
        starts = [at for at, (_, is_apart) in enumerate(shape) if is_apart or not at]
        if len(starts) != len(self.names) or len(starts) == len(shape):
            return None
        cells = list(zip(starts, [*starts[1:], len(shape)], strict=True))
        angle_lengths = {1, 4, *(parts for form in self.pattern.forms for parts in form)}  # 4 with a hemisphere
        for slot, (start, stop) in zip(self.pattern.slots, cells, strict=True):
            words = [word for word, _ in shape[start:stop]]
            values = sum(word.kind in (REAL, ANGLE) for word in words)
            if slot.kind == TEXT:
                is_one = not values or stop == len(shape)
            else:
                is_one = values < 2 and not any(word.is_signed for word in words[1:])
                is_one &= slot.kind not in (NUMBER, LON, LAT) or words[0].kind != TEXT
                is_one &= slot.kind not in (LON, LAT) or len(words) in angle_lengths
            if not is_one:
                return None
        return cells

    def _by_alignment(self, spans: list[Span], rivals: list[Reading]) -> Sequence[Span] | None:
        """In a table of fixed widths, the one reading that has each word under its own column."""
        if not self._extents:
            return None
        under = [
            [at for at, (left, right) in enumerate(self._extents) if start < right and left < stop]
            for start, stop in spans
        ]
        aligned = [
            reading.cells
            for reading in rivals
            if reading.oddity < rivals[0].oddity + 0.05
            and under == [[at] for at, (start, stop) in enumerate(reading.cells) for _ in range(start, stop)]
        ]
        return aligned[0] if len(aligned) == 1 else None

    def _both(self, line: str, spans: list[Span], *rivals: Reading) -> str:
        differing = [
            at
            for at, slot in enumerate(self.pattern.slots)
            if slot.matters and len({_text(line, spans, reading.cells[at]) for reading in rivals}) > 1
        ]
        first, second = (
            " and ".join(
                f"{self.names[at]} {_text(line, spans, reading.cells[at]) or 'missing'}" for at in differing[:3]
            )
            for reading in rivals
        )
        return f"{_TWO_WAYS}, with {first} or with {second}: put commas between the cells"


def spacing_under(names: Sequence[str], lines: Sequence[str]) -> Spacing:
    lines = _first(lines)
    return Spacing(names, *pattern_under(names, _shapes(lines)), lines, has_header=True)


def unnamed_spacing(width: int, lines: Sequence[str], is_numbered: bool) -> Spacing:
    pattern, even = unnamed_pattern(width, _shapes(lines := _first(lines)), is_numbered)
    return Spacing([f"col{number + 1}" for number in range(len(pattern.slots))], pattern, even, lines, has_header=False)


def target_list_spacing(lines: Sequence[str]) -> Spacing | None:
    """For a list of names and sexagesimal angles that has no header; None for any other text."""
    if (pattern := target_list_pattern(_shapes(lines := _first(lines)))) is None:
        return None
    names = []
    for number, slot in enumerate(pattern.slots, start=1):
        name = {LON: "ra", LAT: "dec", EQUINOX: "equinox"}.get(slot.kind, f"col{number}")
        if slot.kind == TEXT and "ra" not in names and "name" not in names:
            name = "name"
        names.append("notes" if slot.kind == TEXT and slot.is_optional and "ra" in names else name)
    return Spacing(names, pattern, None, lines, has_header=False)


def _first(lines: Sequence[str]) -> list[str]:
    """The lines to learn from. Of very long ones, a few are enough."""
    sizes = accumulate(map(len, lines[:_LINES_LEARNT]), initial=0)
    return [line for line, size in zip(lines[:_LINES_LEARNT], sizes, strict=False) if size < _LETTERS_LEARNT]


def _shapes(lines: Sequence[str]) -> list[Shape]:
    return [words_of(line)[0] for line in lines]


def _text(line: str, spans: list[Span], cell: Span) -> str:
    start, stop = cell
    if start == stop:
        return ""
    return unquoted(line[spans[start][0] : spans[stop - 1][1]])


def _extents(rows: list[tuple[list[Span], Reading]], width: int) -> list[Span]:
    """The stretch of the line that each column takes, if the rows keep their columns apart. Else nothing."""
    full = [(spans, reading.cells) for spans, reading in rows if all(stop > start for start, stop in reading.cells)]
    if len(full) < 2 or len(full[0][1]) != width:
        return []
    extents = [
        (min(spans[cells[at][0]][0] for spans, cells in full), max(spans[cells[at][1] - 1][1] for spans, cells in full))
        for at in range(width)
    ]
    # Rows of equal length line up by chance, with single spaces.
    gaps = [after[0] - before[1] for before, after in pairwise(extents)]
    return extents if gaps and min(gaps) > 0 and max(gaps) > 1 else []
