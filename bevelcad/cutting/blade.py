"""A blade's outline: the side edge that cuts the flank, the rounding that cuts the fillet, the flat and the back."""

from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.cutting.setup import Setup

# A generating roll runs away as the rounding nears the side, so the points crowd there as well as at the flat.
_ROUNDING = np.array([0, 0.04, 0.09, 0.15, 0.23, 0.33, 0.45, 0.58, 0.7, 0.81, 0.91, 1])
_SIDE = np.array([0.06, 0.15, 0.28, 0.44, 0.62, 0.8, 1])
FOOT, SHOULDER = 1, len(_ROUNDING)  # where a half outline's rounding starts and ends


class Edge(NamedTuple):
    """A circular arc in the blade's plane, followed by length from `start` towards the shank.

    `across` runs from the blade into the tooth, `down` from the reference plane to the tip.
    """

    across: Real
    down: Real
    angle: Real  # to the cutter axis, at the start
    curvature: Real

    def at(self, length: Real) -> tuple[Floats, Floats, Floats]:
        """Across, down and the edge's angle."""
        across, down, _, _ = self.course(length)
        return across, down, np.add(self.angle, self.curvature * length)

    def course(self, length: Real) -> Floats:
        """Across, down, and the derivatives of both by length: (4, ...)."""
        # A straight edge is an arc that is too flat to tell from it.
        curvature = self.curvature + 1e-100
        tangent = np.tan(length * (curvature / 2))
        sin, cos, shrinking = np.sin(self.angle), np.cos(self.angle), 2 / (1 + tangent * tangent)
        outwards, downwards = (sin + cos * tangent) * shrinking, (sin * tangent - cos) * shrinking
        reach = tangent / curvature
        across, down = self.across + reach * outwards, self.down + reach * downwards
        course = np.empty((4, *np.broadcast(across, down).shape))
        course[0], course[1], course[2], course[3] = across, down, outwards - sin, downwards + cos
        return course


def side_edge(setup: Setup) -> Edge:
    """The side edge, from the reference plane. An arc blade touches the straight one there."""
    return Edge(0.0, 0.0, setup.blade_angle, setup.blade_curvature)


def side_end(setup: Setup) -> Floats:
    """The length along the side edge (negative) at which the tip rounding takes over."""
    centre = setup.blade_depth - setup.edge_radius
    sine = (np.sin(setup.blade_angle) - setup.blade_curvature * centre) / (
        1 + setup.blade_curvature * setup.edge_radius
    )
    half = (np.arcsin(sine) - setup.blade_angle) / 2
    return np.asarray(-(centre + setup.edge_radius * sine) / (np.cos(setup.blade_angle + half) * np.sinc(half / np.pi)))


def tip_edge(setup: Setup) -> tuple[Edge, Floats]:
    """The tip rounding, from the flat of the tip, and its length up to the side edge."""
    across, _, angle = side_edge(setup).at(side_end(setup))
    edge = Edge(across - setup.edge_radius * np.cos(angle), setup.blade_depth, np.pi / 2, -1 / setup.edge_radius)
    return edge, setup.edge_radius * (np.pi / 2 - angle)


def corner_width(radius: Real, angle: Real) -> Floats:
    """How much of the tip a rounding takes, from the sharp corner."""
    return np.asarray(radius * np.tan(np.pi / 4 - angle / 2))


def front_corner(setup: Setup) -> Floats:
    """From the corner that the point radius measures to the start of the flat."""
    return np.asarray(-setup.blade_depth * np.tan(setup.blade_angle) - tip_edge(setup)[0].across)


def flat_width(setup: Setup) -> Floats:
    """What the two roundings leave of the top width."""
    return np.asarray(setup.top_width - front_corner(setup) - corner_width(setup.back_radius, setup.back_angle))


def half_outline(setup: Setup, height: float, back: bool) -> Edge:
    """Points from the middle of the flat, round one corner and up to `height` above the tip, as edges of no length."""
    way, foot, flat = -1 if back else 1, tip_edge(setup)[0].across, flat_width(setup)
    radius = setup.back_radius if back else setup.edge_radius
    last = setup.back_angle if back else side_edge(setup).at(side_end(setup))[2]
    leans = np.pi / 2 + (last - np.pi / 2) * _ROUNDING
    out, up = radius * np.cos(leans), radius * (1 - np.sin(leans))
    side = Edge(out[-1], -up[-1], last, 0.0 if back else setup.blade_curvature)
    outs, downs, angles = side.at(np.maximum(height - up[-1], 0) / np.cos(last) * _SIDE)
    leans = np.concatenate([[np.pi / 2], leans, angles])
    return Edge(
        foot - back * flat + way * np.concatenate([[-flat / 2], out, outs]),
        setup.blade_depth + np.concatenate([[0], -up, downs]),
        np.pi - leans if back else leans,
        0.0,
    )
