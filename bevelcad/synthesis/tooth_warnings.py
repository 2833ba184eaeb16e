"""Warnings about the shape of one member's teeth."""

from collections.abc import Iterator

import numpy as np

from bevelcad.cutting.member import Member
from bevelcad.errors import Notice

# In mean normal modules.
_THIN_TOP_LAND, _NOTABLE_UNDERCUT, ROOT_STRAY, _SHARP_EDGE = 0.2, 0.002, 0.05, 0.1


def tooth_warnings(member: Member, module: float) -> Iterator[Notice]:
    part, cones = member.part, member.cones
    has_flank = np.isfinite(part.top_lands)
    along = cones.pitch.locate(cones.root.point(part.slot.distances))[0]
    undercut = np.where(has_flank, np.maximum(*(wall.undercut for wall in part.slot)), 0)
    if undercut.max() > _NOTABLE_UNDERCUT * module:
        at, span = undercut.argmax(), along[undercut > 0]
        height = max(wall.form_height(part.slot.distances)[at] for wall in part.slot)
        yield Notice(
            "undercut",
            f"The {member.name} is undercut between cone distances {span.min():.1f} and {span.max():.1f} mm; at worst "
            f"its flank starts {height:.2f} mm above the root. More teeth or profile shift lessen that.",
        )
    if part.least_thickness < _THIN_TOP_LAND * module:
        yield Notice(
            "thin-top-land",
            f"The {member.name}'s teeth thin to {part.least_thickness:.2f} mm ({part.least_thickness / module:.2f} "
            f"module); its top land is narrowest at a cone distance of {along[np.nanargmin(part.top_lands)]:.1f} mm.",
        )
    radius = min(setup.edge_radius for setup in member.setups)
    if radius < _SHARP_EDGE * module:
        yield Notice(
            "sharp-fillet",
            f"The {member.name}'s blades have an edge radius of only {radius:.3f} mm ({radius / module:.2f} module), "
            "which weakens the root. A wider slot or more clearance makes room for more.",
        )
    if abs(stray := part.root_stray) > ROOT_STRAY * module:
        yield Notice(
            "root-line",
            f"The {member.name}'s root lies up to {abs(stray):.3f} mm {'above' if stray > 0 else 'below'} "
            "its root cone.",
        )
