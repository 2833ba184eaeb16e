"""Check the milling programs: cut them in a simulation, make them for a sweep of designs, or time them.

python benchmarks/gcode.py removal [CASE ...] [--pictures DIR]
python benchmarks/gcode.py sweep [--count 50] [--first 0]
python benchmarks/gcode.py speed [DESIGN ...]
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from mill_removal import Blank, Part, Program, Result, read_program
from sweep import draw

import bevelcad
from bevelcad.design.read import parse_words

INCH = "teeth=15,30 diametral_pitch=10 units=inch"
CASES = {
    "hobbed": "face-hobbed",
    "hobbed-right-level": "teeth=13,35 module=3 pinion_hand=right pinion.mill_tilt=0 gear.mill_axes=3",
    "hypoid-shaft": "hypoid",
    "hypoid-right-level": "hypoid pinion_hand=right pinion.mill_tilt=0 gear.mill_axes=3 mill.chuck=right",
    "straight": "straight",
    "straight-level": "straight pinion.mill_tilt=0 gear.mill_tilt=0 mill.reverse_a=true",
    "inch": INCH,
    "inch-right-tapered": f"{INCH} pinion_hand=right pinion.mill_tilt=0 mill.tool_taper=3",
    "mitre-level": "teeth=20,20 module=2 pinion.mill_tilt=0 gear.mill_tilt=0",
    "hubs": "teeth=14,28 module=2 gear.front_hub=[16,4] pinion.hub_diameter=20 pinion.chamfer=0.3 gear.chamfer=0.3",
    "undercut": "teeth=8,24 module=2 process=straight profile_shift=0.2",
}


def pair_of(words: str) -> bevelcad.Pair:
    source, keys = parse_words(words.split())
    return bevelcad.Pair(source, **keys)


def read_back(pair: bevelcad.Pair, folder: Path, name: str) -> tuple[Part, Program, Program]:
    """A member's STEP file and its two programs."""
    sizes, gearset = getattr(pair, name).blank, pair._gearset
    outline = getattr(gearset, name).body.contour.polygon()
    root = math.radians(sizes.root_angle), sizes.root_apex
    blank = Blank(outline, sizes.teeth, sizes.mounting_distance, *root, gearset.cones.clearance)
    rough, finish = (read_program(folder / f"{name}_{stage}.ngc") for stage in ("rough", "finish"))
    return Part(folder / f"{name}.step", blank, finish), rough, finish


def picture(result: Result, teeth: int, path: Path) -> None:
    """The metal left in the slots, on the whole part and in one slot."""
    figure = Figure((16, 8), layout="constrained")
    left = np.minimum(result.left, 1)
    points = result.slot[:, :3] + left[:, None] * result.slot[:, 3:]
    for place, count, stride in ((121, teeth, 4), (122, 1, 1)):
        flat = np.outer(np.exp(2j * np.pi * np.arange(count) / teeth), points[::stride, 0] + 1j * points[::stride, 1])
        z, colour = (np.tile(values[::stride], count) for values in (points[:, 2], 1000 * left))
        axes = figure.add_subplot(place, projection="3d")
        shades = {"c": colour, "vmin": -3, "vmax": 2000 * result.scallop, "cmap": "turbo", "depthshade": False}
        dots = axes.scatter(flat.real.ravel(), -flat.imag.ravel(), -z, s=4 / stride, linewidths=0, **shades)
        axes.set_aspect("equal")
        axes.view_init(40, 10)
    figure.colorbar(dots, label="Metal left, µm", shrink=0.6)
    figure.savefig(path, dpi=90)


def removal(cases: list[str], pictures: Path | None) -> bool:
    print("case, member: ball mm | µm: gouge, on the flanks / scallop, in the root | strikes | met / allowed mm")
    passed = True
    for case in cases or CASES:
        with tempfile.TemporaryDirectory() as folder:
            pair = pair_of(CASES.get(case, case))
            pair.export(folder, "step,gcode")
            for name in ("pinion", "gear"):
                part, rough, finish = read_back(pair, Path(folder), name)
                found = part.milled(rough, finish)
                lengths = (1000 * length for length in (found.gouge, found.on_flanks, found.scallop, found.in_root))
                print(
                    f"{case}, {name}: {finish.figure('diameter'):.2f} |",
                    "{:.1f}, {:.1f} / {:.1f}, {:.0f} |".format(*lengths),
                    f"{found.strikes} | {found.met:.3f} / {found.allowance:.3f}",
                    *found.faults,
                    flush=True,
                )
                passed &= not found.faults
                if pictures:
                    picture(found, part.blank.teeth, pictures / f"{case}-{name}.png")
    return passed


def sweep(seeds: range) -> bool:
    """Designs of sweep.py. One that is refused as a pair does not count."""
    verdicts = Counter()
    for seed in seeds:
        try:
            pair = bevelcad.Pair(**draw(seed))
        except bevelcad.DesignError:
            verdicts["no pair"] += 1
            continue
        start = time.process_time()
        try:
            with tempfile.TemporaryDirectory() as folder:
                size = sum(file.stat().st_size for file in pair.export(folder, "gcode"))
            codes = [notice.code for notice in pair.warnings if notice.code.startswith("mill-")]
            verdict, detail = "warned" if codes else "written", f"{size / 1e6:.0f} MB"
        except bevelcad.DesignError as error:
            verdict, detail = "refused", str(error)
        verdicts[verdict] += 1
        print(seed, verdict, *draw(seed).values(), f"{time.process_time() - start:.1f} s", detail, flush=True)
    print(dict(verdicts))
    return verdicts["refused"] <= 0.1 * len(seeds)


def speed(designs: list[str]) -> bool:
    """CPU time and peak memory of whole processes. Linux counts this process's memory as the least of a child's."""
    passed = True
    for words in designs or ("baler", "hypoid", "teeth=25,175 module=3"):
        costs = []
        for formats in ([], ["--formats", "gcode"]):
            with tempfile.TemporaryDirectory() as folder:
                command = [sys.executable, "-m", "bevelcad", "build", *words.split(), "-o", folder, *formats]
                _, status, used = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
            assert status == 0
            costs.append((used.ru_utime + used.ru_stime, used.ru_maxrss / 1024))
        (default, _), (seconds, memory) = costs
        print(
            f"{words}: default {default:.1f} s; gcode {seconds:.1f} s, {memory:.0f} MB; ratio {seconds / default:.2f}"
        )
        passed &= seconds <= 2 * default and memory < 1000
    return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("check", choices=["removal", "sweep", "speed"])
    parser.add_argument("cases", nargs="*", help=f"any of {', '.join(CASES)}, or a design's words in quotes")
    parser.add_argument("--pictures", type=Path)
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    checks = {
        "removal": lambda: removal(options.cases, options.pictures),
        "sweep": lambda: sweep(range(options.first, options.first + options.count)),
        "speed": lambda: speed(options.cases),
    }
    raise SystemExit(not checks[options.check]())


if __name__ == "__main__":
    main()
