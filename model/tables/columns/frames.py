"""The frames and equinoxes that files state, and the system that each stands for.

A stated frame is a system's name with any equinox (`FK5:J1975`), an equinox alone (`J1975`, `1900`), or `J2000`,
which lists of targets use loosely for any of the frames within 0.1″ of the ICRS.
"""

import re
from contextlib import suppress

from ...core.errors import InputError
from ...geodesy.realisations import CURRENT, frames_named_in
from ...systems.catalogue import SYSTEMS, find_system

FAMILY_SYSTEMS = {
    "ra": "ICRS",
    "l": "Galactic",
    "sgl": "Supergalactic",
    "ecliptic": "MeanEcliptic",
    "az": "AltAz",
    "ha": "HADec",
}
"""For each family of column names, the usual system."""
FRAMES = {
    **{
        label.lower().replace("+", "plus"): name
        for name, system in SYSTEMS.items()
        for label in (name, *system.aliases)
        if label == name or not re.fullmatch(r"[JB]\d+", label)
    },
    **dict.fromkeys(("icrs", "icrf", "bcrs", "brsv"), "ICRS"),
    **dict.fromkeys(("ecef", "itrf", "wgs84"), "ITRS"),
    **dict.fromkeys(("b1950", "1950"), "FK4"),
    **dict.fromkeys(("app", "apparent", "jnow"), "TOD"),
    **{"2000": "J2000", "gcrf": "GCRS", "gal": "Galactic", "etrs89": "ETRS89", "ecl": "MeanEcliptic"},
}
"""The frame that each word names."""
_REALISATION = re.compile(r"(?<![a-z])(itrf|etrf|etrs|slrf|ig[sbc]|icrf|wgs)[ _-]?(\d{1,4})(?!\d)(?: ?\(g\d+\))?")
_EQUINOX = re.compile(r"[jb]?(?:1[89]|2[01])\d\d(?:\.\d+)?")
_J2000_SYSTEMS = ("ICRS", "FK5", "J2000", "EME2000")
_FIRST_FK5_YEAR = 1984  # The FITS standard takes a bare equinox before this year as one of the FK4.


def with_realisations(text: str) -> str:
    """Lower-case text with each realisation's name made one word of `FRAMES`: "IGb 14" becomes "itrf2014"."""

    def word(found: re.Match[str]) -> str:
        family, year = found.groups()
        known = frames_named_in(family + year)
        return known[0].lower() if known else family if family in ("itrf", "icrf") else family + year

    return _REALISATION.sub(word, text)


def frame_in_cell(text: str) -> str:
    """The frame that a word, an equinox or the two together state, or nothing."""
    # A spreadsheet may show 2,000, 1 950,0 or 1.95E+03.
    text = re.sub(r"^([12])[,.\s](\d{3})(?=$|[.,]\d+$)|^([12])[.,](\d{1,3}?)0*e\+?0*3$", _year, text.strip().lower())
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = with_realisations(re.sub(r"\b([jb]) (?=\d)|\.0*(?!\d)", r"\1", text))
    words = re.findall(r"[^\s:,/()]+", text.replace("+", "plus").replace("equinox", " "))
    if words == ["ecliptic"]:
        return "MeanEcliptic"  # A catalogue's ecliptic is not the apparent one, which has that name here.
    if len(words) == 1:
        return FRAMES.get(words[0]) or words[0].upper() * bool(_EQUINOX.fullmatch(words[0]))
    if len(words) == 2 and words[0] in FRAMES and (words[1] == "date" or _EQUINOX.fullmatch(words[1])):
        return with_equinox(FRAMES[words[0]], words[1])
    return ""


def _year(found: re.Match[str]) -> str:
    return "".join(filter(None, found.groups())).ljust(4, "0")


def with_equinox(frame: str, equinox: str) -> str:
    """The ICRS and the galactic system have no equinox, though files often give them one."""
    equinox = equinox.upper().replace("DATE", "date")
    if equinox[0].isdigit():
        equinox = ("B" if frame == "FK4" else "J") + equinox
    if frame in ("ICRS", "Galactic") or (frame, equinox) in (("FK4", "B1950"), ("FK5", "J2000"), ("J2000", "J2000")):
        return frame
    return f"{'MeanEcliptic' if frame == 'Ecliptic' else frame}:{equinox}"


def is_equinox(text: str) -> bool:
    """Whether a cell is a year, with or without its J or B."""
    return bool(_EQUINOX.fullmatch(text.lower().replace(",", ".").rstrip(".")))


def system_for(stated: str, chosen: str | None) -> str:
    """The system that a stated frame stands for, when the user's source system is `chosen`."""
    chosen = chosen and plain_name(chosen)
    if stated == "J2000":
        return chosen if chosen in _J2000_SYSTEMS else "ICRS"
    if not is_equinox(stated):
        return stated
    chosen = chosen and chosen.partition(":")[0]
    if stated[0] == "J":
        return with_equinox("FK5" if chosen == "FK5" else "MeanPlace", stated)
    is_fk4 = stated[0] == "B" or chosen == "FK4" or (chosen != "FK5" and float(stated) < _FIRST_FK5_YEAR)
    return with_equinox("FK4" if is_fk4 else "FK5", stated)


def plain_name(system: str) -> str:
    """One spelling for each system, whatever alias it came by. An unknown name is left as it is."""
    with suppress(InputError):
        system = find_system(system).name
    return {"BCRS": "ICRS", "FK4:B1950": "FK4", "FK5:J2000": "FK5"}.get(system, system)


def frames_agree(stated: str, source: str) -> bool:
    """Whether rows in the stated frame are read rightly as `source`. Nothing stated agrees with any."""
    if (stated, plain_name(source)) == (CURRENT, "ITRS"):
        return True
    return not stated or plain_name(system_for(stated, source)) == plain_name(source)


def completed(source: str, stated: str) -> str:
    """A bare FK4 or FK5 with the equinox that the file states for it; any other source as it is."""
    system = system_for(stated, source)
    return system if source.upper() in ("FK4", "FK5") and system.startswith(f"{source.upper()}:") else source


def family_of(system: str) -> str:
    """The family of column names that suits a system: a key of `FAMILY_SYSTEMS`, or "any"."""
    found = find_system(system)
    if "Ecliptic" in found.name:
        return "ecliptic"
    return found.angle_names[0] if found.angle_names[0] in FAMILY_SYSTEMS else "any"


def angle_kinds(system: str) -> tuple[str, str]:
    """How the two angles of a system are written, as kinds of `parse_angle`."""
    if find_system(system).is_terrestrial:
        return "longitude", "latitude"
    return {"ra": ("ra", "dec"), "ha": ("hour_angle", "dec")}.get(family_of(system), ("angle", "latitude"))


def needs_epoch(system: str) -> bool:
    """Whether a fixed direction in the ICRS has coordinates in this system that change with time."""
    found = find_system(system)
    is_of_date = found.name == "BRS+" or (found.equinox is not None and not found.equinox.is_fixed)
    return found.level != "barycentric" or is_of_date


def usual_epoch(system: str) -> float:
    """The epoch of a catalogue that states none: by custom, that of its equinox."""
    name = plain_name(system)
    year = re.search(r":[JB](\d{4}(?:\.\d+)?)$", name)
    return float(year[1]) if year else 1950.0 if name == "FK4" else 2000.0
