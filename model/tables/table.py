"""What every reader gives: described columns, and blocks of text cells."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ..core.lazy import lazy
from ..core.notices import Notice, Notices
from ..earth.site import Site
from ..time.epoch import Epoch

MAX_TEXT_BYTES = 100_000_000_000
MAX_BINARY_BYTES = 2_000_000_000  # FITS tables and VOTables are held in memory
MAX_WORKBOOK_BYTES = 200_000_000  # compressed, and held in memory too
MAX_LINE_CHARACTERS = 1_000_000
MAX_COLUMNS = 10_000

BLOCK_ROWS = 20_000
SAMPLE_ROWS = 500
_BLOCK_CELLS = 500_000

UNUSED = "unused"
"""The role of a column that must not be taken for what its name suggests."""
BJD_TDB = "bjd_tdb"
"""The "scale" of barycentric Julian dates in TDB, which become clock times only with a target."""

EMPTY_CELLS = frozenset({"", "~", "-", "--", "–", "—", "nan", "null", "none", "na", "n/a", "#n/a"})


@dataclass(frozen=True)
class Column:
    """A column, and whatever the file says about it. An empty string means that it says nothing.

    `role` is for a format that knows what the column holds, and then its name is not consulted. It is a plain
    column name that says so: ra, dec, l, b, elon, elat, az, alt, ha, lon, lat, height, distance, x, vx, pmra,
    pmdec, parallax, rv, ref_epoch, epoch, jd, mjd, clock; frame or scale, where each row states its own; name;
    or `UNUSED`. `frame` and `scale` are written as in `Facts`.
    """

    name: str
    unit: str = ""
    description: str = ""
    ucd: str = ""
    is_text: bool = False
    frame: str = ""
    epoch_jyear: float | None = None
    scale: str = ""
    role: str = ""


@dataclass(frozen=True)
class Facts:
    """What a file says about all of its rows.

    Attributes:
        origin: The archive that it came from. The dates in an archive's list of stars are not taken as epochs.
        frame: A system with any equinox, such as ICRS, TOD or FK5:J1975; or an equinox alone, such as 1950 or
            J1975. J2000 stands for the user's source system, or else the ICRS.
        epoch_jyear: The catalogue's epoch, from which proper motions count.
        epoch: When all the rows were seen. It counts as their own epoch.
        scale: One of `SCALES`, `BJD_TDB`, or "hjd". Epochs in any other are refused if they are needed.
        zone: The time zone of the dates, as it would be typed after one.
        day_zero: What was taken from the Julian dates, such as 2450000.
        site: Where the rows are seen from. It serves if the user sets none.
        observer: "site" or "geocentre", as in `Settings`.
        lacks_e_terms: Whether its places in the FK4 have had the E-terms of aberration taken out.
        notices: What the user must be told, whatever is converted.
        remarks: Warnings that count only if the rows' "frame", "unit" or "clock" does, each after that word.
    """

    origin: str = ""
    frame: str = ""
    epoch_jyear: float | None = None
    scale: str = ""
    length_unit: str = ""
    angle_unit: str = ""
    motion_unit: str = ""
    parallax_unit: str = ""
    epoch: Epoch | None = None
    zone: str = ""
    day_zero: str = ""
    site: Site | None = None
    observer: str = ""
    lacks_e_terms: bool = False
    notices: tuple[Notice, ...] = ()
    remarks: tuple[tuple[str, Notice], ...] = ()


NO_FACTS = Facts()


@dataclass
class Block:
    """Consecutive rows. `cells` is by column, `faults` is by row, and `done` is the fraction read so far.

    Over all of a table's blocks, the rows, the `skipped` lines and the `continued` ones (those of a row after its
    first) add up to the lines of the file. A block may have no rows, only to carry a count.
    """

    lines: Sequence[int]
    cells: list[list[str]]
    faults: dict[int, str] = field(default_factory=dict)
    done: float = 1.0
    epochs: Epoch | None = None  # known without reading any cell, as in a range
    raw: Sequence[str] = ()  # each row as it stands in a text file
    frames: Sequence[str] = ()  # each row's frame, where lines between the rows state it
    skipped: int = 0
    continued: int = 0
    is_csv: bool = False  # each raw line is just its cells with commas between, and may be written as it is

    def __len__(self) -> int:
        return len(self.lines)

    def part(self, rows: list[int]) -> "Block":
        """Some of the rows, without their faults."""
        cells = [[column[row] for row in rows] for column in self.cells]
        return Block([self.lines[row] for row in rows], cells, epochs=self.epochs and self.epochs[np.array(rows)])


class Table(ABC):
    """A source of rows that can be read more than once, and from more than one thread."""

    name: str
    description: str
    columns: list[Column]
    sample: Block
    """The first rows, from which columns are recognised."""
    facts = NO_FACTS
    format = ""
    """The name of its reader."""
    path: Path | None = None
    """The file that it is read from, which no output may replace."""
    read_lines: Callable[[Notices], Iterator[tuple[list[str], float]]] | None = None
    """For a text file: runs of its lines as they stand, each with the fraction read."""
    is_guessed = False
    """Whether it is in no known format, so that only the rows themselves can prove the reading."""
    header_line = 0
    is_named = True
    """Whether the names of the columns come from the file or its format."""
    place = "line"
    """What `Block.lines` counts."""
    delimiter = ""
    sheet = ""
    sheets: tuple[str, ...] = ()

    @abstractmethod
    def blocks(self, notices: Notices, size: int | None = None) -> Iterator[Block]:
        """All the rows, at most `size` at a time. What was assumed on the way is added to `notices`."""

    def take_sample(self) -> None:
        empty = Block([], [[] for _ in self.columns])
        self.sample = next(filter(len, self.blocks(Notices(), SAMPLE_ROWS)), empty)

    def examples(self, column: int) -> list[str]:
        """The cells of the sample that hold something."""
        if column not in self._examples:
            cells, faults = enumerate(self.sample.cells[column]), self.sample.faults
            self._examples[column] = [cell for row, cell in cells if not is_empty(cell) and row not in faults]
        return self._examples[column]

    @lazy
    def _examples(self) -> dict[int, list[str]]:
        return {}


def rows_in_a_block(column_count: int) -> int:
    return max(min(BLOCK_ROWS, _BLOCK_CELLS // max(column_count, 1)), 1)


def is_empty(cell: str) -> bool:
    return cell.lower() in EMPTY_CELLS or not cell.strip("~ ")  # SIMBAD writes a missing pair as "~ ~"


def unique_names(names: Sequence[str]) -> list[str]:
    """The names, with blank ones filled in and repeats numbered. FITS ignores letter case, so this does."""
    typed, taken, unique = {name.lower() for name in names}, set[str](), []
    copies: dict[str, int] = {}
    for number, name in enumerate(names, start=1):
        stem = candidate = name or f"col{number}"
        copy = copies.get(stem, 1)
        while candidate.lower() in taken or (candidate != name and candidate.lower() in typed):
            copy += 1
            candidate = f"{stem}_{copy}"
        copies[stem] = copy
        taken.add(candidate.lower())
        unique.append(candidate)
    return unique
