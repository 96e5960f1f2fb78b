"""What the rows are, and the columns that hold their coordinates."""

import re

from ...core.errors import InputError, checked_choice
from ...core.notices import Notice
from ...systems.catalogue import find_system
from ..request import KINDS, Field, Request
from .frames import FAMILY_SYSTEMS
from .objects import name_field
from .recognition import Recogniser, is_result, listed

_FAMILY_NAMES = {
    "ra": "equatorial",
    "l": "galactic",
    "sgl": "supergalactic",
    "ecliptic": "ecliptic",
    "az": "horizontal",
    "ha": "hour-angle",
}
_VELOCITY = ("vx", "vy", "vz")


def coordinate_fields(found: Recogniser, request: Request, is_barycentric: bool) -> tuple[str, dict[str, Field]]:
    kind = request.choices.kind and checked_choice(request.choices.kind, "kind of table", KINDS)
    if request.is_for_epochs:
        return "epochs", {}
    if request.source is None:
        raise InputError("the source system is not given")
    if kind == "given" and request.coordinate is not None:
        return "given", {}
    if kind == "geodetic" and not found.is_terrestrial:
        raise InputError(
            f"places on the Earth are in the ITRS, an ITRF or an ETRF, but the source system is {found.source}"
        )
    kind = "angles" if kind in ("geodetic", "spherical") else kind
    chosen = {role for role, at in found.chosen.items() if at is not None}
    kind = kind or ("position" if chosen & set("xyz") else "angles" if chosen & {"lon", "lat", "distance"} else None)
    angles = found.angles() if kind != "position" else {}
    position = found.position() if kind != "angles" else {}
    if "lat" in angles and {"y", "z"} <= set(position):
        named = [bool(found.meaning(field).frame) for field in (position["x"], angles["lon"])]
        kind = "position" if named[0] > named[1] or (named[0] == named[1] and not is_barycentric) else "angles"
        found.passed_over.append("x, y, z" if kind == "angles" else angles["lon"].title)
    if "lat" in angles and kind != "position":
        return "angles", angles
    if {"y", "z"} <= set(position):
        if 0 < len(missing := [role for role in _VELOCITY if role not in position]) < 3:
            raise InputError(f"{found.table.name} has part of a velocity, but no column for {missing[0]}")
        return "position", position
    if angles or position:
        missing = ["the declination or latitude (lat)"] if angles else [axis for axis in "yz" if axis not in position]
        have = next(iter((angles or position).values())).title
        raise InputError(f"{found.table.name} has {have}, but no column for {missing[0]}; it has {listed(found.table)}")
    if not kind and (names := name_field(found)):
        return "named", {"name": names}
    if request.coordinate is not None and not kind:
        return "given", {}
    raise InputError(
        f"no coordinates were recognised among the columns of {found.table.name} ({listed(found.table)}): "
        "name them ra and dec, or x, y and z, or choose the columns (--column) or the header's line (--header); "
        "for a list of epochs, give a coordinate"
    )


def angles_kind(found: Recogniser, request: Request, fields: dict[str, Field], family: str, notes: list[Notice]) -> str:
    """Whether two angles are a direction, a star or a place on the Earth. Adds the fields that go with that."""
    lon, source = fields["lon"], found.source
    stated, is_barycentric = found.family(lon), find_system(source).level == "barycentric"
    if not found.is_terrestrial and found.meaning(lon).family == "any" and _heights(found, fields):
        text = f"The columns look like places on the Earth, but are being read as directions in {source}. "
        notes.append(Notice("table-geodetic", text + "If they are places, choose ITRS as the source."))
    if stated != family and not found.table.is_named and "lon" not in found.chosen:
        raise InputError(f"{found.table.name} has no header to say which angle is which: choose the columns (--column)")
    if stated != family and not (stated == "ecliptic" and source.endswith("SC")) and "frame" not in fields:
        text = f"{lon.title} is named as {_FAMILY_NAMES[stated]}, but the source system is {source}"
        if "lon" not in found.chosen and family != "any":
            raise InputError(f"{text}: choose {FAMILY_SYSTEMS[stated]} as the source, or choose the columns (--column)")
        notes.append(Notice("table-frame", text + "."))
    if request.choices.kind == "spherical" or found.chosen.get("distance") is not None:
        if (distance := found.pick("distance")) is None:
            raise InputError(f"{found.table.name} has no column for the distance; it has {listed(found.table)}")
        fields["distance"] = distance
        return "spherical"
    distances = found.candidates("distance")
    if distances and found.meanings[distances[0]].is_stated and "distance" not in found.chosen:
        fields["distance"] = found.field(distances[0])  # The rows stay directions, of bodies that are so far away.
        return "direction"
    if distances and not is_barycentric and not request.choices.kind:
        text = f"Column {found.field(distances[0]).title} is not used. If it makes the rows positions, choose it "
        notes.append(Notice("table-distance", text + "as the distance."))
    if found.is_terrestrial and request.choices.kind != "angles":
        if height := found.pick("height", _heights(found, fields)):
            fields["height"] = height
        if height or request.choices.kind == "geodetic":
            text = f"The rows are places, with {'heights above' if height else 'no height, on'} the WGS84 ellipsoid."
            notes.append(Notice("table-geodetic", text, warning=False))
            return "geodetic"
        text = "With no height column, the rows were read as directions. If they are places, choose that kind."
        notes += [Notice("table-geodetic", text)] * (stated == "any")
    motions = found.motions(lon)
    has_unframed = any(not found.meanings[at].frame for at in found.candidates("lon"))
    was_converted = is_result(found.table) and bool(found.meaning(lon).frame) and has_unframed
    if not is_barycentric or (was_converted and not set(motions) & set(found.chosen)):
        if motions:
            names = ", ".join(dict.fromkeys(field.title for field in motions.values()))
            why = f"{lon.title} is already a result" if is_barycentric else f"{source} is not barycentric"
            notes.append(Notice("table-motion", f"Not applied, because {why}: {names}."))
        return "direction"
    if ("pmra" in motions) != ("pmdec" in motions):
        notes.append(Notice("table-motion", "Only one component of proper motion was found; the other is zero."))
    elif "pmra" not in motions:
        unused = [found.table.columns[at].name for at in found.candidates("pmra", "pmdec")]
        alike = [column.name for column in found.table.columns if re.match(r"(?i)pm|mu[\W_]|μ|proper", column.name)]
        text = "No proper motions were found" + f" (choose them if they are in {', '.join(alike[:4])})" * bool(alike)
        text = f"{', '.join(unused)} lie along other axes" if unused else text
        notes.append(Notice("table-motion", f"{text}, so the stars are taken as fixed.", bool(unused or alike)))
    fields |= motions
    return "star" if motions else "direction"


def _heights(found: Recogniser, fields: dict[str, Field]) -> list[int]:
    """Beside a longitude and a latitude, `alt` and `elevation` are heights."""
    names = [re.split(r"[\W_]", column.name.lower())[0] for column in found.table.columns]
    wanted = ("height", "alt", "altitude", "elev", "elevation")
    altitudes = [at for at, name in enumerate(names) if name in wanted and at not in fields["lat"].columns]
    return list(dict.fromkeys(found.candidates("height") + altitudes))
