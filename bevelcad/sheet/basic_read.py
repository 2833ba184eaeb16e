"""Reading basic machine settings as set-ups, held against the design's teeth and hands."""

import difflib
import math
import re
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import NamedTuple

from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.cutting.envelope import first_touch, flank_cut
from bevelcad.cutting.setup import SIDES, Setup, Setups
from bevelcad.design.text import shown
from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.basic import BASIC, BASIC_FORMAT, COLUMNS, ROLLING, from_basic
from bevelcad.sheet.symbols import SETTINGS
from bevelcad.sheet.table import (
    KEY,
    MEMBERS,
    Row,
    decimal_marks,
    file_text,
    hand_in,
    number_in,
    settings_header,
    settings_rows,
)

_POLAR, _CARTESIAN = ("radial_setting", "cradle_angle"), ("horizontal", "vertical")
_UNITS = {name: setting.unit for name, setting in BASIC.items()} | dict.fromkeys(_CARTESIAN, "mm")
_MACHINE = tuple(name for name, setting in BASIC.items() if not setting.of_blade)
_SAME = 1e-7  # mm or radians: what nine decimals and a change of reference plane leave of one setting
_LACKING = {
    r"top_?rem": "Toprem",
    r"flank_?rem": "Flankrem",
    r"(^|_)(24_?e|120_?f|720_?g)|modified_roll_(?!2c$|6d$)\d": "modified roll beyond 6D",
    r"vertical_(motion|feed)": "vertical motion",
    r"radial_(motion|feed)": "radial motion",
    r"helical_(motion|feed)_\w": "helical motion of a higher order",
}

_Flanks = dict[str, dict[str, float]]  # by flank, then by setting


class Basic(NamedTuple):
    """What a file of basic settings gives."""

    pinion: Setups
    gear: Setups
    open_thickness: tuple[str, ...]  # the members whose flanks nothing places against each other
    notices: tuple[Notice, ...]


def is_basic(path: Path) -> bool:
    """Whether the header is that of basic settings rather than a setting sheet's."""
    text = file_text(path)
    return settings_header(text, "setting") is not None and settings_header(text, "symbol") is None


def read_basic(path: Path, cones: PairCones) -> Basic:
    text = file_text(path)
    if (header := settings_header(text, "setting")) is None:
        raise DesignError(KEY, f"No line of the file names the columns {', '.join(COLUMNS)}.", "Add that header.")
    rows = [row._replace(name=re.sub(r"[\s-]+", "_", row.name)) for row in settings_rows(text, header, "setting")]
    marks = decimal_marks(row.value for row in rows)
    for row in rows:
        if row.name == "format" and number_in(row, "", marks) != BASIC_FORMAT:
            cause = f"The file is in format {shown(row.value)}, and this version reads format {BASIC_FORMAT}."
            raise row.refusal(cause, "Upgrade bevelcad, or undo the edit of that row.")
    placed = _placed(rows)
    _check_identity(placed, cones, marks)
    setups, unplaced = [], []
    notices: list[Notice] = []
    for member in MEMBERS:
        flanks: _Flanks = {flank: {} for flank in SIDES}
        for (owner, flank, name), row in placed.items():
            if owner == member and flank:
                flanks[flank][name] = number_in(row, _UNITS[name], marks)
        flanks = {flank: _polar(given, f"{member} {flank}") for flank, given in flanks.items()}
        notices += _doubts(member, flanks)
        whole = {flank: _whole(given, f"{member} {flank}") for flank, given in flanks.items()}
        setups.append(_setups(member, whole, getattr(cones, member), cones.mean_normal_module))
        if not any("work_angle" in given for given in flanks.values()) and not _one_cutter(*whole.values()):
            unplaced.append(member)
    return Basic(setups[0], setups[1], tuple(unplaced), tuple(notices))


def _placed(rows: list[Row]) -> dict[tuple[str, str, str], Row]:
    """By member, flank and setting. A row for both flanks appears under each."""
    placed: dict[tuple[str, str, str], Row] = {}
    for row in rows:
        _check_place(row)
        for flank in SIDES if row.flank == "both" else [row.flank]:
            if earlier := placed.get(place := (row.member, flank, row.name)):
                cause = f"The row {' '.join(filter(None, place))} repeats line {earlier.line}."
                raise row.refusal(cause, "Delete one of the two.")
            placed[place] = row
    return placed


def _check_place(row: Row) -> None:
    if row.name == "format":
        fits, remedy = row[1:3] == ("pair", ""), "Give pair as its member, and no flank."
    elif row.name in ("teeth", "hand"):
        fits, remedy = row.member in MEMBERS and not row.flank, "Give pinion or gear as its member, and no flank."
    elif row.name in _UNITS:
        fits = row.member in MEMBERS and row.flank in (*SIDES, "both")
        remedy = "Give pinion or gear as its member, and concave, convex or both as its flank."
    elif lacking := next((what for pattern, what in _LACKING.items() if re.search(pattern, row.name)), None):
        cause = f"The row {shown(row.name)} asks for {lacking}, which bevelcad's machine does not have."
        raise row.refusal(cause, "Delete the row only if its value is 0: without it, another flank is cut.")
    else:
        near = difflib.get_close_matches(row.name[:40], [*_UNITS, "format", "teeth", "hand"], 1)
        remedy = f"Did you mean {near[0]}?" if near else "Use the names that `--formats basic` writes."
        raise row.refusal(f"The setting {shown(row.name)} is unknown.", remedy)
    if not fits:
        raise row.refusal(f"{row.name} cannot be for the member {shown(row.member)}, flank {shown(row.flank)}.", remedy)


def _check_identity(placed: dict[tuple[str, str, str], Row], cones: PairCones, marks: set[str]) -> None:
    for member in MEMBERS:
        own = getattr(cones, member)
        for name, key, designed in (("teeth", "teeth", own.teeth), ("hand", "pinion_hand", own.hand_name)):
            if (row := placed.get((member, "", name))) is None:
                raise DesignError(KEY, f"The file lacks the {member}'s {name}.", f"Add {member},,{name},{designed},.")
            if (hand_in(row.value) if name == "hand" else number_in(row, "", marks)) != designed:
                cause = f"The {member}'s {name} is {shown(row.value)}, but the design's is {designed}."
                raise row.refusal(cause, f"Use this design's own settings, or make {key} and the file agree.")
    if ("pair", "", "format") not in placed:
        raise DesignError(KEY, "The file lacks the row format.", f"Add pair,,format,{BASIC_FORMAT},.")


def _polar(given: dict[str, float], owner: str) -> dict[str, float]:
    """With the radial setting and cradle angle for a horizontal and vertical setting."""
    if not (stated := [name for name in _CARTESIAN if name in given]):
        return given
    if rivals := [name for name in _POLAR if name in given]:
        cause = f"{owner} has both {stated[0]} and {rivals[0]}."
        raise DesignError(KEY, cause, "Give either horizontal and vertical, or radial_setting and cradle_angle.")
    if len(stated) == 1:
        raise DesignError(KEY, f"{owner} has {stated[0]} alone.", "Give both horizontal and vertical.")
    across, up = (given[name] for name in _CARTESIAN)
    polar = {"radial_setting": math.hypot(across, up), "cradle_angle": math.degrees(math.atan2(up, across))}
    return {name: value for name, value in given.items() if name not in _CARTESIAN} | polar


def _whole(given: dict[str, float], owner: str) -> dict[str, float]:
    if missing := [name for name, setting in BASIC.items() if setting.needed and name not in given]:
        hint = " If the table gives no edge radius, measure the fillet." * ("edge_radius" in missing)
        raise DesignError(KEY, f"{owner} lacks {', '.join(missing)}.", f"Add a row for each.{hint}")
    return dict.fromkeys(BASIC, 0.0) | given


def _doubts(member: str, flanks: _Flanks) -> Iterator[Notice]:
    for (flank, given), other in zip(flanks.items(), reversed(flanks.values()), strict=True):
        # A curved blade beside a straight one, or one work angle, is complete as it stands.
        alone = ("profile_radius", "profile_height", "work_angle")
        if lost := [name for name, value in other.items() if value and name not in given and name not in alone]:
            message = f"The {member}'s {flank} flank has no {', '.join(lost)}, as the other flank has; 0 was taken."
            yield Notice("sheet-assumed", message)
        if given.get("ratio_of_roll") == 0 and (idle := [name for name in ROLLING if given.get(name)]):
            message = f"The {member}'s {flank} flank is Formate (ratio_of_roll is 0), so {', '.join(idle)} had no"
            yield Notice("sheet-row-ignored", f"{message} effect.")


def _one_cutter(concave: dict[str, float], convex: dict[str, float]) -> bool:
    """Whether both blades mill in one set-up, which then fixes the thickness. One blade may stand deeper."""
    return not concave["blade_groups"] and all(concave[n] == convex[n] for n in _MACHINE if n != "sliding_base")


def _setups(member: str, flanks: _Flanks, cones: MemberCones, module: float) -> Setups:
    for flank, given in flanks.items():
        for name, remedy in _senseless(given, cones, module):
            cause = f"{member} {flank} {name} cannot be {given[name]:.10g} {_UNITS[name]}"
            raise DesignError(KEY, f"{cause.rstrip()}.", remedy)
    concave, convex = flanks.values()
    depths = [_reference_depth(given, cones) for given in flanks.values()]
    if all(concave[name] == convex[name] for name in _MACHINE if name != "work_angle") and depths[0] != depths[1]:
        depths = [cones.dedendum] * 2  # one tip plane stays one reference plane
    setups = [from_basic(flanks[f], SIDES[f], cones, depth) for f, depth in zip(SIDES, depths, strict=True)]
    for flank, setup in zip(SIDES, setups, strict=True):
        mean = flank_cut(setup, first_touch(setup, cones.pitch, cones.mean_cone_distance))
        if mean.normal[1] * setup.side * cones.hand < 0:
            raise DesignError(
                KEY,
                f"The settings of the {member}'s {flank} flank cut a tooth of the other hand than its hand row says.",
                "The figures are the same for both hands, with a cradle angle from 0 to 180°. A table with one frame "
                "for both hands must be mirrored first: see docs/basic-settings.md.",
            )
    return Setups(setups[0], _in_one_pass(*setups))


def _reference_depth(given: dict[str, float], cones: MemberCones) -> float:
    height = given["profile_height"]
    return height if 0.25 < height / cones.dedendum < 4 else cones.dedendum


def _in_one_pass(concave: Setup, convex: Setup) -> Setup:
    """The convex set-up with the concave one's machine settings, if only rounding or a blade's phase parts them."""
    machine = {row.field for row in SETTINGS if row.role == "machine"}
    shared = {field.name: getattr(concave, field.name) for field in fields(Setup) if field.name in machine}
    phased = convex
    if convex.indexing:
        phase = convex.blade_phase + (convex.work_angle - concave.work_angle) / convex.indexing
        phased = replace(convex, blade_phase=phase, work_angle=concave.work_angle)
    if all(abs(getattr(phased, name) - value) < _SAME for name, value in shared.items()):
        return replace(phased, **shared)
    return convex


def _senseless(given: dict[str, float], cones: MemberCones, module: float) -> Iterator[tuple[str, str]]:
    """The settings whose values no machine or blade could have, each with its remedy."""
    far, slight = 1000 * cones.mean_cone_distance, 1e-5 * module
    limits = {
        **{name: (-far, far) for name, unit in _UNITS.items() if unit.startswith("mm") and name != "profile_radius"},
        **dict.fromkeys(("point_radius", "radial_setting"), (slight, far)),
        **dict.fromkeys(("cradle_angle", "swivel", "work_angle"), (-720, 720)),
        "blade_angle": (-10, 70),
        "edge_radius": (min(slight, 1e-5), 2 * module),
        "profile_height": (0, 10 * module),
        "tilt": (-90, 90),
        "machine_root_angle": (-180, 180),
        "ratio_of_roll": (0.01 if given["ratio_of_roll"] else 0, 1000),
        "modified_roll_2c": (-20, 20),
        "modified_roll_6d": (-60, 60),
        "blade_groups": (0, 1000),
    }
    hints = {"blade_angle": " It is positive on both blades.", "ratio_of_roll": " 0 is Formate."}
    for name, (low, high) in limits.items():
        if not low <= given.get(name, 0) <= high:
            yield name, f"Give a value from {low:.4g} to {high:.4g} {_UNITS[name]}".rstrip() + "." + hints.get(name, "")
    if given["blade_groups"] % 1:
        yield "blade_groups", "Give a whole number."
    # The arc must span the blade before it turns back.
    span = max(given["profile_height"], cones.dedendum) + given["edge_radius"]
    least = 2 * span / (1 - abs(math.sin(math.radians(given["blade_angle"]))))
    if 0 < abs(given["profile_radius"]) <= least:
        yield "profile_radius", f"Give 0 for a straight edge, or a radius over {least:.4g} mm."
