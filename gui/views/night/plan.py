"""What the Night view asks of the worker. Nothing here touches Qt's widgets.

Times are hours from the noon that begins the night, in UTC; or in UT1, before there was a UTC.
"""

import datetime
import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....model import Body
from ....model.core import MJD_ZERO_JD, Floats, InputError, Notice, Notices, Progress, from_spherical, to_spherical_deg
from ....model.observing import Almanac, Night, Pass, Target, almanac, date_of_night, sky_places
from ....model.systems import Settings, convert, convert_epoch, sidereal_time
from ....model.tables import Request, likely_source, own_source, targets_in
from ....model.text import Clock, target_cells
from ....model.time import FIRST_MJD, Epoch
from ...session import Listing
from ..table.choices import read_choices
from ..table.work import Opener, Origin

STEP_H = 1 / 12
HOURS = np.linspace(0, 24, round(24 / STEP_H) + 1)
"""When the places are sampled. Between these, a straight line is good to 0.003°."""
_MARGIN_H = 0.5
_AT_ONCE = 500


@dataclass(frozen=True)
class Options:
    """The user's choices, as a workspace keeps them."""

    altitude_deg: float = 30.0
    darkness: str = "astronomical"
    dip: bool = False
    whole_day: bool = False
    in_utc: bool = False


class ShortClock(Clock):
    """After the clocks have changed, a time carries a star: its whole offset would crowd a table or an axis."""

    def __str__(self) -> str:
        return re.sub(r", then ([^)]+)", r"; * marks \1", super().__str__())

    def time(self, epoch: Epoch) -> str:
        return re.sub(r" \(.*", "*", super().time(epoch))


class Question(NamedTuple):
    """All that a plan depends on, but for its date. A `listing` is read in `source`, unless it states its own."""

    settings: Settings
    site_name: str
    subject: Target | Listing | None
    source: str
    options: Options
    version: tuple[int, int]
    """Of the IERS data, and of the listing's file."""


@dataclass(frozen=True, eq=False)
class Plan:
    question: Question
    almanac: Almanac
    shown_h: tuple[float, float]
    """From a little before sunset to a little after sunrise, or all 24 hours."""
    sidereal_at_noon_h: float | None
    places_deg: Floats
    """Azimuths, then altitudes. A row for each target and a last one for the Moon; a column for each `STEP_H`.

    They begin in the morning before, from which this night is already shown, and end with `HOURS`.
    """
    cells: list[tuple[str, ...]]
    """Each target's row of the almanac, as text."""
    about_list: str
    notices: tuple[Notice, ...]

    @property
    def night(self) -> Night:
        return self.almanac.nights[0]

    @property
    def az_deg(self) -> Floats:
        """At each of `HOURS`."""
        return self.places_deg[0, :, -len(HOURS) :]

    @property
    def alt_deg(self) -> Floats:
        """At each of `HOURS`."""
        return self.places_deg[1, :, -len(HOURS) :]

    @property
    def zone(self) -> str:
        return "UTC" if self.question.options.in_utc else self.almanac.zone

    @cached_property
    def clock(self) -> Clock:
        return ShortClock(self.night, self.zone)

    @property
    def title(self) -> str:
        evening, morning = self.night.date, self.night.date + datetime.timedelta(days=1)
        first = f"{evening:%a} {evening.day}" + f" {evening:%b}" * (evening.month != morning.month)
        return f"{self.question.site_name}, {first} to {morning:%a} {morning.day} {morning:%b} {morning.year}"

    def hour_of(self, epoch: Epoch) -> float:
        return _hour_of(self.night, epoch)

    def mjd_at(self, hour: float) -> float:
        return float(self.night.start.mjd) + hour / 24

    def epoch_at(self, hour: float) -> Epoch:
        return Epoch.from_jd(MJD_ZERO_JD, self.mjd_at(hour), self.night.start.scale)

    def holds(self, mjd: float) -> bool:
        """Whether an instant belongs to this night. Once a night is over, the morning looks forward to the next."""
        return self.shown_h[1] - 24 < (mjd - self.mjd_at(0)) * 24 <= self.shown_h[1]

    def has_places_at(self, hour: float) -> bool:
        return (len(HOURS) - self.places_deg.shape[2]) * STEP_H <= hour <= 24

    def spans_above(self, one: Pass) -> list[tuple[float, float]]:
        edges = [0.0, *(self.hour_of(event.epoch) for event in one.events if event.kind != "transit"), 24.0]
        first = int(not one.starts_above)
        return list(zip(edges[first::2], edges[first + 1 :: 2], strict=False))

    def places_at(self, hour: float) -> tuple[Floats, Floats]:
        """Each row's azimuth and altitude. They are found as vectors, as the angles turn sharply near the zenith."""
        count = self.places_deg.shape[2]
        column = hour / STEP_H + count - len(HOURS)
        at = min(max(int(column), 0), count - 2)
        ends = from_spherical(*np.radians(self.places_deg[:, :, at : at + 2]))
        az_deg, alt_deg = to_spherical_deg(ends[:, 0] + (column - at) * (ends[:, 1] - ends[:, 0]))
        return az_deg, alt_deg


class Year(NamedTuple):
    """For each night of a calendar year, the hours of darkness, and those in which a target is high enough."""

    first: datetime.date
    name: str
    altitude_deg: float
    dark_h: list[float]
    target_h: list[float]


def civil(epoch: Epoch, settings: Settings) -> Epoch:
    return convert_epoch(epoch, "utc" if epoch.mjd >= FIRST_MJD else "ut1", settings)


def plan_of(question: Question, epoch: Epoch, progress: Progress) -> Plan:
    """For the night that holds a civil epoch."""
    settings, options, subject = question.settings, question.options, question.subject
    assert settings.site is not None
    date = date_of_night(epoch, settings.site)
    if not options.whole_day:
        night = almanac(date, settings, dip=options.dip).nights[0]
        date += datetime.timedelta(days=_hour_of(night, epoch) > _shown_h(night, options)[1])
    targets, about_list, notices = (
        targets_of(subject, question, date, progress)
        if isinstance(subject, Listing)
        else ([subject] if subject else [], "", [])
    )
    found = _almanac(question, date, targets, 1, progress)
    night, rows = found.nights[0], [*targets, Target("Moon", Body("moon"))]
    shown_h = _shown_h(night, options)
    first_h = min(shown_h[1] - 24, _hour_of(night, epoch))
    hours = np.r_[np.arange(math.floor(first_h / STEP_H), 0) * STEP_H, HOURS]
    epochs = Epoch.from_jd(MJD_ZERO_JD, night.start.mjd + hours / 24, night.start.scale)
    parts = []
    for first in range(0, len(rows), _AT_ONCE):
        progress(first / len(rows))
        parts.append(sky_places(rows[first : first + _AT_ONCE], epochs, settings))
    sidereal = sidereal_time(convert(Body("sun"), night.start, "ICRS", "HADec", settings))
    sidereal_h = None if sidereal is None else math.degrees(sidereal.angle_rad) / 15
    told = tuple(sorted(Notices((*notices, *found.notices)), key=lambda notice: not notice.warning))
    plan = Plan(question, found, shown_h, sidereal_h, np.concatenate(parts, axis=1), [], about_list, told)
    return replace(plan, cells=[target_cells(seen, plan.clock) for seen in night.targets])


def year_of(question: Question, target: Target | None, year: int, progress: Progress) -> Year:
    first, targets = datetime.date(year, 1, 1), [target] if target else []
    nights = _almanac(question, first, targets, (datetime.date(year, 12, 31) - first).days + 1, progress).nights
    hours = [seen.hours for night in nights for seen in night.targets]
    name = target.name if target else ""
    return Year(first, name, question.options.altitude_deg, [night.dark_hours for night in nights], hours)


def targets_of(
    listing: Listing, question: Question, date: datetime.date, progress: Progress
) -> tuple[list[Target], str, list[Notice]]:
    """The rows, a line about them, and their notices. A list that cannot be read still leaves the Sun and the Moon."""
    try:
        choices, dialect = read_choices(listing.chosen)
        table = Opener().table(Origin(listing.place, dialect), question.settings)
        # From may since have changed for another object, so the file's own word comes first.
        chosen = listing.source or question.source
        stated = own_source(table, choices, chosen)
        source = stated.system if stated else likely_source(table, chosen) or chosen
        request = Request(source, None, question.settings, Epoch.parse(date.isoformat(), "tt"), None, choices)
        targets, conversion = targets_in(table, request, progress, listing.lines)
    except InputError as error:
        return [], "", [Notice("night-list", f"The list is not shown: {error}. The Table view shows how it was read.")]
    notices = conversion.notices
    if count := conversion.failed_count:
        text = f"{count:,} of the rows could not be read, and are left out. The first is {conversion.first_failures[0]}"
        notices.insert(0, Notice("night-failed-rows", f"{text[:200].rstrip('.')}."))
    name = listing.place.name if isinstance(listing.place, Path) else "the pasted cells"
    name += f" (the Table's filter: {listing.filter_words})" * (listing.lines is not None)
    return targets, f"{len(targets):,} target{'s' * (len(targets) != 1)} from {name}, read as {source}.", notices


def _almanac(question: Question, date: datetime.date, targets: list[Target], count: int, progress: Progress) -> Almanac:
    options = question.options
    return almanac(
        date,
        question.settings,
        targets,
        count,
        altitude_deg=options.altitude_deg,
        darkness=options.darkness,
        dip=options.dip,
        progress=progress,
    )


def _hour_of(night: Night, epoch: Epoch) -> float:
    return float(epoch.mjd - night.start.mjd) * 24


def _shown_h(night: Night, options: Options) -> tuple[float, float]:
    sunset, sunrise = night.sun.first("set"), night.sun.first("rise")
    if options.whole_day or not (sunset and sunrise and sunset.epoch.mjd < sunrise.epoch.mjd):
        return 0.0, 24.0
    return max(_hour_of(night, sunset.epoch) - _MARGIN_H, 0.0), min(_hour_of(night, sunrise.epoch) + _MARGIN_H, 24.0)
