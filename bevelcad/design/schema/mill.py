"""The keys of milling the teeth with a ball-end mill."""

from bevelcad.design.schema.about import Keys


class MillKeys(Keys):
    """The `[mill]` table."""


class MemberMilling(Keys):
    """How either member is held."""
