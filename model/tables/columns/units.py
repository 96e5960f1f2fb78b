"""The units of each kind of column, and the ways in which files spell them."""

import re
from functools import lru_cache

from ...core.constants import AU_M, DAY_S, J2000_JD, JULIAN_YEAR_DAYS
from ...text.angles import ANGLE_UNITS_DEG
from ...time.epoch import SCALES

RATES_OF_RA = {"s/yr": 15e3, "s/cy": 150.0, "ms/yr": 15.0}
"""The older catalogues' dα/dt in seconds of time, which lacks the factor cos δ."""
REVERSED_UNITS = {"deg west": "lon", "deg south": "lat"}
PACKED_ANGLE = re.compile(r"([+−-]?[0-9]{2})([0-5][0-9])([0-5][0-9](?:[.,][0-9]*)?)")
_LONGEST_SPELLING = 80
_YEAR_S = JULIAN_YEAR_DAYS * DAY_S

FACTORS: dict[str, dict[str, float]] = {
    "angle": ANGLE_UNITS_DEG | dict.fromkeys(REVERSED_UNITS, -1.0),
    "length": {"m": 1.0, "km": 1e3, "au": AU_M, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048},
    "velocity": {
        "m/s": 1.0,
        "km/s": 1e3,
        "au/d": AU_M / DAY_S,
        "mm/s": 1e-3,
        "m/yr": 1 / _YEAR_S,
        "mm/yr": 1e-3 / _YEAR_S,
    },
    "motion": {
        "mas/yr": 1.0,
        "arcsec/yr": 1e3,
        "arcsec/cy": 10.0,
        "deg/yr": 3.6e6,
        **RATES_OF_RA,
    },
    "parallax": {"mas": 1.0, "arcsec": 1e3, "uas": 1e-3, "deg": 3.6e6},
    "radial velocity": {"km/s": 1.0, "m/s": 1e-3},
    "year": {"yr": 1.0, "mjd": 1 / JULIAN_YEAR_DAYS, "jd": 1 / JULIAN_YEAR_DAYS},
    "duration": {"s": 1.0, "min": 60.0, "h": 3600.0, "d": DAY_S},
}
"""From each unit to the one that the model takes, which is listed first."""

YEAR_ZEROS = {"mjd": 2000 - 51_544.5 / JULIAN_YEAR_DAYS, "jd": 2000 - J2000_JD / JULIAN_YEAR_DAYS}
"""The Julian year from which each count of days starts."""

ALIKE_ROLES = (("x", "y", "z"), ("vx", "vy", "vz"), ("pmra", "pmdec"))
"""Columns that usually share a unit."""

EPOCH_FORMS: tuple[str, ...] = ("date", "jd", "mjd", "jyear", "day-month-year", "month-day-year", "unix", "spreadsheet")
EPOCH_FORMS += ("gps", "decimal-year")

_WORDS = {
    "deg": "d dd degree degrees degs dms ddmmss °",
    "h": "hh hour hours hr hrs hms hhmmss hourangle",
    "rad": "radian radians",
    "arcsec": "as asec arcsecond arcseconds ″",
    "mas": "milliarcsec milliarcsecond milliarcseconds",
    "uas": "µas μas",
    "m": "metre metres meter meters",
    "km": "kilometre kilometres kilometer kilometers",
    "ft": "foot feet",
    "min": "minute minutes",
    "yr": "y a year years jyear julianyears",
    "s": "sec second seconds",
    "d": "day days",
    "cy": "century cent ha",  # The CDS writes a hundred years as ha.
}


def unit_names(dimension: str) -> tuple[str, ...]:
    return EPOCH_FORMS if dimension == "epoch" else tuple(FACTORS[dimension])


def _squashed(text: str) -> str:
    """`mas.yr**-1`, `mas / yr` and `mas_per_yr` all become `masyr`."""
    text = re.sub(r"(\*\*|\^)?\(?-1\)?$|⁻¹$|per(?=.)", "", text.strip().lower().replace('"/', "arcsec/"))
    return re.sub(r"[\s_./*:·\"'()\[\]-]", "", text)


def _spellings(dimension: str) -> dict[str, str]:
    spellings = {}
    for unit in unit_names(dimension):
        above, _, below = unit.partition("/")
        for first in (above, *_WORDS.get(above, "").split()):
            for second in (below, *_WORDS.get(below, "").split()):
                spellings[_squashed(first + second)] = unit
    return spellings


_SPELLINGS = {dimension: _spellings(dimension) for dimension in (*FACTORS, "epoch")}
_SPELLINGS["velocity"] |= {"mps": "m/s", "kmps": "km/s"}
_SPELLINGS["angle"] |= {
    degrees + letters: unit
    for degrees in ("", "deg", "degrees", "°")
    for unit, words in {"deg": "n e north east", "deg west": "w west", "deg south": "s south"}.items()
    for letters in words.split()
}
_SPELLINGS["epoch"] |= {
    **dict.fromkeys(("iso", "isot", "iso8601", "fits", "datetime", "yyyymmdd", "ymd"), "date"),
    **dict.fromkeys(("yyyymmddhhmmss", "yyyymmddthhmmss", "hhmmss", "hhmm", "hms"), "date"),
    **dict.fromkeys(("dmy", "ddmmyyyy"), "day-month-year"),
    **dict.fromkeys(("mdy", "mmddyyyy"), "month-day-year"),
    **dict.fromkeys(("yr", "year"), "jyear"),
}


@lru_cache(maxsize=4096)
def find_unit(text: str, dimension: str) -> str | None:
    """The unit that `text` spells, or None."""
    if len(text) > _LONGEST_SPELLING:
        return None
    text = re.sub(r"^(?:0\.01|10\*\*\(?-2\)?)\W*arcsec\W*(?:yr|a)\b.*", "arcsec/cy", text)
    # Squashed, the plural "degs" would be "deg S", and turn the sign of a declination.
    text = re.sub(r"\b(?:(deg|Deg)s|(DEG)S)\b|(?i:\bdec(?:imal|\.) ?(?=[hd]))", r"\1\2", text)
    return _SPELLINGS[dimension].get(_squashed(text))


def is_any_unit(text: str) -> bool:
    is_unit = any(find_unit(text, dimension) for dimension in (*FACTORS, "epoch"))
    return (is_unit and text.lower() not in ("n", "s", "e", "w", "date")) or text.lower() in ("mag", *SCALES)
