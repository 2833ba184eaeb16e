"""From a caliper and a protractor to a pitch and a system."""

import json
import random
import subprocess
import sys

import pytest
from catalogue_rows import MEMBERS, ROWS

import bevelcad


@pytest.mark.parametrize("name", ROWS)
def test_published_pairs_with_measuring_errors(name):
    words, system, figures = ROWS[name]
    keys = dict(word.split("=") for word in words.split())
    pitch = next(f"{key}={keys.pop(key)}" for key in ("module", "diametral_pitch") if key in keys)
    draw = random.Random(1)
    for _ in range(40):
        measured = {
            f"{member}.{figure}": value + (0 if "angle" in figure else draw.choice([-0.05, 0.05]))
            for figure, values in figures.items()
            for member, value in zip(MEMBERS, values, strict=True)
        }
        found = bevelcad.identify(**keys, **measured)
        assert found.fits and found.candidates[0].pitch == pitch
        # These two mitres' figures are the same in both systems, or differ by less than the errors.
        if name == "inch mitre" or (name == "SMA1.5-20" and found.candidates[0].system != system):
            assert found.ambiguous and found.measure_next.endswith("_angle")
        else:
            assert found.candidates[0].system == system


@pytest.mark.parametrize(
    "words",
    [
        "teeth=14,42 diametral_pitch=10 system=gleason process=straight",
        "teeth=15,30 diametral_pitch=2.5 depth_pitch=3 system=standard process=straight",
        "teeth=9,37 module=4 system=gleason",
    ],
)
def test_a_built_pair_is_found_again_and_its_words_build(words):
    built = bevelcad.Pair(words)
    figures = ("outside_diameter", "face_angle", "root_angle")
    measured = {member: {name: built.summary()[member][name] for name in figures} for member in MEMBERS}
    best = bevelcad.identify(teeth=built.design.teeth, **measured).candidates[0]
    assert best.words == words and best.misfit < 1e-6


@pytest.mark.parametrize(("member", "teeth"), [("pinion", 18), ("gear", 45)])
def test_a_lost_mate_is_counted(member, teeth):
    blank = getattr(bevelcad.Pair("teeth=18,45 module=1.5 system=gleason process=straight"), member).blank
    alone = bevelcad.identify(teeth=teeth, **{member: {"outside_diameter": blank.outside_diameter}})
    assert alone.ambiguous and alone.measure_next in (f"{member}.face_angle", f"{member}.root_angle")
    figures = {name: round(getattr(blank, name), 2) for name in ("outside_diameter", "face_angle", "root_angle")}
    assert bevelcad.identify(teeth=teeth, **{member: figures}).candidates[0].teeth == (18, 45)
    # Whoever has one gear need not know which of the two it was.
    assert bevelcad.identify(pinion={"teeth": teeth, **figures}).candidates[0].teeth == (18, 45)


def test_figures_that_fit_nothing_are_said_to():
    found = bevelcad.identify(teeth=(18, 36), pinion={"outside_diameter": 51.01}, gear={"outside_diameter": 96})
    assert not found.fits and found.verdict.startswith("No standard pitch")


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"teeth": "18,36"}, "gear.outside_diameter"),
        ({"pinion.outside_diameter": 51}, "teeth"),
        ({"teeth": "36,18", "pinion.outside_diameter": 51}, "teeth"),
        ({"teeth": "18,36", "pinion.outside_diameter": "nan"}, "pinion.outside_diameter"),
        ({"teeth": "18,36", "pinion.outside_diameter": 51, "module": 2}, "module"),
        ({"teeth": "18,36", "pinion.outside_diameter": 51, "colour": 2}, "colour"),
        ({"teeth": "18,36", "pinion.outside_diameter": 51000}, "pinion.outside_diameter"),
    ],
)
def test_refusals(keys, key):
    with pytest.raises(bevelcad.DesignError) as refusal:
        bevelcad.identify(**keys)
    assert refusal.value.key == key


def test_the_command_lists_words_that_other_commands_take():
    def command(*words):
        return json.loads(subprocess.check_output([sys.executable, "-m", "bevelcad", *words, "--json"]))

    found = command("identify", "teeth=16,16", "units=inch", "gear.outside_diameter=2.177", "face_width=0.43")
    summary = command("check", found["candidates"][0]["words"])
    assert summary["design"]["diametral_pitch"] == 8
    assert summary["gear"]["face_width"] == pytest.approx(0.43 * 25.4)
