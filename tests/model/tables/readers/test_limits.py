"""Small files that would unpack, or spread, to a great size are read at once or refused at once."""

import gzip
import io
import struct
import zipfile

import numpy as np
import pytest

from armillary.model import InputError
from workbooks import write_ods, write_xlsx

ROWS = [["name", "ra", "dec"], ["Vega", 279.25, 38.75]]


def changed(write, old, new):
    write(workbook := io.BytesIO(), {"Stars": ROWS})
    with zipfile.ZipFile(workbook) as before, zipfile.ZipFile(stream := io.BytesIO(), "w", 8) as after:
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return stream.getvalue()


def test_a_stray_cell_far_from_the_table_costs_nothing_and_rows_keep_their_numbers(converted):
    stray = b'<row r="9000"><c r="B9000"><v>1</v></c><c r="C9000"><v>99</v></c></row>'
    stray += b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    outcome = converted(changed(write_xlsx, b"</sheetData>", stray))
    assert outcome.results[0].tolist() == pytest.approx([279.25, 38.75])
    assert [status[:8] for status in outcome["status"]] == ["ok", "row 9000"]
    assert "row 1,048,576" in outcome.warned


def test_cells_that_are_scattered_or_repeated_without_end_are_refused(converted):
    cell = b'<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="1000"/>'
    rows = b'<table:table-row table:number-rows-repeated="90000">%b</table:table-row></table:table>' % cell
    with pytest.raises(InputError, match="scattered"):
        converted(changed(write_ods, b"</table:table>", rows))


def test_cells_that_state_no_place_are_read_unless_they_are_scattered(converted):
    row = b'<row r="%d"><c t="inlineStr"><is><t>A</t></is></c><c><v>1</v></c><c><v>2</v></c></row></sheetData>'
    assert converted(changed(write_xlsx, b"</sheetData>", row % 3)).results[1].tolist() == pytest.approx([1, 2])
    with pytest.raises(InputError, match="scattered"):
        converted(changed(write_xlsx, b"</sheetData>", row % 1_048_576))


@pytest.mark.parametrize("unit", ["km", "au"])
def test_a_number_that_overflows_in_its_unit_fails_without_a_warning_from_numpy(converted, unit):
    with np.errstate(over="raise"):
        statuses = converted(f"x ({unit}),y,z\n1,2,3\n1e308,2,3\n", "BCRS", "BCRS")["status"]
    assert statuses[0] == "ok" and "too large" in statuses[1]


def test_a_workbook_is_measured_as_it_unpacks(converted):
    with pytest.raises(InputError, match="unpacks to 60 MB"):
        converted(changed(write_xlsx, b"</sheetData>", b" " * 60_000_000 + b"</sheetData>"))


def test_a_cell_of_many_short_words_does_not_make_a_pattern_backtrack(converted):
    assert converted(f"ra,dec,note\n30,40,1 {'mmm ' * 200}!\n")["status"] == ["ok"]


def test_endless_blank_lines_are_refused(converted):
    with pytest.raises(InputError, match="without a number"):
        converted(gzip.compress(b"ra,dec\n1,2\n" + b"\n" * 5_000_000, 1))


def test_an_old_workbook_that_is_mostly_space_is_refused_by_its_stated_extent(converted):
    dimensions = struct.pack("<HHIIHHH", 0x200, 14, 0, 65_536, 0, 256, 0)
    with pytest.raises(InputError, match="scattered"):
        converted(b"\xd0\xcf\x11\xe0" + dimensions)
