"""A finished gearset: every key resolved and both members cut. All outputs are made from it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.contact.conjugate import ALIGNED, Misalignment
from bevelcad.contact.meshing import Meshing, mesh
from bevelcad.contact.side import NoContactError
from bevelcad.cutting.inspection import Inspection
from bevelcad.cutting.member import Member
from bevelcad.design.schema import Design, Request
from bevelcad.errors import Notice
from bevelcad.synthesis import refusals

if TYPE_CHECKING:
    from bevelcad.strength.verdict import Rating

# In mean normal modules: with less, a tooth counts as pointed and a slot as closed.
LEAST_TOP_LAND, LEAST_ROOT_LAND = 0.02, 0.015


@dataclass(frozen=True)
class Gearset:
    """All results that the outputs are made from."""

    request: Request
    design: Design
    cones: PairCones
    pinion: Member
    gear: Member
    notices: tuple[Notice, ...] = ()  # from the cones and the sheet; `review` finds the rest
    rolled: Meshing | None = None  # where the fit has rolled the pair already
    inspections: tuple[Inspection, ...] = ()  # of the members that were measured

    @property
    def members(self) -> tuple[Member, Member]:
        return self.pinion, self.gear

    @cached_property
    def lands(self) -> Floats:
        """The least thickness of the pinion's and the gear's teeth, then their narrowest root lands."""
        parts = [member.part for member in self.members]
        return np.array([part.least_thickness for part in parts] + [np.nanmin(part.root_lands) for part in parts])

    @property
    def sound(self) -> bool:
        lands = self.lands / self.cones.mean_normal_module
        return bool(lands[:2].min() >= LEAST_TOP_LAND and lands[2:].min() >= LEAST_ROOT_LAND)

    @cached_property
    def meshing(self) -> Meshing:
        return self.rolled or self.misaligned(ALIGNED)

    @cached_property
    def rating(self) -> "Rating":
        from bevelcad.synthesis.rating import rate_gearset

        return rate_gearset(self)

    def misaligned(self, error: Misalignment) -> Meshing:
        try:
            return mesh(self.cones, self.pinion.part, self.gear.part, error)
        except NoContactError:
            raise refusals.no_contact(self.request, error != ALIGNED) from None
