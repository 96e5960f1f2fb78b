"""The results of a batch: rows of one block that share a source system."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..astrometry.catalogue_frames import e_terms_added
from ..astrometry.star import YEAR_S, Star
from ..core.constants import C_M_S
from ..core.errors import InputError
from ..core.notices import Notices
from ..core.vectors import Floats, from_spherical, stack, to_spherical_deg, unstack
from ..geodesy.station import Station
from ..observing import epoch_of_bjd, epoch_of_hjd
from ..systems.catalogue import find_system
from ..systems.conversion import convert, convert_epoch
from ..systems.coordinates import Coordinate, Direction, Position
from ..systems.result import Result
from ..time.epoch import Epoch
from .columns.cells import read_numbers
from .columns.epochs.cells import read_epochs
from .columns.frames import usual_epoch
from .columns.names import NUMERIC_ROLES
from .columns.units import RATES_OF_RA
from .extras import extra_values
from .isolation import Indices, isolate
from .request import Plan
from .results import has_geodetic, target_scales
from .stations import as_stations, station_values
from .table import Block, Table

OPTIONAL = {"pmra": "proper motion", "pmdec": "proper motion", "parallax": "parallax", "rv": "radial velocity"}
"""What a row may lack, which is then taken as zero."""

Texts = NDArray[np.object_]
Guarded = Callable[[Callable[[Indices], None], Callable[[int], None]], dict[int, str]]
"""Runs some work on a group of rows, and gives the reason for each row that it refuses: see `isolate`."""


class Batch:
    """`numbers` holds the results and then the extras, by column; epochs alone give `texts` for results.

    The reason for each row that fails is added to `faults`. `lacking` counts the rows without each optional value.
    """

    def __init__(self, block: Block, plan: Plan, faults: dict[int, str], notices: Notices) -> None:
        self._plan, self._faults, self._notices = plan, faults, notices
        self._groups = _epochs(block, plan, faults)
        optional = {*OPTIONAL, *["ref_epoch"] * (not plan.stations), *["distance"] * (plan.kind != "spherical")}
        self._values = values = {
            role: read_numbers(block, role, plan, faults, required=role not in optional)
            for role in plan.fields
            if role in NUMERIC_ROLES
        }
        if plan.stations:
            values |= station_values(block, plan.stations, faults)
        elif "ref_epoch" in values:
            _fill_catalogue_epochs(values, plan, faults)
        self._usable = np.ones(len(block), dtype=bool)
        self._usable[list(faults)] = False
        self.lacking: Counter[str] = Counter()
        for role in OPTIONAL.keys() & values.keys():
            self.lacking[role] = int(np.count_nonzero(np.isnan(values[role]) & self._usable))
            values[role] = np.nan_to_num(values[role])
        text_count = len(plan.results) * (plan.kind == "epochs")
        self.texts: Texts = np.full((text_count, len(block)), "", dtype=object)
        self.numbers = np.full((len(plan.results) - text_count + len(plan.extras), len(block)), np.nan)

    def compute(self, heartbeat: Callable[[], None]) -> None:
        for epochs, rows in self._groups:
            self._notices.extend(epochs.notices)
            if len(rows := rows[self._usable[rows]]):
                mjd = np.broadcast_to(epochs.mjd, len(self._usable))
                guarded = partial(isolate, rows=rows, mjd=mjd, heartbeat=heartbeat)
                self._faults |= (self._scales if self._plan.kind == "epochs" else self._coordinates)(epochs, guarded)

    def question(self, row: int) -> tuple[Coordinate | None, Epoch]:
        """The coordinate and the epoch with which a sound row is converted."""
        epochs, some = next(epochs for epochs, rows in self._groups if row in rows), np.array([row])
        return (None, self._when(epochs, some)) if self._plan.kind == "epochs" else self._asked(epochs, some)

    def _asked(self, epochs: Epoch, some: Indices) -> tuple[Coordinate, Epoch]:
        plan, own = self._plan, {role: column[some] for role, column in self._values.items()}
        coordinate, when = _coordinate(plan, own), self._when(epochs, some)
        if plan.stations and isinstance(coordinate, Position):
            coordinate = as_stations(coordinate, own, plan.stations, when)
        return coordinate, when

    def _coordinates(self, epochs: Epoch, guarded: Guarded) -> dict[int, str]:
        plan, request, overflowed = self._plan, self._plan.request, list[int]()

        def attempt(some: Indices) -> None:
            coordinate, when = self._asked(epochs, some)
            result = convert(coordinate, when, str(request.source), str(request.target), request.settings)
            extras = extra_values(request, coordinate, when, result, self._notices)
            for column, values in zip(self.numbers, (*_components(result, plan), *extras), strict=True):
                column[some] = values
            overflowed.extend(some[~np.isfinite(self.numbers[: len(plan.results), some]).all(axis=0)].tolist())
            self._notices.extend(result.notices)

        reasons = guarded(attempt, lambda row: _try_epoch(plan, epochs[row] if epochs.shape else epochs))
        self.numbers[:, overflowed] = np.nan
        return dict.fromkeys(overflowed, "its values are too large to give a finite result") | reasons

    def _scales(self, epochs: Epoch, guarded: Guarded) -> dict[int, str]:
        """A date before 1960 has no UTC, but it keeps its other scales."""
        request = self._plan.request

        def attempt(scale: str, texts: Texts, some: Indices | int) -> None:
            converted = convert_epoch(self._when(epochs, some), scale, request.settings)
            texts[some] = converted.iso(9)
            self._notices.extend(converted.notices)

        def add_terms(some: Indices | int) -> None:
            extras = extra_values(request, request.coordinate, self._when(epochs, some), None, self._notices)
            for column, values in zip(self.numbers, extras, strict=True):
                column[some] = values

        reasons = guarded(add_terms, add_terms) if request.extras else {}
        for scale, texts in zip(target_scales(request), self.texts, strict=True):
            reasons = guarded(partial(attempt, scale, texts), partial(attempt, scale, texts)) | reasons
        return reasons

    def _when(self, epochs: Epoch, some: Indices | int) -> Epoch:
        """The epochs of some rows, as the observer's clock had them."""
        plan, when = self._plan, epochs[some] if epochs.shape else epochs
        if not plan.referred or plan.is_timeless:
            return when
        own, settings = {role: column[some] for role, column in self._values.items()}, plan.request.settings
        target = _coordinate(plan, own) if "lon" in own else plan.request.coordinate
        if not isinstance(target, Star | Direction):
            raise InputError("a barycentric date is for a star or a direction outside the solar system")
        if plan.referred == "hjd":
            seen = epoch_of_hjd(target, when, plan.source, settings)
        else:
            seen = epoch_of_bjd(target, convert_epoch(when, "tdb", settings), plan.source, settings)
        self._notices.extend(seen.notices)
        return seen


def refuse_if_hopeless(table: Table, plan: Plan) -> None:
    """What would fail for every row, such as a missing site, is a refusal and not a million failures."""
    trials = [plan.epoch] if plan.epoch else [Epoch.parse("J2000.0"), Epoch.now()]
    if not plan.epoch and len(table.sample):
        first = _epochs(table.sample, plan, {})[0][0]
        trials.insert(0, first[0] if first.shape else first)
    for epoch in trials:
        try:
            return _try_epoch(plan, epoch)
        except InputError:
            if epoch is trials[-1]:
                raise


def _try_epoch(plan: Plan, epoch: Epoch) -> None:
    """Convert an ordinary coordinate, so that a refusal can only be due to the epoch or the settings."""
    request, coordinate, result = plan.request, plan.request.coordinate, None
    if plan.kind != "epochs":
        usual = {"x": 7e6, "distance": 1e9, "ref_epoch": 2000.0}
        coordinate = _coordinate(plan, {role: np.array(usual.get(role, 1.0)) for role in (*plan.fields, "lon", "lat")})
        result = convert(coordinate, epoch, str(request.source), str(request.target), request.settings)
    if not plan.stations:  # Their terms need each row's own station.
        extra_values(request, coordinate, epoch, result, Notices())


def _epochs(block: Block, plan: Plan, faults: dict[int, str]) -> list[tuple[Epoch, Indices]]:
    known = plan.epoch or block.epochs or (Epoch.parse("J2000.0") if plan.is_timeless else None)
    return [(known, np.arange(len(block)))] if known else read_epochs(block, plan, faults)


def _fill_catalogue_epochs(values: dict[str, Floats], plan: Plan, faults: dict[int, str]) -> None:
    """Only a star that moves needs the epoch of its place."""
    is_unknown = np.isnan(values["ref_epoch"])
    speed = sum(np.abs(np.nan_to_num(values.get(role, 0.0))) for role in ("pmra", "pmdec"))
    for row in np.flatnonzero(is_unknown & (speed > 0)).tolist():
        faults.setdefault(row, f"column {plan.fields['ref_epoch'].title}: it is empty")
    values["ref_epoch"][is_unknown] = 2000.0


def _coordinate(plan: Plan, values: dict[str, Floats]) -> Coordinate:
    if plan.kind == "given" and plan.request.coordinate is not None:
        return plan.request.coordinate
    if plan.kind == "position":
        velocity = stack(values["vx"], values["vy"], values["vz"]) if "vx" in values else None
        return Position(stack(values["x"], values["y"], values["z"]), velocity)
    lon, lat = values["lon"], values["lat"]
    if plan.kind == "geodetic":
        return Position.from_geodetic(lon, lat, values.get("height", 0.0))
    if plan.kind == "spherical":
        return Position.from_spherical(lon, lat, values["distance"])
    if plan.lacks_e_terms and plan.source.startswith("FK4"):
        mean = from_spherical(np.radians(lon), np.radians(lat))
        lon, lat = to_spherical_deg(e_terms_added(mean, usual_epoch(plan.source)))
    if plan.kind != "star":
        distance_m = values.get("distance")
        return Direction(lon, lat, None if distance_m is None else np.nan_to_num(distance_m, nan=np.inf))
    pmra, pmdec, parallax, rv = (values.get(role, 0.0) for role in OPTIONAL)
    # A quasar's cz may pass c, and without a parallax it moves nothing.
    rv = np.where((np.abs(rv) >= C_M_S / 1e3) & (np.asarray(parallax) <= 0), 0.0, rv)
    if "pmra" in values and plan.fields["pmra"].unit in RATES_OF_RA:
        pmra = pmra * np.cos(np.radians(lat))
    return Star(lon, lat, pmra, pmdec, parallax, rv, values.get("ref_epoch", plan.catalogue_epoch_jyear or 2000.0))


def _components(result: Result, plan: Plan) -> tuple[Floats, ...]:
    coordinate, target = result.coordinate, find_system(result.target)
    if not isinstance(coordinate, Position):
        return coordinate.lon_deg, coordinate.lat_deg
    is_at_site = target.level == "site"
    pointing = (coordinate.lon_deg, coordinate.lat_deg, coordinate.distance_m) if is_at_site else ()
    is_station = isinstance(result.given, Station)
    seconds = YEAR_S if is_station and target.is_terrestrial else 1.0
    speeds = () if coordinate.velocity_m_s is None else unstack(coordinate.velocity_m_s * seconds)
    geodetic = coordinate.geodetic() if has_geodetic(target, is_station) else ()
    solution = [result.steps[0].terms["solution"].value] if plan.stations and plan.stations.histories else []
    return (*pointing, *unstack(coordinate.xyz_m), *speeds, *geodetic, *solution)
