"""What is read from a rotor's holes and keyway, beside what its blank has."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

from fea.adaptivity.estimate import Estimate
from fea.adaptivity.estimator import ErrorEstimator
from geometry.mesh import with_images
from geometry.points import Position
from geometry.shapes.machined import Machined
from validation.assessment.conditions import Probe
from validation.assessment.hot_spots import concentration, is_hot
from validation.assessment.inspection import Inspection, Nominal, Zone
from validation.assessment.states import States
from validation.assessment.survey import Meter, Survey
from validation.results.places import Feature
from validation.results.states import State
from validation.rotors.machined.hand import MachinedHand


@dataclass(frozen=True)
class MachinedInspection(Inspection):
    rotor: Machined
    hand: MachinedHand
    blank: Inspection  #: of the same mesh
    place: Callable[[Probe], Position]

    @cached_property
    def own_zones(self) -> tuple[Zone, ...]:
        """A solid's cells are shared among its regions only roughly, so each zone takes in the others too."""
        rotor = self.rotor
        kinds = [(Feature.HOLES, number) for number in range(1, len(rotor.holes) + 1)]
        zones = []
        for feature, number in kinds + ([(Feature.KEYWAY, 0)] if rotor.keyway else []):
            edge = f"{feature}{number or ''}"
            others = tuple(dict.fromkeys(face.region for face in rotor.body))
            zones.append(Zone(feature, rotor.regions_on(edge)[0], with_images(edge), also=others, number=number))
        return tuple(zones)

    @cached_property
    def meters(self) -> dict[str, Meter]:
        meters = dict(self.blank.meters)
        for zone in self.own_zones:
            meters |= {f"{zone.key}_stress": zone.peak, f"{zone.key}_concentration": partial(self._factor, zone)}
        return meters

    def position(self, probe: Probe) -> Position:
        return self.place(probe)

    def zones(self, first: Survey) -> tuple[Zone, ...]:
        return (*self.blank.zones(first), *self.own_zones)

    def on_a_skirt(self, survey: Survey, states: States, zone: Zone, zones: tuple[Zone, ...]) -> bool:
        return zone not in self.own_zones and self.blank.on_a_skirt(survey, states, zone, zones)

    def nominal(self, zone: Zone, place: Position, estimator: ErrorEstimator) -> Nominal | None:
        """A section that may pass through a cut gives none."""
        if zone in self.own_zones:
            return self._plain(zone, self.hand.problem.running[0])
        crossed = {zone.region, *(["rim"] if zone.feature is Feature.RIM_FILLET else [])}
        cut = any(own.region in crossed for own in self.own_zones)
        return None if cut else self.blank.nominal(zone, place, estimator)

    def _plain(self, zone: Zone, state: State) -> Nominal | None:
        stresses = None if self.hand.is_driven(zone.number) else self.hand.plain_stresses(zone.number, state)
        return stresses and Nominal(max(stresses), 0.0, "plain rotor, by hand")

    def _factor(self, zone: Zone, survey: Survey, states: States) -> Estimate | None:
        peak, nominal = zone.peak(survey, states), self._plain(zone, states[0])
        return concentration(peak, nominal) if nominal and is_hot(peak) else None
