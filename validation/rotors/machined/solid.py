"""Poses a rotor with holes or a keyway as a solid, on the least wedge that its mirror symmetry leaves."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from fea.loads import Load
from fea.solid.field import solid_field
from geometry.base import Floats, GeometryError
from geometry.shapes.disc import Disc
from geometry.shapes.machined import Machined
from geometry.shapes.solid_cuts import SolidCuts
from geometry.shapes.solid_disc import SolidDisc
from geometry.shapes.solids import Solid, on_a_cut, on_a_section
from geometry.shapes.wheel import Wheel
from validation.assessment.posed import FEModel
from validation.assessment.problem import Problem
from validation.results.findings import Note
from validation.rotors.disc.explain import DiscExplanation
from validation.rotors.disc.solid import LARGEST, SolidDiscInspection
from validation.rotors.machined.explain import MachinedExplanation
from validation.rotors.machined.hand import MachinedHand
from validation.rotors.machined.inspection import MachinedInspection
from validation.rotors.solid import SolidLayout, SolidShape
from validation.rotors.wheel import solid as wheel_solid

DriveOf = Callable[[Machined], Callable[[int], Load] | None]


def solid_model(rotor: Machined, problem: Problem, drive_of: DriveOf, bearing: tuple[str, ...]) -> FEModel:
    if isinstance(rotor.blank, Wheel):
        return _of_a_wheel(rotor.blank, SolidCuts(rotor), problem)
    assert isinstance(rotor.blank, Disc)
    cuts, disc = SolidCuts(rotor), SolidDisc(rotor.blank)
    phase, wedge = cuts.phase or 0.0, None if cuts.phase is None else math.pi / cuts.count
    turned = cuts.turned(phase, wedge)
    recipe = turned.drilled(replace(disc.recipe(), angle=wedge))
    shape = SolidShape(recipe, LARGEST * disc.wall, _Names(turned, partial(_of_a_disc, rotor.blank, recipe)))
    problem = replace(problem, weigh=partial(shape.weigh, rotor.materials), drive=drive_of(turned.rotor))
    layout, hand = SolidLayout.of(shape, problem, bearing), MachinedHand(rotor, problem)
    blank = SolidDiscInspection(rotor.blank, problem, disc.lift)
    notes = [Note(f"The disc is solved as a solid, {layout.extent}.", "method")]
    if phase:
        notes.append(Note(f"Places in the solid are turned back by {math.degrees(phase):g}°, to a plane of symmetry."))
    explain = MachinedExplanation(
        hand, DiscExplanation(rotor.blank, problem, "solid", disc.lift).findings, tuple(notes)
    )
    inspection = MachinedInspection(rotor, hand, blank, partial(layout.position, phase=phase))
    return FEModel(problem, "Solid FE", "", layout, inspection, explain.findings, solid_field)


def _of_a_wheel(wheel: Wheel, cuts: SolidCuts, problem: Problem) -> FEModel:
    if not (cuts.has_symmetry(1, 2 * wheel.half_pitch) and cuts.has_symmetry(-1, 0)):
        cause = "can be solid only if the wheel has no keyway, and its holes lie alike on both sides of every arm"
        raise GeometryError(
            "analysis.model", f"{cause}. Check the arms as a solid without them, and the rest in the plane"
        )
    cuts = cuts.turned(0.0, wheel.half_pitch)

    def drilled(shape: SolidShape) -> SolidShape:
        return replace(shape, recipe=cuts.drilled(shape.recipe), name_of=_Names(cuts, shape.name_of))

    model = wheel_solid.solid_model(wheel, problem, drilled)
    hand = MachinedHand(cuts.rotor, model.problem)
    inspection = MachinedInspection(cuts.rotor, hand, model.inspection, model.inspection.position)
    return replace(model, inspection=inspection, explain=MachinedExplanation(hand, model.explain, ()).findings)


@dataclass(frozen=True)
class _Names:
    cuts: SolidCuts
    others: Callable[[Floats], str]

    def __call__(self, points: Floats) -> str:
        return self.cuts.name_of(points) or self.others(points)


def _of_a_disc(disc: Disc, recipe: Solid, points: Floats) -> str:
    reach = 1e-6 * disc.outer_radius
    return on_a_cut(recipe, points, reach) or on_a_section(disc.section, points, reach) or "free"
