"""Levelling the two finishing blades' tips. A longer blade with the same side edge cuts the same flank."""

from dataclasses import replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.channel import Channel
from bevelcad.cutting.moves import lengthened
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setups

# In mean normal modules.
_NOTABLE_STEP, _FAIR_STRAY, _FAIR_LAND = 0.004, 0.045, 0.05
_SWEPT_CORNER, _PLUNGED_CORNER = 0.4, 0.04  # the radii that a back corner leaves at the foot of a step


def levelled(part: Part, only_if_needed: bool = False) -> Setups | None:
    """The set-ups with tips as level as a blade's length can make them; None if they are already.

    `only_if_needed` keeps any step that the deeper blade's back can climb before it meets the other fillet.
    """
    setups, channel = part.slot.setups, Channel(part.slot, part.contour)
    outside, inside = setups
    module, widths, steps = channel.module, channel.widths[channel.rooted], _steps(channel)[channel.rooted]
    corner = module * (_SWEPT_CORNER if outside.generated else _PLUNGED_CORNER)
    spread = setups.share_machine and not outside.indexing and outside.point_radius > inside.point_radius
    if spread:
        step = inside.blade_depth - outside.blade_depth
        if not step:
            return None
    else:
        # The step that a back can climb grows with the square of the land's width.
        trials = np.append(0, np.linspace(steps.min(), steps.max(), 65))
        climbs = np.sqrt(2 * corner * np.abs(steps - trials[:, None]) / widths**2).max(1)
        step = float(trials[climbs.argmin()])
        needed = climbs[0] > (1 if only_if_needed else 0.6) and climbs.min() < 0.9 * climbs[0]
        if not needed and (only_if_needed or abs(step) < _NOTABLE_STEP * module):
            return None

    # Lengthening the shorter blade keeps the clearance, but narrows the land and may take the root off its cone.
    feet, longer = channel.feet[:, channel.rooted], np.array([step > 0, step < 0])
    for share in (1.0, 0.5, 0.0):
        changes = abs(step) * np.where(longer, share, share - 1)
        narrowing = changes @ np.tan([outside.blade_angle, inside.blade_angle])
        stray = np.abs(feet - changes[:, None]).max()
        fair = stray <= max(_FAIR_STRAY * module, np.abs(feet).max())
        if fair and (narrowing <= 0 or widths.min() - narrowing > _FAIR_LAND * module):
            break
    outside, inside = (lengthened(setup, float(change)) for setup, change in zip(setups, changes, strict=True))
    return Setups(outside, replace(inside, blade_depth=outside.blade_depth) if spread else inside)


def _steps(channel: Channel) -> Floats:
    """How far the concave blade's tip lies above the convex one's, less what the root's own slope accounts for."""
    first, second, third, last = channel.places(channel.slot.root_land()[:, :: channel.slot.cones.hand])[1].T
    return np.asarray(first - last + 1.5 * (second - first + last - third))
