"""The pattern of a table's rows, from its header if it has one, and from the first rows themselves."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from ....columns.names import is_name_column, meaning_of_name
from .even import EvenRows
from .forms import expecting_decimals, with_forms
from .readings import (
    ANY,
    DECIMAL,
    EQUINOX,
    LAT,
    LON,
    MISFIT,
    MOST_COLUMNS,
    MOSTLY,
    NUMBER,
    TIME,
    Pattern,
    Reading,
    Slot,
    read_in_turn,
    readings,
)
from .tail import head_length, head_readings, with_remark_as_one_word
from .words import ANGLE, CATALOGUE, DATE, EMPTY, MARKED, REAL, REMARK, SIGN, TEXT, WHOLE, Shape, Word

NOTES = Slot(TEXT, is_optional=True)
"""A last column, for whatever follows the others."""
_MINUTES = re.compile(r"(?i)(?:\w\w\w?[_.]?)?[(\[]?(?:m|mm|min)[)\]]?")
_QUALIFIER = re.compile(r"(?i).*(?:frame|sys|scale|zone|unit|datum|sign|hemi).*|tz|de-")
_TEXTS = re.compile(r"(?i)comments?|notes?|remarks?|description|band|filter|observer")
_Value = TypeVar("_Value")
_Learner = Callable[[int, list[Shape]], Pattern]
"""Gives the pattern of a table's first so many columns."""
_MOST_UNNAMED = 20
_WIDE = 12


def pattern_under(names: Sequence[str], shapes: list[Shape]) -> tuple[Pattern, EvenRows | None]:
    """Where the header is silent on what a column holds, the rows tell."""

    def learn(count: int, some: list[Shape]) -> Pattern:
        named = _named(names[:count])
        return _learnt(with_forms(named, some) if named.has_angles else named, some)

    return _evenly_or_by_parts(_named(names), shapes, learn)


def _named(names: Sequence[str]) -> Pattern:
    slots = [_slot(name) for name in names]
    kinds = [slot.kind for slot in slots]
    has_parts = any(
        kind in (LON, LAT) and _MINUTES.fullmatch(name) for kind, name in zip(kinds, names[1:], strict=False)
    )
    if has_parts or not {LON, LAT} <= set(kinds):
        return Pattern(tuple(map(_plain, slots)))
    # Only the first pair of angles may run over several words.
    firsts = kinds.index(LON), kinds.index(LAT)
    slots = [slot if at in firsts else _plain(slot)._replace(is_required=False) for at, slot in enumerate(slots)]
    meaning = meaning_of_name(names[firsts[0]])
    return Pattern(tuple(slots), is_in_hours=meaning is not None and meaning.family == "ra" and meaning.unit != "deg")


def unnamed_pattern(width: int, shapes: list[Shape], is_numbered: bool) -> tuple[Pattern, EvenRows | None]:
    """So many columns of one word each; but if names of several lengths stand before the decimals, one holds them."""
    kinds = [[word.kind for word, _ in shape] for shape in shapes]
    named = [
        (row.index(REAL), len(row)) for row in kinds if REAL in row and {TEXT, CATALOGUE} & {*row[: row.index(REAL)]}
    ]
    after = _usual([count - first for first, count in named])
    slots = (Slot(ANY),) * width
    if after and not is_numbered and 2 * len(named) > len(shapes) and len({first for first, _ in named}) > 1:
        slots = (Slot(TEXT), Slot(NUMBER, REAL), *[Slot(ANY)] * (after - 1))
    return _evenly_or_by_parts(Pattern(slots), shapes, lambda count, some: _learnt(Pattern(slots[:count]), some))


def target_list_pattern(shapes: list[Shape]) -> Pattern | None:
    """That of a list with no header, if most of its lines hold two sexagesimal angles."""
    angles = (Slot(LON, matters=True, is_required=True), Slot(LAT, matters=True, is_required=True))
    pattern = with_forms(Pattern((NOTES, *angles, NOTES)), shapes, may_be_decimal=False)
    rivals = {shape: readings(shape, pattern) for shape in shapes}
    found = [(shape, rivals[shape][0]) for shape in shapes if rivals[shape]]
    found = [(shape, reading) for shape, reading in found if len(reading.form) == 2 and reading.oddity < MISFIT]
    found = [(shape, reading) for shape, reading in found if all(reading.form)]
    before, lats, after = ([reading.words(shape, at) for shape, reading in found] for at in (0, 2, 3))
    # A run of small whole numbers could be anything, such as a date.
    is_evident = any(words[0].is_signed or words[0].kind == SIGN for words in lats)
    # After a pair of fine decimals, which are likelier to be the angles, even a name before them proves nothing.
    is_second = any(sum(word.decimals > 2 for word in words) > 1 for words in before)
    is_named = all(any(word.kind in (TEXT, CATALOGUE, MARKED) for word in words) for words in before)
    is_evident |= is_named and (not is_second or all(words[0].kind == ANGLE for words in lats))
    is_evident |= all(words[0].kind == ANGLE for words in lats) and not any(before)
    # Among many numbers, some four will pass for two angles without seconds.
    is_among_numbers = any(sum(word.kind == REAL for word in words) > 1 for words in before)
    is_evident &= not is_among_numbers or bool(pattern.forms & {(3, 3), (1, 1)})
    if not pattern.is_anchored or 2 * len(found) < len(shapes) or not is_evident:
        return None
    has_equinox = any(words[0].is_equinox and words[0].kind != WHOLE for words in after if words)
    has_equinox |= 2 * sum(words[0].is_equinox for words in after if words) > len(after)
    after = [words[bool(words) and has_equinox and words[0].is_equinox :] for words in after]
    has_values = any(word.kind in (DATE, ANGLE) for words in before for word in words)
    leading = _regular(before, 1.0) if has_values else None
    # What follows the angles is learnt only from rows in which it is certain where they end.
    certain = [words for words, (shape, _) in zip(after, found, strict=True) if len(rivals[shape]) == 1]
    trailing = _regular(certain, MOSTLY) or None
    slots = (
        *((NOTES,) * any(before) if leading is None else leading),
        *angles,
        *(Slot(EQUINOX, matters=True),) * has_equinox,
        *((NOTES,) * any(after) if trailing is None else trailing),
    )
    return _learnt(replace(pattern, slots=slots), shapes)


def _evenly_or_by_parts(pattern: Pattern, shapes: list[Shape], learn: _Learner) -> tuple[Pattern, EvenRows | None]:
    even = EvenRows(pattern.slots, shapes)
    if even.form is None:
        return _by_parts(pattern.slots, shapes, learn), None
    forms = frozenset([even.form] if even.form else [])
    pattern = replace(pattern, forms=forms, is_anchored=any(even.form), is_even=True)
    return _learnt(pattern, [shape for shape in shapes if even.proves(shape)]), even


def _by_parts(slots: Sequence[Slot], shapes: list[Shape], learn: _Learner) -> Pattern:
    """A wide table is learnt by its head, if most rows then fit."""
    width, lengths = len(slots), [head_length(slots)]
    has_remarks = slots[-1].kind == TEXT and any(len(shape) > width for shape in shapes)
    rows = list(map(with_remark_as_one_word, shapes)) if has_remarks else shapes
    if lengths[0] > _WIDE and any(len(shape) == width for shape in rows):
        lengths.insert(0, head_length(slots, with_angles=False))  # They stand far in, and hold no spaces.
    for length in (length for length in lengths if width > _WIDE and length < min(width, MOST_COLUMNS)):
        head = learn(length, [shape[: length - width] for shape in rows if len(shape) >= width])
        tail = [slot._replace(kind=ANY, matters=slot.matters or not head.has_angles) for slot in slots[length:]]
        pattern = replace(head, slots=(*head.slots, *tail), head=length)
        fitting = [shape[length - width :] for shape in rows if head_readings(shape, pattern)]
        if fitting and (len(fitting) > MOSTLY * len(shapes) or width > MOST_COLUMNS):
            columns = ([[word] for word, _ in column] for column in zip(*fitting, strict=True))
            return replace(pattern, slots=(*head.slots, *map(_of_tail, tail, columns)))
    return learn(width, shapes)


def _of_tail(slot: Slot, cells: list[list[Word]]) -> Slot:
    kinds = [word.kind for (word,) in cells]
    return slot._replace(kind=_kind_of(cells), usual=_usual(kinds) or "", seen=frozenset(kinds))


def _slot(name: str) -> Slot:
    meaning = meaning_of_name(name)
    if re.fullmatch(r"(?i)eq(?:u|x|uin|uinox)?", name):
        return Slot(EQUINOX, matters=True)
    if meaning is None:
        return (
            Slot(TEXT)
            if is_name_column(name) or _TEXTS.fullmatch(name)
            else Slot(ANY, matters=bool(_QUALIFIER.fullmatch(name)))
        )
    kinds = {"lon": LON, "lat": LAT, "epoch": TIME, "clock": TIME, "pair": TIME, "pm": TIME}
    # A single letter is as likely to head a magnitude or a filter.
    matters = len(name) > 1 or meaning.role not in ("distance", "height")
    return Slot(
        kinds.get(meaning.role, ANY), matters=matters, is_required=meaning.role in ("lon", "lat", "x", "y", "z")
    )


def _plain(slot: Slot) -> Slot:
    return slot._replace(kind=ANY) if slot.kind in (LON, LAT) else slot


def _regular(rows: list[list[Word]], share: float) -> tuple[Slot, ...] | None:
    """A column for each word, if that share of the rows has as many, with text in the same places."""
    shapes = Counter(tuple(word.kind == TEXT for word in words) for words in rows)
    for shape, count in shapes.most_common(1):
        is_unique = sum(len(other) == len(shape) for other in shapes) == 1
        if len(shape) <= _MOST_UNNAMED and is_unique and count >= share * len(rows):
            return (Slot(ANY),) * len(shape)
    return None


def _learnt(pattern: Pattern, shapes: list[Shape]) -> Pattern:
    """The pattern, completed by the kinds of word that the rows put in each column."""
    if DECIMAL in pattern.forms and len(pattern.forms) > 1:
        return expecting_decimals(pattern)  # To learn from either reading would decide between them.
    width = len(pattern.slots)
    found = _examples(expecting_decimals(pattern), shapes)
    full = [(shape, reading) for shape, reading in found if _is_full(shape, reading)]
    columns = [
        [words for shape, reading in full or found if (words := reading.words(shape, at))] for at in range(width)
    ]
    has_fine_angles = any(
        _usual([word.decimals > 1 for word, *_ in cells]) is True
        for slot, cells in zip(pattern.slots, columns, strict=True)
        if slot.kind in (LON, LAT)
    )
    slots, has_angles = [], pattern.has_angles
    for slot, cells in zip(pattern.slots, columns, strict=True):
        usual = _usual([words[-1].kind for words in cells if words[0].kind not in (EMPTY, SIGN)])
        if slot.kind in (LON, LAT):
            usual = REAL if has_fine_angles or usual == REAL else ""
        elif slot.kind == ANY and cells:
            slot = slot._replace(kind=_kind_of(cells))
        is_fine = (
            slot.kind in (LON, LAT) and len(cells) > 1 and _usual([word.decimals > 2 for word, *_ in cells]) is True
        )
        # Without sexagesimal angles to go by, any number may be one that is used.
        matters = slot.matters or (not pattern.is_anchored and slot.kind != TEXT and not has_angles)
        is_optional = slot.is_optional or (bool(found) and not cells)
        slot = slot._replace(usual=str(usual or ""), seen=frozenset(words[0].kind for words in cells))
        slots.append(slot._replace(matters=matters, is_optional=is_optional, is_fine=is_fine))
    lats = [words[0] for slot, cells in zip(slots, columns, strict=True) if slot.kind == LAT for words in cells]
    is_signed = len(lats) > 1 and sum(word.is_signed for word in lats) > 0.8 * len(lats)
    head = head_length(slots)
    head *= head < min(width, MOST_COLUMNS) and not any(slot.is_optional for slot in slots[1:])
    return replace(pattern, slots=tuple(slots), is_signed=is_signed, is_learnt=True, head=head)


def _kind_of(cells: list[list[Word]]) -> str:
    """What a column holds, by most of its cells. Counters such as 01 and 02 are labels, not quantities."""
    firsts = [words[0] for words in cells]
    is_label = _usual([word.kind == WHOLE for word in firsts]) and any(word.has_leading_zero for word in firsts)
    if not is_label and _usual([len(words) == 1 and words[0].kind in (WHOLE, REAL, EMPTY, SIGN) for words in cells]):
        return NUMBER
    return TEXT if _usual([word.kind in (TEXT, CATALOGUE, MARKED, REMARK) for word in firsts]) else ANY


def _examples(pattern: Pattern, shapes: list[Shape]) -> list[tuple[Shape, Reading]]:
    """The readings to learn from: those without a rival. Failing any, those with a word for each column."""
    if pattern.is_even:
        return [(shape, read_in_turn(len(shape))) for shape in shapes]
    found = [(shape, [each for each in readings(shape, pattern) if each.oddity < MISFIT]) for shape in shapes]
    plain = [
        (shape, each)
        for shape, rivals in found
        for each in rivals
        if _is_full(shape, each) and len(shape) == len(each.cells) + sum(max(parts - 1, 0) for parts in each.form)
    ]
    proved = [(shape, rivals[0]) for shape, rivals in found if len(rivals) == 1]
    return proved if len(plain) <= 3 * len(proved) else plain


def _is_full(shape: Shape, reading: Reading) -> bool:
    return all(stop > start for start, stop in reading.cells) and reading.cells[-1][1] == len(shape)


def _usual(values: Sequence[_Value]) -> _Value | None:
    """The value that more than half have."""
    return next((value for value, count in Counter(values).most_common(1) if 2 * count > len(values)), None)
