"""What is read from a wheel's solid, and said of it, where that differs from its plane model."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fea.adaptivity.estimate import Estimate
from fea.adaptivity.estimator import ErrorEstimator
from geometry.base import Floats
from geometry.mesh import with_images
from geometry.points import Point, Position
from geometry.quadrature import gauss
from geometry.shapes.solid_wheel import SolidWheel
from validation.assessment.inspection import Window, Zone
from validation.assessment.states import States
from validation.assessment.survey import Meter, Survey
from validation.results.findings import Note
from validation.results.places import Feature, Flank
from validation.rotors.wheel.explain import LEFT_OUT, WheelExplanation
from validation.rotors.wheel.inspection import BESIDE_A_FILLET, FILLETS, OWN, WheelInspection
from validation.rotors.wheel.sections import SectionResultants

#: Gauss points across a section, and through half of its axial size.
_ACROSS, _THROUGH = 8, 5
#: A concentration factor has the errors of two values, each of which is held to 1% by default.
_CONCENTRATION_TOLERANCE = 0.02
_DIVIDED = (
    "Hub, arms and rim differ, so the solid bonds them on cylinders a tenth of a fillet's radius into the arms. "
    "Each fillet's toe is thus of the hub's or the rim's material, and is singular where unlike materials meet."
)


@dataclass(frozen=True)
class SolidResultants(SectionResultants):
    """Over the half of each section that is meshed, counted twice."""

    span: tuple[float, float]  #: of the arm, between its fillets

    @property
    def stations(self) -> Floats:
        return np.linspace(self.span[0], self.span[1], 9) if self.span[0] < self.span[1] else np.empty(0)

    def across_spoke(self, stations: Floats) -> tuple[Floats, Floats]:
        (first, by_first), (second, by_second) = gauss(_ACROSS), gauss(_THROUGH)
        across, through = np.repeat(first, _THROUGH), np.tile(second, _ACROSS)
        shares = np.outer(by_first, by_second).ravel()
        if self.wheel.spokes.elliptical:
            angle, shares = across * np.pi / 2, shares * through * np.pi / 2
            across, through = through * np.cos(angle), through * np.sin(angle)
        reach, thickness = self.wheel.spoke_width(stations)[:, None] / 2, self.wheel.spokes.thickness
        points = np.stack(np.broadcast_arrays(stations[:, None], reach * across, thickness / 2 * through), axis=-1)
        return points, reach * thickness * shares

    def across_ring(self, span: tuple[float, float], width: float) -> tuple[Floats, Floats]:
        (radii, depths), (heights, shares) = gauss(_ACROSS, *span), gauss(_THROUGH, 0, width / 2)
        points = np.stack(np.broadcast_arrays(radii[:, None], 0.0, heights), axis=-1).reshape(-1, 3)
        return points, 2 * np.outer(depths, shares).ravel()

    def regions(self, part: str) -> list[str]:
        return list(OWN)


@dataclass(frozen=True)
class SolidWheelInspection(WheelInspection):
    """Stresses at named points and at probes are read on the mid-plane."""

    solid: SolidWheel

    @cached_property
    def meters(self) -> dict[str, Meter]:
        """An arm so short that its fillets reach its middle has no section resultants there."""
        low, high = self.solid.plain_span
        lacking = () if low <= self.wheel.mid_spoke <= high else ("spoke_force", "spoke_shear", "spoke_moment")
        return {name: meter for name, meter in super().meters.items() if name not in lacking}

    def _concentration(self, like: Zone, survey: Survey, states: States) -> Estimate | None:
        factor = super()._concentration(like, survey, states)
        return factor and replace(factor, tolerance=_CONCENTRATION_TOLERANCE)

    def lifted(self, point: Point) -> Position:
        return (*point, 0.0)

    def resultants(self, estimator: ErrorEstimator) -> SectionResultants:
        return SolidResultants(self.wheel, estimator, self.halved, self.solid.plain_span)

    def station(self, feature: Feature, place: Position) -> float | None:
        low, high = self.solid.plain_span
        ends = {Feature.HUB_FILLET: low, Feature.RIM_FILLET: high}
        return float(np.clip(ends.get(feature, place[0]), low, high)) if low <= high else None

    @cached_property
    def own_zones(self) -> tuple[Zone, ...]:
        wheel, spokes, zones = self.wheel, self.wheel.spokes, []
        sharp = [
            not fillet or bool(step and not spokes.elliptical and not self.solid.axial_fillet)
            for fillet, step in zip((spokes.hub_fillet, spokes.rim_fillet), self.solid.steps, strict=True)
        ]
        for flank in [Flank.BOTH] if self.halved else [Flank.LEADING, Flank.TRAILING]:
            suffix = "_image" if flank is Flank.TRAILING else ""
            for feature, is_sharp, joint in zip(FILLETS, sharp, wheel.joints, strict=True):
                zone = Zone(feature, "spokes", (feature + suffix,), flank, also=OWN)
                if is_sharp:
                    reach = 1.2 * np.hypot(joint.on_circle[1] / spokes.stand_in[0], spokes.thickness / 2)
                    zone = replace(zone, edges=None, within=Window((joint.on_circle[0], 0.0, 0.0), reach))
                zones.append(zone)
            zones.append(Zone(Feature.SPOKE, "spokes", (f"flank{suffix}",), flank, also=OWN))
        plane = WheelInspection(wheel, self.problem, self.halved).own_zones
        return (*zones, *(replace(zone, also=OWN) for zone in plane if zone.region != "spokes"))

    def on_a_skirt(self, survey: Survey, states: States, zone: Zone, zones: tuple[Zone, ...]) -> bool:
        if zone.feature not in BESIDE_A_FILLET:
            return zone.feature in FILLETS and self._rises_to_other_flank(survey, states, zone, zones)
        peak, space, spokes = zone.peak(survey, states), survey.space, self.wheel.spokes
        if peak.singular or peak.place is None:
            return True
        for feature, radius in zip(FILLETS, (spokes.hub_fillet, spokes.rim_fillet), strict=True):
            nodes = space.x[:, space.nodes_on(space.facets(with_images(feature))).ravel()]
            if np.any(Window(peak.place, max(radius, self.solid.axial_fillet) / 2)(nodes)):
                return True
        return False

    def _rises_to_other_flank(self, survey: Survey, states: States, zone: Zone, zones: tuple[Zone, ...]) -> bool:
        """The two flanks' zones meet on the arm's side, where the cooler one may have its highest stress."""
        peak, hotter = zone.peak(survey, states), (other for other in zones if other.feature is zone.feature)
        on_the_side = peak.place is not None and abs(peak.place[1]) < 1e-6 * self.wheel.outer_radius
        return on_the_side and any(other.peak(survey, states).value > peak.value + peak.error for other in hotter)


@dataclass(frozen=True)
class SolidWheelExplanation(WheelExplanation):
    inspection: SolidWheelInspection
    divided: bool  #: whether hub, arms and rim have faces between them

    def on_the_model(self) -> Iterator[Note]:
        if self.wheel.spokes.elliptical:
            shape = "Each arm is lofted between its two ellipses, and a rolling ball blends each end all round."
        else:
            fillet = self.problem.options.say(self.inspection.solid.axial_fillet, "length")
            shape = f"It is a turned blank, with a fillet of {fillet} at each step in axial size, and milled windows."
        yield Note(f"The wheel is solved as a solid, on half a pitch and half its width. {shape}", "method")
        yield Note(
            "Stresses in the rim and at probes are on the mid-plane. Mass and inertia are the solid's.", "method"
        )
        if self.divided:
            yield Note(_DIVIDED, "warning")
        solid = self.inspection.solid
        if any(solid.steps) and not (solid.axial_fillet or self.wheel.spokes.elliptical):
            yield Note("The steps in axial size are sharp: give spokes.axial_fillet.", "warning")
        yield Note(f"The solid has no draft, and its outer edges are sharp. {LEFT_OUT}", "omission")
