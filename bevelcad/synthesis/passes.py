"""The chosen pair's last step, which levels its blade tips, and the warnings about the root that its passes leave."""

from collections.abc import Iterator
from dataclasses import replace

from bevelcad.cutting.member import Member
from bevelcad.cutting.part import Part
from bevelcad.cutting.root import TOLERANCE
from bevelcad.cutting.slot import cut_slot
from bevelcad.cutting.tips import levelled
from bevelcad.cutting.wall import OutOfReachError
from bevelcad.errors import Notice
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.judge import rough
from bevelcad.synthesis.plan import blades_of

_NOTABLE_GOUGE = 0.001  # mm: the solid's flanks and fillets are held to this


def with_level_tips(gearset: Gearset) -> Gearset:
    """The same flanks, from blades whose tips are as level as their lengths can make them."""
    design = gearset.design
    # These are set-ups that a user can work out by hand, and will look for on the sheet.
    by_hand = design.crowning_method == "formula" or (design.length_crowning, design.profile_crowning) == (0, 0)
    pinion, gear = (
        member if blades_of(getattr(gearset.request, member.name)) else _levelled(member, by_hand)
        for member in gearset.members
    )
    if pinion is gearset.pinion and gear is gearset.gear:
        return gearset
    level = replace(gearset, pinion=pinion, gear=gear, rolled=None)
    return level if level.sound and rough(level) <= rough(gearset) else gearset


def _levelled(member: Member, only_if_needed: bool) -> Member:
    setups, contour = levelled(member.part, only_if_needed), member.part.contour
    if setups is None:
        return member
    try:
        return replace(member, setups=setups, part=Part(contour, cut_slot(setups, member.cones, contour)))
    except OutOfReachError:
        return member


def root_warnings(member: Member, module: float, from_sheet: bool = False) -> Iterator[Notice]:
    passes, name = member.part.passes, member.name
    root, fair = passes.root, TOLERANCE * module
    given = member.setups.roughing is not None
    remedy = (
        "Delete the member's TOP, BACK and BACK_EDGE rows and its roughing passes, and they are chosen anew."
        if given
        else "A smaller edge_radius leaves the blades more room."
    )
    if from_sheet and not given and passes.roughing:
        ridge, count = replace(root, roughing=()).ridge, len(passes.roughing)
        yield Notice(
            "roughing-added",
            f"The sheet gives no top widths, and the {name}'s finishing blades alone would leave a ridge of "
            f"{ridge:.3f} mm. The solid is cut with {count} roughing pass{'es' * (count > 1)} added, which a newly "
            "built sheet lists.",
        )
    if root.lost:
        message = f"A pass of the {name} could not be followed along the whole root, so the solid may not show its cut."
        yield Notice("root-not-shown", f"{message} {remedy}")
    if root.ridge > fair:
        message = f"The passes leave a ridge in the {name}'s root, {root.ridge:.3f} mm above the shallower blade's tip."
        yield Notice("root-ridge", f"{message} {remedy}")
    if root.gouge > min(_NOTABLE_GOUGE, fair):
        yield Notice(
            "blade-gouge",
            f"A blade's back or a roughing pass cuts {root.gouge:.3f} mm into the {name}'s finished flank or fillet, "
            f"which the solid does not show. {remedy}",
        )
    if passes.relief.miss > fair:
        message = f"The {name}'s solid misses the root that its passes leave by up to {passes.relief.miss:.3f} mm."
        yield Notice("root-not-shown", f"{message} Its steps are too steep for one face.")
