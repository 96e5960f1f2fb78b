"""Columns of text into arrays of numbers, with a reason for each cell that cannot be used."""

import re
from collections.abc import Callable, Iterable

import numpy as np

from ...core.errors import InputError
from ...core.vectors import Floats
from ...text.angles import KINDS, parse_angle, split_angle_pair
from ...text.numbers import parse_number, plain_text, unusable
from ..float_text import plain_floats
from ..request import Field, Plan
from ..table import Block, is_empty
from .names import ROLES
from .units import FACTORS, PACKED_ANGLE, RATES_OF_RA, REVERSED_UNITS, YEAR_ZEROS, find_unit

_COULD_BE_THOUSANDS = re.compile(r"[+−-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[+−-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:\1\d{3}|(?!\1)[.,]\d+)")
# The two ways of making a spreadsheet keep a value as text.
_KEPT_AS_TEXT = re.compile(r"'(.*)|=\"(.*)\"")
_PACKED = re.compile(r"\n[+-]?0\d{3}")
_SHAPE = str.maketrans("123456789-", "000000000+")
_SEXAGESIMAL = {
    unit: re.compile(rf"\+?0{{1,3}}(?:[: ]00?[: ]00?(?:\.0{{0,30}})?|{unit[0]}00?m00?(?:\.0{{0,30}})?s)")
    for unit in ("h", "deg")
}
"""Of an angle whose digits have all been made zeros. A column has few such shapes."""
_EXACT_WIDTH = 20  # The seconds then have at most 15 digits, which a float holds exactly.
_FIELD_MARKS = str.maketrans(":hdms", "     ")
_TYPED_UNIT = re.compile(r"(.*\d)\s*([^\W\d].*|[°″])")


def detect_decimal_mark(cells: Iterable[str], delimiter: str) -> tuple[str | None, bool]:
    """The mark that the sample uses, or None if that is open; and whether the other mark groups thousands."""
    seen, is_grouped, has_points = set[str](), False, False
    cells = list(cells)
    is_plain = not any("," in cell or cell.count(".") > 1 for cell in cells)
    for cell in cells:
        if seen and is_plain:
            break  # No later cell could speak against the point.
        has_points |= "." in cell
        if grouped := _GROUPED.fullmatch(cell):
            seen.add("," if grouped[1] == "." else ".")
            is_grouped = True
        for number in re.findall(r"\d[\d.,]*\d", cell):
            mark = number[max(number.rfind(","), number.rfind("."))]
            if mark in ".," and number.count(mark) == 1 and not _COULD_BE_THOUSANDS.fullmatch(number):
                seen.add(mark)
    if len(seen) == 1:
        return seen.pop(), is_grouped
    return None if seen or delimiter != ";" or has_points else ",", False


def read_numbers(block: Block, role: str, plan: Plan, faults: dict[int, str], required: bool) -> Floats:
    """The values of one role in the model's unit, NaN where there is none. Reasons are added to `faults`."""
    field, dimension = plan.fields[role], ROLES[role][1]
    cells = field.cells(block)
    if field.is_packed:
        cells = [_unpacked(cell, row, field, faults) for row, cell in enumerate(cells)]
    values = np.full(len(cells), np.nan) if field.half is not None else _plain(cells, dimension, plan)
    with np.errstate(over="ignore"):  # Such a cell gets its reason below.
        values *= FACTORS[dimension][field.unit or "deg"]
    if dimension == "angle" and field.half is None and field.unit in ("", "h", "deg") and np.isnan(values).any():
        _read_sexagesimal(cells, values, field.unit or KINDS[plan.angle_kinds[role == "lat"]].sexagesimal_unit)
    unread = ~np.isfinite(values)
    if dimension == "angle":
        limits = KINDS[plan.angle_kinds[role == "lat"]]
        unread |= (values < limits.low_deg) | (values > limits.high_deg)
    read = _cell_reader(role, field, plan)
    for row in np.flatnonzero(unread).tolist():
        values[row] = np.nan
        cell = kept[1] or kept[2] or "" if (kept := _KEPT_AS_TEXT.fullmatch(cells[row])) else cells[row]
        try:
            if not is_empty(cell):
                values[row] = read(cell if field.half is None else _half(cell, field.half, role))
            elif required:
                raise InputError(f"{cell!r} is not a value" if cell else "it is empty")
        except InputError as error:
            faults.setdefault(row, f"column {field.title}: {error}")
    return values + YEAR_ZEROS[field.unit] if field.unit in YEAR_ZEROS else values


def _unpacked(cell: str, row: int, field: Field, faults: dict[int, str]) -> str:
    """A shorter number may be in degrees, or may have lost its leading zeros in a spreadsheet."""
    if found := PACKED_ANGLE.fullmatch(cell):
        return ":".join(found.groups())
    if re.fullmatch(r"[+−-]?[\d.,]+", cell):
        faults.setdefault(row, f"column {field.title}: {cell!r:.30} lacks the six digits of the other packed angles")
    return cell


def _plain(cells: list[str], dimension: str, plan: Plan) -> Floats:
    """The cells that are surely plain numbers, and NaN for the others, which get a closer look."""
    has_commas = plan.decimal_mark == ","
    if has_commas or dimension == "angle":
        text = "\n" + "\n".join(cells)
        is_doubtful = text.count("\n") != len(cells) or (has_commas and "." in text)
        if is_doubtful or (dimension == "angle" and (":" in cells[0] or _PACKED.search(text))):
            return np.full(len(cells), np.nan)
        if has_commas:
            cells = text[1:].replace(",", ".").split("\n")
    return plain_floats(cells)


def _read_sexagesimal(cells: list[str], values: Floats, unit: str) -> None:
    """Fill in, in degrees, the cells that are three plain fields. These go a column at a time, for speed."""
    text, rows = "\n".join(cells), np.arange(len(cells))
    shape, first = text.translate(_SHAPE), cells[0].translate(_SHAPE)
    if len(first) <= _EXACT_WIDTH and _SEXAGESIMAL[unit].fullmatch(first) and shape == "\n".join([first] * len(cells)):
        values[:] = _degrees(*_fixed_fields(text, first), unit)
        return
    shapes = shape.split("\n")
    plain = set(filter(_SEXAGESIMAL[unit].fullmatch, distinct := set(shapes)))
    if len(shapes) != len(cells) or not plain:
        return
    if plain != distinct:
        rows = np.flatnonzero([shape in plain for shape in shapes])
        text = "\n".join(cells[row] for row in rows.tolist())
    whole, minutes, seconds = np.fromstring(text.translate(_FIELD_MARKS), sep=" ").reshape(-1, 3).T
    values[rows] = _degrees(whole, minutes, seconds, unit)


def _fixed_fields(text: str, shape: str) -> tuple[Floats, Floats, Floats]:
    """The three fields of lines that all have one shape, from their digits. The first field carries the sign."""
    letters = np.frombuffer(f"{text}\n".encode(), np.uint8).reshape(-1, len(shape) + 1)
    fields = []
    for field in re.finditer(r"0+(?:\.(0*))?", shape):
        digits = np.zeros(len(letters))
        for at in (at for at in range(*field.span()) if shape[at] == "0"):
            digits = 10 * digits + (letters[:, at] - ord("0"))
        fields.append(digits / 10 ** len(field[1] or ""))
    return np.where(letters[:, 0] == ord("-"), -fields[0], fields[0]), fields[1], fields[2]


def _degrees(whole: Floats, minutes: Floats, seconds: Floats, unit: str) -> Floats:
    size = (np.abs(whole) * 3600 + minutes * 60 + seconds) / 3600
    return np.where((minutes < 60) & (seconds < 60), np.copysign(size, whole) * FACTORS["angle"][unit], np.nan)


def _half(cell: str, half: int, role: str) -> str:
    words = cell.split()
    return words[half] if len(words) == 2 and role.startswith("pm") else split_angle_pair(cell)[half]


def _cell_reader(role: str, field: Field, plan: Plan) -> Callable[[str], float]:
    title, dimension = ROLES[role]
    name, stated_mark = title[0].lower() + title[1:], plan.decimal_mark if plan.groups_thousands else None

    def angle(cell: str) -> float:
        kind = plan.angle_kinds[role == "lat"]
        if field.unit not in REVERSED_UNITS:
            return parse_angle(cell, kind, field.unit or None)
        degrees = parse_angle(cell, kind, "deg")
        # A hemisphere in the cell wins over the one in the heading.
        has_letter = re.search(
            r"(?i)^[nsew]|[\d°'\"′″ ](?:[new]|north|south|east|west)$|(?:[°'\"′″ ]|^[^m]*\d)s$", cell
        )
        return degrees if has_letter else -degrees

    def number(cell: str) -> float:
        if is_empty(cell):
            return np.nan
        text, factor = plain_text(cell), FACTORS[dimension][field.unit]
        if dimension == "year":
            text = text.lstrip("Jj")
        typed = _TYPED_UNIT.fullmatch(text) if len(text) < 200 else None
        if typed and (unit := find_unit(typed[2], dimension)) and RATES_OF_RA.keys().isdisjoint((unit, field.unit)):
            text, factor = typed[1], FACTORS[dimension][unit]
        mark = stated_mark
        if mark is None and plan.decimal_mark == "," and _COULD_BE_THOUSANDS.fullmatch(text):
            if "." in text:
                raise unusable(cell, name, "among decimal commas its point is ambiguous: choose the decimal mark")
            mark = ","
        value = parse_number(text, name, mark) * factor
        if not np.isfinite(value):
            raise unusable(cell, name, "it is too large")
        return value

    return angle if dimension == "angle" else number
