"""A second process for the solids. It loads the CAD kernel while the first computes the pair, and writes beside it.

Only the command line uses it: a library should start no processes in its user's program.
"""

import multiprocessing
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from bevelcad.errors import BevelcadError, BuildError

if TYPE_CHECKING:
    from bevelcad.synthesis.gearset import Gearset


class SolidsProcess:
    """Starts when it is entered, and is gone when it is left."""

    def __enter__(self) -> Self:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()
        return self

    def __exit__(self, *_failure: object) -> None:
        self._stop()

    @contextmanager
    def writing(self, gearset: "Gearset", folder: Path, formats: set[str]) -> Iterator[None]:
        """The solids are written while the block runs. After it, however it ends, nothing more is."""
        try:
            with suppress(OSError):  # a process that has died is reported below
                self._pipe.send((gearset, folder, formats))
            yield
            try:
                failure = self._pipe.recv()
            except (EOFError, OSError):
                failure = BuildError("The process that writes the solids has died. Memory may have run out.")
            if failure:
                raise failure
        finally:
            self._stop()

    def _stop(self) -> None:
        self._process.kill()
        self._process.join()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process decides what Ctrl-C does
    import_module("bevelcad.export.step")
    with suppress(EOFError, BrokenPipeError):
        job = pipe.recv()
        try:
            import_module("bevelcad.export.solids").write(*job)
        except (BevelcadError, OSError) as error:
            pipe.send(error)
        else:
            pipe.send(None)
