"""The keys of parts that exist and have been measured."""

from bevelcad.design.schema.about import Keys


class PairMeasured(Keys):
    """The measuring machine's."""


class MemberMeasured(Keys):
    """Either member's measurements."""
