"""What the station formats share: their dates and numbers, and what a file is read into."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise

from ...core.constants import DAY_S
from ...core.errors import InputError
from ...time.calendar import date_text, mjd_of_date
from ..history import History, Relaxation, Solution
from ..local import HIGHEST_M, LOWEST_M

DATE = r"\d\d(?:\d\d)?:\d{3}:\d{5}"
DOMES = r"\d{5}[A-Z][\dA-Z]{3}"
_SHORTEST_RELAXATION_YR, _LARGEST_CREEP_M = 1e-12, 1000
_LONGEST_OVERLAP_DAYS = 31  # Solutions stacked from weekly or monthly ones may share the one in which a break fell.


@dataclass(frozen=True)
class Contents:
    """A file's stations, or its post-seismic terms by each station's code and DOMES number."""

    histories: tuple[History, ...] = ()
    models: dict[tuple[str, str], tuple[Relaxation, ...]] = field(default_factory=dict)
    frame: str | None = None
    frame_evidence: str = ""
    """Where the frame was found, as in "its title"."""


class LineError(InputError):
    """A fault in a file, with the line that shows it."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"line {line}: {reason}")


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Give the line's number to whatever is refused in the block."""
    try:
        yield
    except InputError as error:
        raise LineError(line, str(error)) from None


def number(text: str) -> float:
    """A Fortran number, whose exponent may be marked with a D."""
    if not re.fullmatch(r"[+-]?(\d++\.?\d*+|\.\d++)([ED][+-]?\d{1,3})?", text, re.IGNORECASE):
        raise InputError(f"{text!r:.40} is not a number")
    if not math.isfinite(value := float(text.upper().replace("D", "E"))):
        raise InputError(f"{text!r:.40} is too large")
    return value


def sinex_mjd(text: str, if_unset: float | None = None) -> float:
    """From YY:DDD:SSSSS. All zeros mean no date. Day 0 of any other year is the last day of the year before."""
    if not re.fullmatch(DATE, text):
        raise InputError(f"{text!r:.40} is not a date such as 10:058:23656")
    year, day, seconds = map(int, text.split(":"))
    if not (year or day or seconds):
        if if_unset is None:
            raise InputError(f"the epoch is {text}, which means none")
        return if_unset
    if day > 366 or seconds > DAY_S:
        raise InputError(f"the date {text} has more days than a year, or more seconds than a day")
    year += 0 if year >= 100 else 2000 if year <= 50 else 1900
    return float(mjd_of_date(year, 1, day)) + seconds / DAY_S


def interval_mjd(start: str, end: str) -> tuple[float, float]:
    start_mjd, end_mjd = sinex_mjd(start, -math.inf), sinex_mjd(end, math.inf)
    if end_mjd < start_mjd:
        raise InputError(f"the solution ends on {date_text(end_mjd)}, before it begins on {date_text(start_mjd)}")
    return start_mjd, end_mjd


def in_order(code: str, solutions: Sequence[tuple[int, Solution]]) -> tuple[Solution, ...]:
    """One station's solutions, each given with its line, once they are seen to be on the ground and to take turns."""
    for line, solution in solutions:
        if not LOWEST_M <= (radius_m := math.hypot(*solution.xyz_m)) <= HIGHEST_M:
            raise LineError(line, f"{code} is {radius_m:.7g} m from the Earth's centre, so not on the ground")
        if solution.velocity_m_yr and math.hypot(*solution.velocity_m_yr) > 1000:
            raise LineError(line, f"the velocity of {code} is too large to be in m a year")
    ordered = sorted(solutions, key=lambda each: each[1].start_mjd)
    for (first_line, first), (line, second) in pairwise(ordered):
        if first.end_mjd - second.start_mjd > _LONGEST_OVERLAP_DAYS or first.start_mjd == second.start_mjd:
            raise LineError(line, f"this solution of {code} holds for the same dates as that of line {first_line}")
    return tuple(solution for _, solution in ordered)


def relaxation(
    earthquake_mjd: float, axis: str, is_logarithmic: bool, amplitude_m: float, time_yr: float
) -> Relaxation:
    if time_yr < _SHORTEST_RELAXATION_YR:
        raise InputError(f"the relaxation time is {time_yr:g} years, and must be above zero")
    if abs(amplitude_m) > _LARGEST_CREEP_M:
        raise InputError(f"the amplitude is {amplitude_m:g} m, which is too large for the creep after an earthquake")
    return Relaxation(earthquake_mjd, "ENU".index(axis), is_logarithmic, amplitude_m, time_yr)
