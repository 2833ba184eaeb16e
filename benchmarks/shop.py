"""Five-cut pairs on a limited machine and with given blades: count those with sound contact, fit and root.

python benchmarks/shop.py [--count 20]
"""

import argparse
import random

import bevelcad

SIDES = ("concave", "convex")
MACHINES = {
    "tilt alone": {"machine.modified_roll": False, "machine.helical_feed": False},
    "modified roll alone": {"machine.tilt": 0, "machine.helical_feed": False},
}
FORBIDDEN = {"tilt alone": ("ROLL2", "ROLL3", "HELIX"), "modified roll alone": ("WXMM", "HELIX")}
# These speak of the blank and the teeth's proportions, which neither machine nor blades change.
OF_THE_BLANK = {"undercut", "short-teeth", "thin-rim", "thin-top-land", "pitch-angle-adjusted", "cutter-recut"}


def draw(seed: int) -> dict[str, object]:
    """Ratios 1 to 5 and modules 2 to 8. Every third is a hypoid and every fifth Formate."""
    pick = random.Random(f"five-cut {seed}")
    formate = seed % 5 == 4
    ratio = pick.uniform(2.5 if formate else 1, 5)
    pinion = pick.randint(round(max(9, 24 / ratio)), round(max(14, 32 / ratio)))
    gear, module = round(pinion * ratio), round(pick.uniform(2, 8), 1)
    return {
        "teeth": (pinion, gear),
        "module": module,
        "offset": round(pick.uniform(0.05, 0.15) * gear * module) if seed % 3 == 2 else 0,
        "method": "five-cut",
        "taper": pick.choice(["standard", "standard", "tilted-root-line", "uniform"]),
        "formate": formate,
    }


def blades_near(pair: bevelcad.Pair, seed: int) -> dict[str, object]:
    """The pair's own blades with both radii 2 % small, and each angle 1° off one way or the other."""
    pick, keys = random.Random(seed), {}
    for name in ("pinion", "gear"):
        settings = [getattr(pair, name).flank(side).settings for side in SIDES]
        keys[f"{name}.point_radii"] = [0.98 * each["RCOW"] for each in settings]
        keys[f"{name}.blade_angles"] = [each["ALFW"] + pick.choice([-1, 1]) for each in settings]
    return keys


def pair_in(shop: str, seed: int) -> bevelcad.Pair:
    keys = draw(seed)
    return bevelcad.Pair(**keys, **(MACHINES.get(shop) or blades_near(bevelcad.Pair(**keys), seed)))


def faults(shop: str, pair: bevelcad.Pair) -> list[str]:
    allowed = OF_THE_BLANK | ({"root-line"} if shop == "modified roll alone" and pair.design.formate else set())
    sheets = [member.flank(side).settings for member in (pair.pinion, pair.gear) for side in SIDES]
    used = {symbol for symbol in FORBIDDEN.get(shop, ()) for sheet in sheets if sheet[symbol] != 0}
    return sorted({notice.code for notice in pair.warnings} - allowed | used)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20)
    count = parser.parse_args().count
    for shop in (*MACHINES, "given blades"):
        clean = 0
        for seed in range(count):
            try:
                found = faults(shop, pair_in(shop, seed))
            except bevelcad.DesignError as error:
                found = [str(error)]
            clean += not found
            if found:
                print("   ", seed, *draw(seed).values(), *found, flush=True)
        print(f"{shop}: {clean} of {count}", flush=True)


if __name__ == "__main__":
    main()
