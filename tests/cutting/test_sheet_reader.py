"""Cutting from a sheet: stored, saved again, edited, typed in and spoilt."""

import csv
import io
import random
import re
from pathlib import Path

import numpy as np
import pytest

import bevelcad
from bevelcad.errors import DesignError
from bevelcad.sheet.read import read_sheet
from bevelcad.sheet.symbols import by_symbol

# Never write these again: sheets that users have stored must open for ever. Their flank points (mm and degrees) were
# cut from them by tests/export/sheet_simulator.py.
STORED = Path(__file__).with_name("stored_sheets")
SHEET = (STORED / "hypoid.csv").read_text("utf-8")
ROWS = list(csv.reader(io.StringIO(SHEET)))
VALUE, UNIT = 5, 6

# Stadtfeld, "Gear Mathematics for Bevel & Hypoid Gears": the face-milled set as printed. The edge radius is ours.
TYPED = """Stadtfeld's 13/35 set
member,flank,symbol,value,unit
pair,,FORMAT,1,
pinion,,TEETH,13,
pinion,,HAND,LH,
gear,,TEETH,35,
gear,,HAND,Right,
pinion,convex,RCOW,74.80,mm
pinion,concave,RCOW,77.59,mm
gear,convex,RCOW,81.09,mm
gear,concave,RCOW,71.31,mm
pinion,both,W450,−53.83,°
gear,both,W450,53.83,°
pinion,both,AWIM,−110.38,°
gear,both,AWIM,−159.62,°
pinion,both,UDIF,0.348245,-
gear,both,UDIF,0.937404,-
""" + "".join(
    f"{member},both,{row}\n"
    for member in ("pinion", "gear")
    for row in (
        *("ALFW,20,°", "S890,4.80,mm", "EDGE,0.6,mm", "TZMM,81.74,mm", "UTEI,0,-"),
        *(f"{symbol},0,mm" for symbol in ("XSME", "TYMM", "TX2M", "TZ2M")),
        *(f"{symbol},0,°" for symbol in ("WAME", "WXMM", "WYMM")),
    )
)


@pytest.fixture(scope="module")
def cones():
    return bevelcad.load("hypoid")._gearset.cones


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "settings.csv").write_bytes(text.encode(encoding))
        return tmp_path / "settings.csv"

    return save


def joined(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def place(row):
    return " ".join(filter(None, (row[0], row[1], row[4])))


def edited(name, value=None, unit=None, rows=ROWS):
    rows = [list(row) for row in rows]
    (row,) = (row for row in rows if place(row) == name)
    row[VALUE], row[UNIT] = row[VALUE] if value is None else value, row[UNIT] if unit is None else unit
    return rows


def with_commas(rows):
    return [[re.sub(r"^(-?\d+)\.", r"\1,", cell) for cell in row] for row in rows]


def refusal(path, cones):
    with pytest.raises(DesignError) as caught:
        read_sheet(path, cones)
    assert caught.value.key == "settings"
    return str(caught.value)


@pytest.mark.parametrize("name", ["hypoid", "formate-crowned", "straight"])
def test_stored_sheets_cut_the_same_flanks_for_ever(name):
    gearset = bevelcad.load(name, settings=STORED / f"{name}.csv")._gearset
    points = [row for row in csv.reader(io.StringIO((STORED / "flank_points.csv").read_text())) if row[0] == name]
    assert len(points) == 20
    for _, member, flank, radius, z, angle in points:
        found = getattr(getattr(gearset, member).part.slot, flank).at(np.array([[float(radius), float(z)]]))
        assert abs(found.angle[0] - np.radians(float(angle))) * float(radius) < 1e-4


def test_an_edited_setting_moves_its_flank_alone(saved):
    before = bevelcad.load("hypoid", settings=STORED / "hypoid.csv")
    radius = before.gear.flank("concave").settings["RCOW"]
    after = bevelcad.load("hypoid", settings=saved(joined(edited("gear concave RCOW", radius + 0.05))))
    assert not [notice for notice in after.warnings if notice.code.startswith("sheet")]
    assert np.array_equal(after.pinion.flank("convex").grid().points, before.pinion.flank("convex").grid().points)
    # A larger outside blade widens the slot, and so the normal backlash, by about as much.
    assert after.contact().backlash - before.contact().backlash == pytest.approx(0.05, rel=0.15)


SAVED_AGAIN = {
    "semicolons and decimal commas": (joined(with_commas(ROWS), delimiter=";"), "utf-8-sig"),
    "quoted decimal commas": (joined(with_commas(ROWS), quoting=csv.QUOTE_ALL), "utf-8"),
    "Unicode text": (joined(ROWS, delimiter="\t"), "utf-16"),
    "Windows-1252": (SHEET.replace(",deg", ",°"), "cp1252"),
    "sorted with its header": (joined(random.Random(1).sample(ROWS, len(ROWS))), "utf-8"),
    "title, blank rows and comments": (
        "sep=,\nJob 7,,,,urgent\n" + SHEET.replace("\n", "\n,,,\n# a,b,c,d,e\n"),
        "ascii",
    ),
    "other columns": (joined([*row[::-1], "note"] for row in ROWS), "utf-8"),
    "capitals and spaces": (SHEET.upper().replace(",", " , "), "utf-8"),
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_a_sheet_saved_again_reads_the_same(way, saved, cones):
    assert read_sheet(saved(*SAVED_AGAIN[way]), cones) == read_sheet(STORED / "hypoid.csv", cones)


@pytest.mark.parametrize(
    ("name", "value", "unit", "expected"),
    [
        ("pinion concave RCOW", "5.8", "in", 147.32),
        ("pinion concave HELIX", "0.1", "in/rad", 2.54),
        ("pinion concave ALFW", "17°45'", "deg", 17.75),
        ("pinion concave RCOW", "147.301", "mm", 147.301),
    ],
)
def test_each_row_has_its_own_unit(name, value, unit, expected, saved, cones):
    pinion = read_sheet(saved(joined(edited(name, value, unit))), cones)[0]
    assert by_symbol(pinion.concave)[name.split()[-1]] == pytest.approx(expected)


def test_the_other_numbers_tell_decimals_from_thousands(saved, cones):
    commas = with_commas(ROWS)
    path = saved(joined(edited("pinion concave RCOW", "147,301", rows=commas), delimiter=";"))
    assert read_sheet(path, cones)[0].concave.point_radius == 147.301
    assert "thousands" in refusal(saved(joined(edited("pinion concave RHSP", "3.636", rows=commas))), cones)
    assert "thousands" in refusal(saved(joined(edited("pinion concave RHSP", "3,636"))), cones)


def test_every_missing_setting_is_named(saved, cones):
    needed = [row for row in ROWS[1:] if row[1] and row[4] not in ("START", "END", "RESIDUAL", "CHECK")]
    needed += [row for row in ROWS if row[4] in ("FORMAT", "TEETH", "HAND")]
    assert len(needed) == 4 * 22 + 5
    for lost in needed:
        assert f"lacks the row {place(lost)} " in refusal(saved(joined(row for row in ROWS if row != lost)), cones)


@pytest.mark.parametrize("symbol", ["WORK", "GENERATED", "EDGE"])
def test_a_row_without_a_neutral_value_cannot_be_left_out(symbol, saved, cones):
    assert symbol in refusal(saved(joined(row for row in ROWS if row[4] != symbol)), cones)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("gear,convex,,,TZNM,1,mm", "'TZNM' is unknown. Did you mean TZMM?"),
        ("gear,convex,,,TZMM,154,mm", "gear convex TZMM repeats line"),
        ("gear,both,,,EDGE,1,mm", "gear concave EDGE repeats line"),
        ("gear,,,,TZMM,154,mm", "gear TZMM does not belong"),
        ("gear,convex,,,BOW,0,mm", "gear convex BOW does not belong"),
        ("pair,,,,PITCH,10,deg", "pair PITCH does not belong"),
        ("wheel,convex,,,TZMM,154,mm", "unknown member, 'wheel'"),
        ("gear,drive,,,TZMM,154,mm", "unknown flank, 'drive'"),
        ("gear,convex,,,TZMM,154,5,mm", "more cells than the header"),
    ],
)
def test_a_stray_row_is_named(row, words, saved, cones):
    assert words in refusal(saved(SHEET + row), cones)


@pytest.mark.parametrize(
    ("name", "value", "unit"),
    [
        *(("pinion convex TZMM", value, None) for value in ("nan", "inf", "1e999", "", "=1+1", "0", "-150", "6 in")),
        *(("pinion convex TZMM", None, unit) for unit in ("", "deg", "ft")),
        *(("pinion convex UTEI", value, None) for value in ("0.6", "-1", "1e-320", "1e9")),
        ("pinion convex ALFW", "-20", None),
        ("pinion convex EDGE", "0", None),
        ("pinion convex S890", "-1", None),
        ("pinion convex RHSP", "2", None),
        ("pinion convex UDIF", "0", None),
        ("pinion convex GENERATED", "2", None),
        ("pinion TEETH", "8", None),
        ("gear HAND", "left", None),
    ],
)
def test_a_senseless_value_is_named(name, value, unit, saved, cones):
    assert name in refusal(saved(joined(edited(name, value, unit))), cones)


def test_files_that_are_no_sheets(saved, cones, tmp_path):
    assert "no file" in refusal(tmp_path, cones)
    assert "bytes long" in refusal(saved(SHEET + "\n" * 1_000_000), cones)
    assert "names the columns" in refusal(saved(""), cones)
    assert "Save the sheet as CSV" in refusal(saved("PK\3\4"), cones)
    assert "Upgrade" in refusal(saved(joined(edited("pair FORMAT", "2")) + "gear,convex,,,NEW,1,mm"), cones)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("gear PITCH", "sheet-blank"),
        ("pair OFFSET", "sheet-blank"),
        ("gear POINT_WIDTH", "sheet-row-ignored"),
        ("gear MOUNTING", "sheet-row-ignored"),
        ("pair BACKLASH", "sheet-row-ignored"),
        ("pinion convex START", "sheet-row-ignored"),
        ("gear convex HELIX", "sheet-row-ignored"),
    ],
)
def test_an_edit_without_effect_is_warned_of(name, code, saved, cones):
    *setups, notices = read_sheet(saved(joined(edited(name, "3"))), cones)
    assert setups == list(read_sheet(STORED / "hypoid.csv", cones)[:2])
    assert [notice.code for notice in notices] == [code]
    assert name.split()[-1] in notices[0].message


def test_both_figures_of_another_blank_are_told_in_inches(saved, cones):
    (notice,) = read_sheet(saved(joined(edited("pair OFFSET", "2.54"))), cones)[2]
    assert f"is 0.1000 in, not {cones.offset / 25.4:.4f} in." in notice.in_units("inch").message


def test_a_typed_summary_cuts_its_pair(saved):
    typed, exact = bevelcad.load("face-milled", settings=saved(TYPED)), bevelcad.load("face-milled")
    (notice,) = (notice for notice in typed.warnings if notice.code.startswith("sheet"))
    assert "RHSP = 0, ROLL2 = 0, ROLL3 = 0, HELIX = 0, WORK = 0, GENERATED = 1" in notice.message
    for mine, theirs in zip(typed._gearset.members, exact._gearset.members, strict=True):
        for wall, other in zip(mine.part.slot, theirs.part.slot, strict=True):
            section = other.flank.section[8:-8, 5:]
            assert np.abs(wall.at(section).points - other.at(section).points).max() < 0.02  # the print's rounding


def test_settings_of_the_other_hand_are_refused(saved):
    mirrored = TYPED.replace("W450,−53", "W450,+53").replace("W450,53", "W450,-53")
    with pytest.raises(DesignError, match=r"^settings: .*hand"):
        bevelcad.load("face-milled", settings=saved(mirrored))


def test_a_rounded_indexing_ratio_is_made_exact(saved):
    cones = bevelcad.load("formate-crowned")._gearset.cones
    rows = list(csv.reader(io.StringIO((STORED / "formate-crowned.csv").read_text("utf-8"))))
    pinion = read_sheet(saved(joined(edited("pinion convex UTEI", "0.7647", rows=rows))), cones)[0]
    assert pinion.convex.indexing == pytest.approx(17 / 13, abs=1e-14)
