"""Excel takes a CSV file for Windows' own code page unless it starts with UTF-8's byte-order mark."""

import codecs
import csv

import pytest

import bevelcad


def test_only_the_copy_for_excel_has_the_mark_and_both_can_be_cut_from(tmp_path):
    pair = bevelcad.Pair(teeth=(12, 24), module=2, process="straight", name="Müller 90°")
    pair.export(tmp_path, "design,excel")
    plain, marked = tmp_path / "settings.csv", tmp_path / "settings_excel.csv"
    assert marked.read_bytes() == codecs.BOM_UTF8 + plain.read_bytes()
    rows = list(csv.DictReader(plain.read_text(encoding="utf-8").splitlines()))
    assert [(row["member"], row["value"]) for row in rows if row["symbol"] == "NAME"] == [("pair", "Müller 90°")]
    again = bevelcad.Pair(teeth=(12, 24), module=2, process="straight", settings=marked)
    assert again.design.backlash == pytest.approx(pair.design.backlash, abs=1e-6)
