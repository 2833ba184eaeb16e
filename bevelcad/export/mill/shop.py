"""The milling keys, with the open ones settled, as jobs for the planner."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from bevelcad.arrays import Floats
from bevelcad.cutting.member import Member
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.milling.mount import Mount
from bevelcad.milling.plan import Job
from bevelcad.milling.surface import Surface, surface_of
from bevelcad.milling.tips import mate_tips
from bevelcad.milling.tool import STOCK, starting_feed, starting_spindle
from bevelcad.synthesis.gearset import Gearset

_SCALLOPS = {"mm": (0.002, 0.005, 0.01), "inch": (0.00254, 0.00508, 0.01016)}
_SCALLOP_MODULES = (1.5, 6.0)  # mean normal modules at which the next scallop takes over


@dataclass(frozen=True)
class Shop:
    """A gearset and how it is to be milled."""

    gearset: Gearset
    request: Request
    _slots: dict[str, tuple[Surface, Floats]] = field(default_factory=dict)  # shared with each changed copy

    def changed(self, values: Mapping[str, object]) -> "Shop":
        return replace(self, request=self.request.changed(values))

    @property
    def inches(self) -> bool:
        return self.gearset.design.units == "inch"

    @property
    def unit(self) -> float:
        return INCH if self.inches else 1.0

    @property
    def on_right(self) -> bool:
        return self.request.mill.chuck == "right"

    @property
    def scallop(self) -> float:
        grade = sum(self.gearset.cones.mean_normal_module >= module for module in _SCALLOP_MODULES)
        return self.request.mill.scallop or _SCALLOPS[self.gearset.design.units][grade]

    def length(self, value: float, decimals: int = 4) -> str:
        """In the design's units, with two decimals more for inches."""
        number = f"{value / self.unit:.{decimals + 2 * self.inches}f}"
        return f"{number.rstrip('0').rstrip('.') if '.' in number else number} {'in' if self.inches else 'mm'}"

    def speeds(self, diameter: float) -> tuple[float, float]:
        """The spindle's in rpm, and the feed in mm/min."""
        spindle = self.request.mill.spindle or starting_spindle(diameter)
        return spindle, self.request.mill.feed or float(
            f"{starting_feed(diameter, spindle) / self.unit:.2g}"
        ) * self.unit

    def mount(self, member: Member) -> Mount:
        axes, degrees = (self.request.value(f"{member.name}.mill_{key}") for key in ("axes", "tilt"))
        if axes == 3 and degrees not in (None, 90):
            cause = f"With three axes the {member.name} stands upright, not at {degrees:g}°."
            raise DesignError(f"{member.name}.mill_tilt", cause, f"Leave it out, or use {member.name}.mill_axes = 4.")
        if degrees is None:
            degrees = 90 if axes == 3 else min(max(math.degrees(member.cones.root.angle), 0), 90)
        return Mount(axes or 4, math.radians(degrees), member.body.mounting_distance)

    def job(self, member: Member) -> Job:
        gearset, keys, stock = self.gearset, self.request.mill, STOCK[self.gearset.design.units]
        mount = self.mount(member)
        if member.name not in self._slots:
            tips = mate_tips(gearset.meshing, in_gear=member is gearset.gear)
            self._slots[member.name] = surface_of(member.part, gearset.cones.clearance), tips
        return Job(
            *self._slots[member.name],
            mount,
            stock,
            finishers=(keys.tool,) if keys.tool else stock.balls,
            roughers=(keys.roughing_tool,) if keys.roughing_tool else stock.balls,
            taper=math.radians(keys.tool_taper or 0),
            reach=keys.tool_reach or 0.0,
            scallop=self.scallop,
        )
