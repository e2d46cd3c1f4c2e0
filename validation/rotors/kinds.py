"""How each kind of rotor is posed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from fea.adaptivity.loop import Accuracy
from geometry.base import GeometryError
from geometry.shapes.body import Body
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from geometry.shapes.machined import Machined
from geometry.shapes.rotor import Rotor
from geometry.shapes.wheel import Wheel
from validation.assessment.bursting import Burst, flows
from validation.assessment.conditions import Loads, Options
from validation.assessment.posed import Posed
from validation.rotors.burst import mechanisms
from validation.rotors.collapse import COLLAPSE_TOLERANCE, collapse_speed
from validation.rotors.disc.model import pose_disc
from validation.rotors.imported.model import pose_imported
from validation.rotors.machined.model import pose_machined
from validation.rotors.outlines import with_blades
from validation.rotors.plane import PlaneLayout
from validation.rotors.wheel.model import pose_wheel


def _pose_body(rotor: Body, loads: Loads, options: Options) -> Posed:
    from validation.rotors.body.model import pose_body

    return pose_body(rotor, loads, options)


#: A pressure or a traction of this share of the flow stress can crush a part in ways that no mechanism here has.
_HEAVY = 0.1
_POSERS: dict[type, Callable[[Any, Loads, Options], Posed]] = {
    Disc: pose_disc,
    Wheel: pose_wheel,
    Imported: pose_imported,
    Machined: pose_machined,
    Body: _pose_body,
}


def pose(rotor: Rotor, loads: Loads, options: Options) -> Posed:
    posed = _POSERS[type(rotor)](rotor, loads, options)
    if blades := loads.blades:
        drawing = posed.drawing
        posed = replace(posed, drawing=lambda: with_blades(drawing(), blades, rotor))
    return replace(posed, burst=partial(_burst, posed)) if flows(posed.problem) else posed


def _burst(posed: Posed, accuracy: Accuracy) -> Burst:
    """Limit analysis runs unasked where the mechanisms are least sure: on a free-form face, round uneven holes, or
    under heavy loads."""
    problem, layout = posed.models[0].problem, posed.models[0].discretise
    rotor, loads = problem.rotor, problem.loads
    weakest = min(rotor.materials[region].tensile_strength or 0 for region in problem.regions)
    heavy = max(abs(loads.bore_pressure), abs(loads.rim_traction)) > _HEAVY * weakest
    blank = rotor.blank if isinstance(rotor, Machined) else rotor
    if problem.options.collapse and not isinstance(layout, PlaneLayout):
        raise GeometryError("analysis.collapse", "needs a two-dimensional model, and this rotor has only a solid one")
    uneven = isinstance(rotor, Machined) and any(ring.spacing for ring in rotor.holes)
    unsure = heavy or uneven or (isinstance(blank, Imported) and blank.widths)
    if not (isinstance(layout, PlaneLayout) and (problem.options.collapse or unsure)):
        return Burst(mechanisms(problem))
    accuracy.progress("limit analysis")
    collapse = replace(collapse_speed(problem, layout, accuracy), tolerance=COLLAPSE_TOLERANCE)
    return Burst(mechanisms(problem), collapse)
