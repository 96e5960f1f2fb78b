"""A few damaged files for each reader. `run.py` tries many more."""

import random

import pytest

from armillary.model.tables import open_table
from armillary.model.tables.readers.registry import INPUT_FORMATS
from fuzz.damage import command_for, damaged, tried
from fuzz.samples import sound_files

FILES = sound_files()


@pytest.mark.parametrize("form", INPUT_FORMATS)
def test_each_reader_has_sound_files_to_start_from(form, tmp_path):
    for data in FILES[form]:
        (tmp_path / "input").write_bytes(data)
        table = open_table(tmp_path / "input")
        assert (table.format, table.sample.faults) == (form, {})


@pytest.mark.parametrize("form", FILES)
def test_a_damaged_file_is_read_or_refused_with_a_reason(form, tmp_path):
    dice = random.Random(form)
    for _ in range(8):
        data = damaged(dice.choice(FILES[form]), dice, longest_run=1500)
        status, told = tried(command_for(form, data, tmp_path, dice))
        assert status in (0, 1, 2) and told, (data, told)
