"""Tools and set-ups that cannot work are refused, and the way out that is named does work."""

import re

import pytest
from gcode import pair_of

from bevelcad import DesignError
from bevelcad.export.mill.shop import Shop
from bevelcad.export.mill.ways_out import plans_of
from bevelcad.milling.plan import UnfitError, plan

PAIR = "teeth=12,20 module=2 process=straight mill.scallop=0.02"


def plans(words):
    gearset = pair_of(words)._gearset
    return plans_of(Shop(gearset, gearset.request))


@pytest.mark.parametrize(
    ("words", "key", "cause"),
    [
        ("mill.tool=4", "mill.tool", "too large"),
        ("mill.roughing_tool=3", "mill.roughing_tool", "cannot clear"),
        ("mill.tool_reach=2", "mill.tool_reach", "shank would hit"),
        ("pinion.mill_axes=3 profile_shift=0", "pinion.mill_axes", "With three axes"),
    ],
)
def test_a_refusal_names_values_that_work(words, key, cause, tmp_path):
    with pytest.raises(DesignError, match=cause) as refusal:
        pair_of(f"{PAIR} {words}").export(tmp_path / "out", "gcode")
    assert refusal.value.key == key and not (tmp_path / "out").exists()
    way_out = dict(re.findall(r"(\S+) = (\d+(?:\.\d+)?)", refusal.value.remedy))
    given = dict(word.split("=") for word in f"{PAIR} {words}".split())
    assert key in way_out
    assert all(found.touch == 0 for found in plans(" ".join(f"{k}={v}" for k, v in (given | way_out).items())))


def test_three_axes_take_no_tilt():
    with pytest.raises(DesignError, match=r"gear\.mill_tilt: .* stands upright"):
        plans(f"{PAIR} gear.mill_axes=3 gear.mill_tilt=45")


def test_a_needle_is_too_slender():
    gearset = pair_of(f"{PAIR} mill.tool=0.05")._gearset
    with pytest.raises(UnfitError, match="small"):
        plan(Shop(gearset, gearset.request).job(gearset.gear))
