"""Small sound files of made-up values, for each format that is read, to be damaged."""

import io

import numpy as np

import station_files
from workbooks import write_ods, write_xlsx

_RULE = "-" * 60
_CELLS = [["B1950 targets"], ["name", "ra", "dec", "date"], ["A", 187.5, np.timedelta64(1800, "s"), "2020-01-01"]]


def _workbook(write):
    write(stream := io.BytesIO(), {"Notes": [["none"]], "Stars": _CELLS})
    return stream.getvalue()


def _by_astropy(form):
    from astropy.table import Table

    meta = {"RADESYS": "FK5", "EQUINOX": 1975.0, "MJDREF": 58_000.0, "TIMESYS": "TT"}
    table = Table({"ra": [187.5], "dec": [-0.5], "TIME": [59_000.5]}, units=("deg", "deg", "d"), meta=meta)
    table.write(stream := io.StringIO() if form.startswith("ascii") else io.BytesIO(), format=form)
    return stream.getvalue()


_TEXTS = {
    "text": [
        "# B1950\nM 31  00 40 00.3 +40 59 43 3.4 R\n3C 273 12 26 33.2 +02 19 43 12.9 V # note\n",
        "Stars (epoch 2016.0)\nname,ra,dec,pmra,pmdec,plx\n,deg,deg,mas/yr,mas/yr,mas\nA,187.5,-0.5,10,-20,5\n",
        "name ra dec vmag equinox\nNGC 253 11.888 -25.288 7.1 2000\nField 7 10.5 41.25 9 1950\n",
        'Station;Date;Time (HST);X (km);Y (km);Z (km)\n"A; B";20.03.2024;03:00;4075,58;931,85;4801,57\n',
        "id\tRAh\tRAm\tRAs\tDE-\tDEd\tDEm\tDEs\tBJD-2450000\nA\t12\t30\t0.5\t-\t0\t30\t0\t9000.5\n",
        "name,lat,lon,height,datum\nA,48 N,11.5 E,600,ETRS89\n",
    ],
    "names": ["name\nVega\nM 31\n# planets\nMars\n"],
    "keck": ["Tonight\nfield 1         12 30 00.0 -00 30 00 2000.0 pmra=0.001 pmdec=-0.2 lgs=1\nB 1 2 3 4 5 6 APP\n"],
    "lick": [
        "!Comment {^%}\n% note\n!Data {name %8} skip ra_d dec_dms {epoch 1950}\nM 1 a   x 187.5 -0:30:00\n",
        "a 12 30 00 -0 30 0 2000.0 9.1 pmra=75 pmepoch=1990 a note\nb 12.5 -0 30 0 B1950\n",
    ],
    "magellan": ["1 A 12:00:00 60:00:00 2000.0 0.02 -1 0 GRV 0 0 2000.0 0 0 2000.0 2005.0 # note\n"],
    "gbt": [
        "coordmode=Galactic\nhead= NAME GLON GLAT vel\nA 10:30:00 2 42\ncoordmode=JMEAN\nequinox=2025.5\n"
        "head=name ra dec\nB 12.5 -0.5\n",
        "format=ephemeris\ncoordmode=J2000\nhead=date utc ra dec dra\nname=A\n2015-Dec-30 05:00 0:55:16 1:01:58 -10\n",
    ],
    "katpoint": [
        "A | *B, radec B1950, 12:30:00, -0.5, (1 2 3)\nC, gal, 10, 2\nxephem radec, B~f|S~12.5~-0:30~5~2000\n"
    ],
    "xephem": ["A|B,f|S,12:00:00|75,60:00:00|-500,9,2000,60|30|45\nC,f,12.5,-0:30:0,9,1950\n"],
    "sked": ["* sources\n 1230-005 $   12 30  0.0  -0 30  0.0 2000.0 0.0 ICRF3\n"],
    "icrf": ["Notes\nICRF J123000.0-003000  1227-002  D  12 30 00.000  -00 30 00.000  0.1 0.2\n"],
    "psrcat": [
        "PSRJ A\nELONG 0\nELAT 0\nPMELONG 100\nPOSEPOCH 51544.5\n@---\nPSRJ B\nRAJ 12:00:00 1\nDECJ +60:00\n@---\n",
        "#;PSRJ;;RAJ;;;DECJ;;;\n;;;(hms);;;(dms);;;\n1;J1230-00;a+17;12:30;1;a+17;-00:30;1;a+17;\n",
        "---\n#  PSRJ      RAJ         DECJ\n             (hms)       (dms)\n---\n"
        "1  J1230-00  12:30 2 a1  -00:30 1 a1\n",
    ],
    "ipac": [
        "\\EQUINOX = 'B1950'\n\\ ra\n\\ ___ Right ascension\n|name |ra     |dec    |\n|char |double |double |\n"
        "|     |deg    |deg    |\n|null |-99    |-99    |\n A     187.5   -0.5\n"
    ],
    "cds": [
        f"Title: A\n{_RULE}\nByte-by-byte Description of file: a.dat\n{_RULE}\n Bytes Format Units Label Explanations\n"
        f"{_RULE}\n  1- 2 I2 h RAh Right ascension (1950)\n  4- 6 I3 0.1min RAdm Right ascension\n"
        f"  8-12 F5.1 deg DEdeg ?=-99.0 Declination\n{_RULE}\n12 305 -10.5\n"
    ],
    "vizier": [
        "#   VizieR Astronomical Server\n#RESOURCE=yCat_0\n#Coosys\tH_2016.000:\tICRS\n"
        "#Column\tRApos\t(F8.4)\tRight ascension\t[ucd=pos.eq.ra;meta.main]\n"
        "#Column\tDEpos\t(F8.4)\tDeclination\t[ucd=pos.eq.dec;meta.main]\n"
        "RApos;DEpos;pmRA;pmDE\ndeg;deg;arcsec/yr;arcsec/yr\n---;---;---;---\n10;0;0;1\n"
    ],
    "simbad": [
        "C.D.S.  -  SIMBAD4\n\n# |identifier|coord1 (ICRS,J2000/2010)|pm |plx\n--|--|--|--|--\n"
        "1 |one|00 40 00 +00 00 00|0 1000| ~\n======\n"
    ],
    "hipparcos": ["H|   1| |00 40 00.00|+01 00 00.0| 9.1| |H|10.0|+1.0| |3.5|-5.2|-1.9" + "| " * 64 + "\n"],
    "horizons": [
        "Target body name: Moon (301)\nCenter body name: Earth (399)\nCenter-site name: Paranal\n"
        "Center geodetic : 289.6,-24.6,2.6 {E-lon(deg),Lat(deg),Alt(km)}\nTime zone       : UT-03:00\n*****\n"
        " Date_(ZONE)_HR:MN     R.A._____(ICRF)_____DEC    APmag             delta\n*****\n$$SOE\n"
        " 2019-Jan-01 01:00 *m  12 30 00.00 -00 30 00.0     n.a.  0.00257000000000\n$$EOE\n",
        "Target body name: Mars (499)\nCenter body name: Earth (399)\nCenter-site name: GEOCENTRIC\n*****\n"
        "Date_________JDTT, , ,R.A._(ICRF), DEC_(ICRF),\n*****\n$$SOE\n2458484.75, ,m, 187.5, -0.5,\n$$EOE\n",
    ],
    "sp3": [
        "#dV2020  1  1  0  0  0.00000000       1 ORBIT IGb14 FIT  XYZ\n## 2086 259200.00000000   900.00000000 58849\n"
        "%c M  cc GPS ccc\n*  2020  1  1  0  0 50.00000000\n"
        "PG01  15000.000001 -20000.000000   1000.000000 999999.999999\n"
        "VG01  10000.000000 -20000.000000      5.000000 999999.999999\nEOF\n"
    ],
    "oem": [
        "CCSDS_OEM_VERS = 2.0\nMETA_START\nOBJECT_NAME = A\nCENTER_NAME = EARTH\nREF_FRAME = EME2000\n"
        "TIME_SYSTEM = UTC\nMETA_STOP\nCOMMENT 1\n2020-032T00:00:00 7000 0 0 0 7.5 0\n"
        "COVARIANCE_START\n1.0\nCOVARIANCE_STOP\n"
    ],
    "sinex": [station_files.SINEX],
    "ssc": [station_files.SSC],
    "post-seismic": [station_files.POST_SEISMIC, station_files.SINEX_POST_SEISMIC],
}


def sound_files():
    """The bytes of some files, by the name of their format."""
    files = _TEXTS | {"workbook": [_workbook(write_xlsx), _workbook(write_ods)]}
    files |= {form.removeprefix("ascii."): [_by_astropy(form)] for form in ("ascii.ecsv", "fits", "votable")}
    return {name: [each.encode() if isinstance(each, str) else each for each in some] for name, some in files.items()}
