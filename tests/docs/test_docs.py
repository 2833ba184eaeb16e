"""The examples in the README and the docs run, and their links and lists hold."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from bevelcad.design.keys import design_keys

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if named := re.search(r"Save this as `(\S+)`", page.read_text(encoding="utf-8")):
        Path(named[1]).write_text(next(code for kind, code in blocks(page) if kind == "toml"), encoding="utf-8")
    names = {}
    for kind, code in blocks(page):
        if kind == "python":
            exec(compile(code, page.name, "exec"), names)
        for line in code.splitlines() if kind == "sh" else ():
            if line.startswith("bevelcad ") and "install-freecad" not in line:
                command, _, target = line.partition(" > ")
                done = subprocess.run([sys.executable, "-m", *shlex.split(command, comments=True)], capture_output=True)
                assert done.returncode == 0, (line, done.stderr)
                if target:
                    Path(target).write_bytes(done.stdout)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", text) + re.findall(r'src="([^"]+)"', text):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings], link


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_warning_is_explained():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "bevelcad").rglob("*.py"))
    codes = set(re.findall(r'Notice\(\s*"([a-z-]+)"', source))
    assert len(codes) > 15
    assert [code for code in codes if f"`{code}`" not in (ROOT / "docs/warnings.md").read_text(encoding="utf-8")] == []


def test_the_tables_follow_from_the_code():
    """`python docs/tables.py` renews them."""
    renewed = runpy.run_path(ROOT / "docs/tables.py")["renewed"]
    texts = {page.name: page.read_text(encoding="utf-8") for page in PAGES}
    assert [name for name, text in texts.items() if renewed(text) != text] == []
    assert [name for name in design_keys() if f"{name.rpartition('.')[2]}` |" not in texts["design-keys.md"]] == []
