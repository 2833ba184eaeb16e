"""differential.step, read back and turned."""

import itertools
import math

import cadquery as cq
import numpy as np
import pytest
import trimesh
from trimesh.transformations import rotation_matrix

import bevelcad


def frames(path):
    found = {}
    for child in cq.Assembly.importStep(str(path)).children:
        frame = child.loc.wrapped.Transformation()
        found[child.name] = np.vstack([[[frame.Value(r, c) for c in (1, 2, 3, 4)] for r in (1, 2, 3)], [0, 0, 0, 1]])
    return found


@pytest.mark.parametrize(
    ("words", "planets"), [("teeth=10,15 process=straight", 3), ("teeth=11,18 process=straight", 4), ("teeth=12,17", 2)]
)
def test_all_members_turn_with_no_overlap(words, planets, tmp_path):
    pair = bevelcad.Pair(f"{words} module=2 planets={planets}")
    pair.export(tmp_path, "step,stl")
    placed, (pinion, gear) = frames(tmp_path / "differential.step"), pair.design.teeth
    assert sorted(placed) == ["gear_1", "gear_2", *(f"pinion_{n + 1}" for n in range(planets))]
    meshes = {name: trimesh.load_mesh(tmp_path / f"{name}.stl") for name in ("pinion", "gear")}

    def overlap(pitches, second_gear_error=0.0):
        """Each gear turns forwards about its own axis, and so against the other."""
        turns = {name: pitches / (gear if "gear" in name else -pinion) for name in placed}
        turns["gear_2"] += second_gear_error / gear
        parts = [
            meshes[name.partition("_")[0]]
            .copy()
            .apply_transform(frame @ rotation_matrix(math.tau * turns[name], [0, 0, 1]))
            for name, frame in placed.items()
        ]
        common = (trimesh.boolean.intersection(two, check_volume=False) for two in itertools.combinations(parts, 2))
        return max(mesh.volume if len(mesh.faces) else 0.0 for mesh in common)

    assert max(overlap(pitches) for pitches in (0, 0.3, 0.7)) < 1e-6
    assert overlap(0, 0.05) > 0.1
