"""One member's turning drawing: choose sheet and scale, then draw the section and all that describes it."""

from dataclasses import dataclass
from weakref import finalize

from ezdxf.document import Drawing

from bevelcad.blank.tolerances import Tolerances
from bevelcad.cutting.member import Member
from bevelcad.export.drawing import border, callouts, dimensions, end_view, remarks, tables, view
from bevelcad.export.drawing.features import Side, Size, datum_surface, sizes
from bevelcad.export.drawing.lettering import Units, literal
from bevelcad.export.drawing.pen import Pen
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.space import Box, Space
from bevelcad.synthesis.bodies import tolerances
from bevelcad.synthesis.body_keys import body_keys
from bevelcad.synthesis.gearset import Gearset

_SHEETS = {"A3": 420 + 297j, "A2": 594 + 420j, "A1": 841 + 594j}
_RATIOS = [step * 10.0**power for power in range(4) for step in (1, 2, 5)]  # ISO 5455
_SCALES = sorted({*(ratio for ratio in _RATIOS if ratio <= 200), *(1 / ratio for ratio in _RATIOS)}, reverse=True)
_LEAST_VIEW = 90.0  # mm on paper, each way, that the dimensions must leave for the part
_LEAST_LEFT = 50.0  # mm on paper behind the part, for the run-out frames that point at its back
_LEAST_DIAMETER = 40.0  # mm on paper: rather than draw the part smaller, leave the crossing point off the sheet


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
    end_view: complex | None  # its centre on paper


_drawn: dict[int, tuple[Page, Page]] = {}


def pages(gearset: Gearset) -> tuple[Page, Page]:
    """The pinion's and the gear's, drawn once for as long as the gearset lives."""
    if id(gearset) not in _drawn:
        _drawn[id(gearset)] = _page(gearset, gearset.pinion, 1), _page(gearset, gearset.gear, 2)
        finalize(gearset, _drawn.pop, id(gearset))
    return _drawn[id(gearset)]


def _page(gearset: Gearset, member: Member, number: int) -> Page:
    design, module = gearset.design, gearset.cones.mean_normal_module
    keys = body_keys(design, member.name)
    profile, units = Profile(member.body, member.cones), Units.of(design.units, module)
    limits = tolerances(keys, member.body, module)
    data, points = tables.gear_data(gearset, member, units), tables.contour_points(profile, units)
    notes = tables.notes(profile, units)

    margins = dimensions.margins(sizes(profile, limits, units, True))
    size = next((size for size, sheet in _SHEETS.items() if _has_room(sheet, margins, data, points, notes)), "A1")
    sheet = _SHEETS[size]
    area, spare = border.view_area(sheet, len(notes)), border.under_tables(sheet, data, points)
    layout = _layout(profile, limits, units, area, spare, to_crossing=True)
    if layout.scale * member.body.outside_diameter < _LEAST_DIAMETER:
        closer = _layout(profile, limits, units, area, spare, to_crossing=False)
        layout = closer if closer.scale > layout.scale else layout

    pen = Pen.start(sheet, layout.origin, layout.scale, units)
    scale = f"{layout.scale:g}:1" if layout.scale >= 1 else f"1:{1 / layout.scale:g}"
    material = design.value(f"{member.name}.material") or design.material or ""
    words = design.name, keys.drawing_number or f"{design.name}-{number}", f"{member.name.capitalize()} blank", material
    name, drawing, part, material = map(literal, words)
    title = border.Title(name, drawing, part, material, scale, f"{number} of 2, {size}")
    border.draw_border(pen, sheet, title, data, points, notes)
    space = Space(sheet, area)
    if layout.end_view is not None:
        own = space if layout.end_view.real < area.high.real else Space(sheet, spare)
        end_view.draw_end_view(pen, own, member.body.hole, layout.end_view, limits, datum_surface(profile) == "bore")
    _draw_view(pen, space, profile, layout, limits)
    return Page(member.name, pen, sheet)


def _has_room(
    sheet: complex, margins: dict[Side, float], data: tables.Rows, points: tables.Rows, notes: list[str]
) -> bool:
    area = border.view_area(sheet, len(notes))
    room = min(area.width - margins["left"] - margins["right"], area.height - margins["above"] - margins["below"])
    return room >= _LEAST_VIEW and border.under_tables(sheet, data, points).height >= 0


def _layout(profile: Profile, limits: Tolerances, units: Units, area: Box, spare: Box, to_crossing: bool) -> _Layout:
    """The largest scale at which the part and its dimensions fit, and the origin that centres them.

    An end view is projected to the right of the section, or else stands in the `spare` room under the tables.
    """
    found, part = sizes(profile, limits, units, to_crossing), view.bounds(profile)
    margins = dimensions.margins(found)

    def extent(scale: float) -> Box:
        # Off the sheet, the crossing point needs room for a remark instead.
        right = scale * part.high.real + margins["right"] + (8 if to_crossing else 60)
        right = max(right, scale * profile.crossing.real + 8) if to_crossing else right
        low = scale * part.low - complex(max(margins["left"], _LEAST_LEFT), margins["below"])
        return Box.between(low, complex(right, scale * part.high.imag + margins["above"]))

    for scale in _SCALES:
        box, end = extent(scale), end_view.extent(profile.body.hole, scale)
        if end and _holds(area, both := Box.between(box.low, box.high + end.width)):
            origin = area.centre - both.centre
            return _Layout(scale, origin, found, to_crossing, origin + box.high.real + end.width / 2)
        if _holds(area, box) and (end is None or _holds(spare, end)):
            break
    return _Layout(scale, area.centre - box.centre, found, to_crossing, spare.centre - end.centre if end else None)


def _holds(room: Box, box: Box) -> bool:
    return box.width <= room.width and box.height <= room.height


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
    remarks.draw_holes(pen, space, profile)
    for segment in profile.segments:
        if segment.name in ("face", "toe", "heel"):
            dimensions.draw_angle(pen, space, profile, segment)
    for arc in (segment for segment in profile.segments if segment.centre):
        dimensions.draw_radius(pen, space, profile, arc)
    _draw_checks(pen, space, profile, rows, limits)
    if not layout.to_crossing:
        remarks.draw_far_crossing(pen, space, profile, axis_end)
    view.draw_round_lettering(pen, space, strokes)


def _mark_crossing(pen: Pen, space: Space, at: complex) -> None:
    pen.circle("DIMENSIONS", at, 1.0)
    for arm in (2.5, 2.5j):
        pen.line("DIMENSIONS", at - arm, at + arm)
        space.take_line([at - arm, at + arm], 100)


def _draw_checks(pen: Pen, space: Space, profile: Profile, rows: list[dimensions.Row], limits: Tolerances) -> None:
    """Run-out goes on Paulins' plane and cylinder, or else on the face and back cones; and on the mounting face."""
    mounting = callouts.anchors(pen, profile, profile.surface("mounting"))
    # A narrow shoulder is better reached on its extension line, which runs down to the lowest dimension.
    top, bottom = (
        pen.paper(view.bounds(profile).low).imag,
        min(row.line[0].imag for row in rows if not row.size.upright),
    )
    if profile.seat:
        mounting += [(complex(pen.origin.real, y), -1 + 0j) for y in range(int(top) - 4, int(bottom) + 2, -4)]
    for datum in (row for row in rows if row.size.datum):
        callouts.draw_datum(pen, space, "A", [(datum.line[0], -1j), (datum.line[1], 1j)])
    callouts.draw_datum(pen, space, "B", mounting)
    if not profile.body.ends:
        checked = profile.surface("face"), profile.surface("heel", "face")
    elif any(symbol.startswith("dci") for symbol in profile.body.ends):
        checked = profile.surface("toe_ring", "face"), profile.surface("heel", "face")
    else:
        checked = profile.surface("toe"), profile.surface("heel_ring", "face")
    surfaces = [surface for surface in dict.fromkeys(checked) if surface.name != datum_surface(profile)]
    for places in (*(callouts.anchors(pen, profile, surface) for surface in surfaces), mounting):
        callouts.draw_runout(pen, space, pen.units.short(limits.runout), "A", places)
    remarks.draw_finishes(pen, space, profile, mounting)
