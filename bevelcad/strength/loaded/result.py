"""The contact under load in the units that people read."""

from dataclasses import asdict, dataclass
from typing import Any

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.contact.side import tooth_place
from bevelcad.strength.loaded.cycle import Cycle, Root


@dataclass(frozen=True)
class LoadedRoot:
    """The greatest tensile stress in a member's fillet, at any position of the mesh."""

    root_stress: float  # MPa
    along: float  # 0 at the toe to 1 at the heel of this member's face width
    height: float  # mm above the root cone


@dataclass(frozen=True)
class LoadedSide:
    """How the drive or the coast side runs. Places are on the gear's tooth, as they are without load."""

    transmission_error: float  # µrad of gear rotation, peak to peak
    windup: float  # µrad: how far the load makes the gear lag, on average
    pressure: float  # MPa, the greatest clear of the edges
    pressure_position: tuple[float, float]
    position: tuple[float, float]  # of the load's centre
    contact_ratio: float  # the mean number of pairs that carry
    edge_contact: bool
    pinion: LoadedRoot
    gear: LoadedRoot


@dataclass(frozen=True)
class Loaded:
    """Each side as it would run under this torque at the pinion, in N m."""

    torque: float
    drive: LoadedSide
    coast: LoadedSide

    def figures(self) -> dict[str, Any]:
        """As JSON holds them."""
        return asdict(self, dict_factory=lambda items: {k: list(v) if isinstance(v, tuple) else v for k, v in items})


def loaded_side(cycle: Cycle, cones: PairCones) -> LoadedSide:
    def place(section: Floats) -> tuple[float, float]:
        along, up = tooth_place(cones.gear, cones.clearance, section).tolist()
        return along, up

    return LoadedSide(
        transmission_error=1e6 * cycle.transmission_error,
        windup=1e6 * cycle.windup,
        pressure=cycle.peak[0],
        pressure_position=place(cycle.peak[1]),
        position=place(cycle.centre),
        contact_ratio=cycle.contact_ratio,
        edge_contact=cycle.edge_contact,
        pinion=_root(cycle.roots[0], cones.pinion),
        gear=_root(cycle.roots[1], cones.gear),
    )


def _root(root: Root, cones: MemberCones) -> LoadedRoot:
    section = root.section[root.peak[1:]]
    along, height = tooth_place(cones, 0.0, section)[0], cones.root.locate(section)[1]
    return LoadedRoot(float(root.stresses.max()), float(along), float(height))
