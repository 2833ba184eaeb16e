"""Cut designs from their exported sheets by an independent removal simulation, and compare their STEP files.

python benchmarks/removal.py [--count 100] [--first 0] [--examples] [--no-step]
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

import cadquery as cq
from sweep import draw

import bevelcad
from bevelcad.design.catalogue import example_names

sys.path.append(str(Path(__file__).parents[1] / "tests" / "export"))
from removal_simulator import Findings, compare

ROOT_WARNINGS = {"root-ridge", "blade-gouge", "root-not-shown"}


def findings_of(pair: bevelcad.Pair, folder: Path, step: bool = True) -> list[Findings]:
    """For the pinion and the gear."""
    pair.export(folder, "design,step" if step else "design")  # as-built.toml comes with settings.csv
    findings = []
    for name in ("pinion", "gear"):
        solid = cq.importers.importStep(str(folder / f"{name}.step")).val() if step else getattr(pair, name).solid()
        findings.append(compare(folder / "settings.csv", name, solid))
    return findings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="designs of the sweep that are not refused")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--examples", action="store_true", help="the examples in place of the sweep")
    parser.add_argument("--no-step", action="store_true", help="take the solids from memory, which is far quicker")
    options = parser.parse_args()
    verdicts: Counter[str] = Counter()
    passes: Counter[int] = Counter()
    worst = [0.0] * 4
    print("design: flanks and fillets in µm; root, ridge and gouge in 0.001 module; roughing passes")
    for name in example_names() if options.examples else range(options.first, sys.maxsize):
        try:
            pair = bevelcad.load(name) if isinstance(name, str) else bevelcad.Pair(**draw(name))
        except bevelcad.DesignError:
            continue
        with tempfile.TemporaryDirectory() as folder:
            findings = findings_of(pair, Path(folder), not options.no_step)
        warned = sorted(ROOT_WARNINGS & {notice.code for notice in pair.warnings})
        verdict = "warned" if warned else "good" if all(each.good for each in findings) else "FAULT"
        sizes = [1e3 * max(each[at] / (each.module if at else 1) for each in findings) for at in range(4)]
        counts = [len(member.part.passes.roughing) for member in pair._gearset.members]
        print(f"{name}: {verdict}", *(f"{size:.2f}" for size in sizes), *counts, *warned, flush=True)
        verdicts[verdict] += 1
        passes.update(counts)
        worst = list(map(max, worst, sizes)) if verdict == "good" else worst
        if verdicts.total() == options.count:
            break
    print(dict(verdicts), "\nworst of the good:", *(f"{size:.2f}" for size in worst))
    print("members by their roughing passes:", dict(sorted(passes.items())))
    raise SystemExit(verdicts["FAULT"] > 0 or verdicts["warned"] > 0.05 * verdicts.total())


if __name__ == "__main__":
    main()
