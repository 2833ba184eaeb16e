"""Writing a gearset's files: all that were asked for, or none."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from bevelcad.errors import DesignError, Notice
from bevelcad.export.folder import staged
from bevelcad.export.formats import DEFAULT_FORMATS, FORMATS, WITH_SOLIDS
from bevelcad.export.job import Job
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.review import review

if TYPE_CHECKING:
    from bevelcad.export.beside import SecondProcess


def build(
    gearset: Gearset,
    folder: Path,
    formats: Iterable[str] | str | None,
    progress: Callable[[str], object] | None,
    warn: Callable[[Notice], object],
    beside: "SecondProcess | None" = None,
    reviewed: tuple[Notice, ...] | None = None,
) -> list[Path]:
    """`warn` hears what the writing finds. `reviewed` are the pair's own warnings, if they are known already."""
    chosen = _chosen(formats)
    announce = progress or (lambda step: None)
    if "design" in chosen:
        import_module("bevelcad.export.design").check_replaceable(gearset, folder)
    if reviewed is None:
        reviewed = review(gearset) if any(FORMATS[name].lists_warnings for name in chosen) else ()
    with staged(folder) as scratch:
        solids = Job(gearset, scratch, [name for name in chosen if name in WITH_SOLIDS], reviewed)
        others = replace(solids, formats=[name for name in chosen if name not in WITH_SOLIDS])
        found = beside.share(solids, others, announce) if beside else solids.run(announce) + others.run(announce)
        for notice in found:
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
