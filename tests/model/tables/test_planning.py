"""Columns, units and epochs are recognised, told, and can be overridden."""

import numpy as np
import pytest

from armillary.model import Direction, Epoch, InputError, Position, Settings, Site, convert
from armillary.model.tables import batch
from support import assert_close

# 1″ a year northwards from the equator, so the declination in arcsec counts the years.
MOVING = "ra,dec,pmra,pmdec{}\n10,0,0,1000{}\n"
LINEAR_ARCSEC = 1e-5  # the arc tangent departs from a straight line by 2e-7″ in 30″


def years_moved(outcome):
    return outcome.results[0, 1] * 3600


@pytest.mark.parametrize(
    ("name", "cell", "years", "told"),
    [
        ("", "", 26, "assumed to be J2000.0"),
        (",ref_epoch", ",2015.5", 10.5, "from ref_epoch"),
        (",Epoch", ",J2016.0", 10, "from Epoch"),
        (",source_id", ",5542245319386060288", 10, "assumed to be J2016.0"),
        (",source_id", ",5.54225E+18", 10, "assumed to be J2016.0"),
        (",designation", ",Gaia DR2 55", 10.5, "assumed to be J2015.5"),
    ],
)
def test_the_catalogue_epoch_is_found_and_told(converted, name, cell, years, told):
    outcome = converted(MOVING.format(name, cell), epoch="J2026.0")
    assert_close(years_moved(outcome), years, LINEAR_ARCSEC)
    assert told in outcome.told


def test_the_users_choices_win(converted):
    choices = {"catalogue_epoch_jyear": 2025.99, "units": {"pmdec": "arcsec/yr"}}
    outcome = converted(MOVING.format(",ref_epoch", ",2016"), epoch="J2026.0", **choices)
    assert_close(years_moved(outcome), 10, LINEAR_ARCSEC)
    still = converted(MOVING.format("", ""), epoch="J2026.0", columns={"pmra": None, "pmdec": None})
    assert still.results[0, 1] == 0
    assert_close(converted("1;2\n3;4\n", columns={"lon": 2, "lat": "col1"}).results, [[2, 1], [4, 3]], 1e-12)


def test_seconds_of_time_a_year_lack_the_cosine(converted):
    outcome = converted("ra,dec,pmra (s/yr),pmdec\n10,60,0.001,0\n", epoch="J2010.0")
    assert_close((outcome.results[0, 0] - 10) * 240, 0.01, 1e-8)  # in seconds of time


def test_a_missing_motion_is_zero_and_is_counted(converted):
    outcome = converted("ra,dec,pmra,pmdec,parallax\n10,5,,,nan\n10,5,1,1,1\n", epoch="J2026.0")
    assert_close(outcome.results[0], [10, 5], 1e-12)
    assert "proper motion in 1" in outcome.warned


def test_equatorial_motions_are_not_applied_to_galactic_angles(converted):
    outcome = converted("ra,dec,l,b,pmra,pmdec\n1,2,30,40,900,900\n", "Galactic", "Galactic", "J2026.0")
    assert_close(outcome.results, [[30, 40]], 1e-12)
    assert "other axes" in outcome.warned


def test_a_frame_that_contradicts_the_source_is_told(converted):
    assert "in FK4, but it is being read as ICRS" in converted("RA_B1950,DE_B1950\n1,2\n").warned
    assert (
        "in GCRS, but it is being read as ITRS" in converted("gcrs_x,gcrs_y,gcrs_z\n7e6,0,0\n", "ITRS", "ITRS").warned
    )
    assert not converted("RAJ2000,DEJ2000\n1,2\n").warned


def test_a_neighbour_that_only_looks_like_a_qualifier_is_left_alone(converted):
    outcome = converted("ra,dec,class\n10,20,S\n")
    assert_close(outcome.results, [10, 20], 1e-12)
    assert "not taken as the hemisphere" in outcome.warned
    assert_close(converted("ra,dec,,\n10,20,3,4\n").results, [10, 20], 1e-12)
    outcome = converted("zone,date,technique\n+12,2020-01-01 03:00,GPS\n", None, "utc", None)
    assert outcome["utc_iso"] == ["2020-01-01T03:00:00.000000000"]
    assert "not taken as the time scale" in outcome.warned


def test_two_angles_and_a_distance_are_a_position_when_chosen(converted):
    outcome = converted("ra,dec,r (km)\n90,0,7000\n", "GCRS", "GCRS", kind="spherical")
    assert_close(outcome.results, [0, 7e6, 0], 1e-8)


def test_a_position_seen_from_a_site_comes_with_its_angles(converted):
    """From the equator at longitude 0, y is east and x is up."""
    text = f"x,y,z,site\n{6_378_137 + 1e5},1e5,0,La Palma\n"
    outcome = converted(text, "ITRS", "AltAz", settings=Settings(site=Site(0, 0, 0)))
    assert_close([outcome["altaz_az_deg"], outcome["altaz_alt_deg"]], [[90], [45]], 1e-10)
    assert_close(outcome["altaz_distance_m"], 2**0.5 * 1e5, 1e-8)
    assert "Column site is not used" in outcome.warned


def test_an_hour_angle_goes_with_a_declination(converted):
    """On the equator, a point of the equator two hours east of the meridian is due east, and 60° high."""
    outcome = converted("ha,dec\n-02:00:00,00:00:00\n", "HADec", "AltAz", settings=Settings(site=Site(0, 0, 0)))
    assert_close(outcome.results, [90, 60], 1e-10)


def test_a_column_of_frames_is_heeded(converted):
    assert "rows that state FK4 are converted from that" in converted("ra,dec,frame\n1,2,fk4\n").warned
    assert "in GCRS" in converted("# frame: GCRS\nx,y,z\n7e6,0,0\n", "ITRS", "ITRS").warned
    assert converted("ra,dec,equinox\n1,2,2000.0\n1,2,B1950\n1,2,soon\n")["status"] == [
        "ok",
        "ok",
        "line 4, column equinox: 'soon' is not a frame or an equinox that is known",
    ]


@pytest.mark.parametrize(
    ("text", "source", "doubt"),
    [
        ("ra,dec\n18.6,38.8\n6.75,-16.7\n14.3,19.2\n", "ICRS", "If they are hours"),
        ("ra,dec\n14:32.3,-08:12:06\n", "ICRS", "drops the hours"),
        ("ra,dec\n1.5,0.5\n4.5,-0.5\n6.1,1.2\n", "ICRS", "radians"),
        ("ra,dec,pm1,pm2\n10,20,1000,0\n", "ICRS", "if they are in pm1, pm2"),
        ("ra,dec,distance_km\n10,20,384000\n", "GCRS", "as the distance"),
        ("lat,lon,height\n-24.6,-70.4,2635\n", "ICRS", "choose ITRS"),
        ("lat,lon\n-24.6,-70.4\n", "ITRS", "If they are places"),
        ("x,y,z\n4.08E+06,9.32E+05,4.80E+06\n", "ITRS", "three digits"),
        ("x,y,z\n4075.5,931.8,4801.5\n", "ITRS", "kilometres"),
        ("x_km,y_km,z_km,vx,vy,vz\n7000,0,0,0,7.5,0\n", "GCRS", "read as km/s"),
        ("when,x,y,z\n2021-01-01 03:00,7e6,0,0\n", "ITRS", "when holds dates"),
    ],
)
def test_what_looks_like_something_else_gets_a_warning(converted, text, source, doubt):
    assert doubt in converted(text, source, source).warned


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("epoch", "2026-03-20T03:00:00"),
        ("Date (UTC)", "20 Mar 2026 03:00"),
        ("date,time", "2026-03-20,03:00"),
        ("Date,UT", "20/03/2026,3:00:00"),
        ("date,utc", "20260320,03:00:00"),
        ("year,month,day,hour,min,sec", "2026,3,20,3,0,0"),
        ("year,month,day,hour", "2026,3,20,3"),
        ("year,month,day,time", "2026,3,20,03:00"),
        ("year,doy,sod", "2026,79,10800"),
        ("year,day of year,hour,minute", "2026,79,3,0"),
        ("date,UT (h)", "2026-03-20,3.0"),
        ("date,time", "2026-03-20 00:00:00,03:00:00"),
        ("time,date", "3:00 AM,3/20/2026"),
        ("date,time (TT)", "2026-03-20,03:01:09.184"),
        ("date,time", "2026-03-20,03:00:37 TAI"),
        ("date,time,zone", "2026-03-20,00:00,-03:00"),
        ("time,time zone", "2026-03-20 04:00,UTC+1"),
        ("date,mjd", "2026-03-20,61119.125"),
        ("mjd,sod", "61119,10800"),
        ("mjd,time", "61119,03:00"),
        ("n,when", "1,2026-03-20 03:00"),
        ("Datum,time", "20.03.2026,03:00"),
        ("epoch,time system", "2026-03-20 03:00:18,GPST"),
        ("# Time scale: TAI\nepoch", "2026-03-20 03:00:37"),
        ("n,epoch\n,TAI", "1,2026-03-20 03:00:37"),
        ("JD", "2461119.625"),
        ("mjd", "61119.125"),
        ("epoch", "61119.125"),
        ("time_tt", "2026-03-20 03:01:09.184"),
        ("time,scale", "2026-03-20 03:00:37,TAI"),
        ("time", "2026-03-20 03:00:18 GPS"),
        ("date,time (CET)", "2026-03-20,04:00"),
        ("date,HST", "2026-03-19,17:00"),
        ("Time (UTC-3)", "2026-03-20 00:00"),
        ("time [America/Santiago]", "2026-03-20 00:00"),
        ("# All times are local (HST)\ndate,time", "2026-03-19,17:00"),
        ("# Times are in UTC+01:00\ntime", "2026-03-20 04:00"),
        ("# Time zone: Europe/Rome\ntime", "2026-03-20 03:00Z"),
        ("# Written 2026-03-21 09:15 CET\ntime", "2026-03-20 03:00"),
        ("date,LST,UT", "2026-03-20,14:10,03:00"),
        ("time (gps)", "2026-03-20 03:00:18"),
        ("time (unix)", "1773975600"),
        ("date [spreadsheet]", "46101.125"),
    ],
)
def test_every_form_of_epoch_is_the_same_instant(converted, header, row):
    outcome = converted(f"{header}\n{row}\n", None, "tai", None)
    assert outcome["tai_iso"] == ["2026-03-20T03:00:37.000000000"]


@pytest.mark.parametrize(("header", "gap"), [("time,scale", ","), ("time", " ")])
def test_each_row_may_have_its_own_scale(converted, header, gap):
    clocks = ["00:00 UTC", "00:37 TAI", "00:00 utc", "01:09.184 TT", "00:18 GPS", "00:00 XYZ"]
    rows = "".join(f"2026-03-20 03:{clock.replace(' ', gap)},7e6,0,0\n" for clock in clocks)
    outcome = converted(f"{header},x,y,z\n{rows}", "ITRS", "GCRS", None)
    expected = convert(Position([7e6, 0, 0]), Epoch.parse("2026-03-20 03:00"), "ITRS", "GCRS").coordinate
    assert_close(outcome.results[:5], expected.xyz_m, 1e-7)  # the Earth turns so far in 0.2 ns
    assert outcome["status"][5].startswith("line 7, column")


def test_a_time_of_day_is_never_dropped_in_silence(converted):
    rows = "2016-12-31,86400.5\n2016-12-30,86400.5\n2016-12-30,\n2016-12-30 01:00,5\n"
    outcome = converted(f"date,sod\n{rows}", None, "tai", None)
    assert outcome["tai_iso"] == ["2017-01-01T00:00:36.500000000", "", "", ""]
    assert "Uhrzeit" in converted("date,Uhrzeit\n2026-03-20,03:00\n", None, "utc", None).warned
    chosen = converted("date,Uhrzeit\n2026-03-20,03:00\n", None, "utc", None, columns={"clock": "Uhrzeit"})
    assert chosen["utc_iso"] == ["2026-03-20T03:00:00.000000000"]


def test_a_julian_date_keeps_every_digit(converted):
    assert converted("jd_tt\n2451545.00000000001\n", None, "tt", None)["tt_iso"] == ["2000-01-01T12:00:00.000000864"]


def test_the_order_of_day_and_month_comes_from_the_column_or_is_not_guessed(converted):
    assert converted("date\n03/04/2026\n04/13/2026\n", None, "utc", None)["utc_iso"][0].startswith("2026-03-04")
    assert "ambiguous" in converted("date\n03/04/2026\n", None, "utc", None)["status"][0]


def test_an_epoch_before_utc_keeps_its_other_scales(converted):
    outcome = converted("tt\n1950-01-01 00:00:32.184\n", None, None, None)
    assert (outcome["tai_iso"], outcome["utc_iso"]) == (["1950-01-01T00:00:00.000000000"], [""])
    assert "1960" in outcome["status"][0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b2\n1,2\n", "no coordinates were recognised"),
        ("ra,mag\n1,2\n", "no column for the declination"),
        ("x,y,z,vx\n1,2,3,4\n", "part of a velocity"),
        ("x (nmi),y (nmi),z (nmi)\n1,2,3\n", "unit 'nmi'"),
        ("RA (hh.mmss),Dec (dd.mmss)\n18.3656,38.4701\n", "holds plain numbers"),
        ("ra,dec\n45:08.9,-16:42:58\n", "drops the hours"),
        ("ra,dec,time\n1,2,00:00.0\n", "drops the hours"),
        ("ra,dec,date,UT\n1,2,2026-01-01,3.5\n", "bare numbers"),
        ("ra,dec,date,time (hhmmss)\n1,2,2026-01-01,030000\n", "bare numbers"),
        ("ra,dec,date,time (ship)\n1,2,2026-01-01,03:00\n", "not a time scale"),
        ("ra,dec,ra\n1,2,3\n", "two columns"),
        ("glon,glat\n1,2\n", "choose Galactic"),
        ("ra_deg,dec_deg\n12:30:00,10:00:00\n", "looks like hours"),
        ("ra,dec,time (local)\n1,2,2026-01-01 03:00\n", "are local: set the site"),
        ("ra,dec,date\n1,2,46101.125\n", "spreadsheet"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_cause(converted, text, cause):
    with pytest.raises(InputError, match=cause):
        converted(text, "ICRS", "GCRS", None)


def test_what_would_fail_for_every_row_is_a_refusal(converted):
    with pytest.raises(InputError, match="site"):
        converted("ra,dec\n1,2\n", "ICRS", "AltAz")
    with pytest.raises(InputError, match="no epoch"):
        converted("ra,dec\n1,2\n", "ICRS", "CIRS", None)


def test_dated_positions_and_velocities_are_those_of_the_model(converted):
    text = "epoch,x_km,y_km,z_km,vx (km/s),vy (km/s),vz (km/s)\n2016-12-31T23:59:60.5,7000,1,2,3,4,5\n"
    epoch = Epoch.parse("2016-12-31T23:59:60.5")
    expected = convert(Position([7e6, 1e3, 2e3], [3e3, 4e3, 5e3]), epoch, "ITRS", "GCRS").coordinate
    assert_close(converted(text, "ITRS", "GCRS").results[0], [*expected.xyz_m, *expected.velocity_m_s], 1e-8)


def test_places_on_the_ellipsoid(converted):
    outcome = converted("lon,lat,alt_km\n90 W,0,1\n", "ITRS", "ITRS")
    assert_close(outcome.results, [[0, -6_379_137, 0]], 1e-8)


def test_one_coordinate_at_each_epoch_of_a_file(converted):
    settings, texts = Settings(site=Site(-70, -24, 2600)), ["2020-01-01 03:00", "2020-01-01 04:00"]
    outcome = converted("\n".join(texts), "ICRS", "AltAz", None, Direction(80, -20), settings)
    expected = convert(Direction(80, -20), Epoch.parse(texts), "ICRS", "AltAz", settings).coordinate
    assert_close(outcome.results.T, [expected.lon_deg, expected.lat_deg], 1e-12)


def test_epochs_outside_the_ephemeris_fail_alone_and_cheaply(converted, monkeypatch):
    calls = []
    monkeypatch.setattr(batch, "convert", lambda *given: calls.append(1) or convert(*given))
    years = np.resize([1400, 2020, 2900, 2020], 2000)
    text = "tt,ra,dec\n" + "".join(f"{year}-01-01 00:00:00,10,20\n" for year in years)
    outcome = converted(text, "ICRS", "GCRS")
    assert [status == "ok" for status in outcome["status"]] == list(years == 2020)
    assert len(calls) < 100


@pytest.mark.parametrize(("unit", "rate"), [("s/yr", 0.01), ("s/cy", 1), ("s/ha", 1), ("ms/yr", 10)])
def test_a_motion_in_seconds_of_time_lacks_the_cosine(converted, unit, rate):
    outcome = converted(f"ra,dec,pmra ({unit}),pmdec (arcsec/cy)\n180,60,{rate},0\n", epoch="J2010.0")
    # 0.1 s of time in ten years. The path's curvature is below 1e-7°.
    assert_close(outcome.results, [[180 + 1.5 / 3600, 60]], 1e-7)


@pytest.mark.parametrize("header", ["SGL,SGB", "supergalactic_sgl_deg,supergalactic_sgb_deg"])
def test_supergalactic_columns_are_known_by_name(converted, header):
    """The system's pole is at l = 47.37°, b = 6.32°, by its definition."""
    assert_close(converted(f"{header}\n0,90\n", None, "Galactic").results, [[47.37, 6.32]], 1e-9)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("RA_OBJ,DEC_OBJ", "30,40"),
        ("raMeanErr,raMean,decMean,decMeanErr", "1,30,40,1"),
        ("TARGRA (h),TARGDEC", "2,40"),
        ("ra_host,dec_host,ra,dec", "1,2,30,40"),
    ],
)
def test_a_pair_of_qualified_names_serves_if_there_are_no_plain_ones(converted, header, row):
    assert_close(converted(f"name,{header}\nVega,{row}\n").results, [[30, 40]], 1e-12)


def test_two_pairs_of_qualified_names_are_both_shown(converted):
    with pytest.raises(InputError, match="ra_obj and dec_obj, or ra_tel and dec_tel"):
        converted("ra_obj,dec_obj,ra_tel,dec_tel\n1,2,3,4\n")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("ra,dec\n053000.0,-003000.0", [82.5, -0.5]),
        ("ra,dec\n123000.0,+003000", [187.5, 0.5]),
        ("RA (hhmmss),Dec (ddmmss)\n123000,-103000", [187.5, -10.5]),
        ("name ra dec\n" + "A 123000.0 103000\n" * 10, [187.5, 10.5]),
    ],
)
def test_packed_angles_are_read_where_the_column_proves_them(converted, text, place):
    assert_close(converted(text + "\n").results, place, 1e-12)


def test_what_only_may_be_packed_fails(converted):
    statuses = converted("ra,dec\n053000.0,-003000.0\n063000.0,-013000.0\n230.0,30.0\n")["status"]
    assert statuses[:2] == ["ok", "ok"] and "six digits" in statuses[2]
    assert "must lie between" in converted("ra,dec\n123000,103000\n")["status"][0]


def test_a_motion_with_no_unit_beside_one_in_seconds_of_time_is_warned_of(converted):
    assert "pmdec=arcsec/yr" in converted("ra,dec,pmra (s/cy),pmdec\n180,60,1.7,28.6\n").warned
