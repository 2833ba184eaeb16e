"""A DXF document that is drawn on in paper millimetres, and holds the part at full size in model space."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ezdxf import units as dxf_units
from ezdxf.document import Drawing
from ezdxf.entities.dimstyleoverride import DimStyleOverride
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.tools.pattern import ISO_PATTERN

from bevelcad.export.drawing.lettering import TEXT, Units

ARROW = 2.5  # mm on paper
OVERSHOOT = 1.5  # of an extension line past its dimension line
HATCH_PITCH = 2.5
_ANSI31_PITCH = 3.175
_STYLE = "BEVELCAD"
LEFT, CENTRE, RIGHT = (
    TextEntityAlignment.MIDDLE_LEFT,
    TextEntityAlignment.MIDDLE_CENTER,
    TextEntityAlignment.MIDDLE_RIGHT,
)


@dataclass(frozen=True)
class Layer:
    """A line weight in mm, of ISO 128's 0.5 group, and the lengths of its dashes and gaps on paper."""

    weight: float
    colour: int
    line_type: str = "Continuous"
    dashes: tuple[float, ...] = ()


_CHAIN = (9.0, 1.2, 0.6, 1.2)
LAYERS = {
    "OUTLINE": Layer(0.5, 7),
    "EDGES": Layer(0.5, 7),
    "THREADS": Layer(0.25, 7),
    "HATCH": Layer(0.18, 8),
    "CENTRE": Layer(0.25, 1, "CENTER", _CHAIN),
    "PITCH_CONE": Layer(0.25, 1, "CENTER", _CHAIN),
    "ROOT_CONE": Layer(0.25, 6, "DASHED", (3.0, 1.0)),
    "DIMENSIONS": Layer(0.25, 7),
    "TOLERANCES": Layer(0.25, 7),
    "TEXT": Layer(0.25, 7),
    "TABLES": Layer(0.25, 7),
    "FRAME": Layer(0.7, 7),
}


@dataclass(frozen=True)
class Pen:
    """`origin` is the place on paper of the model's origin, and `scale` is paper size over real size."""

    document: Drawing
    origin: complex
    scale: float
    units: Units

    @classmethod
    def start(cls, sheet: complex, origin: complex, scale: float, units: Units) -> "Pen":
        pen = cls(new("R2010", units=dxf_units.IN if units.inch else dxf_units.MM), origin, scale, units)
        document = pen.document
        document.styles.add(_STYLE, font="arial.ttf")
        for name, layer in LAYERS.items():
            if layer.line_type not in document.linetypes:
                pattern = [dash * pen.millimetre * (-1) ** index for index, dash in enumerate(layer.dashes)]
                document.linetypes.add(layer.line_type, [sum(map(abs, pattern)), *pattern])
            document.layers.add(
                name, color=layer.colour, linetype=layer.line_type, lineweight=round(100 * layer.weight)
            )
        sizes = {"dimtxt": TEXT, "dimasz": ARROW, "dimexe": OVERSHOOT, "dimexo": 0.8, "dimgap": 0.8, "dimcen": 0}
        figures = {"dimlfac": 1, "dimdec": units.decimals, "dimadec": 2, "dimzin": 8, "dimazin": 2, "dimdsep": ord(".")}
        placing = {"dimtad": 1, "dimtmove": 2, "dimtih": 0, "dimtoh": 0, "dimtofl": 0, "dimscale": pen.millimetre}
        style = document.dimstyles.new(_STYLE, dxfattribs={"dimtxsty": _STYLE, **sizes, **figures, **placing})
        style.dxf.discard("dimrnd")
        # Some programs, LibreCAD among them, draw dimensions anew from the header's style.
        style.copy_to_header(document)
        document.header["$LWDISPLAY"] = 1
        model = document.modelspace()
        model.reset_limits(pen.model(0), pen.model(sheet))
        model.reset_extents((*pen.model(0), 0), (*pen.model(sheet), 0))
        document.set_modelspace_vport(1.05 * sheet.imag * pen.millimetre, pen.model(sheet / 2))
        return pen

    @property
    def millimetre(self) -> float:
        """A millimetre of paper, in the model's units."""
        return 1 / (self.scale * self.units.size)

    def paper(self, point: complex) -> complex:
        """Where a point of the part, in real mm from the origin, lies on paper."""
        return self.origin + self.scale * point

    def model(self, point: complex) -> tuple[float, float]:
        placed = (point - self.origin) * self.millimetre
        return float(placed.real), float(placed.imag)

    def line(self, layer: str, start: complex, end: complex) -> None:
        self.document.modelspace().add_line(self.model(start), self.model(end), dxfattribs={"layer": layer})

    def loop(self, layer: str, corners: Sequence[complex]) -> None:
        self.arcs(layer, [(corner, 0.0) for corner in corners], closed=True)

    def arcs(self, layer: str, corners: Iterable[tuple[complex, float]], closed: bool) -> None:
        """A polyline through corners, each with the angle that the segment from it sweeps."""
        vertices = [(*self.model(corner), math.tan(sweep / 4)) for corner, sweep in corners]
        self.document.modelspace().add_lwpolyline(vertices, "xyb", close=closed, dxfattribs={"layer": layer})

    def circle(self, layer: str, centre: complex, radius: float) -> None:
        self.document.modelspace().add_circle(self.model(centre), radius * self.millimetre, {"layer": layer})

    def triangle(self, layer: str, *corners: complex) -> None:
        self.document.modelspace().add_solid([self.model(corner) for corner in corners], {"layer": layer})

    def arrow(self, layer: str, tail: complex, tip: complex, size: float = ARROW) -> None:
        back = size * (tail - tip) / abs(tail - tip)
        self.line(layer, tail, tip + back)
        self.triangle(layer, tip, tip + back * (1 + 1j / 6), tip + back * (1 - 1j / 6))

    def hatch(self, loops: Iterable[Sequence[complex]], steeper: bool) -> None:
        """At 45°, or at about 60°."""
        hatch = self.document.modelspace().add_hatch(color=256, dxfattribs={"layer": "HATCH"})
        # LibreCAD takes the angle for radians, where 12.8 is much the same turn, and knows only the metric pattern.
        angle, scale = 12.8 if steeper else 0.0, HATCH_PITCH * self.millimetre / _ANSI31_PITCH
        hatch.set_pattern_fill("ANSI31", color=256, angle=angle, scale=scale, definition=ISO_PATTERN["ANSI31"])
        for loop in loops:
            hatch.paths.add_polyline_path([self.model(corner) for corner in loop])

    def text(self, words: str, at: complex, align: TextEntityAlignment = LEFT, height: float = TEXT) -> None:
        attributes = {"layer": "TEXT", "style": _STYLE}
        text = self.document.modelspace().add_text(words, height=height * self.millimetre, dxfattribs=attributes)
        text.set_placement(self.model(at), align=align)

    def linear(self, ends: tuple[complex, complex], base: complex, upright: bool, text: str, at: complex) -> None:
        first, second = map(self.model, ends)
        dimension = self.document.modelspace().add_linear_dim(
            self.model(base), first, second, location=self.model(at), text=text, angle=90 * upright, dimstyle=_STYLE
        )
        _render(dimension)

    def angular(self, vertex: complex, legs: tuple[complex, complex], radius: float, text: str, at: complex) -> None:
        """Anticlockwise from the first leg to the second. A leg runs from the vertex as far as it is drawn."""
        centre, first, second = (self.model(vertex + leg) for leg in (0, *legs))
        middle = self.model(vertex + cmath.rect(radius, cmath.phase(legs[0]) + cmath.phase(legs[1] / legs[0]) / 2))
        # ezdxf draws from its second line to its first, but measures from the first to the second.
        dimension = self.document.modelspace().add_angular_dim_2l(
            middle,
            (centre, second),
            (centre, first),
            location=self.model(at),
            text=text,
            text_rotation=0,
            dimstyle=_STYLE,
        )
        _render(dimension)
        dimension.dimension.update_dxf_attribs({"defpoint3": first, "defpoint": second})

    def radial(self, centre: complex, radius: float, at: complex, text: str) -> None:
        dimension = self.document.modelspace().add_radius_dim(
            self.model(centre),
            radius=radius * self.millimetre,
            location=self.model(at),
            text=text,
            dimstyle=_STYLE,
            override={"dimtmove": 1},
        )
        _render(dimension)


def _render(dimension: DimStyleOverride) -> None:
    dimension.dimension.dxf.layer = "DIMENSIONS"
    dimension.render()
