"""`bevelcad build`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from bevelcad.cli.common import Words, load, warn
from bevelcad.errors import DesignError
from bevelcad.export.formats import DEFAULT_FORMATS, FORMATS


def build(
    design: Words,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="The output folder. Default: exports/NAME.")
    ] = None,
    formats: Annotated[
        str | None,
        typer.Option(metavar="LIST", help=f"Any of {', '.join(FORMATS)}. Default: {', '.join(DEFAULT_FORMATS)}."),
    ] = None,
) -> None:
    """Write solids, drawings, setting sheets and the report."""
    from bevelcad.cli.terminal import progress
    from bevelcad.design.write import folder_name
    from bevelcad.export.beside import SecondProcess, collect_seldom, one_thread_each

    chosen = None if formats is None else formats.lower().replace(",", " ").split()
    if chosen == []:
        raise DesignError("--formats", "No format is named.", "Name some, such as step,stl, or leave the option out.")
    collect_seldom()
    one_thread_each()
    with progress("Computing the pair") as step, ExitStack() as processes:
        beside = processes.enter_context(SecondProcess()) if "step" in (chosen or DEFAULT_FORMATS) else None
        pair = load(design)
        from bevelcad.export.build import build as write

        folder = output or Path("exports", folder_name(pair.design.name))
        files = write(pair._gearset, folder, chosen, step, pair._warn, beside, pair.warnings)
    for notice in pair.warnings:
        warn(notice.code, notice.in_units(pair.design.units).message)
    for file in files:
        print(file)
