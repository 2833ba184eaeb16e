"""The keys that one member's body is made from. Identical members share theirs."""

from bevelcad.design.schema import PairKeys
from bevelcad.design.schema.body import GearBody, MemberBody, PinionBody
from bevelcad.errors import DesignError

_OWN = ("material", "drawing_number")
_HOLDING = ("bore_shape", "bore_flat", "keyway")  # one choice: a member that gives any of them shares none
_FOR_A_HUB = ("hub_length", "set_screw", "cross_hole")


class BodyKeys(PinionBody, GearBody, MemberBody):
    """Those of either member."""

    @property
    def wants_hub(self) -> bool:
        """A shaft carries the holes, unless there is a hub as well."""
        return bool(self.hub_diameter or self.hub_length or (not self.shaft and (self.set_screw or self.cross_hole)))


def mate_of(name: str) -> str:
    return "gear" if name == "pinion" else "pinion"


def body_keys(design: PairKeys, name: str) -> BodyKeys:
    own, mate = _given(design, name), _given(design, mate_of(name)) if design.identical else {}
    shared = {key: value for key, value in mate.items() if key not in _OWN}
    if own.keys() & set(_HOLDING):
        shared = {key: value for key, value in shared.items() if key not in _HOLDING}
    if "bore" in own and own["bore"] != shared.get("bore") and shared.pop("bore_flat", None):
        shared.setdefault("bore_shape", "d")
    return BodyKeys.model_construct(None, **(shared | own))


def _given(design: PairKeys, name: str) -> dict[str, object]:
    values = {key: getattr(getattr(design, name), key, None) for key in BodyKeys.model_fields}
    return {key: value for key, value in values.items() if value is not None}


def as_typed(design: PairKeys, error: DesignError) -> DesignError:
    """The refusal under a key that was given, where it names a shared one or a hub that another key asked for."""
    name, _, key = error.key.partition(".")
    if key not in BodyKeys.model_fields:
        return error
    members = (name, mate_of(name)) if design.identical else (name,)
    keys = (key, *_FOR_A_HUB) if key == "hub_diameter" else (key,)
    typed = (f"{member}.{key}" for key in keys for member in members if key in _given(design, member))
    return DesignError(next(typed, error.key), error.cause, error.remedy)


def check_keys(name: str, keys: BodyKeys) -> None:
    """Refuse keys that contradict each other."""
    shape = keys.bore_shape or ("d" if keys.bore_flat else "round")
    flatted = shape in ("d", "double-d")
    for fault, key, cause, other in (
        (keys.bore_flat and not flatted, "bore_flat", f"A {shape} bore has no such flat.", "use bore_shape=d"),
        (keys.bore_flat and keys.bore is None, "bore_flat", "It belongs to a bore of known size.", "give the bore"),
        (keys.keyway and shape != "round", "keyway", "A bore with flats takes no key.", "use a round bore"),
        (keys.bolt_depth and not keys.bolts, "bolt_depth", "There are no bolt holes.", "give gear.bolts"),
        (
            keys.back_radius and keys.shaft and not keys.wants_hub,
            "back_radius",
            "A shaft starts from a flat mounting face.",
            "give a hub to stand between the two",
        ),
    ):
        if fault:
            raise DesignError(f"{name}.{key}", cause, f"Leave it out, or {other}.")
