"""Size pairs for the duties that people ask for, check every pair that is listed, and time it against `check`.

python benchmarks/sizing.py
"""

import shlex
import time
from contextlib import suppress

import bevelcad
from bevelcad.design.read import parse_words
from bevelcad.synthesis.sizing import MODULES, PITCHES, size

DUTIES = [
    "ratio=3 load.torque=120 load.speed=1450 material=case-hardened",
    "ratio=1 load.power=2.2 load.speed=960 material=C45 process=straight",
    "ratio=2 load.torque=15 load.speed=300 material=42CrMo4 process=straight system=standard",
    "ratio=4.1 load.torque=400 load.speed=2500 material=16MnCr5 offset=30 process=face-milling formate=true",
    "ratio=1.5 load.torque=0.5 load.speed=100 material=POM process=straight",
    "ratio=2.5 load.torque=0.3 load.speed=60 load.hours=200 material=PLA process=straight",
    "ratio=6.3 load.torque=2000 load.speed=740 material=case-hardened load.flank=drive",
    "ratio=3.5 units=inch load.power=10hp load.speed=1750 material=8620 system=gleason",
    "ratio=2.2 load.torque=60 load.speed=3000 material=31CrMoV9 spiral_angle=0",
    "ratio=1.8 load.torque=40 load.speed=500 pinion.material=C45 gear.material=grey-iron shaft_angle=60",
    "ratio=3.15 load.torque=10 load.speed=1450 material=case-hardened pinion.bore=24 pinion.keyway=true",
    "ratio=2.8 load.torque=80 load.speed=1450 material=case-hardened taper=duplex",
    "ratio=4.1 load.torque=400 load.speed=2500 material=16MnCr5 offset=30",
    "teeth=9,37 load.torque=250 load.speed=1000 material=case-hardened",
    "teeth=20,20 load.torque=50 load.speed=1000 material=induction-hardened process=straight",
]


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def checked(words, **keys):
    pair = bevelcad.load(words, **keys)
    pair.summary()
    return pair


def faults_of(pairs):
    """Each listed pair is built anew from its words; so is the first at the next smaller size."""
    faults = []
    for each in pairs:
        pair = bevelcad.load(each.words)
        if pair.warnings or not pair.rate().holds:
            faults.append(f"{each.words}: {pair.warnings}")
    key, steps = ("module", MODULES) if "module" in pairs[0].keys else ("diametral_pitch", PITCHES)
    smaller = steps[steps.index(pairs[0].keys[key]) - 1]
    with suppress(bevelcad.DesignError):  # as where a given bore does not fit
        if smaller != steps[-1] and not bevelcad.load(pairs[0].words, **{key: smaller}).warnings:
            faults.append(f"{pairs[0].words} holds at {key}={smaller} too")
    return faults


def main() -> None:
    checked("hypoid")  # so that no import is timed
    failed = False
    for duty in DUTIES:
        pairs, sizing = timed(lambda duty=duty: size(**parse_words(shlex.split(duty))[1]).candidates)
        words = pairs[0].words
        pair, check = timed(lambda words=words: checked(words))
        del pair._gearset.__dict__["rating"]
        rating = timed(lambda pair=pair: (pair.rate(), pair.summary()))[1]
        faults = faults_of(pairs)
        failed |= bool(faults)
        print(duty, *(f"    {each.keys}  {each.rating.max_torque:.4g} N m" for each in pairs), *faults, sep="\n")
        print(f"    size {sizing:.2f} s, {sizing / check:.1f} times check; rating {rating / check:.1%} of check")
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
