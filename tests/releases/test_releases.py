"""Programs written against a release, and files stored with it, keep working. Each folder here is one release."""

import copy
import csv
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from released import moved, stored_rows

import bevelcad

HERE = Path(__file__).parent
DESIGNS = pytest.mark.parametrize(
    "path", sorted(HERE.glob("*/*.toml")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
# Left open, these may improve. So may the cutter, but where the cones depend on it the blanks would show that.
OPEN = ("edge_radius", "length_crowning", "profile_crowning", "cutter_radius", "blade_groups")
# The fit decides these anew, within so many mm. Every other figure of the blanks stays to 1e-6.
FITTED = {"chordal_thickness": 0.01, "chordal_addendum": 0.002, "backlash": 0.005}


def leaves(tree, prefix=""):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def broken(stored, today):
    """The keys that are gone, and the figures that must stay and have moved."""
    now, found = dict(leaves(today)), []
    for name, value in leaves(stored):
        parts = name.split(".")
        table, last = parts[0], parts[-1]
        # A pair that was warned of may get a better blank. Its stored sheet must still cut the old one.
        free = stored["warnings"] or {"warnings", "contact", "concave", "convex", "fit_residual", *OPEN}.intersection(
            parts
        )
        if name not in now:
            found.append(name)
        elif not free and value is not None:
            tolerance = 1e-6 if table == "design" else FITTED.get(last, 1e-6)
            today_flat, stored_flat = (np.ravel(each).tolist() for each in (now[name], value))
            found += [name] * (today_flat != pytest.approx(stored_flat, abs=tolerance))
    return found


@cache
def summary_of(path):
    pair = bevelcad.load(path)
    return json.loads(json.dumps(pair.summary(pair.contact())))


def stored_summary(path):
    return json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))


@DESIGNS
def test_a_design_file_keeps_its_keys_blanks_and_thickness(path):
    assert summary_of(path)["format"] == 1
    assert broken(stored_summary(path), summary_of(path)) == []


@DESIGNS
def test_a_sheet_cuts_the_same_flanks(path):
    pair = bevelcad.load(path, settings=path.with_suffix(".csv"))
    assert not [warning for warning in pair.warnings if warning.code.startswith("sheet-")]
    rows = list(csv.reader(path.with_name("flank-points.csv").read_text(encoding="utf-8").splitlines()))
    for member in ("pinion", "gear"):
        for side in ("concave", "convex"):
            stored = np.array([row[3:] for row in rows if row[:3] == [path.stem, member, side]], float)
            points = getattr(pair, member).flank(side).grid(3, 2).points
            assert points.reshape(-1, 3) == pytest.approx(stored, abs=1e-5)


@pytest.mark.parametrize("row", stored_rows()[::16], ids=lambda row: row["words"].split()[0])
def test_the_sweep_keeps_its_blanks(row):
    assert moved(row) == []


@pytest.mark.parametrize("program", sorted(HERE.glob("*/program.py")), ids=lambda path: path.parent.name)
def test_a_program_runs(program, tmp_path):
    done = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr


def test_a_renamed_key_or_a_moved_blank_is_noticed():
    path = HERE / "87f0083" / "straight.toml"
    today = copy.deepcopy(summary_of(path))
    today["contact"]["drive"]["motion_error"] = today["contact"]["drive"].pop("transmission_error")
    today["gear"]["crown_to_crossing"] += 0.01
    today["design"]["gear"]["bore"] += 0.01
    assert sorted(broken(stored_summary(path), today)) == [
        "contact.drive.transmission_error",
        "design.gear.bore",
        "gear.crown_to_crossing",
    ]
    row = stored_rows()[0]
    name = "pinion.outside_diameter"
    assert [fault.split()[0] for fault in moved(row | {name: str(float(row[name]) + 0.01)})] == [name]
