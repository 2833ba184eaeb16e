"""Removes metal with whole blades in every pass of a sheet, and holds a STEP file against what is left.

It is written from docs/machine.md, reads only exported files and imports nothing from bevelcad. It knows no law of
gearing: it carries a point of the work through the roll, and keeps its least distance from any blade.
"""

from typing import NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve2d
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt2d
from OCP.TopAbs import TopAbs_IN
from scipy.optimize import brentq
from sheet_simulator import SIDES, converted, over, plus, read, rx, ry, sheet_values, w

FLANK_TOLERANCE, ROOT_TOLERANCE = 0.001, 0.005  # mm; mean normal modules
_OWN_PASS = np.radians(100)  # of the cutter's turn either way; `cutter-recut` speaks for the rest of its circle


def rz(angle, v):
    return v[0] * np.cos(angle) - v[1] * np.sin(angle), v[1] * np.cos(angle) + v[0] * np.sin(angle), v[2]


def unw(gamma, v):
    return v[1], v[2] * np.sin(gamma) - v[0] * np.cos(gamma), v[0] * np.sin(gamma) + v[2] * np.cos(gamma)


def half_blade(a, d, angle, profile, radius, tip):
    """Signed distance from one side, its rounding and the tip. The side passes through (0, 0) at `angle`."""
    normal = np.cos(angle), np.sin(angle)
    if profile == 0:
        side = a * normal[0] + d * normal[1]
        centre = (-radius - (tip - radius) * normal[1]) / normal[0]
    else:
        side = np.sign(profile) * (abs(profile) - np.hypot(a - profile * normal[0], d - profile * normal[1]))
        sine = (profile * normal[1] - tip + radius) / (profile + radius)
        centre = profile * normal[0] - (profile + radius) * np.sqrt(1 - sine**2)
        normal = np.sqrt(1 - sine**2), sine
    x, y = a - centre, d - tip + radius
    return np.where((x > 0) & (y * normal[0] > x * normal[1]), np.hypot(x, y) - radius, np.maximum(side, d - tip))


class Blade:
    """One blade in one pass. `place` takes a point of the cutter to the work's spindle, and `unplace` takes it back."""

    def __init__(self, values, flank):
        self.v, self.s = {"UTEI": 0} | values, SIDES[flank.rpartition("-")[2]]
        self.turn = self.zero = 0.0

    def outside(self, a, d):
        v = self.v
        front = half_blade(a, d, v["ALFW"], v["RHSP"], v["EDGE"], v["S890"])
        behind = -v["S890"] * np.tan(v["ALFW"]) - v["TOP"] - a
        return np.maximum(front, half_blade(behind, d - v["S890"], v["BACK"], 0, v["BACK_EDGE"], 0))

    def in_cutter(self, p, q, theta):
        """(a, d), and the cutter's turn that brings the blade's plane to the point."""
        v = self.v
        c = self.unplace(rz(self.work_angle(q) - over(theta, v["UTEI"]), p), q)
        if "FACING" in v:
            u, d, across = ry(-v["FACING"], c)
            return self.s * across - over(u**2 / 2, v["BOW"]), d, theta
        reach = np.sqrt(c[0] ** 2 + c[2] ** 2 - v["XSME"] ** 2)
        theta = np.arctan2(c[0], c[2]) - np.arctan2(v["XSME"], reach) - v["WAME"]
        theta = self.turn + (theta - self.turn + np.pi) % (2 * np.pi) - np.pi
        return self.s * (reach - v["RCOW"]) - v["S890"] * np.tan(v["ALFW"]), c[1], theta

    def distance_at(self, p, q):
        theta = self.turn + 0 * (q + p[0])
        a, d, found = self.in_cutter(p, q, theta)
        if self.v["UTEI"]:  # the work turns with the cutter: secant steps
            last, last_miss, theta = theta, found - theta, found
            for _ in range(8):
                a, d, found = self.in_cutter(p, q, theta)
                miss = found - theta
                if not (np.abs(miss) > 1e-9).any():
                    break
                step = np.where(np.abs(miss) > 1e-12, miss * (theta - last) / (last_miss - miss), 0)
                last, last_miss, theta = theta, miss, theta + np.clip(step, -0.5, 0.5)
            found = np.where(np.abs(miss) < 1e-7, found, np.nan)
        return np.where(np.abs(found - self.turn) < _OWN_PASS, self.outside(a, d), np.inf)

    def clearance(self, points):
        """The least distance of points (n, 3) from the blade over the whole roll; negative if it cuts them."""
        p, (start, end) = rz(self.zero, points.T[..., None, None]), self.rolls
        with np.errstate(all="ignore"):
            if start == end:
                return self.distance_at(p, start)[:, 0, 0]
            q, step = np.linspace(start, end, 81, retstep=True)
            scan = np.pad(self.distance_at(p, q)[:, 0], ((0, 0), (1, 1)), constant_values=np.inf)
            dips = np.where(scan[:, 1:-1] <= np.minimum(scan[:, :-2], scan[:, 2:]), scan[:, 1:-1], np.inf)
            best = q[np.argsort(dips, 1)[:, :3], None]
            for _ in range(5):
                q, step = np.clip(best + step * np.linspace(-1, 1, 7), start, end), step / 3
                found = self.distance_at(p, q)
                best = np.take_along_axis(q, found.argmin(-1)[..., None], -1)
        return found.min((1, 2))

    def find(self, radius, z, pitch):
        """The polar angle at which the blade cuts deepest on a circle of the work."""
        v, q, turns = self.v, np.mean(self.rolls), np.linspace(-np.pi, np.pi, 721)
        if "FACING" in v:
            c = ry(v["FACING"], (turns * np.hypot(radius, z), 0 * turns, 0 * turns))
        else:
            c = ry(turns + v["WAME"], (v["XSME"], v["S890"] + 0 * turns, v["RCOW"]))
        x, y, height = self.place(c, q)
        at = ((x - radius) ** 2 + y**2 + (height - z) ** 2).argmin()
        self.turn = turns[at]
        near = np.arctan2(y[at], x[at]) - self.work_angle(q) + over(self.turn, v["UTEI"])
        angles = near + pitch * np.linspace(-2, 2, 81)
        return angles[self.clearance(on_circle(radius, z, angles)).argmin()]


class CradleBlade(Blade):
    def __init__(self, values, flank):
        super().__init__({"ROLL2": 0, "ROLL3": 0, "HELIX": 0} | values, flank)
        v = self.v
        self.rolls = (v["START"], v["END"]) if v["GENERATED"] else (0.0, 0.0)
        self.gamma = -np.pi / 2 - v["AWIM"]
        self.o = np.array([v["TX2M"], v["TZ2M"] * np.sin(self.gamma), v["TZ2M"] * np.cos(self.gamma)])

    def work_angle(self, q):
        v = self.v
        return v["WORK"] + (q - v["ROLL2"] * q**2 - v["ROLL3"] * q**3) / v["UDIF"]

    def place(self, c, q):
        v = self.v
        tilted = ry(v["WYMM"], rx(v["WXMM"], ry(-v["WYMM"], c)))
        return w(self.gamma, plus(ry(v["W450"] + q, plus((0, v["TYMM"] + v["HELIX"] * q, v["TZMM"]), tilted)), -self.o))

    def unplace(self, p, q):
        v = self.v
        tilted = plus(
            ry(-v["W450"] - q, plus(unw(self.gamma, p), self.o)), (0, -v["TYMM"] - v["HELIX"] * q, -v["TZMM"])
        )
        return ry(v["WYMM"], rx(-v["WXMM"], ry(-v["WYMM"], tilted)))


class CncBlade(Blade):
    def __init__(self, rows, flank):
        cells = [(*name.rpartition("_")[::2], name) if name.endswith(("_mm", "_in", "_deg")) else (name, "", name)
                 for name in list(rows[0])[2:] if rows[0][name]]  # fmt: skip
        self.columns = {
            name: np.array([converted(row[key], unit) for row in rows if row[key]]) for name, unit, key in cells
        }
        super().__init__({name: values[0] for name, values in self.columns.items()}, flank)
        self.rolls = tuple(self.columns["roll"][[0, -1]])

    def axes(self, q, names):
        return (np.interp(q, self.columns["roll"], self.columns[name]) for name in names)

    def work_angle(self, q):
        return next(self.axes(q, "A"))

    def place(self, c, q):
        x, y, z, b, turn = self.axes(q, "XYZBC")
        return w(b, plus((x, y, z), ry(turn, c)))

    def unplace(self, p, q):
        x, y, z, b, turn = self.axes(q, "XYZBC")
        return ry(-turn, plus(unw(b, p), (-x, -y, -z)))


def on_circle(radius, z, angles):
    return np.column_stack(np.broadcast_arrays(radius * np.cos(angles), radius * np.sin(angles), z))


def cradle_blades(sheet, member):
    """A sheet that gives no backs gets the widest that it allows, sharp, and leaning as the opposite edge does."""
    flanks = dict.fromkeys(row["flank"] for row in read(sheet) if row["member"] == member and row["flank"])
    values, own = {flank: sheet_values(sheet, member, flank) for flank in flanks}, sheet_values(sheet, member, "")
    for flank, other in zip(SIDES, reversed(SIDES), strict=True):
        widest = {"TOP": own.get("POINT_WIDTH", own.get("POINT_LIMIT")), "BACK": values[other]["ALFW"]}
        values[flank] = widest | {"BACK_EDGE": 0} | values[flank]
    return {flank: CradleBlade(values[flank], flank) for flank in flanks}


def cnc_blades(sheet, member):
    rows = [row for row in read(sheet.with_name("cnc_axes.csv")) if row["member"] == member]
    flanks = dict.fromkeys(row["flank"] for row in rows)
    return {flank: CncBlade([row for row in rows if row["flank"] == flank], flank) for flank in flanks}


class Slot:
    """What all passes cut out of one slot, placed as the exported part has it."""

    def __init__(self, sheet, member, machine=cradle_blades):
        self.blank, self.blades = sheet_values(sheet, member, ""), machine(sheet, member)
        (module,) = (row for row in read(sheet) if row["symbol"] == "MODULE")
        self.module, self.pitch = converted(module["value"], module["unit"]), 2 * np.pi / self.blank["TEETH"]
        cone, angle = self.blank["CONE"], self.blank["PITCH"]
        self.mean = mean = cone * np.sin(angle), cone * np.cos(angle) - self.blank["PITCH_APEX"]
        middles = {flank: blade.find(*mean, self.pitch) for flank, blade in self.blades.items()}
        hand, walls = {"right": 1, "left": -1}[self.blank["HAND"]], {}
        for flank, s in SIDES.items():
            ends = middles[flank], middles[flank] - s * hand * 0.7 * self.pitch
            walls[flank] = brentq(
                lambda at, b=self.blades[flank]: b.clearance(on_circle(*mean, at))[0], *ends, xtol=1e-10
            )
        zero = walls["concave"] + hand * (hand * (walls["convex"] - walls["concave"]) % self.pitch) / 2
        for flank, blade in self.blades.items():
            blade.zero = zero + round((middles[flank] - zero) / self.pitch) * self.pitch

    def clearance(self, points):
        """0 on the part's surface, positive in the metal, and negative where it is cut away."""
        return np.min([blade.clearance(points) for blade in self.blades.values()], 0)

    def heights(self, points):
        """Above the root cone, and the unit vectors along which they grow."""
        radius, root = np.hypot(points[..., 0], points[..., 1]), self.blank["ROOT"]
        up = np.concatenate(
            [points[..., :2] / radius[..., None] * np.cos(root), 0 * points[..., :1] - np.sin(root)], -1
        )
        return radius * np.cos(root) - (points[..., 2] + self.blank["ROOT_APEX"]) * np.sin(root), up


class Findings(NamedTuple):
    """In mm."""

    walls: float  # the furthest that a flank or fillet of the STEP lies from what is left
    root: float  # likewise its root
    ridge: float  # above the shallower finishing blade's tip
    gouge: float  # into a flank or fillet
    module: float

    @property
    def good(self):
        return self.walls <= FLANK_TOLERANCE and max(self.root, self.ridge, self.gouge) <= ROOT_TOLERANCE * self.module


def faces_of_slot(solid, slot):
    """The faces of the slot towards +X, grouped by their surface, from the least polar angle to the greatest."""
    found = {}
    for face in (face for face in solid.Faces() if face.geomType() == "BSPLINE"):
        surface = BRep_Tool.Surface_s(face.wrapped)
        line = np.array([surface.Value(u, 0.5).Coord() for u in np.linspace(0, 1, 9)])
        radius, angle = np.hypot(line[:, 0], line[:, 1]), slot.blank["PITCH"]
        along = (radius - slot.mean[0]) * np.sin(angle) + (line[:, 2] - slot.mean[1]) * np.cos(angle)
        polar = np.interp(0, along, np.unwrap(np.arctan2(line[:, 1], line[:, 0])))
        found.setdefault(round((polar + np.pi) % (2 * np.pi) - np.pi, 7), []).append(face)
    # A steep spiral shifts the faces against each other, so they are gathered round the flattest: the root.
    root = min(sorted(found, key=abs)[:7], key=lambda at: steepness(found[at][0], slot))
    return found[root], [face for at in sorted(found, key=lambda at: abs(at - root))[1:5] for face in found[at]]


def steepness(face, slot):
    borders = points_on(face, 0.5, [0.0, 1.0])
    return abs(np.diff(slot.heights(borders)[0])[0]) / np.linalg.norm(borders[1] - borders[0])


def points_on(face, u, v):
    surface = BRep_Tool.Surface_s(face.wrapped)
    u, v = np.broadcast_arrays(u, v)
    return np.reshape([surface.Value(*at).Coord() for at in zip(u.flat, v.flat, strict=True)], (*u.shape, 3))


def places_on(face, columns, rows):
    """(u, v) within a face and along its edges."""
    inside = BRepTopAdaptor_FClass2d(face.wrapped, 1e-7)
    grid = [((i + 0.37) / columns, (j + 0.5 + 0.4 * np.sin(i)) / rows) for i in range(columns) for j in range(rows)]
    places = [at for at in grid if inside.Perform(gp_Pnt2d(*at)) == TopAbs_IN]
    for edge in face.Edges():
        curve = BRepAdaptor_Curve2d(edge.wrapped, face.wrapped)
        places += [curve.Value(t).Coord() for t in np.linspace(curve.FirstParameter(), curve.LastParameter(), 9)]
    return np.array(places).T


def compare(sheet, member, solid, machine=cradle_blades):
    """`solid` is the member's STEP file as CadQuery reads it."""
    slot = Slot(sheet, member, machine)
    roots, walls = faces_of_slot(solid, slot)
    on_walls = slot.clearance(np.concatenate([points_on(face, *places_on(face, 11, 6)) for face in walls]))
    places = [(face, *places_on(face, 15, 29)) for face in roots]
    points = np.concatenate([points_on(*each) for each in places])
    feet = np.concatenate([slot.heights(points_on(face, u[:, None], [0.0, 1.0]))[0].max(1) for face, u, _ in places])
    on_root, (heights, up) = slot.clearance(points), slot.heights(points)
    # Where most metal stands, climb through it to its surface.
    worst = np.argsort(heights + on_root - feet)[-8:]
    climb = on_root[worst]
    for _ in range(25):
        step = slot.clearance(points[worst] + climb[:, None] * up[worst])
        climb = climb + step
        if np.abs(step).max() < 1e-5 * slot.module:
            break
    ridge = (heights[worst] + climb - feet[worst]).max()
    sizes = np.abs(on_walls).max(), np.abs(on_root).max(), max(ridge, 0), max(-on_walls.min(), 0)
    return Findings(*map(float, sizes), slot.module)
