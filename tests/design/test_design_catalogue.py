"""The examples, the starter file and the key reference agree with the schema."""

import re

import pytest

from bevelcad.design.catalogue import example_names
from bevelcad.design.keys import TABLES, design_keys
from bevelcad.design.read import read_design
from bevelcad.design.schema import PairKeys
from bevelcad.design.write import design_to_toml, starter_file


@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize("name", example_names())
def test_examples_round_trip(name, units, tmp_path):
    design = read_design(name, {"units": units})
    (path := tmp_path / "copy.toml").write_text(design_to_toml(design), encoding="utf-8")
    assert read_design(path) == design


def test_every_field_is_described():
    fields = {name for name in PairKeys.model_fields if name not in TABLES}
    fields |= {f"{table}.{name}" for table, model in TABLES.items() for name in model.model_fields}
    assert set(design_keys()) == fields
    assert all(bool(key.choices) == (key.kind == "choice") for key in design_keys().values())


def test_fixed_defaults_are_what_their_words_say():
    plain = read_design(None, {"teeth": (13, 35), "module": 3})
    fixed = {key.name: key.default for key in design_keys().values() if plain.gives(key.name)}
    assert read_design(None, fixed | {"teeth": (13, 35), "module": 3, "name": None}) == plain


def test_the_starter_file_reads_and_lists_every_key(tmp_path):
    (path := tmp_path / "starter.toml").write_text(starter_file(), encoding="utf-8")
    assert read_design(path).teeth == (13, 35)
    listed = re.findall(r"^(?:# )?(\w+) =", starter_file(), re.MULTILINE)
    assert listed == [name.rpartition(".")[2] for name in design_keys()]
