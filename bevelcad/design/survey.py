"""Reading what has been measured on an old pair, or on the half of it that is left."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace

from bevelcad.design.keys import MEMBERS, design_keys
from bevelcad.design.quantities import LENGTH_UNITS
from bevelcad.design.read import flattened, read_design
from bevelcad.design.schema import Request
from bevelcad.design.values import read_value
from bevelcad.errors import DesignError

_LENGTHS = ("outside_diameter", "whole_depth", "crown_to_crossing", "total_length")
_ANGLES = ("face_angle", "root_angle")
_FOUND = ("system", "depth_pitch", *(name for name, key in design_keys().items() if key.states == "size"))


@dataclass(frozen=True)
class Survey:
    """In mm and degrees."""

    teeth: tuple[int | None, int | None]
    figures: dict[str, float]  # by dotted name
    known: Request  # the design keys beside them; its teeth and size mean nothing
    words: str  # those keys as they were given


def read_survey(given: Mapping[str, object]) -> Survey:
    keys, rest = design_keys(), {name: value for name, value in flattened(given).items() if value is not None}
    unit = LENGTH_UNITS[str(read_value(keys["units"], rest.get("units"), 1) or "mm")]
    models = dict.fromkeys(_LENGTHS, keys["face_width"]) | dict.fromkeys(_ANGLES, keys["gear.pitch_angle"])
    figures: dict[str, float] = {}
    for name in list(rest):
        member, _, figure = name.rpartition(".")
        if figure in models and (member in MEMBERS or name == "whole_depth"):
            if isinstance(value := read_value(replace(models[figure], name=name), rest.pop(name), unit), float):
                figures[name] = value
        elif name in _FOUND or name == "offset":
            cause = "Hypoids follow no catalogue." if name == "offset" else "This is what identify finds out."
            raise DesignError(name, cause, "Leave it out.")
    if not any(f"{member}.outside_diameter" in figures for member in MEMBERS):
        cause = "The size cannot be told without an outside diameter."
        raise DesignError("gear.outside_diameter", cause, "Give it, or pinion.outside_diameter.")
    teeth = _teeth(rest, figures)
    if "whole_depth" in figures:
        figures["pinion.whole_depth" if teeth[0] else "gear.whole_depth"] = figures.pop("whole_depth")
    for name in ("gear.face_width", "pinion.face_width"):
        if name in rest:
            rest.setdefault("face_width", rest.pop(name))
    known = read_design(None, {**rest, "teeth": (20, 20), "module": 20})
    for member in MEMBERS:
        if (length := figures.pop(f"{member}.total_length", None)) is not None:
            if not known.gives(f"{member}.mounting_distance") or not known.face_width:
                cause = "It tells nothing without the mounting distance and the face width."
                raise DesignError(f"{member}.total_length", cause, "Give those too, or leave it out.")
            figures[f"{member}.toe_to_crossing"] = known.value(f"{member}.mounting_distance") - length
    return Survey(teeth, figures, known, shlex.join(f"{name}={value}" for name, value in rest.items()))


def _teeth(rest: dict[str, object], figures: Mapping[str, float]) -> tuple[int | None, int | None]:
    """From teeth=18,36; or, with one member lost, from teeth=18 or pinion.teeth=18."""
    key, measured = design_keys()["teeth"], [member for member in MEMBERS if f"{member}.outside_diameter" in figures]
    counts: list[object] = [
        read_value(replace(key, name=f"{member}.teeth", kind="integer"), rest.pop(f"{member}.teeth", None), 1)
        for member in MEMBERS
    ]
    if (both := rest.pop("teeth", None)) is not None:
        if any(counts):
            raise DesignError("teeth", "It is given twice.", "Give teeth, or each member's.")
        if str(both).strip().isdecimal():
            counts[MEMBERS.index(measured[0])] = read_value(replace(key, kind="integer"), both, 1)
        else:
            counts = list(read_design(None, {"teeth": both, "module": 1}).teeth)
    pinion, gear = (count if isinstance(count, int) else None for count in counts)
    for member, count in zip(MEMBERS, (pinion, gear), strict=True):
        if count is None and any(name.startswith(member) for name in figures):
            raise DesignError("teeth", f"The {member} was measured, but its teeth are not given.", "Give teeth=18,36.")
    if pinion and gear:
        read_design(None, {"teeth": (pinion, gear), "module": 1})
    return pinion, gear
