"""Changes of a set-up whose effect on the cut is known without simulating it."""

from dataclasses import replace
from typing import Any

import numpy as np

from bevelcad.cutting.setup import Setup


def lengthened(setup: Setup, step: float) -> Setup:
    """The same side edge on a longer blade: the flank stays, and the root sinks by `step`."""
    shorter = 0 if setup.straight else setup.side * step * float(np.tan(setup.blade_angle))
    return replace(setup, blade_depth=setup.blade_depth + step, point_radius=setup.point_radius - shorter)


def moved(setup: Setup, flat: Any, down: Any = 0.0) -> Setup:
    """With the cutter's centre moved by `flat` (z + ix) and `down` in the cutter's own frame. Both may be arrays."""
    swivel, sin, cos = np.exp(1j * setup.swivel), np.sin(setup.tilt), np.cos(setup.tilt)
    flat = flat / swivel
    centre = setup.radial_distance + (flat.real * cos + down * sin + 1j * flat.imag) * swivel
    # The cradle's angle follows the centre, and takes the swivel and the cutter's zero with it.
    turn = np.angle(centre)
    return replace(
        setup,
        radial_distance=abs(centre),
        cradle_angle=setup.cradle_angle + turn,
        sliding_base=setup.sliding_base + down * cos - flat.real * sin,
        swivel=setup.swivel - turn if setup.tilt else setup.swivel,
        blade_phase=setup.blade_phase - turn if setup.straight or setup.indexing else setup.blade_phase,
    )


def advanced(setup: Setup, step: Any) -> Setup:
    """With the whole blade moved by `step` towards its tooth."""
    if setup.straight:
        return moved(setup, setup.side * step * np.exp(1j * setup.blade_phase))
    return replace(setup, point_radius=setup.point_radius + setup.side * step)


def referred(setup: Setup, depth: float) -> Setup:
    """The same blade in the same place, described from a reference plane `depth` above its tip."""
    down, curvature = setup.blade_depth - depth, setup.blade_curvature
    angle = float(np.arcsin(np.sin(setup.blade_angle) - curvature * down))
    across = -down * float(np.tan((angle + setup.blade_angle) / 2))
    # The point radius and the top width count from where the tangent at the reference plane meets the tip.
    corner = across - depth * np.tan(angle) + setup.blade_depth * np.tan(setup.blade_angle)
    blade = replace(setup, blade_depth=depth, blade_angle=angle, top_width=setup.top_width and setup.top_width + corner)
    return moved(advanced(blade, across if setup.straight else corner), 0j, down)
