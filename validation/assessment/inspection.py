"""What a kind of rotor asks to have read from one of its FE models."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fea import stresses
from fea.adaptivity.estimate import Estimate
from fea.adaptivity.estimator import ErrorEstimator
from fea.stresses import Scalar
from geometry.base import Flags, Floats
from geometry.points import Position
from validation.assessment.conditions import Probe
from validation.assessment.states import States
from validation.assessment.survey import Meter, Survey
from validation.results.places import Feature, Flank


@dataclass(frozen=True)
class Window:
    """Accepts the positions (dimension, ...) within a distance of a point."""

    centre: Position
    radius: float

    def __call__(self, x: Floats) -> Flags:
        return np.asarray(self.radius >= np.linalg.norm(x.T - self.centre, axis=-1).T)


@dataclass(frozen=True)
class Zone:
    """A stretch of surface that may hold a hot spot."""

    feature: Feature
    region: str
    edges: tuple[str, ...] | None
    flank: Flank | None = None
    within: Window | None = None
    largest: Scalar = stresses.principal
    unique: bool = True  #: whether its feature and flank say where it is
    also: tuple[str, ...] = ()  #: any other regions that its surface may run into
    number: int = 0  #: of a feature that there may be several of

    @property
    def key(self) -> str:
        """What the names of its quantities start with."""
        return f"{self.feature}{self.number or ''}"

    @property
    def regions(self) -> tuple[str, ...]:
        return (self.region, *self.also)

    def peak(self, survey: Survey, states: States) -> Estimate:
        return survey.peak(self.largest, states, self.regions, self.edges, self.within)


class Nominal(NamedTuple):
    """The stress that a concentration factor is measured against."""

    stress: float
    error: float
    basis: str
    indicator: Floats | None = None


class Inspection(ABC):
    @property
    @abstractmethod
    def meters(self) -> Mapping[str, Meter]:
        """This kind's own quantities, by name."""

    def position(self, probe: Probe) -> Position:
        """Where it lies in the mesh."""
        return (probe.radius, probe.z)

    def zones(self, first: Survey) -> tuple[Zone, ...]:
        """They are chosen on the first mesh, so that each is followed through the refinement."""
        return ()

    def on_a_skirt(self, survey: Survey, states: States, zone: Zone, zones: tuple[Zone, ...]) -> bool:
        """Whether a zone's peak is only the skirt of a neighbour's."""
        return False

    def nominal(self, zone: Zone, place: Position, estimator: ErrorEstimator) -> Nominal | None:
        return None
