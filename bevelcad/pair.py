"""The public face: a pair of gears, its members and their flanks, in mm and degrees."""

import math
import os
from collections.abc import Callable, Iterable
from functools import cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from bevelcad.arrays import Floats
from bevelcad.contact.conjugate import ALIGNED, Misalignment
from bevelcad.contact.result import Contact, contact_of
from bevelcad.contact.side import MARKING
from bevelcad.cutting import member as cutting
from bevelcad.cutting.grid import flank_grid
from bevelcad.design.read import read_design
from bevelcad.design.schema import Design
from bevelcad.errors import DesignError, Notice
from bevelcad.export.build import build
from bevelcad.export.summary import Blank, blank_of, summary
from bevelcad.sheet.symbols import by_symbol
from bevelcad.synthesis.review import review
from bevelcad.synthesis.synthesise import synthesise

if TYPE_CHECKING:
    import cadquery

    from bevelcad.correction import Correction
    from bevelcad.strength.verdict import Rating
    from bevelcad.synthesis.identify import Identification
    from bevelcad.synthesis.sizing import Sizing

_MOST_GRID_POINTS = 501


class Grid(NamedTuple):
    """Points and unit normals (out of the tooth) in the part frame, each of shape (columns, rows, 3)."""

    points: Floats
    normals: Floats


class Flank:
    """The concave or the convex flank of the slot that lies towards +X."""

    def __init__(self, member: cutting.Member, side: str, clearance: float) -> None:
        self._member, self._side, self._clearance = member, side, clearance

    @property
    def settings(self) -> dict[str, float]:
        """The blade and machine settings that cut it, by their symbols."""
        return by_symbol(getattr(self._member.whole_setups, self._side))

    def grid(self, columns: int = 9, rows: int = 5) -> Grid:
        """Columns run from toe to heel and rows from root to tip, inside the inspection margins."""
        if not all(isinstance(count, Integral) and 2 <= count <= _MOST_GRID_POINTS for count in (columns, rows)):
            cause = f"A grid cannot have {columns!r} by {rows!r} points."
            raise DesignError("grid", cause, f"Use whole numbers from 2 to {_MOST_GRID_POINTS}.")
        part = self._member.part
        found = flank_grid(part, getattr(part.slot, self._side), self._clearance, columns, rows)
        return Grid(found.points, found.normals)


class Member:
    """The pinion or the gear."""

    def __init__(self, member: cutting.Member, clearance: float) -> None:
        self._member, self._clearance = member, clearance

    @property
    def blank(self) -> Blank:
        return blank_of(self._member)

    def flank(self, side: str) -> Flank:
        """`side` is "concave" or "convex"."""
        if side not in ("concave", "convex"):
            raise DesignError("flank", f"There is no flank {side!r}.", 'Use "concave" or "convex".')
        return Flank(self._member, side, self._clearance)

    def solid(self) -> "cadquery.Solid":
        """A new solid whose axis is Z: from the crossing point to the back, or with origin="mounting", teeth up."""
        from bevelcad.solid.member import member_solid

        return member_solid(self._member)


class Pair:
    """A pinion and its gear, from design keys: `Pair(teeth=(13, 35), module=5)`.

    Raises DesignError if the design is refused.
    """

    def __init__(self, source: str | os.PathLike[str] | None = None, /, **keys: object) -> None:
        self._gearset = synthesise(read_design(source, keys))
        self.pinion, self.gear = (Member(member, self._gearset.cones.clearance) for member in self._gearset.members)

    def __repr__(self) -> str:
        return f"<Pair {self.design.name!r}: {self.design.teeth[0]}/{self.design.teeth[1]}, {self.design.process}>"

    @property
    def design(self) -> Design:
        """Every key, with the value that was given or chosen."""
        return self._gearset.design

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        return review(self._gearset)

    def summary(self, contact: Contact | None = None) -> dict[str, Any]:
        """What `bevelcad check --json` prints; with a contact analysis, what `bevelcad contact --json` prints."""
        return summary(self._gearset, self.warnings, contact)

    def contact(
        self,
        *,
        pinion_axial: float = 0.0,
        gear_axial: float = 0.0,
        offset: float = 0.0,
        shaft_angle: float = 0.0,
        marking: float = MARKING,
        torque: float | str | None = None,
        progress: Callable[[str], object] | None = None,
    ) -> Contact:
        """Roll the pair without load, with these errors of assembly and this thickness of marking compound.

        A positive axial error lengthens that member's mounting distance; `offset` and `shaft_angle` are added.
        With a `torque` at the pinion, in N m or with a unit, the result's `loaded` holds the contact under that load.
        """
        given = {"pinion_axial": pinion_axial, "gear_axial": gear_axial, "offset": offset, "shaft_angle": shaft_angle}
        for key, value in {**given, "marking": marking}.items():
            if not isinstance(value, Real) or not math.isfinite(value):
                raise DesignError(key, f"{value!r} is not a finite number.", "Give mm, or degrees for shaft_angle.")
        if not 0 < marking <= 1:
            raise DesignError("marking", f"A compound cannot be {marking:g} mm thick.", f"Give mm, such as {MARKING}.")
        error = Misalignment(pinion_axial, gear_axial, offset, math.radians(shaft_angle))
        meshing = self._gearset.meshing if error == ALIGNED else self._gearset.misaligned(error)
        contact = contact_of(meshing, marking)
        if torque is None:
            return contact
        from bevelcad.synthesis.loaded import read_torque, with_load

        return with_load(contact, self._gearset, meshing, read_torque(self._gearset, torque), progress)

    def rate(self) -> "Rating":
        """Stresses, safety factors and forces under the design's load. Refused without a load or a known material."""
        return self._gearset.rating

    def assembly(self) -> "cadquery.Assembly":
        """Both solids in mesh, named "pinion" and "gear". The gear keeps its part frame."""
        from bevelcad.solid.member import assembly

        return assembly(self._gearset.members, self._gearset.meshing)

    def export(
        self,
        folder: str | os.PathLike[str],
        formats: Iterable[str] | str | None = None,
        progress: Callable[[str], object] | None = None,
    ) -> list[Path]:
        """Write the files of these formats (all by default) into `folder`: every one of them, or none."""
        return build(self._gearset, Path(folder), formats, progress, self._warn)

    def _warn(self, notice: Notice) -> None:
        if notice not in self.warnings:
            self.warnings += (notice,)


def load(source: str | os.PathLike[str] | None = None, /, **keys: object) -> Pair:
    """The pair of a design file or a built-in example, with any keys overridden."""
    return Pair(source, **keys)


def correct(
    source: str | os.PathLike[str] | None = None, /, cut_from: str | os.PathLike[str] | None = None, **keys: object
) -> "Correction":
    """The sheet that cancels a measured part's errors: `correct("baler", pinion={"measured": "first.csv"})`.

    `cut_from` is the sheet that cut the part, if that was an earlier correction rather than the design's own.
    """
    from bevelcad.correction import Correction

    return Correction(read_design(source, keys), None if cut_from is None else Path(cut_from))


def identify(**measurements: object) -> "Identification":
    """The standard pitches and tooth systems that fit an old pair: `identify(teeth=(18, 36), pinion={...})`."""
    from bevelcad.design.survey import read_survey
    from bevelcad.synthesis import identify as catalogue

    return catalogue.identify(read_survey(measurements))


def size(source: str | os.PathLike[str] | None = None, /, **keys: object) -> "Sizing":
    """The smallest pairs that carry a load: `size(ratio=3, load={"torque": 120, "speed": 1450}, material="C45")`."""
    from bevelcad.synthesis import sizing

    return sizing.size(source, **keys)
