"""The process that computes for FreeCAD: one line of JSON in, one line of JSON out, until its input closes."""

import _thread
import json
import os
import threading
import time
import traceback
from contextlib import suppress
from importlib.metadata import version
from queue import SimpleQueue
from typing import IO, Any

from bevelcad.errors import BevelcadError, DesignError
from bevelcad.freecad import tasks

_TASKS: dict[str, Any] = {name: getattr(tasks, name) for name in ("read", "build", "pattern", "size", "export")}
_GRACE = 3.0  # seconds in which an interrupted export may clear up


def main() -> None:
    # The pipes move to private descriptors, because OpenCASCADE prints to standard output.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    lines: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, lines), daemon=True).start()
    installed = version("bevelcad")
    with suppress(KeyboardInterrupt, BrokenPipeError):
        while line := lines.get():
            replies.write(json.dumps(_answer(json.loads(line), installed)).encode() + b"\n")
            replies.flush()
    os._exit(0)


def _listen(requests: IO[bytes], lines: SimpleQueue[bytes]) -> None:
    """The input closes however FreeCAD ends, and then even a running task must stop."""
    for line in requests:
        lines.put(line)
    _thread.interrupt_main()
    lines.put(b"")
    time.sleep(_GRACE)
    os._exit(0)


def _answer(request: dict[str, Any], installed: str) -> dict[str, object]:
    if request["version"] != installed:
        cause = f"The workbench is from bevelcad {request['version']}, but {installed} is installed."
        return {"error": f"{cause} Run `bevelcad install-freecad` and restart FreeCAD."}
    try:
        result = _TASKS[request["task"]](**request["arguments"])
        return result._asdict() if isinstance(result, tasks.Warned) else {"result": result}
    except DesignError as error:
        return {"error": str(error), "key": error.key}
    except (BevelcadError, OSError) as error:
        return {"error": str(error)}
    except Exception:
        return {"error": f"bevelcad failed unexpectedly.\n{traceback.format_exc()}"}


if __name__ == "__main__":
    main()
