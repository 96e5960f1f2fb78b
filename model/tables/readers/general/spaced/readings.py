"""The ways to deal a line's words out to the columns, each with its oddity: how far it departs from the pattern.

One small departure, such as a missing cell or a whole number among decimals, counts 1.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from .words import ANGLE, CATALOGUE, DATE, EMPTY, MARKED, REAL, REMARK, SIGN, TEXT, WHOLE, Shape, Span, Word

MARGIN = 1.0
"""A reading is proved if every other that gives different numbers is odder by this much."""
MISFIT = 4.0
"""A reading as odd as this does not fit at all."""
MOSTLY = 0.65
"""The share of the rows that makes a pattern."""
MOST_COLUMNS, MOST_WORDS = 40, 120
"""A search of more would take too long."""
_LEAD_PER_DEPARTURE = 1.2
_WORST_DEPARTURE = 3.0
_GIVEN_UP = 9.0
_LONGEST_NAME = 8

NUMBER, LON, LAT, EQUINOX, TIME, ANY = "number", "lon", "lat", "equinox", "time", "any"
Form = tuple[int, ...]
"""The words that each of the two angles takes: 1, 2 or 3 if it is sexagesimal, and 0 for a decimal number."""
DECIMAL: Form = (0, 0)
_FORM_ODDITY = {DECIMAL: 0, (1, 1): 0, (3, 3): 0, (3, 2): 1, (2, 2): 1, (1, 3): 1, (3, 1): 1, (1, 0): 2, (0, 1): 2}


class Slot(NamedTuple):
    """A column. `usual` is the kind of word that the rows have there, if they agree; for a time, its last word's."""

    kind: str
    usual: str = ""
    matters: bool = False
    is_optional: bool = False
    is_required: bool = False  # a coordinate, which no row can do without
    is_fine: bool = False  # given to three decimals or more
    seen: frozenset[str] = frozenset()  # the kinds of word that rows have there


@dataclass(frozen=True)
class Pattern:
    """What the rows are like. `is_anchored` says that the angles are sexagesimal, and so show where they stand."""

    slots: tuple[Slot, ...]
    forms: frozenset[Form] = frozenset()
    is_anchored: bool = False
    is_learnt: bool = False
    is_in_hours: bool = True
    is_padded: bool = False  # 02 05 07, and not 2 5 7
    is_signed: bool = False  # northern declinations have a plus
    is_even: bool = False  # see `even`
    is_undecided: bool = False  # the rows fit each of the forms as well as the other
    head: int = 0  # the columns before the tail, if there is one: see `tail`

    @property
    def has_angles(self) -> bool:
        return any(slot.kind == LON for slot in self.slots)


class Reading(NamedTuple):
    """`cells` gives each column's words, as a range. `numbers` holds those of the columns that matter."""

    oddity: float
    cells: tuple[Span, ...] = ()
    numbers: tuple[Span | None, ...] = ()
    form: Form = ()

    def words(self, shape: Shape, at: int) -> list[Word]:
        return [word for word, _ in shape[slice(*self.cells[at])]]

    def lacks_a_coordinate(self, pattern: Pattern) -> bool:
        cells = zip(pattern.slots, self.cells, strict=True)
        return any(slot.is_required and start == stop for slot, (start, stop) in cells)


def read_in_turn(count: int) -> Reading:
    """A word for each of so many columns."""
    return Reading(0.0, tuple(pairwise(range(count + 1))))


def contenders(shape: Shape, pattern: Pattern) -> list[Reading]:
    """As `readings`; but a row whose numbers depart from the pattern is suspect, so its best must lead by more."""
    found = readings(shape, pattern)
    if len(found) != 1 or (departure := departure_of(shape, found[0], pattern)) < 0.5:
        return found
    # Lists do mix forms, as of angles with and without seconds.
    own_form = _form_oddity(found[0].form, pattern) if len(found[0].form) == 2 else 0
    if departure - own_form >= _WORST_DEPARTURE and not found[0].lacks_a_coordinate(pattern):
        return [found[0]._replace(oddity=max(found[0].oddity, MISFIT))]
    best, *rivals = readings(shape, pattern, MARGIN + _LEAD_PER_DEPARTURE * departure)
    return [best, *(each for each in rivals if each.oddity < MISFIT and not each.lacks_a_coordinate(pattern))]


def departure_of(shape: Shape, reading: Reading, pattern: Pattern) -> float:
    """The oddity, less that of unusual names, and of a declination with no plus in a list that does without."""
    oddity = reading.oddity
    for at, (slot, (start, stop)) in enumerate(zip(pattern.slots, reading.cells, strict=True)):
        if stop > start + 1 and slot.kind == TEXT and not is_cut_short(shape, stop):
            oddity -= dict(_texts(shape, start, at, pattern)).get(stop, 0)
        elif stop > start and slot.kind == LAT and reading.form[-1] and not pattern.is_signed:
            oddity -= not (shape[start][0].is_signed or shape[start][0].kind == SIGN)
    return round(oddity, 1)


def readings(shape: Shape, pattern: Pattern, margin: float = MARGIN) -> list[Reading]:
    """The best reading, and the rivals that are within the margin of it. Words may be left over at the end."""
    if len(shape) > MOST_WORDS or len(pattern.slots) > MOST_COLUMNS:
        return []
    if not pattern.is_anchored and pattern.is_learnt and _is_round(shape):
        pattern = replace(
            pattern, slots=tuple(slot._replace(usual="") if slot.usual == REAL else slot for slot in pattern.slots)
        )
    # Most rows fit well, and a search that gives up early is then enough.
    found = _search(shape, pattern, margin, limit := margin + 1.1)
    return found if found and found[0].oddity + margin <= limit else _search(shape, pattern, margin, _GIVEN_UP)


def _search(shape: Shape, pattern: Pattern, margin: float, limit: float) -> list[Reading]:
    count = len(shape)
    partials: dict[tuple[int, Form, bool], list[Reading]] = {(0, (), False): [Reading(0.0)]}
    for at, slot in enumerate(pattern.slots):
        extended: dict[tuple[int, Form, bool], list[Reading]] = {}
        for (start, form, _), known in partials.items():
            for stop, oddity, new_form in _choices(shape, start, at, form, pattern):
                number = ((start, stop) if stop > start else None,) * slot.matters
                for reading in known:
                    # However many cells are left off the end of a line, that is one departure.
                    is_counted = start == count and not slot.is_required and _lacks_last(reading, pattern)
                    if (total := reading.oddity + oddity * (not is_counted)) < limit:
                        longer = Reading(total, (*reading.cells, (start, stop)), reading.numbers + number, new_form)
                        extended.setdefault((stop, new_form, start == count), []).append(longer)
        partials = {state: _nearly_best(found, margin) for state, found in extended.items()}
    complete = [
        reading._replace(oddity=reading.oddity + (stop < count and shape[stop][0].kind != REMARK))
        for (stop, *_), found in partials.items()
        for reading in found
    ]
    return _nearly_best(complete, margin)


def _lacks_last(reading: Reading, pattern: Pattern) -> bool:
    """Whether an empty cell at the end of the reading has been counted already."""
    for (start, stop), slot in zip(reversed(reading.cells), pattern.slots[len(reading.cells) - 1 :: -1], strict=False):
        if stop > start:
            break
        if slot.kind != TEXT and not slot.is_optional:
            return True
    return False


def _nearly_best(found: list[Reading], margin: float) -> list[Reading]:
    if len(found) < 2:
        return found
    distinct: dict[tuple[Span | None, ...], Reading] = {}
    found.sort()
    for reading in found:
        if reading.oddity < found[0].oddity + margin - 0.1 and len(distinct) < 4:
            distinct.setdefault(reading.numbers, reading)
    return list(distinct.values())


def _choices(shape: Shape, start: int, at: int, form: Form, pattern: Pattern) -> Iterator[tuple[int, float, Form]]:
    """Where the cell of column `at` may end, how odd that is, and the form of the angles so far."""
    slot = pattern.slots[at]
    if slot.kind in (LON, LAT):
        yield start, MISFIT if pattern.is_anchored else 1.5, form
        for stop, oddity, parts in _angles(shape, start, slot, pattern):
            oddity += bool(parts) and not pattern.is_anchored
            longer = (*form, parts) if slot.kind == LAT else (parts, *form)
            yield stop, oddity + (_form_oddity(longer, pattern) if len(longer) == 2 else 0), longer
        return
    is_free = slot.is_optional or (slot.kind == TEXT and start == len(shape))
    yield start, 1.5 if slot.is_required else 0.01 if is_free else 1.0, form
    if start == len(shape):
        return
    word = shape[start][0]
    if slot.kind == REMARK:
        yield start + 1, 0.0 if word.kind == REMARK else MISFIT, form
    elif slot.kind == NUMBER:
        yield start + 1, _as_number(word, slot, pattern), form
    elif slot.kind == EQUINOX:
        yield start + 1, 0.0 if word.is_equinox or word.kind in (EMPTY, SIGN) else MISFIT, form
    elif slot.kind == TIME:
        yield from ((stop, oddity, form) for stop, oddity in _times(shape, start, slot))
    else:
        yield from ((stop, oddity, form) for stop, oddity in _texts(shape, start, at, pattern))


def _is_round(shape: Shape) -> bool:
    """Whether a line has no decimals at all, so that its whole numbers are no sign of a slip."""
    return all(word.kind != REAL for word, _ in shape)


def _form_oddity(form: Form, pattern: Pattern) -> float:
    if pattern.is_anchored and not pattern.forms and form == DECIMAL:
        return MISFIT  # The search is for a sexagesimal form.
    oddity = _FORM_ODDITY.get(form, 3)
    if form in pattern.forms and pattern.is_undecided:
        return 0.0
    if form in pattern.forms:  # Where the rows leave several forms open, the rarer stays the odder.
        return oddity - min(_FORM_ODDITY.get(each, 3) for each in pattern.forms)
    return oddity + 2 * bool(pattern.forms)


def _as_number(word: Word, slot: Slot, pattern: Pattern) -> float:
    if word.kind in (WHOLE, REAL):
        is_field = pattern.is_anchored and word.has_leading_zero and word.digits == 2
        return 2.0 if is_field else float(slot.usual in (WHOLE, REAL) and word.kind != slot.usual)
    if word.kind in (EMPTY, SIGN, MARKED):
        return 0.5 * (word.kind == MARKED)
    return 1.5 if pattern.is_anchored and not slot.matters else MISFIT


def _angles(shape: Shape, start: int, slot: Slot, pattern: Pattern) -> Iterator[tuple[int, float, int]]:
    """The angles that start at a word: where each ends, its oddity, and its form."""
    has_sign_apart = slot.kind == LAT and start + 1 < len(shape) and shape[start][0].kind == SIGN
    first = start + has_sign_apart
    if first >= len(shape):
        return
    word, *rest = (word for word, _ in shape[first : first + 3])
    # Among sexagesimal rows, a whole number is a field of an angle, and not a decimal angle.
    kinds = (REAL,) if pattern.is_anchored and DECIMAL not in pattern.forms else (WHOLE, REAL, MARKED)
    if word.kind in kinds and not has_sign_apart:
        is_coarse = slot.is_fine and word.kind == REAL and word.decimals < 3
        is_signed_ra = slot.kind == LON and pattern.is_in_hours and word.is_signed
        # The end of a name: too large for an angle, or whole beside one with decimals.
        is_beside_fine = slot.kind == LON and bool(rest) and rest[0].decimals > 1
        is_too_large = not 0 < word.limit <= (90 if slot.kind == LAT else 360)
        is_a_count = word.kind == WHOLE and slot.usual == REAL and (is_too_large or is_beside_fine)
        yield first + 1, _as_number(word, slot, pattern) + 1.5 * (is_signed_ra + is_a_count) + 0.6 * is_coarse, 0
    if slot.kind == LAT:
        is_signed = word.is_signed or has_sign_apart
        oddity = 2.5 * (not 0 < word.limit <= 90) + (not is_signed) * (2.5 if pattern.is_signed else 1.0)
    else:
        oddity = 2.5 * (word.is_signed or word.limit != 23) if pattern.is_in_hours else 0.0
    if word.kind == ANGLE:
        yield first + 1, oddity, 1
    if word.kind == WHOLE and word.limit:
        oddity += pattern.is_padded and slot.kind == LON and word.digits == 1
        for parts, field in enumerate(rest, start=2):
            if field.kind not in (WHOLE, REAL) or field.is_signed or field.digits > 2 or field.limit not in (23, 59):
                break
            oddity += pattern.is_padded and field.digits < 2
            is_short = parts == 2 and slot.kind == LON and field.kind == WHOLE
            yield first + parts, oddity + is_short + _spans_a_gap(shape, first, first + parts), parts
            if field.kind == REAL:
                break


def _spans_a_gap(shape: Shape, start: int, stop: int) -> bool:
    """Whether a wide gap parts an angle, in a line that has narrow ones. That before a single digit only aligns it."""
    numbers = (WHOLE, REAL)
    return any(is_apart and word.digits > 1 for word, is_apart in shape[start + 1 : stop]) and any(
        not is_apart and word.kind in numbers and before.kind == WHOLE
        for (before, _), (word, is_apart) in pairwise(shape)
    )


def _times(shape: Shape, start: int, slot: Slot) -> Iterator[tuple[int, float]]:
    """A date or a count of days, perhaps with its time of day; or a date in words."""
    oddity, has_clock = 0.0, shape[start][0].kind == ANGLE
    for stop in range(start + 1, min(start + 6, len(shape) + 1)):
        word, is_apart = shape[stop - 1]
        if stop > start + 1:
            is_its_clock = word.kind == ANGLE and not word.is_signed and not has_clock
            oddity += 0.0 if is_its_clock else 2.0 if word.kind in (REAL, ANGLE) or is_apart else 0.6
            has_clock |= is_its_clock
        yield stop, oddity + (slot.usual not in ("", word.kind))


def _texts(shape: Shape, start: int, at: int, pattern: Pattern) -> Iterator[tuple[int, float]]:
    """A name, a comment or a cell of unknown kind. Only the last column may run on for long."""
    slot, first = pattern.slots[at], shape[start][0]
    is_last = at + 1 == len(pattern.slots)
    is_field = first.has_leading_zero and first.digits == 2 and pattern.is_anchored and at > 0
    oddity = 2.0 * is_field if slot.kind == ANY else 2.0 * (first.kind in (REAL, ANGLE) and not pattern.is_anchored)
    if is_last and slot.kind == TEXT:
        yield len(shape), oddity
        return
    is_before_wholes = not is_last and pattern.slots[at + 1].usual != REAL
    is_before_angles = pattern.is_anchored and any(later.kind == LON for later in pattern.slots[at:])
    for stop in range(start + 1, min(start + _LONGEST_NAME, len(shape)) + 1):
        word, is_apart = shape[stop - 1]
        if stop > start + 1:
            if shape[stop - 2][0].kind == CATALOGUE and may_end_a_name(word):
                oddity += 0.0
            elif word.kind == WHOLE and shape[stop - 2][0].ends_in_count and not (is_apart or word.is_signed):
                oddity += 1.0 + (slot.kind == ANY)  # Few names hold two numbers in a row.
            elif is_before_angles:
                oddity += 0.01 * at + (slot.kind == ANY)
            elif is_apart or word.kind in (REAL, ANGLE, DATE) or word.is_signed:
                oddity += 2.0
            else:
                oddity += 0.01 * at + (slot.kind == ANY) + 0.5 * (word.kind == WHOLE and is_before_wholes)
        yield stop, oddity + 2.0 * (is_cut_short(shape, stop) and (is_last or pattern.slots[at + 1].kind != TEXT))


def is_cut_short(shape: Shape, stop: int) -> bool:
    """Whether a cell that ends there parts a catalogue's name from its number."""
    is_open = shape[stop - 1][0].kind == CATALOGUE and stop < len(shape)
    return is_open and may_end_a_name(shape[stop][0]) and not shape[stop][1]


def may_end_a_name(word: Word) -> bool:
    """NGC 253, GJ 105.5, TOI 101.01."""
    return word.kind in (WHOLE, REAL) and word.decimals < 3 and not word.is_signed
