"""Tables whose rows have just one word for each column, as most that a program writes do.

The count is then the proof, however mixed the cells are. It fails only if a row both lacks a cell and has a name or
a remark of two words, so a row is doubted only where it shows signs of that.
"""

from collections import Counter
from collections.abc import Sequence

from .readings import DECIMAL, LAT, LON, Form, Slot, is_cut_short, may_end_a_name
from .words import ANGLE, CATALOGUE, EMPTY, MARKED, REAL, SIGN, TEXT, WHOLE, Shape, Word

_NUMBERS, _TEXTS = (WHOLE, REAL), (TEXT, CATALOGUE)
_USUAL_SHARE, _RARE_SHARE = 0.85, 0.05


class EvenRows:
    """`form` is that of the angles, if there are any. It is None if the table is not of this kind."""

    def __init__(self, slots: Sequence[Slot], shapes: list[Shape]) -> None:
        self._width, rows = len(slots), [shape for shape in shapes if len(shape) == len(slots)]
        columns = [[shape[at][0] for shape in rows] for at in range(len(slots))]
        self._coordinates = [at for at, slot in enumerate(slots) if slot.is_required]
        used = [at for at, slot in enumerate(slots) if slot.matters] or [len(slots) - 1]
        is_text = [
            slot.kind == TEXT or 2 * sum(word.kind in _TEXTS for word in words) > len(words)
            for slot, words in zip(slots, columns, strict=True)
        ]
        end = min(self._coordinates or [max(used)])
        self._name = next((at for at in range(end) if is_text[at]), None)
        self._is_whole_name = self._name is not None and (
            slots[self._name + 1].is_required or slots[self._name].kind == TEXT != slots[self._name + 1].kind
        )
        self._has_remarks = slots[-1].kind == TEXT
        last = max(self._coordinates or [(self._name or 0) + 1])
        self._after_name = range(0) if self._name is None else range(self._name + 1, last + 1)
        self.watched = self._coordinates + ([] if self._name is None else [self._name, self._name + 1])
        """The columns in which any slip would show."""
        self._looks = [Counter(map(_look, words)) for words in columns]
        self._sorts = [Counter(map(_sort, words)) for words in columns]
        forms = Counter(self._form_of(shape, slots) for shape in rows)
        self.form = next((form for form, count in forms.items() if 2 * count > len(shapes)), None)

    def proves(self, shape: Shape) -> bool:
        if self.form is None or len(shape) != self._width:
            return False
        words = [word for word, _ in shape]
        if any(_sort(words[at]) == TEXT for at in self._coordinates) or self._splits_a_name(shape):
            return False
        if self._has_remarks and self._may_lack_a_coordinate(words):
            return False
        if self._name is not None and words[self._name].kind == REAL and _stands_out(self._sorts[self._name], REAL):
            return False  # The name is lost.
        if self._name is None or words[self._name].ends_in_count:
            return True
        after = words[self._name + 1]
        if not (may_end_a_name(after) or after.kind in (*_TEXTS, MARKED)):
            return True
        # Were that word the name's, every cell from there on would be in the wrong column.
        return not any(
            _stands_out(self._sorts[at], _sort(words[at]))
            or (at in (self._name + 1, *self._coordinates[:1]) and _stands_out(self._looks[at], _look(words[at])))
            for at in self._after_name
        )

    def _may_lack_a_coordinate(self, words: list[Word]) -> bool:
        """One is coarser than in the other rows, and a later cell is odd too, as if both had moved up."""
        if not (coarse := [at for at in self._coordinates if words[at].decimals < 2]):
            return False
        odd = [at for at in range(coarse[0], self._width) if _stands_out(self._looks[at], _look(words[at]), least=2)]
        return len(odd) > 1 and odd[0] in coarse

    def _splits_a_name(self, shape: Shape) -> bool:
        """NGC and 253 may rightly have a column each, if the headings allow that."""
        return self._name is not None and self._is_whole_name and is_cut_short(shape, self._name + 1)

    def _form_of(self, shape: Shape, slots: Sequence[Slot]) -> Form | None:
        """None if the words could as well be the fields of angles, or a name's number."""
        words = [shape[at][0] for at in self._coordinates]
        if self._splits_a_name(shape):
            return None
        angles = [word for word, at in zip(words, self._coordinates, strict=True) if slots[at].kind in (LON, LAT)]
        if len(angles) != 2:
            return () if all(word.kind not in _TEXTS for word in words) else None
        first, second = angles
        if first.kind == second.kind == ANGLE:
            return (1, 1)
        is_field = not second.is_signed and second.limit in (23, 59)
        is_after_name = self._name == min(self._coordinates) - 1 and not shape[self._name][0].ends_in_count
        is_doubtful = first.kind == WHOLE and (is_field or is_after_name)
        return DECIMAL if first.kind in _NUMBERS and second.kind in _NUMBERS and not is_doubtful else None


def _look(word: Word) -> object:
    return word.kind, word.decimals


def _sort(word: Word) -> object:
    """A number that is missing or marked is still in a number's place."""
    return TEXT if word.kind in _TEXTS else REAL if word.kind in (*_NUMBERS, MARKED, EMPTY, SIGN) else word.kind


def _stands_out(seen: Counter[object], own: object, least: int = 1) -> bool:
    """Whether so many other rows or more agree, and this one differs."""
    others = seen - Counter([own])
    total = others.total()
    return total >= least and others[own] <= _RARE_SHARE * total and max(others.values()) >= _USUAL_SHARE * total
