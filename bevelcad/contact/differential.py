"""Where the parts of a differential stand: two side gears, face to face, and pinions evenly spaced between them."""

import math
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.contour import Contour
from bevelcad.blank.placement import pinion_frame
from bevelcad.contact.meshing import Meshing
from bevelcad.errors import DesignError


class Placement(NamedTuple):
    name: str
    member: str
    rotation: Floats  # about the crossing point


def placements(meshing: Meshing, planets: int, turn: float = 0.0) -> list[Placement]:
    """The first side gear keeps its part frame until it is turned by `turn`; the second then turns the other way."""
    ratio = meshing.cones.gear.teeth / meshing.cones.pinion.teeth
    # Half a turn about the first pinion's axis makes the second gear of the first, and turns that pinion as far.
    second = np.diag([1.0, -1.0, -1.0]) @ _about_z(math.pi / ratio + turn)
    found = [Placement("gear_1", "gear", _about_z(turn)), Placement("gear_2", "gear", second)]
    for index in range(planets):
        azimuth = math.tau * index / planets
        own_turn = _about_z(meshing.pinion_turn + (azimuth - turn) * ratio)
        rotation = _about_z(azimuth) @ pinion_frame(math.pi / 2, 0.0)[0] @ own_turn
        found.append(Placement(f"pinion_{index + 1}", "pinion", rotation))
    return found


def check_planets(planets: int, side_teeth: int, pinion: Contour, gear: Contour) -> None:
    """Refuse a differential that cannot be put together."""
    radius, z = pinion.polygon().T
    most = int(math.pi / np.arctan2(radius, z).max())
    counts = ", ".join(str(count) for count in range(1, min(most, 12) + 1) if 2 * side_teeth % count == 0)
    if planets > most:
        cause = f"{planets} of these pinions run into each other; there is room for {most}."
        raise DesignError("planets", cause, f"Use one of {counts}, or pinions with fewer teeth.")
    if 2 * side_teeth % planets:
        step = planets // math.gcd(planets, 2)
        below = side_teeth - side_teeth % step
        raise DesignError(
            "planets",
            f"{planets} evenly spaced pinions cannot all mesh: both side gears' {2 * side_teeth} teeth do not divide "
            f"by {planets}.",
            f"Give the gear {below} or {below + step} teeth, or use one of {counts} planets.",
        )
    if gear.polygon()[:, 1].min() <= 0:
        raise DesignError("planets", "The two side gears run into each other.", "Use pinions with more teeth.")


def _about_z(angle: float) -> Floats:
    sin, cos = math.sin(angle), math.cos(angle)
    return np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
