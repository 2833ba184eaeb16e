"""What every key's entry in the schema is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import BaseModel, ConfigDict

LONGEST = 100_000.0  # mm

Kind = Literal[
    "length", "angle", "number", "integer", "flag", "choice", "text", "path", "fit", "pair", "lengths", "angles", "list"
]


@dataclass(frozen=True)
class About:
    """What a key holds and means, its default in words, and its inclusive limits."""

    kind: Kind
    description: str
    default: str
    low: float = 0.001
    high: float = LONGEST
    units: Mapping[str, float] = field(default_factory=dict, compare=False)  # that a number may carry, with factors
    needs_unit: bool = False  # in an inch design, where a bare number would be in doubt
    states: str = ""  # keys that state the same thing replace each other as overrides


class Keys(BaseModel):
    """Some keys. A field that is itself `Keys` is a table."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
