"""The last columns of a wide table, which take one word each, counted from the end of the line.

Only the head, where the names and the angles stand, is then searched for readings. A search of the whole line
would be slow, and would add up the harmless oddities of many columns until a sound row seemed not to fit.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import inf

from .readings import LAT, LON, MISFIT, MOST_COLUMNS, TEXT, TIME, Pattern, Reading, Slot, contenders, departure_of
from .words import EMPTY, REAL, WHOLE, Shape, Word

_WITNESSES = 2
"""So many plain columns stay in the head, to show that it ends where it should."""


def head_length(slots: Sequence[Slot], with_angles: bool = True) -> int:
    """The columns up to the last that may hold spaces, and the witnesses."""
    kinds = [slot.kind for slot in slots]
    spaced = [kinds.index(kind) for kind in (LON, LAT, TIME) if kind in kinds and with_angles]
    name = kinds.index(TEXT) if TEXT in kinds[: max(spaced, default=3)] else 0
    return max([name, *spaced]) + 1 + _WITNESSES


def line_readings(shape: Shape, pattern: Pattern) -> list[Reading]:
    """The best reading and its rivals. A table that is narrow enough is searched whole, if its head leaves a doubt."""
    found = head_readings(shape, pattern) if pattern.head else []
    departure = departure_of(shape, found[0], pattern) if found else inf
    # A remark of two words would make up for a lost cell, so the count of words proves less.
    doubt = 0.5 if pattern.slots[-1].kind == TEXT else 1.5
    if len(pattern.slots) > MOST_COLUMNS:
        return found if departure < doubt + 1 else []
    words = (shape[start][0] for reading in found for start, _ in reading.cells[pattern.head :])
    fits = len(found) == 1 and departure < doubt + 1 and all(map(_fits, words, pattern.slots[pattern.head :]))
    if fits and departure < doubt:
        return found
    whole = contenders(shape, pattern)
    return found if fits and all(reading.oddity >= MISFIT for reading in whole) else whole


def head_readings(shape: Shape, pattern: Pattern) -> list[Reading]:
    """Those that give the tail its words. There are none, unless the best of them just fills the head."""
    found = _before_tail(shape, pattern)
    if not found and pattern.slots[-1].kind == TEXT and len(short := with_remark_as_one_word(shape)) < len(shape):
        found = _before_tail(short, pattern)
        return [each._replace(cells=(*each.cells[:-1], (len(short) - 1, len(shape)))) for each in found]
    return found


def with_remark_as_one_word(shape: Shape) -> Shape:
    end = len(shape)
    while end > 1 and shape[end - 1][0].kind == shape[end - 2][0].kind == TEXT:
        end -= 1
    return shape[:end]


def _before_tail(shape: Shape, pattern: Pattern) -> list[Reading]:
    end = len(shape) - len(pattern.slots) + pattern.head
    found = _in_head(shape[:end], replace(pattern, slots=pattern.slots[: pattern.head], head=0)) if end > 0 else []
    witnesses = tuple((at, at + 1) for at in range(end - _WITNESSES, end))
    if not found or found[0].cells[-_WITNESSES:] != witnesses or any(start == stop for start, stop in found[0].cells):
        return []
    tail = tuple((at, at + 1) for at in range(end, len(shape)))
    return [reading._replace(cells=reading.cells + tail) for reading in found]


_in_head = lru_cache(maxsize=16_384)(contenders)


def _fits(word: Word, slot: Slot) -> bool:
    return word.kind in slot.seen or word.kind == EMPTY or (word.kind == WHOLE and REAL in slot.seen)
