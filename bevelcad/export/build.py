"""Writing a gearset's files: all that were asked for, or none."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from bevelcad.errors import DesignError, Notice
from bevelcad.export.folder import staged
from bevelcad.export.formats import DEFAULT_FORMATS, FORMATS, SOLIDS
from bevelcad.synthesis.gearset import Gearset

if TYPE_CHECKING:
    from bevelcad.export.beside import SolidsProcess


def build(
    gearset: Gearset,
    folder: Path,
    formats: Iterable[str] | str | None,
    progress: Callable[[str], object] | None,
    warn: Callable[[Notice], object],
    beside: "SolidsProcess | None" = None,
) -> list[Path]:
    chosen = _chosen(formats)
    announce = progress or (lambda step: None)
    if "design" in chosen:
        import_module("bevelcad.export.design").check_replaceable(gearset, folder)
    with staged(folder) as scratch, ExitStack() as elsewhere:
        if solids := set(chosen) & set(SOLIDS):
            announce("Solids")
            if beside:
                elsewhere.enter_context(beside.writing(gearset, scratch, solids))
            else:
                import_module("bevelcad.export.solids").write(gearset, scratch, solids)
        for name in (name for name in chosen if name not in SOLIDS):
            announce(FORMATS[name].step)
            writer = import_module(f"bevelcad.export.{name}")
            for notice in writer.write(gearset, scratch, *[announce] * FORMATS[name].long) or ():
                warn(notice)
        if beside:
            announce("Solids")
        elsewhere.close()
        names = sorted(path.name for path in scratch.iterdir())
    return [folder / name for name in names]


def _chosen(formats: Iterable[str] | str | None) -> list[str]:
    if formats is None:
        return DEFAULT_FORMATS
    asked = {name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)} - {""}
    unknown = sorted(asked - set(FORMATS))
    if unknown or not asked:
        cause = f"There is no format {unknown[0]!r}." if unknown else "No format is named."
        raise DesignError("formats", cause, f"Choose from {', '.join(FORMATS)}.")
    return [name for name in FORMATS if name in asked]
