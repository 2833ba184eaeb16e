"""The commands that compute nothing, and refused input."""

import os
import re
from importlib.metadata import version
from pathlib import Path

import pytest
from typer.main import get_command

from bevelcad.cli import app
from bevelcad.design.read import read_design
from bevelcad.errors import Notice


def test_help_loads_no_heavy_library(run):
    result = run("--help", python=["-X", "importtime"])
    assert result.returncode == 0
    assert "install-freecad" in result.stdout
    assert not re.search(r"\| +(numpy|pydantic|cadquery)$", result.stderr, re.MULTILINE)


def test_version(run):
    assert run("--version").stdout == f"bevelcad {version('bevelcad')}\n"


def test_examples(run):
    names = [line.split()[0] for line in run("examples").stdout.splitlines()]
    assert " ".join(names) == (
        "baler face-hobbed face-milled formate formate-crowned hypoid iso-hypoid iso-spiral printed straight"
    )


@pytest.mark.parametrize(("words", "teeth"), [((), (13, 35)), (("iso-spiral",), (14, 39))])
def test_new_prints_a_design_file_in_any_locale(run, tmp_path, words, teeth):
    printed = run("new", *words, env=os.environ | {"PYTHONIOENCODING": "ascii"}).stdout
    (path := tmp_path / "mine.toml").write_text(printed, encoding="utf-8")
    assert read_design(path).teeth == teeth


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("check teeth=35,13 module=3", "teeth = [13, 35]"),
        ("check baler --json source=3", "source: There is no such key"),
        ("check baler taper=[/bold]", "'[/bold]' is not a choice"),
        ("build missing.toml", "no file or example 'missing.toml'"),
        ("build baler --formats ,", "--formats: No format"),
        ("contact baler --offset nan", "--offset: nan"),
        ("contact baler --gear-axial much", "--gear-axial"),
        ("new bailer", "example baler?"),
        ("check", "DESIGN"),
        ("bild", "No such command"),
    ],
)
def test_refusals(run, tmp_path, words, message):
    result = run(*words.split())
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert "Traceback" not in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_warning_in_inches_converts_its_lengths_alone():
    notice = Notice("code", "From 25.4 to 1.27e+03 mm, by -2.54 mm, at 3 mm/rad and 5 µm.")
    assert notice.in_units("inch").message == "From 1.0000 to 50.0000 in, by -0.1000 in, at 3 mm/rad and 5 µm."
    assert notice.in_units("mm") == notice


def test_the_manual_names_every_command_and_option():
    manual = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")
    for name, command in get_command(app).commands.items():
        assert f"bevelcad {name}" in manual
        for option in (option for parameter in command.params for option in parameter.opts):
            assert option in manual or not option.startswith("-")
