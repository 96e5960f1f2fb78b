"""FITS, VOTable, ECSV, IPAC and CDS tables state their frames, times and nulls. astropy gives the expected places."""

import io

import numpy as np
import pytest
from astropy.coordinates import FK4, FK5, SkyCoord
from astropy.io import fits
from astropy.table import Table
from astropy.time import Time

from armillary.model import InputError
from support import assert_close

FRAME_DEG = 4e-5  # astropy precesses the FK5 by IAU 2006, which gains 3 mas a year on IAU 1976.
PLACE = [fits.Column("RA", "D", "deg", array=[100.0]), fits.Column("DEC", "D", "deg", array=[20.0])]


def icrs(frame):
    place = SkyCoord(100, 20, unit="deg", frame=frame).icrs
    return [[place.ra.deg, place.dec.deg]]


def fits_file(columns, kind=fits.BinTableHDU, primary=None, **keywords):
    units = fits.HDUList([fits.PrimaryHDU(header=fits.Header(primary or {})), kind.from_columns(columns)])
    units[1].header.update(keywords)
    units.writeto(stream := io.BytesIO())
    return stream.getvalue()


def votable(head, fields, cells):
    row = "".join(f"<TD>{cell}</TD>" for cell in cells)
    table = f'<TABLE nrows="2000000000">{fields}<DATA><TABLEDATA><TR>{row}</TR></TABLEDATA></DATA></TABLE>'
    return f'<?xml version="1.0"?><VOTABLE version="1.4"><RESOURCE>{head}{table}</RESOURCE></VOTABLE>'


@pytest.mark.parametrize(
    ("keywords", "frame"),
    [
        ({"RADESYS": "FK5", "EQUINOX": 1975.0}, FK5(equinox="J1975")),
        ({"EQUINOX": 1900.0}, FK4(equinox="B1900")),
        ({"EQUINOX": 2010.0}, FK5(equinox="J2010")),
        ({"primary": {"EPOCH": 1950.0}}, FK4()),
        ({"RADECSYS": "ICRS", "EQUINOX": 1950.0}, "icrs"),
        ({"RADESYS": "ICRS", "RADE1": "FK4", "RADE2": "FK4"}, FK4()),
    ],
)
def test_a_fits_table_is_in_the_frame_that_its_keywords_give(converted, keywords, frame):
    assert_close(converted(fits_file(PLACE, **keywords), None).results, icrs(frame), FRAME_DEG)


@pytest.mark.parametrize(
    ("name", "value", "keywords", "tt"),
    [
        (
            "TIME",
            86_400,
            {"TIMESYS": "TT(TAI)", "MJDREFI": 51_910, "MJDREFF": 64.184 / 86_400},
            "2001-01-02T00:01:04.184",
        ),
        (
            "TIME",
            1.5,
            {"TIMESYS": "ET", "JDREF": 2_451_545.0, "TIMEUNIT": "d", "TIMEZERO": 0.25},
            "2000-01-03T06:00:00.000",
        ),
        (
            "T",
            10,
            {"TCTYP1": "IAT", "DATEREF": "2000-01-01", "TIMEOFFS": 5.0, "TCDLT1": 2.0},
            "2000-01-01T00:00:57.184",
        ),
        # 2016 ended in a leap second, which is one of those that elapse.
        ("TIME", 86_401, {"TIMESYS": "UTC", "MJDREF": 57_753.0}, "2017-01-01T00:01:09.184"),
        ("MJD", 10_000.5, {"TIMESYS": "TDT", "MJDREF": 50_000.0}, "2023-02-25T12:00:00.000"),
        ("MJD", 60_000.5, {"TIMESYS": "TT", "MJDREF": 50_000.0}, "2023-02-25T12:00:00.000"),
    ],
)
def test_fits_times_count_from_their_reference(converted, name, value, keywords, tt):
    data = fits_file([fits.Column(name, "D", array=[value])], **keywords)
    assert converted(data, None, "tt")["tt_iso"] == [f"{tt}000000"]


@pytest.mark.parametrize(
    ("name", "unit", "value", "keywords"),
    [
        ("T", "s", 43_200, {"MJDREF": 60_000.0}),
        ("OBSTIME", "d", 10_000.5, {"MJDREF": 50_000.0}),
        ("TIME", "s", 60_000.5 * 86_400, {}),
    ],
)
def test_other_fits_times_with_a_unit_count_from_the_reference_or_its_default(converted, name, unit, value, keywords):
    data = fits_file([fits.Column(name, "D", unit, array=[value])], TIMESYS="TT", **keywords)
    assert converted(data, None, "tt")["tt_iso"] == ["2023-02-25T12:00:00.000000000"]


@pytest.mark.parametrize(
    ("name", "unit", "keywords", "words"),
    [("T", "d", {"MJDREF": 1000.0}, "count from MJD 1000"), ("TIME", None, {"TIMEUNIT": "s"}, "TIMEUNIT is 's'")],
)
def test_a_fits_time_that_is_read_as_an_mjd_against_its_keywords_is_warned_of(converted, name, unit, keywords, words):
    column = fits.Column(name, "D", unit, array=[60_000.5])
    assert words in converted(fits_file([column], **keywords), None, "utc", None).warned
    assert not converted(fits_file([column]), None, "utc", None).warned


def test_a_barycentric_fits_time_is_never_a_clocks(converted):
    data = fits_file(
        [fits.Column("TIME", "D", "BJD - 2457000, days", array=[1500.25])], TIMESYS="TDB", BJDREFI=2_457_000
    )
    with pytest.raises(InputError, match=r"(?i)bjd"):
        converted(data, None, "utc")


def test_fits_nulls_are_what_is_stored(converted):
    motion = [fits.Column(name, "I", "mas/yr", null=-32_768, array=[-32_768]) for name in ("pmra", "pmdec")]
    outcome = converted(fits_file(PLACE + motion, TSCAL3=0.1, TSCAL4=0.1), epoch="J2050")
    assert_close(outcome.results, [[100, 20]], 1e-12)
    columns = [fits.Column(name, "F8.3", array=[12.345]) for name in ("RA", "DEC")]
    blank = fits_file(columns, fits.TableHDU).replace(b"12.345", b"      ", 1)
    assert "empty" in converted(blank)["status"][0]


@pytest.mark.parametrize(
    ("system", "frame"),
    [
        ('system="eq_FK4" equinox="B1900"', FK4(equinox="B1900")),
        ('system="eq_FK4"', FK4()),
        ('equinox="J1975"', FK5(equinox="J1975")),
    ],
)
def test_a_votable_is_in_the_frame_of_its_coosys(converted, system, frame):
    fields = "".join(f'<FIELD name="{name}" datatype="double" unit="deg"/>' for name in ("ra", "dec"))
    outcome = converted(votable(f'<COOSYS ID="c" {system}/>', fields, (100, 20)), None)
    assert_close(outcome.results, icrs(frame), FRAME_DEG)


def test_a_votables_time_counts_from_its_origin(converted):
    clock = '<TIMESYS ID="t" timescale="TT" refposition="TOPOCENTER" timeorigin="2455197.5"/>'
    text = votable(clock, '<FIELD name="seen" datatype="double" unit="s" ref="t"/>', [90])
    assert converted(text, None, "tt")["tt_iso"] == ["2010-01-01T00:01:30.000000000"]


@pytest.mark.parametrize("form", ["unix", "gps", "cxcsec", "unix_tai", "yday", "jd1_jd2"])
def test_astropys_formats_of_time_keep_their_instant(converted, form):
    time = Time(["2020-01-01T00:00:10"], scale="tai").tt
    time.format = form.partition("1")[0]
    method = "jd1_jd2" if "1" in form else "formatted_value"
    Table({"time": time}).write(stream := io.StringIO(), format="ascii.ecsv", serialize_method=method)
    written = Time(converted(stream.getvalue(), None, "tai")["tai_iso"], scale="tai")
    assert_close((written - time).sec, [0], 1e-6)  # A count of 1e9 s holds 0.2 µs.


def test_astropys_coordinates_keep_their_equinox(converted):
    place = SkyCoord([100], [20], unit="deg", frame=FK4(equinox="B1900"))
    Table({"coord": place}).write(stream := io.StringIO(), format="ascii.ecsv")
    assert_close(converted(stream.getvalue(), None).results, icrs(place.frame.replicate_without_data()), FRAME_DEG)


def test_an_ipac_table_has_its_keywords_nulls_and_edges(converted):
    header = "\\EQUINOX = 'B1950'\n|    ra|   dec|\n|double|double|\n|   deg|   deg|\n|   -99|   -99|\n"
    outcome = converted(header + "  100.0   20.0\n  100.0    -99\n  100.0-20.000\n", None)
    assert_close(outcome.results[:1], icrs(FK4()), FRAME_DEG)
    assert converted("|  ra| dec|\n|real|real|\n  1.5  2.5\n")["status"] == ["ok"]
    assert ["empty" in outcome["status"][1], "over the edge" in outcome["status"][2]] == [True, True]


DESCRIPTION = """Byte-by-byte Description of file: stars.dat
--------------------------------------------
   Bytes Format Units   Label  Explanations
--------------------------------------------
   1-  2  I2    h       RAh    Right ascension {} (hours)
   3-  4  I2    min     RAm    Right ascension (minutes)
   5-  7  I3    0.1s    RAds   Right ascension (seconds)
       9  A1    ---     DE-    Declination (sign)
  10- 11  I2    deg     DEd    Declination (degrees)
  12- 13  I2    arcmin  DEm    ?=99 Declination (minutes)
--------------------------------------------
"""


@pytest.mark.parametrize(
    ("words", "frame"),
    [("(1900)", FK4(equinox="B1900")), ("B1950, Ep=1960", FK4()), ("equinox J1975", FK5(equinox="J1975"))],
)
def test_a_machine_readable_table_has_its_equinox_and_scaled_units(converted, words, frame):
    outcome = converted(DESCRIPTION.format(words) + "0640000 +2000\n0640000 +2099\n", None)
    assert_close(outcome.results[:1], icrs(frame), FRAME_DEG)
    assert np.isnan(outcome.results[1]).all()


def test_a_cds_file_is_described_by_the_read_me_beside_it(converted, tmp_path):
    (tmp_path / "ReadMe").write_text(DESCRIPTION.format("(ICRS)") + "(End)\n")
    (tmp_path / "stars.dat").write_text("0640120 -0030\n")
    assert_close(converted(tmp_path / "stars.dat", None).results, [[100.05, -0.5]], 1e-12)
    with pytest.raises(InputError, match="ReadMe"):
        converted(tmp_path / "ReadMe")


@pytest.mark.parametrize("form", ["ascii.ecsv", "fits"])
def test_a_mask_in_a_column_of_its_own_is_applied(converted, form):
    table = Table({"ra": [1.0, 3.0], "dec": np.ma.array([2.0, 4.0], mask=[True, False])})
    table.write(stream := io.BytesIO() if form == "fits" else io.StringIO(), format=form, serialize_method="data_mask")
    outcome = converted(stream.getvalue())
    assert "empty" in outcome["status"][0]
    assert_close(outcome.results[1], [3, 4], 1e-12)


def test_an_fk4_without_e_terms_gains_them(converted):
    outcome = converted(fits_file(PLACE, RADESYS="FK4-NO-E"), None, "FK4", "B1950")
    place = SkyCoord(100, 20, unit="deg", frame="fk4noeterms").fk4
    assert_close(outcome.results, [[place.ra.deg, place.dec.deg]], 1e-7)  # The E-terms are 1e-4 degrees.


@pytest.mark.parametrize(
    ("keywords", "frame"),
    [
        ({"RADESYS": "FK5", "EQUINOX": 1975.0, "RADE1": "FK5", "RADE2": "FK5"}, FK5(equinox="J1975")),
        ({"COORDSYS": "B1950"}, FK4()),
        ({"TTYPE1": ("RA", "Right ascension (B1950)")}, FK4()),
        ({"TCOMM1": "Right ascension (1925)"}, FK4(equinox="B1925")),
    ],
)
def test_a_frame_is_heard_wherever_a_header_states_it(converted, keywords, frame):
    assert_close(converted(fits_file(PLACE, **keywords), None).results, icrs(frame), FRAME_DEG)


def test_free_text_and_parameters_that_name_an_equinox_are_heard(converted):
    assert "B1950" in converted(fits_file(PLACE, COMMENT="Coordinates are B1950")).warned
    fields = '<FIELD name="ra" datatype="double"/><FIELD name="dec" datatype="double"/>'
    assert "B1950" in converted(votable("<DESCRIPTION>B1950 places</DESCRIPTION>", fields, [100, 20])).warned
    stated = votable('<PARAM name="Equinox" datatype="float" value="1950"/>', fields, [100, 20])
    for text in (stated, "\\ Coordinates are B1950\n|ra    |dec   |\n|double|double|\n 100.0  20.0\n"):
        assert_close(converted(text, None).results, icrs(FK4()), FRAME_DEG)


def test_times_that_are_referred_to_another_place_are_not_taken_for_the_observers(converted):
    time = [fits.Column("TIME", "D", "ks", array=[86.4])]
    with pytest.raises(InputError, match="HJD"):
        converted(fits_file(time, MJDREF=59000.0, TCTYP1="UTC", TRPOS1="HELIOCENTER"), None, "utc")
    outcome = converted(fits_file(time, MJDREF=59000.0, TIMESYS="TT", TREFPOS="JUPITER"), None, "tt")
    assert outcome["tt_iso"][0].startswith("2020-06-01T00:00:00.0") and "JUPITER" in outcome.warned


def test_an_endless_unit_in_a_votable_is_not_parsed(converted):
    fields = f'<FIELD name="ra" datatype="double" unit="{"deg " * 10_000}"/><FIELD name="dec" datatype="double"/>'
    with pytest.raises(InputError, match="'overlong' of column ra"):
        converted(votable("", fields, [1, 2]))
