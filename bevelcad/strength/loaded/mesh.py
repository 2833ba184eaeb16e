"""One pitch of a member as 20-node bricks: a tooth with its fillets and ends, the rim, and the body under it.

Each half of the tooth is a fan of rays from its surface to a spine, which runs along the bottom of the rim and
up the middle of the tooth. The body's triangles are swept round the axis, as bricks with one face collapsed.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BPoly, CubicSpline

from bevelcad.arrays import Floats, Indices, bilinear
from bevelcad.blank.contour import section_of
from bevelcad.cutting.part import Part
from bevelcad.strength.loaded.body import BodySection, body_section
from bevelcad.strength.loaded.elements import NODES, volumes
from bevelcad.strength.loaded.tooth import Flank, ModelError, Outline, cartesian, flank_of, outline_of

_RIM, _THINNEST_RIM = 0.35, 0.04  # in whole depths
_LENGTH = 0.3  # of an element along the tooth, in whole depths
_SKIN = 0.2  # the outer layer's thickness in the fillet, in fillet radii
_DENSE = 8  # points between two of the slot's, for linear interpolation


class Counts(NamedTuple):
    """Elements in the cross section of half a tooth."""

    floor: int = 3  # from the middle of the slot into the fillet, with rays to the bottom of the rim
    fillet: int = 5  # the rest of the fillet
    flank: int = 5
    layers: int = 1  # times three, from the surface to the spine


USUAL, HALVED = Counts(), Counts(6, 10, 10, 2)


@dataclass(frozen=True)
class Sector:
    """The tooth that follows the slot at +X. Pairs of things are for its lower and higher polar angle."""

    flanks: tuple[Flank, Flank]
    nodes: Floats
    cells: Indices  # (n, 20), in the order of Abaqus and CalculiX
    places: Floats  # (n, 3): each cell's place along the tooth, up its half and round the pitch, in cells
    cuts: Indices  # (2, n): matching nodes of the two faces that it shares with its neighbours
    held: Indices
    faces: Indices  # (2, along, up): the cells under each flank
    roots: Indices  # (2, along, up): the corner nodes of root and fillet

    @property
    def teeth(self) -> int:
        return self.flanks[0].outline.cones.teeth


def sector_of(part: Part, counts: Counts = USUAL) -> Sector:
    outline = outline_of(part)
    high, low = (flank_of(outline, wall) for wall in part.slot.low_to_high)
    columns = _columns(low)
    land = BPoly(part.slot.root_land().swapaxes(0, 1)[:, None], [0, 1])
    middle = _near(land(0.5), low.wall.fillet.angle[:, 0])
    bottom = _rim_level(part, outline)
    levels, angles = _cross_sections((low, high), land, middle, bottom, counts)
    grid = _along_tooth(outline, part.slot.distances, levels, angles, np.linspace(0, 1, 2 * columns + 1))

    # Indices are (half, along, up, inwards), in half elements.
    floor, foot = 2 * counts.floor, 2 * (counts.floor + counts.fillet)
    numbers = np.arange(grid[..., 0].size).reshape(grid.shape[:-1])
    numbers[1, :, floor:, -1] = numbers[0, :, floor:, -1]
    underside = np.hstack([numbers[0, :, :floor, -1], numbers[1, :, floor::-1, -1]])
    halves = [_bricks(numbers[0], flip=False), _bricks(numbers[1], flip=True)]
    order = np.arange(2 * halves[0][..., 0].size).reshape(2, *halves[0].shape[:-1])

    rim = grid[0, :, 0, -1]
    body = body_section(outline, part.contour, section_of(rim[::2]))
    swept, wedges, held = _swept(body, rim, underside, numbers.size, part.slot.pitch)
    nodes = np.vstack([grid.reshape(-1, 3), swept[1].reshape(-1, 3)])
    used, cells = np.unique(np.vstack([*(half.reshape(-1, 20) for half in halves), wedges]), return_inverse=True)
    cuts = np.hstack([numbers[:, :, 0].reshape(2, -1), swept[0][len(rim) :, [0, -1]].T])
    sector = Sector(
        flanks=(low, high),
        nodes=nodes[used],
        cells=cells.reshape(-1, 20),
        places=_places(order, nodes[wedges].mean(1), rim, counts.floor, outline),
        cuts=np.searchsorted(used, cuts[:, np.isin(cuts[0], used)]),
        held=np.flatnonzero(np.isin(used, held)),
        faces=order[:, :, foot // 2 :, 0],
        roots=np.searchsorted(used, numbers[:, ::2, 2:foot:2, 0]),
    )
    if not (volumes(sector.nodes[sector.cells]) > 0).all():
        raise ModelError("its elements would fold over")
    return sector


def _places(order: Indices, wedges: Floats, rim: Floats, floor: int, outline: Outline) -> Floats:
    half, along, up, _ = np.indices(order.shape).reshape(4, -1)
    (distance, level), borders = outline.locate(section_of(wedges)), outline.locate(section_of(rim[::2]))[0]
    body = [np.searchsorted(borders, distance) - 1, level - 1, np.arange(len(wedges)) % (2 * floor) - floor + 0.5]
    return np.hstack([[along, up, (2 * half - 1) * np.maximum(floor - up - 0.5, 0.5)], body]).T


def _columns(flank: Flank) -> int:
    cones = flank.outline.cones
    length = cones.face_width / np.cos(cones.spiral_angle) / (cones.addendum + cones.dedendum)
    return int(np.clip(round(length / _LENGTH), 12, 28))


def _near(points: Floats, angles: Floats) -> Floats:
    """The polar angles of points, within half a turn of `angles`."""
    return np.asarray(angles + np.angle((points[..., 0] + 1j * points[..., 1]) * np.exp(-1j * angles)))


def _rim_level(part: Part, outline: Outline) -> float:
    """As deep as is wanted, but above where the blank's ends turn away along the root cone or near the axis."""
    distance, level = outline.locate(np.concatenate([wall.fillet.section[:, 0] for wall in part.slot]))
    root = min(0.0, level[np.abs(outline.along(distance, level) - 0.5) < 0.55].min())
    levels = root - np.linspace(0, _RIM, 15)
    ends = np.array(outline.ends(levels))
    steep = (np.abs(np.diff(ends)) < 2.5 * np.diff(-levels) * outline.depth(ends[:, 1:])).all(0)
    radii = outline.section(ends[0], levels)[:, 0]
    sound = np.cumprod(steep & (radii[1:] > 0.6 * radii[0])).sum()
    return float(min(levels[sound], root - _THINNEST_RIM))


def _cross_sections(
    flanks: tuple[Flank, Flank], land: BPoly, middle: Floats, bottom: float, counts: Counts
) -> tuple[Floats, Floats]:
    """Level and polar angle of every node in each of the slot's sections: (sections, half, up, inwards)."""
    pitch = 2 * np.pi / flanks[0].outline.cones.teeth
    halves = [_surface(flank, land, counts) for flank in flanks]
    surface = np.stack([half for half, _ in halves], 2)
    surface[1, :, 1] += pitch

    floor, foot = 2 * counts.floor, 2 * (counts.floor + counts.fillet)
    spine = np.empty_like(surface)
    across = pitch / 2 * np.linspace(0, 1, floor + 1)
    spine[0, ..., : floor + 1] = bottom
    spine[1, ..., : floor + 1] = middle[:, None, None] + [across, pitch - across]
    spine[..., foot:] = surface[..., foot:].mean(2, keepdims=True)
    # Rays slope down as the flank's normals do.
    spine[0, ..., foot:] -= min(0.15, -bottom / 2) * np.linspace(1, 0, 2 * counts.flank + 1)
    spine[..., floor : foot + 1] = np.linspace(spine[..., floor], spine[..., foot], foot - floor + 1, axis=-1)

    skin = np.clip(_SKIN * min(radius for _, radius in halves) / 0.55, 0.02, 0.2)
    skins = np.interp(np.arange(surface.shape[-1]), [foot - 2, foot + 2 * counts.flank], [skin, 0.3])
    borders = (np.arange(4) / 3) ** (np.log(skins) / np.log(1 / 3))[:, None]
    shares = np.array([np.interp(np.linspace(0, 3, 6 * counts.layers + 1), np.arange(4), row) for row in borders])
    levels, angles = surface[..., None] + (spine - surface)[..., None] * shares
    return levels, angles


def _surface(flank: Flank, land: BPoly, counts: Counts) -> tuple[Floats, float]:
    """Level and angle (2, sections, up) from the slot's middle to the tip; and the least fillet radius, in depths."""
    wall, outline = flank.wall, flank.outline
    rows = wall.fillet.z.shape[1]
    fillet = CubicSpline(np.arange(rows), wall.fillet.points, axis=1)(np.linspace(0, rows - 1, _DENSE * rows))
    flat = land(np.linspace(0.5, (1 + flank.facing) / 2, _DENSE, endpoint=False)).swapaxes(0, 1)
    curves = np.concatenate([flat, fillet], 1)
    levels, angles = outline.locate(section_of(curves))[1], _near(curves, wall.fillet.angle[:, :1])

    # Elements share the length and the turning that the normal section has.
    slant = np.cos(outline.cones.spiral_angle) * wall.fillet.radius[:, :1] / outline.depth(wall.distances)[:, None]
    steps = flank.facing * slant * np.diff(angles) + 1j * np.diff(levels)
    turns = np.abs(np.diff(np.unwrap(np.angle(steps)), prepend=0))
    turns[:, : _DENSE + 1] = 0
    travel, turning = (np.pad(np.cumsum(values, 1), ((0, 0), (1, 0))) for values in (np.abs(steps), turns))
    feet = flank.foot(wall.distances)
    even, lower = np.linspace(0, 1, counts.floor + counts.fillet + 1), []
    for level, angle, length, turn, foot in zip(levels, angles, travel, turning, feet, strict=True):
        end = np.interp(foot, np.maximum.accumulate(level[_DENSE:]), length[_DENSE:])
        corners = np.interp(2 * even, length / end + turn / np.interp(end, length, turn), length)
        places = np.interp(np.linspace(0, 1, 2 * len(even) - 1), even, corners)[:-1]
        lower.append([np.interp(places, length, level), np.interp(places, length, angle)])
    upper = np.linspace(feet, 1, 2 * counts.flank + 1, axis=-1)
    upper_angles = flank.angle(np.broadcast_to(wall.distances[:, None], upper.shape), upper)
    length, turn = travel[len(feet) // 2], turning[len(feet) // 2]
    radius = np.diff(np.interp([0.2, 0.9], turn, length))[0] / 0.7
    return np.concatenate([np.swapaxes(lower, 0, 1), [upper, upper_angles]], -1), float(radius)


def _along_tooth(outline: Outline, distances: Floats, levels: Floats, angles: Floats, shares: Floats) -> Floats:
    """Points (half, along, up, inwards, 3): each node of the cross section is followed from the toe to the heel."""
    dense = np.linspace(distances[0], distances[-1], _DENSE * len(distances))
    table = CubicSpline(distances, np.stack([levels, angles]).reshape(2, len(distances), -1), axis=1)(dense)
    fibres = np.arange(table.shape[-1], dtype=float)

    def followed(distance: Floats) -> Floats:
        return bilinear(table, (distance - dense[0]) / (dense[1] - dense[0]), fibres + 0 * distance)

    ends = np.full((2, len(fibres)), dense.mean())
    for _ in range(8):
        ends = outline.distance(np.array([[0.0], [1.0]]), followed(ends)[0])
    distance = ends[0] + shares[:, None] * (ends[1] - ends[0])
    level, angle = followed(distance)
    points = cartesian(outline.section(distance, level), angle)
    return points.reshape(len(shares), *levels.shape[1:], 3).swapaxes(0, 1)


def _bricks(numbers: Indices, flip: bool) -> Indices:
    """Cells (along, up, inwards, 20) of a grid in half elements. Their first face is the outer one."""
    offsets = (2 * NODES).astype(int)[:, [1, 0, 2] if flip else [0, 1, 2]]
    starts = np.meshgrid(*(np.arange(0, size - 1, 2) for size in numbers.shape), indexing="ij")
    return np.asarray(
        numbers[tuple(start[..., None] + offset for start, offset in zip(starts, offsets.T, strict=True))]
    )


def _swept(
    body: BodySection, rim: Floats, underside: Indices, first: int, pitch: float
) -> tuple[tuple[Indices, Floats], Indices, Indices]:
    """The numbers and points of the body's nodes (in the section, round the pitch), its cells and its held nodes."""
    corners, columns = len(body.points), len(rim) // 2
    sides = np.sort(np.stack([body.triangles, np.roll(body.triangles, -1, 1)], -1))
    edges, of_triangle = np.unique(sides.reshape(-1, 2), axis=0, return_inverse=True)

    # The teeth's twist dies away into the body: each corner takes the mean of its neighbours'.
    twist = np.unwrap(np.arctan2(rim[:, 1], rim[:, 0]))
    links = np.zeros((corners, corners))
    links[edges[:, 0], edges[:, 1]] = links[edges[:, 1], edges[:, 0]] = -1
    links[np.diag_indices(corners)] = -links.sum(1)
    links[: columns + 1] = np.eye(columns + 1, corners)
    known = np.column_stack([body.points, np.linalg.solve(links, np.pad(twist[::2], (0, corners - columns - 1)))])
    known = np.vstack([known, known[edges].mean(1)])

    # The rim's own nodes come first.
    on_rim = np.flatnonzero((edges[:, 1] <= columns) & (edges[:, 1] == edges[:, 0] + 1))
    leading = np.insert(np.arange(columns + 1), np.arange(1, columns + 1), corners + on_rim)
    order = np.concatenate([leading, np.setdiff1d(np.arange(len(known)), leading)])
    rank, known = np.argsort(order), known[order]
    points = cartesian(known[:, None, :2], known[:, 2:] + np.linspace(0, pitch, underside.shape[1]))
    numbers = first + np.arange(points[..., 0].size).reshape(points.shape[:-1])
    numbers[: len(rim)] = underside

    (a, b, c), (ab, bc, ca) = rank[body.triangles].T, rank[corners + of_triangle.reshape(-1, 3)].T
    squares = np.array([[a, ab, b], [ca, a, bc], [c, c, c]])
    wedges = [_bricks(numbers[square], flip=False).reshape(-1, 20) for square in np.moveaxis(squares, -1, 0)]
    held_edges = np.flatnonzero((edges[:, None] == np.sort(body.held)).all(-1).any(1))
    held = numbers[rank[np.append(body.held, corners + held_edges)]]
    return (numbers, points), np.vstack(wedges), held
