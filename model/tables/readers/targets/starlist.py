"""What the starlists of several observatories share: a name, a place, its equinox, then keywords."""

import re

from ....core.errors import InputError
from ....core.notices import Notice, Notices
from ..reader import Source
from ..records import Cells, first_lines, is_laid_out_by_user

EQUINOX = r"[JjBb]?(?:1[89]|2[01])\d\d(?:\.\d*)?"
NUMBER = r"[+−-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_SEXAGESIMAL = r"\d\d?(?::\d\d?:|\s+\d\d?\s+)\d\d?(?:\.\d*)?"
# A name may end in numbers, so it is the equinox that shows which six fields are the place. An RA in degrees must
# be seen, for the sake of the rows in which it is below 24.
TARGET = re.compile(
    rf"\s*(?P<name>\S.*?)(?<=\S)\s+(?P<ra>\+?[1-3]?{_SEXAGESIMAL})(?:\s+(?=\d)|\s*(?=[+−-]))"
    rf"(?P<dec>(?:[+−-] ?)?{_SEXAGESIMAL})"
    rf"\s+(?P<equinox>{EQUINOX}|(?i:APP))(?P<rest>(?:[\s#].*)?)"
)
KEYWORD = re.compile(r"(?<!\S)([A-Za-z][\w-]{0,30}) ?= ?(\S+)")
KECK_KEYWORDS = {"rotmode", "rotdest", "wrap", "lgs", "dra", "ddec"}
_USUAL_EQUINOXES = (1875, 1900, 1950, 1975, 2000)


def frame_of(equinox: str, last_fk4_year: float, notices: Notices) -> str:
    """The system that an equinox stands for. Each observatory has its own year at which the FK5 takes over."""
    if not re.fullmatch(EQUINOX, equinox):
        raise InputError(f"{equinox!r:.20} is not an equinox")
    letter, year = equinox[0].upper(), float(equinox.lstrip("JjBb"))
    if year not in _USUAL_EQUINOXES:
        text = f"A year such as {equinox} is an equinox in this format, and the place is precessed from it. "
        notices.add(Notice("table-odd-equinox", text + "If it is only the epoch of a J2000 place, write 2000."))
    if letter == "B" or (letter != "J" and year <= last_fk4_year):
        return f"FK4:B{year:.10g}"
    return "J2000" if year == 2000 else f"FK5:J{year:.10g}"


def motion_cells(pmra: str, pmdec: str, epoch: str) -> Cells:
    """A component that is left out is zero."""
    return {"pmra": pmra or "0", "pmdec": pmdec or "0", "ref_epoch": epoch.lstrip("JjBb")} if pmra or pmdec else {}


def keywords_in(text: str) -> dict[str, str]:
    """The `keyword=value` fields before any comment."""
    return {keyword.lower(): value for keyword, value in KEYWORD.findall(text.partition("#")[0])}


def warn_of_unread_fields(rest: str, notices: Notices) -> None:
    """Lists for other telescopes look the same, but go on with proper motions in units of their own."""
    fields = rest.partition("#")[0]
    if re.match(rf"(?:\s+{NUMBER}){{2}}(?!\S)", fields):
        text = "The numbers after the equinox are not used. If they are proper motions, give the columns a header."
        notices.add(Notice("table-unread-numbers", text))
    if unread := [
        word for word in keywords_in(fields) if re.fullmatch(r"epoch|equinox|pm_?(?:de|_.*)?|plx|parallax", word)
    ]:
        notices.add(Notice("table-unread-keyword", f"{unread[0]}= is not a keyword of this format, and is not used."))


def is_title(line: str) -> bool:
    """Whether a line above the rows is no target: it has no digits, or is words with no two numbers in a row."""
    is_wordy = len(re.findall(r"\b[^\W\d]{2,}\b", line[:400])) > 2 and not re.search(r"\d[\s:.]+[+−-]?\d", line)
    return is_wordy or not re.search(r"\d", line)


def is_bare_list(source: Source) -> bool:
    """Whether nothing but the format can say what the fields are. A list under a header is read by that header."""
    lines = first_lines(source)
    first = next((line for line in lines if TARGET.fullmatch(line)), None)
    if first is None or is_laid_out_by_user(source):
        return False
    if any(keywords_in(found["rest"]) for line in lines if (found := TARGET.fullmatch(line))):
        return True
    above = source.head[: next(at for at, line in enumerate(source.head) if line.startswith(first))]
    headers = [line for line in above if re.search(r"(?i)\br\.?a(?:\b|_|j2).{0,80}\bdec?(?:\b|_|j2|l)", line[:400])]
    # A comment that only repeats the format's own fields is common, and changes nothing.
    says_more = re.compile(r"(?i)^\s*[^\s#]|pm|\bmu|proper|epoch|exp|plx|parallax")
    return not headers or (":" not in first and not any(map(says_more.search, headers)))
