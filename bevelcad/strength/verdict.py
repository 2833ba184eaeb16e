"""Both flanks' ratings, and what they mean: whether the pair holds, what limits it, and what is left unsaid."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from bevelcad.errors import Notice
from bevelcad.strength.duty import Duty, Makes
from bevelcad.strength.geometry import FLANKS, Flank, Geometry
from bevelcad.strength.iso import EDITION, MEMBERS, Check, FlankRating
from bevelcad.strength.validity import range_warnings

METHOD = f"after ISO 10300:{EDITION} method B1"
LOW_SAFETY = {"pitting": "low-contact-safety", "root": "low-root-safety"}  # the warnings' codes
_FAILURES = {"pitting": "pitting", "root": "root breakage"}


@dataclass(frozen=True)
class Rating:
    """A pair under its load, in N, N m, MPa and rpm. Only the `required` flanks count in the verdict and warnings."""

    drive: FlankRating
    coast: FlankRating
    required: tuple[Flank, ...]
    geometry: Geometry
    duty: Duty
    makes: Makes
    assumed: Mapping[str, float]  # the values taken for keys that the design leaves out, as those keys hold them
    rims: Mapping[str, float]
    edition: int = EDITION

    @property
    def flanks(self) -> dict[Flank, FlankRating]:
        return dict(zip(FLANKS, (self.drive, self.coast), strict=True))

    @property
    def max_torque(self) -> float:
        return min(self.flanks[flank].max_torque for flank in self.required)

    @property
    def holds(self) -> bool:
        return self.limit[1].margin >= 1

    @property
    def indicative(self) -> bool:
        """True with a plastic, which ISO 10300 does not cover."""
        return any(make.material.plastic for make in self.makes)

    @property
    def limit(self) -> tuple[Flank, Check]:
        """The safety factor that leaves the least margin, and its flank."""
        return min(self._checks, key=lambda pair: round(pair[1].margin, 9))

    @property
    def verdict(self) -> str:
        (flank, check), share = self.limit, self.max_torque / self.duty.torque
        if not self.holds:
            outcome = f"does not hold: it carries only {_down(100 * share, 0 if share > 0.1 else 2)} % of this torque"
        elif share < 2:
            outcome = f"holds, and could carry {_down(100 * (share - 1), 0)} % more torque"
        else:
            outcome = f"holds, and could carry {_down(share, 1)} times this torque"
        return (
            f"{'Indicative only, for plastic: the' if self.indicative else 'The'} pair {outcome}. The limit is "
            f"{_FAILURES[check.failure]} of the {check.member} on the {flank} flank, with a safety factor of "
            f"{_down(check.safety, 2)} against the usual {check.minimum:.1f}."
        )

    @cached_property
    def margins(self) -> dict[str, float]:
        """The least against each kind of failure."""
        return {
            failure: min((check.margin for _, check in self._checks if check.failure == failure), default=math.inf)
            for failure in _FAILURES
        }

    def least_safety(self, failure: str) -> float | None:
        return min((check.safety for _, check in self._checks if check.failure == failure), default=None)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return (*self._shortfalls(), *self.range_warnings)

    @property
    def range_warnings(self) -> tuple[Notice, ...]:
        factors = dict(self.flanks[self.limit[0]].factors)
        for notch in ("qs1", "qs2"):
            factors[notch] = max(self.flanks[flank].factors[notch] for flank in self.required)
        return tuple(range_warnings(self.geometry, factors, self.rims))

    @property
    def notes(self) -> tuple[str, ...]:
        """What the figures do not cover, and what no published figure confirms."""
        return tuple(self._notes())

    @property
    def _checks(self) -> list[tuple[Flank, Check]]:
        return [(flank, check) for flank in self.required for check in self.flanks[flank].checks]

    def _shortfalls(self) -> Iterator[Notice]:
        for failure, code in LOW_SAFETY.items():
            low = {
                check.member: f"the {check.member} has {_down(check.safety, 2)} on its {flank} flank, under the usual "
                f"{check.minimum:.1f}"
                for flank, check in reversed(self._checks)
                if check.failure == failure and check.margin < 1 and self._weakest(check)
            }
            if low:
                figures = "; ".join(low[member] for member in MEMBERS if member in low)
                yield Notice(
                    code,
                    f"The safety factor against {_FAILURES[failure]} is too low: {figures}. Use a larger pair or a "
                    "stronger material.",
                )

    def _weakest(self, check: Check) -> bool:
        """Whether the member's other flank is no weaker."""
        return all(other.safety > check.safety - 1e-9 for _, other in self._checks if other[:2] == check[:2])

    def _notes(self) -> Iterator[str]:
        yield (
            f"Rated {METHOD}, from public restatements of it and not from the standard. It covers pitting and root "
            "fatigue, with a sound pattern under load, and not wear, yielding, or the rim, hub and shaft."
        )
        if self.geometry.offset:
            yield "Scuffing is not covered, and it often limits a hypoid. Use a hypoid oil, and check it separately."
            unconfirmed = "a negative offset" if self.geometry.offset < 0 else "a hypoid's coast flank"
            yield f"No published figure confirms the contact stress for {unconfirmed}."
        elif self.drive.factors["eps_gamma"] <= 2:
            yield "No published figure confirms the factors for a total contact ratio under 2, as of straight teeth."
        if not self.indicative:
            yield "The teeth must run in oil. The materials' limits are typical ones, unless you gave them."
            return
        yield "Plastics lie outside ISO 10300, and heat or wear usually ends their life first. Test the pair."
        for member, make in zip(MEMBERS, self.makes, strict=True):
            if make.contact_limit is None:
                yield f"The {member}'s flanks are not rated: there is no figure for {make.material.description}."
        if self.duty.life_factor:
            yield "A plastic's strength follows load.hours; load.life_factor applies only to metals."


def _down(value: float, decimals: int) -> str:
    """Rounded down, so that a figure under its minimum never reads as equal to it."""
    return f"{math.floor(value * 10**decimals) / 10**decimals:.{decimals}f}"
