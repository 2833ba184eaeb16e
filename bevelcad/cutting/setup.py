"""The blade and machine settings that cut one flank. A flank depends on these and nothing else."""

from collections.abc import Iterator
from dataclasses import dataclass, field

CONCAVE, CONVEX = 1, -1
SIDES = {"concave": CONCAVE, "convex": CONVEX}


@dataclass(frozen=True)
class Setup:
    """One blade on one cradle machine, in mm and radians. `machine.py` gives each setting its meaning."""

    side: int  # CONCAVE is cut by the outside blade, CONVEX by the inside one
    point_radius: float
    blade_angle: float
    blade_depth: float  # reference plane to blade tip
    edge_radius: float
    radial_distance: float
    cradle_angle: float
    root_angle: float  # between the work's axis and the cradle's plane
    roll_ratio: float  # cradle turn per turn of the work
    blade_offset: float = 0.0
    blade_phase: float = 0.0
    blade_curvature: float = 0.0  # positive hollows the blade and crowns the profile
    tilt: float = 0.0
    swivel: float = 0.0
    sliding_base: float = 0.0
    work_offset: float = 0.0
    centre_to_crossing: float = 0.0
    work_angle: float = 0.0
    indexing: float = 0.0  # work turn per turn of the cutter; 0 unless hobbing
    second_order_roll: float = 0.0
    third_order_roll: float = 0.0
    helical_feed: float = 0.0  # mm per radian of the cradle
    generated: bool = True  # False plunges the work at the centre of roll
    straight: bool = False  # a planing tool on a stroke, in place of a rotating cutter
    bow: float = 0.0  # curvature of that stroke; positive crowns the tooth's length
    top_width: float = 0.0  # between the tip's sharp corners; 0 leaves the blade's back to be chosen
    back_angle: float = 0.0  # signed as the blade angle
    back_radius: float = 0.0


_MACHINE = (
    *("radial_distance", "cradle_angle", "root_angle", "roll_ratio", "tilt", "swivel", "sliding_base", "work_offset"),
    *("centre_to_crossing", "work_angle", "indexing", "second_order_roll", "third_order_roll", "helical_feed"),
    "generated",
)
Pass = tuple[Setup, ...]  # one blade, or the concave and the convex one


@dataclass(frozen=True)
class Setups:
    """The two set-ups that finish a member's flanks, and the passes that open the slot before them."""

    concave: Setup
    convex: Setup
    roughing: tuple[Pass, ...] | None = field(default=None, kw_only=True)  # None leaves them to be chosen

    @property
    def share_machine(self) -> bool:
        """Whether both blades stand in one cutter."""
        return not self.concave.straight and all(getattr(self.concave, n) == getattr(self.convex, n) for n in _MACHINE)

    def __iter__(self) -> Iterator[Setup]:
        return iter((self.concave, self.convex))
