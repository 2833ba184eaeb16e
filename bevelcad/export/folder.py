"""Writing a set of files into a folder: all of them or none."""

import secrets
import shutil
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import FrameType

from bevelcad.errors import BuildError, DesignError


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Yield a scratch directory, and move its files into `folder` if the block succeeds.

    After an error, Ctrl-C or SIGTERM, `folder` is as it was, or absent if it was absent.
    """
    try:
        with _handling(_terminate, signal.SIGTERM, only_default=True):
            undo = ExitStack()
            try:
                with _uninterrupted():
                    _make_folder(folder, undo)
                    # Inside the folder, so that each move is a rename within one file system.
                    scratch = scratch_folder(folder, "new")
                    undo.callback(shutil.rmtree, scratch, ignore_errors=True)
                yield scratch
                with _uninterrupted():
                    _move_all(scratch, folder)
            finally:
                with _uninterrupted():
                    undo.close()
    except OSError as error:
        raise BuildError(
            f"The files could not be written to {folder}: {error.strerror or error}. "
            "Check the free space and permissions, and close any program that has the files open."
        ) from error


def scratch_folder(parent: Path, purpose: str) -> Path:
    """A new hidden folder with its parent's access rights.

    Not from `mkdtemp`, whose folder is its owner's alone: on Windows, files made there keep that when they move out.
    """
    folder = parent / f".bevelcad-{purpose}-{secrets.token_hex(6)}"
    folder.mkdir()
    return folder


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for path in (*reversed(folder.parents), folder):
        if path.is_dir():
            continue
        if path.exists() and not path.is_dir():
            raise DesignError("output", f"{path} is a file, not a folder.", "Choose another output folder.")
        path.mkdir(exist_ok=True)  # a build beside this one may just have made it
        undo.callback(_remove_if_empty, path)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _move_all(scratch: Path, folder: Path) -> None:
    names = sorted(file.name for file in scratch.iterdir())
    for name in names:
        if (folder / name).is_dir():
            raise DesignError(
                "output",
                f"{folder / name} is a folder, where a file must go.",
                "Move it, or choose another output folder.",
            )
    earlier = scratch_folder(folder, "old")
    moved: list[tuple[Path, Path]] = []
    try:
        for name in names:
            target = folder / name
            if target.exists() or target.is_symlink():
                moved.append((target.replace(earlier / name), target))
            moved.append(((scratch / name).replace(target), scratch / name))
    except BaseException:
        try:
            for now, before in reversed(moved):
                now.replace(before)
        except OSError as error:
            raise BuildError(
                f"Writing to {folder} failed, and so did undoing it: {error.strerror or error}. "
                f"Do not use its files; the earlier ones that were replaced are in {earlier}."
            ) from error
        _remove_if_empty(earlier)
        raise
    shutil.rmtree(earlier, ignore_errors=True)


def _terminate(number: int, _frame: FrameType | None) -> None:
    raise SystemExit(128 + number)


@contextmanager
def _handling(
    handler: Callable[[int, FrameType | None], None], number: signal.Signals, only_default: bool = False
) -> Iterator[None]:
    previous = signal.getsignal(number)
    foreign = previous is None or (only_default and previous != signal.SIG_DFL)
    if foreign or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, previous)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C and SIGTERM back until the block has ended."""
    held: list[int] = []

    def hold(number: int, _frame: FrameType | None) -> None:
        held.append(number)

    try:
        with _handling(hold, signal.SIGINT), _handling(hold, signal.SIGTERM):
            yield
    finally:
        if held:
            signal.raise_signal(held[0])
