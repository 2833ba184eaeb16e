"""Corrections, new pinions and their speed, on simulated parts with 1 µm of noise.

python benchmarks/existing.py [corrections] [pinions] [speed]
"""

import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from existing_parts import (
    FLANKS,
    cut_on_machine,
    flank_distance,
    grids_of,
    guesses,
    load,
    measure,
    pair_of,
    rms,
    with_original,
)

import bevelcad

CORRECTED = ("baler", "iso-spiral", "iso-hypoid", "hypoid", "formate-crowned", "straight")
# Each hidden error is drawn from plus or minus this.
ERRORS = {"TZMM": 0.2, "TYMM": 0.1, "TX2M": 0.2, "TZ2M": 0.2, "AWIM": 0.1, "WXMM": 0.05, "W450": 0.1, "UDIF": 3e-4}
MEASURED = (
    "baler",
    "iso-spiral",
    "iso-hypoid",
    "hypoid",
    "teeth=13,35 module=5",
    "teeth=19,23 module=2 pinion_hand=right",
    "teeth=11,41 module=5 offset=30 formate=true",
    "teeth=9,37 module=8 process=face-milling taper=standard formate=true",
)


def corrections(path: Path) -> None:
    random, befores, afters, counts, moves = np.random.default_rng(0), [], [], [], []
    for words in CORRECTED:
        pair = pair_of(words)
        for name in ("pinion", "gear"):
            for errors in [
                *(
                    {key: random.uniform(-1, 1) * ERRORS[key] for key in random.choice(list(ERRORS), 5, replace=False)}
                    for _ in range(4)
                ),
                {},
                {},
            ]:
                grids, before = cut_on_machine(pair, name, errors)
                measure(path, grids, 1, seed=random.integers(1 << 30))
                figures = bevelcad.correct(words, **{f"{name}.measured": path}).summary()["correction"][name]
                after = cut_on_machine(pair, name, errors, [figures[flank] for flank in FLANKS], 13, 7)[1]
                if not errors:
                    moves.append(np.abs(after).max() * 1e3)
                elif rms(before) > 0.02:
                    befores.append(rms(before) * 1e3)
                    afters.append(rms(after) * 1e3)
                    counts.append(len(figures["changes"]))
    print(
        f"{len(befores)} parts from {min(befores):.0f} to {max(befores):.0f} µm RMS are left with a median of "
        f"{np.median(afters):.2f} µm and at most {max(afters):.2f}, by a median of {np.median(counts):.0f} settings.\n"
        f"Noise alone moves a flank of {len(moves)} parts by at most {max(moves):.2f} µm."
    )


def pinions(path: Path) -> None:
    print("| Gear | Guess | Flank found, µm | Pattern, drive and coast | Backlash missed, µm | Warnings |")
    for seed, words in enumerate(MEASURED):
        original = pair_of(words)
        for sense in (1, -1):
            measure(path, grids_of(original, "gear"), 1, seed=2 * seed + (sense > 0))
            pair = load(words, **guesses(original, sense), **{"gear.measured": path})
            contact = with_original(pair, original)
            print(
                f"| {words} | {sense:+} | {flank_distance(original, pair, 'gear') * 1e3:.1f} "
                f"| {contact.drive.position[0]:.2f}, {contact.coast.position[0]:.2f} "
                f"| {(contact.backlash - original.design.backlash) * 1e3:+.1f} "
                f"| {' '.join(notice.code for notice in contact.warnings)} |"
            )


def seconds(*words: str) -> float:
    """Of the processor, for the whole command."""
    with subprocess.Popen(
        [sys.executable, "-m", "bevelcad", *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {words}")
    return usage.ru_utime + usage.ru_stime


def speed(path: Path) -> None:
    scan = path.with_name("scan.csv")
    for words in ("face-milled", "baler", "hypoid"):
        pair = pair_of(words)
        measure(path, cut_on_machine(pair, "pinion", {"TZMM": 0.1, "AWIM": 0.05})[0], 1)
        measure(scan, grids_of(pair, "gear", 250, 100), 1)
        jobs = [
            ("check", words),
            ("correct", words, f"pinion.measured={path}", "-o", str(path.with_name("out"))),
            ("check", words, f"gear.measured={scan}"),
        ]
        rounds = [[seconds(*job) for job in jobs] for _ in range(3)]
        check, correct, scanned = map(statistics.median, zip(*rounds, strict=True))
        print(
            f"{words}: correct takes {correct / check:.1f} times check, and 50,000 points {scanned / check:.1f} times"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for part in sys.argv[1:] or ("corrections", "pinions", "speed"):
            {"corrections": corrections, "pinions": pinions, "speed": speed}[part](Path(folder, "measured.csv"))
