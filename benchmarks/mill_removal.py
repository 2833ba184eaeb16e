"""Cut a blank with the words of two milling programs, and compare what is left with the STEP file.

Nothing here comes from bevelcad. The frame is that of docs/milling.md, and the tools, the tilt and the limits are those
in the programs' headers. The first slot is cut in full; each of the others must be the same moves, one pitch on.
"""

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import cadquery
import numba
import numpy as np
from matplotlib.path import Path as Outline
from OCP.BRepGProp import BRepGProp_Face
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt, gp_Pnt2d, gp_Vec
from OCP.TopAbs import TopAbs_OUT
from scipy.spatial import KDTree

GOUGE = 0.003  # mm, and as much over the scallop
_BUNDLE = 12  # steps that are passed over together when they are far from a point
_CODES = {"G": {0, 1, 17, 20, 21, 40, 54, 61, 80, 90, 93, 94}, "M": {3, 5, 30}}


@dataclass(frozen=True)
class Program:
    """`moves` is (n, 4): X, Y, Z in mm and A in degrees at the end of each move, NaN while an axis is unknown."""

    header: str
    unit: float
    moves: np.ndarray
    rapid: np.ndarray
    minutes: np.ndarray

    def figure(self, label: str) -> float:
        number, unit = re.search(label + r" ([\d.]+) (\w+)", self.header).groups()
        return float(number) * {"mm": 1, "in": 25.4, "deg": math.pi / 180, "min": 1}[unit]

    def turns(self) -> np.ndarray:
        """The work's rotation about its axis towards the teeth."""
        sense = (-1 if "chuck on the right" in self.header else 1) * (-1 if "A reversed" in self.header else 1)
        return -sense * np.radians(self.moves[:, 3])

    def to_part(self, points: np.ndarray, turns: np.ndarray, mounting_distance: float) -> np.ndarray:
        tilt = self.figure("tilt")
        axis, first = np.array([math.cos(tilt), 0, math.sin(tilt)]), np.array([-math.sin(tilt), 0, math.cos(tilt)])
        if "chuck on the right" in self.header:
            axis, first = axis * [-1, -1, 1], first * [-1, -1, 1]
        x = np.outer(np.cos(turns), first) + np.outer(np.sin(turns), np.cross(axis, first))
        y = np.cross(-axis, x)
        return np.column_stack([(points * x).sum(1), (points * y).sum(1), mounting_distance - points @ axis])


def read_program(path: Path) -> Program:
    """Refuses any word that is not plain, and any cut without a feed or a running spindle."""
    comments, moves, at = [], [], {"X": math.nan, "Y": math.nan, "Z": math.nan, "A": 0.0}
    unit, motion, inverse, feed, running = math.nan, None, False, None, False
    for line in path.read_text("ascii").splitlines():
        if line[0] == "(":
            assert re.fullmatch(r"\([^()]*\)", line), line
            comments.append(line[1:-1])
            continue
        before, moved, feed = tuple(at.values()), False, None if inverse else feed
        for word in line.split():
            letter, value = word[0], float(word[1:])
            if letter in at:
                at[letter], moved = value * (1 if letter == "A" else unit), True
            elif letter == "F":
                feed = value
            elif letter != "S":
                assert value in _CODES[letter], line
                motion = value if word in ("G0", "G1") else motion
                unit = {"G20": 25.4, "G21": 1.0}.get(word, unit)
                inverse = {"G93": True, "G94": False}.get(word, inverse)
                running = {"M3": True, "M5": False}.get(word, running)
        if moved:
            minutes = 0.0
            if motion == 1:
                assert running and feed > 0 and (inverse or at["A"] == before[3]), line
                minutes = 1 / feed if inverse else math.dist(before, at.values()) / (feed * unit)
            moves.append((*at.values(), motion == 0, minutes))
    assert line == "M30" and not running
    table = np.array(moves)
    return Program(" ".join(comments), unit, table[:, :4], table[:, 4] > 0, table[:, 5])


class Steps(NamedTuple):
    """The tool in the part frame, at close intervals. `rapid` tells how it arrives."""

    centres: np.ndarray
    axes: np.ndarray
    rapid: np.ndarray
    shape: tuple[float, ...]


def first_slot(program: Program, teeth: int, mounting_distance: float) -> Steps:
    """Up to the start of the second slot, with every move linear in all four axes."""
    radius = program.figure("diameter") / 2
    joints = np.column_stack([program.moves[:, :3] + [0, 0, radius], program.turns()])
    starts = np.flatnonzero(program.rapid[:-1] & ~program.rapid[1:])
    assert len(starts) == teeth, "one entry for each slot"
    centres = program.to_part(joints[:, :3], joints[:, 3], mounting_distance)
    _assert_repeats(program, centres, starts)

    known = int(np.isfinite(joints).all(1).argmax())
    joints, centres, rapid = (values[known : starts[1] + 1] for values in (joints, centres, program.rapid))
    counts = np.ceil(np.linalg.norm(np.diff(centres, axis=0), axis=1) / (radius / 4) + 1e-9).astype(int)
    places = np.concatenate([[0], *(move + np.arange(1, n + 1) / n for move, n in enumerate(counts))])
    joints = np.column_stack([np.interp(places, np.arange(len(joints)), axis) for axis in joints.T])
    centres, above = (program.to_part(joints[:, :3] + [0, 0, z], joints[:, 3], mounting_distance) for z in (0, 1))
    lengths = [program.figure(label) - radius for label in ("flutes at least", "reach at least", "holder at least")]
    shape = (radius, program.figure("taper"), *lengths, program.figure("shank at most") / 2)
    return Steps(centres, above - centres, rapid[np.ceil(places - 1e-9).astype(int)], shape)


def _assert_repeats(program: Program, centres: np.ndarray, starts: np.ndarray) -> None:
    teeth, count = len(starts), starts[1] - starts[0]
    assert (np.diff(starts) == count).all()
    index = starts[:, None] + np.arange(count - 1)
    flat = (centres[:, 0] + 1j * centres[:, 1])[index]
    pitches = np.rint(np.angle(flat[:, 0] / flat[0, 0]) * teeth / (2 * np.pi)).astype(int)
    assert sorted(pitches % teeth) == list(range(teeth)), "each slot once"
    turn = np.exp(2j * np.pi * pitches / teeth)[:, None]
    assert np.abs(flat - flat[0] * turn).max() < 0.0005, "the same points in each slot"
    assert (
        np.ptp(program.moves[index, 2], axis=0).max() == 0 and (program.rapid[index] == program.rapid[index[0]]).all()
    )
    assert np.ptp(np.diff(program.moves[index, 3]), axis=0).max() < 0.0001, "the same turns in each slot"
    between = np.setdiff1d(np.arange(len(centres)), index)
    assert program.rapid[between].all() and (program.moves[between, 2] >= program.moves[index[0, -1], 2]).all()


@numba.njit(fastmath=True, inline="always")
def _outside(point, steps, step, share):
    """How far a point lies outside the flutes, and outside the rest of the tool."""
    radius, taper, flutes, reach, holder, shank = steps.shape
    squared = up = 0.0
    for k in range(3):
        away = point[k] - steps.centres[step - 1, k] * (1 - share) - steps.centres[step, k] * share
        squared += away * away
        up += away * (steps.axes[step - 1, k] * (1 - share) + steps.axes[step, k] * share)
    out = math.sqrt(max(squared - up * up, 0.0))
    cone = math.sqrt(squared) - radius if up < -out * taper else (out - up * taper) / math.hypot(1, taper) - radius
    rest = min(max(cone, flutes - up, up - reach), max(out - shank, reach - up), holder - up)
    return max(cone, up - flutes), rest


@numba.njit(fastmath=True)
def _meet(points, steps, travel, swing):
    """For each point: the least distance to the flutes, the first step that cuts it, and the first that strikes it."""
    count = len(steps.centres)
    found = np.empty((len(points), 3))
    for index, point in enumerate(points):
        least, cut, struck = 0.01, count, count
        for bundle in range(len(travel)):
            middle = min(1 + bundle * _BUNDLE + _BUNDLE // 2, count - 1)
            lever = 0.0
            for k in range(3):
                lever += abs(point[k] - steps.centres[middle, k])
            if min(_outside(point, steps, middle, 0.0)) > 0.01 + travel[bundle] + swing[bundle] * lever:
                continue
            for step in range(1 + bundle * _BUNDLE, min(1 + (bundle + 1) * _BUNDLE, count)):
                ahead = length = 0.0
                for k in range(3):
                    run = steps.centres[step, k] - steps.centres[step - 1, k]
                    ahead += run * (point[k] - steps.centres[step - 1, k])
                    length += run * run
                flutes, rest = _outside(point, steps, step, min(max(ahead / (length + 1e-18), 0.0), 1.0))
                least = min(least, flutes)
                if rest < 0 or (flutes < 0 and steps.rapid[step]):
                    struck = min(struck, step)
                elif flutes < 0:
                    cut = min(cut, step)
        found[index] = least, float(cut), float(struck)
    return found


def meet(points: np.ndarray, steps: Steps) -> np.ndarray:
    radius, taper, *rest = steps.shape
    travel, swing = (
        np.add.reduceat(np.linalg.norm(np.diff(values, axis=0), axis=1), np.arange(0, len(values) - 1, _BUNDLE))
        for values in (steps.centres, steps.axes)
    )
    return _meet(points, steps._replace(shape=(radius, math.tan(taper), *rest)), travel, swing).T


def heights(points: np.ndarray, normals: np.ndarray, steps: Steps) -> np.ndarray:
    """The metal that the ball leaves on each point, along its normal."""
    radius, runs = steps.shape[0], np.diff(steps.centres, axis=0)
    nearest = KDTree(steps.centres[:-1] + runs / 2).query(points, 24)[1]
    away, runs, normals = points[:, None] - steps.centres[nearest], runs[nearest], normals[:, None]
    # Of each step, the ball that is nearest to the normal.
    flat = runs - normals * (runs * normals).sum(-1, keepdims=True)
    away -= runs * np.clip((away * flat).sum(-1) / ((flat * flat).sum(-1) + 1e-18), 0, 1)[..., None]
    ahead = -(away * normals).sum(-1)
    with np.errstate(invalid="ignore"):
        entries = ahead - np.sqrt(radius**2 - (away * away).sum(-1) + ahead**2)
    return np.nan_to_num(entries, nan=np.inf).min(1)


def sampled(face: cadquery.Face, count: int, random: np.random.Generator) -> np.ndarray:
    """Up to `count` points of a face, each with its outward normal: (n, 6)."""
    surface, point, normal = BRepGProp_Face(face.wrapped), gp_Pnt(), gp_Vec()
    border = BRepTopAdaptor_FClass2d(face.wrapped, 1e-7)
    u0, u1, v0, v1 = face.uvBounds()
    found = []
    for u, v in random.uniform((u0, v0), (u1, v1), (count, 2)):
        if border.Perform(gp_Pnt2d(u, v)) != TopAbs_OUT:
            surface.Normal(u, v, point, normal)
            found.append((*point.Coord(), *normal.Normalized().Coord()))
    return np.array(found).reshape(-1, 6)


@dataclass(frozen=True)
class Blank:
    """What the drawing gives: the turned outline as (radius, z), and the root cone."""

    outline: np.ndarray
    teeth: int
    mounting_distance: float
    root_angle: float
    root_apex: float
    clearance: float

    def height(self, points: np.ndarray) -> np.ndarray:
        radius, z = np.hypot(points[:, 0], points[:, 1]), points[:, 2] + self.root_apex
        return radius * math.cos(self.root_angle) - z * math.sin(self.root_angle)

    def stock(self, steps: Steps, count: int, random: np.random.Generator) -> np.ndarray:
        """Points in the blank round the path, and on its skin: there, and all round."""
        near = steps.centres[random.integers(len(steps.centres), size=count)]
        near = near + random.normal(0, steps.shape[0], near.shape)
        section = np.column_stack([np.hypot(near[:, 0], near[:, 1]), near[:, 2]])
        loop = np.vstack([self.outline, self.outline[:1]])
        travel = np.append(0, np.cumsum(np.linalg.norm(np.diff(loop, axis=0), axis=1)))
        places = np.append(random.uniform(0, travel[-1], count // 2), np.repeat(travel, 100))
        radius, z = (np.interp(places, travel, values) for values in loop.T)
        angle = np.arctan2(near[:, 1], near[:, 0])[random.integers(count, size=len(z))]
        angle = np.where(random.random(len(z)) < 0.8, angle + random.normal(0, 0.05, len(z)), 7 * random.random(len(z)))
        skin = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), z])
        return np.vstack([near[Outline(loop).contains_points(section)], skin])


@dataclass(frozen=True)
class Result:
    """Lengths are in mm. `slot` holds the STEP's points and normals, and `left` the metal on each."""

    gouge: float
    on_flanks: float
    in_root: float
    scallop: float
    strikes: int  # points of metal that a rapid, the neck, the shank or the holder touches
    met: float  # the most metal that the finishing ball meets
    allowance: float
    slot: np.ndarray
    left: np.ndarray

    @property
    def faults(self) -> list[str]:
        broken = {
            "gouge": self.gouge > GOUGE,
            "scallop": self.on_flanks > self.scallop + GOUGE,
            "strike": self.strikes > 0,
            "allowance": self.met > self.allowance,
        }
        return [name for name, is_broken in broken.items() if is_broken]


class Part:
    """The STEP file's points: dense in the slot that a finishing program cuts first, and on the faces beside it."""

    def __init__(self, step: Path, blank: Blank, finish: Program, count: int = 16_000) -> None:
        random, steps = np.random.default_rng(0), first_slot(finish, blank.teeth, blank.mounting_distance)
        path, radius = KDTree(steps.centres[~steps.rapid]), steps.shape[0]
        cut, rest, splines = [], [], 0
        for face in cadquery.importers.importStep(str(step)).faces().vals():
            few = sampled(face, 16, random)
            away = path.query(few[:, :3] + radius * few[:, 3:])[0] if len(few) else np.array([np.inf])
            splines += face.geomType() == "BSPLINE"
            if face.geomType() == "BSPLINE" and np.median(away) < radius:
                cut.append(sampled(face, count // 4, random))
            else:
                rest += [few, sampled(face, 400, random)] if away.min() < 4 * radius else [few]
        assert len(cut) * blank.teeth == splines, "the first slot's faces"
        cut.sort(key=lambda points: -blank.height(points).max(initial=-np.inf))
        self.blank, self.slot, self.rest = blank, np.vstack(cut), np.vstack(rest)
        on_flank = np.arange(len(self.slot)) < len(cut[0]) + len(cut[1])
        self.working = on_flank & (blank.height(self.slot) >= blank.clearance)

    def milled(self, rough: Program, finish: Program) -> Result:
        blank, slot = self.blank, self.slot
        roughing, finishing = (first_slot(p, blank.teeth, blank.mounting_distance) for p in (rough, finish))
        roughed, finished = (heights(slot[:, :3], slot[:, 3:], steps) for steps in (roughing, finishing))
        left, touched = np.minimum(roughed, finished), finished < roughed

        part = np.vstack([slot, self.rest])[:, :3]
        metal = np.vstack([part, blank.stock(roughing, 24_000, np.random.default_rng(1))])
        gouge, strikes, standing = 0.0, 0, np.ones(len(metal), bool)
        for steps in (roughing, finishing):
            standing[: len(part)] = True
            metal = metal[standing]
            least, cut, struck = meet(metal, steps)
            gouge = max(gouge, -least[: len(part)].min())
            strikes += int((struck < cut).sum())
            standing = cut == len(steps.centres)
        met = max((roughed[touched] - finished[touched]).max(), -least.min())
        on_flanks, in_root = left[self.working].max(), left[np.isfinite(left) & ~self.working].max()
        scallop, allowance = finish.figure("scallop"), finish.figure("stock allowance")
        return Result(gouge, on_flanks, in_root, scallop, strikes, met, allowance, slot, left)


def shifted(program: Program, by: tuple[float, float, float, float]) -> Program:
    return replace(program, moves=program.moves + by)
