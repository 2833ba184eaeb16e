"""Lettering on drawings of every size: apart, inside the frame, and never a control code."""

import math
import random
import re
from contextlib import suppress
from dataclasses import dataclass
from types import SimpleNamespace

import ezdxf
import numpy as np
import pytest
from blank_designs import cones_of, rough_gear_size
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from random_bodies import random_keys

from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.export import dxf, pdf
from bevelcad.export.drawing.turning import pages
from bevelcad.synthesis.bodies import bodies


@dataclass
class Blanks:
    """All that a drawing reads of a gearset. The teeth are not cut, so their sizes only fill the table's cells."""

    design: object
    cones: object
    pinion: object
    gear: object
    meshing: object


def blanks(**keys):
    diameter, angle = rough_gear_size(Request(**keys))
    outer, module = diameter / (2 * math.sin(angle)), diameter / keys["teeth"][1]
    usual = {"face_width": min(0.3 * outer, 10 * module), "cutter_radius": outer, "spiral_angle": 35}
    design = Request(**usual | {"taper": "uniform", "process": "face-milling", "name": "Pair"} | keys)
    cones = cones_of(design.model_dump())
    members = [
        SimpleNamespace(
            name=name, cones=getattr(cones, name), body=body, chordal_thickness=module, chordal_addendum=module
        )
        for name, body in zip(("pinion", "gear"), bodies(design, cones), strict=True)
    ]
    return Blanks(design, cones, *members, SimpleNamespace(backlash=module / 30))


def lettering(page):
    """Each text's words, and its box in mm as the PDF's font sets it."""
    figure = pdf.figure(page)
    figure.set_dpi(254)
    renderer = FigureCanvasAgg(type(figure)((1, 1), dpi=254)).get_renderer()
    labels = [artist for artist in figure.artists if isinstance(artist, Text)]
    return [label.get_text() for label in labels], np.array(
        [label.get_window_extent(renderer).extents for label in labels]
    ) / 10


def assert_legible(gearset):
    for page in pages(gearset):
        words, boxes = lettering(page)
        assert (boxes[:, :2] >= (20, 10)).all()
        assert (boxes[:, 2:] <= (page.sheet.real - 10, page.sheet.imag - 10)).all()
        shared = np.minimum(boxes[:, None, 2:], boxes[None, :, 2:]) - np.maximum(boxes[:, None, :2], boxes[None, :, :2])
        assert [(words[a], words[b]) for a, b in np.argwhere(np.triu((shared > 0).all(2), 1))] == []


def varied(count, seed):
    draw = random.Random(seed)
    for _ in range(count):
        pinion, module = draw.choice([6, 9, 14, 25, 50]), draw.choice([0.5, 1, 2.5, 6, 11, 20])
        gear = round(pinion * draw.choice([1, 1.3, 2, 3.5, 6, 10]))
        widest = math.degrees(math.acos(-pinion / gear))
        yield {
            "teeth": (pinion, gear),
            "module": module,
            "shaft_angle": min(widest, draw.choice([90, 90, 90, 30, 60, 120])),
            "offset": draw.choice([0, 0, 0.05]) * gear * module,
            "taper": draw.choice(["uniform", "standard", "tilted-root-line"]),
            "profile_shift": 0.4 * (1 - pinion / gear),
            "ends": draw.choice(["paulins", "paulins", "complementary"]),
            "units": draw.choice(["mm", "mm", "inch"]),
        }


CORNERS = [{"teeth": teeth, "module": module} for teeth in ((20, 20), (10, 100)) for module in (0.5, 20)]
CORNERS.append(
    {"teeth": (14, 140), "module": 0.5, "shaft_angle": 60, "offset": 3.5, "ends": "complementary", "units": "inch"}
)
CROWDED = [
    {
        "teeth": (9, 37),
        "module": 4,
        "name": "W" * 200,
        "pinion": {"shaft": [(30 - step, 6) for step in range(steps)], "material": "M" * 90},
        "gear": {"bolts": 7, "keyway": True, "hub_diameter": 50},
    }
    for steps in (3, 20)
]


@pytest.mark.parametrize("keys", [*CORNERS, *CROWDED, *varied(12, seed=1)])
def test_no_text_overlaps_or_leaves_the_frame(keys):
    assert_legible(blanks(**keys))


def texts(page):
    entities = page.document.modelspace().query("TEXT DIMENSION")
    return [entity.dxf.text for entity in entities]


def test_a_far_crossing_point_is_given_in_words():
    gearset = blanks(teeth=(10, 100), module=2, shaft_angle=30)
    assert f"{gearset.pinion.body.mounting_distance:.3f} from B" in texts(pages(gearset)[0])


def test_the_design_sets_the_tolerances():
    keys = {"bore": 20, "bore_fit": "K6", "runout": 0.015, "mounting_tolerance": 0.02, "outside_tolerance": 0.3}
    pinion, gear = map(texts, pages(blanks(teeth=(17, 29), module=6, pinion=keys)))
    assert {"%%c<> K6", "0.015", "<> %%p0.02", "dae1 = %%c<> 0/-0.3"} <= set(pinion)
    # ISO 286 at 120 to 180 mm: IT7 is 40 µm and IT9 is 100 µm.
    assert {"%%c<> H7", "0.04", "<> %%p0.05", "de2 = %%c<> 0/-0.1"} <= set(gear)


def test_inch_drawings_are_in_inches():
    gearset = blanks(teeth=(16, 32), diametral_pitch=8, units="inch", gear={"bore": 25.4, "runout": 0.0254})
    page = pages(gearset)[1]
    (bore,) = [entity for entity in page.document.modelspace().query("DIMENSION") if "H7" in entity.dxf.text]
    assert (page.document.units, bore.get_measurement()) == (ezdxf.units.IN, pytest.approx(1))
    words = texts(page)
    assert words[words.index("Outer pitch diameter") + 1] == "4.0000"
    assert words[words.index("Diametral pitch of the gear") + 1] == "8.0000"
    assert "0.001" in words


@pytest.mark.parametrize("name", [r"5%%%c \P\U+2300 ^J", r"%<\AcVar Login>% {\fx;y}", "a\n  0\r\nEOF", "$\\x$ 齿轮 ü"])
def test_a_users_words_stay_words(name, tmp_path):
    gearset = blanks(teeth=(13, 35), module=3, name=name, gear={"material": name})
    dxf.write(gearset, tmp_path)
    pdf.write(gearset, tmp_path)
    entities = list(ezdxf.readfile(tmp_path / "gear.dxf").modelspace().query("TEXT"))
    words = [entity.dxf.text for entity in entities]
    for label in ("Title", "Material"):
        entity = entities[words.index(label) + 1]
        assert not any(code in entity.dxf.text for code in ("%%", "%<", "\\", "^", "\n"))
        assert entity.plain_text() == entity.dxf.text
        letters = [[c for c in text if c.isalnum() and c != "\u02c6"] for text in (entity.dxf.text, name)]
        assert letters[0] == letters[1]


def test_both_files_come_from_one_drawing():
    gearset = blanks(teeth=(13, 35), module=3)
    assert pages(gearset) is pages(gearset)
    assert pages(blanks(teeth=(13, 35), module=3)) is not pages(gearset)


FEATURES = {
    "pinion": {"shaft": [(20, 20, "k6"), (16, 25)], "cross_hole": 4, "chamfer": 0.5, "drawing_number": "A-17"},
    "gear": {"bore": 25.4, "keyway": "ansi", "set_screw": True, "front_hub": (40, 4)},
}


def test_a_drawing_states_fits_keyway_finish_number_and_a_standard_scale():
    gearset = blanks(teeth=(13, 35), module=3, units="inch", **FEATURES)
    assert_legible(gearset)
    pinion, gear = map(texts, pages(gearset))
    assert {"%%c<> k6", "Ra 32", "Ra 63", "A-17", "%%c0.1575 through"} <= set(pinion)
    assert {"Tap 5/16-18 UNC to the bore,", "Pair-2"} <= set(gear)
    assert any("General tolerances" in words for words in gear)
    sizes = {
        each.dxf.text: each.get_measurement() for each in pages(gearset)[1].document.modelspace().query("DIMENSION")
    }
    assert (sizes["<> +0.002/0"], sizes["<> +0.01/0"]) == pytest.approx((0.25, 1.114))
    for words in (pinion, gear):
        assert re.fullmatch(r"[125]0*:1|1:[125]0*", words[words.index("Scale") + 1])


def test_random_bodies_are_legible():
    draw, drawn = random.Random(3), 0
    for keys in varied(10, seed=2):
        plain = blanks(**keys)
        for name in ("pinion", "gear"):
            given = random_keys(draw, getattr(plain, name).body, keys["module"], name)
            changed = keys | {name: {key.split(".")[1]: value for key, value in given.items()}}
            with suppress(DesignError):
                blanks(**changed)
                keys, drawn = changed, drawn + 1
        assert_legible(blanks(**keys))
    assert drawn > 6
