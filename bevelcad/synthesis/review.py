"""Everything that a finished gearset's user must be told, with figures."""

import math
from collections.abc import Iterator

import numpy as np

from bevelcad.contact.result import Contact, contact_of
from bevelcad.contact.side import MARKING
from bevelcad.cutting.member import Member
from bevelcad.cutting.recut import recut_depth
from bevelcad.errors import Notice
from bevelcad.synthesis.fit import GREATEST_TILT
from bevelcad.synthesis.gearset import Gearset

# In mean normal modules.
_THIN_TOP_LAND, _NOTABLE_UNDERCUT, _ROOT_STRAY, _POOR_FIT, _SHARP_EDGE = 0.2, 0.002, 0.05, 0.002, 0.1


def review(gearset: Gearset) -> tuple[Notice, ...]:
    module = gearset.cones.mean_normal_module
    notices = list(gearset.notices)
    for member in gearset.members:
        notices += [*member.body.warnings, *_teeth(member, module), *_cutting(member, module)]
    contact = contact_of(gearset.meshing, MARKING)
    return (*notices, *contact.warnings, *_targets(gearset, contact))


def misses_error(asked: float | None, reached: float) -> bool:
    """Whether a transmission error is too far from the one asked for, both in µrad."""
    return asked is not None and abs(reached - asked) > max(0.2 * asked, 1)


def _teeth(member: Member, module: float) -> Iterator[Notice]:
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
    if abs(stray := part.root_stray) > _ROOT_STRAY * module:
        yield Notice(
            "root-line",
            f"The {member.name}'s root lies up to {abs(stray):.3f} mm {'above' if stray > 0 else 'below'} "
            "its root cone.",
        )


def _cutting(member: Member, module: float) -> Iterator[Notice]:
    tilt = max(setup.tilt for setup in member.setups)
    if tilt > GREATEST_TILT:
        yield Notice(
            "machine-reach",
            f"The {member.name}'s cutter is tilted by {math.degrees(tilt):.1f}°, beyond the 30° of a cradle machine. "
            "Cut it on a free-form machine, or generate the gear.",
        )
    depth = max(recut_depth(member.part, wall) for wall in member.part.slot)
    if depth > 0:
        yield Notice(
            "cutter-recut",
            f"Away from the slot, the cutter's circle runs {depth:.2f} mm deep into the {member.name} again, which the "
            "solid does not show. To cut this part with a rotating cutter, change cutter_radius or the body.",
        )
    if member.residuals and max(member.residuals) > _POOR_FIT * module:
        yield Notice(
            "fit-residual",
            f"The fitted {member.name} is {max(member.residuals) * 1e3:.1f} µm RMS from its target, so its crowning is "
            "only near what was asked. Five-cut face milling has the most freedom.",
        )


def _targets(gearset: Gearset, contact: Contact) -> Iterator[Notice]:
    design = gearset.design
    asked = design.backlash or 0.0
    if abs(contact.backlash - asked) > max(0.15 * asked, 1e-3 * gearset.cones.mean_normal_module):
        yield Notice("backlash-missed", f"The backlash is {contact.backlash:.4f} mm, not {asked:.4f} mm.")
    if gearset.pinion.residuals is None:
        return
    for name, side in (("drive", contact.drive), ("coast", contact.coast)):
        error = design.transmission_error
        if misses_error(error, side.transmission_error):
            yield Notice(
                "transmission-error-missed",
                f"The {name} side reaches a transmission error of {side.transmission_error:.1f} µrad, not {error:g}. "
                "The length crowning and the contact ratio limit it.",
            )
        if abs(side.position[0] - design.contact_position) > 0.1:
            yield Notice(
                "contact-position-missed",
                f"The {name} side's pattern lies at {side.position[0]:.2f} of the face, "
                f"not {design.contact_position:g}.",
            )
