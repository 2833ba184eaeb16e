"""What a build tells its user, from one process or two."""

import json
import subprocess
import sys

import bevelcad
from bevelcad.synthesis.review import review

STRAIGHT = "teeth=12,24 module=2 process=straight"


def test_the_pair_is_reviewed_once_for_all_files(tmp_path, monkeypatch):
    reviewed = []
    monkeypatch.setattr("bevelcad.export.build.review", lambda gearset: reviewed.append(gearset) or review(gearset))
    bevelcad.Pair(STRAIGHT).export(tmp_path, "sheet,report,design,excel")
    assert len(reviewed) == 1


def test_the_terminal_has_every_warning_of_the_report(tmp_path):
    words = [*STRAIGHT.split(), "load.torque=20", "material=brass"]
    command = [sys.executable, "-m", "bevelcad", "build", *words, "--formats", "step,report", "-o", tmp_path]
    told = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    codes = [notice["code"] for notice in json.loads((tmp_path / "report.json").read_bytes())["warnings"]]
    assert set(codes) > {notice.code for notice in bevelcad.Pair(" ".join(words)).warnings}
    assert [told.count(f"warning [{code}]") for code in codes] == [codes.count(code) for code in codes]
