"""Writing a gearset's files: all that were asked for, or none."""

from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path

from bevelcad.errors import DesignError
from bevelcad.export.folder import staged
from bevelcad.synthesis.gearset import Gearset

_SOLIDS = ("step", "stl", "3mf")
# Each of these is a module with `write(gearset, folder)`, imported only when it is asked for.
_DOCUMENTS = {
    "dxf": "DXF drawings",
    "pdf": "PDF drawings",
    "sheet": "Setting sheets",
    "grid": "Inspection grids",
    "report": "Report",
    "design": "Design as built",
    "fem": "Finite element decks",
}
_ON_REQUEST = ("fem",)
_WITH_STEPS = ("report", "fem")  # their `write` takes `progress` too
FORMATS = (*_SOLIDS, *_DOCUMENTS)


def build(
    gearset: Gearset, folder: Path, formats: Iterable[str] | str | None, progress: Callable[[str], object] | None
) -> list[Path]:
    chosen = _chosen(formats)
    announce = progress or (lambda step: None)
    if "design" in chosen:
        import_module("bevelcad.export.design").check_replaceable(gearset, folder)
    with staged(folder) as scratch:
        if solids := set(chosen) & set(_SOLIDS):
            announce("Solids")
            from bevelcad.export.solids import write

            write(gearset, scratch, solids)
        for name in (name for name in chosen if name in _DOCUMENTS):
            announce(_DOCUMENTS[name])
            import_module(f"bevelcad.export.{name}").write(gearset, scratch, *[announce] * (name in _WITH_STEPS))
        names = sorted(path.name for path in scratch.iterdir())
    return [folder / name for name in names]


def _chosen(formats: Iterable[str] | str | None) -> list[str]:
    if formats is None:
        return [name for name in FORMATS if name not in _ON_REQUEST]
    asked = {name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)} - {""}
    unknown = sorted(asked - set(FORMATS))
    if unknown or not asked:
        cause = f"There is no format {unknown[0]!r}." if unknown else "No format is named."
        raise DesignError("formats", cause, f"Choose from {', '.join(FORMATS)}.")
    return [name for name in FORMATS if name in asked]
