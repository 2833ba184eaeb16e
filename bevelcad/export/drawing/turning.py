"""One member's turning drawing: choose sheet and scale, then draw the section and all that describes it."""

import cmath
import math
from dataclasses import dataclass
from weakref import finalize

from ezdxf.document import Drawing

from bevelcad.blank.tolerances import Tolerances
from bevelcad.cutting.member import Member
from bevelcad.export.drawing import border, callouts, dimensions, tables, view
from bevelcad.export.drawing.features import Side, Size, datum_surface, sizes
from bevelcad.export.drawing.lettering import DIAMETER, Units, literal
from bevelcad.export.drawing.pen import Pen
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.space import Box, Space
from bevelcad.synthesis.bodies import tolerances
from bevelcad.synthesis.gearset import Gearset

_SHEETS = {"A3": 420 + 297j, "A2": 594 + 420j, "A1": 841 + 594j}
# ISO 5455's scales, with others between them so that the part fills more of the sheet.
_RATIOS = [step * 10.0**power for power in range(4) for step in (1, 1.5, 2, 2.5, 4, 5)]
_SCALES = sorted({*(ratio for ratio in _RATIOS if ratio <= 200), *(1 / ratio for ratio in _RATIOS)}, reverse=True)
_LEAST_VIEW = 90.0  # mm on paper, each way, that the dimensions must leave for the part
_LEAST_LEFT = 50.0  # mm on paper behind the part, for the run-out frames that point at its back
_LEAST_DIAMETER = 40.0  # mm on paper: rather than draw the part smaller, leave the crossing point off the sheet
_SLANTS = [cmath.rect(1, math.radians(angle)) for angle in (60, -60, 30, -30, 120, -120, 150, -150)]


@dataclass(frozen=True)
class Page:
    """A finished drawing, and its sheet's size in mm as width + i height."""

    member: str
    pen: Pen
    sheet: complex

    @property
    def document(self) -> Drawing:
        return self.pen.document


@dataclass(frozen=True)
class _Layout:
    scale: float
    origin: complex
    sizes: list[Size]
    to_crossing: bool


_drawn: dict[int, tuple[Page, Page]] = {}


def pages(gearset: Gearset) -> tuple[Page, Page]:
    """The pinion's and the gear's, drawn once for as long as the gearset lives."""
    if id(gearset) not in _drawn:
        _drawn[id(gearset)] = _page(gearset, gearset.pinion, 1), _page(gearset, gearset.gear, 2)
        finalize(gearset, _drawn.pop, id(gearset))
    return _drawn[id(gearset)]


def _page(gearset: Gearset, member: Member, number: int) -> Page:
    design, module = gearset.design, gearset.cones.mean_normal_module
    keys = design.pinion if member.name == "pinion" else design.gear
    profile, units = Profile(member.body, member.cones), Units.of(design.units, module)
    limits = tolerances(keys, member.body, module)
    data, points = tables.gear_data(gearset, member, units), tables.contour_points(profile, units)
    notes = tables.notes(profile)

    margins = dimensions.margins(sizes(profile, limits, units, True))
    size = next((size for size, sheet in _SHEETS.items() if _has_room(sheet, margins, data, points, notes)), "A1")
    sheet = _SHEETS[size]
    area = border.view_area(sheet, len(notes))
    layout = _layout(profile, limits, units, area, to_crossing=True)
    if layout.scale * member.body.outside_diameter < _LEAST_DIAMETER:
        closer = _layout(profile, limits, units, area, to_crossing=False)
        layout = closer if closer.scale > layout.scale else layout

    pen = Pen.start(sheet, layout.origin, layout.scale, units)
    scale = f"{layout.scale:g}:1" if layout.scale >= 1 else f"1:{1 / layout.scale:g}"
    part, material = f"{member.name.capitalize()} blank", literal(keys.material or "")
    title = border.Title(literal(design.name), part, material, scale, f"{number} of 2, {size}")
    border.draw_border(pen, sheet, title, data, points, notes)
    _draw_view(pen, Space(sheet, area), profile, layout, limits)
    return Page(member.name, pen, sheet)


def _has_room(
    sheet: complex, margins: dict[Side, float], data: tables.Rows, points: tables.Rows, notes: list[str]
) -> bool:
    area = border.view_area(sheet, len(notes))
    room = min(area.width - margins["left"] - margins["right"], area.height - margins["above"] - margins["below"])
    return room >= _LEAST_VIEW and border.tables_fit(sheet, data, points)


def _layout(profile: Profile, limits: Tolerances, units: Units, area: Box, to_crossing: bool) -> _Layout:
    """The largest scale at which the part and its dimensions fit, and the origin that centres them."""
    found, part = sizes(profile, limits, units, to_crossing), view.bounds(profile)
    margins = dimensions.margins(found)

    def extent(scale: float) -> Box:
        # Off the sheet, the crossing point needs room for a remark instead.
        right = scale * part.high.real + margins["right"] + (8 if to_crossing else 60)
        right = max(right, scale * profile.crossing.real + 8) if to_crossing else right
        low = scale * part.low - complex(max(margins["left"], _LEAST_LEFT), margins["below"])
        return Box.between(low, complex(right, scale * part.high.imag + margins["above"]))

    fitting = (scale for scale in _SCALES if extent(scale).width <= area.width and extent(scale).height <= area.height)
    scale = next(fitting, _SCALES[-1])
    return _Layout(scale, area.centre - extent(scale).centre, found, to_crossing)


def _draw_view(pen: Pen, space: Space, profile: Profile, layout: _Layout, limits: Tolerances) -> None:
    real = view.bounds(profile)
    part = Box.between(pen.paper(real.low), pen.paper(real.high))
    axis_end = pen.paper(profile.crossing)
    if not layout.to_crossing:
        axis_end = complex(part.high.real + dimensions.margins(layout.sizes)["right"] + 10, axis_end.imag)
    view.draw_section(pen, space, profile)
    strokes = view.chain_lines(pen, profile, axis_end)
    for _, start, end in strokes:
        space.take_line([start, end], 0.5)
    if layout.to_crossing:
        _mark_crossing(pen, space, axis_end)

    rows = dimensions.stack(pen, space, part, axis_end, layout.sizes)
    for row in rows:
        dimensions.draw_linear(pen, space, row)
    for segment in profile.segments:
        if segment.name in ("face", "toe", "heel"):
            dimensions.draw_angle(pen, space, profile, segment)
    if rounding := profile.first("rounding"):
        dimensions.draw_radius(pen, space, profile, rounding)
    _draw_checks(pen, space, profile, rows, limits)
    _draw_remarks(pen, space, profile, axis_end, layout.to_crossing)
    view.draw_round_lettering(pen, space, strokes)


def _mark_crossing(pen: Pen, space: Space, at: complex) -> None:
    pen.circle("DIMENSIONS", at, 1.0)
    for arm in (2.5, 2.5j):
        pen.line("DIMENSIONS", at - arm, at + arm)
        space.take_line([at - arm, at + arm], 100)


def _draw_checks(pen: Pen, space: Space, profile: Profile, rows: list[dimensions.Row], limits: Tolerances) -> None:
    """Run-out goes on Paulins' plane and cylinder, or else on the face and back cones; and on the mounting face."""
    datum = next(row for row in rows if row.size.datum)
    mounting = callouts.anchors(pen, profile, profile.surface("mounting"))
    # A narrow shoulder is better reached on its extension line, which runs down to the lowest dimension.
    top, bottom = (
        pen.paper(view.bounds(profile).low).imag,
        min(row.line[0].imag for row in rows if not row.size.upright),
    )
    mounting += [(complex(pen.origin.real, y), -1 + 0j) for y in range(int(top) - 4, int(bottom) + 2, -4)]
    callouts.draw_datum(pen, space, "A", [(datum.line[0], -1j), (datum.line[1], 1j)])
    callouts.draw_datum(pen, space, "B", mounting)
    if not profile.body.ends:
        checked = profile.surface("face"), profile.surface("heel", "face")
    elif any(symbol.startswith("dci") for symbol in profile.body.ends):
        checked = profile.surface("toe_ring", "face"), profile.surface("heel")
    else:
        checked = profile.surface("toe"), profile.surface("heel_ring", "face")
    surfaces = [surface for surface in dict.fromkeys(checked) if surface.name != datum_surface(profile)]
    for places in (*(callouts.anchors(pen, profile, surface) for surface in surfaces), mounting):
        callouts.draw_runout(pen, space, pen.units.short(limits.runout), "A", places)


def _draw_remarks(pen: Pen, space: Space, profile: Profile, axis_end: complex, to_crossing: bool) -> None:
    body, length = profile.body, pen.units.short
    if body.keyway:
        mouth = pen.paper(view.hole_mouth(profile, body.bore / 2 + body.keyway.depth / 2))
        lines = ["Keyway, through", f"{length(body.keyway.width)} JS9 wide"]
        callouts.draw_remark(pen, space, lines, [(mouth, slant) for slant in _SLANTS[:4]])
    if body.bolts:
        mouth = pen.paper(view.hole_mouth(profile, body.bolts.circle_diameter / 2))
        lines = [f"{body.bolts.count} x {DIAMETER}{length(body.bolts.diameter)} through,", "equally spaced"]
        callouts.draw_remark(pen, space, lines, [(mouth, slant) for slant in _SLANTS[:4]])
    if not to_crossing:
        pen.arrow("DIMENSIONS", axis_end - 5, axis_end + 5)
        lines = ["To the crossing point:", f"{pen.units.fixed(body.mounting_distance)} from B"]
        callouts.draw_remark(pen, space, lines, [(axis_end - 3, slant) for slant in _SLANTS])
