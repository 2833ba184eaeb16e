"""The warnings about a ball that is larger than the fillet, against the mate's mesh rolled through the cut."""

import re

import numpy as np
import pytest
import trimesh
from matplotlib.path import Path as Outline
from mill_removal import first_slot, read_program
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

PAIR = "teeth=12,20 module=5 backlash=0 edge_radius=0.9 mill.scallop=0.02"


def deepest_in_gear(pair, folder):
    """How far the pinion's vertices go into what the gear's two programs leave."""
    gearset, sizes = pair._gearset, pair.gear.blank
    vertices = trimesh.load(folder / "pinion.stl").vertices
    outline, found = Outline(gearset.gear.body.contour.polygon()), []
    for turn in np.linspace(0, 2 * np.pi / 12, 40):
        placed = Rotation.from_euler("zy", [gearset.meshing.pinion_turn + turn, np.pi / 2])
        points = (Rotation.from_euler("z", turn * 12 / 20) * placed).apply(vertices)
        found.append(points[outline.contains_points(np.column_stack([np.hypot(*points.T[:2]), points[:, 2]]))])
    points, beyond = np.vstack(found), np.inf
    for stage in ("rough", "finish"):
        steps = first_slot(read_program(folder / f"gear_{stage}.ngc"), sizes.teeth, sizes.mounting_distance)
        slots = [Rotation.from_euler("z", slot * 2 * np.pi / 20).apply(steps.centres) for slot in range(-4, 5)]
        beyond = np.minimum(beyond, KDTree(np.vstack(slots)).query(points)[0] - steps.shape[0])
    return beyond.max()


def warnings(pair):
    return {notice.code: notice.message for notice in pair.warnings if re.search("(in|of) the gear's", notice.message)}


def test_tips_that_would_touch_are_warned_of_everywhere(milled):
    pair, folder = milled(f"{PAIR} mill.tool=4", "stl,gcode")
    message = warnings(pair)["mill-interference"]
    assert float(message.partition("would run ")[2].split()[0]) == pytest.approx(
        deepest_in_gear(pair, folder), abs=0.02
    )
    assert message in read_program(folder / "gear_finish.ngc").header.replace("Warning: ", "")


def test_tips_that_clear_are_not(milled):
    pair, folder = milled(f"{PAIR} mill.tool=3.5", "stl,gcode")
    assert deepest_in_gear(pair, folder) < 0.03  # the scallop, and the spacing of the simulation's steps
    assert "mill-leftover" in warnings(pair) and "mill-interference" not in warnings(pair)
