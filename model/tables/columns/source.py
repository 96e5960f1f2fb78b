"""The system that a table's rows are in: the user's choice, the file's word, or each row's own."""

import math
import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from ...core.errors import InputError
from ...core.notices import Notice
from ...systems.catalogue import find_system
from ..request import Choices, Field
from ..table import Table
from .frames import FAMILY_SYSTEMS, completed, family_of, frame_in_cell, frames_agree, is_equinox, system_for
from .names import Meaning
from .objects import name_field
from .recognition import Recogniser, is_result
from .unnamed import find_unnamed_angles

_FRAME_NAMES = (
    r"(ref|reference|coord|coordinate|co?)?(frame|sys|system)|rade?c?sys|coordmode|(geodetic)?datum|crs|[ie]?trf"
)
_EQUINOX_NAMES = r"(coord|radec|ra)?(equinox|equin|equ|eqx|eq)(year|yr)?"
_OLD_EQUINOXES = ("FK4", "1900", "1875", "1855")


class Stated(NamedTuple):
    """A system that a file leads to, and why, in words that follow its name."""

    system: str
    reason: str = "as the file states"


_ASSUMED = Stated("ICRS", "which is assumed: the list states no frame")
_LOOKED_UP = Stated("ICRS", "as the names are looked up in catalogues")


def source_for(table: Table, choices: Choices, chosen: str | None, notes: list[Notice]) -> str:
    """The user's system with the file's equinox; or, if none is chosen, the one that the file states."""
    stated = _stated_source(table, choices) if chosen is None else _completed(table, choices, chosen)
    if stated is not None:
        text = f"The source system is {stated.system}, {stated.reason}."
        notes += [Notice("table-source", text, warning=False)] * (stated.system != chosen)
        return stated.system
    if _is_plain_list(table, choices):
        text = "The list states no frame, and was read as ICRS (J2000). If it is not, give the source (--from)."
        notes.append(Notice("table-source", text))
        return "ICRS"
    says = (
        f"states the frame {table.facts.frame!r:.40}, which is not known or not enough"
        if table.facts.frame
        else "does not state its frame"
    )
    raise InputError(f"{table.name} {says}: give the source system, as in --from ICRS")


def _completed(table: Table, choices: Choices, chosen: str) -> Stated:
    found = Recogniser(table, choices, chosen)
    first = _first_column(found)
    if first is None and not choices.kind:
        find_unnamed_angles(as_icrs := Recogniser(table, choices, "ICRS"), [])
        if name_field(as_icrs):
            return _LOOKED_UP
    return Stated(completed(chosen, table.facts.frame if first is None else found.frame(first)))


def own_source(table: Table, choices: Choices, current: str) -> Stated | None:
    """The system to change to when a file is opened. A plain list keeps the current one, if that has an RA."""
    stated = _stated_source(table, choices)
    if stated is None and family_of(current) != "ra":
        with suppress(InputError):  # The plan will give the reason.
            return _ASSUMED if _is_plain_list(table, choices) else None
    return stated


def _stated_source(table: Table, choices: Choices) -> Stated | None:
    """The system that the file states for its coordinates, or for most of its rows. None if it states none."""
    found = Recogniser(table, choices, "ICRS")
    with suppress(InputError):  # The plan will give the reason.
        find_unnamed_angles(found, [])
    first = _first_column(found)
    meaning = None if first is None else found.meanings.get(first)
    family, is_vector = meaning.family if meaning else "", meaning is not None and meaning.role == "x"
    column = frame_field(found, first, family, [])
    cells = [*(column.cells(table.sample) if column else ()), *table.sample.frames]
    # The whole file's frame comes first, since it is that of the rows that state none.
    stated = [table.facts.frame if first is None else found.frame(first)]
    stated += [frame for frame, _ in Counter(filter(None, map(frame_in_cell, cells))).most_common()]
    if first is None and name_field(found):
        return _LOOKED_UP
    stated += [FAMILY_SYSTEMS[family]] if family in ("l", "sgl", "az", "ha") else []
    # Beside x, y and z, J2000 may be the barycentre's or the geocentre's.
    systems = [system_for(frame, None) for frame in stated if frame and not (is_vector and frame == "J2000")]
    # Only this product's own columns mean the apparent ecliptic by that word.
    systems = [name for name in systems if name != "Ecliptic" or is_result(table)]
    systems = [name for name in systems if _level(name)]
    # Proper motions count only from a barycentric system, so such a one is taken if any row has it.
    return Stated(min(systems, key=lambda name: _level(name) != "barycentric")) if systems else None


def frame_field(found: Recogniser, first: int | None, family: str, notes: list[Notice]) -> Field | None:
    """The column in which each row states its frame or its equinox, or the two columns that do so together."""
    if "frame" in found.chosen or found.candidates("frame"):
        return found.pick("frame")
    if first is not None and found.meanings.get(first, Meaning("")).frame:
        return None  # RA_ICRS is in the ICRS, whatever the row says of its other columns.
    frame = found.named(_FRAME_NAMES, _is_frame)
    if family not in ("ra", "", "any") or (family == "any" and found.source_family != "ra"):
        return frame if frame and not found.mostly(frame.columns[0], is_equinox) else None
    equinox = found.named(_EQUINOX_NAMES, frame_in_cell) or found.named(".*", _is_lettered_equinox)
    if frame and equinox and frame != equinox:
        return Field(frame.columns + equinox.columns, f"{frame.title} + {equinox.title}", template="{} {}")
    return frame or equinox or _epoch_as_equinox(found, first, notes)


def likely_source(table: Table, source: str) -> str | None:
    """The system to offer in place of `source`. None if some coordinate may well be in that, or nothing tells."""
    found = Recogniser(table, Choices(), source)
    is_barycentric = find_system(source).level == "barycentric"
    offers = []
    for at in found.candidates("lon", "pair", "x"):
        family, frame = found.meanings[at].family, found.frame(at)
        if not frames_agree(frame, completed(found.source, frame)):
            offers.append(system_for(frame, None))
        elif family in FAMILY_SYSTEMS and family != found.source_family:
            offers.append(FAMILY_SYSTEMS[family])
        elif family == "ra" and not frame and not is_barycentric and found.candidates("pmra", "pm"):
            offers.append("ICRS")
        elif (family == "any" and not found.is_terrestrial and found.candidates("height")) or (
            is_barycentric and not frame and at in found.candidates("x") and _are_on_the_ground(found)
        ):
            offers.append("ITRS")
        elif family or not found.candidates("lon"):  # A bare x beside RA and Dec is often a detector's.
            return None
    return next(filter(_level, offers), None)


def _is_plain_list(table: Table, choices: Choices) -> bool:
    """Whether it is a list of sexagesimal RA and Dec, in which nothing speaks of a frame."""
    if not table.is_guessed or table.facts.frame or any(topic == "frame" for topic, _ in table.facts.remarks):
        return False
    find_unnamed_angles(found := Recogniser(table, choices, "ICRS"), [])
    lon = found.angles().get("lon")
    if lon is None or found.meaning(lon).frame or found.family(lon) != "ra":
        return False
    is_equatorial = found.meaning(lon).family == "ra" or found.meaning(lon).role != "lon"
    is_sexagesimal = found.mostly(lon.columns[0], re.compile(r"\d\d?(?:[:h] ?| )\d|\d\d?$").match)
    is_whole = found.mostly(lon.columns[0], str.isdigit) and len(lon.columns) == 1 and table.is_named
    return is_equatorial and is_sexagesimal and not is_whole


def _level(system: str) -> str:
    """Nothing for a name that is no system's."""
    try:
        return find_system(system).level
    except InputError:
        return ""


def _first_column(found: Recogniser) -> int | None:
    """The column of the first coordinate, which is the one whose frame counts."""
    chosen = [at for role in ("lon", "x") if (at := found.chosen.get(role)) is not None]
    return next(iter(chosen + found.candidates("lon", "pair", "x")), None)


def _is_frame(cell: str) -> bool:
    """A frame is also an exposure, which may have the number 1901."""
    return bool(frame_in_cell(cell)) and (not cell.isdigit() or cell in ("1950", "2000"))


def _is_lettered_equinox(cell: str) -> bool:
    """These can be nothing else, whatever their column is called. J2016.0 could be a catalogue's epoch."""
    return bool(re.fullmatch(r"(?i)(?:J2000|B19[05]0|[JB]1975|B18[57]5)(?:\.0)?|FK[45]|ICRS|apparent|jnow", cell))


def _epoch_as_equinox(found: Recogniser, first: int | None, notes: list[Notice]) -> Field | None:
    """Older lists say "epoch" for the equinox. Without proper motions, 1950 there, or under no heading, means that."""
    if first is None or found.frame(first) or found.candidates("pmra", "pm") or "epoch" in found.chosen:
        return None
    column = found.named(r"(coord|radec)?ep(och)?", is_equinox) or found.named(r"col\d+", _is_frame)
    stated = {frame_in_cell(cell) for cell in found.table.examples(column.columns[0])} if column else set()
    if column is None or not any(frame in _OLD_EQUINOXES or frame.startswith("B") for frame in stated):
        return None
    text = f"Column {column.title} was taken as each row's equinox. If it is not, choose no column for the frame."
    notes.append(Notice("table-equinox", text))
    return column


def _are_on_the_ground(found: Recogniser) -> bool:
    """Whether x, y and z, in m or km, lie on the Earth's surface in every row that can be read."""
    columns = [found.table.sample.cells[at] for axis in "xyz" for at in found.candidates(axis)[:1]]
    radii = []
    for cells in zip(*columns, strict=True):
        with suppress(ValueError):
            radii.append(math.hypot(*(float(cell.replace(",", ".")) for cell in cells)))
    return bool(radii) and any(all(6350 < radius / unit < 6390 for radius in radii) for unit in (1, 1e3))
