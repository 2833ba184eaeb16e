"""Corrections, tried on a simulated machine that adds hidden errors to its settings."""

import json
import subprocess
import sys

import numpy as np
import pytest
from existing_parts import FLANKS, cut_on_machine, grids_of, measure, pair_of, rms, sheet_settings, write

import bevelcad
from bevelcad import DesignError
from bevelcad.sheet.symbols import SETTINGS, from_symbols
from bevelcad.synthesis.probe import root_heights

HIDDEN = {"TZMM": 0.12, "WXMM": 0.06, "AWIM": 0.08, "TX2M": -0.15, "TZ2M": 0.12}
OTHERS = {"TZMM": -0.2, "TYMM": 0.08, "UDIF": 2e-4, "TX2M": 0.1, "W450": 0.05}
BLADES = [row.symbol for row in SETTINGS if row.role == "cutter" and row.symbol != "FACING"]


def corrected(words, name, errors, folder, seed=0, settings=None, **keys):
    pair = pair_of(words)
    grids, before = cut_on_machine(pair, name, errors, settings)
    path = measure(folder / "measured.csv", grids, 1, seed=seed)
    return bevelcad.correct(words, **{f"{name}.measured": path}, **keys), rms(before) * 1e3


def new_settings(correction, name):
    return [correction.summary()["correction"][name][flank] for flank in FLANKS]


def left(words, name, errors, settings):
    """In µm RMS, on a finer grid than was measured."""
    return rms(cut_on_machine(pair_of(words), name, errors, settings, 13, 7)[1]) * 1e3


@pytest.mark.parametrize(
    ("words", "name", "errors"),
    [
        ("iso-spiral", "pinion", HIDDEN),
        ("iso-spiral", "gear", HIDDEN),
        ("baler", "gear", {"TX2M": 0.3, "TZ2M": 0.25}),  # large enough to act unevenly
        ("iso-hypoid", "pinion", OTHERS),
        ("formate-crowned", "pinion", HIDDEN),
        ("formate-crowned", "gear", OTHERS),
        ("straight", "gear", OTHERS),
    ],
)
def test_five_hidden_errors_are_cancelled_in_one_step(words, name, errors, tmp_path):
    correction, before = corrected(words, name, errors, tmp_path)
    figures = correction.summary()["correction"][name]
    assert before > 20 and figures["before"] == pytest.approx(before, abs=0.5)
    assert left(words, name, errors, new_settings(correction, name)) < 1.5
    assert 0.6 < figures["after"] < 1.5
    assert not set(figures["changes"]) & set(BLADES)


def test_the_written_sheet_cuts_the_part_with_the_same_blades(tmp_path):
    correction, _ = corrected("iso-hypoid", "pinion", HIDDEN, tmp_path)
    names = [path.name for path in correction.export(tmp_path / "new")]
    assert names == ["basic_settings.csv", "cnc_axes.csv", "settings.csv", "settings.pdf"]
    pair_of("iso-hypoid").export(tmp_path / "old", "design")
    old, new = (
        {name: sheet_settings(tmp_path / f / "settings.csv", name) for name in ("pinion", "gear")}
        for f in ("old", "new")
    )
    assert (
        left("iso-hypoid", "pinion", HIDDEN, new["pinion"])
        < 1.5
        < 20
        < left("iso-hypoid", "pinion", HIDDEN, old["pinion"])
    )
    assert new["gear"] == old["gear"]
    changes = correction.summary()["correction"]["pinion"]["changes"]
    cones = pair_of("iso-hypoid")._gearset.cones
    for flank, side, before, after in zip(FLANKS, (1, -1), old["pinion"], new["pinion"], strict=True):
        for symbol, value in before.items():
            assert after[symbol] - value == pytest.approx(changes.get(symbol, {}).get(flank, 0), abs=1e-8), symbol
        first, second = (root_heights(from_symbols(each, side, False), cones.pinion) for each in (before, after))
        assert np.abs(second - first).max() < 0.035 * cones.mean_normal_module
    assert "corrected-sheet" in (tmp_path / "new/settings.csv").read_text("utf-8")
    with pytest.raises(DesignError, match="own sheet"):
        correction.export(tmp_path / "old")


@pytest.mark.parametrize(("words", "name"), [("formate-crowned", "pinion"), ("face-milled", "gear")])
def test_noise_alone_moves_no_flank(words, name, tmp_path):
    for seed in range(8):
        settings = new_settings(corrected(words, name, {}, tmp_path, seed)[0], name)
        assert np.abs(cut_on_machine(pair_of(words), name, {}, settings)[1]).max() < 1e-3


def test_one_error_gets_few_small_changes(tmp_path):
    changes = corrected("face-milled", "gear", {"TZMM": 0.1}, tmp_path)[0].summary()["correction"]["gear"]["changes"]
    assert changes == {"TZMM": pytest.approx(-0.1, abs=0.01)}


def test_a_machine_gets_no_motion_that_it_lacks(tmp_path):
    errors = HIDDEN | {"ROLL2": 0.01, "HELIX": 0.3}
    free = corrected("face-milled", "gear", errors, tmp_path)[0].summary()["correction"]["gear"]
    machine = {"tilt": 0, "modified_roll": False, "helical_feed": False}
    plain = corrected("face-milled", "gear", errors, tmp_path, machine=machine)[0].summary()["correction"]["gear"]
    extras = {"WXMM", "WYMM", "ROLL2", "ROLL3", "HELIX"}
    assert set(free["changes"]) & extras and not set(plain["changes"]) & extras
    assert free["after"] < plain["after"] < plain["before"]
    assert left("face-milled", "gear", errors, [plain[flank] for flank in FLANKS]) == pytest.approx(
        plain["after"], rel=0.4
    )


def test_a_blade_at_the_wrong_angle_is_made_up_for_as_predicted(tmp_path):
    correction, before = corrected("iso-hypoid", "pinion", {"ALFW": 0.5}, tmp_path)
    assert left("iso-hypoid", "pinion", {"ALFW": 0.5}, new_settings(correction, "pinion")) < 2 < before / 5


def test_what_no_setting_cancels_is_announced(tmp_path):
    correction, _ = corrected("formate", "gear", {"RHSP": 80}, tmp_path)
    assert "correction-remainder" in [notice.code for notice in correction.warnings]


def test_a_table_of_deviations_corrects_like_points(tmp_path):
    pair = pair_of("face-milled")
    deviations = cut_on_machine(pair, "pinion", OTHERS)[1].reshape(2, 9, 5)
    rows, thickness = [], float(deviations[:, 4, 2].sum())
    for flank, own, (points, normals) in zip(FLANKS, deviations, grids_of(pair, "pinion"), strict=True):
        lever = np.cross(points, normals)[..., 2]
        zeroed = 1e3 * (own - own[4, 2] * lever / lever[4, 2])
        rows += [(flank, column + 1, row + 1, zeroed[column, row]) for column, row in np.ndindex(9, 5)]
    path = write(tmp_path / "table.csv", ("flank", "column", "row", "deviation_um"), rows)
    correction = bevelcad.correct("face-milled", pinion={"measured": path, "thickness_error": thickness})
    assert abs(thickness) > 0.02
    assert left("face-milled", "pinion", OTHERS, new_settings(correction, "pinion")) < 0.5


def test_a_second_round_starts_from_the_sheet_that_cut_the_part(tmp_path):
    corrected("face-milled", "gear", OTHERS, tmp_path)[0].export(tmp_path / "first")
    sheet, drifted = tmp_path / "first/settings.csv", OTHERS | {"TZ2M": 0.1}
    first = sheet_settings(sheet, "gear")
    second, before = corrected("face-milled", "gear", drifted, tmp_path, settings=first, cut_from=sheet)
    second.export(tmp_path / "second")
    assert (
        before > 10
        and left("face-milled", "gear", drifted, sheet_settings(tmp_path / "second/settings.csv", "gear")) < 1.5
    )
    twice = bevelcad.correct("face-milled", settings=sheet, gear={"measured": tmp_path / "measured.csv"})
    assert "correction-of-correction" in [notice.code for notice in twice.warnings]
    assert "corrected-sheet" in [notice.code for notice in bevelcad.load("face-milled", settings=sheet).warnings]


def test_the_command_prints_each_change(tmp_path):
    measure(tmp_path / "m.csv", cut_on_machine(pair_of("face-milled"), "gear", {"TZMM": 0.1})[0], 35)

    def run(*words):
        command = [sys.executable, "-m", "bevelcad", "correct", "face-milled", *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)

    printed = run("gear.measured=m.csv").stdout
    figures = json.loads(run("gear.measured=m.csv", "-o", "out", "--json").stdout)["correction"]["gear"]
    assert f"{figures['changes']['TZMM']:+.4f}" in printed and f"{figures['after']:.1f} µm predicted" in printed
    assert (tmp_path / "exports/face-milled-corrected/settings.pdf").exists() and (
        tmp_path / "out/settings.csv"
    ).exists()
    refused = run()
    assert refused.returncode == 2 and "No member is measured" in refused.stderr


def test_one_measurement_is_not_cancelled_twice_unnoticed(tmp_path):
    """As when a second round writes over the sheet that it starts from, and is then run again."""
    errors, sheet = {"TZMM": 0.1}, tmp_path / "out/settings.csv"
    corrected("face-milled", "gear", errors, tmp_path)[0].export(sheet.parent)
    settings, drifted = sheet_settings(sheet, "gear"), {"TZMM": 0.15}
    for codes in ([], ["correction-of-correction"]):
        correction, _ = corrected("face-milled", "gear", drifted, tmp_path, settings=settings, cut_from=sheet)
        assert [notice.code for notice in correction.warnings] == codes
        assert (left("face-milled", "gear", drifted, new_settings(correction, "gear")) < 1.5) == (not codes)
        correction.export(sheet.parent)


def test_another_designs_sheet_is_not_corrected_unnoticed(tmp_path):
    bevelcad.load("face-milled", pressure_angle=22).export(tmp_path, "sheet")
    correction, _ = corrected("face-milled", "gear", OTHERS, tmp_path, cut_from=tmp_path / "settings.csv")
    assert "DRIVE is 22.0000 deg, not 20.0000 deg" in {n.code: n.message for n in correction.warnings}["sheet-blank"]


@pytest.mark.parametrize("formats", ["sheet", "basic"])
def test_a_designs_own_sheet_is_never_replaced(formats, tmp_path):
    files = {path: path.read_bytes() for path in pair_of("face-milled").export(tmp_path / "own", formats)}
    with pytest.raises(DesignError, match="own sheet"):
        corrected("face-milled", "gear", OTHERS, tmp_path)[0].export(tmp_path / "own")
    assert files == {path: path.read_bytes() for path in (tmp_path / "own").iterdir()}
