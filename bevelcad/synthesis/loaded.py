"""A gearset's contact under load: its figures, its warnings, and a crowning that keeps the load off the edges."""

import math
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import numpy as np

from bevelcad.contact.conjugate import ALIGNED, Misalignment
from bevelcad.contact.meshing import Meshing
from bevelcad.contact.result import Contact
from bevelcad.design.keys import design_keys
from bevelcad.design.quantities import LENGTH_UNITS
from bevelcad.design.values import read_value
from bevelcad.errors import DesignError, Notice
from bevelcad.strength.loaded.cycle import EDGE_LOAD, SIDES, Cycle, Side, side_of
from bevelcad.strength.loaded.mesh import sector_of
from bevelcad.strength.loaded.result import Loaded, loaded_side
from bevelcad.strength.loaded.stiffness import Stiffness, stiffness_of
from bevelcad.strength.loaded.tooth import ModelError
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.rating import elasticities, elasticity_warnings, torque_of
from bevelcad.synthesis.review import review
from bevelcad.synthesis.synthesise import synthesise

Progress = Callable[[str], object] | None

_MOST_WINDUP = 0.05  # pitches: beyond this the teeth no longer meet where they would without load
_TRIALS = 4
_CLEAR = EDGE_LOAD / 2  # a trial borrows this pair's stiffness, so it has to pass with some margin
_MORE = 1.3  # crowning for each mm of overlap, as the rest of the flank then sinks further


def _announce(progress: Progress, step: str) -> None:
    if progress:
        progress(step)


@dataclass
class _Solved:
    """What is kept for as long as a gearset lives, so that further torques cost little."""

    stiffnesses: tuple[Stiffness, Stiffness]
    sides: dict[str, Side] = field(default_factory=dict)  # as aligned


_SOLVED: dict[int, _Solved] = {}


def read_torque(gearset: Gearset, value: object) -> float:
    """In N m. As `load.torque` does, it takes a unit, and needs one in an inch design."""
    try:
        torque = read_value(design_keys()["load.torque"], value, LENGTH_UNITS[gearset.design.units])
    except DesignError as error:
        raise DesignError("torque", error.cause, error.remedy) from None
    if not isinstance(torque, float):
        raise DesignError("torque", "No torque is given.", "Give the pinion's, such as 120 (N m).")
    return torque


def design_torque(gearset: Gearset) -> float:
    if (torque := torque_of(gearset)) is None:
        remedy = "Give the pinion's load.torque, or load.power and load.speed."
        raise DesignError("load.torque", "The design has no torque for the finite elements to carry.", remedy)
    return torque


def required_sides(gearset: Gearset) -> list[str]:
    return [name for name in SIDES if gearset.design.load.flank in (name, "both", None)]


@contextmanager
def refusing() -> Iterator[None]:
    """Turns a model that cannot be made or solved into a refusal."""
    try:
        yield
    except (ModelError, np.linalg.LinAlgError) as error:
        reason = error if isinstance(error, ModelError) else "its equations have no solution"
        remedy = (
            "Check the torque, and mend what `bevelcad contact` warns of without it; `bevelcad rate` needs no mesh."
        )
        raise DesignError("torque", f"This pair cannot be analysed under load: {reason}.", remedy) from None


def stiffnesses(gearset: Gearset, progress: Progress = None) -> tuple[Stiffness, Stiffness]:
    if id(gearset) not in _SOLVED:
        reach = max(2, math.ceil(max(gearset.meshing.drive.contact_ratio, gearset.meshing.coast.contact_ratio) - 0.5))
        solved = []
        for member, elastic in zip(gearset.members, elasticities(gearset), strict=True):
            _announce(progress, f"Finite elements of the {member.name}")
            with refusing():
                solved.append(stiffness_of(sector_of(member.part), elastic, reach))
        _SOLVED[id(gearset)] = _Solved((solved[0], solved[1]))
        weakref.finalize(gearset, _SOLVED.pop, id(gearset))
    return _SOLVED[id(gearset)].stiffnesses


def cycles(gearset: Gearset, meshing: Meshing, torque: float, progress: Progress = None) -> dict[str, Cycle]:
    """Both sides of the pair as `meshing` has it assembled."""
    members = stiffnesses(gearset, progress)
    sides = _SOLVED[id(gearset)].sides if meshing.error == ALIGNED else {}
    _announce(progress, f"Contact under {torque:.4g} N m")
    with refusing():
        sides |= {name: side_of(meshing, name, *members) for name in SIDES if name not in sides}
        return {name: sides[name].under(torque) for name in SIDES}


def with_load(
    contact: Contact, gearset: Gearset, meshing: Meshing, torque: float, progress: Progress = None
) -> Contact:
    """The contact without load, and with it that under this torque."""
    found = cycles(gearset, meshing, torque, progress)
    loaded = Loaded(torque, *(loaded_side(found[name], gearset.cones) for name in SIDES))
    notices = _warnings(gearset, meshing.error, torque, found, progress)
    return replace(contact, loaded=loaded, warnings=(*contact.warnings, *elasticity_warnings(gearset.design), *notices))


def _warnings(
    gearset: Gearset, error: Misalignment, torque: float, found: dict[str, Cycle], progress: Progress
) -> Iterator[Notice]:
    windup = max(cycle.windup for cycle in found.values()) / gearset.gear.part.slot.pitch
    if windup > _MOST_WINDUP:
        yield Notice(
            "large-deflection",
            f"Under {torque:.4g} N m the teeth give way by {100 * windup:.0f} % of a pitch. The analysis takes the "
            f"deflections as small, so beyond {100 * _MOST_WINDUP:.0f} % do not trust its figures. Use a larger pair.",
        )
    found = {name: found[name] for name in required_sides(gearset)}
    if edges := [f"{_edges(cycle)} on the {name} side" for name, cycle in found.items() if cycle.edge_contact]:
        if windup > _MOST_WINDUP:
            remedy = "No crowning was tried at so high a load."
        elif gearset.request.settings is not None:
            remedy = "The setting sheet fixes the crowning: leave `settings` out to have more tried."
        else:
            remedy = _crowning(gearset, error, torque, found, progress)
        yield Notice(
            "loaded-edge-contact",
            f"Under {torque:.4g} N m the load reaches {', and '.join(edges)}. The pressure on an edge has no finite "
            f"peak; the figure given is the greatest clear of the edges. {remedy}",
        )


def _edges(cycle: Cycle) -> str:
    loads = zip(("a tooth's end", "a tip"), cycle.edge_loads, strict=True)
    return " and ".join(edge for edge, load in loads if load > EDGE_LOAD)


def _crowning(gearset: Gearset, error: Misalignment, torque: float, found: dict[str, Cycle], progress: Progress) -> str:
    """Cut the pair again with more crowning until its edges are clear, and say what came of it."""
    keys = ("length_crowning", "profile_crowning")
    crowning = np.array([gearset.design.value(key) or 0.0 for key in keys])
    unit = "mm" if gearset.design.units == "inch" else ""
    for _ in range(_TRIALS):
        more = np.max([np.multiply(c.edge_overlaps, np.greater(c.edge_loads, _CLEAR)) for c in found.values()], 0)
        crowning = np.array([float(f"{value:.2g}") for value in crowning * np.where(more, 1.05, 1) + _MORE * more])
        changes = dict(zip(keys, crowning.tolist(), strict=True))
        words = " ".join(f"{key}={value:g}{unit}" for key, value in changes.items())
        _announce(progress, f"Trying {words}")
        try:
            trial = synthesise(gearset.request.changed(changes | {"transmission_error": None}))
            meshing = trial.meshing if error == ALIGNED else trial.misaligned(error)
            with refusing():
                found = {name: side_of(meshing, name, *stiffnesses(gearset)).under(torque) for name in found}
        except DesignError:
            return f"A trial with {words} gave no pair that runs. Use a larger pair, or break the edges."
        if max(max(cycle.edge_loads) for cycle in found.values()) <= _CLEAR:
            added = {notice.code for notice in review(trial)} - {notice.code for notice in review(gearset)}
            pressure = max(cycle.peak[0] for cycle in found.values())
            unloaded = max(getattr(meshing, name).transmission_error for name in found)
            return (
                f"A trial with {words} keeps the edges clear, at a pressure of {pressure:.0f} MPa and a transmission "
                f"error without load of {1e6 * unloaded:.0f} µrad"
                + (f"; it adds the warning {', '.join(sorted(added))}." if added else ".")
            )
    return f"Trials up to {words} did not clear them. Use a larger pair, or align it better."
