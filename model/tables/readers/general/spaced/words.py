"""The words of a line, and what kind of thing each could be."""

import re
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from ....columns.names import CATALOGUES
from ....table import MAX_COLUMNS, is_empty
from ..splitting import QUOTED

WHOLE, REAL, ANGLE, DATE, SIGN, EMPTY = "whole", "real", "angle", "date", "sign", "empty"
MARKED = "marked"
"""A number with something else: >20, 12.3V, or a damaged angle."""
TEXT, REMARK = "text", "remark"
CATALOGUE = "catalogue"
"""The start of a name that goes on with a number."""

_ZONE = re.compile(r"(?:BD|CD|CPD) ?[+−-]\d\d")  # of a Durchmusterung
_WORD = re.compile(
    rf"{QUOTED}|(?<=\s)#(?!\d).*\S"
    r"|[+−-]?\d{1,3}[hd°] \d\d?(?:\.\d+)?[m'′](?: \d\d?(?:\.\d*)?(?:[s\"″]|'')(?:\.\d+)?)?(?!\S)"
    r"|(?:\d\d?:\d\d:\d\d(?:\.\d+)?|\d\d\.\d+)(?=[+−-]\d\d[ :])"  # An RA that touches its declination.
    rf"|{_ZONE.pattern}(?= \d{{1,5}}(?!\S))"
    r"|\S+"
)
_NUMBER = re.compile(r"([+−–-]?)(?=[.,]?\d)(\d*)(?:([.,])(\d*))?([eEdD][+-]?\d+)?", re.ASCII)
_ANGLE = re.compile(r"([+−–-]?)(\d{1,3})[:hd°º] ?\d[\d .,:ms'\"′″’”]*[NSEW]?", re.ASCII)
_DATE = re.compile(r"\d{4}[-/.]\w{1,3}[-/.]\d\d?(?:T\S*)?|\d\d?[-/.]\w{1,3}[-/.]\d{4}")
_MARKED = re.compile(r"(?!(?:19|20)\d\d(?:[a-z]{2,4}|[A-Z])$)[<>~(+−-]*\.?\d")  # but not a supernova's 2011fe
_EQUINOX = re.compile(r"(?i)[jb]?(?:18[5-9]|19\d|20\d)\d(?:\.\d*)?|icrs|fk[45]|app")
_ALSO_LAST_WORDS = ("field", "tile", "pointing", "m")  # Field 7 and M 31, but Hubble Deep Field and star M.
_MOST_WORDS_TOLD = 2 * MAX_COLUMNS  # The rest of a longer line counts as its last word.
_LIMITS = (23, 59, 90, 360)


class Word(NamedTuple):
    """All that a reading depends on, so that lines of the same shape are read once."""

    kind: str
    is_signed: bool = False
    limit: int = 0  # the least of 23, 59, 90 and 360 that its whole part does not pass, or else 0
    digits: int = 0  # before the point, counted up to 3
    has_leading_zero: bool = False
    decimals: int = 0  # counted up to 3
    is_equinox: bool = False
    ends_in_count: bool = False  # 31, or M31


Shape = tuple[tuple[Word, bool], ...]
"""Each word of a line, and whether a wide gap stands before it."""
Span = tuple[int, int]


def words_of(line: str) -> tuple[Shape, list[Span]]:
    """A line's shape, and where each word stands. A wide gap is a tab, or more than one space."""
    shape, spans, end = list[tuple[Word, bool]](), [], 0
    for found in islice(_WORD.finditer(line), _MOST_WORDS_TOLD):
        start, word = found.start(), word_of(found[0])
        if word.kind == CATALOGUE and shape and shape[-1][0].kind == TEXT and found[0].lower() in _ALSO_LAST_WORDS:
            word = Word(TEXT)
        shape.append((word, end > 0 and (start - end > 1 or line[end] == "\t")))
        spans.append((start, end := found.end()))
    if len(spans) == _MOST_WORDS_TOLD:
        spans[-1] = spans[-1][0], len(line.rstrip())
    return tuple(shape), spans


@lru_cache(maxsize=8192)
def word_of(text: str) -> Word:
    if len(text) > 2 and text[0] == text[-1] == '"':
        text = text[1:-1].strip()
        text = re.sub(r"(?<=\d) (?=\d)", ":", text)
    elif text[0] == "#" and not text[1:2].isdigit():
        return Word(REMARK)
    if text in ("+", "-", "−"):
        return Word(SIGN)
    if is_empty(text) or text == '""':
        return Word(EMPTY)
    if len(text) > 60:
        return Word(TEXT)
    is_equinox = bool(_EQUINOX.fullmatch(text))
    if found := _NUMBER.fullmatch(text) or _ANGLE.fullmatch(text):
        sign, whole = found[1], found[2]
        size = int(whole or 0)
        limit = next((limit for limit in _LIMITS if size <= limit), 0)
        kind = ANGLE if found.re is _ANGLE else REAL if found[3] or found[5] else WHOLE
        decimals = min(len(found[4] or ""), 3) if kind == REAL else 0
        has_leading_zero = whole[:1] == "0" and len(whole) > 1
        return Word(kind, bool(sign), limit, min(len(whole), 3), has_leading_zero, decimals, is_equinox, kind == WHOLE)
    if _DATE.fullmatch(text):
        return Word(DATE)
    if text in CATALOGUES or (len(text) > 1 and text.lower() in _ALSO_LAST_WORDS) or _ZONE.fullmatch(text):
        return Word(CATALOGUE)
    return Word(MARKED if _MARKED.match(text) else TEXT, is_equinox=is_equinox, ends_in_count=text[-1:].isdigit())
