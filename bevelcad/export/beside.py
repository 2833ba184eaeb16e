"""A second process for the solids. It loads the CAD kernel while the first computes the pair, and writes beside it.

Only the command line uses it: a library should start no processes in its user's program.
"""

import atexit
import gc
import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any, Self

from bevelcad.errors import BevelcadError, BuildError, Notice

if TYPE_CHECKING:
    from bevelcad.export.job import Job


class SecondProcess:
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

    def share(self, theirs: "Job", ours: "Job", announce: Callable[[str], object]) -> list[Notice]:
        """Run a job in each process, and return their warnings. However it ends, nothing is written after it."""
        try:
            # The other process may still be loading the kernel, and a full pipe waits for it.
            sending = threading.Thread(target=self._send, args=(pickle.dumps(theirs),), daemon=True)
            sending.start()
            found = ours.run(announce)
            sending.join()
            while isinstance(answer := self._answer(), str):
                announce(answer)
            if isinstance(answer, Exception):
                raise answer
            return answer + found
        finally:
            self._stop()

    def _send(self, job: bytes) -> None:
        with suppress(OSError):  # `_answer` reports a process that has died
            self._pipe.send_bytes(job)

    def _answer(self) -> str | list[Notice] | Exception:
        """A step of the job; in the end its warnings, or its failure."""
        try:
            answer: str | list[Notice] | Exception = self._pipe.recv()
        except (EOFError, OSError):
            return BuildError("The process that writes the solids has died. Memory may have run out.")
        return answer

    def _stop(self) -> None:
        self._process.kill()
        self._process.join()


def collect_seldom() -> None:
    """A build's imports make a million objects that stay, and each search for cycles among them is wasted."""
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def one_thread_each() -> None:
    """Idle threads of NumPy's BLAS spin, on the core that the other process needs. Call this before NumPy is loaded."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process decides what Ctrl-C does
    collect_seldom()
    import_module("bevelcad.export.step")
    with suppress(EOFError, BrokenPipeError):
        job = pipe.recv()
        try:
            answer = job.run(pipe.send)
        except (BevelcadError, OSError) as error:
            answer = error
        pipe.send(answer)
