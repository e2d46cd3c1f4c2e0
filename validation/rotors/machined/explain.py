"""What is said of a rotor's holes, keyway and unbalance."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from validation.assessment.bursting import flows
from validation.assessment.survey import Survey
from validation.results.findings import Findings, Note
from validation.results.quantities import Quantity
from validation.rotors.machined.hand import KEY_STEEL, MachinedHand

_KEYED = (
    "The key carries the torque. It presses on the flat of one flank, most at its middle, and the shaft presses back "
    "on the opposite half of the bore. Both pressures are even along the bore."
)
_FITTED = (
    "The fit carries the torque, and the key is checked by hand in case it slips. For the keyway's stress when the key "
    "drives, leave out [shaft]."
)
_SLIPPED = "By hand, the fit is not shown to hold the torque, so the key is taken to carry all of it."
_PAST_THE_FIT = "The bolts carry the torque past the fit on the shaft, so that has a slip factor only under thrust."
_UNEVEN = (
    "Holes that are bunched together may let the rotor burst up to 30% slower than is estimated, and a solid has no "
    "limit analysis to show it. Check a flat disc with these holes too."
)
_BOLTED = (
    "The bolts share the torque equally, and each bears on half of its hole. Their clamping force, and the bolts "
    "themselves, are not checked."
)


@dataclass(frozen=True)
class MachinedExplanation:
    hand: MachinedHand
    blank: Callable[[Survey, Mapping[str, Quantity]], Findings]
    own: tuple[Note, ...]  #: on the model

    def findings(self, survey: Survey, quantities: Mapping[str, Quantity]) -> Findings:
        found, checks = self.blank(survey, quantities), self.hand.key_checks()
        return replace(found, quantities=checks, notes=(*self.own, *found.notes, *self._notes(bool(checks))))

    def _notes(self, keyed: bool) -> Iterator[Note]:
        rotor, problem = self.hand.rotor, self.hand.problem
        if keyed:
            steel = problem.options.say(KEY_STEEL.yield_strength or 0.0, "stress")
            if rotor.shaft:
                yield Note(_SLIPPED if problem.drive else _FITTED, "verdict")
            if problem.drive:
                yield Note(_KEYED, "method")
            yield Note(f"The key is as long as the bore, and of steel that yields at {steel}.", "method")
        elif problem.loads.twisted and problem.drive:
            yield Note(_BOLTED, "verdict")
        if problem.bolted_at and rotor.shaft:
            yield Note(_PAST_THE_FIT, "verdict")
        if rotor.profiled and flows(problem) and any(ring.spacing for ring in rotor.holes):
            yield Note(_UNEVEN, "warning")
        if rotor.keyway:
            yield Note(
                "The shaft's own keyway is not modelled, and any shaft's stresses are those of a plain one.", "omission"
            )
