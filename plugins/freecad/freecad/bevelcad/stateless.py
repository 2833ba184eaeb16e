"""The base of the add-on's proxies."""


class Stateless:
    """A proxy with nothing to save. FreeCAD asks by the first two names up to 0.21.1, and by the others since."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, _state: object) -> None:
        return None

    dumps = __getstate__
    loads = __setstate__
