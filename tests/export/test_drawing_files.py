"""The examples' drawings, read back from their files and measured against the STEP solids."""

import math
import os
import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path

import ezdxf
import numpy as np
import pytest

import bevelcad

EXAMPLES = sorted(path.stem for path in (Path(bevelcad.__file__).parent / "design" / "examples").glob("*.toml"))
SHOP = {
    "teeth": (11, 30),
    "diametral_pitch": 6,
    "units": "inch",
    "pinion": {"shaft": [(1.25, 1.5), (1, 1)], "back_cone_extension": 0.05},
    "gear": {"bore": 1, "keyway": True, "hub_diameter": 1.75, "bolts": 6},
}
CLOSE = 1e-4  # mm


@pytest.fixture(scope="module", params=[*EXAMPLES, "shop"])
def folder(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("drawing")
    pair = bevelcad.Pair(**SHOP) if request.param == "shop" else bevelcad.load(request.param)
    pair.export(path, ["step", "dxf"])
    return path


class Turned:
    """A STEP solid's surfaces of revolution, as endless lines a r + b z = c of its axial section."""

    def __init__(self, path):
        import cadquery
        from OCP.BRepAdaptor import BRepAdaptor_Surface

        lines, self.angles, self.roundings, self.marks = set(), [], [], []
        self.key_width = self.key_floor = None
        for face in cadquery.importers.importStep(str(path)).val().Faces():
            surface, kind = BRepAdaptor_Surface(face.wrapped), face.geomType()
            if kind == "PLANE":
                place, normal = surface.Plane().Location(), surface.Plane().Axis().Direction()
                if abs(normal.Z()) > 1 - 1e-9:
                    lines.add((0, 1, round(place.Z(), 8)))
                elif abs(normal.X()) > 1 - 1e-9:
                    self.key_floor = place.X()
                else:
                    self.key_width = 2 * abs(place.Y())
            elif kind == "CYLINDER":
                place = surface.Cylinder().Location()
                # A bolt hole counts as its circle.
                off_axis = math.hypot(place.X(), place.Y())
                lines.add((1, 0, round(off_axis if off_axis > CLOSE else surface.Cylinder().Radius(), 8)))
            elif kind == "CONE":
                angle = abs(surface.Cone().SemiAngle())
                slope = math.tan(angle) * np.sign(face.Center().z - surface.Cone().Apex().Z())
                lines.add((1, round(-slope, 10), round(-slope * surface.Cone().Apex().Z(), 8)))
                self.angles.append(math.degrees(angle))
            elif kind == "TORUS":
                self.roundings.append(surface.Torus().MinorRadius())
        pairs = [np.array(pair, float) for pair in combinations(lines, 2)]
        crossing = (0, 0)
        self.corners = np.array(
            [crossing, *(np.linalg.solve(p[:, :2], p[:, 2]) for p in pairs if abs(np.linalg.det(p[:, :2])) > 1e-6)]
        )


def printed(dimension):
    """The figure that a dimension shows."""
    (text,) = [entity.plain_text() for entity in dimension.virtual_entities() if entity.dxftype() == "MTEXT"]
    return float(re.search(r"[\d.]+", text.split("=")[-1]).group())


@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_every_dimension_measures_the_solid(folder, member):
    document, solid = ezdxf.readfile(folder / f"{member}.dxf"), Turned(folder / f"{member}.step")
    auditor = document.audit()
    assert not auditor.has_errors
    assert not auditor.has_fixes
    unit, half_digit = {1: (25.4, 0.00005), 4: (1, 0.005)}[document.units]
    model = document.modelspace()
    words = [text.dxf.text for text in model.query("TEXT")]
    mounting = float(words[words.index("Mounting distance") + 1]) * unit
    mounting = min(solid.corners[:, 1], key=lambda z: abs(z - mounting))

    dimensions = model.query("DIMENSION")
    assert len(dimensions) >= 7
    bore = sum(dimension.get_measurement() * unit for dimension in dimensions if "H7" in dimension.dxf.text)
    for dimension in dimensions:
        value = dimension.get_measurement()
        if "JS9" in dimension.dxf.text:
            assert value * unit == pytest.approx(solid.key_width)
        elif re.search(r"\+[\d.]+/0", dimension.dxf.text):
            assert value * unit == pytest.approx(solid.key_floor + bore / 2)
        elif dimension.dimtype == 0:
            for point in (dimension.dxf.defpoint2, dimension.dxf.defpoint3):
                section = abs(point.y) * unit, mounting - point.x * unit
                assert np.abs(solid.corners - section).max(1).min() < CLOSE, dimension.dxf.text
            assert printed(dimension) == pytest.approx(value, abs=half_digit + 1e-9)
        elif dimension.dimtype == 2:
            assert min(abs(value - angle) for angle in solid.angles) < 1e-6
            assert printed(dimension) == pytest.approx(value, abs=0.005)
        else:
            assert solid.roundings == pytest.approx([value * unit] * max(1, len(solid.roundings)), abs=CLOSE)
            assert printed(dimension) == pytest.approx(value, abs=half_digit)
    lengths = [dimension.get_measurement() * unit for dimension in dimensions if dimension.dimtype == 0]
    assert min(abs(length - mounting) for length in lengths) < CLOSE


@pytest.fixture(scope="module")
def baler(tmp_path_factory):
    path = tmp_path_factory.mktemp("baler")
    bevelcad.load("baler").export(path, ["dxf", "pdf"])
    return path


def run(*command):
    if not shutil.which(command[0]) and os.environ.get("CI") != "true":
        pytest.skip(f"{command[0]} is not installed")
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def test_the_pdf_has_a_page_a_member_with_paulins_figures(baler):
    """Paulins et al., Procedia Engineering 69 (2014), with dai2, Bae2 and dci2 corrected."""
    assert "(A3)" in run("pdfinfo", baler / "drawings.pdf")
    pinion, gear, rest = run("pdftotext", "-raw", baler / "drawings.pdf", "-").replace(" ", "").split("\f")
    assert not rest
    for figure in ("Ai1=60.5", "dae1=Ø108.1", "dai1=Ø83.22", "Bae1=21.22", "Bce1=25.5", "Ø30H7", "Pinionblank"):
        assert figure in pinion.replace("\n", "")
    for figure in ("de2=Ø175", "Ai2=35.2", "dai2=Ø132.35", "Bae2=12.5", "dci2=Ø124", "Ø40H7", "Gearblank"):
        assert figure in gear.replace("\n", "")


def test_the_contour_table_lists_the_outline(baler):
    model = ezdxf.readfile(baler / "pinion.dxf").modelspace()
    upper, lower = model.query('LWPOLYLINE[layer=="OUTLINE"]')
    words = " ".join(text.dxf.text for text in model.query("TEXT"))
    for z, radius, bulge in upper.get_points("xyb"):
        assert f" {2 * radius:.3f} {z:.3f}" in words
        assert (z, -radius, -bulge) in [pytest.approx(point) for point in lower.get_points("xyb")]
    # The rounding is convex: it bulges out beyond its chord, and stays inside the sharp corner.
    (arc,) = [entity for entity in upper.virtual_entities() if entity.dxftype() == "ARC"]
    assert (arc.dxf.center.x, arc.dxf.radius) == pytest.approx((95 - 60.5 - 3.033, 3.033), abs=0.001)


def test_layers_carry_iso_line_weights(baler):
    document = ezdxf.readfile(baler / "gear.dxf")
    weights = {
        entity.dxf.layer: document.layers.get(entity.dxf.layer).dxf.lineweight for entity in document.modelspace()
    }
    assert (weights["FRAME"], weights["OUTLINE"], weights["DIMENSIONS"], weights["HATCH"]) == (70, 50, 25, 18)
    assert {"CENTRE", "PITCH_CONE", "ROOT_CONE", "TOLERANCES"} <= weights.keys()
