"""Damaging a file at random, and trying the command on it."""

import contextlib
import io
import re
import traceback
import zipfile

import station_files
from armillary.model.cli.main import main

_MARKS = [bytes([mark]) for mark in b"-+\",\t|#\n\r:.= 0{}\\;*@!%(~/'\0"]
_WORDS = "nan inf 1e999 1e-999 1e308 -00 60 24 99 9999 B1950 J1 APP GAL 0000 00:000:00000 2020-02-30 \u00a0 ٣ ² − °"
_PIECES = [*_MARKS, *(word.encode() for word in _WORDS.split(" ")), b"9" * 40, b"9" * 5000, b"\xff", b""]
_WORD = re.compile(rb"[\w.+-]+")
_CONVERSIONS = (
    "--to ICRS --epoch 2020-01-01",
    "--to GCRS --epoch 2020-01-01",
    "--to ICRS --from ICRS",
    "--to AltAz --site paranal --epoch 2020-01-01 --add airmass",
    "--to tt",
)
_OF_STATIONS = ("--to ITRS --from ITRF2020 --epoch 2020-01-01", "--to ETRF2000 --epoch 2010-03-01")
_OUTPUTS = ("csv", "csv", "csv", "csv", "csv", "ecsv", "vot", "fits")


def damaged(data, dice, longest_run=30_000):
    """The file with a few changes. In a workbook, they are mostly to one of its parts."""
    if zipfile.is_zipfile(stream := io.BytesIO(data)) and dice.random() < 0.9:
        with contextlib.suppress(Exception), zipfile.ZipFile(stream) as before:
            parts = {name: before.read(name) for name in before.namelist()}
            name = dice.choice([*parts, *[max(parts, key=lambda name: len(parts[name]))] * 5])
            parts[name] = _changed(parts[name], dice, longest_run)
            with zipfile.ZipFile(stream := io.BytesIO(), "w") as after:
                for name, part in parts.items():
                    after.writestr(name, part)
            return stream.getvalue()
    for _ in range(dice.choice([1, 1, 1, 2, 2, 4, 8])):
        data = _changed(data, dice, longest_run)
    return data


def _changed(data, dice, longest_run):
    at, piece = dice.randint(0, len(data)), dice.choice(_PIECES)
    words, lines = list(_WORD.finditer(data, 0, 50_000)), data.split(b"\n")
    start, stop = dice.choice(words).span() if words else (at, at)
    match dice.choice(["cut", "add", "byte", "end", "word", "word", "field", "swap", "run", "line", "line"]):
        case "cut":
            return data[:at] + data[at + dice.randint(1, 30) :]
        case "add":
            return data[:at] + piece + data[at:]
        case "byte":
            return data[:at] + bytes([dice.randrange(256)]) + data[at + 1 :]
        case "end":
            return data[:at]
        case "word":
            return data[:start] + piece + data[stop:]
        case "field":  # Fixed widths stay as they are.
            return data[:start] + piece[: stop - start].rjust(stop - start) + data[stop:]
        case "swap":
            return data[:start] + (dice.choice(words)[0] if words else piece) + data[stop:]
        case "run":  # Long repeats are what make a pattern backtrack without end.
            repeated = dice.choice([piece, data[at : at + dice.randint(1, 12)], data[start : stop + 1]]) or b" "
            return data[:at] + repeated * (dice.choice([60, 1500, longest_run]) // len(repeated)) + data[at:]
    moved = lines.pop(at) if (at := dice.randrange(2 * len(lines))) < len(lines) else dice.choice(lines)
    place = dice.randint(0, len(lines))
    return b"\n".join(lines[:place] + [moved] * dice.randrange(2) + lines[place:])


def command_for(form, data, folder, dice):
    """The arguments of a command that reads the file, which is written to the folder."""
    (path := folder / "input").write_bytes(data)
    flags = dice.choice(_OF_STATIONS if form in ("sinex", "ssc", "post-seismic") else _CONVERSIONS).split()
    if form == "post-seismic":
        flags += ["--post-seismic", path]
        (path := folder / "stations").write_text(station_files.SSC)
    elif dice.random() < 0.5:  # Else a damaged file would often go to another reader.
        flags += ["--input-format", form]
    return ["table", *map(str, [path, *flags, "-o", folder / f"output.{dice.choice(_OUTPUTS)}"])]


def tried(command):
    """The exit status and what the user is told; or None, and the traceback."""
    with contextlib.redirect_stderr(told := io.StringIO()):
        try:
            return main(command), told.getvalue()
        except Exception:
            return None, traceback.format_exc()
