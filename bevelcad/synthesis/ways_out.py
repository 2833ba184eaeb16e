"""Refusals whose way out has been tried: each names a change that gives a sound pair."""

from collections.abc import Iterable, Iterator, Mapping

from bevelcad.blank.sizes import significant
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.layout import lay_out
from bevelcad.synthesis.pipeline import best_trial

_Change = Mapping[str, object]  # by dotted key; None leaves the key out


def with_way_out(request: Request, cause: str, changes: Iterable[_Change]) -> DesignError:
    if found := _first_sound(request, changes):
        change, words = found
        left_out = ", or leave that out" if all(value is None for value in change.values()) else ""
        return DesignError(next(iter(change)), cause, f"Use {words}{left_out}.")
    return DesignError("teeth", cause, "Use more teeth, and leave the keys of the cutter and the depth out.")


def with_sound_offset(request: Request, error: DesignError) -> DesignError:
    """Not every offset that has cones can be cut, so add one that can to the refusal's range."""
    for share in (2, 4, 8, 16):
        smaller = {"offset": significant(request.offset / share, 2)}
        try:
            others = [{**smaller, **change} for change in other_layouts(request.changed(smaller))]
        except DesignError:
            continue
        if found := _first_sound(request, [smaller, *others]):
            return DesignError(error.key, error.cause, f"{error.remedy} A pair that can be cut has {found[1]}.")
        break
    return error


def _first_sound(request: Request, changes: Iterable[_Change]) -> tuple[_Change, str] | None:
    """The first change that gives a sound pair, and the values that it led to in words."""
    for change in changes:
        try:
            gearset = best_trial(request.changed(change)).gearset
        except DesignError:
            continue
        if gearset.sound:
            return change, " with ".join(_spelled(key, getattr(gearset.design, key, None)) for key in change)
    return None


def other_proportions(request: Request) -> Iterator[_Change]:
    """Each given proportion chosen anew, then all of them."""
    given = [key for key in ("edge_radius", "thickness_shift", "profile_shift", "depth_factor") if request.gives(key)]
    yield from ({key: None} for key in given)
    addenda = [key for key in ("pinion.addendum", "gear.addendum") if request.gives(key)]
    if len(given + addenda) > 1 or addenda:
        yield dict.fromkeys(addenda + given[::-1])
    if request.backlash:
        yield {"backlash": None}


def other_layouts(request: Request) -> Iterator[_Change]:
    """Simpler ways to cut the pair, the least change first."""
    layout = lay_out(request)
    if request.formate:
        yield {"formate": False}
    cutter = ("cutter_radius", "blade_groups", "gear.point_radii", "pinion.point_radii")
    for keys in (cutter, ("length_crowning", "profile_crowning", "transmission_error")):
        if given := [key for key in keys if request.gives(key)]:
            yield dict.fromkeys(given)
    if layout.method == "completing":
        yield {"method": "five-cut"}
    if layout.taper != "uniform" and not (request.gear.addendum_angle or request.gear.dedendum_angle):
        yield {"taper": "uniform"}
    yield (
        {"face_width": None}
        if request.face_width
        else {"face_width": significant(0.6 * layout.pitch.data.face_width, 2)}
    )
    if request.offset:
        yield {"offset": significant(request.offset / 2, 2)}
    if layout.spiral_degrees > 35:
        yield {"spiral_angle": None}
    yield {"teeth": (2 * request.teeth[0], 2 * request.teeth[1])}


def _spelled(key: str, value: object) -> str:
    """As a design file would hold it."""
    if value is None:
        return f"no {key}"
    if isinstance(value, float):
        is_length = key not in ("thickness_shift", "profile_shift", "depth_factor", "spiral_angle")
        return f"{key} = {value:g}{' mm' * is_length}"
    return f"{key} = {list(value) if isinstance(value, tuple) else str(value).lower()}"
