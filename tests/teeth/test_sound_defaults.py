"""Defaults that must not leave a member weak, or raise a warning that one more word would clear."""

import pytest

import bevelcad
from bevelcad.design.read import read_design
from bevelcad.synthesis.pipeline import best_trial


def thicknesses(pair):
    return [pair.summary()[member]["chordal_thickness"] for member in ("pinion", "gear")]


@pytest.mark.parametrize(
    ("words", "expected", "outside"),
    [
        ("teeth=20,20 module=2 spiral_angle=0", [2.63, 2.63], [39.752, 40.001]),
        ("teeth=10,16 module=1.5 process=straight backlash=0.3", [2.30, 1.39], [16.630, 23.366]),
    ],
)
def test_thickness_is_shared_on_the_released_blanks(words, expected, outside):
    pair = bevelcad.Pair(words)
    assert thicknesses(pair) == pytest.approx(expected, abs=0.02)
    assert [pair.pinion.blank.outside_diameter, pair.gear.blank.outside_diameter] == pytest.approx(outside, abs=1e-3)
    assert not pair.warnings


@pytest.mark.parametrize("words", ["teeth=12,30 module=2 process=straight", "teeth=11,25 module=2"])
def test_more_backlash_comes_off_both_members_alike(words):
    tight, loose = (
        thicknesses(bevelcad.Pair(words, depth_factor=1, profile_shift=0.4, backlash=j)) for j in (0.05, 0.35)
    )
    assert [before - after for before, after in zip(tight, loose, strict=True)] == pytest.approx([0.15, 0.15], abs=0.04)


@pytest.mark.parametrize(
    "words",
    [
        "teeth=8,42 diametral_pitch=6.46 spiral_angle=33.43 pressure_angle=17.5 taper=standard",
        "teeth=20,20 module=1.5 face_width=8 taper=standard",
    ],
)
def test_no_warning_that_one_word_clears(words):
    assert not bevelcad.Pair(words).warnings


def test_a_sheet_written_for_the_searched_blank_still_cuts_that_blank(tmp_path):
    """The release stopped at the search's best pair, and its users have stored those sheets."""
    words = "teeth=8,42 diametral_pitch=6.46 spiral_angle=33.43 pressure_angle=17.5 taper=standard"
    old, new = bevelcad.Pair(words), bevelcad.Pair(words)
    old._gearset = best_trial(read_design(words)).gearset
    for name, pair in (("old", old), ("new", new)):
        pair.export(tmp_path / name, "design")
        again = bevelcad.Pair(words, settings=tmp_path / name / "settings.csv")
        assert again.design.profile_shift == {"old": 0.5, "new": 0.7}[name]
        assert "sheet-blank" not in {warning.code for warning in again.warnings}


# Engineers Edge's table in inches: the middle of the row that starts at this pitch.
@pytest.mark.parametrize(("pitch", "backlash"), [(2, 0.014), (4, 0.007), (8, 0.004), (16, 0.002)])
def test_the_backlash_row_is_that_of_the_pitch_as_typed(pitch, backlash):
    pair = bevelcad.Pair(teeth=(20, 43), diametral_pitch=pitch, process="straight")
    assert pair.design.backlash == pytest.approx(backlash * 25.4)
    assert pair.contact().backlash == pytest.approx(backlash * 25.4, rel=0.03)
