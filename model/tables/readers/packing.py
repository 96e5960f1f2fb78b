"""The zip archive that a workbook is, checked and made safe before the workbook's reader sets memory aside for it.

That reader keeps the whole rectangle around a sheet's cells, so that one stray cell far from the others would cost
gigabytes. Such a sheet has its empty rows and columns taken out first.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator

from ...core.errors import InputError

_MAX_UNPACKED_BYTES = 1_000_000_000
_FREE_UNPACKED_BYTES = 50_000_000
_MAX_PACKING = 100  # Real sheets unpack to about ten times their size.
_FREE_CELLS = 1_000_000
_CELLS_A_USED_ONE = 20
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?(?<=\s)r=["']([A-Za-z]{1,3})(\d{1,9})["'][^<>]*(?<!/)>""")
_UNPLACED_CELL = re.compile(rb"""<(?:\w+:)?c(?=[\s>])(?![^<>]*\sr=["'][A-Za-z]{1,3}\d{1,9}["'])[^<>]*(?<!/)>""")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr=["'](\d{1,18}))?""")
_ROW_NUMBER = re.compile(rb"""(<(?:\w+:)?row\b[^<>]*?)\sr=["']\d+["']""")
_OPEN_TAG = re.compile(rb"<(/?)table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>")
_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")
_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\0\0..[\0\1]\0.\0..)\0\0", re.DOTALL)
_SCATTERED = "its cells are scattered over too large a sheet"


def made_safe(data: bytes) -> tuple[bytes, list[int]]:
    """The workbook to read, and the number that each of its rows had. No numbers if its rows were left alone."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        limit = min(max(_MAX_PACKING * len(data), _FREE_UNPACKED_BYTES), _MAX_UNPACKED_BYTES)
        if unpacked > limit:
            raise InputError(
                f"it unpacks to {unpacked / 1e6:,.0f} MB, and the limit for its size is {limit / 1e6:,.0f} MB"
            )
        # Reading each part to its end also proves that its stated size is true.
        parts = {member.filename: _unpacked(archive, member) for member in archive.infolist()}
    _check_open_document(parts.get("content.xml", b""))
    extents = {name: _extent(part) for name, part in parts.items() if b"sheetData" in part}
    for name, (columns, _, _) in extents.items():
        _check_unplaced_cells(parts[name], _width(columns))
    if not any(_is_sparse(_width(columns) * max(rows), count) for columns, rows, count in extents.values() if count):
        return data, []
    # All the sheets share one numbering of rows, since it is not yet known which of them will be read.
    numbers = sorted({row for _, rows, _ in extents.values() for row in rows})
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(
                name, _closed_up(part, extents[name][0], extents[name][2], numbers) if name in extents else part
            )
    return stream.getvalue(), numbers


def check_old_workbook(data: bytes) -> None:
    """Each sheet of an .xls states its extent in a DIMENSIONS record, and a used cell takes at least 6 bytes."""
    for record in _DIMENSIONS.finditer(data):
        first_row, end_row, first_column, end_column = struct.unpack("<IIHH", record[1])
        if _is_sparse(max(end_row - first_row, 0) * max(end_column - first_column, 0), len(data) // 6):
            raise InputError(f"{_SCATTERED}: delete any that lie far from the table")


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as stream:
        return b"".join(iter(lambda: stream.read(1_000_000), b""))


def _is_sparse(area: int, used: int) -> bool:
    return area > _FREE_CELLS + _CELLS_A_USED_ONE * used


def _extent(sheet: bytes) -> tuple[set[bytes], set[int], int]:
    """The columns and the rows that hold something, and the count of such cells."""
    columns, rows, count = set[bytes](), set[bytes](), 0
    for cell in _CELL.finditer(sheet):
        columns.add(cell[1])
        rows.add(cell[2])
        count += 1
    return columns, set(map(int, rows)), count


def _check_unplaced_cells(sheet: bytes, placed_width: int) -> None:
    """A cell need not state its place, and then follows the one before. Such a sheet cannot be closed up."""
    if not _UNPLACED_CELL.search(sheet):
        return
    _, *pieces = _ROW.split(sheet)
    number = height = width = used = 0
    for stated, row in zip(pieces[::2], pieces[1::2], strict=True):
        number = int(stated) if stated else number + 1
        if cells := len(re.findall(rb"</(?:\w+:)?c>", row)):
            height, width, used = max(height, number), max(width, len(re.findall(rb"<(?:\w+:)?c\b", row))), used + cells
    if _is_sparse(height * (width + placed_width), used):
        raise InputError(f"{_SCATTERED}: delete any that lie far from the table")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _letters(number: int) -> bytes:
    return _letters((number - 1) // 26) + bytes([65 + (number - 1) % 26]) if number else b""


def _width(columns: set[bytes]) -> int:
    return max(map(_column_number, columns), default=0)


def _closed_up(sheet: bytes, columns: set[bytes], count: int, numbers: list[int]) -> bytes:
    new_row = {number: at for at, number in enumerate(numbers, start=1)}
    new_column = {each: _letters(at) for at, each in enumerate(sorted(columns, key=_column_number), start=1)}
    if len(columns) * len(numbers) > _CELLS_A_USED_ONE * (_FREE_CELLS // 4 + count):
        raise InputError(_SCATTERED)

    def moved(cell: re.Match[bytes]) -> bytes:
        before, after = sheet[cell.start() : cell.start(1)], sheet[cell.end(2) : cell.end()]
        return b"%b%b%d%b" % (before, new_column[cell[1]], new_row[int(cell[2])], after)

    return _ROW_NUMBER.sub(rb"\1", _CELL.sub(moved, sheet))


def _check_open_document(content: bytes) -> None:
    """OpenDocument gives runs of rows and cells as counts, so a few bytes can stand for any number of them."""
    if any(_is_sparse(area, used) for area, used in _open_sheets(content)):
        raise InputError(f"{_SCATTERED}: delete any that lie far from the table")


def _open_sheets(content: bytes) -> Iterator[tuple[int, int]]:
    """For each sheet, the area out to its last filled cell, and how many filled cells are written out."""
    row = column = height = width = used = 0
    for tag in _OPEN_TAG.finditer(content):
        repeats = int(found[1]) if (found := _REPEATS.search(tag[3])) else 1
        if tag[2] == b"table":
            yield height * width, used
            row = height = width = used = 0
        elif tag[1]:
            continue
        elif tag[2] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in tag[3]:
                height, width, used = row, max(width, column), used + 1
    yield height * width, used
