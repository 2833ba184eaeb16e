"""Fuzz a reader with atheris (`pip install atheris`). Only DesignError may come out.

python benchmarks/fuzz.py design|sheet|basic|measurement [-max_total_time=60]
"""

import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path


def readers(folder: Path) -> dict[str, tuple[Callable[[Path], object], list[bytes]]]:
    """Each reader, with sound files for it."""
    import bevelcad
    from bevelcad.design.catalogue import example_names, example_text
    from bevelcad.design.read import read_design
    from bevelcad.sheet.basic_read import is_basic, read_basic
    from bevelcad.sheet.measurement import read_measurement
    from bevelcad.sheet.read import read_sheet

    pair = bevelcad.load("formate-crowned", grid=(3, 2))
    pair.export(folder, "design,basic,grid")
    cones = pair._gearset.cones
    sheet, basic, grid = (
        (folder / f"{name}.csv").read_bytes() for name in ("settings", "basic_settings", "gear_flanks")
    )
    table = b"member;flank;column;row;deviation_um\ngear;convex;1;2;-3,5\ngear;concave;2;1;1,250\n"
    return {
        "design": (read_design, [example_text(name).encode() for name in example_names()]),
        "sheet": (lambda path: is_basic(path) or read_sheet(path, cones), [sheet]),
        "basic": (lambda path: read_basic(path, cones), [basic]),
        "measurement": (lambda path: read_measurement(path, "gear"), [grid, table]),
    }


def main() -> None:
    import atheris

    with atheris.instrument_imports(include=["bevelcad.design", "bevelcad.sheet"]):
        import bevelcad.pair
    with tempfile.TemporaryDirectory() as name:
        corpus, path = Path(name, "corpus"), Path(name, "input")
        read, samples = readers(Path(name))[sys.argv[1]]
        corpus.mkdir()
        for index, sample in enumerate(samples):
            (corpus / str(index)).write_bytes(sample)

        def one(data: bytes) -> None:
            path.write_bytes(data)
            with suppress(bevelcad.DesignError):
                read(path)

        atheris.Setup([sys.argv[0], str(corpus), *sys.argv[2:]], one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
