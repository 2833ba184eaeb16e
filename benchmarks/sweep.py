"""Build a seeded sweep of designs with every other key at its default, and check each result.

python benchmarks/sweep.py [--count 500] [--first 0] [--no-solids]
"""

import argparse
import math
import random
import statistics
import tempfile
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from overlap import deepest_overlap

import bevelcad

OVERLAP = 0.002  # in mean normal modules: the noise of the overlap check


def draw(seed: int) -> dict[str, object]:
    """Only combinations that exist: an external gear, and a pinion spiral angle above the offset angle."""
    pick = random.Random(seed)
    process = pick.choice(["face-milling", "face-milling", "face-hobbing", "face-hobbing", "straight"])
    hypoid = process != "straight" and pick.random() < 0.5
    while True:
        pinion = pick.randint(5, 60) if pick.random() < 0.5 else pick.randint(5, 20)
        gear = round(pinion * math.exp(pick.uniform(0, math.log(15))))
        shaft_angle = 90 if pick.random() < 0.3 else round(pick.uniform(30, 150), 1)
        module = pick.choice([0.5, 1, 2, 3, 5, 8, 12])
        spiral = 0 if process == "straight" else round(pick.uniform(0, 50), 1)
        offset = round(pick.uniform(-0.2, 0.2) * gear * module, 1) if hypoid else 0
        shaft = math.radians(shaft_angle)
        gear_angle = math.atan2(math.sin(shaft), pinion / gear + math.cos(shaft))
        mean_distance = 0.85 * gear * module / (2 * math.sin(gear_angle))
        if gear_angle <= math.pi / 2 and (not offset or math.sin(math.radians(spiral)) > abs(offset) / mean_distance):
            break
    tapers = ["uniform"] if process == "face-hobbing" else ["uniform", "standard", "duplex", "tilted-root-line"]
    return {
        "teeth": (pinion, gear),
        "module": module,
        "shaft_angle": shaft_angle,
        "spiral_angle": spiral,
        "offset": offset,
        "pressure_angle": pick.choice([14.5, 16, 18, 20, 20, 22.5, 25, 30]),
        "process": process,
        "taper": pick.choice(tapers),
        "pinion_hand": pick.choice(["left", "right"]),
        "ends": pick.choice(["paulins", "complementary"]),
    }


@dataclass
class Outcome:
    seed: int
    verdict: str  # "built", "refused" or "FAULT"
    detail: str = ""
    warnings: list[str] = field(default_factory=list)
    seconds: float = 0.0  # of the processor, for what `check` computes


def attempt(seed: int, solids: bool = True) -> Outcome:
    start, seconds = time.process_time(), 0.0
    try:
        pair = bevelcad.Pair(**draw(seed))
        codes = sorted({notice.code for notice in pair.warnings})
        seconds = time.process_time() - start
        faults = [notice.message for notice in pair.warnings if notice.code == "jammed"]
        if solids:
            faults += ["A solid is invalid." for member in (pair.pinion, pair.gear) if not member.solid().isValid()]
            with tempfile.TemporaryDirectory() as folder:
                pair.export(Path(folder), ["stl"])  # refuses a mesh that is not watertight
                depth = deepest_overlap(pair._gearset, Path(folder))
            if depth > OVERLAP * pair._gearset.cones.mean_normal_module:
                faults.append(f"The solids overlap by {depth:.4f} mm.")
        outcome = Outcome(seed, "FAULT" if faults else "built", " ".join(faults), codes)
    except bevelcad.DesignError as error:
        outcome = Outcome(seed, "refused", str(error))
    except Exception:
        outcome = Outcome(seed, "FAULT", " | ".join(traceback.format_exc().strip().splitlines()[-4:]))
    outcome.seconds = seconds or time.process_time() - start
    return outcome


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--no-solids", action="store_true")
    options = parser.parse_args()
    outcomes = []
    with ProcessPoolExecutor() as pool:
        seeds = range(options.first, options.first + options.count)
        for outcome in pool.map(partial(attempt, solids=not options.no_solids), seeds):
            outcomes.append(outcome)
            if outcome.verdict != "built":
                print(outcome.seed, outcome.verdict, *draw(outcome.seed).values(), "\n   ", outcome.detail, flush=True)
    print(dict(Counter(outcome.verdict for outcome in outcomes)))
    for code, count in Counter(code for outcome in outcomes for code in outcome.warnings).most_common():
        print(f"{code}: {count}", *[outcome.seed for outcome in outcomes if code in outcome.warnings][:25])
    slowest = max(outcomes, key=lambda outcome: outcome.seconds)
    median = statistics.median(outcome.seconds for outcome in outcomes)
    print(f"check: median {median:.2f} s; slowest {slowest.seconds:.1f} s, seed {slowest.seed}")
    raise SystemExit(any(outcome.verdict == "FAULT" for outcome in outcomes))


if __name__ == "__main__":
    main()
