"""The ITRF's sets of station coordinates: a title, and then a line of position and a line of velocity a solution."""

import math
import re
from collections.abc import Iterable

from ...core.errors import InputError
from ...time.calendar import mjd_of_date
from ..history import History, Solution
from ..realisations import frames_named_in
from .fields import DATE, Contents, at_line, in_order, interval_mjd, number, sinex_mjd

_TITLE = re.compile(r"STATION\s+POSITIONS.{0,12}?EPOCH(?:\s+OF)?\s+(\d{4}(?:\.\d*)?)", re.IGNORECASE)
_HEADING = re.compile(r"DOMES\s+NB.*X/Vx", re.IGNORECASE)
_STARTS_WITH_DOMES = re.compile(r"\s*[\d-]{5}[A-Z-][\dA-Z-]{3}(\s|$)")
_POSITION = re.compile(
    r"\s*(?P<domes>\S{9})\s+(?P<name>.*?)\s*(?P<code>\S+)\s+(?P<xyz>(?:[+-]?\d+\.\d++\s*){3})(?:\s+\d*\.\d+){3}"
    rf"(?:\s+(?P<number>\d+))?(?:\s+(?P<start>{DATE})\s+(?P<end>{DATE}))?(?:\s+(?P<epoch>{DATE}))?\s*"
)
_LONGEST_LINE = 300  # The pattern is slow on a much longer one.
_TECHNIQUE = re.compile(r"\s*\b(GNSS|GPS|VLBI|SLR|LLR|DORIS)$")


def is_ssc(head: str) -> bool:
    return bool(_HEADING.search(head))


def read_ssc(lines: Iterable[str]) -> Contents:
    rows = ((index, line) for index, line in enumerate(lines, 1) if line.strip(" -=\t\r\n"))
    title = ""
    solutions: dict[tuple[str, str], list[tuple[int, Solution]]] = {}
    names: dict[tuple[str, str], str] = {}
    for index, line in rows:
        if not solutions and not _STARTS_WITH_DOMES.match(line):
            title += f" {line}"
            continue
        with at_line(index):
            if len(line := line.strip()) > _LONGEST_LINE or not (found := _POSITION.fullmatch(line)):
                raise InputError("this is not a station's line, with its DOMES number, code, x, y, z and their sigmas")
            key = found["code"], found["domes"]
            span = interval_mjd(found["start"], found["end"]) if found["start"] else (-math.inf, math.inf)
            epoch_mjd = sinex_mjd(found["epoch"]) if found["epoch"] else _epoch_mjd(title)
            x, y, z = map(number, re.findall(r"[+-]?\d+\.\d+", found["xyz"]))
        next_index, next_line = next(rows, (index, ""))
        with at_line(next_index):
            domes, *values = next_line.split() or [""]
            if domes != found["domes"] or len(values) != 6:
                raise InputError(f"the velocity of {found['code']} and its sigmas are missing or cut off")
            vx, vy, vz, *_ = map(number, values)
        names[key] = _TECHNIQUE.sub("", found["name"])
        solution = Solution(int(found["number"] or 1), *span, epoch_mjd, (x, y, z), (vx, vy, vz))
        solutions.setdefault(key, []).append((index, solution))
    frame = next(iter(frames_named_in(title)), None)
    histories = (
        History(*key, names[key], frame, in_order(key[0], own), line=own[0][0]) for key, own in solutions.items()
    )
    return Contents(tuple(histories), frame=frame, frame_evidence="its title")


def _epoch_mjd(title: str) -> float:
    """Geodesists count a decimal year from 1 January."""
    if not (found := _TITLE.search(title)):
        raise InputError("no title such as “STATION POSITIONS AT EPOCH 2015.0” comes before the first station")
    year, fraction = divmod(float(found[1]), 1)
    first, following = (float(mjd_of_date(int(year) + more, 1, 1)) for more in (0, 1))
    return first + fraction * (following - first)
