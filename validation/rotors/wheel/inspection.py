"""What is read from a wheel's sector: its zones, its section resultants and the nominal stresses from those."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fea import stresses
from fea.adaptivity.estimate import Estimate, largest
from fea.adaptivity.estimator import ErrorEstimator
from geometry.base import Floats, rotation
from geometry.mesh import with_images
from geometry.points import Point, Position
from geometry.shapes.curves import as_point, polar
from geometry.shapes.wheel import Wheel
from validation.assessment.conditions import Probe
from validation.assessment.hot_spots import concentration, is_hot, worse_end, worse_flank, zone_peaks
from validation.assessment.inspection import Inspection, Nominal, Window, Zone
from validation.assessment.problem import Problem
from validation.assessment.states import States
from validation.assessment.survey import Meter, Survey, peak_meter, point_meter
from validation.closed_form.timoshenko import rim_parts, spoke_parts
from validation.results.places import Feature, Flank
from validation.rotors.parts import ring_meters
from validation.rotors.wheel.sections import SectionResultants

OWN = ("hub", "spokes", "rim")
FILLETS = (Feature.HUB_FILLET, Feature.RIM_FILLET)
#: These run into a fillet, whose skirt may be all that they hold.
BESIDE_A_FILLET = (Feature.SPOKE, Feature.RIM_INNER, Feature.HUB_FACE)


@dataclass(frozen=True)
class WheelInspection(Inspection):
    wheel: Wheel
    problem: Problem
    halved: bool  #: whether the mesh stops at the spoke's axis

    @cached_property
    def meters(self) -> dict[str, Meter]:
        rim, half, regions = self.wheel.rim, self.wheel.half_pitch, self.problem.regions
        meters = ring_meters(self.wheel)
        if self.wheel.split:
            meters |= {"joint_force": partial(self._at_the_joint, 0), "joint_moment": partial(self._at_the_joint, 1)}
        for feature in FILLETS:
            flanks = tuple(zone for zone in self.own_zones if zone.feature is feature)
            meters[f"{feature}_stress"] = partial(_worse_peak, flanks)
            meters[f"{feature}_concentration"] = partial(self._concentration, flanks[0])
        return meters | {
            "rim_stress_midspan_outer": point_meter(stresses.hoop, self.lifted(polar(rim.outer_radius, half)), OWN),
            "rim_stress_midspan_inner": point_meter(stresses.hoop, self.lifted(polar(rim.inner_radius, half)), OWN),
            "rim_stress_at_spoke_outer": point_meter(stresses.hoop, self.lifted((rim.outer_radius, 0.0)), OWN),
            "spoke_force": lambda survey, states: self._at_mid_spoke(survey.estimator(states[0]))[0],
            "spoke_shear": partial(self._bending, 1),
            "spoke_moment": partial(self._bending, 2),
            "max_von_mises": peak_meter(stresses.von_mises, regions),
            "max_principal_stress": peak_meter(stresses.principal, regions),
        }

    def position(self, probe: Probe) -> Position:
        half = self.wheel.half_pitch
        angle = (probe.angle + half) % (2 * half) - half
        return self.lifted(polar(probe.radius, abs(angle) if self.halved else angle))

    def folded(self, place: Position) -> tuple[Point, float]:
        """A place turned back to the arm on +x, and the angle of its own arm."""
        pitch = 2 * self.wheel.half_pitch
        turn = pitch * round((1 - 1e-6) * np.arctan2(place[1], place[0]) / pitch)
        return as_point(place[:2] @ rotation(turn)), turn

    def lifted(self, point: Point) -> Position:
        """Where a point of the face lies in the mesh."""
        return point

    def resultants(self, estimator: ErrorEstimator) -> SectionResultants:
        return SectionResultants(self.wheel, estimator, self.halved)

    def station(self, feature: Feature, place: Position) -> float | None:
        """Where the spoke is cut for the nominal stress of a zone on it: for a fillet, where that meets the flank."""
        joint = self.wheel.joints[feature is Feature.RIM_FILLET]
        # A small fillet ends beside the hub, where a cut would pass through that and miss some of the force.
        return max(joint.on_flank[0] if feature in FILLETS else place[0], self.wheel.hub.outer_radius)

    def zones(self, first: Survey) -> tuple[Zone, ...]:
        return self.own_zones

    @cached_property
    def own_zones(self) -> tuple[Zone, ...]:
        spokes, zones = self.wheel.spokes, []
        for flank in [Flank.BOTH] if self.halved else [Flank.LEADING, Flank.TRAILING]:
            suffix, side = ("_image", -1) if flank is Flank.TRAILING else ("", 1)
            for feature, radius, joint in zip(
                FILLETS, (spokes.hub_fillet, spokes.rim_fillet), self.wheel.joints, strict=True
            ):
                if radius:
                    zones.append(Zone(feature, "spokes", (feature + suffix,), flank, largest=stresses.surface_tension))
                else:
                    corner = Window(as_point(np.array(joint.on_circle) * (1, side)), spokes.tip_width / 1e3)
                    zones.append(Zone(feature, "spokes", None, flank, corner))
            zones.append(Zone(Feature.SPOKE, "spokes", (f"flank{suffix}",), flank))
        return (
            *zones,
            Zone(Feature.RIM_OUTER, "rim", with_images("rim", "ring1_seat")),
            Zone(Feature.RIM_INNER, "rim", with_images("rim_face")),
            Zone(Feature.HUB_FACE, "hub", with_images("hub_face")),
            Zone(Feature.BORE, "hub", with_images("bore", "seat")),
        )

    def on_a_skirt(self, survey: Survey, states: States, zone: Zone, zones: tuple[Zone, ...]) -> bool:
        if zone.feature not in BESIDE_A_FILLET:
            return False
        estimate = zone.peak(survey, states)
        if estimate.singular or estimate.place is None:
            return True
        place, spokes = np.abs(self.folded(estimate.place)[0]), self.wheel.spokes
        return any(
            np.hypot(*(place - end)) <= fillet / 2
            for joint, fillet in zip(self.wheel.joints, (spokes.hub_fillet, spokes.rim_fillet), strict=True)
            for end in (joint.on_flank, joint.on_circle)
        )

    def nominal(self, zone: Zone, place: Position, estimator: ErrorEstimator) -> Nominal | None:
        """Beam stress from the FE section forces. A rim fillet takes the larger of the spoke's and the rim's."""
        place, turn = self.folded(place)
        wheel, cuts, side = self.wheel, replace(self.resultants(estimator), turn=turn), np.sign(place[1])
        angle = np.array([np.arctan2(place[1], place[0])])

        def beam(
            parts: Callable[[Floats, Floats], tuple[Floats, Floats]], cut: list[list[Estimate]], sign: float, basis: str
        ) -> Nominal:
            (force,), (moment,) = cut[0], cut[-1]
            membrane, bending = parts(*np.array([(each.value, each.error) for each in (force, moment)]))
            indicator = np.add(*parts(*np.array([force.indicator, moment.indicator])))
            return Nominal(float(membrane[0] + sign * bending[0]), float(membrane[1] + bending[1]), basis, indicator)

        def in_rim(at: Floats, face: int) -> Nominal:
            return beam(partial(rim_parts, wheel), cuts.ring(at), face, "rim section")

        if zone.region == "hub":
            area = (wheel.hub.outer_radius - wheel.hub.bore_radius) * wheel.hub.axial_width
            force = cuts.ring(angle, "hub")[0][0]
            return Nominal(force.value / area, force.error / area, "hub section")
        if zone.region == "rim":
            return in_rim(angle, 1 if zone.feature is Feature.RIM_OUTER else -1)
        if (station := self.station(zone.feature, place)) is None:
            return None
        joint, x = wheel.joints[zone.feature is Feature.RIM_FILLET], np.array([station])
        in_spoke = beam(partial(spoke_parts, wheel, x), cuts.spoke(x), side, "spoke section")
        beside = side * np.array([np.arctan2(*joint.on_circle[::-1])])
        return max(in_spoke, in_rim(beside, -1)) if zone.feature is Feature.RIM_FILLET else in_spoke

    def _concentration(self, like: Zone, survey: Survey, states: States) -> Estimate | None:
        """On a fillet's worse flank."""
        peaks = zone_peaks(survey, states, self, self.own_zones)
        peak = peaks[zone := worse_flank(peaks, like)]
        if not (peak.place and is_hot(peak)):
            return None
        located = survey.space.locate(np.array([peak.place]), zone.regions)
        estimator = worse_end([survey.estimator(state) for state in states], located)
        nominal = self.nominal(zone, peak.place, estimator)
        return concentration(peak, nominal) if nominal else None

    def _at_mid_spoke(self, estimator: ErrorEstimator) -> list[Estimate]:
        resultants = self.resultants(estimator).spoke(np.array([self.wheel.mid_spoke]))
        return [column[0] for column in resultants]

    def _at_the_joint(self, which: int, survey: Survey, states: States) -> Estimate:
        """The size of the tension (0) or the moment (1) in the rim, at whichever joint and state that is largest."""
        assert self.wheel.split
        first = 0.0 if self.wheel.split.at_arm else self.wheel.half_pitch
        angles = first + 2 * self.wheel.half_pitch * np.arange(
            self.wheel.spokes.count if survey.space.model.floating else 1
        )
        cuts = (self.resultants(survey.estimator(state)).ring(angles)[which] for state in states)
        return largest([replace(each, value=abs(each.value)) for own in cuts for each in own])

    def _bending(self, which: int, survey: Survey, states: States) -> Estimate:
        """The size of the shear (1) or the moment (2). Only torque bends a spoke, so its own field gives these."""
        estimator = survey.estimator(states[0])
        if not self.halved:
            estimator = estimator - survey.estimator(replace(states[0], torques=(0.0, 0.0)))
        found = self._at_mid_spoke(estimator)[which]
        return replace(found, value=abs(found.value))


def _worse_peak(zones: tuple[Zone, ...], survey: Survey, states: States) -> Estimate:
    return largest([zone.peak(survey, states) for zone in zones])
