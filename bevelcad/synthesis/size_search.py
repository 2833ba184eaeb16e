"""The search for the smallest pairs that hold: blanks point the way, and only the finalists are cut."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from bevelcad.errors import DesignError, Notice
from bevelcad.strength.verdict import LOW_SAFETY
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.review import review
from bevelcad.synthesis.size_blank import Blank, Reader, Remedies, rate_blank
from bevelcad.synthesis.synthesise import synthesise

Teeth = tuple[int, int]

_POOR_ROOT = {"root-line", "root-ridge", "blade-gouge"}
_WANTED, _ENOUGH_CUTS, _MOST_CUTS = 3, 6, 12  # pairs to list; pairs to cut once one is found, and at all
_MOST_BLANKS, _MOST_FAULTS = 400, 8  # at all; and of one tooth count
_OPEN_COUNTS = 14  # the fewest teeth that are still in the running; far more only weaken the root
# Bounds on how a margin grows: with a power of the diameter, and with more teeth on one diameter.
_GROWTH, _GAIN_BY_TEETH = 3.5, 2.0
_NEAR = {"pitting": 0.97, "root": 0.8}  # a blank with these margins may yet hold when it is cut
_LARGEST_CUTTER = 2.25  # times the usual one
_FEW_TEETH = ("undercut", "short-teeth")  # faults that no size mends


class Size(NamedTuple):
    """Sizes order by the gear's pitch diameter."""

    diameter: float
    teeth: Teeth
    key: str
    value: float


class Found(NamedTuple):
    size: Size
    keys: dict[str, object]
    gearset: Gearset


class Search:
    """`ladders` holds the sizes for each pair of tooth counts: the fewest teeth first, and the smallest size."""

    def __init__(self, read: Reader, ladders: Mapping[Teeth, Sequence[Size]]) -> None:
        self.faults: list[Notice | DesignError] = []  # of the pairs that did not fail for want of strength
        self._read, self._ladders, self._exact = read, ladders, len(ladders) == 1
        self._running = list(ladders)
        self._blanks: dict[Size, Blank] = {}
        self._settled: set[Size] = set()
        self._fault_counts: Counter[Teeth] = Counter()
        self._root_share = 1.0  # of its blank's root safety, that the last cut pair had
        self._cuts = 0
        self._remedies = Remedies()

    def smallest(self) -> list[Found]:
        """A few pairs with no warning, the smallest first; each with other teeth, where there is a choice."""
        found: list[Found] = []
        while len(found) < _WANTED and self._cuts < (_ENOUGH_CUTS if found else _MOST_CUTS):
            size = min(islice(filter(None, map(self._lowest, self._running)), _OPEN_COUNTS), default=None)
            if size is None or len(self._blanks) + len(self._settled) > _MOST_BLANKS:
                break
            if size not in self._blanks:
                self._rate_blank(size)
            elif pair := self._cut(size):
                found.append(pair)
        found.sort(key=lambda pair: pair.size)
        while found and (pair := self._one_step_smaller(found[0].size)):
            found = [pair, *found[0 if self._exact else 1 :]]
        return found[:_WANTED]

    def _lowest(self, teeth: Teeth) -> Size | None:
        """The smallest size of these teeth that the blanks so far do not rule out."""
        least = 0.0
        for size, blank in self._blanks.items():
            if size.teeth == teeth or (size.teeth < teeth and not blank.faults):
                margin = self._margin(blank) * (1 if size.teeth == teeth else _GAIN_BY_TEETH)
                least = max(least, size.diameter / margin ** (1 / _GROWTH) if margin < 1 else 0)
        return next(
            (size for size in self._ladders[teeth] if size.diameter > least and size not in self._settled), None
        )

    def _margin(self, blank: Blank) -> float:
        return min(blank.rating.margins["pitting"], blank.rating.margins["root"] * self._root_share)

    def _rate_blank(self, size: Size) -> Blank | None:
        try:
            blank = rate_blank(self._read, {"teeth": size.teeth, size.key: size.value}, self._exact, self._remedies)
        except DesignError as error:
            self._note_fault(size, error)
            return None
        self._blanks[size] = blank
        if blank.faults:
            self._settled.add(size)
            if self._margin(blank) >= 1:
                self._note_fault(size, blank.faults[0])
        return blank

    def _cut(self, size: Size) -> Found | None:
        blank = self._blanks[size]
        self._cuts += 1
        self._settled.add(size)
        try:
            gearset = synthesise(self._read(blank.keys))
            self._root_share = gearset.rating.margins["root"] / blank.rating.margins["root"]
            faults: Sequence[Notice | DesignError] = review(gearset)
        except DesignError as error:
            faults = [error]
        others = [fault for fault in faults if code_of(fault) not in LOW_SAFETY.values()]
        codes = set(map(code_of, others))
        if codes & _POOR_ROOT and (remedies := _better_root(gearset, codes, self._remedies)) != self._remedies:
            # Every blank that holds is rated anew, this one too.
            self._remedies = remedies
            self._blanks = {each: rated for each, rated in self._blanks.items() if self._margin(rated) < 1}
            self._settled.remove(size)
            return None
        if others:
            self._note_fault(size, others[0])
        if (others or not faults) and not self._exact:
            # Undercut seldom ends with the next count, and each try costs a cut.
            fewest = 1.1 * size.teeth[0] if others and code_of(others[0]) in _FEW_TEETH else 0
            self._running = [teeth for teeth in self._running if teeth != size.teeth and teeth[0] > fewest]
        return None if faults else Found(size, blank.keys, gearset)

    def _one_step_smaller(self, size: Size) -> Found | None:
        """A cut pair can be a little stronger than its blank promised."""
        smaller = max((each for each in self._ladders[size.teeth] if each < size), default=None)
        if smaller is None or smaller in self._settled:
            return None
        blank = self._rate_blank(smaller)
        near = blank and all(blank.rating.margins[failure] >= least for failure, least in _NEAR.items())
        return self._cut(smaller) if near and smaller not in self._settled else None

    def _note_fault(self, size: Size, fault: Notice | DesignError) -> None:
        self.faults.append(fault)
        self._settled.add(size)
        self._fault_counts[size.teeth] += 1
        if code_of(fault) in _FEW_TEETH or (self._fault_counts[size.teeth] >= _MOST_FAULTS and not self._exact):
            self._running = [teeth for teeth in self._running if teeth != size.teeth]


def _better_root(gearset: Gearset, codes: set[str], remedies: Remedies) -> Remedies:
    """A Formate pair's roots are best when each flank has its own cut, and others stray least under a larger cutter."""
    design, gives = gearset.design, gearset.request.gives
    if design.formate and design.method not in (None, "five-cut") and not gives("method"):
        return remedies._replace(five_cut=True)
    if "root-line" in codes and design.cutter_radius and (remedies.cutter_scale > 1 or not gives("cutter_radius")):
        return remedies._replace(cutter_scale=min(1.5 * remedies.cutter_scale, _LARGEST_CUTTER))
    return remedies


def code_of(fault: Notice | DesignError) -> str:
    return fault.code if isinstance(fault, Notice) else fault.key
