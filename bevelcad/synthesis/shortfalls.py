"""Warnings where the machine or the fit falls short of what was asked."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bevelcad.contact.conjugate import ALIGNED, ERRORS
from bevelcad.contact.leeway import edge_carries, leeway
from bevelcad.contact.result import Contact
from bevelcad.cutting.member import Member
from bevelcad.cutting.recut import recut_depth
from bevelcad.errors import Notice
from bevelcad.synthesis.bodies import tolerances
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.plan import machine_of

POOR_FIT = 0.002  # in mean normal modules
_SURELY_CLEAR = 1.7  # tolerances: an error that is predicted to be allowed this far is not rolled
ERROR_NAMES = ("the pinion's mounting distance", "the gear's mounting distance", "the offset")


def misses_error(asked: float | None, reached: float) -> bool:
    """Whether a transmission error is too far from the one asked for, both in µrad."""
    return asked is not None and abs(reached - asked) > max(0.2 * asked, 1)


def cutting_shortfalls(member: Member, module: float) -> Iterator[Notice]:
    depth = max(recut_depth(member.part, wall) for wall in member.part.slot)
    if depth > 0:
        yield Notice(
            "cutter-recut",
            f"Away from the slot, the cutter's circle runs {depth:.2f} mm deep into the {member.name} again, which the "
            "solid does not show. To cut this part with a rotating cutter, change cutter_radius or the body.",
        )
    if member.residuals and max(member.residuals) > POOR_FIT * module:
        yield Notice(
            "fit-residual",
            f"The fitted {member.name} is {max(member.residuals) * 1e3:.1f} µm RMS from its target, so its crowning is "
            "only near what was asked. Five-cut face milling has the most freedom.",
        )


def assembly_tolerance(gearset: Gearset) -> float:
    given = gearset.request.assembly_tolerance
    return drawn_tolerance(gearset) if given is None else given


def drawn_tolerance(gearset: Gearset) -> float:
    """The larger of the two drawings' tolerances on the mounting distance."""
    request, module = gearset.request, gearset.cones.mean_normal_module
    return max(tolerances(getattr(request, member.name), member.body, module).axial for member in gearset.members)


def _assembly_shortfalls(gearset: Gearset, contact: Contact) -> Iterator[Notice]:
    request, meshing, tolerance = gearset.request, gearset.meshing, assembly_tolerance(gearset)
    # Conjugate flanks are asked for to be studied, and `edge-contact` has said all that there is to say.
    conjugate = (request.length_crowning, request.profile_crowning, request.assembly_tolerance) == (0, 0, None)
    if conjugate or not tolerance or contact.drive.edge_contact or contact.coast.edge_contact:
        return
    limits = leeway(meshing)[:, :3]
    for limit, (side, index, way) in sorted((limit, at) for at, limit in np.ndenumerate(limits)):
        error = replace(ALIGNED, **{ERRORS[index]: tolerance if way else -tolerance})
        if limit < _SURELY_CLEAR * tolerance and edge_carries(meshing, side == 0, error):
            given = [key for key in ("length_crowning", "profile_crowning", "transmission_error") if request.gives(key)]
            remedy = f"raise {' or '.join(given)}" if given else "use more teeth or a larger pressure angle"
            remedy = "cut it with more crowning" if gearset.pinion.residuals is None and not given else remedy
            yield Notice(
                "assembly-tolerance",
                f"An edge carries on the {('drive', 'coast')[side]} side once {ERROR_NAMES[index]} is about "
                f"{min(limit, 0.95 * tolerance):.3f} mm too {('small', 'large')[way]}, within the assembly_tolerance "
                f"of {tolerance:g} mm. Mount the pair closer than that, or {remedy}.",
            )
            return


def _machine_shortfalls(gearset: Gearset) -> Iterator[Notice]:
    """A fit keeps within the machine. The hand formulas and a sheet may not."""
    machine = machine_of(gearset.request)
    for member in gearset.members:
        tilt = max(setup.tilt for setup in member.setups)
        if tilt > machine.tilt:
            yield Notice(
                "machine-reach",
                f"The {member.name}'s cutter is tilted by {math.degrees(tilt):.1f}°, beyond the machine's "
                f"{math.degrees(machine.tilt):g}°. Cut it on a free-form machine, or generate the gear.",
            )
        for name in sorted(machine.lacking - {"tilt_along", "tilt_across"}):
            if any(getattr(setup, name) for setup in member.setups):
                message = f"The {member.name}'s settings have {name.replace('_', ' ')}, which the design rules out."
                yield Notice("machine-reach", message)


def contact_shortfalls(gearset: Gearset, contact: Contact) -> Iterator[Notice]:
    yield from _machine_shortfalls(gearset)
    yield from _assembly_shortfalls(gearset, contact)
    design = gearset.design
    asked = design.backlash or 0.0
    # A sheet sets the backlash itself, and misses only one that the design asks for.
    aimed = design.settings is None or gearset.request.backlash is not None
    if aimed and abs(contact.backlash - asked) > max(0.15 * asked, 1e-3 * gearset.cones.mean_normal_module):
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
