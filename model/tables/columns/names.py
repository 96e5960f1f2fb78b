"""What a column's name says: which quantity, in which frame, unit and time scale."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from ...time.epoch import SCALES
from ..table import MAX_COLUMNS, UNUSED, Column
from .clocks import BJD, HJD, SHORTENED_DAYS, SIDEREAL, clock_in, day_zero
from .frames import FRAMES, is_equinox, with_equinox, with_realisations
from .units import find_unit

ROLES = {
    "epoch": ("Epoch", "epoch"),
    "clock": ("Time of day", "duration"),
    "lon": ("RA or longitude", "angle"),
    "lat": ("Dec or latitude", "angle"),
    "height": ("Height", "length"),
    "distance": ("Distance", "length"),
    "pmra": ("Proper motion μα·cos δ", "motion"),
    "pmdec": ("Proper motion μδ", "motion"),
    "parallax": ("Parallax", "parallax"),
    "rv": ("Radial velocity", "radial velocity"),
    "ref_epoch": ("Catalogue epoch", "year"),
    **{axis: (axis, "length") for axis in "xyz"},
    **{f"v{axis}": (f"v{axis}", "velocity") for axis in "xyz"},
    "frame": ("Frame or equinox", ""),
}
"""What a column can be used as: its title, and the dimension of its unit."""
NUMERIC_ROLES = tuple(role for role in ROLES if role not in ("epoch", "clock", "frame"))

# Role, and for angles the family of systems. "pair" and "pm" hold two values in one cell.
_NAMES = {
    ("lon", "ra"): "ra raj rajd rightascension alpha α",
    ("lat", "ra"): "dec de decj decjd decl declination delta δ",
    ("lon", "l"): "l glon gallon gall lii galacticlongitude",
    ("lat", "l"): "b glat gallat galb bii galacticlatitude",
    ("lon", "ecliptic"): "elon ecllon eclipticlongitude lambda λ",
    ("lat", "ecliptic"): "elat ecllat eclipticlatitude beta β",
    ("lon", "sgl"): "sgl sglon",
    ("lat", "sgl"): "sgb sglat",
    ("lon", "az"): "az azimuth",
    ("lat", "az"): "alt altitude el elev elevation",
    ("lon", "ha"): "ha hourangle",
    ("lon", "any"): "lon long longitude",
    ("lat", "any"): "lat latitude",
    ("pair", "any"): "coord coords coordinates radec coord1 coord2 coord3 coord4 coord5",
    ("height", ""): "height h hgt ht ellipsoidalheight ellipsoidheight ellheight hae",
    ("distance", ""): "distance dist range radius r",
    ("pm", "ra"): "pm propermotion propermotions",
    ("pmra", "ra"): "pmra pmracosdec pmracosde pmrac mua pma mura muracosdec mualpha mualphacosdelta pmalpha μα μαcosδ "
    "rapm propermotionra propermotioninra rapropermotion",
    (
        "pmdec",
        "ra",
    ): "pmdec pmde mud mude mudec mudelta pmdelta μδ decpm propermotiondec propermotionindec decpropermotion",
    ("pmra", "l"): "pml pmlcosb",
    ("pmdec", "l"): "pmb",
    ("parallax", ""): "parallax plx pax plxvalue ϖ",
    ("rv", ""): "rv radialvelocity radvel rvzradvel vrad hrv rvdr2 dr2radialvelocity rvvalue",
    ("ref_epoch", ""): "refepoch referenceepoch catalogueepoch catalogepoch catepoch epochjyear",
    ("epoch", ""): "epoch time date datetime timestamp t obstime dateobs timeobs obsdate obsepoch isot iso "
    "datum ut gmt jd mjd mjdobs juliandate modifiedjuliandate",
    ("clock", ""): "timeofday sod secofday secondofday secondsofday hour hours",
    **{
        (axis, ""): f"{axis} pos{axis} {axis}pos position{axis} {axis}position {axis}coord {axis}coordinate"
        for axis in "xyz"
    },
    **{(f"v{axis}", ""): f"v{axis} vel{axis} {axis}vel {axis}dot velocity{axis}" for axis in "xyz"},
}
_ROLE_OF = {name: key for key, names in _NAMES.items() for name in names.split()}
_DAY_COUNTS = {"jd": "jd", "juliandate": "jd", "mjd": "mjd", "mjdobs": "mjd", "modifiedjuliandate": "mjd"}
_CLOCK_UNITS = {name: "h" if name[0] == "h" else "s" for name in _NAMES["clock", ""].split()[1:]}
_DIMENSIONS = {role: dimension for role, (_, dimension) in ROLES.items()} | {"pair": "angle", "pm": "motion"}

_PLACED = ("lon", "lat", "pair", "x", "y", "z", "vx", "vy", "vz")
_FIRST_SPACE_EPOCH = 1991  # From Hipparcos on, a year beside RA is the catalogue's epoch; before, it is the equinox.
_FILLERS = {"coord", "coords", "skycoord", "target", "star", "obj", "object", "s", "pos", "position"}
_FILLERS |= {"geocentric", "geodetic", "cartesian", "station", "site", "obs", "observation", "decimal"}
_GLUED = re.compile(
    r"^(?:(?:ra|dec?|decl|alpha|delta)(?=deg|rad|hms|dms|icrs|[jb]?(?:1[89]|20)\d\d)|ra(?=h$|hr|hour)|dec?(?=d$)"
    r"|m?jd(?=[tug])|[xyz](?=km$)|(?:lat|long?)(?=d))"
)
_SIMBAD_FRAME = re.compile(r"\((\w+),[jb](\d{4})[\d.]*/(\d{4}\.?\d*)\)")


_NAME_COLUMN = re.compile(
    r"(?i)(?:target|object|obj|star|source|station|site|field|main)?[ _]?(?:name|id(?:entifier)?)?"
)
_CLOCK_WORDS = re.compile(
    r"t|time|date|datetime|timestamp|epoch|obs|mid|start|local|civil|sidereal|d|days?|h|hours?"
    r"|m?jd|julian|hel(?:io\w*)?|bary\w*"
)
CATALOGUES = frozenset(
    [
        "M",
        "NGC",
        "IC",
        "HD",
        "HIP",
        "HR",
        "SAO",
        "UGC",
        "PGC",
        "Abell",
        "Arp",
        "Feige",
        "GJ",
        "Gl",
        "Gliese",
        "3C",
        "4C",
        "Mrk",
        "LHS",
        "LTT",
        "TIC",
        "TOI",
        "KOI",
        "KIC",
        "Wolf",
        "Ross",
    ]
)
"""Words that a number follows in the name of a target."""


@dataclass(frozen=True)
class Meaning:
    """One reading of a column. `unit` is as the file spells it, and may be one that is not known."""

    role: str
    family: str = ""
    unit: str = ""
    frame: str = ""
    scale: str = ""
    epoch_jyear: float | None = None
    is_stated: bool = False
    zone: str = ""


def meaning_of(column: Column) -> Meaning | None:
    """What the name says, completed from the column's metadata, which wins where both speak."""
    meaning: Meaning | None
    if column.role:
        stated = meaning_of_name(column.role) or Meaning(column.role)
        meaning = None if column.role == UNUSED else replace(stated, is_stated=True)
    else:
        meaning = meaning_of_name(column.name) or _meaning_of_ucd(column.ucd)
    if meaning is None:
        return None
    if meaning.role in ("epoch", "clock") and any(clock := clock_in(column.unit)):
        return replace(meaning, scale=column.scale or clock[0], zone=clock[1])
    is_day_count = meaning.unit in ("jd", "mjd") and column.unit.lower() in ("d", "day", "days")
    return replace(
        meaning,
        unit=meaning.unit if is_day_count else column.unit or meaning.unit,
        frame=column.frame or meaning.frame,
        scale=column.scale or meaning.scale,
        epoch_jyear=column.epoch_jyear or meaning.epoch_jyear,
    )


@lru_cache(maxsize=2 * MAX_COLUMNS)
def meaning_of_name(name: str) -> Meaning | None:
    """Names are read as: frames, a quantity, then frames, a time scale and a unit, in any letter case."""
    if len(name := name.strip(" _#")) > 80:
        return None
    name = re.sub(r"(?<=deg)(?=S\b)", " ", name).lower().replace("rs_plus", "rsplus")
    name = re.sub(r"^(ra|dec?)_?50$", r"\1 1950", re.sub(r"^(m?jd)(?=hel|bar)", r"\1 ", name))
    if day_zero(name):
        meaning = meaning_of_name(SHORTENED_DAYS.sub(lambda found: found[1] or "bjd tdb", name).strip("+"))
        return meaning if meaning and meaning.role == "epoch" else None
    if meaning := _with_own_clock(name):
        return meaning
    if simbad := _SIMBAD_FRAME.search(name):
        meaning, frame = meaning_of_name(name[: simbad.start()]), FRAMES.get(simbad[1], simbad[1])
        if frame in ("FK4", "FK5"):
            frame = with_equinox(frame, simbad[2])
        return meaning and replace(meaning, frame=frame, epoch_jyear=float(simbad[3]))
    name = re.sub(r"^(east|west|north|south)[ _](l.*)", r"\2 \1", with_realisations(name))
    name = _GLUED.sub(r"\g<0> ", re.sub(r"(?<=\d{4})\.0(?!\d)|(\*\*|\^)?-1(?=\W*$)", "", name))
    words = re.findall(r"[jb]?\d{4}\.\d+|[^\W_]+|[°″]", name.replace('"/', "arcsec/").replace('["]', "[arcsec]"))
    for start in range(len(words)):
        for stop in range(len(words), start, -1):
            base, qualifiers = "".join(words[start:stop]), words[:start] + words[stop:]
            if base in _ROLE_OF and (meaning := _qualified(base, qualifiers, words[:start], name)):
                return meaning
        if words[start] not in (*FRAMES, *SCALES, *_FILLERS) and not (start and _is_year(words[start])):
            return None
    return Meaning("epoch", scale=words[0]) if len(words) == 1 and words[0] in SCALES else None


def is_name_column(name: str) -> bool:
    """Whether a heading is that of the targets' or the stations' names."""
    return bool(name and _NAME_COLUMN.fullmatch(name.strip(" #")))


def _with_own_clock(name: str) -> Meaning | None:
    """A time in a zone, at the barycentre or by the stars: "Time (HST)", "BJD_TDB", "LST"."""
    scale, zone = clock_in(name)
    if not zone and not scale.startswith((BJD, HJD)):
        return None
    words = re.findall(r"[^\W_]+", re.sub(r"(?:utc?|gmt) ?[+−-] ?[\d:]+", "", name.replace(zone.lower() or "\0", "")))
    others = [word for word in words if not _CLOCK_WORDS.fullmatch(word) and not any(clock_in(word))]
    if others:
        return None
    if zone == SIDEREAL:
        return Meaning("sidereal", zone="LMST" if "lmst" in words else zone) if name[0] != "g" else None
    return Meaning("epoch" if words or scale else "clock", scale=scale, zone=zone)


def _qualified(base: str, qualifiers: list[str], before: list[str], name: str) -> Meaning | None:
    role, family = _ROLE_OF[base]
    frames = [FRAMES[word] for word in qualifiers if word in FRAMES]
    scales = [word for word in qualifiers if word in SCALES] if role == "epoch" else []
    years = [word for word in qualifiers if word not in FRAMES and _is_year(word)] if role in _PLACED else []
    understood = (*FRAMES, *years, *scales, *(("ut", "gmt") if role == "epoch" else ["of"] * ("date" in years)))
    rest = [word for word in qualifiers[len(before) :] if word not in understood]
    unit = " ".join(rest)
    dimensions = (_DIMENSIONS[role], "duration") if role == "epoch" else (_DIMENSIONS[role],)
    # Without brackets a last letter is no hemisphere: `ra_s` holds seconds, and `dec_e` an error.
    is_letter = unit in ("n", "s", "e", "w") and family not in ("", "any")
    if unit and (is_letter or not any(find_unit(unit, dimension) for dimension in dimensions)):
        # `ra_error` is another quantity; `x (ft)` is this one, in a unit that must not be overlooked.
        bracket = re.search(r"[(\[](.*)", name)
        if not bracket or any(word not in bracket[1] for word in rest):
            return None
    if "date" in years and not frames:
        frames = ["MeanPlace"]
    frame = next((frame for frame in frames if frame != "J2000"), frames[0] if frames else "")
    year, jyear = years[0] if years else "", None
    if year and frame not in ("", "J2000", "ICRS"):
        frame = with_equinox(frame, year)
    elif is_equinox(year) and not frame and (year[0] == "b" or float(year.lstrip("j")) < _FIRST_SPACE_EPOCH):
        frame = year.upper()
    elif is_equinox(year):
        jyear = float(year.lstrip("jb"))
    unit = _DAY_COUNTS.get(base, unit or _CLOCK_UNITS.get(base, ""))
    return Meaning(role, family, unit, frame, scales[0] if scales else "", jyear)


def _is_year(word: str) -> bool:
    return word == "date" or is_equinox(word)


def _meaning_of_ucd(ucd: str) -> Meaning | None:
    words = ucd.lower().removesuffix(";meta.main")
    name = {
        "pos.eq.ra": "ra",
        "pos.eq.dec": "dec",
        "pos.galactic.lon": "l",
        "pos.galactic.lat": "b",
        "pos.pm;pos.eq.ra": "pmra",
        "pos.pm;pos.eq.dec": "pmdec",
        "pos.parallax": "parallax",
        "pos.parallax.trig": "parallax",
        "meta.ref;time.epoch": "refepoch",
    }.get(words)
    return Meaning(*_ROLE_OF[name]) if name else None
