"""Lists of known targets, written in many layouts. Every row comes back right or failed, and none goes missing."""

import os
import random
from dataclasses import dataclass

import numpy as np
import pytest

from armillary.model import InputError

LISTS = int(os.environ.get("ARMILLARY_LISTS", "300"))
NAMES = ["Vega", "M31", "M 31", "M 1", "NGC 253", "Feige 15", "HD 12", "HD 189733", "3C 273", "alpha Cen A", "47 Tuc"]
NAMES += ["BD+28 4211", "SN 2011fe", "Field 7", "A", "R", "PSR B1950+08", "2MASS J0523-1403", "WASP-12", "Kepler-10 b"]
NAMES += ["V* RR Lyr", "GJ 1214", "Sky 02", "PG 1323-086", "61 Cyg B", "Dec", "TOI 101.01"]
NAMES += ["Hubble Deep Field", "star M", "Pal 5", "Kepler 23", "SA 102 286", "BD +28 4211", "GJ 105.5"]
TITLES = ("Targets for tonight", "# Programme 2026B, by RA", "Standard stars", "# R band, 300 s each", "")
OTHERS = {
    "vmag": lambda dice: f"{dice.uniform(-1, 19):.2f}",
    "filter": lambda dice: dice.choice("UBVRIHKzy"),
    "exptime": lambda dice: str(dice.choice([5, 10, 30, 45, 300, 1200])),
    "comment": lambda dice: dice.choice(["science", "dark time", "do 2 of these", "std"]),
}
TOLERANCE_DEG = 1e-9  # The places are made from the digits that are written, so only rounding is left.


def written(dice, form, limit):
    """An angle as text, and its value in its own unit. A `limit` of 24 makes it a right ascension."""
    whole, minutes, tenths = dice.randrange(limit), dice.randrange(60), dice.randrange(600)
    sign = dice.choice("+-") if limit == 90 else ""
    if form == "decimal":
        text = f"{sign.strip('+')}{dice.uniform(0, 360 if limit == 24 else 90):.5f}"
        return text, float(text) / (15 if limit == 24 else 1)
    if form == "minutes":
        text, size = f"{whole:02d} {tenths / 10:04.1f}", whole + tenths / 600
    else:
        marks = {"colons": ("::", ""), "spaces": ("  ", ""), "letters": ("hm" if limit == 24 else "dm", "s")}[form]
        text = f"{whole:02d}{marks[0][0]}{minutes:02d}{marks[0][1]}{tenths / 10:04.1f}{marks[1]}"
        size = whole + minutes / 60 + tenths / 36_000
    return sign + text, -size if sign == "-" else size


@dataclass
class Written:
    text: str
    places: dict[int, tuple[float, float] | None]
    """By line. None for a row that has lost a coordinate."""
    damaged: set[int]


def a_list(seed):
    dice = random.Random(seed)
    delimiter = dice.choice([",", ";", "\t", " ", " ", " ", "  ", "aligned"])
    has_header = dice.random() < 0.6
    form = dice.choice(["colons", "spaces", "spaces", "letters", "minutes", *["decimal"] * 2 * has_header])
    others = [name for name in OTHERS if dice.random() < 0.4]
    before = others[:1] if has_header and others[:1] != ["comment"] and dice.random() < 0.2 else []
    names = ["name", *before, "ra", "dec", *others[len(before) :]]
    is_spaced = delimiter in (" ", "  ", "aligned")

    def line(cells):
        return "".join(f"{cell:18}" for cell in cells).rstrip() if delimiter == "aligned" else delimiter.join(cells)

    lines = [dice.choice(TITLES) for _ in range(dice.randrange(3))]
    lines += [dice.choice(["", "", "# "]) + line(names)] * has_header
    places, damaged, count = {}, set(), dice.choice([1, 2, 3, 5, 12])
    for _ in range(count):
        (ra, hours), (dec, degrees) = written(dice, form, 24), written(dice, form, 90)
        cells = {"name": dice.choice(NAMES), "ra": ra, "dec": dec} | {name: OTHERS[name](dice) for name in others}
        row, place = [cells[name] for name in names], (15 * hours, degrees)
        # Damage shows only against rows that are whole.
        if count > 3 and len(damaged) < count // 4 and dice.random() < 0.3:
            damaged.add(len(lines) + 1)
            if dice.random() < 0.5:
                row.append(dice.choice(["7.5", "12", "extra"]))
            else:
                lost = dice.randrange(len(row))
                row[lost : lost + 1] = [""] * (is_spaced and dice.random() < 0.5)
                place = None if names[lost] in ("ra", "dec") else place
        lines.append(line(row))
        places[len(lines)] = place
        lines += [dice.choice(["", "# next"])] * (dice.random() < 0.1)
    return Written("\n".join(lines) + "\n", places, damaged)


@pytest.fixture(scope="module")
def outcomes(converted):
    found = []
    for seed in range(LISTS):
        made = a_list(seed)
        try:
            found.append((made, converted(made.text)))
        except InputError as error:
            pytest.fail(f"{error}\n{made.text}")
    return found


def rows_of(outcome):
    return {outcome.stored.lines()[row]: (status, outcome.results[row]) for row, status in enumerate(outcome["status"])}


def test_no_row_goes_missing_and_the_lines_add_up(outcomes):
    for made, outcome in outcomes:
        assert rows_of(outcome).keys() == made.places.keys(), made.text
        conversion = outcome.stored.conversion
        assert conversion.row_count + conversion.skipped_count == made.text.count("\n"), made.text


def test_every_row_is_right_or_failed(outcomes):
    for made, outcome in outcomes:
        for line, (status, place) in rows_of(outcome).items():
            if status == "ok":
                assert made.places.get(line), (line, made.text)
                assert np.abs(place - made.places[line]).max() < TOLERANCE_DEG, (line, made.text)


def test_rows_that_are_whole_seldom_fail(outcomes):
    """Failing every row would pass the other tests. A few are truly ambiguous, such as "Field 7 12 05.1 +20 10"."""
    whole = [
        status
        for made, outcome in outcomes
        for line, (status, _) in rows_of(outcome).items()
        if line not in made.damaged
    ]
    assert whole.count("ok") > 0.98 * len(whole)


CELLS = {
    "flux": lambda dice: f"{dice.choice([0, 1, 2.5, dice.gauss(0, 9)]):g}",
    "error": lambda dice: dice.choice([f"{dice.random():.2f}", "nan", "-99", "--"]),
    "chip": lambda dice: f"{dice.randrange(30):02}",
    "limit": lambda dice: dice.choice(["12.5", ">20", "13", "n/a"]),
    "start": lambda dice: f"{dice.randrange(24):02}:{dice.randrange(60):02}",
    "type": lambda dice: dice.choice(["V", "G2V", "ok"]),
}


@pytest.mark.parametrize("seed", range(40))
def test_a_word_for_each_column_is_read_in_turn_however_mixed_the_cells(converted, seed):
    dice = random.Random(seed)
    before, after = (dice.choices(list(CELLS), k=dice.choice(counts)) for counts in ([0, 1, 4], [0, 2, 8, 60]))
    used = dice.choice([["ra", "dec"], ["x", "y", "z"], ["mjd", "ra", "dec", "pmra", "pmdec"]])
    ranges = {"ra": (0, 360), "dec": (-90, 90), "mjd": (50_000, 60_000)}

    def number(name):
        return f"{round(dice.uniform(*ranges.get(name, (-900, 900))), dice.choice([0, 1, 2, 4, 4])):g}"

    names = [f"{name}{at}" if name in CELLS else name for at, name in enumerate(["name", *before, *used, *after])]
    rows = [
        [f"HD{row}", *(CELLS[name](dice) if name in CELLS else number(name) for name in [*before, *used, *after])]
        for row in range(dice.choice([3, 20]))
    ]
    outcome = converted("".join(" ".join(cells) + "\n" for cells in [names, *rows]))
    assert set(outcome["status"]) == {"ok"}
    assert [list(cells) for cells in zip(*(outcome[name] for name in names), strict=True)] == rows
