"""Writing a gearset's files: all that were asked for, or none."""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path

from bevelcad.errors import DesignError, Notice
from bevelcad.export.folder import staged
from bevelcad.export.formats import DEFAULT_FORMATS, FORMATS, SOLIDS
from bevelcad.synthesis.gearset import Gearset


def build(
    gearset: Gearset,
    folder: Path,
    formats: Iterable[str] | str | None,
    progress: Callable[[str], object] | None,
    warn: Callable[[Notice], object],
) -> list[Path]:
    chosen = _chosen(formats)
    announce = progress or (lambda step: None)
    if "design" in chosen:
        import_module("bevelcad.export.design").check_replaceable(gearset, folder)
    with staged(folder) as scratch:
        if solids := set(chosen) & set(SOLIDS):
            announce("Solids")
            from bevelcad.export.solids import write

            write(gearset, scratch, solids)
        for name in (name for name in chosen if name not in SOLIDS):
            announce(FORMATS[name].step)
            writer = import_module(f"bevelcad.export.{name}")
            for notice in writer.write(gearset, scratch, *[announce] * FORMATS[name].long) or ():
                warn(notice)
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
