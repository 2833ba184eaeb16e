"""Sizing: every pair that is listed is built anew from its words."""

import math
import shlex

import pytest
from sizing import DUTIES, faults_of

import bevelcad
from bevelcad.design.read import parse_words, read_design
from bevelcad.synthesis import size_search
from bevelcad.synthesis.size_blank import Remedies, rate_blank
from bevelcad.synthesis.sizing import MODULES, PITCHES, size

LOAD = {"load": {"torque": 30, "speed": 1000}, "material": "case-hardened", "process": "straight"}


def sized(words):
    return size(**parse_words(shlex.split(words))[1]).candidates


def test_a_ratio_gives_hunting_pairs_that_hold(monkeypatch):
    cuts, cut = [], size_search.synthesise
    monkeypatch.setattr(size_search, "synthesise", lambda request: cuts.append(request) or cut(request))
    pairs = sized(DUTIES[0])
    assert len(pairs) == 3
    assert len(cuts) <= 7
    assert not faults_of(pairs)
    diameters = [pair.design.gear_pitch_diameter for pair in pairs]
    assert diameters == sorted(diameters)
    for pair in pairs:
        pinion, gear = pair.design.teeth
        assert gear / pinion == pytest.approx(3, rel=0.02)
        assert math.gcd(pinion, gear) == 1
        assert pair.design.module in MODULES


def test_a_formate_hypoid_whose_straddled_root_keeps_a_ridge_is_sized_for_five_cuts():
    pairs = sized(DUTIES[3])
    assert {pair.design.method for pair in pairs} == {"five-cut"}
    assert not faults_of(pairs[:1])


def test_no_smaller_hunting_pair_holds():
    """Against every tooth count and module, with none ruled out by a bound."""
    first = size(ratio=2.5, **LOAD).candidates[0]
    smaller = [
        {"teeth": (pinion, gear), "module": module}
        for pinion in range(12, 40)
        for gear in [math.floor(2.5 * pinion)]
        for module in MODULES
        if math.gcd(pinion, gear) == 1 and 0.7 < module * gear / first.design.gear_pitch_diameter < 1
    ]
    assert len(smaller) > 20

    def read(keys):
        return read_design(None, LOAD | keys)

    assert [keys for keys in smaller if rate_blank(read, keys, False, Remedies()).rating.holds] == []


def test_a_blank_has_the_root_safety_of_the_cut_pair_with_each_members_own_edge_radius():
    keys = LOAD | {"teeth": (18, 36), "module": 3, "pinion": {"edge_radius": 0.3}, "gear": {"edge_radius": 0.5}}
    blank = rate_blank(lambda chosen: read_design(None, keys | chosen), {}, True, Remedies()).rating.drive
    cut = bevelcad.Pair(**keys).rate().drive
    assert blank.pinion.root_safety == pytest.approx(cut.pinion.root_safety, rel=0.01)
    assert blank.gear.root_safety == pytest.approx(cut.gear.root_safety, rel=0.01)


def test_a_mitre_in_inches_keeps_its_ratio_and_its_units():
    pairs = sized("ratio=1:1 units=inch 'load.torque=20 lbf-ft' load.speed=600 material=4140 process=straight")
    assert all(pair.design.teeth[0] == pair.design.teeth[1] for pair in pairs)
    assert all(pair.keys["diametral_pitch"] in PITCHES for pair in pairs)
    assert pairs[0].rating.duty.torque == pytest.approx(27.116, abs=0.001)
    assert not faults_of(pairs[:1])


def test_exact_teeth_get_the_keys_that_keep_them_in_range():
    pairs = bevelcad.size(teeth=(12, 71), load={"torque": 30, "speed": 1000}, material="16MnCr5").candidates
    assert {pair.design.teeth for pair in pairs} == {(12, 71)}
    assert pairs[0].design.face_width < 10 * pairs[0].design.module
    assert not faults_of(pairs[:1])


def test_words_stand_without_the_file_and_keep_its_keys(tmp_path):
    path = tmp_path / "my drive.toml"
    path.write_text(
        'teeth = [15, 31]\nmodule = 1\nprocess = "straight"\npinion_hand = "right"\n'
        'material = "C45 induction-hardened"\n[pinion]\nshaft = [[20, 30], [15, 20]]\n[load]\npower = 3\nspeed = 900\n'
    )
    first = size(path, gear={"keyway": True}).candidates[0]
    path.unlink()
    design = bevelcad.load(first.words).design
    assert design == first.design
    assert (design.pinion_hand, design.pinion.shaft, design.load.power) == ("right", ((20, 30), (15, 20)), 3)
    assert design.module > 1


def test_a_given_module_leaves_the_teeth_to_choose():
    pairs = size(ratio=2.5, module=2, **LOAD).candidates
    assert {pair.design.module for pair in pairs} == {2}
    assert all(pair.rating.holds for pair in pairs)
    assert pairs[0].rating.max_torque < 1.4 * 30


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({}, "ratio"),
        *(({"ratio": ratio}, "ratio") for ratio in (0.5, -3, 0, math.nan, "3:0", "three", 1e9)),
        ({"ratio": 3, "teeth": (13, 39)}, "ratio"),
        ({"teeth": (13, 39), "module": 2}, "module"),
        ({"ratio": 3, "gear_pitch_diameter": 100}, "gear_pitch_diameter"),
        ({"ratio": 3, "gear": {"outside_diameter": 100}}, "gear.outside_diameter"),
        ({"ratio": 3, "material": "unobtainium"}, "material"),
        ({"ratio": 3, "load": {"torque": 30}}, "load.speed"),
        ({"ratio": 3, "load": {"torque": 1e8, "speed": 1}}, "load.torque"),
        ({"teeth": (17, 40), "process": "face-milling", "spiral_angle": 50}, "teeth"),
    ],
)
def test_refusals_name_the_key(keys, key):
    with pytest.raises(bevelcad.DesignError) as refusal:
        size(**(LOAD | keys))
    assert refusal.value.key == key
