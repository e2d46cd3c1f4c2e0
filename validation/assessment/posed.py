"""A problem with its models: all that a kind of rotor hands to the assessment."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from fea.adaptivity.estimator import ErrorEstimator
from fea.adaptivity.level import Discretisation
from fea.adaptivity.loop import Accuracy, Workspace
from fea.field import Field
from validation.assessment.bursting import Burst
from validation.assessment.inspection import Inspection
from validation.assessment.ladder import HandCalculation
from validation.assessment.problem import Problem
from validation.assessment.survey import Survey
from validation.results.exhibits import Drawing
from validation.results.findings import Findings
from validation.results.quantities import Quantity
from validation.results.states import State


@dataclass(frozen=True)
class KnownError:
    """How far a better model has been found to exceed some of this one's peaks."""

    share: float
    peaks: tuple[str, ...]  #: by the names of the quantities
    regions: tuple[str, ...]  #: that they lie in
    text: str  #: says so, and what to do


@dataclass(frozen=True)
class FEModel:
    """One finite-element model of a rotor: a rung of the ladder, with its own bound."""

    problem: Problem  #: as this model has it
    name: str
    assumption: str  #: the one that a better model would drop
    #: The first mesh, graded toward its corners.
    discretise: Callable[[Workspace], Discretisation]
    inspection: Inspection
    #: From the last mesh and its quantities: this model's own notes, chapters and hand checks.
    explain: Callable[[Survey, Mapping[str, Quantity]], Findings]
    #: For pictures: the first state's field, with peaks over the others too.
    field: Callable[[ErrorEstimator, Sequence[ErrorEstimator]], Field]
    known_errors: tuple[KnownError, ...] = ()


@dataclass(frozen=True)
class Posed:
    models: tuple[FEModel, ...]  #: from the simplest; the last gives the answers
    hand: Callable[[State], HandCalculation]
    drawing: Callable[[], Drawing]
    #: Of a ductile rotor.
    burst: Callable[[Accuracy], Burst] | None = None

    @property
    def problem(self) -> Problem:
        return self.models[-1].problem
