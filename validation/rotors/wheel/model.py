"""Poses a spoked wheel: its fit, and a sector of its face in plane stress."""

from dataclasses import replace
from functools import partial

from fea import model as fe
from fea.idealisation import PLANE_STRESS
from fea.plane.field import field_of
from geometry.base import GeometryError
from geometry.meshing import symmetry
from geometry.shapes.wheel import Wheel
from validation.assessment.conditions import Loads, Options
from validation.assessment.posed import FEModel, KnownError, Posed
from validation.assessment.problem import Problem
from validation.rotors.parts import leaders, model_of
from validation.rotors.plane import PlaneLayout
from validation.rotors.wheel.drawing import draw
from validation.rotors.wheel.explain import SOLID_OVER_PLANE, WheelExplanation, is_stepped
from validation.rotors.wheel.inspection import WheelInspection

UNSEEN = KnownError(
    SOLID_OVER_PLANE[2],
    ("hub_fillet_stress", "rim_fillet_stress"),
    ("spokes",),
    f"The solid's fillet peaks may be {SOLID_OVER_PLANE[2]:.0%} higher than a plane model's: add --solid.",
)


def pose_wheel(wheel: Wheel, loads: Loads, options: Options) -> Posed:
    wheel = as_judged(wheel, options)
    problem = Problem(wheel, loads, options, estimated=bool(wheel.split))
    # Without torque, each sector is symmetric about its spoke, and half of one is enough.
    halved = not loads.twisted
    inspection = WheelInspection(wheel, problem, halved)
    explanation = WheelExplanation(inspection)
    plane = FEModel(
        problem,
        "Plane FE",
        "No change along the axis",
        _layout(wheel, problem, halved),
        inspection,
        explanation.findings,
        field_of,
        (UNSEEN,) if is_stepped(wheel) else (),
    )
    models: tuple[FEModel, ...] = (plane,)
    if options.model == "solid":
        from validation.rotors.wheel.solid import solid_model

        models = (plane, solid_model(wheel, problem))
    return Posed(models, explanation.hand_calculation, partial(draw, wheel))


def as_judged(wheel: Wheel, options: Options) -> Wheel:
    """A split wheel's rim and arms keep only the joint's share of their strengths, so its speeds fall by the root."""
    if options.model not in (None, "plane_stress", "solid"):
        raise GeometryError("analysis.model", "a spoked wheel is solved in plane_stress, or as a solid")
    if any(material.transverse for material in wheel.materials.values()):
        raise GeometryError("material", "hoop-wound materials are for discs and their rings, not for spoked wheels")
    if not wheel.split:
        return wheel
    rim, spokes = (part.material.weakened(wheel.split.efficiency) for part in (wheel.rim, wheel.spokes))
    return replace(wheel, rim=replace(wheel.rim, material=rim), spokes=replace(wheel.spokes, material=spokes))


def _layout(wheel: Wheel, problem: Problem, halved: bool) -> PlaneLayout:
    count = wheel.spokes.count
    if halved:
        rollers = (fe.Roller("spoke_cut"), fe.Roller("midspan_cut"))
        model = model_of(problem, PLANE_STRESS, rollers, wheel.widths, copies=2 * count, mirrored=True)
        return PlaneLayout(wheel.section, model, problem.boundary_loads)
    cyclic = fe.Cyclic("midspan_cut_image", "midspan_cut", -2 * wheel.half_pitch)
    model = model_of(
        problem, PLANE_STRESS, (cyclic, *fe.pins(leaders(wheel), [fe.Motion.Y])), wheel.widths, copies=count
    )
    return PlaneLayout(wheel.section, model, problem.boundary_loads, symmetry.sector)
