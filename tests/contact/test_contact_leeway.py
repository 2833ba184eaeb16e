"""How far errors of assembly may go: the prediction against pairs that are rolled with the error."""

import math

import pytest
from contact_pairs import pair, sides

from bevelcad.contact.leeway import limits_of


@pytest.mark.parametrize("example", ["baler", "hypoid", "straight"])
def test_each_limit_is_clear_and_a_quarter_more_is_not(example):
    limits, ends = limits_of(pair(example)._gearset.meshing), set()
    for name, both in limits.items():
        for way, limit in zip((-1, 1), both, strict=True):
            size = way * (math.degrees(limit.size) if name == "shaft_angle" else limit.size)
            within, beyond = (pair(example).contact(**{name: share * size}) for share in (0.97, 1.25))
            assert not any(side.edge_contact for side in sides(within)), (name, way)
            assert within.backlash > 0
            if limit.end == "jam":
                assert beyond.backlash < 0
            elif limit.end != "none":
                assert getattr(beyond, limit.end).edge_contact, (name, way)
            ends.add(limit.end)
    assert ends & {"drive", "coast"}


def test_conjugate_flanks_have_no_leeway():
    limits = limits_of(pair("face-milled")._gearset.meshing)
    assert max(limit.size for limit in limits["pinion_axial"]) < 0.002
