"""The one table of a sheet's rows, for reading, writing and the manual.

RCOW to RHSP and W450 to UTEI are Stadtfeld's symbols; the others are for settings that he omits.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.cutting.setup import Setup

SHEET_FORMAT = 1
BACK = ("TOP", "BACK", "BACK_EDGE")  # a blade's back, which a sheet may leave open


def _same(value: float) -> float:
    return value


def _inverse(value: float) -> float:
    """A straight edge has no radius and a milled gear no indexing ratio; both print as 0."""
    return 1 / value if value else 0.0


# What reading does with a row. Teeth are cut from the cutter's and the machine's; the cones' are held against the
# design's; a reported one is a result for the shop, which changes nothing.
Role = Literal["format", "cutter", "machine", "identity", "cones", "reported", "check", "text"]


@dataclass(frozen=True)
class Symbol:
    """A row of the sheet. `printed` turns a setting's `Setup` field into its value, and `stored` turns it back."""

    symbol: str
    name: str
    unit: str | None  # None for text
    role: Role
    meaning: str = ""  # where the name does not say it all
    field: str = ""
    printed: Callable[[float], float] = _same
    stored: Callable[[float], float] = _same
    tool: Literal["any", "rotary", "straight"] = "any"

    def applies(self, setup: Setup) -> bool:
        known = self.symbol not in BACK or setup.top_width > 0
        return known and self.tool in ("any", "straight" if setup.straight else "rotary")


_DEGREES = math.degrees, math.radians
_ROOT_ANGLE = (lambda angle: -90 - math.degrees(angle)), (lambda angle: math.radians(-90 - angle))

_ROWS = (
    Symbol("RCOW", "Point radius", "mm", "cutter",
           "In the blade's plane, to where the straight edge would meet the tip. EDGE and RHSP do not move it.",
           "point_radius", tool="rotary"),
    Symbol("ALFW", "Blade angle", "deg", "cutter",
           "Between edge and cutter axis at `d = 0`. Positive narrows the blade towards its tip, on both blades.",
           "blade_angle", *_DEGREES),
    Symbol("S890", "Reference plane to blade tip", "mm", "cutter", "The tip is the plane `d = S890`.", "blade_depth"),
    Symbol("XSME", "Blade offset", "mm", "cutter",
           "From the cutter's axis to the blade's plane; 0 in face milling.", "blade_offset", tool="rotary"),
    Symbol("WAME", "Blade phase angle", "deg", "cutter",
           "The blade's place round the cutter. It matters only in hobbing.", "blade_phase", *_DEGREES, tool="rotary"),
    Symbol("RHSP", "Blade profile radius (0 is straight)", "mm", "cutter",
           "0 is straight. Positive hollows the blade, which crowns the profile; negative bulges it.",
           "blade_curvature", _inverse, _inverse),
    Symbol("EDGE", "Edge radius", "mm", "cutter",
           "An arc tangent to the side edge and to the tip. It cuts the fillet.", "edge_radius"),
    Symbol("TOP", "Top width", "mm", "cutter",
           "Along the tip, from the sharp corner that RCOW measures to the sharp corner of the back.", "top_width"),
    Symbol("BACK", "Back angle", "deg", "cutter",
           "Between the straight back and the cutter axis, signed as ALFW.", "back_angle", *_DEGREES),
    Symbol("BACK_EDGE", "Back edge radius", "mm", "cutter",
           "An arc tangent to the tip and to the back. 0 is a sharp corner.", "back_radius"),
    Symbol("FACING", "Tool direction", "deg", "cutter",
           "Turns the tool about Y.", "blade_phase", *_DEGREES, tool="straight"),
    Symbol("BOW", "Stroke radius (0 is straight)", "mm", "cutter",
           "0 is straight, and drops the term below. Positive cuts deeper at toe and heel.",
           "bow", _inverse, _inverse, tool="straight"),
    Symbol("W450", "Centre of roll", "deg", "machine",
           "The cradle's angle at `q = 0`: of the cutter's centre, from +Z towards +X.", "cradle_angle", *_DEGREES),
    Symbol("TZMM", "Radial distance", "mm", "machine",
           "From the cradle's axis to the cutter's centre.", "radial_distance"),
    Symbol("TYMM", "Sliding base", "mm", "machine",
           "Y of the cutter's centre at `q = 0`. Positive cuts deeper.", "sliding_base"),
    Symbol("WXMM", "Cutter tilt", "deg", "machine",
           "Between the cutter's axis and the cradle's. The cutter tilts about its centre.", "tilt", *_DEGREES),
    Symbol("WYMM", "Swivel angle", "deg", "machine",
           "Where the cutter's axis leans: 0 is away from the cradle's axis, and positive turns that about Y.",
           "swivel", *_DEGREES),
    Symbol("AWIM", "Machine root angle", "deg", "machine",
           "With γ = −90° − AWIM, the work's axis points along (0, sin γ, cos γ), towards its back.",
           "root_angle", *_ROOT_ANGLE),
    Symbol("TX2M", "Offset in the machine", "mm", "machine", "X of the work's axis.", "work_offset"),
    Symbol("TZ2M", "Machine centre to crossing point", "mm", "machine",
           "Along the work's axis; positive moves the work towards its back.", "centre_to_crossing"),
    Symbol("UDIF", "Ratio of roll", "", "machine", "Cradle turn for each turn of the work, at `q = 0`.", "roll_ratio"),
    Symbol("UTEI", "Indexing ratio (0 is single indexing)", "", "machine",
           "Cutter turns for each turn of the work: teeth over blade groups. 0 drops its term.",
           "indexing", _inverse, _inverse, "rotary"),
    Symbol("ROLL2", "Second-order roll", "1/rad", "machine",
           "Modified roll: the square's share in the work's turn.", "second_order_roll", tool="rotary"),
    Symbol("ROLL3", "Third-order roll", "1/rad2", "machine", "The cube's share.", "third_order_roll", tool="rotary"),
    Symbol("HELIX", "Helical feed", "mm/rad", "machine",
           "Added to the sliding base for each radian of roll.", "helical_feed", tool="rotary"),
    Symbol("WORK", "Work angle at the centre of roll", "deg", "machine",
           "The work's turn at `q = 0` and `θ = 0`.", "work_angle", *_DEGREES),
    Symbol("GENERATED", "Generated (1) or plunge cut (0)", "", "machine",
           "0 (Formate) holds `q = 0`: the cutter is fed along its own axis to that place.", "generated", float, bool),
    Symbol("FORMAT", "Format of this sheet", "", "format"),
    Symbol("NAME", "Design", None, "text"),
    Symbol("SHAFT", "Shaft angle", "deg", "cones"),
    Symbol("OFFSET", "Hypoid offset", "mm", "cones"),
    Symbol("MODULE", "Mean normal module", "mm", "cones"),
    Symbol("DRIVE", "Pressure angle on the drive side", "deg", "cones"),
    Symbol("COAST", "Pressure angle on the coast side", "deg", "cones"),
    Symbol("BACKLASH", "Normal backlash", "mm", "reported"),
    Symbol("TEETH", "Number of teeth", "", "identity"),
    Symbol("HAND", "Hand", None, "identity"),
    Symbol("SPIRAL", "Mean spiral angle", "deg", "cones"),
    Symbol("PITCH", "Pitch angle", "deg", "cones"),
    Symbol("FACE", "Face angle", "deg", "cones"),
    Symbol("ROOT", "Root angle", "deg", "cones"),
    Symbol("PITCH_APEX", "Pitch apex beyond crossing point", "mm", "cones"),
    Symbol("FACE_APEX", "Face apex beyond crossing point", "mm", "cones"),
    Symbol("ROOT_APEX", "Root apex beyond crossing point", "mm", "cones"),
    Symbol("CONE", "Mean cone distance", "mm", "cones"),
    Symbol("FACE_WIDTH", "Face width", "mm", "cones"),
    Symbol("ADDENDUM", "Mean addendum", "mm", "cones"),
    Symbol("DEDENDUM", "Mean dedendum", "mm", "cones"),
    Symbol("OUTSIDE", "Outside diameter", "mm", "reported"),
    Symbol("CROWN", "Crown to crossing point", "mm", "reported"),
    Symbol("MOUNTING", "Mounting distance", "mm", "reported"),
    Symbol("CHORD", "Mean normal chordal thickness", "mm", "reported"),
    Symbol("CHORD_HEIGHT", "Mean chordal addendum", "mm", "reported"),
    Symbol("DEPTH", "Mean whole depth", "mm", "reported"),
    Symbol("HEEL_DEPTH", "Whole depth at the heel", "mm", "reported"),
    Symbol("PROCESS", "Process", None, "text"),
    Symbol("GROUPS", "Blade groups", "", "reported"),
    Symbol("POINT_WIDTH", "Point width", "mm", "reported"),
    Symbol("POINT_LIMIT", "Limit point width (narrowest slot bottom)", "mm", "reported"),
    Symbol("PASS", "Pass, in cutting order", "", "reported"),
    Symbol("STOCK", "Least stock left on the flanks", "mm", "reported"),
    Symbol("START", "Start of roll (from the centre)", "deg", "reported"),
    Symbol("END", "End of roll (from the centre)", "deg", "reported"),
    Symbol("RESIDUAL", "RMS residual of the fit", "mm", "reported"),
    Symbol("CHECK", "Sum of the reported rows (shows an edit)", "", "check"),
    Symbol("WARNING", "Warning", None, "text"),
)  # fmt: skip
SYMBOLS = {row.symbol: row for row in _ROWS}
SETTINGS = tuple(row for row in _ROWS if row.field)
REPORTED = tuple(row.symbol for row in _ROWS if row.role == "reported")


def by_symbol(setup: Setup) -> dict[str, float]:
    """The settings that apply to this set-up's tool, in mm and degrees."""
    return {row.symbol: float(row.printed(getattr(setup, row.field))) + 0.0 for row in SETTINGS if row.applies(setup)}


def from_symbols(values: Mapping[str, float], side: int, straight: bool) -> Setup:
    """The inverse of `by_symbol`."""
    blank = Setup(side, 0, 0, 0, 0, 0, 0, 0, 0, straight=straight, top_width=values.get("TOP", 0))
    fields: dict[str, Any] = {row.field: row.stored(values[row.symbol]) for row in SETTINGS if row.applies(blank)}
    return replace(blank, **fields)


def share_machine(first: Mapping[str, float], second: Mapping[str, float]) -> bool:
    """Whether two flanks' settings differ in their blades only, so that one pass cuts both."""
    return all(first.get(row.symbol) == second.get(row.symbol) for row in SETTINGS if row.role == "machine")


def pair_by_symbol(cones: PairCones) -> dict[str, float]:
    return {
        "SHAFT": math.degrees(cones.shaft_angle),
        "OFFSET": cones.offset,
        "MODULE": cones.mean_normal_module,
        "DRIVE": math.degrees(cones.drive_pressure_angle),
        "COAST": math.degrees(cones.coast_pressure_angle),
    }


def blank_by_symbol(cones: MemberCones) -> dict[str, float | str]:
    return {
        "TEETH": cones.teeth,
        "HAND": cones.hand_name,
        "SPIRAL": math.degrees(cones.spiral_angle),
        "PITCH": math.degrees(cones.pitch.angle),
        "FACE": math.degrees(cones.face.angle),
        "ROOT": math.degrees(cones.root.angle),
        "PITCH_APEX": cones.pitch.apex,
        "FACE_APEX": cones.face.apex,
        "ROOT_APEX": cones.root.apex,
        "CONE": cones.mean_cone_distance,
        "FACE_WIDTH": cones.face_width,
        "ADDENDUM": cones.addendum,
        "DEDENDUM": cones.dedendum,
    }
