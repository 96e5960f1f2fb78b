"""The Table view shows and saves the model's own numbers."""

import csv
import json
import threading
from dataclasses import replace

import numpy as np
import pytest
from astropy.table import Table
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QDesktopServices, QTextDocument
from PySide6.QtWidgets import QLabel
from table_driver import drop, shown

from armillary.gui.views.table import work as table_work
from armillary.model import Epoch, Position, Star, convert, term
from armillary.model.tables import batch
from support import assert_close
from workbooks import write_xlsx

XYZ_M = np.array([[4075580.385, 931853.976, 4801568.233], [-3950071.274, 2522415.218, -4311638.511]])
STATIONS = "Station,X,Y,Z\n" + "".join(f"S{n},{x},{y},{z}\n" for n, (x, y, z) in enumerate(XYZ_M))
GCRS = ["gcrs_x_m", "gcrs_y_m", "gcrs_z_m"]
SHOWN_M = 5.1e-5  # half of the last digit shown
ROUNDING_M = 1e-8


def expected_m(window, xyz_m=XYZ_M, epoch=None):
    state = window.session.state
    return convert(Position(xyz_m), epoch or state.epoch, state.source, state.target, state.settings).coordinate.xyz_m


def pick(box, key):
    box.setCurrentIndex(index := box.findData(key))
    assert index >= 0
    box.activated.emit(index)


def test_a_dropped_spreadsheet_becomes_one_in_gcrs(window, settle, choose, tmp_path, monkeypatch):
    rows = [["S", *(xyz / 1e3).tolist()] for xyz in XYZ_M]
    write_xlsx(tmp_path / "net.xlsx", {"Net": [["Our stations"], ["Name", "X (km)", "Y (km)", "Z (km)"], *rows]})
    drop(window, tmp_path / "net.xlsx")
    settle(window)
    assert window.tabs.current_key == "table"
    view = window.tabs.show_view("table")
    assert_close(shown(view, *GCRS), expected_m(window), SHOWN_M)
    path = choose(tmp_path / "out.csv")
    view.saving.save.click()
    settle(window)
    assert_close(np.loadtxt(path, delimiter=",", skiprows=1, usecols=(4, 5, 6)), expected_m(window), ROUNDING_M)
    asked = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: asked.append(url.toLocalFile()) or True)
    assert view.saving.open_saved.isVisible()
    view.saving.open_saved.click()
    assert asked == [path.as_posix()]


def test_the_file_menu_opens_a_table(window, settle, choose, tmp_path):
    choose(tmp_path / "in.csv").write_text(STATIONS)
    next(action for action in window.findChildren(QAction) if action.text() == "Open &table…").trigger()
    settle(window)
    assert_close(shown(window.tabs.show_view("table"), *GCRS), expected_m(window), SHOWN_M)


def test_cells_are_pasted_and_copied_with_every_digit(window, view, settle, clipboard, qtbot):
    clipboard.setText(STATIONS.replace(",", "\t").replace(".", ",").replace("S0", "=1+1"))
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    settle(window)
    view.saving.copy.click()
    header, *rows = csv.reader(clipboard.text().splitlines(), delimiter="\t")
    assert (header[:4], rows[0][0]) == (["Station", *GCRS], "'=1+1")
    assert_close([row[1:4] for row in rows], expected_m(window), ROUNDING_M)
    view.results.grid.setCurrentIndex(view.results.grid.model().index(1, 2))
    qtbot.keyClick(view.results.grid, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert clipboard.text() == rows[1][2]


def test_the_rows_follow_the_inputs_and_are_greyed_without_them(window, view, opened, settle):
    opened(STATIONS)
    window.session.edit(epoch="2001-02-03 04:05", target="TEME", tides=False)
    settle(window)
    assert_close(shown(view, "teme_x_m", "teme_y_m", "teme_z_m"), expected_m(window), SHOWN_M)
    window.session.edit(site="nowhere at all")
    settle(window)
    assert not (view.results.grid.isEnabled() or view.saving.save.isEnabled() or view.exports())
    window.session.undo()
    settle(window)
    assert view.results.grid.isEnabled() and len(view.exports()) == 4
    window.session.edit(epoch="soon")
    settle(window)
    assert "no epoch" in view.results.summary.text() and not view.exports()


def test_what_the_table_does_not_use_does_not_convert_it_again(window, view, opened, settle):
    opened("date,x,y,z\n2020-01-01 03:00,7e6,0,0\n")
    rows = view.results.outcome.rows
    window.session.edit(epoch="soon", position_1="1")
    settle(window)
    assert view.results.outcome.rows is rows
    assert_close(shown(view, *GCRS), expected_m(window, [7e6, 0, 0], Epoch.parse("2020-01-01 03:00")), SHOWN_M)
    assert "own epochs" not in view.results.notices.text()


def test_from_follows_a_file_that_is_opened_but_not_one_that_is_restored(window, view, opened, settle):
    window.session.edit(target="ICRS")
    opened("# B1950 coordinates\n3C 273 12 26 33.25 +02 19 43.3\n")
    assert window.session.state.source == "FK4"
    assert_close(shown(view, "icrs_ra_deg", "icrs_dec_deg"), [[187.27791, 2.05235]], 1e-5)  # astropy, to its digits
    window.session.edit(source="ICRS")
    view.restore(view.saved() | {"choices": {"skip": "0"}})
    settle(window)
    assert window.session.state.source == "ICRS"
    assert "being read as ICRS, as chosen" in view.results.notices.text()


@pytest.mark.parametrize("text", ["Name RA Dec\nA 12 30 00 -00 30 00\n", "A,12:30:00,-00:30:00\n"])
@pytest.mark.parametrize(("before", "after"), [("ITRS", "ICRS"), ("FK5", "FK5")])
def test_a_plain_list_is_never_read_as_places_on_the_earth(window, view, opened, text, before, after):
    window.session.edit(source=before, target=after)
    opened(text)
    assert_close(shown(view, f"{after.lower()}_ra_deg", f"{after.lower()}_dec_deg"), [[187.5, -0.5]], 1e-9)


def test_a_list_of_names_is_not_said_to_state_a_frame(window, opened, monkeypatch):
    window.session.edit(source="FK4")
    monkeypatch.setattr(window.session, "tell", (told := []).append)
    opened("Vega\nM 31\n")
    assert told == ["The rows are read as ICRS, as the names are looked up in catalogues."]


def test_lines_are_counted_and_shown_and_the_layout_can_be_stated(view, opened, window, settle, qtbot):
    opened("! old list\nx,y,z\n7e6,0,0\n! put aside\n7e6,  1,0\n")
    assert "5 lines: 2 read, 2 skipped, 1 failed." in view.results.summary.text()
    assert view.choices.fields["header"].placeholderText() == "2"
    qtbot.keyClicks(view.choices.fields["comment"], "!")
    settle(window)
    assert "5 lines: 2 read, 3 skipped, 0 failed." in view.results.summary.text()
    view.results.grid.setCurrentIndex(view.results.grid.model().index(1, 0))
    assert view.results.raw_line.text() == "7e6,  1,0"
    qtbot.keyClicks(view.choices.fields["header"], "none")
    settle(window)
    assert "'col1'" in view.results.summary.text()


def test_columns_are_added_from_the_menu_and_kept(window, view, opened, settle):
    opened(STATIONS)
    view.more.fill_menu()
    view.more.entries["tdb_minus_tt"].trigger()
    settle(window)
    state = window.session.state
    expected_s = term("tdb_minus_tt", state.epoch, state.settings, coordinate=Position(XYZ_M), source="ITRS")
    assert_close(shown(view, "tdb_minus_tt_s"), expected_s[:, None], 1e-11)  # nine digits are shown
    assert shown(view, "status") == [["ok"], ["ok"]]
    assert view.saved()["added"] == ["tdb_minus_tt"]


def test_what_was_assumed_is_shown_and_can_be_changed(window, view, opened, settle):
    opened("x,y,z\n4000,3000,4000\n")
    assert view.choices.boxes["y unit"].currentText() == "m?"
    assert "kilometres" in view.results.notices.text()
    pick(view.choices.boxes["x unit"], "km")
    settle(window)
    assert view.choices.boxes["z unit"].currentText() == "km"
    assert_close(shown(view, *GCRS), expected_m(window, [4e6, 3e6, 4e6]), SHOWN_M)


def test_unknown_columns_are_previewed_and_then_chosen(window, view, opened, settle):
    opened("date,u,v,w\n2020-01-01,4e6,3e6,4e6\n")
    assert "No coordinates were recognised" in view.results.summary.text()
    assert shown(view, "v") == [["3e6"]] and not view.saving.save.isEnabled()
    for role, name in zip("xyz", "uvw", strict=True):
        assert view.choices.boxes[role].isVisible()
        pick(view.choices.boxes[role], f"={name}")
        settle(window)
    pick(view.choices.boxes["epoch"], "-")
    settle(window)
    assert_close(shown(view, *GCRS), expected_m(window, [4e6, 3e6, 4e6]), SHOWN_M)


def test_a_catalogue_offers_its_own_system(window, view, opened, settle, qtbot):
    opened("ra,dec,pmra,pmdec\n80,-20,500,900\n")
    assert "seem to be in ICRS" in view.results.summary.text()
    view.results.use_source.click()
    qtbot.keyClicks(view.choices.year, "2016")
    state = settle(window)
    seen = convert(Star(80, -20, 500, 900, epoch_jyear=2016), state.epoch, "ICRS", "GCRS", state.settings).coordinate
    assert_close(shown(view, "gcrs_ra_deg", "gcrs_dec_deg"), [seen.lon_deg, seen.lat_deg], 5.1e-10)
    assert not view.results.use_source.isVisible()


def test_stations_opened_after_a_body_offer_the_itrs(window, view, opened, settle):
    window.session.edit(kind="body", source="ICRS")
    opened("x_m,y_m,z_m\n1.5e11,0,0\n")
    assert not view.results.use_source.isVisible()
    opened("x_m,y_m,z_m\n4075539.5,931735.7,4801629.6\n1,2,n/a\n")
    view.results.use_source.click()
    assert settle(window).result.source == "ICRS" and view.results.outcome.plan.request.source == "ITRS"


def test_failed_rows_are_counted_and_listed(window, view, opened, settle):
    opened(STATIONS.replace("\nS1", "\nlost,1,two,3\nS1"))
    assert "1 of 3 rows failed, first line 3, column Y" in view.results.summary.text()
    view.bar.only_failed.click()
    settle(window)
    ((name, status),) = shown(view, "Station", "status")
    assert name == "lost" and "'two'" in status


def test_users_text_is_never_markup(window, view, opened):
    opened("<h1>n</h1>,x,y,z,<i>t</i>\n<b>a</b>,<u>1</u>,2,3,2020-01-01\n<s>b</s>,7e6,0,0,2020-01-01\n")
    document = QTextDocument()
    tip = shown(view, "<h1>n</h1>", role=Qt.ItemDataRole.ToolTipRole)[1][0]
    for markup, text in ((tip, "<s>b</s>"), (view.results.notices.text(), "<i>t</i>")):
        document.setHtml(markup)
        assert text in document.toPlainText()
    assert "<u>1</u>" in view.results.summary.text()
    formats = {label.textFormat() for label in view.findChildren(QLabel) if label is not view.results.notices}
    assert formats == {Qt.TextFormat.PlainText}


def test_a_changed_file_is_read_afresh(window, view, opened, settle):
    path = opened(STATIONS)
    path.write_text(STATIONS.replace("X,Y,Z", "Z,Y,X,Note").replace("3\n", "3,\n").replace("1\n", "1,\n"))
    window.session.edit(tides=False)
    settle(window)
    assert_close(shown(view, *GCRS), expected_m(window, XYZ_M[:, ::-1]), SHOWN_M)
    path.unlink()
    view.reload()
    settle(window)
    assert view.results.summary.text().startswith("Cannot read in.csv") and not view.exports()


def test_one_coordinate_over_a_range(window, view, settle, qtbot):
    view.range.click()
    state = settle(window)
    epochs = Epoch.parse([row[0] for row in shown(view, "epoch_utc")])
    assert len(epochs) == 145 and epochs[0] == state.epoch
    assert_close(shown(view, *GCRS), expected_m(window, state.coordinate.xyz_m, epochs), SHOWN_M)
    view.range_bar.fields["step"].selectAll()
    qtbot.keyClicks(view.range_bar.fields["step"], "1ms")
    settle(window)
    assert "the limit here is 20,000,000" in view.results.summary.text()


@pytest.mark.parametrize("number", range(4))
def test_each_export_holds_the_models_numbers(window, view, opened, settle, choose, tmp_path, number):
    opened(STATIONS)
    path = choose(tmp_path / f"out{('.csv', '.ecsv', '.vot', '.fits')[number]}")
    view.exports()[number].run()
    settle(window)
    assert_close(np.transpose([Table.read(path)[name] for name in GCRS]), expected_m(window), ROUNDING_M)


def test_a_failed_save_is_told(window, view, opened, settle, choose, tmp_path):
    opened(STATIONS)
    choose(tmp_path / "no" / "out.csv")
    view.saving.save.click()
    settle(window)
    assert window.failure.isVisible() and not view.saving.open_saved.isVisible()


def test_a_long_table_is_previewed_cancelled_and_resumed(window, view, settle, qtbot, tmp_path, monkeypatch):
    gate = threading.Event()

    def held(coordinate, *rest):
        assert np.prod(coordinate.shape) <= 500 or gate.wait(30)
        return convert(coordinate, *rest)

    monkeypatch.setattr(batch, "convert", held)
    (path := tmp_path / "long.csv").write_text("x,y,z\n" + "".join(f"{7e6 + row},0,0\n" for row in range(50_000)))
    view.open_path(path)
    qtbot.waitUntil(lambda: "The first 500 rows" in view.results.summary.text() and window.status.cancel.isVisible())
    assert not view.saving.save.isEnabled()
    window.status.cancel.click()
    gate.set()
    settle(window)
    assert "cancelled" in view.results.summary.text() and not view.exports()
    view.results.resume.click()
    settle(window)
    cells = view.results.grid.model()
    last = [cells.index(49_999, column).data() for column in (1, 2, 3)]
    assert_close(last, expected_m(window, [7_049_999, 0, 0]), SHOWN_M)

    fetched, row = set(), view.results.outcome.rows.one
    monkeypatch.setattr(view.results.outcome.rows, "one", lambda number: fetched.add(number) or row(number))
    cells.show(cells.shown)
    view.results.grid.selectAll()
    view.results.grid.scrollToBottom()
    view.grab()
    assert 49_999 in fetched and len(fetched) < 500


def test_a_file_past_the_limit_is_refused(view, opened, monkeypatch):
    monkeypatch.setattr(table_work, "MAX_ROWS", 600)
    opened("x,y,z\n" + "7e6,0,0\n" * 601)
    assert "use armillary-cli table" in view.results.summary.text() and not view.exports()


def test_the_file_and_the_choices_come_back(window, view, opened, settle, open_window):
    opened("x,y,z\n4000,3000,4000\n")
    pick(view.choices.boxes["x unit"], "km")
    settle(window)
    preferences = window.preferences()
    views = json.loads(json.dumps(preferences.workspace.views))
    again = open_window(replace(preferences, workspace=replace(preferences.workspace, views=views)))
    assert_close(shown(again.tabs.show_view("table"), *GCRS), expected_m(window, [4e6, 3e6, 4e6]), SHOWN_M)
    for damaged in ({"path": 1}, {"range": ["a"]}, {"choices": [1]}):
        with pytest.raises((TypeError, ValueError)):
            view.restore(damaged)


def test_a_range_of_tonight_is_the_sites_and_is_saved_with_its_dates(window, view, settle, monkeypatch):
    monkeypatch.setattr(Epoch, "now", lambda: Epoch.parse("2024-06-01 22:00"))
    window.session.edit(site="Kitt Peak")  # seven hours behind UTC
    view.restore({"shows_range": True, "range": ["22:00 tonight", "03:00 tonight", "5 h"]})
    settle(window)
    assert [text for (text,) in shown(view, "epoch_utc")] == ["2024-06-02T05:00:00", "2024-06-02T10:00:00"]
    assert view.saved()["range"] == ["2024-06-02 05:00:00", "2024-06-02 10:00:00", "5 h"]
