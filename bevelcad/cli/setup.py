"""The commands that take no design: `new`, `examples` and `install-freecad`."""

from pathlib import Path
from typing import Annotated

import typer


def new(
    example: Annotated[str | None, typer.Argument(metavar="EXAMPLE", help="An example to start from.")] = None,
) -> None:
    """Print a commented design file."""
    from bevelcad.design.catalogue import example_text
    from bevelcad.design.write import starter_file

    # As bytes, because a design file is UTF-8 whatever the console's code page.
    typer.echo((starter_file() if example is None else example_text(example)).encode(), nl=False)


def examples() -> None:
    """List the built-in examples."""
    from bevelcad.design.catalogue import example_names, example_title

    for name in example_names():
        print(f"{name:<17}{example_title(name)}")


def install_freecad(
    uninstall: Annotated[bool, typer.Option("--uninstall", help="Remove the workbench.")] = False,
    mod_dir: Annotated[
        Path | None, typer.Option(metavar="DIR", help="FreeCAD's Mod folder. Default: each one that is found.")
    ] = None,
) -> None:
    """Install the FreeCAD workbench."""
    from bevelcad.freecad import install

    for line in (install.uninstall_all if uninstall else install.install_all)(mod_dir):
        print(line)
