"""The keys of a design, gathered from a module for each topic. Lengths are in mm and angles in degrees.

Input reaches these models through `read_design`, which converts units and holds each key to its limits.
Pydantic lists the keys of the last base first.
"""

from collections.abc import Mapping
from functools import reduce
from typing import Any, Self

from pydantic import Field

from bevelcad.design.schema.body import GearBody, MemberBody, PairBody, PinionBody
from bevelcad.design.schema.cutting import MachineKeys, MemberCutting, PairCutting
from bevelcad.design.schema.load import LoadKeys, MemberStrength, PairStrength
from bevelcad.design.schema.measured import GearMeasured, MemberMeasured, PairMeasured, PinionMeasured
from bevelcad.design.schema.mill import MemberMilling, MillKeys
from bevelcad.design.schema.teeth import GearTeeth, MemberTeeth, PairTeeth, PinionTeeth
from bevelcad.errors import Notice


class MemberKeys(MemberMeasured, MemberMilling, MemberStrength, MemberCutting, MemberBody, MemberTeeth):
    """The keys that pinion and gear share."""


class PinionKeys(PinionMeasured, PinionBody, PinionTeeth, MemberKeys):
    """The `[pinion]` table."""


class GearKeys(GearMeasured, GearBody, GearTeeth, MemberKeys):
    """The `[gear]` table."""


class PairKeys(PairMeasured, PairStrength, PairCutting, PairBody, PairTeeth):
    """Every key."""

    pinion: PinionKeys = PinionKeys()
    gear: GearKeys = GearKeys()
    machine: MachineKeys = MachineKeys()
    load: LoadKeys = LoadKeys()
    mill: MillKeys = MillKeys()

    def value(self, key: str) -> Any:
        """By dotted name."""
        return reduce(getattr, key.split("."), self)

    def changed(self, values: Mapping[str, object]) -> Self:
        """With these values, by dotted name."""
        update: dict[str, Any] = {}
        for key, value in values.items():
            table, _, name = key.rpartition(".")
            if table:
                value = update.get(table, getattr(self, table)).model_copy(update={name: value})
            update[table or name] = value
        return self.model_copy(update=update)


class Request(PairKeys):
    """What a designer asks for. None leaves a key open, for `synthesis` to choose."""

    doubts: tuple[Notice, ...] = Field((), exclude=True)  # about how the keys were typed

    def gives(self, key: str) -> bool:
        return self.value(key) is not None

    @property
    def unequal_key(self) -> str | None:
        """A given key with which equal numbers of teeth would still differ in depth, thickness or face."""
        unequal = {
            "profile_shift": self.profile_shift,
            "thickness_shift": self.thickness_shift,
            "pinion.addendum" if self.gives("pinion.addendum") else "gear.addendum": self.pinion.addendum
            != self.gear.addendum,
            "pinion.face_width": self.pinion.face_width not in (None, self.face_width),
        }
        return next((key for key, differs in unequal.items() if differs), None)


class Design(PairKeys):
    """The record of a finished pair, for people to read. None marks a key that does not apply."""

    @classmethod
    def of(cls, request: Request, chosen: Mapping[str, object]) -> "Design":
        """The request, with its open keys as they were chosen."""
        filled = {key: value for key, value in chosen.items() if not request.gives(key)}
        return cls.model_construct(**{name: getattr(request, name) for name in cls.model_fields}).changed(filled)
