"""A build folder rebuilds itself, wherever it is moved."""

import pytest
from test_releases import leaves

import bevelcad

DESIGNS = [
    "teeth=13,35 module=3 offset=10 gear.bolts=6 pinion.set_screw=true pinion.bore_shape=d",
    "units=inch teeth=14,43 diametral_pitch=5 taper=duplex transmission_error=50 gear.keyway=true",
    "teeth=20,20 gear.outside_diameter=32.12 system=standard process=straight",
    "teeth=9,40 module=2 system=gleason load.torque=5 load.speed=900 material=case-hardened",
]


@pytest.mark.parametrize("words", DESIGNS)
def test_the_same_parts_with_no_search_and_no_fit(words, tmp_path, monkeypatch):
    pair = bevelcad.Pair(words)
    assert [path.name for path in pair.export(tmp_path / "here", "design")] == ["as-built.toml", "settings.csv"]
    folder = (tmp_path / "here").rename(tmp_path / "there")
    for step in ("from_sheet.best_trial", "synthesise.best_trial", "fit.read"):
        monkeypatch.setattr(f"bevelcad.synthesis.{step}", None)
    again = bevelcad.load(folder / "as-built.toml")
    before, after = (dict(leaves(each.summary(each.contact()))) for each in (pair, again))
    for name, value in before.items():
        if isinstance(value, float) and not name.endswith("fit_residual"):
            assert after[name] == pytest.approx(value, rel=1e-4 if name.startswith("contact") else 1e-6, abs=1e-5), name
    about_open_keys = ("short-teeth", "metric-key")
    assert [w.code for w in again.warnings] == [w.code for w in pair.warnings if w.code not in about_open_keys]
    for member in ("pinion", "gear"):
        for side in ("concave", "convex"):
            grids = [getattr(each, member).flank(side).grid().points for each in (pair, again)]
            assert grids[1] == pytest.approx(grids[0], abs=1e-6)
    again.export(folder, "design")


def test_only_our_own_file_is_replaced(tmp_path):
    pair, path = bevelcad.load("straight"), tmp_path / "as-built.toml"
    pair.export(tmp_path, "design")
    ours = path.read_text(encoding="utf-8")
    edited = ours.replace('name = "straight"', 'name = "mine"')
    for text in ("teeth = [10, 20]\nmodule = 1\n", edited):
        path.write_text(text, encoding="utf-8")
        with pytest.raises(bevelcad.DesignError, match="did not write"):
            pair.export(tmp_path, "design,grid")
        assert path.read_text(encoding="utf-8") == text and not (tmp_path / "gear_flanks.csv").exists()
    bevelcad.load(path).export(tmp_path, "design")
    assert 'name = "mine"' in path.read_text(encoding="utf-8")
    pair.export(tmp_path, "design")
    assert path.read_text(encoding="utf-8") == ours
