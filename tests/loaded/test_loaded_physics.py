"""The contact under load against Hertz, statics and the contact without load."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

import bevelcad
from bevelcad.blank.contour import section_of
from bevelcad.contact.conjugate import mates
from bevelcad.strength.loaded.cycle import on_edges
from bevelcad.synthesis.loaded import cycles

REDUCED_MODULUS = 206_000 / (2 * (1 - 0.3**2))
WALLS = {"drive": ("concave", "convex"), "coast": ("convex", "concave")}


def under(pair, torque):
    return cycles(pair._gearset, pair._gearset.meshing, torque)


def curvature_tensor(wall, section):
    """In space, positive where the flank is convex: how its exact normals turn between neighbouring points."""
    around = wall.at(section + 0.01 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]))
    moves, turns = around.points[:2] - around.points[2:], around.normals[:2] - around.normals[2:]
    return turns.T @ np.linalg.pinv(moves.T)


def about_z(angle):
    return np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])


def hertz(meshing, side, section, force):
    """The peak pressure and both half axes, where the pinion's flank touches at `section`."""
    driving, driven = getattr(meshing.pinion.slot, WALLS[side][0]), getattr(meshing.gear.slot, WALLS[side][1])
    mate, own = mates(meshing.cones)[0], driving.at(section)
    conjugate, turn = mate.conjugate(own)
    azimuth = mate.seen_by_mate(own.radius, own.z, own.angle + turn)[1]
    pinion, gear = about_z(turn), mate.rotation @ about_z(azimuth - driven.at(conjugate.section).angle)
    both = pinion @ curvature_tensor(driving, section) @ pinion.T
    both += gear @ curvature_tensor(driven, conjugate.section) @ gear.T
    normal = pinion @ own.normals
    plane = np.linalg.svd(normal[None])[2][1:]
    least, most = np.linalg.eigvalsh(plane @ (both + both.T) @ plane.T / 2)
    # Johnson, Contact Mechanics, equations 4.26; m is the ellipse's eccentricity squared.
    m = brentq(lambda m: (ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m)) - most / least, 0.01, 1 - 1e-9)
    long = (3 * force * (ellipk(m) - ellipe(m)) / (np.pi * REDUCED_MODULUS * m * least)) ** (1 / 3)
    short = long * np.sqrt(1 - m)
    return 1.5 * force / (np.pi * long * short), long, short


@pytest.fixture(scope="module")
def straight():
    return bevelcad.Pair(teeth=(14, 19), module=4, face_width=16, process="straight", length_crowning=0.03)


@pytest.mark.parametrize("torque", [0.002, 0.3])
@pytest.mark.parametrize(("name", "side"), [("small", "drive"), ("small", "coast"), ("straight", "drive")])
def test_a_light_load_gives_hertz_ellipse(request, name, side, torque):
    pair = request.getfixturevalue(name)
    (line,) = under(pair, torque)[side].positions[16].lines
    centre = np.average(line.slices.point, 0, line.forces)
    # The load a mm is a parabola, whose variance is a fifth of the half axis squared.
    long = np.sqrt(5 * np.average(((line.slices.point - centre) ** 2).sum(1), 0, line.forces))
    found = line.pressures.max(), long, line.half_widths[line.forces.argmax()]
    assert found == pytest.approx(hertz(pair._gearset.meshing, side, section_of(centre), line.forces.sum()), rel=0.03)


@pytest.mark.parametrize("side", WALLS)
def test_the_transmission_error_tends_to_the_unloaded_one(small, side):
    unloaded = getattr(small._gearset.meshing, side).transmission_error
    misses = [abs(under(small, torque)[side].transmission_error / unloaded - 1) for torque in (3, 0.3, 0.001)]
    assert misses[0] > misses[1] > misses[2]
    assert misses[2] < 0.03


@pytest.mark.parametrize("torque", [1, 100])
@pytest.mark.parametrize("side", WALLS)
def test_the_pressures_hold_the_torque(small, side, torque):
    wall = getattr(small._gearset.pinion.part.slot, WALLS[side][0])
    for position in under(small, torque)[side].positions:
        total = 0
        for line in position.lines:
            carrying = line.pressures > 0
            exact = wall.at(section_of(line.slices.point[carrying]))
            forces = (np.pi / 2 * line.pressures * line.half_widths * line.lengths)[carrying]
            total += forces @ np.abs(exact.radius * exact.normal[1])
        assert total / 1000 == pytest.approx(torque, rel=1e-3)


def test_load_carries_the_contact_past_the_line_of_action(straight):
    light, heavy = (under(straight, torque)["drive"] for torque in (0.01, 250))
    assert light.contact_ratio < 1.1
    assert not light.edge_contact
    assert heavy.contact_ratio > straight.contact().drive.contact_ratio + 0.1
    assert heavy.edge_contact
    for line in (heavy.lines[0], heavy.lines[-1]):
        assert np.any(on_edges(line), 0)[line.forces > 0].all()


def test_straight_teeth_run_alike_both_ways(straight):
    drive, coast = under(straight, 150).values()
    assert drive.windup == pytest.approx(coast.windup, rel=2e-3)
    for one, other in zip(drive.roots, coast.roots, strict=True):
        assert one.stresses.max() == pytest.approx(other.stresses.max(), rel=5e-3)


def test_a_mirrored_pair_in_a_softer_material_gives_the_similar_result(small, small_keys):
    """With modulus and torque both a tenth, the strains are the same."""
    hand = {"left": "right", "right": "left"}[small.pinion.blank.hand]
    soft = {"elastic_modulus": 20_600, "poisson_ratio": 0.3}
    other = under(bevelcad.Pair(**small_keys, pinion_hand=hand, pinion=soft, gear=soft), 10)
    for side, cycle in under(small, 100).items():
        assert other[side].windup == pytest.approx(cycle.windup, rel=2e-3)
        assert 10 * other[side].peak[0] == pytest.approx(cycle.peak[0], rel=5e-3)
        assert [10 * root.stresses.max() for root in other[side].roots] == pytest.approx(
            [root.stresses.max() for root in cycle.roots], rel=5e-3
        )


@pytest.mark.parametrize("error", [{"offset": 0.03}, {"pinion_axial": -0.03}])
def test_misalignment_moves_the_load_as_it_moves_the_pattern(small, error):
    aligned, moved = small.contact(torque=2), small.contact(torque=2, **error)
    for side in WALLS:
        without = np.subtract(getattr(moved, side).position, getattr(aligned, side).position)
        loaded = np.subtract(getattr(moved.loaded, side).position, getattr(aligned.loaded, side).position)
        assert np.linalg.norm(without) > 0.03
        assert loaded @ without > 0.85 * np.linalg.norm(loaded) * np.linalg.norm(without)
