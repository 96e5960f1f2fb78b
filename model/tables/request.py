"""What is asked of a table, and the plan that answers it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..core.notices import Notice
from ..geodesy.history import History
from ..systems.coordinates import Coordinate
from ..systems.settings import Settings
from ..time.epoch import SCALES, Epoch
from .table import Block, Column

KINDS = {
    "angles": "Stars or directions",
    "position": "Positions x, y, z",
    "geodetic": "Places: longitude, latitude, height",
    "spherical": "Positions: two angles, distance",
    "given": "One coordinate at each epoch",
    "epochs": "Epochs, into the other time scales",
}


@dataclass(frozen=True)
class Choices:
    """The user's overrides. Whatever is left out is recognised from the table.

    `columns` and `units` are keyed by the roles in `names.ROLES`. A column is given by its name or by its
    number from 1; None leaves the role without one.
    """

    kind: str | None = None
    columns: Mapping[str, str | int | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    catalogue_epoch_jyear: float | None = None
    scale: str | None = None
    decimal_mark: str | None = None
    plate: str | None = None
    post_seismic: tuple[str, ...] = ()
    """The files of models for the stations of a SINEX or an SSC file."""


@dataclass(frozen=True, eq=False)
class Request:
    """`epoch` and `coordinate` stand in where the table has none. For epochs alone, `target` may be a scale.

    Without a `source`, the table must state its frame.
    """

    source: str | None
    target: str | None
    settings: Settings
    epoch: Epoch | None = None
    coordinate: Coordinate | None = None
    choices: Choices = field(default_factory=Choices)
    extras: tuple[str, ...] = ()
    """More columns, by their names in `extras.py`."""
    is_epoch_for_rows: bool = True
    """False where there is always an epoch, as in the window. It then does not replace dates that cannot be read."""
    tells_epoch: bool = True
    """False where the epoch only moves the stars, and the user is told of other times, as for a night."""

    @property
    def is_for_epochs(self) -> bool:
        return self.choices.kind == "epochs" or self.target is None or self.target.lower() in SCALES


@dataclass(frozen=True)
class Field:
    """Where one quantity is. It may be spread over columns, or be one `half` of a cell that holds a pair.

    An empty `unit` leaves each angle to say by its form whether it is in hours or in degrees.
    """

    columns: tuple[int, ...]
    title: str
    unit: str = ""
    template: str = "{}"
    day_zero: str = ""  # what must be added to shortened Julian dates
    half: int | None = None
    is_assumed: bool = False
    is_packed: bool = False  # hhmmss.s or ddmmss.s

    def cells(self, block: Block) -> list[str]:
        if len(self.columns) == 1:
            return block.cells[self.columns[0]]
        return list(map(self.template.format, *(block.cells[column] for column in self.columns)))


@dataclass(frozen=True, eq=False)
class Stations:
    """What moves the rows, where they are stations. With no `epoch_jyear`, each row's own epoch serves."""

    plate: str | None
    plates: Field | None = None
    epoch_jyear: float | None = None
    histories: Mapping[str, History] | None = None
    """Those of a SINEX or an SSC file, by the table's first column."""


@dataclass(frozen=True, eq=False)
class Plan:
    """How each row will be read, and the columns that it will gain. `notices` tells what was assumed.

    `scale` is that of epochs which name none; it is empty if nothing states it, and UTC is then assumed.
    `request` is the user's, completed from the file.
    """

    request: Request
    kind: str
    fields: Mapping[str, Field]
    results: tuple[Column, ...]
    angle_kinds: tuple[str, str]
    epoch: Epoch | None
    scale: str
    catalogue_epoch_jyear: float | None
    decimal_mark: str | None
    groups_thousands: bool
    source: str
    notices: tuple[Notice, ...]
    asked: str | None = None
    """The source system as the user gave it, if at all."""
    has_source: bool = True
    """Whether `source` holds for a row that states no frame, or is only that of the other rows."""
    overruled: tuple[str, ...] = ()
    """Frames that rows state, but that are read as `source`."""
    extras: tuple[Column, ...] = ()
    zone: str = ""
    """That of the epochs, as it would be typed after one."""
    referred: str = ""
    """For barycentric or heliocentric dates, "bjd" or "hjd". They need a target to become clock times."""
    is_timeless: bool = False
    """Whether the results are the same at any epoch, so that the rows' own need not be read."""
    is_epoch_assumed: bool = False
    stations: Stations | None = None
    follows_equinox: bool = False
    """Whether the catalogue's epoch is only taken to be that of the equinox."""
    lacks_e_terms: bool = False
    """Whether places in the FK4 must be given their E-terms."""
