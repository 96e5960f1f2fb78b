"""Telescopes' lists of targets. Expected places come from astropy, or from the formats' definitions by hand."""

import numpy as np
import pytest
from astropy.coordinates import FK4, FK5, SkyCoord

from armillary.model import InputError
from armillary.model.tables import open_table
from support import assert_close

EXACT_DEG = 1e-9
FK4_DEG = 1e-5  # astropy and ERFA take the FK4 to the ICRS by routes that differ by some 10 mas.
PRECESSION_DEG = 4e-5  # astropy precesses the FK5 by IAU 2006, which gains 3 mas a year on IAU 1976.


def icrs(ra, dec, frame):
    place = SkyCoord(ra, dec, unit="deg", frame=frame).icrs
    return [place.ra.deg, place.dec.deg]


B1950 = icrs(187.5, -0.5, FK4(equinox="B1950"))
HERE = [187.5, -0.5]


@pytest.mark.parametrize(
    ("kind", "text", "places"),
    [
        ("keck", "field 1 2       12 30 00.0 -00 30 00 2000.0\nB 12 30 0 - 0 30 0 1950 vmag=9 # note\n", [HERE, B1950]),
        ("keck", "# name ra dec equinox\nA 12 30 00 -00 30 00 1900.0 lgs=1\n", [icrs(*HERE, FK4(equinox="B1900"))]),
        ("keck", "My targets\nA\t12:30:00\t-00:30:00\tJ2000\n", [HERE]),
        (
            "lick",
            "a 12 30 00 -0 30 0 2000.0\nb 12.5 -0 30 0 2000.0\nc 12 30.0 -0.5 B1950 9.1 a note\n",
            [HERE, HERE, B1950],
        ),
        (
            "lick",
            "!Comment {^%}\n% note\n!Data {name %8} skip ra_d dec_dms {epoch 1950}\nM 1 a   x 187.5 -0:30:00\n",
            [B1950],
        ),
        (
            "magellan",
            "1 A 12.5 -0.5 2000.0 0 0 90 EQU 0 0 2000.0 0 0 2000.0\n2 B 12:30:00 -00:30:00 2000 0 0 0 OFF\n",
            [HERE, HERE],
        ),
        ("gbt", "HEAD = NAME COORDMODE RA DEC\nA J2000 12.5 -0.5\nB b1950 12:30:00 -00:30:00 # note\n", [HERE, B1950]),
        (
            "gbt",
            "coordmode=Galactic\nhead= NAME GLON GLAT vel\nA 10:30:00 2 42\n"
            "coordmode=J2000\nhead=name ra dec\nB 12.5 -0.5\n",
            [icrs(10.5, 2, "galactic"), HERE],
        ),
        (
            "katpoint",
            "A | *B, radec cal, 187.5, -0.5, (1 2 3)\nradec, 12.5h, -0:30:00\nC, gal, 10:30:00, 2\n",
            [HERE, HERE, icrs(10.5, 2, "galactic")],
        ),
        ("katpoint", "A, radec B1950, 187:30:00d, -0.5d\nxephem radec, B~f|S~12.5~-0:30~5~2000\n", [B1950, HERE]),
        (
            "xephem",
            "A|B,f|G,12.5,-0:30,9,2000,60|30|45\nC,f,12:30:0,-0:30:0,9,1950\nD,f,12:30,-0.5,9\n",
            [HERE, B1950, HERE],
        ),
        ("sked", "* sources\n 1230-005 $   12 30  0.0  -0 30  0.0 2000.0 0.0 ICRF3\n", [HERE]),
        ("icrf", "Notes, 1 of 2\nICRF J123000.0-003000  1227-002  D  12 30 00.000  -00 30 00.000  0.1 0.2\n", [HERE]),
        ("psrcat", "#;PSRJ;;RAJ;;;DECJ;;;\n;;;(hms);;;(dms);;;\n1;J1230-00;a+17;12:30;1;a+17;-00:30;1;a+17;\n", [HERE]),
        (
            "psrcat",
            "---\n#  PSRJ      RAJ         DECJ\n             (hms)       (dms)\n---\n"
            "1  J1230-00  12:30 2 a1  -00:30 1 a1\n---\n",
            [HERE],
        ),
    ],
)
def test_a_list_is_known_and_read_in_its_own_frames(converted, kind, text, places):
    outcome = converted(text, None)
    assert outcome.stored.conversion.table.format == kind
    assert_close(outcome.results, places, EXACT_DEG if all(place == HERE for place in places) else FK4_DEG)


def test_a_fixed_star_does_not_take_the_epoch_of_a_moving_one(converted):
    outcome = converted("A 1 2 3 4 5 6 2000 pmra=0.001\nB 12 30 00 -00 30 00 1950\n", None, epoch="B1950")
    assert_close(outcome.results[1], B1950, FK4_DEG)
    assert outcome["ref_epoch"] == ["2000", "1950"]


def test_a_gbt_hour_angle_is_in_hours(converted):
    outcome = converted("coordmode=HADEC\nhead=name ha dec\nA 1.5 20\n", None, "HADec")
    assert_close(outcome.results, [[22.5, 20]], EXACT_DEG)


def test_a_mean_place_of_another_year_is_precessed(converted):
    outcome = converted("coordmode = JMEAN\nequinox = 2025.5\nA 12.5 -0.5\n", None)
    assert_close(outcome.results, [icrs(*HERE, FK5(equinox="J2025.5"))], PRECESSION_DEG)


@pytest.mark.parametrize(
    "text",
    [
        "A 12 00 00 +60 00 00 2000.0 pmra=0.01 pmdec=-0.5\n",
        "A 12 00 00 +60 00 00 2000.0 pmra=75 pmdec=-500\n",
        "A 12 00 00 +60 00 00 2000.0 pmra=37.5 pmdec=-250 pmepoch=1990\n",
        "1 A 12:00:00 60:00:00 2000.0 0.02 -1 0 GRV 0 0 2000.0 0 0 2000.0 2005.0\n",
        "A,f|S,12:00:00|75,60:00:00|-500,9,2000\n",
        "PSRJ J1200+60\nRAJ 12:00:00 1\nDECJ +60:00:00\nPMRA 150\nPMDEC -1000\nPEPOCH 53370.75\n@-----\n",
    ],
)
def test_each_format_has_its_own_units_and_epoch_of_proper_motion(converted, text):
    # Each has moved 0.1 s of time east and 5″ south by J2010. The path's curvature is below 1e-7°.
    assert_close(converted(text, None, epoch="J2010.0").results, [[180 + 1.5 / 3600, 60 - 5 / 3600]], 1e-7)


def test_a_pulsar_on_the_ecliptic_is_turned_to_the_equator_with_its_motion(converted):
    outcome = converted(
        "PSRJ A\nELONG 0\nELAT 0\nPMELONG 100\nPMELAT 0\nPOSEPOCH 51544.5\n@\nPSRJ B\nELONG 90\nELAT 0\n", None
    )
    obliquity = np.radians(84381.406 / 3600)
    assert_close(outcome.results[1], [90, 84381.406 / 3600], EXACT_DEG)
    motion = [float(outcome[name][0]) for name in ("pmra", "pmdec")]
    assert_close(motion, [100 * np.cos(obliquity), 100 * np.sin(obliquity)], 1e-6)


@pytest.mark.parametrize(
    ("good", "bad", "reason"),
    [
        ("A 12 30 00 -00 30 00 2000", "M 13            16 41 +36 27 35 2000", "a field too few"),
        ("A 12 30 00 -00 30 00 2000", "B 12 30 00 -00 30 00", "an equinox"),
        ("A 12 30 00 -00 30 00 2000", "B 12 30 00 -00 30 00 1800", "unlikely equinox"),
        ("A 12 30 00 -00 30 00 2000 lgs=0", "B 12 30 00 -00 30 00 2000 pmra=200 pmdec=286", "no star moves"),
        ("coordmode=J2000\nA 12.5 -0.5", "M 3 13:42:11 +28:22:38", "cannot hold a space"),
        ("coordmode=J2000\nA 12.5 -0.5\ncoordmode=encoder", "B 1 2", "ENCODER"),
        ("A, radec, 187.5, -0.5", "Sun, special", "only named"),
        ("A,f,12.5,-0.5,9", "Ceres,e,10.6,80.3,73.6,2.77,0.214,0.0786,60.1,2/25/2023,2000,H3.3,0.15", "orbit"),
    ],
)
def test_a_row_that_cannot_be_read_fails_alone(converted, good, bad, reason):
    outcome = converted(f"{good}\n{bad}\n", None)
    assert_close(outcome.results[0], HERE, EXACT_DEG)
    assert len(outcome["status"]) == 2 and reason in outcome["status"][1]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("A 12 30 00 -00 30 00 APP pmra=50 pmdec=60\n", "Tracking rates"),
        ("A               12 30 00 -00 30 00 2016.0\n", "is an equinox"),
        ("A 12 30 00 -00 30 00 2000.0 0.1 -0.2\n", "numbers after the equinox"),
        ("A 12 30 00 -00 30 00 2000.0 pmra=0.5 pmdec=3\n", "--format lick"),
    ],
)
def test_what_is_not_used_or_may_be_mistaken_is_warned_of(converted, text, warning):
    assert warning in converted(text, None).warned


@pytest.mark.parametrize(
    "text",
    [
        "name ra dec equinox\nA 12:30:00 -00:30:00 2000\nB 12:30:00 -00:30:00 2000\n",
        "# name ra dec equinox\nA 12:30:00 -00:30:00 2000\n",
        "# name, tags, ra, dec\nA, radec target, 12:30:00, -00:30:00\n",
        "name,type,ra,dec\nA,star,1,2\nB,gal,1,2\n",
        "name,filter,ra,dec,mag\nA,B,1,2,3\nC,f,1,2,3\n",
        "name,ra,dec,link\nA,1,2,https://example.org/?source=1&ra=1&dec=2\n",
        "| ra | dec |\n|----|----|\n| 1 | 2 |\n",
    ],
)
def test_an_ordinary_table_is_not_taken_for_a_format(tmp_path, text):
    (tmp_path / "in").write_text(text)
    assert open_table(tmp_path / "in").format == "text"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (
            "SAT\n1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753\n2 00005  34.2682 348.7242\n",
            "TLE",
        ),
        ("Output units    : AU-D\n$$SOE\n2451544.5 = A.D. 2000-Jan-01\n X = 1 Y = 2 Z = 3\n$$EOE\n", "Horizons"),
        ("fk5\ncircle(12:30:00,-00:30:00,3)\n", "DS9"),
        ("source='A' ra=12:30:00 dec=-00:30:00 equinox='B1950' /\n", "SCHED"),
        ("csys = FK4; date = 1950\nA 12:30:00 -00:30:00\n", "TUI"),
        ("A 12:30:00.0 -00:30:00 +01.0 -016.3 2.0 A0 J2000.0\n", "MMT"),
        ("A 12 30 00.0 - 00 30 00.0 RB n/a\n", "JCMT"),
        ("A; group; Equatorial; B1950; 12:30:00; -00:30:00; ; ; ; N;\n", "VLA"),
        ("CCSDS_OPM_VERS = 2.0\n", "CCSDS"),
        ('<?xml version="1.0"?>\n<oem id="CCSDS_OEM_VERS">', "XML"),
        ('[{"ra": 1, "dec": 2}]', "JSON"),
    ],
)
def test_an_unsupported_format_is_refused_by_name(converted, text, name):
    with pytest.raises(InputError, match=f" is .*{name}.*: "):
        converted(text)


@pytest.mark.parametrize(
    ("name", "epoch", "row", "place"),
    [
        ("observatory/keck.txt", 2000, 0, (44.819833, 1.244556)),
        ("observatory/keck-manual.txt", 2000, 5, (6, 16)),
        ("observatory/magellan.cat", 2017.5, 0, (107.60025, -39.097381)),
        ("observatory/gbt.cat", 2000, 0, (305.654167, 28.906417)),
        ("observatory/gbt-ephemeris.astrid", 2000, 0, (259.86775, -22.664333)),
        ("observatory/horizons-observer.txt", 2000, 0, (259.86775, -22.664333)),
        ("observatory/horizons-observer-csv.txt", 2000, 0, (101.73343, 26.78554)),
        ("observatory/katpoint-atca.csv", 2000, 0, (0.841654, -17.453273)),
        ("observatory/xephem.edb", 2000, 0, (0.079583, -44.290561)),
        ("observatory/skybot.vot", 2000, 0, (81.303190, 4.490300)),
        ("observatory/ipac-most.tbl", 2000, 0, (330.347004, -2.774481)),
        ("observatory/ipac-toi.tbl", 2000, 0, (11.248632, -15.274109)),
        ("observatory/aas-mrt.txt", 2000, 0, (52.162875, 31.100528)),
        ("observatory/icrf3sx.txt", 2000, 0, (0.085, -32.350343)),
        ("observatory/sked-source.cat", 2000, 0, (21.678303, 25.983694)),
        ("observatory/psrcat.txt", 2011.6674, 0, (0.742375, 62.269278)),
        ("misread/keck-1950.txt", 2000, 1, (264.183164, 11.844910)),
        ("misread/katpoint-1950.csv", 2000, 0, (187.277907, 2.052353)),
    ],
)
def test_the_real_files_read_as_their_sources_say(converted, shared, name, epoch, row, place):
    outcome = converted(shared / "samples" / name, None, epoch=f"J{epoch}")
    assert set(outcome["status"]) == {"ok"}
    assert_close(outcome.results[row], place, 1e-6)  # The last digit that is given.


@pytest.mark.parametrize("line", ['"A","radec B1950","{}","{}"', "A;radec B1950;{};{}", "A\tradec B1950\t{}\t{}"])
def test_katpoint_may_have_been_through_a_spreadsheet(converted, line):
    assert_close(converted(line.format("12:30:00", "-0:30:00") + "\n,,,\n;;;\n", None).results, [B1950], FK4_DEG)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("coordmode=J2000\nhead=name ra dec\nA 187.5 -0.5\nB 10.5 -0.5\n", "some rows pass 24"),
        ("A, radec, 12:30:00, -0:30:00\nB, radec J1975, 12:30:00, -0:30:00\n", "no equinox J1975"),
        ("Run 2 of the night\nA 12 30 00 -00 30 00 2000\nFeige 15 01 49 +23 33 11 2000\n", "part of the name"),
    ],
)
def test_a_row_that_would_give_a_plausible_place_fails(converted, text, reason):
    _, status = converted(text, None)["status"]
    assert reason in status


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A 12 30 00 -00 30 00 2000.0 pmra=0.03 pmdec=-0.2\n", "--format lick"),
        ("A 12 30 00 -00 30 00 2000.0 pmra=0.012 pmdec=-1.234\n", "--format lick"),
        ("A 12 30 00 -00 30 00 2000.0 pmra=0.012 pmdec=-0.234\n", "--format lick"),
        ("A 10 41 04 +41 16 09 2000\nB 279 14 05 +38 47 01 2000\n", "runs up to 279"),
        ("# epoch 2016.0\nA 12 30 00 -00 30 00 2000.0 pmra=0.0012 pmdec=-0.2\n", "epoch 2016.0"),
        ("# B1950 positions\nA, radec, 12:30:00, -0:30:00\n", "B1950 positions"),
    ],
)
def test_what_casts_doubt_on_a_formats_rules_is_warned_of(converted, text, words):
    assert words in converted(text, None).warned


@pytest.mark.parametrize(("width", "pmra"), [(16, "0.012"), (2, "0.0120")])
def test_small_motions_in_kecks_own_layout_need_no_warning(converted, width, pmra):
    assert not converted(f"{'A':{width}}12 30 00 -00 30 00 2000.0 pmra={pmra} pmdec=-0.234\n", None).warned


def test_a_starlist_in_degrees_is_refused_until_its_unit_is_chosen(converted):
    text = "A 10 30 00 -00 30 00 2000\nB 187 30 00 -00 30 00 2000\nC 83 00 00 -00 30 00 2000\n"
    with pytest.raises(InputError, match="ra=deg"):
        converted(text, None)
    assert_close(converted(text, None, units={"lon": "deg"}).results[:, 0], [10.5, 187.5, 83], EXACT_DEG)


def test_a_comment_may_say_that_motions_are_in_licks_units(converted):
    outcome = converted("# pmra, pmdec in mas/yr\nA 12 30 00 -00 30 00 2000.0 pmdec=0.9\n", None, epoch="J2040.0")
    assert_close(outcome.results, [[187.5, -0.5 + 36 / 3.6e6]], EXACT_DEG)
