"""A build writes all of its files or none."""

import errno
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from bevelcad.errors import BuildError, DesignError
from bevelcad.export.folder import staged

EARLIER = {"a": "old", "c": "old", "notes": "mine"}
REBUILT = {"a": "new", "b": "new", "c": "new", "notes": "mine"}


@pytest.fixture
def folder(tmp_path):
    for name, text in EARLIER.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def contents(folder):
    return {path.name: path.read_text() if path.is_file() else "a folder" for path in folder.iterdir()}


def build(folder, failure=None):
    with staged(folder) as scratch:
        for name in "abc":
            (scratch / name).write_text("new")
        if failure:
            raise failure


def before_moves(monkeypatch, numbers, action):
    replace, moves = Path.replace, []

    def counted(self, target):
        moves.append(self)
        if len(moves) in numbers:
            action()
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", counted)


def locked():
    raise PermissionError(errno.EACCES, "File in use")


def test_files_are_made_with_the_rights_of_an_ordinary_folder(tmp_path):
    """Windows gives a file the rights of the folder that it was made in, for good."""
    (tmp_path / "ordinary").mkdir()
    with staged(tmp_path) as scratch:
        assert scratch.stat().st_mode == (tmp_path / "ordinary").stat().st_mode


def test_new_files_replace_their_namesakes_only(folder):
    handlers = signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)
    build(folder)
    assert contents(folder) == REBUILT
    assert (signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)) == handlers


def test_a_new_folder_from_another_thread(tmp_path):
    with ThreadPoolExecutor() as pool:
        pool.submit(build, tmp_path / "x" / "y").result()
    assert contents(tmp_path / "x" / "y") == dict.fromkeys("abc", "new")


@pytest.mark.parametrize("below", ["", "x/y"])
@pytest.mark.parametrize(
    ("failure", "raised"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space left"), BuildError)],
)
def test_a_failed_build_changes_nothing(folder, below, failure, raised):
    with pytest.raises(raised):
        build(folder / below, failure)
    assert contents(folder) == EARLIER


@pytest.mark.parametrize("move", range(1, 6))
def test_a_failed_move_is_rolled_back(folder, monkeypatch, move):
    before_moves(monkeypatch, {move}, locked)
    with pytest.raises(BuildError, match="File in use"):
        build(folder)
    assert contents(folder) == EARLIER


def test_earlier_files_survive_a_failed_rollback(folder, monkeypatch):
    before_moves(monkeypatch, range(3, 99), locked)
    with pytest.raises(BuildError, match="undoing") as caught:
        build(folder)
    (kept,) = folder.glob(".*/a")
    assert kept.read_text() == "old"
    assert str(kept.parent) in str(caught.value)


def test_ctrl_c_waits_for_the_last_move(folder, monkeypatch):
    before_moves(monkeypatch, {2}, lambda: signal.raise_signal(signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # background jobs start with it ignored
    try:
        with pytest.raises(KeyboardInterrupt):
            build(folder)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert contents(folder) == REBUILT


def test_sigterm_leaves_nothing(folder):
    script = (
        "import pathlib, signal, sys\n"
        "from bevelcad.export.folder import staged\n"
        "with staged(pathlib.Path(sys.argv[1])) as scratch:\n"
        "    (scratch / 'a').write_text('half')\n"
        "    signal.raise_signal(signal.SIGTERM)\n"
    )
    assert subprocess.run([sys.executable, "-c", script, folder / "new"], check=False).returncode == 143
    assert contents(folder) == EARLIER


@pytest.mark.parametrize("below", ["notes", "notes/deeper"])
def test_a_file_is_no_output_folder(folder, below):
    with pytest.raises(DesignError, match="is a file"):
        build(folder / below)
    assert contents(folder) == EARLIER


def test_a_folder_is_never_replaced_by_a_file(folder):
    (folder / "b").mkdir()
    with pytest.raises(DesignError, match="is a folder"):
        build(folder)
    assert contents(folder) == EARLIER | {"b": "a folder"}
