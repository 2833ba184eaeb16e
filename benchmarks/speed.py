"""Time bevelcad and py-gearworks in turn, in one run, and print medians, ratios and peak memory.

    python benchmarks/speed.py [--rounds 5] [--peer PYTHON]

Without --peer, py-gearworks is installed into a temporary virtual environment: its OpenCASCADE clashes with
CadQuery's. Peak memory needs Linux.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from typing import NamedTuple

PEER = str(Path(__file__).with_name("peer.py"))
# From load to both solids, in a process that has built another design.
SOLIDS = """
import time, bevelcad
def build(*source, **keys):
    pair = bevelcad.load(*source, **keys)
    return pair.pinion.solid(), pair.gear.solid()
build("printed")
start = time.perf_counter()
build({})
print(time.perf_counter() - start)
"""


class Timing(NamedTuple):
    seconds: float
    megabytes: float


def peak_kilobytes(pid: int) -> dict[int, int]:
    """So far, of a process and of each of its children."""
    try:
        peaks = {pid: int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[0])}
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            peaks |= peak_kilobytes(int(child))
    except (OSError, IndexError):
        return {}
    return peaks


class Job(NamedTuple):
    command: list[str]
    times_itself: bool = False

    def run(self) -> Timing:
        start = time.perf_counter()
        with subprocess.Popen(self.command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
            peaks: dict[int, int] = {}
            while process.poll() is None:
                peaks |= peak_kilobytes(process.pid)
                time.sleep(0.02)
            output = process.stdout.read()
        if process.returncode:
            raise SystemExit(f"Failed: {self.command}")
        seconds = float(output.split()[-1]) if self.times_itself else time.perf_counter() - start
        return Timing(seconds, sum(peaks.values()) / 1024)


def cases(peer: str, folder: str) -> dict[str, list[Job]]:
    """Each case is bevelcad's job, then the peer's if it has one."""

    def solids(arguments: str) -> Job:
        return Job([sys.executable, "-c", SOLIDS.format(arguments)], True)

    def command(*words: str) -> Job:
        return Job([sys.executable, "-m", "bevelcad", *words])

    def peer_solids(sizes: str) -> Job:
        return Job([peer, PEER, "solids", *sizes.split()], True)

    return {
        **{
            f"Both solids, `{words}`": [solids(repr(words)), peer_solids("13 35 3 16.8")]
            for extra in ("", " spiral_angle=0", " taper=duplex", " offset=15")
            for words in [f"teeth=13,35 module=3{extra}"]
        },
        "Both solids, `face-milled`": [solids("'face-milled'"), peer_solids("13 35 5.4286 30")],
        "`build baler`, whole process": [
            command("build", "baler", "-o", folder),
            Job([peer, PEER, "files", "17", "29", "6", "31", folder]),
        ],
        "`--help`": [command("--help")],
        "`check face-milled`": [command("check", "face-milled")],
        "`check hypoid`": [command("check", "hypoid")],
        "`contact formate-crowned`": [command("contact", "formate-crowned")],
        "`build teeth=100,1000 module=1`": [command("build", "teeth=100,1000", "module=1", "-o", folder)],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--peer", help="a Python that has py-gearworks")
    parser.add_argument("--only", default="", help="the cases whose name holds this text")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        peer = options.peer or f"{folder}/peer/bin/python"
        if not options.peer:
            venv.create(f"{folder}/peer", with_pip=True)
            subprocess.run([peer, "-m", "pip", "install", "-q", "py-gearworks"], check=True)
        print("| Case | bevelcad | py-gearworks | Ratio |\n|---|---|---|---|")
        for name, jobs in cases(peer, folder).items():
            if options.only not in name:
                continue
            rounds = [[job.run() for job in jobs] for _ in range(options.rounds)]
            medians = [Timing(*map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]
            cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in medians]
            cells += [f"{medians[1].seconds / medians[0].seconds:.1f}"] if len(jobs) > 1 else ["", ""]
            print("|", " | ".join([name, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
