"""The pipes to the worker process. Which program runs is read from the installer's record and from nowhere else."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
import threading
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

FOLDER = Path(__file__).parent
_REINSTALL = "Run `bevelcad install-freecad` and restart FreeCAD."


class BevelcadError(RuntimeError):
    """A design is refused, and `key` names the cause; or bevelcad could not do the work, and `key` is None."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


@lru_cache(maxsize=1)
def installed() -> Any:
    """The installer's record: the Python to run, the design keys and the examples."""
    try:
        return json.loads((FOLDER / "installed.json").read_text(encoding="utf-8"))
    except (OSError, ValueError):
        raise BevelcadError(f"The workbench does not know where bevelcad is. {_REINSTALL}") from None


class Worker:
    """Started on first use and again after it dies. It ends by itself when FreeCAD's end of the pipe closes."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self._log: IO[bytes]
        self._turn = threading.Lock()

    def ask(self, task: str, **arguments: object) -> Any:
        request = {"version": installed()["version"], "task": task, "arguments": arguments}
        line = json.dumps(request, default=_plain).encode() + b"\n"
        with self._turn:
            reply = self._exchange(line) or self._exchange(line)
            if reply is None:
                self._log.seek(0)
                last_words = self._log.read()[-1000:].decode(errors="replace")
                raise BevelcadError(f"bevelcad stopped twice on this task. If it has moved: {_REINSTALL}\n{last_words}")
        if "error" in reply:
            raise BevelcadError(reply["error"], reply.get("key"))
        return reply["result"]

    def _exchange(self, line: bytes) -> Any:
        """The reply, or None if the worker died."""
        process = self.process or self._start()
        assert process.stdin and process.stdout
        self.process = None  # until it has answered: a late reply must never be taken for the next task's
        try:
            with suppress(OSError):
                process.stdin.write(line)
                process.stdin.flush()
                for reply in process.stdout:
                    if reply.startswith(b'{"') and reply.endswith(b"}\n"):  # Python's start-up files may print too
                        self.process = process
                        return json.loads(reply)
            return None
        finally:
            if self.process is None:
                process.kill()
                process.communicate()

    def _start(self) -> subprocess.Popen[bytes]:
        record = installed()
        environment = {**os.environ, **record["environment"]}
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - it lasts as long as the process
        try:
            # -P and the fixed folder keep out any Python file that lies beside a document.
            return subprocess.Popen(
                [record["python"], "-P", "-m", "bevelcad.freecad.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                cwd=Path(record["python"]).parent,
                env={name: value for name, value in environment.items() if value is not None},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise BevelcadError(f"{record['python']} cannot be run: {error.strerror}. {_REINSTALL}") from None


def _plain(value: Any) -> object:
    """What a macro may pass that JSON lacks: paths, numpy's numbers and FreeCAD's quantities."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "Unit"):
        unit = {"Length": "mm", "Angle": "deg"}.get(value.Unit.Type, value.Unit.Type)
        return f"{value.Value!r} {unit}"
    return str(value)


worker = Worker()


def build(keys: dict[str, Any]) -> Any:
    """The worker's solids and figures. The last few are kept, so the panel can fetch them ahead of a recompute."""
    changed = []
    for name in filter(is_path, sorted(keys)):
        with suppress(OSError, ValueError):
            changed.append(Path(keys[name]).stat().st_mtime_ns)
    return _build(json.dumps(keys, sort_keys=True), tuple(changed))


def is_path(name: str) -> bool:
    return any(key["name"] == name and key["kind"] == "path" for key in installed()["keys"])


@lru_cache(maxsize=4)
def _build(keys: str, _files_changed: tuple[int, ...]) -> Any:
    return worker.ask("build", keys=json.loads(keys))
