"""The unit in which each column is read."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ...core.errors import InputError, checked_choice
from ..request import Field, Request
from .names import ROLES
from .recognition import Recogniser
from .units import ALIKE_ROLES, FACTORS, PACKED_ANGLE, RATES_OF_RA, REVERSED_UNITS, find_unit, unit_names

_HOW = " (--column-unit)"
_ROWS_TO_BE_SURE = 10
_DECIMAL = re.compile(r"[+-]?[0-9]{1,3}(?:[.,][0-9]*)?")


def with_units(found: Recogniser, request: Request, fields: Mapping[str, Field]) -> dict[str, Field]:
    """Each unit is the user's, else the file's, else the likeliest one, which is marked as assumed."""
    for role in request.choices.units:
        checked_choice(role, "column role", ROLES)
    done = {role: _with_unit(found, request, role, field) for role, field in fields.items()}
    facts = found.table.facts
    for roles in ALIKE_ROLES:
        # A unit is often written once, on the first of its columns or in the title.
        stated = [done[role].unit for role in roles if role in done and not done[role].is_assumed]
        speed = f"{done['x'].unit}/s" if roles[0] == "vx" and "x" in done else ""
        likely = [*stated, facts.length_unit, facts.motion_unit, speed]
        for role in done.keys() & roles:
            known = [unit for unit in likely if unit in FACTORS[ROLES[role][1]] and unit not in RATES_OF_RA]
            if done[role].is_assumed and known:
                done[role] = replace(done[role], unit=known[0])
    if any(field.is_packed for field in done.values()):  # What proves one angle to be packed proves the other.
        for role in done.keys() & {"lon", "lat"}:
            if done[role].is_assumed and _is_packed(found, role, done[role], is_marked=True):
                done[role] = replace(done[role], is_packed=True, is_assumed=False)
    titled = {"parallax": facts.parallax_unit, "height": facts.length_unit.replace("km", "").replace("au", "")}
    titled |= {"lon": facts.angle_unit, "lat": facts.angle_unit.replace("h", "")}
    titled["pmra"] = facts.motion_unit * (facts.motion_unit in RATES_OF_RA)
    if "lon" in done and (shown := _unit_shown_by_twin(found, done["lon"])):
        titled["lon"] = shown
    for role, unit in titled.items():
        if unit and role in done and done[role].is_assumed and (unit != "deg" or _is_decimal(found, done[role])):
            done[role] = replace(done[role], unit=unit)
    return done


def _is_decimal(found: Recogniser, field: Field) -> bool:
    return len(field.columns) == 1 and found.mostly(field.columns[0], _DECIMAL.fullmatch)


def _unit_shown_by_twin(found: Recogniser, lon: Field) -> str:
    """Where a decimal RA is given a second time in sexagesimal, the two together show whether it is in hours."""
    table = found.table
    if found.family(lon) != "ra" or not _is_decimal(found, lon):
        return ""
    for at in (at for at, column in enumerate(table.columns) if re.match(r"(?i)_?ra", column.name)):
        pairs = [
            (float(decimal.replace(",", ".")), int(twin[1]) + int(twin[2]) / 60)
            for decimal, other in zip(lon.cells(table.sample), table.sample.cells[at], strict=True)
            if _DECIMAL.fullmatch(decimal) and (twin := re.match(r"\+?([0-9]{1,2})[:h ]([0-9]{2})[:m ]", other))
        ]
        fitting = [
            unit
            for unit, per_hour in (("h", 1), ("deg", 15))
            if all(abs(value / per_hour - hours) < 0.1 for value, hours in pairs)  # enough for another equinox
        ]
        if len(fitting) == 1:
            return fitting[0]
    return ""


def _with_unit(found: Recogniser, request: Request, role: str, field: Field) -> Field:
    if role in ("epoch", "clock", "frame", "name"):
        return field
    dimension, meaning, chosen = ROLES[role][1], found.meaning(field), request.choices.units.get(role)
    column = found.table.columns[field.columns[0]]
    stated = chosen or meaning.unit or column.unit or unit_in_name(column.name, dimension)
    is_sexagesimal = dimension == "angle" and not chosen and re.search(r"(?i)[hd]\W*m+\W*s", stated)
    if (is_sexagesimal or not stated) and _is_packed(found, role, field, is_marked=bool(is_sexagesimal)):
        return replace(field, unit="deg" if stated[:1].lower() == "d" else "", is_packed=True)
    if not stated or len(field.columns) > 1:
        return replace(field, unit="" if dimension == "angle" else unit_names(dimension)[0], is_assumed=not stated)
    if (unit := find_unit(stated, dimension)) is None:
        known = ", ".join(unit_names(dimension))
        raise InputError(f"the unit {stated!r:.40} of column {field.title} is not known: choose from {known}{_HOW}")
    if role == "pmdec" and unit in RATES_OF_RA:
        raise InputError(f"column {field.title} cannot be in seconds of time: choose arcsec/yr or mas/yr")
    if REVERSED_UNITS.get(unit, role) != role:
        raise InputError(f"column {field.title} cannot be in {unit} as a {ROLES[role][0]}: choose the columns")
    if is_sexagesimal and found.mostly(field.columns[0], re.compile(r"[+−-]?[\d.,]+").fullmatch):
        raise InputError(
            f"column {field.title} is marked as sexagesimal, but holds plain numbers: "
            f"put colons between their fields, or choose the unit if they are decimal{_HOW}"
        )
    if role == "lon" and unit == "deg" and not chosen and meaning.family in ("ra", "ha"):
        cells = found.table.examples(field.columns[0])
        if cells and all(re.match(r"[+-]?(?:[01]?\d|2[0-3])[: ]\d\d?[: ]", cell) for cell in cells):
            raise InputError(f"column {field.title} is marked as degrees, but looks like hours: choose its unit{_HOW}")
    return replace(field, unit=unit)


def _is_packed(found: Recogniser, role: str, field: Field, is_marked: bool) -> bool:
    """Six digits could also be arcseconds. But those have no leading zeros, and in some row would pass 59 minutes."""
    if role not in ("lon", "lat") or found.source_family != "ra" or len(field.columns) > 1 or field.half is not None:
        return False
    cells = found.table.examples(field.columns[0])
    is_padded = any(re.match(r"[+−-]?0[0-9]{5}", cell) for cell in cells)
    is_sure = is_marked or is_padded or (len(cells) >= _ROWS_TO_BE_SURE and all(map(PACKED_ANGLE.fullmatch, cells)))
    return is_sure and found.mostly(field.columns[0], PACKED_ANGLE.fullmatch)


def unit_in_name(name: str, dimension: str) -> str:
    """The name of a column that the user put to another use may still end in its unit."""
    endings = re.split(r"[\s_(\[]", name.rstrip(")] "), maxsplit=1)[1:]
    guesses = (unit for words in endings for unit in (words, re.split(r"[\s_(\[]", words)[-1]))
    # A last letter such as N or E is a hemisphere only where the name is that of an angle.
    return next((unit for unit in guesses if find_unit(unit, dimension) and unit.lower() not in "nsew"), "")
