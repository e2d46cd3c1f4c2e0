"""What is said of a rotor's holes, keyway and unbalance."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from validation.assessment.bursting import flows
from validation.assessment.survey import Survey
from validation.results.findings import Findings, Note
from validation.results.quantities import Quantity
from validation.rotors.drives import drive_notes, key_checks
from validation.rotors.machined.hand import MachinedHand

_UNEVEN = (
    "Holes that are bunched together may let the rotor burst up to 30% slower than is estimated, and a solid has no "
    "limit analysis to show it. Check a flat disc with these holes too."
)


@dataclass(frozen=True)
class MachinedExplanation:
    hand: MachinedHand
    blank: Callable[[Survey, Mapping[str, Quantity]], Findings]
    own: tuple[Note, ...]  #: on the model

    def findings(self, survey: Survey, quantities: Mapping[str, Quantity]) -> Findings:
        rotor, problem, found = self.hand.rotor, self.hand.problem, self.blank(survey, quantities)
        notes = [*self.own, *found.notes, *drive_notes(rotor, problem)]
        if rotor.profiled and flows(problem) and any(ring.spacing for ring in rotor.holes):
            notes.append(Note(_UNEVEN, "warning"))
        return replace(found, quantities=key_checks(rotor, problem.loads), notes=tuple(notes))
