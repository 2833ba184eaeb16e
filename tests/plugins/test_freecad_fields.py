"""Each key of the schema as a property and a row of the panel."""

import json
import re
import zipfile
from contextlib import suppress
from pathlib import Path

from bevelcad.design.keys import design_keys
from bevelcad.design.quantities import INCH
from bevelcad.design.values import read_value
from bevelcad.errors import DesignError
from bevelcad.freecad import tasks
from bevelcad.freecad.fields import RESERVED, fields, held, property_names

LISTS = ([[30.5, 40], [25, 60, "k6"]], [8, 9.5, 120], [6.5, 2.75], "#10", 4.5, 3, True)


def sample(key):
    """A value in mm that is not the default, and has digits to lose."""
    number, other = (float(f"{key.low + min(key.high - key.low, 50) / share:.12g}") for share in (3, 7))
    whole = int(min(key.high, key.low + 4))
    by_kind = {
        "integer": [whole],
        "pair": [[whole, whole + 1]],
        "flag": [key.default != "true"],
        "choice": key.choices[::-1],
        "text": ["Müller <b>8620"],
        "path": ["/a folder/ü.csv"],
        "fit": ["JS9"],
        "lengths": [[number, other]],
        "angles": [[number, other]],
        "list": LISTS,
    }
    for value in by_kind.get(key.kind, [number]):
        with suppress(DesignError):
            return read_value(key, value, 1.0)
    raise AssertionError(f"{key.name} takes none of the samples")


def test_every_key_comes_back_from_properties_a_document_and_the_panel(freecad, tmp_path):
    keys = {name: key for name, key in design_keys().items() if name != "format"}
    values = {name: sample(key) for name, key in keys.items()}
    (tmp_path / "keys.json").write_text(json.dumps({name: held(keys[name], value) for name, value in values.items()}))
    found, output = freecad("holding", gui=True)
    assert "Traceback" not in output, output
    for written in (tasks.with_units(found["held"]), found["typed"]):
        for unit in (1.0, INCH):
            assert {name: read_value(keys[name], value, unit) for name, value in written.items()} == values
    # Released documents store Module, which hides only the name of the object's C++ module.
    assert {name for field in fields() for name in field.properties} & set(found["own"]) == {"Module"}


def test_no_two_keys_share_a_property_and_none_takes_one_of_freecads():
    names = [name for field in fields() for name in field.properties]
    assert len(set(names)) == len(names) and not RESERVED.intersection(names)
    assert property_names(["gear.pitch_diameter", "gear_pitch_diameter", "origin"]) == property_names([]) | {
        "gear_pitch_diameter": ("GearPitchDiameter",),
        "gear.pitch_diameter": ("Gear_PitchDiameter",),
        "origin": ("PairOrigin",),
    }


def test_a_released_property_keeps_its_key_and_its_type():
    """A stored property cannot change its type, so a key that changes its kind needs a migration."""
    stored = zipfile.ZipFile(Path(__file__).parent / "format-1.FCStd").read("Document.xml").decode()
    released = re.findall(r'<Property name="(\w+)" type="App::Property(\w+)" group="\w+" doc="([a-z_.]+): ', stored)
    assert len(released) > 60
    assert set(released) <= {(name, field.type, field.name) for field in fields() for name in field.properties}


def test_the_first_page_is_short_and_a_heading_stands_once_on_a_page():
    assert [field.page for field in fields()].count("Main") == 9
    places = [(field.page, field.heading) for field in fields()]
    assert places == sorted(places, key=places.index)
