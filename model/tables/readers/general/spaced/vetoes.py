"""Signs that the best reading of a line is wrong, even if it has no rival."""

from collections.abc import Callable
from itertools import pairwise

from .readings import DECIMAL, LAT, LON, MISFIT, Pattern, Reading, is_cut_short
from .words import ANGLE, CATALOGUE, MARKED, REAL, TEXT, Shape, Span


def is_unfit(pattern: Pattern, shape: Shape, reading: Reading, has_header: bool) -> bool:
    has_spare_words = pattern.is_anchored and len(shape) > len(pattern.slots)
    return (
        reading.oddity >= MISFIT
        or _is_strained(pattern, shape, reading, has_header)
        or _has_borrowed_field(pattern, shape, reading)
        or _has_cells_for_fields(pattern, shape, reading)
        or (has_spare_words and reading.lacks_a_coordinate(pattern))
    )


def doubt_about_the_name(pattern: Pattern, shape: Shape, reading: Reading, text_of: Callable[[Span], str]) -> str:
    """Where a name meets the angles, however well the rest fits."""
    for (slot, (first, end)), (after, _) in pairwise(zip(pattern.slots, reading.cells, strict=True)):
        if (slot.kind, after.kind) != (TEXT, LON) or end == first:
            continue
        if is_cut_short(shape, end) and not shape[end][0].has_leading_zero:
            return f"its name may be {text_of((first, end + 1))}, with a field missing"
        is_loose = end > first + 1 and shape[end - 1][0].kind == REAL and shape[end - 2][0].kind != CATALOGUE
        if is_loose and reading.form == DECIMAL:
            return f"{text_of((end - 1, end))} may be the end of its name, or its first angle"
    return ""


def _is_strained(pattern: Pattern, shape: Shape, reading: Reading, has_header: bool) -> bool:
    """Angles in an unusual form may be other numbers, which were only reached by passing over damaged ones."""
    if len(reading.form) < 2 or reading.form in pattern.forms or not pattern.is_anchored:
        return False
    kinds = [slot.kind for slot in pattern.slots]
    angles = [reading.cells[kinds.index(kind)][0] for kind in (LON, LAT)]
    passed = [
        word
        for at, slot in enumerate(kinds)
        if slot == TEXT and reading.cells[at][1] <= min(angles)
        for word in reading.words(shape, at)[1:]
    ]
    if any(word.kind in (REAL, ANGLE, MARKED) or word.is_signed for word in passed):
        return True
    after = reading.cells[kinds.index(LAT)][1]
    if reading.form[1] == 2 and after < len(shape) and shape[after][0].limit == 90 and not shape[after][1]:
        return True  # seconds that were rounded up to 60
    is_full = has_header and all(stop - start == 1 for start, stop in reading.cells)
    return reading.form == DECIMAL and not is_full and any(shape[at][0].decimals < 3 for at in angles)


def _has_borrowed_field(pattern: Pattern, shape: Shape, reading: Reading) -> bool:
    """A cell is missing, and an angle has a field without the leading zero that the list would give it."""
    cells = [(slot, shape[start:stop]) for slot, (start, stop) in zip(pattern.slots, reading.cells, strict=True)]
    fields = [
        word
        for slot, words in cells
        if slot.kind in (LON, LAT) and len(words) > 1
        for word, _ in words[slot.kind == LAT :]
    ]
    lacks_a_cell = any(not words and slot.kind != TEXT and not slot.is_optional for slot, words in cells)
    return pattern.is_padded and lacks_a_cell and any(word.digits == 1 for word in fields)


def _has_cells_for_fields(pattern: Pattern, shape: Shape, reading: Reading) -> bool:
    """Wide gaps part all of the declination, but none of an RA that has its leading zeros."""
    gaps = {
        slot.kind: {is_apart for _, is_apart in shape[start + 1 : stop]}
        for slot, (start, stop) in zip(pattern.slots, reading.cells, strict=True)
    }
    return pattern.is_padded and (gaps.get(LON), gaps.get(LAT)) == ({False}, {True})
