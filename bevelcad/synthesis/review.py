"""Everything that a finished gearset's user must be told, with figures."""

from collections.abc import Iterator

from bevelcad.contact.result import contact_of
from bevelcad.contact.side import MARKING
from bevelcad.errors import Notice
from bevelcad.synthesis.depths import DEPTH_KEYS
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.passes import root_warnings
from bevelcad.synthesis.shortfalls import contact_shortfalls, cutting_shortfalls
from bevelcad.synthesis.tooth_warnings import tooth_warnings


def review(gearset: Gearset) -> tuple[Notice, ...]:
    module = gearset.cones.mean_normal_module
    notices = [*gearset.request.doubts, *gearset.notices, *_short_teeth(gearset)]
    for member in gearset.members:
        notices += [*member.body.warnings, *tooth_warnings(member, module), *cutting_shortfalls(member, module)]
        notices += root_warnings(member, module, from_sheet=gearset.request.settings is not None)

    if gearset.design.load.given:
        from bevelcad.synthesis.rating import load_warnings

        notices += load_warnings(gearset)
    contact = contact_of(gearset.meshing, MARKING)
    return (*notices, *contact.warnings, *contact_shortfalls(gearset, contact))


def _short_teeth(gearset: Gearset) -> Iterator[Notice]:
    depth = gearset.design.depth_factor or 1.0
    if depth < 1 and not any(map(gearset.request.gives, DEPTH_KEYS)):
        yield Notice(
            "short-teeth",
            f"The teeth were shortened to {100 * depth:.0f} % of the usual depth, to lessen undercut or keep their "
            f"tips and slots wide. Set depth_factor={depth:g} to accept that, or 1 or a system for full depth.",
        )
