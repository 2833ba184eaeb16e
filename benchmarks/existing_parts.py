"""Simulated parts and the files that a measuring machine would write of them."""

import csv
from functools import cache

import numpy as np

import bevelcad
from bevelcad.contact.meshing import mesh
from bevelcad.contact.result import contact_of
from bevelcad.contact.side import MARKING
from bevelcad.cutting.setup import SIDES
from bevelcad.design.read import parse_words
from bevelcad.sheet.symbols import by_symbol, from_symbols
from bevelcad.synthesis.measured.cloud import flank_on

FLANKS = tuple(SIDES)


def load(words, **keys):
    """From an example's name, key=value words, or both."""
    source, typed = parse_words(words.split())
    return bevelcad.load(source, **(typed | keys))


pair_of = cache(load)


def measure(path, grids, teeth, noise=1e-3, seed=0, turn=1.234, slots=(0,), probe=0.0, shuffle=True):
    """Write (points, normals) of the concave and the convex flank, as found in some slots of a turned part."""
    random, rows = np.random.default_rng(seed), []
    for flank, (points, normals) in zip(FLANKS, grids, strict=True):
        points, normals = points.reshape(-1, 3), normals.reshape(-1, 3)
        for slot in slots:
            moved = points + normals * (probe + random.normal(0, noise, (len(points), 1)))
            flat = (moved[:, 0] + 1j * moved[:, 1]) * np.exp(1j * (turn + 2 * np.pi * slot / teeth))
            rows += [(flank, *point) for point in zip(flat.real, flat.imag, moved[:, 2], strict=True)]
    if shuffle:
        rows = [rows[index] for index in random.permutation(len(rows))]
    return write(path, ("flank", "x_mm", "y_mm", "z_mm"), rows)


def write(path, header, rows):
    with path.open("w", newline="") as file:
        cells = ([f"{cell:.6f}" if isinstance(cell, float) else cell for cell in row] for row in rows)
        csv.writer(file).writerows([header, *cells])
    return path


def grids_of(pair, name, columns=9, rows=5):
    return [getattr(pair, name).flank(flank).grid(columns, rows) for flank in FLANKS]


def sheet_settings(path, name):
    """The concave and the convex flank's rows of a settings.csv, by symbol."""
    with path.open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["member"] == name]
    return [{row["symbol"]: float(row["value"]) for row in rows if row["flank"] == flank} for flank in FLANKS]


def cut_on_machine(pair, name, errors, settings=None, columns=9, rows=5):
    """The grids of a part from a machine that adds `errors` to the settings, and their deviations in mm.

    The deviations are those left after the one turn that fits both flanks best.
    """
    member = getattr(pair._gearset, name)
    settings = settings or [by_symbol(setup) for setup in member.setups]
    grids, leads, levers = [], [], []
    for own, setup, (points, _) in zip(settings, member.setups, grids_of(pair, name, columns, rows), strict=True):
        section = np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], -1).reshape(-1, 2)
        real = {symbol: value + errors.get(symbol, 0) for symbol, value in own.items()}
        cut = flank_on(from_symbols(real, setup.side, setup.straight), member.cones, section)
        grids.append((cut.points, cut.normals))
        leads.append(cut.angle - flank_on(setup, member.cones, section).angle)
        levers.append(cut.radius * cut.normal[1])
    pitch = 2 * np.pi / member.cones.teeth
    lead, lever = np.concatenate(leads), np.concatenate(levers)
    lead = (lead - lead[0] + pitch / 2) % pitch - pitch / 2
    return grids, (lead - np.average(lead, weights=lever**2)) * lever


def rms(values):
    return float(np.sqrt(np.mean(np.square(values))))


def flank_distance(first, second, name):
    """The greatest distance in mm between two pairs' flanks of one member, on the first one's grid."""
    walls = zip(getattr(first._gearset, name).part.slot, getattr(second._gearset, name).part.slot, strict=True)
    distances = []
    for (points, _), (wall, other) in zip(grids_of(first, name), walls, strict=True):
        section = np.stack([np.hypot(points[..., 0], points[..., 1]), points[..., 2]], -1)
        own = wall.at(section)
        distances.append((other.at(section).angle - own.angle) * own.radius * own.normal[1])
    return float(np.abs(distances).max())


def with_original(pair, original):
    """The contact of a pair's pinion with the gear that was measured."""
    true = original._gearset
    return contact_of(mesh(true.cones, pair._gearset.pinion.part, true.gear.part), MARKING)


def guesses(original, sense):
    """The cutter 20 % wrong and the spiral angle 2°; the cones as a protractor gives them, where they are needed."""
    design, blank = original.design, original.gear.blank
    keys = {"cutter_radius": design.cutter_radius * (1 + 0.2 * sense), "spiral_angle": design.spiral_angle + 2 * sense}
    if design.offset or design.taper == "duplex":
        keys |= {"gear.face_angle": round(blank.face_angle, 1), "gear.root_angle": round(blank.root_angle, 1)}
    return keys
