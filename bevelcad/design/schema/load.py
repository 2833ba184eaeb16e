"""The keys of the load and the materials."""

from bevelcad.design.schema.about import Keys


class LoadKeys(Keys):
    """The `[load]` table."""


class PairStrength(Keys):
    """What holds for both members."""


class MemberStrength(Keys):
    """Either member's material and finish."""
