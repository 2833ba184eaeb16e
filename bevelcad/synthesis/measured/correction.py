"""A design whose sheet is corrected for the parts that were cut from it and measured."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import CONCAVE, Setups
from bevelcad.design.keys import MEMBERS
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.basic_read import is_basic
from bevelcad.sheet.marks import mark, marks_on
from bevelcad.sheet.read import read_sheet
from bevelcad.synthesis.cut import cut_member
from bevelcad.synthesis.from_basic import basic_setups
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.measured.cancel import Corrected, corrected, shifted
from bevelcad.synthesis.measured.points import MEASURING, clouds_for, measurements, probe_of
from bevelcad.synthesis.measured.survey import survey
from bevelcad.synthesis.plan import machine_of


@dataclass(frozen=True)
class CorrectedPair:
    nominal: Gearset
    members: tuple[Corrected, ...]  # those that were measured
    cut_from: tuple[Setups, Setups] | None  # the pinion's and the gear's, if not the design's own
    notices: tuple[Notice, ...]

    def check_folder(self, folder: Path) -> None:
        """The design's own sheet defines the part, and a corrected one must never take its place."""
        named = self.nominal.request.settings
        sheets = [sheet for sheet in (folder / "settings.csv", folder / "basic_settings.csv") if sheet.exists()]
        in_use = named is not None and any(sheet.samefile(named) for sheet in sheets)
        if in_use or (sheets and not marks_on(folder / "settings.csv")) or (folder / "as-built.toml").exists():
            cause = f"{folder} holds a design's own sheet, which defines its parts; the corrected one would replace it."
            raise DesignError("output", cause, "Choose another output folder.")

    def for_sheet(self) -> Gearset:
        """The nominal pair, with the settings that make the measured machine cut it."""
        changed = {each.name: each for each in self.members}
        members = {}
        for index, member in enumerate(self.nominal.members):
            whole = member.whole_setups if self.cut_from is None else _whole(self.cut_from[index], member)
            if member.name in changed:
                whole = _with_changes(whole, changed[member.name])
            members[member.name] = replace(member, corrected=whole)
        use = "Use them on that machine only; the design's own sheet defines the part."
        marks = [
            mark(each.name, _microns(each.before), f" to a predicted {_microns(each.after)} µm. {use}")
            for each in self.members
        ]
        notices = (*marks, *self.notices, *self.nominal.notices)
        return replace(self.nominal, pinion=members["pinion"], gear=members["gear"], notices=notices)


def correct_pair(request: Request, cut_from: Path | None, synthesise: Callable[[Request], Gearset]) -> CorrectedPair:
    """`cut_from` is the sheet that cut the parts, if that was not the design's own but an earlier correction."""
    files = measurements(request)
    if not files:
        raise DesignError(
            "pinion.measured", "No member is measured.", "Give pinion.measured=FILE, gear.measured=FILE or both."
        )
    nominal = synthesise(request.changed(MEASURING))
    earlier, doubts = (None, ()) if cut_from is None else _earlier(cut_from, nominal)
    members = []
    for name, measurement in files.items():
        member = getattr(nominal, name)
        clouds = clouds_for(request, measurement, nominal.cones, member)
        flanks = survey(clouds, member, nominal.cones, probe_of(request, measurement))
        start = member.setups if earlier is None else earlier[MEMBERS.index(name)]
        zeroed = measurement.deviations is not None
        members.append(corrected(member, start, flanks, nominal.cones, machine_of(request), zeroed))
    own = (notice for each in members for notice in each.notices)
    notices = (*_twice_corrected(request, cut_from, members), *doubts, *own)
    return CorrectedPair(nominal, tuple(members), earlier, notices)


def _earlier(path: Path, nominal: Gearset) -> tuple[tuple[Setups, Setups], tuple[Notice, ...]]:
    """The pinion's and the gear's set-ups on the sheet that cut the parts, and the warnings about that sheet."""
    try:
        if is_basic(path):
            pinion, gear, notices = basic_setups(path, nominal.request, nominal.design, nominal.cones)
        else:
            pinion, gear, notices = read_sheet(path, nominal.cones)
            request = nominal.request.changed({"settings": str(path)})
            for member, setups in zip(nominal.members, (pinion, gear), strict=True):
                cut_member(request, member.name, member.cones, member.body, setups)  # refuses what cannot cut
    except DesignError as error:
        raise DesignError("cut_from", error.cause, error.remedy) from None
    return (pinion, gear), tuple(Notice(notice.code, f"In --cut-from: {notice.message}") for notice in notices)


def _microns(length: float) -> str:
    return f"{length * 1e3:.1f}"


def _twice_corrected(request: Request, cut_from: Path | None, members: Sequence[Corrected]) -> Iterator[Notice]:
    marks = {} if cut_from is None else marks_on(cut_from)
    for each in members:
        if marks.get(each.name) == _microns(each.before) and each.setups != each.cut_from:
            yield Notice(
                "correction-of-correction",
                f"The --cut-from sheet was itself made from a {each.name} that was {marks[each.name]} µm RMS out, as "
                "this one is. If that is the same measurement, its error is cancelled twice: give the sheet that cut "
                "this part, or measure one that was cut from the corrected sheet.",
            )
    if request.settings is not None and marks_on(Path(request.settings)):
        yield Notice(
            "correction-of-correction",
            "The design's settings are a corrected sheet, whose flanks were taken as the ones wanted, so the machine's "
            "error is cancelled twice. For a second round, keep the original design and give that sheet as --cut-from.",
        )


def _whole(earlier: Setups, member: Member) -> Setups:
    """An earlier sheet's set-ups, with the design's backs and roughing passes where it has none of its own."""
    own = member.whole_setups
    if all(setup.top_width for setup in earlier) and len(earlier.roughing or ()) == len(own.roughing or ()):
        return earlier
    backed = [
        replace(setup, top_width=whole.top_width, back_angle=whole.back_angle, back_radius=whole.back_radius)
        for setup, whole in zip(earlier, own, strict=True)
    ]
    return Setups(backed[0], backed[1], roughing=own.roughing)


def _with_changes(whole: Setups, member: Corrected) -> Setups:
    """The roughing passes run on the same machine, so they take the changes too. Two blades of a pass stay together."""
    steps = list(zip(member.cut_from, member.setups, strict=True))
    concave, convex = (shifted(setup, *step) for setup, step in zip(whole, steps, strict=True))
    roughing = tuple(
        tuple(shifted(setup, *steps[blades[0].side != CONCAVE]) for setup in blades) for blades in whole.roughing or ()
    )
    return Setups(concave, convex, roughing=roughing)
