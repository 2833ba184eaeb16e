"""The keys of parts that exist and have been measured."""

from typing import Annotated

from bevelcad.design.schema.about import About, Keys

_PROTRACTOR = 0.5  # degrees


class PairMeasured(Keys):
    probe_radius: Annotated[
        float, About("length", "Radius of the probe, if measured points are its centres", "0", 0, 20)
    ] = 0.0


class MemberMeasured(Keys):
    measured: Annotated[
        str | None, About("path", "A CSV file of this part's flanks: points, or deviations on the grid", "none")
    ] = None
    thickness_error: Annotated[
        float | None,
        About("length", "Beside a table of deviations: how much too thick the tooth is, normal to it", "0", -20, 20),
    ] = None


class PinionMeasured(Keys):
    face_angle: Annotated[
        float | None, About("angle", "From the axis to the tips; for `bevelcad identify` only", "none", 0, 120)
    ] = None
    root_angle: Annotated[
        float | None, About("angle", "From the axis to the roots; for `bevelcad identify` only", "none", 0, 120)
    ] = None


class GearMeasured(Keys):
    face_angle: Annotated[
        float | None, About("angle", "From the axis to the tips", "from the taper", 0, 120, states="gear face")
    ] = None
    root_angle: Annotated[
        float | None, About("angle", "From the axis to the roots", "from the taper", 0, 120, states="gear root")
    ] = None

    @property
    def measures_taper(self) -> bool:
        """Whether the two angles differ by more than a protractor's error."""
        face, root = self.face_angle, self.root_angle
        return face is not None and root is not None and abs(face - root) > _PROTRACTOR
