"""Keys that contradict each other, as far as that shows without any geometry."""

import math

from bevelcad.design.keys import MEMBERS, design_keys
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError

SIZE_AGREEMENT = 1e-5  # relative; lets a size that was printed to six figures stand beside another
MOST_CROWNING = 0.25  # modules


def check_design(design: Request) -> None:
    """Refuse a design whose keys cannot all hold."""
    pinion, gear = design.teeth
    if pinion > gear:
        raise DesignError(
            "teeth",
            f"The pinion comes first, and it cannot have more teeth ({pinion}) than the gear ({gear}).",
            f"Write teeth = [{gear}, {pinion}]; pinion_hand and [pinion] then belong to the {gear}-tooth member.",
        )
    _check_crowning(design, _module(design))
    if design.process == "straight":
        _check_straight(design)
    _check_process(design)
    _check_teeth(design)
    _check_measured(design)
    design.load.check()
    for member in MEMBERS:
        keys = getattr(design, member)
        if keys.keyway and keys.bore == 0:
            raise _needless(f"{member}.keyway", "A keyway needs a bore.", f"give {member}.bore a diameter")


def _needless(key: str, cause: str, alternative: str) -> DesignError:
    return DesignError(key, cause, f"Leave {key} out (as an override: {key}=default), or {alternative}.")


def _module(design: Request) -> float:
    """The outer module, once its statements agree; from a mean radius or outside diameter alone, a rough one."""
    teeth, limits = design.teeth[1], design_keys()["module"]
    stated = {
        "module": design.module,
        "diametral_pitch": design.diametral_pitch and INCH / design.diametral_pitch,
        "circular_pitch": design.circular_pitch and design.circular_pitch / math.pi,
        "gear_pitch_diameter": design.gear_pitch_diameter and design.gear_pitch_diameter / teeth,
    }
    modules = {key: module for key, module in stated.items() if module is not None}
    lowest = limits.low
    if not modules:
        rough = {
            "gear.mean_radius": 2 * (design.gear.mean_radius or 0),
            "gear.outside_diameter": design.gear.outside_diameter,
        }
        modules, lowest = dict([(key, size / teeth) for key, size in rough.items() if size][:1]), limits.low / 2
    if not modules:
        raise DesignError(
            "module",
            "The design has no size.",
            "Give module, diametral_pitch, circular_pitch, gear_pitch_diameter, gear.outside_diameter or "
            "gear.mean_radius, such as module=3.",
        )
    (first, module), *others = modules.items()
    for key, other in others:
        if not math.isclose(module, other, rel_tol=SIZE_AGREEMENT):
            raise DesignError(
                key, f"It means a module of {other:.7g}, but {first} means {module:.7g}.", "Give only one of the two."
            )
    if not lowest <= round(module, 9) <= limits.high:
        raise DesignError(
            first,
            f"With {teeth} gear teeth it means a module of {module:.4g} mm.",
            f"Give a size that means a module from {limits.low:g} to {limits.high:g} mm.",
        )
    return module


def _check_crowning(design: Request, module: float) -> None:
    if design.transmission_error is not None and design.profile_crowning is not None:
        raise DesignError(
            "transmission_error", "It sets the profile crowning, which is given too.", "Give only one of the two."
        )
    for key in ("length_crowning", "profile_crowning"):
        crowning = getattr(design, key) or 0
        if crowning > MOST_CROWNING * module:
            raise DesignError(
                key,
                f"{crowning:g} mm is more than a quarter of the module, {module:.4g} mm.",
                f'Give less. Crowning is a length like any other: for {crowning:g} µm write "{crowning:g} um".',
            )


def _check_straight(design: Request) -> None:
    for key, cause in {
        "spiral_angle": "Straight teeth have no spiral angle.",
        "offset": "Straight teeth cannot have an offset.",
        "formate": "Straight teeth are generated on both members.",
        "method": "The methods are those of face milling, not of straight teeth.",
        "blade_groups": "Straight teeth are not cut by a face-hobbing cutter.",
        "cutter_radius": "Straight teeth are not cut by a face cutter.",
    }.items():
        if getattr(design, key):
            raise _needless(key, cause, "choose another process")


def _check_process(design: Request) -> None:
    tapered = design.taper not in (None, "uniform")
    angles = [f"gear.{key}" for key in ("addendum_angle", "dedendum_angle") if getattr(design.gear, key)]
    if design.process == "face-hobbing":
        milling = "use process=face-milling"
        if tapered or angles:
            raise _needless("taper" if tapered else angles[0], "Face-hobbed teeth have a uniform depth.", milling)
        if design.method:
            raise _needless("method", "The methods are those of face milling, not of face hobbing.", milling)
    elif design.blade_groups and (design.process or design.method or tapered):
        raise _needless(
            "blade_groups",
            "Only a face-hobbing cutter has blade groups, and this design is face milled.",
            "use process=face-hobbing with no method or taper",
        )
    if design.taper == "uniform" and angles:
        raise _needless(angles[0], "Teeth of uniform depth have no such angle.", "use taper=standard")


def _check_measured(design: Request) -> None:
    for own, step in (("face", "addendum"), ("root", "dedendum")):
        if design.gives(f"pinion.{own}_angle"):
            cause = "The pinion's cones follow from the gear's; only `bevelcad identify` takes its angles."
            raise _needless(f"pinion.{own}_angle", cause, "give the gear's")
        if design.gives(f"gear.{own}_angle") and design.gives(f"gear.{step}_angle"):
            raise _needless(f"gear.{step}_angle", f"gear.{own}_angle sets the same cone.", "leave that out")
    if design.gear.measures_taper and (design.process == "face-hobbing" or design.taper == "uniform"):
        cause = "The face and root angles differ, but face-hobbed teeth and a uniform taper have one depth throughout."
        raise DesignError("gear.root_angle", cause, "Measure again, or use process=face-milling with a taper.")
    for member in MEMBERS:
        if design.gives(f"{member}.thickness_error") and not design.gives(f"{member}.measured"):
            raise _needless(f"{member}.thickness_error", "It goes with a measurement.", f"give {member}.measured")
    if design.probe_radius and not any(design.gives(f"{member}.measured") for member in MEMBERS):
        raise _needless("probe_radius", "It goes with a measurement.", "give gear.measured or pinion.measured")


def _check_teeth(design: Request) -> None:
    for key in ("system", "depth_pitch", "identical", "planets"):
        if design.value(key) and design.offset:
            raise _needless(key, "It is for bevel gears, and this pair has an offset.", "leave the offset out")
    if design.identical and design.teeth[0] != design.teeth[1]:
        raise _needless("identical", "Only equal numbers of teeth can share a blank.", "give both the same teeth")
    if design.identical and (unequal := design.unequal_key):
        raise _needless(unequal, "It makes the two members differ.", "set identical=false")
    if design.planets and design.shaft_angle != 90:
        raise _needless("planets", "A differential's axes cross at 90°.", "use shaft_angle=90")
