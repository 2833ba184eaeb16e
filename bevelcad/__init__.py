"""Spiral bevel and hypoid gears: blanks, simulated flanks, contact analysis, solids and shop documents."""

from typing import TYPE_CHECKING

from bevelcad.errors import BevelcadError, BuildError, DesignError

if TYPE_CHECKING:
    from bevelcad.pair import Pair, correct, identify, load, size

__all__ = ["BevelcadError", "BuildError", "DesignError", "Pair", "correct", "identify", "load", "size"]


def __getattr__(name: str) -> object:
    # Imported on first use, so that `bevelcad --help` does not wait for SciPy.
    if name in __all__:
        from bevelcad import pair

        return getattr(pair, name)
    raise AttributeError(f"module 'bevelcad' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
