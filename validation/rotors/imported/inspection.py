"""What is read from an imported section or face, whose features have no names."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from fea import stresses
from fea.adaptivity.estimate import Estimate
from geometry.base import as_position
from geometry.mesh import with_images
from geometry.points import Position
from geometry.quadrature import lattice
from geometry.shapes.curves import polar
from geometry.shapes.imported import Imported
from geometry.shapes.rotor import Rotor
from validation.assessment.conditions import Probe
from validation.assessment.inspection import Inspection, Window, Zone
from validation.assessment.problem import Problem
from validation.assessment.states import States
from validation.assessment.survey import Meter, Survey, peak_meter
from validation.results.places import Feature
from validation.rotors.parts import PEAKS, ring_meters

_MAX_SPOTS = 6


@dataclass(frozen=True)
class _ImportedInspection(Inspection):
    rotor: Rotor
    problem: Problem

    @cached_property
    def meters(self) -> dict[str, Meter]:
        scalars = {**PEAKS, "max_principal_stress": stresses.principal}
        return {name: peak_meter(scalar, self.problem.regions) for name, scalar in scalars.items()} | ring_meters(
            self.rotor
        )


@dataclass(frozen=True)
class SectionInspection(_ImportedInspection):
    rotor: Imported

    @cached_property
    def meters(self) -> dict[str, Meter]:
        return super().meters | ({"bore_hoop_stress": self._at_mid_bore} if self.rotor.has("bore") else {})

    def _at_mid_bore(self, survey: Survey, states: States) -> Estimate | None:
        heights = survey.space.x[1, survey.space.nodes_on(survey.space.facets({"bore"}))]
        middle = (self.rotor.bore_radius, (heights.min() + heights.max()) / 2)
        return survey.estimator(states[0]).point(stresses.hoop, middle, self.problem.regions)


class FaceInspection(_ImportedInspection):
    #: The edges that may hold a hot spot.
    features: ClassVar = {"free": Feature.EDGE, "bore": Feature.BORE, "seat": Feature.BORE, "rim": Feature.RIM_OUTER}

    def position(self, probe: Probe) -> Position:
        return polar(probe.radius, probe.angle)

    def zones(self, first: Survey) -> tuple[Zone, ...]:
        """Local peaks along the outline. One stands for all that are alike, as in a ring of holes."""
        space, edges = first.space, with_images(*self.features)
        facets, along = (
            space.facets(edges, self.problem.regions),
            lattice(2 * (4 - space.dimension), space.dimension - 1),
        )
        sample = first.estimator(self.problem.running[0]).fine.at(facets.cells, facets.in_cells(along))
        stress, x = stresses.principal(sample).ravel(), sample.x.reshape(space.dimension, -1)
        named = {edge: space.facets(with_images(edge)) for edge in self.features}
        reach = self.rotor.outer_radius / 25
        chosen: dict[Zone, tuple[float, float]] = {}
        for index in np.argsort(-stress, kind="stable"):
            if len(chosen) == _MAX_SPOTS or stress[index] <= stress.max() / 4:
                break
            centre, radius = as_position(x[:, index]), float(np.hypot(*x[:2, index]))
            twin = any(
                abs(radius - other) < reach / 2 and stress[index] > 0.9 * peak for other, peak in chosen.values()
            )
            if not twin and stress[index] >= stress[Window(centre, 1.5 * reach)(x)].max():
                cell, side = facets.cells[index // len(along)], facets.local[index // len(along)]
                feature = next(
                    self.features[edge] for edge in named if side in named[edge].local[named[edge].cells == cell]
                )
                # A broad peak may lie some way from where the first mesh has it.
                higher = np.linalg.norm(x[:, stress > stress[index]].T - centre, axis=1)
                window = Window(centre, float(np.clip(higher.min(initial=np.inf) / 2, reach, 4 * reach)))
                region = space.parts[space.regions[cell]].region
                zone = Zone(feature, region, edges, within=window, unique=False)
                chosen[zone] = (radius, stress[index])
        return tuple(chosen)

    def on_a_skirt(self, survey: Survey, states: States, zone: Zone, zones: tuple[Zone, ...]) -> bool:
        """Stress goes on rising past its window, so it is no peak. The hottest zone is kept regardless."""
        if not zone.within or zone == zones[0]:
            return False
        peak, wider = zone.peak(survey, states), replace(zone.within, radius=1.25 * zone.within.radius)
        return replace(zone, within=wider).peak(survey, states).value > peak.value + peak.error
