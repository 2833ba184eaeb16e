"""Roll the sweep's designs with each mounting distance and the offset out by `assembly_tolerance`, each way.

python benchmarks/assembly.py [--count 500] [--first 0]
"""

import argparse
from collections import Counter

from sweep import draw

import bevelcad

ERRORS = ("pinion_axial", "gear_axial", "offset")


def edge_carries(pair: bevelcad.Pair, **error: float) -> bool:
    contact = pair.contact(**error)
    return contact.drive.edge_contact or contact.coast.edge_contact


def holds(pair: bevelcad.Pair, tolerance: float) -> bool:
    return not any(edge_carries(pair, **{name: way * tolerance}) for name in ERRORS for way in (-1, 1))


def verdict(pair: bevelcad.Pair) -> str:
    if edge_carries(pair):
        return "edge contact when aligned"
    warned = any(notice.code == "assembly-tolerance" for notice in pair.warnings)
    if holds(pair, pair.design.assembly_tolerance):
        return "FALSE WARNING" if warned else "holds"
    return "warned" if warned else "SILENT"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    verdicts: Counter[str] = Counter()
    for seed in range(options.first, options.first + options.count):
        try:
            found = verdict(bevelcad.Pair(**draw(seed)))
        except bevelcad.DesignError:
            found = "refused"
        verdicts[found] += 1
        if found != "holds":
            print(seed, found, flush=True)
    print(dict(verdicts))
    raise SystemExit(bool(verdicts["SILENT"] or verdicts["FALSE WARNING"]))


if __name__ == "__main__":
    main()
