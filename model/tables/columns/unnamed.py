"""Angles under no usual name, found by a pair of like names or by their values."""

import re
from dataclasses import replace

from ...core.errors import InputError
from ...core.notices import Notice
from .frames import is_equinox
from .names import Meaning, meaning_of
from .recognition import Recogniser

_FIELDS = r"[:h°d ] ?[0-5]?\d(?:[.,]\d+)?[m'′]?(?:[: ]? ?[0-5]?\d(?:[.,]\d*)?(?:[s\"″]|'')?)?"
_RA = re.compile(rf"(?:[01]?\d|2[0-3]){_FIELDS}")
_DEC = re.compile(rf"[+−–-]? ?\d\d?{_FIELDS}")
_PAIR = re.compile(rf"{_RA.pattern},? ?(?=[+−–-]){_DEC.pattern}")
_DECIMAL = re.compile(r"[+−-]?\d{1,3}[.,]\d+")
_QUALIFIER = re.compile(
    r"(?i)obj(?:e?ct)?|targ(?:et)?|tgt|source|src|star|host|field|cent(?:er|re)|cen|mean|stack|cat|pnt|tel|fib(?:er|re)"
)
_FIELD_NAMES = re.compile(r"(?i)h\w* m\w* s\w* d\w* m\w* s\w*")
_WHOLE, _SECONDS = re.compile(r"[+−-]?\d\d?"), re.compile(r"[0-5]?\d(?:[.,]\d*)?")


def find_unnamed_angles(found: Recogniser, notes: list[Notice]) -> None:
    """Give such columns their meanings, unless the table names its coordinates or the user has chosen them."""
    table = found.table
    if {"lon", "lat", "x"} & found.chosen.keys() or found.source_family not in ("ra", "l"):
        return
    if found.candidates("lon", "pair", "x") and (found.candidates("lat", "pair", "y") or found.spread("lon", None)):
        return
    if _find_qualified_angles(found) or not table.is_guessed:
        return
    pairs = _sexagesimal_pairs(found) if found.source_family == "ra" else []
    is_evident = any(_is_signed(found, lat) for _, lat in pairs)
    pairs = [pair for pair in pairs if _is_signed(found, pair[1])] if is_evident else [] if table.is_named else pairs
    if not pairs and not table.is_named:
        pairs = _decimal_pairs(found)
    titles = _titles_of_the_only(found, pairs)
    for lon, lat in pairs:
        found.meanings[lat] = Meaning("lat", found.source_family, is_stated=True)
        found.meanings[lon] = Meaning("pair" if lon == lat else "lon", found.source_family, is_stated=True)
        text = f"No heading names the coordinates, so they were taken from {titles[0]}, by the look of their values."
        # A heading that is not understood may still name another equinox, or another angle.
        says_more = table.is_named and re.search(r"(?i)\d\d|app|date|now|gal|ecl", titles[0].replace("2000", ""))
        notes.append(Notice("table-unnamed", text, warning=not is_evident or bool(says_more)))
        after = lat + (3 if lat - lon == 3 else 1)
        if not table.is_named and after < len(table.columns) and found.mostly(after, _is_usual_equinox):
            found.meanings[after] = Meaning("frame", is_stated=True)


def _titles_of_the_only(found: Recogniser, pairs: list[tuple[int, int]]) -> list[str]:
    titles = [" and ".join(dict.fromkeys(found.field(at).title for at in pair)) for pair in pairs]
    if len(pairs) > 1:
        raise InputError(
            f"the angles in {found.table.name} could be {titles[0]}, or {titles[1]}: "
            f"choose them, as in --column ra={pairs[0][0] + 1} --column dec={pairs[0][1] + 1}"
        )
    return titles


def _find_qualified_angles(found: Recogniser) -> bool:
    """RA_OBJ and DEC_OBJ, or raMean and decMean, serve only where there is no plain RA and Dec."""
    by_word: dict[str, dict[str, tuple[int, Meaning]]] = {}
    for at, column in enumerate(found.table.columns):
        if not column.role and (word := _QUALIFIER.search(column.name[:80])):
            meaning = meaning_of(replace(column, name=_QUALIFIER.sub(" ", column.name, count=1)))
            if meaning and meaning.family == "ra" and meaning.role in ("lon", "lat"):
                by_word.setdefault(word[0].lower(), {}).setdefault(meaning.role, (at, meaning))
    pairs = [pair for pair in by_word.values() if len(pair) == 2]
    _titles_of_the_only(found, [(pair["lon"][0], pair["lat"][0]) for pair in pairs])
    found.meanings |= {at: replace(meaning, is_stated=True) for pair in pairs for at, meaning in pair.values()}
    return bool(pairs)


def _sexagesimal_pairs(found: Recogniser) -> list[tuple[int, int]]:
    """Two such angles side by side can be little else. Each may have a cell, share one, or have three."""
    width, mostly = len(found.table.columns), found.mostly
    names = [column.name for column in found.table.columns]
    pairs = [(at, at) for at in range(width) if mostly(at, _PAIR.fullmatch)]
    pairs += [(at, at + 1) for at in range(width - 1) if mostly(at, _RA.fullmatch) and mostly(at + 1, _DEC.fullmatch)]
    for at in range(width - 5):
        if found.table.is_named and not _FIELD_NAMES.fullmatch(" ".join(names[at : at + 6])):
            continue
        fields = (_WHOLE, _WHOLE, _SECONDS) * 2
        if all(mostly(at + step, field.fullmatch) for step, field in enumerate(fields)) and _is_signed(found, at + 3):
            pairs.append((at, at + 3))
    return [(lon, lat) for lon, lat in pairs if lon == lat or not _is_signed(found, lon)]


def _decimal_pairs(found: Recogniser) -> list[tuple[int, int]]:
    """Only where a list has just two columns of decimals, and their values are those of a longitude and a latitude."""
    table = found.table
    decimals = [at for at in range(len(table.columns)) if found.mostly(at, lambda cell: re.search(r"\d[.,:]\d", cell))]
    decimals = [at for at in decimals if not found.mostly(at, _is_usual_equinox)]
    if len(decimals) != 2 or decimals[1] != decimals[0] + 1:
        return []
    lon, lat = decimals

    def within(at: int, low: float, high: float) -> bool:
        cells = [cell.replace(",", ".").replace("−", "-") for cell in table.examples(at) if _DECIMAL.fullmatch(cell)]
        return found.mostly(at, _DECIMAL.fullmatch) and all(low <= float(cell) <= high for cell in cells)

    return [(lon, lat)] if within(lon, 0, 360) and within(lat, -90, 90) else []


def _is_signed(found: Recogniser, at: int) -> bool:
    return any(re.search(r"[+−–-]", cell) for cell in found.table.examples(at))


def _is_usual_equinox(cell: str) -> bool:
    """Other numbers of four digits may be exposure times."""
    if re.fullmatch(r"(?:19[5-9]|20[0-4])\d\.\d", cell):
        return True
    return is_equinox(cell) and (cell[0] in "JB" or cell.partition(".")[0] in ("1900", "1950", "1975", "2000"))
