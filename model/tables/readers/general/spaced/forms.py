"""The form in which a table writes its two angles: as decimals, or in one, two or three words each."""

from collections import Counter
from dataclasses import replace

from .readings import DECIMAL, LAT, LON, MARGIN, MISFIT, MOSTLY, Form, Pattern, Reading, readings
from .words import REAL, TEXT, WHOLE, Shape

_SHORT: Form = (2, 2)


def with_forms(pattern: Pattern, shapes: list[Shape], may_be_decimal: bool = True) -> Pattern:
    """The pattern with the form of the angles that suits most rows, and any other that is plain in many."""
    is_padded = any(word.has_leading_zero and word.digits == 2 for shape in shapes for word, _ in shape)
    decimal = replace(expecting_decimals(pattern), forms=frozenset({DECIMAL}))
    sexagesimal = replace(pattern, is_anchored=True, is_padded=is_padded)
    lon, lat = ([slot.kind for slot in pattern.slots].index(kind) for kind in (LON, LAT))
    possible, plain = Counter[Form](), Counter[Form]()
    for shape in shapes:
        found = [each for each in readings(shape, sexagesimal) if each.oddity < MISFIT and any(each.form)]
        found = [each for each in found if may_be_decimal or all(each.form)]
        # Numbers seldom fall by chance into the fields of two angles.
        pairs = [each for each in found if len(each.form) == 2]
        doubt = 3 * MARGIN * any(each.form == (3, 3) or _is_marked(shape, each, lon, lat) for each in pairs)
        for each in readings(shape, decimal) if may_be_decimal else ():
            if each.form == DECIMAL:
                has_whole = any(each.words(shape, at)[0].kind == WHOLE for at in (lon, lat))
                found.append(each._replace(oddity=each.oddity + doubt * has_whole))
        least = min((each.oddity for each in found), default=0)
        forms = {each.form for each in found if len(each.form) == 2 and each.oddity < least + 0.9 * MARGIN}
        possible.update(forms)
        plain.update(forms if len(forms) == 1 else ())
    usual = {form for form, count in possible.items() if count == max(possible.values())}
    if (3, 3) in usual:
        usual -= {(3, 2)}  # What could be seconds in every row is that, though a heading be left without a cell.
    is_anchored = bool(usual - {DECIMAL})
    usual |= {form for form, count in plain.items() if 4 * count >= len(shapes) and count > 1 and min(form) > 0}
    pattern = replace(pattern, forms=frozenset(usual), is_anchored=is_anchored, is_padded=is_padded)
    if (3, 3) in usual and plain[_SHORT] and _may_all_be_short(pattern, shapes):
        return replace(pattern, forms=pattern.forms | {_SHORT}, is_undecided=True)
    return pattern


def _may_all_be_short(pattern: Pattern, shapes: list[Shape]) -> bool:
    """Whether most rows have as many numbers after their angles, if these are read without seconds.

    "Pal 14 12 36.1 -36 16 18.3" is then as likely to be a name, two short angles and a magnitude.
    """
    short, lat = replace(pattern, forms=frozenset({_SHORT})), [slot.kind for slot in pattern.slots].index(LAT)
    counts = Counter[int]()
    for shape in shapes:
        for reading in [each for each in readings(shape, short) if each.form == _SHORT and each.oddity < MISFIT][:1]:
            after = [word.kind for word, _ in shape[reading.cells[lat][1] :]]
            counts[next((at for at, kind in enumerate(after) if kind == TEXT), len(after))] += 1
    return any(count > max(1, MOSTLY * len(shapes)) for numbers, count in counts.items() if numbers)


def _is_marked(shape: Shape, reading: Reading, lon: int, lat: int) -> bool:
    """Whether two angles have a sign, a leading zero or decimals just where sexagesimal ones would."""
    first, second = reading.words(shape, lon), reading.words(shape, lat)
    return second[0].is_signed or any(word.has_leading_zero or word.kind == REAL for word in first + second)


def expecting_decimals(pattern: Pattern) -> Pattern:
    """Until the rows have shown otherwise, an angle that is a whole number is odd."""
    return replace(
        pattern, slots=tuple(slot._replace(usual=REAL) if slot.kind in (LON, LAT) else slot for slot in pattern.slots)
    )
