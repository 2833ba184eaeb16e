"""Hold today's blanks against those that each release gave for the sweep's designs without a warning.

python benchmarks/released.py
"""

import csv
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import bevelcad

RELEASES = Path(__file__).parents[1] / "tests" / "releases"
TOLERANCE = 1e-5  # mm and degrees; the table has six decimals


def stored_rows() -> list[dict[str, str]]:
    tables = sorted(RELEASES.glob("*/sweep.csv"))
    return [row for table in tables for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines())]


def figure(summary: dict, dotted: str) -> object:
    """Such as `gear.ends.de2`, or None if the summary lacks it."""
    for key in dotted.split("."):
        summary = (summary or {}).get(key)
    return summary


def moved(row: dict[str, str]) -> list[str]:
    """Each figure of a row that is no longer what it was."""
    summary = bevelcad.Pair(**dict(word.split("=") for word in row["words"].split())).summary()
    found = []
    for name, stored in row.items():
        now = figure(summary, name)
        if name != "words" and ((now is None) != (not stored) or (stored and abs(now - float(stored)) > TOLERANCE)):
            found.append(f"{name} is {now}, not {stored}")
    return found


def main() -> None:
    rows = stored_rows()
    with ProcessPoolExecutor() as pool:
        faults = [(row["words"], found) for row, found in zip(rows, pool.map(moved, rows), strict=True) if found]
    for words, found in faults:
        print(words, *found, sep="\n    ")
    print(f"{len(rows) - len(faults)} of {len(rows)} blanks are as released.")
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
