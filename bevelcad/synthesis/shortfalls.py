"""Warnings where the machine or the fit falls short of what was asked."""

import math
from collections.abc import Iterator

from bevelcad.contact.result import Contact
from bevelcad.cutting.member import Member
from bevelcad.cutting.recut import recut_depth
from bevelcad.errors import Notice
from bevelcad.synthesis.fit import GREATEST_TILT
from bevelcad.synthesis.gearset import Gearset

_POOR_FIT = 0.002  # in mean normal modules


def misses_error(asked: float | None, reached: float) -> bool:
    """Whether a transmission error is too far from the one asked for, both in µrad."""
    return asked is not None and abs(reached - asked) > max(0.2 * asked, 1)


def cutting_shortfalls(member: Member, module: float) -> Iterator[Notice]:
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


def contact_shortfalls(gearset: Gearset, contact: Contact) -> Iterator[Notice]:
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
