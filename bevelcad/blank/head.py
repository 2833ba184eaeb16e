"""One member's toothed head, with the measures that its body is laid out from."""

import math
from dataclasses import dataclass

from bevelcad.blank.cones import MemberCones
from bevelcad.blank.ends import ToothEnds
from bevelcad.blank.section import Line, height
from bevelcad.blank.sizes import round_up, step_within
from bevelcad.errors import DesignError

RUN_PAST = 0.6  # modules: both tooth ends go this far under the root cone, from which real roots stray
LEDGE = 0.1  # modules: the least shoulder, hub or web that counts as one
WALL = 0.05  # modules: a hole nearer than this to the root or to another hole has broken through


@dataclass(frozen=True)
class Head:
    """A member's teeth and the hub behind them."""

    name: str
    cones: MemberCones
    ends: ToothEnds
    module: float
    hub_diameter: float | None

    @property
    def hub_radius(self) -> float:
        return (self.hub_diameter or 0.0) / 2

    @property
    def heel_is_cone(self) -> bool:
        """Whether the heel end runs inwards."""
        return self.ends.heel.direction.real < -1e-9

    @property
    def whole_depth(self) -> float:
        return self.cones.addendum + self.cones.dedendum

    @property
    def toe_root(self) -> complex:
        """Where the root cone comes out of the toe end."""
        return self.ends.toe.under(self.cones.root)

    @property
    def heel_root(self) -> complex:
        return self.ends.heel.under(self.cones.root)

    @property
    def root_radius(self) -> float:
        """The least under the teeth: nothing may be bored or drilled beyond it."""
        return min(self.toe_root.real, self.heel_root.real)

    @property
    def recess(self) -> complex:
        """Where the toe end gives way to the floor inside it."""
        root = self.cones.root
        # A root cone that opens beyond 90° sinks towards the axis, and the floor has to stay under it.
        sinking = max(0.0, -self.toe_root.real * math.cos(root.angle))
        floor = self.down(self.ends.toe, RUN_PAST * self.module + sinking)
        if not self.ends.steep:
            return floor
        rounded = self.ends.toe.at_z(round_up(floor.imag, self.step))
        return rounded if rounded.real > 0.8 * floor.real else floor

    @property
    def rim_point(self) -> complex:
        """The point of the heel end that leaves a sound rim under the root, and a web behind a disc's recess."""
        heel, module, cones = self.ends.heel, self.module, self.cones
        z = max(self.down(heel, RUN_PAST * module).imag, heel.point.imag + LEDGE * module * heel.direction.imag)
        if self.ends.steep:
            crown = Line.normal(cones.pitch, cones.heel_distance).under(cones.face)
            rim = self.heel_root.imag + max(self.whole_depth, height(cones.root, crown)) * math.sin(cones.root.angle)
            z = round_up(max(z, rim, self.recess.imag + max(self.whole_depth, 0.06 * heel.point.real)), self.step)
        return heel.at_z(z)

    @property
    def step(self) -> float:
        """To which the planes inside and behind a disc's teeth are rounded."""
        return step_within(min(self.module / 4, 1.0))

    def down(self, end: Line, depth: float) -> complex:
        """The point of a tooth end `depth` under the root cone; less on a pinion too slim for that."""
        point, least = end.under(self.cones.root, depth), 0.2 * end.under(self.cones.root).real
        return point if point.real >= least else end.at_radius(least)

    def rim_over(self, radius: float) -> float:
        """The metal between the root and a cylinder, square to the root cone."""
        return (self.root_radius - radius) / max(math.cos(self.cones.root.angle), 1e-9)

    def refusal(self, key: str, cause: str, remedy: str) -> DesignError:
        return DesignError(f"{self.name}.{key}", cause, remedy)
