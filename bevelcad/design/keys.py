"""The schema as a flat table, for the reader, the manual and property editors."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from inspect import get_annotations
from types import MappingProxyType
from typing import Literal, get_args, get_origin

from bevelcad.design.schema import PairKeys
from bevelcad.design.schema.about import About, Keys

MEMBERS = ("pinion", "gear")
TABLES = {name: type(field.default) for name, field in PairKeys.model_fields.items() if isinstance(field.default, Keys)}
# A property editor holds every other kind as text.
SINGLE_KINDS = ("length", "angle", "number", "integer", "flag", "choice", "text", "path", "fit")


@dataclass(frozen=True, kw_only=True)
class Key(About):
    """A key's entry, and what follows from its place in the schema."""

    name: str  # dotted for a table's
    choices: tuple[str, ...]
    optional: bool
    topic: str  # the schema's module that holds it

    @property
    def unit(self) -> str:
        """What must follow a held value for it to be read back the same in a design of any units."""
        return "mm" if self.kind == "length" else next(iter(self.units)) if self.needs_unit else ""


@cache
def design_keys() -> Mapping[str, Key]:
    """Every key by its dotted name: the pair's, then each table's."""
    models: dict[str, type[Keys]] = {"": PairKeys, **{f"{name}.": model for name, model in TABLES.items()}}
    keys = [
        _key(model, prefix, name, about)
        for prefix, model in models.items()
        for name, field in model.model_fields.items()
        for about in field.metadata
        if isinstance(about, About)
    ]
    return MappingProxyType({key.name: key for key in keys})


def _key(model: type[Keys], prefix: str, name: str, about: About) -> Key:
    field, owner = model.model_fields[name], next(base for base in model.__mro__ if name in get_annotations(base))
    topic, choices = owner.__module__.rpartition(".")[2], _choices(field.annotation)
    return Key(**vars(about), name=prefix + name, choices=choices, optional=field.default is None, topic=topic)


def _choices(annotation: object) -> tuple[str, ...]:
    if get_origin(annotation) is Literal:
        return get_args(annotation)
    return tuple(choice for member in get_args(annotation) for choice in _choices(member))


def alternatives() -> list[set[str]]:
    """Ways to state one thing: an override of any replaces the others."""
    keys = design_keys().values()
    return [{key.name for key in keys if key.states == thing} for thing in sorted({key.states for key in keys} - {""})]
