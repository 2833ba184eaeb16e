"""A member's blades in the order in which they cut, by the names that the sheet gives them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bevelcad.cutting.member import Member
from bevelcad.cutting.passes import MOST_PASSES
from bevelcad.cutting.setup import CONCAVE, Setup, Setups

_FLANK = re.compile(r"(?:(rough)([1-9]\d?)?-)?(concave|convex|both)")


class Blade(NamedTuple):
    """One blade in one pass."""

    flank: str
    number: int  # of its pass, from 1
    setup: Setup
    rolls: tuple[float, float]  # of the whole pass, from the centre of roll
    stock: float | None  # the least that a roughing blade leaves on the flanks


def flank_name(roughing: int, side: str) -> str:
    """`roughing` counts the roughing passes from 1; 0 finishes."""
    return f"rough{roughing if roughing > 1 else ''}-{side}" if roughing else side


def parsed(flank: str) -> tuple[int, str] | None:
    """The inverse of `flank_name`, whose side may also be "both". None if it is no such name."""
    match = _FLANK.fullmatch(flank)
    if not match or int(match[2] or 1) > MOST_PASSES:
        return None
    return int(match[2] or 1) if match[1] else 0, match[3]


def one_pass(first: Setup, second: Setup) -> bool:
    return Setups(first, second).share_machine


def blades_in_order(member: Member) -> list[Blade]:
    setups, part, root = member.whole_setups, member.part, member.part.passes.root
    tracks = iter(root.roughing)
    listed: list[Blade] = []
    for index, blades in enumerate(setups.roughing or (), 1):
        own = zip(blades, tracks, strict=False)
        _add(listed, index, [(setup, root.roll_range(*halves), root.stock(*halves)) for setup, halves in own])
    walls = zip(setups, part.slot, root.backs, strict=True)
    _add(listed, 0, [(setup, (*part.roll_range(wall), *root.rolls(back)), None) for setup, wall, back in walls])
    return listed


def _add(listed: list[Blade], roughing: int, blades: Sequence[tuple[Setup, Sequence[float], float | None]]) -> None:
    """One or two blades, each with the rolls that it needs and its stock. Two in one pass roll as far as both need."""
    together = len(blades) == 2 and one_pass(blades[0][0], blades[1][0])
    for at, (setup, own, stock) in enumerate(blades):
        rolls = [*blades[0][1], *blades[1][1]] if together else own
        number = listed[-1].number + (not (together and at)) if listed else 1
        flank = flank_name(roughing, "concave" if setup.side == CONCAVE else "convex")
        listed.append(Blade(flank, number, setup, (float(min(rolls)), float(max(rolls))), stock))
