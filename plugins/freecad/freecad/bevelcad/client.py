"""The pipes to the worker process. Which program runs is read from the installer's record and from nowhere else."""

from __future__ import annotations

import json
import subprocess
import tempfile
import threading
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

from . import launch

FOLDER = Path(__file__).parent
# By FreeCAD's names for the kinds of quantity. It knows a torque as work.
_UNITS = {"Length": "mm", "Angle": "deg", "Work": "N*m", "Moment": "N*m", "Power": "W", "Pressure": "MPa"}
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
        return self.reply(task, **arguments)["result"]

    def reply(self, task: str, **arguments: object) -> Any:
        """The task's "result", and for an export its "warnings"."""
        request = {"version": installed()["version"], "task": task, "arguments": arguments}
        line = json.dumps(request, default=_plain).encode() + b"\n"
        with self._turn:
            reply = self._exchange(line) or self._exchange(line)
            if reply is None:
                self._log.seek(0)
                last_words = self._log.read()[-1000:].decode(errors="replace")
                raise BevelcadError(f"bevelcad stopped twice on this task. {_way_out()}\n{last_words}")
        if "error" in reply:
            raise BevelcadError(reply["error"], reply.get("key"))
        return reply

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
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 - it lasts as long as the process
        try:
            return launch.start(record["python"], record["environment"], self._log)
        except OSError as error:
            raise BevelcadError(f"{record['python']} cannot be run: {error.strerror}. {_way_out()}") from None


def _way_out() -> str:
    return launch.sandbox_advice() or f"If it has moved: {_REINSTALL}"


def _plain(value: Any) -> object:
    """What a macro may pass that JSON lacks: paths, numpy's numbers and FreeCAD's quantities."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "Unit"):
        unit = _UNITS.get(value.Unit.Type)
        number = value.getValueAs(unit).Value if unit else value.Value
        return f"{number!r} {(unit or value.Unit.Type).replace('*', ' ')}"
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
