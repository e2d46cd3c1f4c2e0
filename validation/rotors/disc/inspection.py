"""What is read from a disc's section."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fea import stresses
from fea.adaptivity.estimate import Estimate
from geometry.base import Floats, as_position
from geometry.points import Position
from geometry.shapes.disc import Disc
from validation.assessment.conditions import Probe
from validation.assessment.inspection import Inspection
from validation.assessment.problem import Problem
from validation.assessment.states import States
from validation.assessment.survey import Meter, Survey, peak_meter, point_meter
from validation.rotors.parts import PEAKS, ring_meters


@dataclass(frozen=True)
class DiscInspection(Inspection):
    disc: Disc
    problem: Problem
    #: Where points (..., 2) of the section lie in the mesh.
    lift: Callable[[Floats], Floats] = np.asarray

    def position(self, probe: Probe) -> Position:
        return as_position(self.lift(np.array([probe.radius, probe.z])))

    @cached_property
    def meters(self) -> dict[str, Meter]:
        disc = self.disc
        meters = {name: peak_meter(scalar, self.problem.regions) for name, scalar in PEAKS.items()}
        if disc.bore_radius and disc.bore_spans:
            middle = (disc.bore_spans[0][0] + disc.bore_spans[-1][1]) / 2
            if not any(low < middle < high for low, high in disc.bore_spans):
                middle = float(np.mean(max(disc.bore_spans, key=np.ptp)))
            meters["bore_hoop_stress"] = point_meter(
                stresses.hoop, self.position(Probe("", disc.bore_radius, middle)), ["disc"]
            )
        if disc.rings:
            meters |= {f"disc_{name}": peak_meter(scalar, ["disc"]) for name, scalar in PEAKS.items()} | ring_meters(
                disc
            )
        for number, ring in enumerate(disc.rings, 1):
            region = f"ring{number}"
            if ring.bonded:
                meters[f"{region}_contact_pressure"] = partial(_bond_pressure, region)
            meters[f"{region}_midplane_radial_stress"] = partial(self._midplane_tension, number)
            if ring.material.transverse and (strength := ring.material.transverse.strength):
                meters[f"{region}_transverse_safety_factor"] = partial(self._transverse_factor, number, strength)
        return meters

    def _midplane_tension(self, number: int, survey: Survey, states: States) -> Estimate | None:
        """It stands in for a ring's peak radial stress, where that is singular."""
        if not survey.peak(stresses.radial, states, [f"ring{number}"]).singular:
            return None
        line = np.linspace(self.disc.ring_radii[number - 1], self.disc.ring_radii[number], 129)
        points = np.column_stack([line, np.full_like(line, np.mean(self.disc.bands[number - 1].span))])
        return survey.estimator(states[0]).peak_along(stresses.radial, self.lift(points), [f"ring{number}"])

    def _transverse_factor(self, number: int, strength: float, survey: Survey, states: States) -> Estimate | None:
        """There is none for a ring whose radial tension is next to nothing."""
        tension = self._midplane_tension(number, survey, states) or survey.peak(
            stresses.radial, states, [f"ring{number}"]
        )
        if tension.value <= tension.target(0.01) + tension.error:
            return None
        return replace(tension, scale=0.0).reciprocal().times(strength)


def _bond_pressure(region: str, survey: Survey, states: States) -> Estimate:
    return survey.estimator(states[0]).edge_mean(stresses.radial, f"{region}_seat", region).times(-1)
