"""The general reader accepts only what it can prove, and tells what it passed over."""

import pytest

from armillary.model import InputError
from armillary.model.tables import Dialect
from support import assert_close

VEGA = [15 * (18 + 36 / 60 + 56.3 / 3600), 38 + 47 / 60 + 1 / 3600]
QUASAR_B1950, QUASAR = "12:26:33.25 +02:19:43.3", [187.27791, 2.05235]  # 3C 273, and its ICRS place by astropy
ROUNDING_DEG, PRINTED_DEG = 1e-12, 1e-5

PLAIN = {
    "spaces": "alpha Lyr 18 36 56.3 +38 47 01",
    "a number in the name": "HR 7001 18 36 56.3 38 47 01",
    "a name that ends in Field": "Lyra Deep Field 18 36 56.3 +38 47 01",
    "a zone of a Durchmusterung": f"name ra dec\nBD +38 3238 {VEGA[0]} {VEGA[1]}",
    "a catalogue and a number apart": f"cat no ra dec\nHR 7001 {VEGA[0]} {VEGA[1]}",
    "wide gaps": "Kepler 23  18 36 56.3  38 47 01  300",
    "decimal commas": "Vega 18 36 56,3 +38 47 01,0",
    "several forms": "Vega 18 36 56.3 +38 47 01\nVega 18:36:56.3 +38:47:01\nVega 18h36m56.3s +38d47m01s",
    "no name": "18:36:56.3 +38:47:01",
    "a sign apart": "Vega 18 36 56.3 + 38 47 01",
    "touching": "Vega 18 36 56.3+38 47 01",
    "marks": "Vega 18h 36m 56.3s +38° 47' 01\"",
    "quoted": '"3 Lyr" "18 36 56.3" "+38 47 01"',
    "a remark": "Vega 18:36:56.3 +38:47:01 # bright, and blue",
    "a time before": "Vega 03:15:00 18:36:56.3 +38:47:01",
    "tabs that align": "Vega\t\t18 36 56.3\t+38 47 01\nalpha Lyr\t18 36 56.3\t+38 47 01",
    "a title that names columns": "# RA and Dec of the standards\nVega 18 36 56.3 +38 47 01",
    "a filter": "Vega,18:36:56.3,+38:47:01,V\nVega,18:36:56.3,+38:47:01,R\nVega,18:36:56.3,+38:47:01,B",
    "commas between digits": "HR 7001,18 36 56.3,38 47 01,300",
    "six cells": "Vega,18,36,56.3,+38,47,01",
    "one cell": "Vega;18 36 56.3 +38 47 01",
    "another language": "Stern;Rekt.;Dekl.\nVega;18:36:56,3;+38:47:01",
    "more headings than cells": "# Name RA Dec Equinox Vmag Exptime PA Comment\nVega 18 36 56.3 +38 47 01 2000",
    "phrases for headings": "Target Name RA J2000 Dec J2000\nVega 18:36:56.3 +38:47:01",
    "units under headings": "name ra dec\nhh mm ss dd mm ss\nalpha Lyr 18 36 56.3 +38 47 01",
    "units without a name's": f"name ra dec\nh deg\nVega {VEGA[0] / 15} {VEGA[1]}",
    "hours shown by a twin": f"RA,RA_STRING,DEC\n{VEGA[0] / 15},18:36:56.3,{VEGA[1]}",
    "decimals": f"NGC 253 {VEGA[0]} {VEGA[1]}\nVega {VEGA[0]} {VEGA[1]}",
    "a note beside": f"ra,dec\n{VEGA[0]},{VEGA[1]},,ask first",
}


@pytest.mark.parametrize("text", PLAIN.values(), ids=PLAIN)
def test_a_plain_list_needs_no_flags(converted, text):
    outcome = converted(text + "\n")
    assert len(outcome["status"]) == sum("38" in line for line in text.splitlines())
    assert_close(outcome.results, VEGA, ROUNDING_DEG)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("name ra dec vmag\nA 1.125 2.125 3.1\nFeige 15 27.289 23.553", "ra 27.289 and dec 23.553 or with ra missing"),
        ("name ra dec vmag\nA 1.125 2.125 3.1\nVega 38.784 0.03", "two ways"),
        ("name ra dec vmag\nA 1.125 2.125 3.1\nM 31 10.6847 41.2690", "two ways"),
        ("name ra dec\nA 1.125 2.125\nVega 279.235 38.784 0.03", "or with ra 38.784 and dec 0.03"),
        ("name ra dec\nA 1.125 2.125\nVega 279.235 38.784 bright", "4 words for the 3 columns"),
        ("name ra dec vmag pmra pmdec\nA 01:00:00 +02:00:00 3.1 4.1 5.1\nB 01:00:00 +02:00:00 4.1 5.1", "two ways"),
        ("A 01:00:00 +02:00:00 8.5 1.2\nB 01:00:00 +02:00:00 8.5 1.2\nC 01:00:0x +02:00:00 8.5 1.2", "pattern"),
        ("name,ra,dec,v\nA,01:00:00,+02:00:00,3\nB,01:00:00,+02:00:00,3\nM1,+22:00:52,8.4,", "only one is sexag"),
        ("name,ra,dec,v,band\nA,1.5,2.5,3.5,V\nB,1.5,2.5,3.5,R\nC,38.7,0.03,V,", "'V' is no number"),
        ("name,ra,dec,v\nA,1.5,2.5,3.5\nB,1.5,2.5,3.5\nM,31,10.68,41.27", "number of M 31"),
        ("name,ra,dec,\nA,1.5,2.5,\nB,1.5,2.5,\nField,7,10.68,41.27", "beyond the last heading"),
        ("A 01 02 03.0 +04 05 06.0 std\nB 01 02 03.0 +04 05 06.0\nC 12 10 30.0 +10 00 60.0", "pattern"),
        ("name ra dec v exp\nA 1.125 2.125 3.1 60\nB 1.125 2.125 3.1 60\nPG 12.5 11.888 -25.288 7.1", "two ways"),
        ("name ra dec v\nA 1.125 2.125 3.1\nB 1.125 2.125 3.1\nTOI 101.01 11.888 -25.288", "two ways"),
        ("name ra dec\nA 1.125 2.125\nB 1.125 2.125\nSA 102 286 29.472", "ra 286 or"),
        ("name ra dec v\nA 01 02 03.0 +04 05 06 3.1\nM 13 16 41 +36 27 35 5.8", "its name may be M 13"),
        ("name ra dec exptime note\nA 01 02 03.0 +04 05 06 60 ok\nstar 16 22 08.8 +62 12 45 ok", "two ways"),
        ("A 01 02 03 +04 05 06 10 3 0.5\nB 01 02 03 -04 05 06 20 4 0.5\nC 16 23 34 -47 6 0.5", "pattern"),
        ("ra dec band pmra pmdec\n1:2:3 +4:5:6 V 1.5 2.5\n1:2:3 +4:5:6 V 1.5 2.5 7.5", "two ways"),
        (
            "name ra dec v exp pa note\n" + "A 1.125 2.125 3.1 60 9 ok\n" * 2 + "B 172.452 6.4 1200 137 2 visits",
            "two ways",
        ),
        (
            "name ra dec v exp pa band note\n"
            + "A 1.25 2.25 3.1 60 9 V ok\n" * 2
            + "B 308.36 65.21 7.5 12.3 60 9 V ok",
            "308.36",
        ),
        ("name ra dec v pa\n" + "A 01 02 03.0 04 05 06 3.1 60\n" * 2 + "star 8 17 40.0 22 15 13.5 96", "pattern"),
        ("name ra dec v comment\nA 1.25 2.25 3.1 ok\nR 161 20.83 2.5 -", "two ways"),
        ("name ra dec v\nA 13.26 57.56 8.4\nB 1.25 2.25 3.9\nSA 101 221 66.16 14.3", "two ways"),
        ("A\t14 17 27.9\t-27 33 46\t93\t7\t0.33\tok\nM31\t02 44 18.9\t-88\t1\t0.14\t2 visits", "pattern"),
        ("name,ra,dec,note\nA,1,2,fine\nB,3,4,B1950", "says B1950"),
    ],
)
def test_a_row_that_does_not_fit_fails_and_is_never_shifted(converted, text, reason):
    *others, last = converted(text + "\n")["status"]
    assert reason in last
    assert set(others) == {"ok"}


@pytest.mark.parametrize(
    "text",
    [
        "name ra dec sp\nA 10.5 20.5 G2V\nB 11.5 21.5 ?\nC 30 40 K0",
        "ra dec\n10.5 20.5\n30 40",
        "name,ra,dec,frame\nA,10,20,1901\nB,30,40,1902",
        "name ra dec mag\nA 10.5 20.5 >20\nB 30.0 40.0 12.5V",
    ],
)
def test_round_numbers_and_odd_cells_beside_them_are_read_as_they_stand(converted, text):
    assert_close(converted(text + "\n").results[-1], [30, 40], ROUNDING_DEG)


@pytest.mark.parametrize("faulty", ["100.5", "not known"])
def test_a_header_is_kept_when_most_of_its_rows_fail(converted, faulty):
    row = "A 01:02:03 +04:05:06 {}\n".format
    outcome = converted("name ra dec pmra pmdec\n" + row("100.5 200.5") + row(faulty) * 2)
    assert (outcome["pmra"][0], outcome["status"].count("ok")) == ("100.5", 1)


def test_a_row_without_its_name_is_not_shifted(converted):
    text = "name ra dec v exp note\n" + "A 1.125 2.125 3.1 60 ok\n" * 2 + "108.482 54.644 10.5 45 2 visits\n"
    assert_close(converted(text).results[-1], [108.482, 54.644], ROUNDING_DEG)


def test_angles_without_seconds_are_not_sought_among_other_numbers(converted):
    with pytest.raises(InputError, match="--column"):
        converted("Sirius 13.50 -79.64 4 0.35 63 6 0.2\nVega 194.66 43.02 3 0.24 -49 4 0.3\n")


def test_a_damaged_first_row_is_no_title(converted):
    statuses = converted("PG 2241+134 47 47 105\n" + "10 Ori 03 16.5 -10 50 158\n" * 3)["status"]
    assert [status == "ok" for status in statuses] == [False, True, True, True]


def test_one_row_without_seconds_shows_how_the_others_are_read(converted):
    outcome = converted("M31 00 42.7 +41 16 3.4 R\nPal 14 12 36.0 -36 15 18.3 V\n")
    assert_close(outcome.results[1], [189, -36.25], ROUNDING_DEG)


def test_a_failed_row_is_not_taken_for_a_second_header(converted):
    outcome = converted("name ra dec exp band\nalpha Cen 23 45.1 300 r\n" + "A 10 12.0 -04 07 300 I\n" * 2)
    assert [status == "ok" for status in outcome["status"]] == [False, True, True]


@pytest.mark.parametrize("width", [5, 20, 150])
@pytest.mark.parametrize("place", ["18 36 56.3 +38 47 01", f"{VEGA[0]} {VEGA[1]}"])
def test_a_wide_table_may_have_spaced_names_odd_numbers_and_remarks(converted, width, place):
    def row(name, number, count=width, remark="ok"):
        return " ".join([name, place, "1.5 2.5", *[number] * count, "7.25", remark])

    header = " ".join(["name ra dec", *(f"flux{at}" for at in range(width + 2)), "parallax comment"])
    sound = [
        *[row("A", "0.5")] * 3,
        row("HD 12", "-99"),
        row("alpha Lyr", "nan"),
        row("B", "0.5", remark="do it first"),
    ]
    outcome = converted("\n".join([header, *sound, row("C", "0.5", width - 1), row("Pal 5", "0.5", width - 1)]))
    assert [status == "ok" for status in outcome["status"]] == [True] * 6 + [False] * 2
    assert outcome["parallax"][:6] == ["7.25"] * 6
    assert_close(outcome.results[:6], VEGA, ROUNDING_DEG)


def test_fixed_widths_show_which_cell_is_missing(converted):
    rows = ["name  ra        dec        vmag  pmra  pmdec", *["A     01:00:00  +02:00:00  3.1   4.1   5.1"] * 2]
    outcome = converted("\n".join([*rows, "B     01:00:00  +02:00:00        4.2   5.2"]))
    assert [outcome[name][2] for name in ("vmag", "pmra", "pmdec", "status")] == ["", "4.2", "5.2", "ok"]


def test_no_line_that_looks_like_data_is_dropped(converted):
    above = converted("A,1,2\nname,ra,dec\nB,3,4\n")
    assert above["name"] == ["A", "B"] and "above the header" in above["status"][0]
    assert above.stored.conversion.counts == "3 lines: 1 read, 1 skipped, 1 failed."
    assert converted("M31,TBD,TBD,R\n" + "M33,01:33:51,+30:39:37,R\n" * 2)["col1"] == ["M31", "M33", "M33"]
    quoted = converted('# title\n\nname,ra,dec\n"two\nlines",1,2\n').stored.conversion
    assert quoted.counts == "5 lines: 1 read, 3 skipped, 0 failed, and 1 that continue a row."


def test_rows_under_a_second_header_are_not_read_under_the_first(converted):
    statuses = converted("name,ra,dec\nA,1,2\nName,RA,Dec\nB,3,4\nname,dec,ra\nC,5,6\n")["status"]
    assert [status == "ok" for status in statuses] == [True, False, True, False, False]
    assert "line 5 starts another table" in statuses[-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A,12:26:33,+02:19:43,12:29:06,+02:03:08\n", "col2 and col3, or col4 and col5.*--column ra=2"),
        ("ra,dec\n279:14:05,+38:47:01\n83:00:06,-00:17:57\n10:41:05,+41:16:09\n", "--column-unit ra=deg"),
        ("a,b2\n1,2\n", "--column.*--header"),
    ],
)
def test_a_refusal_shows_both_readings_or_names_the_flag(converted, text, cause):
    with pytest.raises(InputError, match=cause):
        converted(text)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{title}\nname ra dec\n3C273 {{}}"
            for title in ("# B1950 coordinates", "Equinox 1950.0", "# FK4", "Epoch 1950")
        ),
        "# Positions (1950)\n3C 273 {}",
        "name ra dec B1950\n3C273 {}",
        "name RA1950 DE1950\n3C273 {}",
        "name ra dec eq\n3C273 {} 1950",
        "coordinates;eq\n{};1,950",
        "name ra dec epoch\n3C273 {} 1950.0",
        "name ra dec system equinox\n3C273 {} FK4 1950",
        "3C 273 {} B1950 bright",
        "name,coordinates\nVega,18:36:56.3 +38:47:01\nB1950 sources,\n3C273,{}",
        "name,coordinates\n,(B1950)\n3C273,{}",
        "3C 273 {} 12.9 1950.0",
        "# J2000\nVega 18:36:56.3 +38:47:01\n# B1950 sources\n3C273 {}",
    ],
)
def test_a_stated_equinox_is_used(converted, text):
    assert_close(converted(text.format(QUASAR_B1950) + "\n", None).results[-1], QUASAR, PRINTED_DEG)


def test_the_files_equinox_completes_a_bare_frame_and_a_contradiction_is_told(converted):
    """19ʰ10ᵐ, 0° for B1900 is ICRS 19:15:07.22 +00:10:24.1, by astropy."""
    text, place = "# Equinox 1900\nra,dec\n19:10:00,+00:00:00\n", [15 * (19 + 907.22 / 3600), 624.1 / 3600]
    for source in (None, "FK4"):
        assert_close(converted(text, source).results, place, 0.1 / 3600)
    assert not converted("RA(J1975),Dec(J1975)\n30,40\n", "FK5").warned
    assert_close((chosen := converted(text, "ICRS")).results, [287.5, 0], ROUNDING_DEG)
    assert "as chosen" in chosen.warned
    with pytest.raises(InputError, match="--from"):
        converted("ra,dec\n1,2\n", None)


def test_each_row_is_read_in_the_units_of_its_own_frame(converted):
    """The galactic centre, by the definition of Hipparcos."""
    outcome = converted("ra,dec,frame\n00:00:00,00:00:00,galactic\n01:00:00,02:00:00,J2000\n")
    assert_close(outcome.results, [[266.40499, -28.93617], [15, 2]], PRINTED_DEG)
    assert "needs an epoch" in converted("ra,dec,eq\n1,2,2000\n1,2,APP\n", epoch=None)["status"][1]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("# Converted from B1950\nra,dec\n30,40", "Converted from B1950"),
        ("# B1950\n# J2000\nra,dec\n30,40", "not used"),
        ("# Mean places of date\nra,dec\n30,40", "of date"),
        ("# Angles are arcseconds\nra,dec\n30,40", "arcseconds"),
        ("# Taken at 21:00 HST\nra,dec,time\n30,40,2020-01-01 03:00", "HST"),
        ("ra,dec\n30,40\n# RA in hours\n3,4", "RA in hours"),
        ("ra,dec,equinox\n30,40,as published", "as published"),
        ("ra,dec\n30,40\n# Coordinates are B1950", "Coordinates are B1950"),
        ("# Bright stars for J2016.5\nra,dec\n30,40", "J2016.5"),
        ("# Times are MST\nra,dec,mjd\n30,40,59000.5", "has no zone"),
        ("ra,dec\n18.6,38.8", "If they are hours"),
        ("A 10:30:00 -20:15:00 GAL", "--column frame=4"),
        ("ra,dec,mode\n30,40,J2000\n30,40,ecl\n30,40,none\n30,40,other", "holds 'ecl'"),
    ],
)
def test_what_is_said_and_not_used_is_warned_of(converted, text, told):
    assert told in converted(text + "\n").warned


@pytest.mark.parametrize(
    "title", ["PSR B1950+08", "Smith (1950)", "HST targets in the Local Group", "Galactic clusters"]
)
def test_what_only_sounds_like_a_statement_is_left_alone(converted, title):
    outcome = converted(f"# {title}\nra,dec,time\n30,40,2020-01-01 03:00\n", "ICRS", "GCRS", None)
    assert outcome.plan.zone == "" and "remark" not in str([notice.code for notice in outcome.plan.notices])
    assert "as chosen" not in outcome.warned


def test_a_kind_of_object_is_no_frame(converted):
    assert not converted("name,ra,dec,type\nM31,30,40,gal\n").warned


def test_units_in_a_title_are_used(converted):
    outcome = converted("# Proper motions in arcsec/yr\nra,dec,pmra,pmdec\n10,0,0,1\n", epoch="J2010.0")
    assert_close(outcome.results[0, 1] * 3600, 10, 1e-5)


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        ("ra,dec\nra (deg),dec\n30,40\n", Dialect(header=2, skip=1)),
        ("1,2\n3,4\nra,dec\n30,40\n", Dialect(skip=2)),
        ("% 1,2\nra,dec\n! 3,4\n30,40\n", Dialect(comment="%!")),
    ],
)
def test_the_user_can_state_the_layout(converted, text, dialect):
    outcome = converted(text, dialect=dialect)
    assert_close(outcome.results, [[30, 40]], ROUNDING_DEG)
    assert outcome.stored.conversion.skipped_count == text.count("\n") - 1


def test_columns_chosen_by_number_count_the_words(converted):
    outcome = converted("A 18 36 56.3 +38 47 01\n", dialect=Dialect(is_numbered=True), columns={"lon": 2, "lat": 5})
    assert_close(outcome.results, VEGA, ROUNDING_DEG)


# Rows, and the first ones' places in degrees, as the notes beside the samples give them.
SAMPLES = {
    "misread/row-taken-for-header.csv": (3, [[250.42083, 36.45972]]),
    "misread/spaced-name.txt": (2, [[44.81983, 41.24456], [27.28950, 23.55328]]),
    "misread/no-seconds.txt": (2, [[44.825, 41.23333]]),
    "misread/header-counts-words.txt": (2, [[279.23458, 38.78361]]),
    "misread/equinox-column.csv": (2, [QUASAR]),
    "misread/unused-epoch.csv": (1, [[318.737, -55.87186]]),
    "observatory/exoplanets-org.csv": (1, [[330.794792, 18.884364]]),
    "observatory/openngc.csv": (15, [[2.112708, 27.717667]]),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_of_general_text(shared, converted, name):
    count, places = SAMPLES[name]
    outcome = converted(shared / "samples" / name, dialect=Dialect(format="text"))
    assert outcome["status"] == ["ok"] * count
    assert_close(outcome.results[: len(places)], places, PRINTED_DEG)


@pytest.mark.parametrize(
    ("name", "count", "first"),
    [
        ("observatory/aavso.csv", 15, "2011-08-24T19:59:59.712"),
        ("observatory/aavso-headerless.csv", 15, "2006-09-23T07:58:48.000"),
        ("misread/local-times.csv", 1, "2024-07-02T08:00:00.000"),
    ],
)
def test_the_samples_of_times(shared, converted, name, count, first):
    times = converted(shared / "samples" / name, None, "utc", None)["utc_iso"]
    assert (len(times), times[0][:23]) == (count, first)
