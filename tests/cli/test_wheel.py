"""An installed bevelcad has no checkout beside it, so the wheel must carry every file that the code reads."""

import zipfile
from pathlib import Path

from hatchling.build import build_wheel

ROOT = Path(__file__).parents[2]


def sources(folder, prefix):
    files = (path for path in (ROOT / folder).rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {f"{prefix}/{path.relative_to(ROOT / folder).as_posix()}" for path in files}


def test_the_wheel_holds_every_file_of_the_package_and_of_the_addon(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    with zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))) as wheel:
        packed = {name for name in wheel.namelist() if name.startswith("bevelcad/")}
    assert packed == sources("bevelcad", "bevelcad") | sources("plugins/freecad", "bevelcad/freecad/addon")
    assert {Path(name).suffix for name in packed} >= {".toml", ".html", ".css", ".js", ".svg", ".xml"}
