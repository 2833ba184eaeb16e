"""One tool's program: plain G0 and G1, with every slot written out."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.member import Member
from bevelcad.errors import Notice
from bevelcad.export.mill.shop import Shop
from bevelcad.milling.plan import SLACK, Operation, Plan

UNTRIED = (
    "No machine has run these programs. They are checked against the part alone: the fixture, the chuck and the "
    "machine's travel are not checked. Run each in the air first."
)
_OVER, _SAFE = 2.0, 25.0  # mm above the whole blank: between slots, and at the start and the end
_FASTEST_A, _RAPID = math.radians(1800), 2000.0  # a minute; the second only serves the estimate of time
_WIDTH = 70  # of a comment: some controls read no more than 80 characters a line


@dataclass(frozen=True)
class Program:
    shop: Shop
    member: Member
    plan: Plan
    finishing: bool

    @property
    def file(self) -> str:
        return f"{self.member.name}_{'finish' if self.finishing else 'rough'}.ngc"

    @property
    def operation(self) -> Operation:
        return self.plan.finish if self.finishing else self.plan.rough

    @property
    def speeds(self) -> tuple[float, float]:
        return self.shop.speeds(self.operation.tool.ball.diameter)

    @property
    def notices(self) -> tuple[Notice, ...]:
        plan, length, name = self.plan, self.shop.length, self.member.name
        ball, mate = f"A ball of {length(plan.finish.tool.ball.diameter)}", "gear" if name == "pinion" else "pinion"
        remedy = "Use a smaller mill.tool, or leave it out."
        if plan.touch:
            cause = f"{ball} leaves up to {length(plan.in_root, 3)} in the {name}'s root"
            fault = f"the {mate}'s tips would run {length(plan.touch, 3)} into that"
            return (Notice("mill-interference", f"{cause}, and {fault}. {remedy}"),)
        if plan.on_flanks > self.shop.scallop + SLACK:
            cause = f"{ball} leaves up to {length(plan.on_flanks, 3)} on the foot of the {name}'s flanks"
            fault = f"The {mate}'s tips clear that as designed, but may not if the pair is set closer"
            return (Notice("mill-leftover", f"{cause}. {fault}. {remedy}"),)
        return ()

    @cached_property
    def tips(self) -> Floats:
        """(n, 3): the tool's tip in the first slot."""
        tips = self.operation.path.axes[:, :3] - [0, 0, self.operation.tool.ball.radius]
        return np.asarray(tips * ([-1, -1, 1] if self.shop.on_right else 1))

    @property
    def turns_in_cut(self) -> bool:
        return bool(np.ptp(self.operation.path.axes[:, 3]) > 0)

    @cached_property
    def over(self) -> float:
        """The Z of the moves from slot to slot."""
        summit = self.operation.path.mount.summit(self.member.part.contour)
        return max(summit + _OVER, float(self.tips[:, 2].max()))

    @property
    def safe(self) -> float:
        return self.shop.unit * math.ceil((self.over + _SAFE - _OVER) / self.shop.unit * 10) / 10

    @cached_property
    def durations(self) -> Floats:
        """Of each move in minutes. The feed is that of the ball through the work."""
        path = self.operation.path
        return np.maximum(path.lengths / self.speeds[1], np.abs(np.diff(path.axes[:, 3])) / _FASTEST_A)

    @property
    def minutes(self) -> float:
        rapids = 2 * self.over - self.tips[[0, -1], 2].sum() + math.dist(self.tips[0], self.tips[-1])
        return self.member.cones.teeth * float(self.durations.sum() + rapids / _RAPID)

    def slots(self) -> Iterator[tuple[Floats, Floats | None]]:
        """Each slot's XYZ in mm and A in degrees; no A with three axes."""
        path, shop = self.operation.path, self.shop
        sense = (-1 if shop.on_right else 1) * (-1 if shop.request.mill.reverse_a else 1)
        for angle in np.arange(self.member.cones.teeth) * self.member.part.slot.pitch:
            if path.mount.axes == 4:
                yield self.tips, np.degrees(sense * path.axes[:, 3] + angle)
            else:
                sin, cos = math.sin(angle), math.cos(angle)
                yield self.tips @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), None

    def text(self) -> Iterator[str]:
        unit, places, (spindle, feed) = self.shop.unit, 5 if self.shop.inches else 4, self.speeds
        over, safe = (f"G0 Z{z / unit:.{places}f}\n" for z in (self.over, self.safe))
        yield from (f"({line})\n" for line in self._header())
        yield f"{'G20' if self.shop.inches else 'G21'} G17 G40 G80 G90 G94\nG54\nG61\n{safe}M3 S{spindle:.0f}\n"
        if self.turns_in_cut:
            feeds = [f" F{1 / minutes:.{3 if minutes < 1 else 6}f}\n" for minutes in self.durations.tolist()]
        else:
            feeds = [f" F{feed / unit:.{places - 2}f}\n", *["\n"] * (len(self.durations) - 1)]
        point, words = f"X{{:.{places}f}} Y{{:.{places}f}} Z{{:.{places}f}}", [""]
        for number, (tips, turns) in enumerate(self.slots(), 1):
            if number == 1 or turns is None:
                words = [point.format(*tip) for tip in ((tips / unit).round(places) + 0.0).tolist()]
            across, _, down = words[0].rpartition(" ")
            index = "" if turns is None else f" A{turns[0]:.5f}"
            yield f"(Slot {number})\nG0 {across}{index}\nG0 {down}\n"
            if turns is not None and self.turns_in_cut:
                moves = zip(words[1:], turns[1:].tolist(), feeds, strict=True)
                yield "".join(["G93\n", *(f"G1 {xyz} A{turn:.5f}{end}" for xyz, turn, end in moves), "G94\n"])
            else:
                yield "".join(f"G1 {xyz}{end}" for xyz, end in zip(words[1:], feeds, strict=True))
            yield over
        yield f"{safe}M5\nM30\n"

    def _header(self) -> Iterator[str]:
        shop, tool, mount, (spindle, feed) = self.shop, self.operation.tool, self.operation.path.mount, self.speeds
        length, design = shop.length, shop.gearset.design
        yield f"bevelcad {self.file}: {self.member.cones.teeth} slots"
        yield f"Design: {plain(design.name)}"[:_WIDTH]
        yield from textwrap.wrap(UNTRIED, _WIDTH)
        for notice in self.notices:
            yield from (f"Warning: {line}" for line in textwrap.wrap(notice.message, _WIDTH - 9))
        taper = math.degrees(tool.ball.taper)
        yield f"Tool: ball end, diameter {length(tool.ball.diameter)}, taper {taper:g} deg a side"
        yield f"From its tip: flutes at least {length(tool.flutes)}, reach at least {length(tool.reach)},"
        yield f"then a shank at most {length(tool.shank)} thick, holder at least {length(tool.stick_out)}"
        sense = ", A reversed" * bool(shop.request.mill.reverse_a and mount.axes == 4)
        side = "right" if shop.on_right else "left"
        yield f"Work: {mount.axes} axes, tilt {math.degrees(mount.tilt):.5f} deg, chuck on the {side}{sense}"
        yield "Zero, in G54: on the work's axis, in its mounting face. XYZ is the tip."
        yield f"Start and end: Z at {length(self.safe)}, with the tool over the work"
        if self.finishing:
            yield f"Run {self.member.name}_rough.ngc first, and keep the work clamped"
            yield f"Finish: scallop {length(shop.scallop)}, stock allowance {length(self.plan.allowance)}"
        yield f"Starting values: {spindle:.0f} rpm, {length(feed, 1)}/min, time {self.minutes:.0f} min"


def programs_of(shop: Shop, member: Member, plan: Plan) -> tuple[Program, Program]:
    """Roughing and finishing."""
    return Program(shop, member, plan, False), Program(shop, member, plan, True)


def plain(text: str) -> str:
    """With nothing that a control acts on: no brackets, commas, ; or %, nor grbl's ! ? and ~, which work anywhere."""
    letters = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return re.sub(r"[^A-Za-z0-9 ./+_-]", "_", letters)
