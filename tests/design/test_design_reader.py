"""Designs as people save and type them, and the refusals for the rest."""

import codecs
import math
from pathlib import Path

import numpy as np
import pytest

from bevelcad.design.read import parse_words, read_design
from bevelcad.design.text import decode
from bevelcad.errors import DesignError

BASE = {"teeth": (13, 35), "module": 3}
SAMPLE = 'name = "Größe 2 – 30°"\nteeth = [13, 35]\nmodule = 2.5\n[pinion]\nbore = 12\n'


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "my pair.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def refusal(source=None, overrides=None):
    with pytest.raises(DesignError) as caught:
        read_design(source, overrides)
    return caught.value


def test_two_numbers_leave_the_rest_to_the_geometry():
    design = read_design(None, BASE)
    assert (design.name, design.shaft_angle, design.pressure_angle, design.grid) == ("13x35", 90, 20, (9, 5))
    assert (design.spiral_angle, design.process, design.pinion.bore) == (None, None, None)


def test_default_names(saved):
    assert read_design(saved("teeth = [13, 35]\nmodule = 3")).name == "my pair"
    assert read_design("Face_Milled").name == "face-milled"


@pytest.mark.parametrize(
    "data",
    [
        *(
            SAMPLE.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        codecs.BOM_UTF16_BE + SAMPLE.encode("utf-16-be"),
        SAMPLE.encode().replace("ö".encode(), b"\xf6"),
        SAMPLE.replace("ö", "o\u0308"),
        SAMPLE.replace("\n", "\r\n"),
        SAMPLE.replace("\n", "\r"),
        SAMPLE.replace(" ", "\u00a0"),
        f"```toml\n{SAMPLE}```\n",
    ],
    ids=range(13),
)
def test_files_as_saved(saved, data):
    design = read_design(saved(data))
    assert (design.name, design.teeth, design.module, design.pinion.bore) == ("Größe 2 – 30°", (13, 35), 2.5, 12)


@pytest.mark.parametrize("data", ["Шестерня".encode("cp1251"), "锥齿轮".encode("gbk"), b"PK\3\4\0\0", b"\xff\xfea"])
def test_other_encodings_are_not_guessed(data):
    with pytest.raises(DesignError, match=r"settings: .*UTF-8"):
        decode(data, "settings")


TYPED = [
    ("teeth", "13/44", (13, 44)),
    ("teeth", "13,44", (13, 44)),
    ("teeth", "13 × 44", (13, 44)),
    ("teeth", "[13, 44]", (13, 44)),
    ("module", "2,5", 2.5),
    ("module", "2.5 mm", 2.5),
    ("backlash", "0,125", 0.125),
    ("offset", "−5", -5),
    ("face_width", "1.25 in", 31.75),
    ("face_width", '1 1/4"', 31.75),
    ("cutter_radius", "3in", 76.2),
    ("length_crowning", "50 um", 0.05),
    ("length_crowning", "50 µm", 0.05),
    ("transmission_error", "40 µrad", 40),
    ("spiral_angle", "26°57'", 26.95),
    ("spiral_angle", "26º 56′ 15″", 26.9375),
    ("spiral_angle", "35 deg", 35),
    ("gear.addendum_angle", "-0°30'", -0.5),
    ("pinion_hand", "Right", "right"),
    ("pinion_hand", "RH", "right"),
    ("pinion_hand", "right-hand", "right"),
    ("process", "Face Milling", "face-milling"),
    ("formate", "True", True),
    ("formate", "no", False),
    ("pinion.bore", "0", 0),
    ("pinion.bore_fit", "h7", "H7"),
    ("pinion.material", "8620", "8620"),
    ("pinion.keyway", "yes", True),
    ("pinion.keyway", "6x2.8", (6, 2.8)),
    ("pinion.keyway", "6;2,8", (6, 2.8)),
    ("pinion.shaft", "30x40,25x60", ((30, 40), (25, 60))),
    ("pinion.shaft", "30x40,5;25x60", ((30, 40.5), (25, 60))),
    ("pinion.shaft", "[[30, 40], [25, 60]]", ((30, 40), (25, 60))),
    ("pinion.shaft", "[30, 40]", ((30, 40),)),
    ("gear.bolts", "8", 8),
    ("gear.bolts", "8,9,120", (8, 9, 120)),
]


@pytest.mark.parametrize(("key", "typed", "expected"), TYPED)
def test_values_as_typed_in_words_and_unquoted_in_files(saved, key, typed, expected):
    written = {"teeth": "[13, 35]", "module": "3"} | {key: typed}
    words = [f"{name}={value}" for name, value in written.items()]
    lines = [f"{name.upper()} = {value}  # a comment" for name, value in written.items()]
    for design in read_design(*parse_words(words)), read_design(saved("\n".join(lines))):
        value = design.value(key)
        assert value == (pytest.approx(expected, abs=1e-12) if isinstance(expected, float) else expected)


def test_slips_in_a_file(saved):
    design = read_design(saved("Teeth: [13,\n 35]\nmodule = 3\nFace width = 20\nname = “A # B”\n[Gear]\nBore = 30"))
    assert (design.teeth, design.face_width, design.name, design.gear.bore) == ((13, 35), 20, "A # B", 30)


def test_python_values():
    design = read_design(
        None,
        {
            "teeth": np.array([13, 35]),
            "module": np.float32(2.5),
            "formate": np.True_,
            "backlash": None,
            "pinion": {"shaft": [np.array([30, 40]), (np.int64(25), "2 in")]},
            "gear.bolts": [np.int8(8), 9, 120.0],
        },
    )
    assert (design.teeth, design.module, design.formate, design.backlash) == ((13, 35), 2.5, True, None)
    assert (design.pinion.shaft, design.gear.bolts) == (((30, 40), (25, 50.8)), (8, 9, 120))


def test_inches_apply_to_their_own_source_and_to_words_on_it(saved):
    path = saved('units = "inch"\nteeth = [13, 35]\nmodule = 3\nface_width = 1\n[gear]\nbolts = [8, 0.25, "70 mm"]')
    design = read_design(path, {"pinion.bore": 0.5})
    assert (design.module, design.face_width, design.pinion.bore, design.gear.bolts) == (3, 25.4, 12.7, (8, 6.35, 70))
    design = read_design(path, {"units": "mm", "pinion.bore": 12})
    assert (design.face_width, design.pinion.bore) == (25.4, 12)
    design = read_design("baler", {"pinion.bore": 1, "units": "inch"})
    assert (design.units, design.face_width, design.pinion.bore, design.gear.bore) == ("inch", 31, 25.4, 40)


def test_an_override_replaces_other_ways_to_say_the_same():
    assert read_design("baler", {"module": 5}).gear_pitch_diameter is None
    assert read_design("baler", {"module": None}).gear_pitch_diameter == 174
    assert read_design("hypoid", {"module": 9}).gear.mean_radius is None
    assert read_design("hypoid", {"clearance_factor": 0.3}).clearance is None
    assert read_design("formate-crowned", {"transmission_error": 30}).profile_crowning is None


@pytest.mark.parametrize("nothing", [None, "default"])
def test_an_override_can_take_a_key_out(nothing):
    assert read_design("face-hobbed", {"process": "face-milling", "blade_groups": nothing}).blade_groups is None


def test_sizes_that_agree_stand_together():
    assert read_design(None, BASE | {"diametral_pitch": 8.46667, "gear_pitch_diameter": 105}).module == 3


def test_settings_lie_beside_the_file_but_words_are_relative_to_the_working_folder(saved, tmp_path):
    path = saved('teeth = [13, 35]\nmodule = 3\nsettings = "sheets/a.csv"')
    assert Path(read_design(path).settings) == tmp_path / "sheets" / "a.csv"
    assert Path(read_design(path, {"settings": Path("b.csv")}).settings) == Path.cwd() / "b.csv"


@pytest.mark.parametrize(("teeth", "module"), [((3, 3), 0.05), ((500, 1000), 100)])
def test_the_limits_themselves_are_accepted(teeth, module):
    assert read_design(None, {"teeth": teeth, "module": module}).teeth == teeth


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"teeth": None}, "teeth", "teeth=13,35"),
        ({"teeth": (35, 13)}, "teeth", "[13, 35]"),
        ({"teeth": (2, 35)}, "teeth", "3 to 1000"),
        ({"teeth": (13, 10**400)}, "teeth", "finite"),
        ({"teeth": (13.5, 35)}, "teeth", "whole"),
        ({"teeth": 13}, "teeth", "two whole numbers"),
        ({"module": None}, "module", "no size"),
        ({"module": math.nan}, "module", "finite"),
        ({"module": "1e999"}, "module", "finite"),
        ({"module": True}, "module", "not a number"),
        ({"module": np.True_}, "module", "not a number"),
        ({"module": 101}, "module", "0.05 to 100"),
        ({"module": "2²"}, "module", "not a number"),
        ({"module": "0.1 in"}, "module", "unit"),
        ({"module": "1,250"}, "module", "1.250 or 1250"),
        ({"module": None, "gear_pitch_diameter": 1}, "gear_pitch_diameter", "0.05 to 100"),
        ({"diametral_pitch": 8}, "diametral_pitch", "3.175"),
        ({"face_width": ""}, "face_width", "default"),
        ({"face_width": "11/4 in"}, "face_width", "not a number"),
        ({"spiral_angle": "26°75'"}, "spiral_angle", "minutes"),
        ({"length_crowning": 50}, "length_crowning", '"50 um"'),
        ({"profile_crowning": 2}, "profile_crowning", '"2 um"'),
        ({"edge_radius": 0}, "edge_radius", "range"),
        ({"grid": (9, 5000)}, "grid", "101"),
        ({"format": 2, "novelty": 1}, "format", "Upgrade"),
        ({"name": "a\x1b[2J"}, "name", "control"),
        ({"pinion_hand": "up"}, "pinion_hand", "left, right"),
        ({"modul": 3}, "modul", "module?"),
        ({"bore": 3}, "bore", "pinion.bore or gear.bore"),
        ({"gear": {"backlash": 0.1}}, "gear.backlash", "above the first"),
        ({"Module": 4}, "module", "twice"),
        ({"pinion": 13}, "pinion", "table"),
        ({"pinion.shaft": "12,5x40"}, "pinion.shaft", "30x40"),
        ({"gear.bolts": (8, 9)}, "gear.bolts", "circle"),
        ({"gear.bore_fit": "tight"}, "gear.bore_fit", "H7"),
        ({"gear": {"bore": 0, "keyway": True}}, "gear.keyway", "bore"),
        ({"transmission_error": 30, "profile_crowning": 0}, "transmission_error", "one of the two"),
    ],
)
def test_refusals_name_the_key_and_a_way_out(changes, key, words):
    error = refusal(None, BASE | changes)
    assert error.key == key
    assert words in str(error)


@pytest.mark.parametrize(
    ("context", "key", "value"),
    [
        ({"process": "straight"}, "spiral_angle", 30),
        ({"process": "straight"}, "offset", 5),
        ({"process": "straight"}, "formate", True),
        ({"process": "straight"}, "method", "five-cut"),
        ({"process": "straight"}, "cutter_radius", 50),
        ({"process": "face-hobbing"}, "taper", "duplex"),
        ({"process": "face-hobbing"}, "method", "straddle"),
        ({"process": "face-hobbing"}, "gear.dedendum_angle", 3),
        ({"taper": "uniform"}, "gear.addendum_angle", 1),
        ({"process": "face-milling"}, "blade_groups", 7),
        ({"method": "five-cut"}, "blade_groups", 7),
    ],
)
def test_contradictions_are_refused_and_the_way_out_works(context, key, value):
    written = BASE | context | {key: value}
    error = refusal(None, written)
    assert error.key == key
    assert f"{key}=default" in error.remedy
    assert read_design(None, written | {key: "default"}) == read_design(None, BASE | context)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no keys"),
        ("module = 3\nteeth = [13, 35]\nmodule = 4", "Line 3"),
        ("teeth = [13, 35\nmodule = 3", "Line 2"),
        ('name = "open\nmodule = 3', "Line 1"),
        ("teeth = [13, 35]\nmodule = inf", "finite"),
        ("teeth = " + "[" * 1500, "cannot be read"),
        ("a." * 5000 + "b = 1", "2000 characters"),
        ("#\n" * 60_000, "100 kB"),
    ],
    ids=range(8),
)
def test_broken_files(saved, content, words):
    assert words in str(refusal(saved(content)))


def test_sources_that_are_not_there(tmp_path):
    assert "example baler?" in refusal("bailer").remedy
    assert "cannot be read" in refusal(tmp_path).cause
    assert "cannot be read" in refusal("x" * 5000).cause


def test_words(tmp_path):
    assert parse_words(["baler", "Pinion.Bore=10", "name=a=b"]) == ("baler", {"pinion.bore": "10", "name": "a=b"})
    assert parse_words(["module", "=", "3", "teeth=", "9,36"]) == (None, {"module": "3", "teeth": "9,36"})
    (path := tmp_path / "m=3.toml").touch()
    assert parse_words([str(path)]) == (str(path), {})
    for words in (["face_width=1.25", "in"], ["module=3", "module=4"], ["module=3", "baler"]):
        with pytest.raises(DesignError):
            parse_words(words)
