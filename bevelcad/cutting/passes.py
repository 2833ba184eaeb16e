"""Every pass that cuts a slot, with whole blades, and the root that they leave together."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bevelcad.blank.contour import Contour
from bevelcad.cutting.backs import backed
from bevelcad.cutting.blade import FOOT, flat_width, front_corner, tip_edge
from bevelcad.cutting.channel import Channel, Track
from bevelcad.cutting.envelope import first_touch, touch_at_distance
from bevelcad.cutting.machine import cut
from bevelcad.cutting.relief import Relief, relief_of
from bevelcad.cutting.root import SHARES, Root
from bevelcad.cutting.roughing import fanned, roughing_blade
from bevelcad.cutting.setup import Pass, Setup, Setups
from bevelcad.cutting.slot import Slot
from bevelcad.cutting.track import SOLVED, tracks_of
from bevelcad.cutting.wall import Wall, turned

MOST_PASSES = 20
# In mean normal modules.
_SCALLOP, _FAIR = 0.0025, 0.004  # between two tracks: aimed at, and accepted
_LEAST_CLEARANCE, _AMPLE_CLEARANCE = 0.008, 0.06  # of a finishing blade's back
# Passes beyond the estimate, the finishing set-up that they follow, and whether they should share one cutter.
_WAYS = ((0, 0, True), (1, 0, True), (1, 0, False), (0, 1, False), (1, 1, False), (3, 0, False))
_GOUGE_WEIGHT = 20  # a fillet is held that much closer than the root


@dataclass(frozen=True)
class Passes:
    setups: Setups  # as the sheet prints them, with nothing left open
    root: Root

    @property
    def roughing(self) -> tuple[Pass, ...]:
        return self.setups.roughing or ()

    @cached_property
    def relief(self) -> Relief:
        return relief_of(self.root)


def passes_of(slot: Slot, contour: Contour) -> Passes:
    channel = Channel(slot, contour)
    # What the two flats have to spare goes to the backs' clearance, so that a small change of a setting is harmless.
    widths = channel.widths[channel.rooted] / channel.module
    ample = float(np.clip((2 * widths.min() - widths.max()) / 4, _LEAST_CLEARANCE, _AMPLE_CLEARANCE))
    for clearance in dict.fromkeys((ample, _LEAST_CLEARANCE)):
        (concave, concave_back), (convex, convex_back) = (_finishing(channel, wall, clearance) for wall in slot)
        root = Root(channel, (concave_back, convex_back))
        if root.ridge <= _FAIR * channel.module:
            break
    roughing = slot.setups.roughing
    if roughing is not None:
        root = replace(root, roughing=[_given(channel, blade) for blades in roughing for blade in blades])
    elif root.ridge > _FAIR * channel.module:
        roughing, root = _cleared(root, (concave, convex))
    return Passes(
        Setups(_whole(slot.setups.concave, concave), _whole(slot.setups.convex, convex), roughing=roughing or ()), root
    )


def _whole(given: Setup, blade: Setup) -> Setup:
    """A sheet's set-up with the back that was chosen for its wall's."""
    if given.top_width:
        return given
    width = blade.top_width + float(front_corner(given) - front_corner(blade))
    return replace(given, top_width=width, back_angle=blade.back_angle, back_radius=blade.back_radius)


def _finishing(channel: Channel, wall: Wall, clearance: float) -> tuple[Setup, Track]:
    near = wall.fillet_touch[:, None, SOLVED, :1]
    if wall.setup.top_width:
        return wall.setup, tracks_of(channel, [wall.setup], True, near)[0]
    radius, clearances = channel.opposite(wall).setup.edge_radius, (clearance * channel.module,) * 2
    (blade,), (track,) = backed(channel, [wall.setup], near, radius, clearances)
    return blade, track


def _given(channel: Channel, setup: Setup) -> tuple[Track, Track]:
    """The front and back of a sheet's roughing blade, in whichever slot it stands."""
    slot, tip = channel.slot, tip_edge(setup)[0]
    setup = turned(setup, slot.setups.concave.work_angle - slot.concave.setup.work_angle)
    start = first_touch(setup, slot.cones.pitch, slot.cones.mean_cone_distance)
    near = touch_at_distance(setup, tip, 0.0, slot.cones.root, slot.distances, start)
    apart = (cut(setup, tip, *near).angle - slot.concave.fillet.angle[:, 0])[channel.rooted]
    slots = round(float(np.median(np.nan_to_num(apart))) / slot.pitch)
    setup = turned(setup, -slots * slot.pitch)
    front, back = (tracks_of(channel, [setup], half, near[:, None, SOLVED, None])[0] for half in (False, True))
    return front, back


def _cleared(finished: Root, blades: Sequence[Setup]) -> tuple[tuple[Pass, ...], Root]:
    """The first roughing passes that leave a fair root, or else the best, or none if all do harm."""
    channel, slot = finished.channel, finished.channel.slot
    best: tuple[tuple[Pass, ...], Root] = ((), finished)
    least = finished.ridge
    for wall, setups, tracks in _roughings(finished, blades):
        root = replace(finished, roughing=tracks)
        fault = math.inf if root.lost else max(root.ridge, _GOUGE_WEIGHT * (root.gouge - finished.gouge))
        if fault < least:
            given = slot.setups.concave if wall is slot.concave else slot.setups.convex
            passes = tuple((turned(setup, wall.setup.work_angle - given.work_angle),) for setup in setups)
            best, least = (passes, root), fault
        if least <= _FAIR * channel.module:
            break
    return best


def _roughings(
    finished: Root, blades: Sequence[Setup]
) -> Iterator[tuple[Wall, list[Setup], list[tuple[Track, Track]]]]:
    """Ways to clear the land, the simplest first. They are spaced evenly where most of it stands."""
    channel, backs = finished.channel, finished.backs
    rooted, widths, scallop = channel.rooted, channel.widths, _SCALLOP * channel.module
    stands = (finished.heights > channel.feet.max(0)[:, None] + scallop) & rooted[:, None]
    covered = np.array([SHARES[stands.argmax(1)], SHARES[stands[:, ::-1].argmax(1)]]) * widths
    standing = np.where(stands.any(1), widths - covered.sum(0), -np.inf)
    at, spare = int(standing.argmax()), widths - widths[rooted].min()
    # The blade with the wider flat is the one that cuts less deep where the land is narrow.
    order = sorted(range(2), key=lambda index: -round(float(flat_width(blades[index])) / scallop / 4))
    for more, choice, one_cutter in _WAYS:
        index = order[choice]
        wall, back = list(channel.slot)[index], backs[index]
        blade, start = roughing_blade(channel, wall)
        flat = max(widths[rooted].min() - 2 * start, 0)
        # The roll blunts a rounding, by as much as it does the finishing blade's.
        shoulder = channel.reach(back, scallop, own=True)[at] - back.across[at, FOOT]
        radius = max(np.nan_to_num(shoulder**2 / (2 * scallop)) - blades[index].back_radius, 0) + blade.edge_radius
        count = max(math.ceil(standing[at] / (0.95 * (flat + math.sqrt(8 * radius * scallop)))), 1) + more
        count = min(count, MOST_PASSES)
        places = covered[index, at] + (np.arange(count) + 0.5) * standing[at] / count - flat / 2
        shares = np.clip((places - start) / max(spare[at], scallop), 0, 1)
        yield wall, *fanned(channel, wall, start + shares[:, None] * spare, flat, stands.any(1), one_cutter)
