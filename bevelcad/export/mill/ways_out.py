"""Both members' plans, or a refusal that names keys which have been tried and work."""

import math
from collections.abc import Iterator
from contextlib import suppress

from bevelcad.cutting.member import Member
from bevelcad.errors import DesignError
from bevelcad.export.mill.shop import Shop
from bevelcad.milling.plan import Fault, Plan, UnfitError, plan

_Change = dict[str, float | None]  # by dotted key; None has it chosen
_TOOLS = ("mill.tool", "mill.roughing_tool")


def plans_of(shop: Shop) -> list[Plan]:
    plans = []
    for member, job in [(member, shop.job(member)) for member in shop.gearset.members]:
        try:
            plans.append(plan(job))
        except UnfitError as error:
            raise _refusal(shop, member, error.fault) from None
    given, reaches = shop.request.mill.tool_reach, [max(p.rough.tool.reach, p.finish.tool.reach) for p in plans]
    if given and max(reaches) > given:
        name = shop.gearset.members[reaches.index(max(reaches))].name
        cause = f"With a reach of {shop.length(given)}, the tool's shank would hit the {name}."
        raise DesignError("mill.tool_reach", cause, f"Use mill.tool_reach = {shop.length(max(reaches))} or more.")
    return plans


def _refusal(shop: Shop, member: Member, fault: Fault) -> DesignError:
    cause = _cause(shop, member, fault)
    for change in _changes(shop, member, fault):
        with suppress(UnfitError):
            settled = _settled(shop, member, change)
            words = " with ".join(f"{key} = {_spelled(shop, key, value)}" for key, value in settled.items())
            return DesignError(next(iter(change)), cause, f"Use {words}.")
    if fault in ("hidden", "rough") and shop.request.gives(hub := f"{member.name}.front_hub"):
        return DesignError(hub, cause, "The tool turns round in front of the toe: use a smaller front hub, or none.")
    if fault == "hidden":
        remedy = "Its teeth are too undercut: use a larger pressure_angle, more teeth or more profile_shift."
        return DesignError("pressure_angle", cause, remedy)
    remedy = "Widen its bottom with a smaller pressure_angle or depth_factor, or use a larger module."
    return DesignError("pressure_angle", cause, remedy)


def _cause(shop: Shop, member: Member, fault: Fault) -> str:
    keys, name, mount = shop.request.mill, member.name, shop.mount(member)
    if fault == "hidden":
        held = "With three axes" if mount.axes == 3 else f"At a tilt of {math.degrees(mount.tilt):.4g}°"
        return f"{held}, the tool cannot reach all of the {name}'s flanks without its neck touching the part."
    if fault == "rough":
        tool = f"A roughing ball of {shop.length(keys.roughing_tool)}" if keys.roughing_tool else "Any roughing ball"
        return f"{tool} cannot clear the {name}'s slots well enough for the finishing ball."
    tool = f"A ball of {shop.length(keys.tool)}" if keys.tool else "Every stock ball"
    if fault == "small":
        return f"{tool} is too slender for the {name}'s slots, {shop.length(member.part.tip_heights.max(), 1)} deep."
    return f"{tool} is too large to finish the foot of the {name}'s flanks."


def _changes(shop: Shop, member: Member, fault: Fault) -> Iterator[_Change]:
    """The least change first: one tool, all of them, and then the way that the work is held."""
    given = [key for key in (*_TOOLS, "mill.tool_taper") if shop.request.value(key)]
    blamed = {"rough": _TOOLS[::-1], "hidden": ("mill.tool_taper", "mill.tool")}.get(fault, _TOOLS[:1])
    tools: list[_Change] = [{key: None} for key in blamed if key in given]
    if len(given) > 1:
        tools.append(dict.fromkeys(sorted(given, key=lambda key: key not in blamed)))
    yield from tools

    mount, root = shop.mount(member), min(round(math.degrees(member.cones.root.angle)), 90)
    four: _Change = {f"{member.name}.mill_axes": 4} if mount.axes == 3 else {}
    tilts = [tilt for tilt in (root, root - 15, root + 15, root - 30) if abs(tilt - math.degrees(mount.tilt)) > 1]
    holds = [{**four, f"{member.name}.mill_tilt": tilt} for tilt in tilts if 0 <= tilt <= 90]
    if fault in ("hidden", "rough"):
        yield from holds
    if tools:
        yield from ({**tools[-1], **hold} for hold in holds[:2])


def _settled(shop: Shop, member: Member, change: _Change) -> dict[str, float]:
    """The change with its tools named. Both members share those, so they are the smaller of the two choices."""
    opened = shop.changed(change)
    plans = [plan(opened.job(member))]
    settled = {key: value or 0.0 for key, value in change.items()}
    if not any(key in change for key in _TOOLS):
        return settled
    members = [member]
    for mate in (other for other in shop.gearset.members if other is not member):
        with suppress(UnfitError):  # it gets a refusal of its own
            plans.append(plan(opened.job(mate)))
            members.append(mate)
    for key, operation in zip(_TOOLS, ("finish", "rough"), strict=True):
        if key in change:
            sizes = [getattr(found, operation).tool.ball.diameter for found in plans]
            settled[key] = min(sizes)
            opened = opened.changed({key: settled[key]})
            plans = [
                found if size == settled[key] else plan(opened.job(each))
                for each, found, size in zip(members, plans, sizes, strict=True)
            ]
    return settled


def _spelled(shop: Shop, key: str, value: float) -> str:
    return shop.length(value) if key in _TOOLS else f"{value:g}"
