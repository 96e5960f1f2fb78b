"""armillary-cli night, and --name."""

import csv
import io
import json

import pytest

from armillary.model import Epoch, Settings, find_object, horizon_events, parse_site
from armillary.model.cli.main import main
from support import assert_close

NIGHT = ["night", "--site", "paranal", "--date", "2021-12-20"]


def run(capsys, *arguments):
    return main(list(map(str, arguments))), *capsys.readouterr()


def test_text_json_and_csv_give_the_librarys_events(capsys):
    span, settings = Epoch.parse(["2021-12-20T17:00", "2021-12-21T16:00"]), Settings(site=parse_site("paranal"))
    expected = horizon_events(find_object("NGC 253"), *span, settings)
    arguments = *NIGHT, "--name", "M42", "--name", "NGC", "253"
    (night,) = json.loads(run(capsys, *arguments, "--json")[1])["nights"]
    events = night["targets"][1]["events"]
    assert [event["kind"] for event in events[:2]] == [event.kind for event in expected[:2]] == ["transit", "set"]
    assert_close(Epoch.parse(events[1]["utc"]).mjd * 86400, expected[1].epoch.mjd * 86400, 0.01)  # s
    assert_close(Epoch.parse(events[1]["local"]).mjd * 86400, expected[1].epoch.mjd * 86400, 0.51)
    rows = list(csv.DictReader(io.StringIO(run(capsys, *arguments, "-o", "-")[1])))
    assert [row["name"] for row in rows] == ["M42", "NGC 253"] and rows[1]["set"] == events[1]["local"]
    status, out, _ = run(capsys, *arguments)
    assert status == 0 and all(word in out for word in ("America/Santiago (UTC-03:00)", "USNO", "Above 30°", "OpenNGC"))


@pytest.mark.parametrize(
    ("dates", "count"),
    [(["--date", "2020"], 366), (["--date", "2021-02"], 28), (["--date", "2021-12-30", "--nights", "3"], 3)],
)
def test_many_nights(capsys, dates, count):
    rows = list(csv.DictReader(io.StringIO(run(capsys, "night", "--site", "paranal", *dates, "-o", "-")[1])))
    assert len({row["date"] for row in rows}) == len(rows) == count
    assert all(row["sunset"] < row["astronomical_dusk"] < row["astronomical_dawn"] < row["sunrise"] for row in rows)


def test_a_years_almanac_as_text_shows_polar_days(capsys):
    status, out, _ = run(capsys, "night", "--site", "15.6,78.2,0", "--date", "2021", "--name", "Vega")
    assert status == 0 and "always up" in out
    assert next(line for line in out.splitlines() if "2021-06-21" in line).split()[1] == "up"


def test_a_list_of_names_claims_no_frame_or_epoch_for_the_file(capsys, tmp_path):
    (path := tmp_path / "list.txt").write_text("M15\nM31\nVega\n")
    status, out, _ = run(capsys, *NIGHT, path)
    assert status == 0 and "ICRS, as the names are looked up" in out
    assert "as the file states" not in out and "is converted at" not in out


def test_a_list_of_targets_with_a_bad_row(capsys, tmp_path):
    (path := tmp_path / "list.txt").write_text(
        "Crab            05 34 31.94 +22 00 52.2 2000\n"
        "3C 273          12 26 33.25 +02 19 43.3 1950\n"
        "Typo            05 74 31.94 +22 00 52.2 2000\n"
    )
    status, out, err = run(capsys, *NIGHT, path, "--radec", "187.27791", "2.05235", "--json")
    typed, crab, quasar = json.loads(out)["nights"][0]["targets"]
    assert (status, crab["name"], quasar["name"]) == (1, "Crab", "3C 273") and "line 3" in err
    assert_close(quasar["moon_distance_deg"], typed["moon_distance_deg"], 1e-4)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["night"], "needs a site"),
        ([*NIGHT[:3], "--date", "2021-02-30"], "day is out of range"),
        ([*NIGHT[:3], "--date", "20/12/21"], "2026-12-20"),
        ([*NIGHT, "--nights", "0"], "whole number"),
        ([*NIGHT, "--name", "Sirus"], "Sirius"),
        (["convert", "--epoch", "J2020", "--from", "FK4", "--to", "TOD", "--name", "M31"], "use --from ICRS"),
        (["convert", "--epoch", "J2020", "--to", "TOD", "--name", "M31", "--pm", "1", "1"], "not with --name"),
    ],
)
def test_refusals(capsys, arguments, cause):
    status, _, err = run(capsys, *arguments)
    assert status == 2 and cause in err


def test_a_name_serves_as_a_coordinate(capsys):
    report = json.loads(run(capsys, "convert", "--epoch", "J2020", "--to", "TOD", "--name", "Sirius", "--json")[1])
    assert report["input"]["parallax_mas"] == 379.21 and "Hipparcos" in json.dumps(report["notices"])
