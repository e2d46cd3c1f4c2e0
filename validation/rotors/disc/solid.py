"""Poses a disc as a solid."""

from functools import cached_property, partial

from fea import stresses
from fea.solid.field import solid_field
from geometry.shapes.disc import Disc
from geometry.shapes.solid_disc import SolidDisc
from validation.assessment.posed import FEModel
from validation.assessment.problem import Problem
from validation.assessment.survey import Meter, peak_meter
from validation.rotors.disc.explain import DiscExplanation
from validation.rotors.disc.inspection import DiscInspection
from validation.rotors.solid import SolidLayout, SolidShape

#: A cell of the first mesh is this many times the disc's mean wall.
LARGEST = 1.5


class SolidDiscInspection(DiscInspection):
    @cached_property
    def meters(self) -> dict[str, Meter]:
        return super().meters | {"max_principal_stress": peak_meter(stresses.principal, self.problem.regions)}


def solid_model(disc: Disc, problem: Problem) -> FEModel:
    solid = SolidDisc(disc)
    layout = SolidLayout.of(SolidShape(solid.recipe(), LARGEST * solid.wall, solid.name_of), problem)
    explain = DiscExplanation(disc, problem, "solid", solid.lift).findings
    return FEModel(
        problem,
        "Solid FE",
        "",
        layout,
        SolidDiscInspection(disc, problem, solid.lift),
        explain,
        partial(solid_field, turned=True),
    )
