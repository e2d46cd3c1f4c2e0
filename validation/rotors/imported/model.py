"""Poses a section or a wheel's face from another program."""

from functools import partial

from fea import model as fe
from fea.idealisation import AXISYMMETRIC, AXISYMMETRIC_WITH_TWIST, PLANE_STRAIN, PLANE_STRESS
from fea.plane.field import field_of
from geometry.base import GeometryError
from geometry.shapes.imported import Imported
from validation.assessment.conditions import Loads, Options
from validation.assessment.posed import FEModel, Posed
from validation.assessment.problem import Problem
from validation.rotors.imported.drawing import draw
from validation.rotors.imported.explain import findings, hand_calculation
from validation.rotors.imported.inspection import FaceInspection, SectionInspection
from validation.rotors.parts import model_of, require_edges, whole_face
from validation.rotors.plane import PlaneLayout


def pose_imported(rotor: Imported, loads: Loads, options: Options) -> Posed:
    problem = Problem(rotor, loads, options)
    require_fit_for(rotor, problem)
    model = FEModel(
        problem,
        "Plane FE" if rotor.widths else "Axisymmetric FE",
        "No change along the axis" if rotor.widths else "A body of revolution",
        PlaneLayout(rotor.base, _model(rotor, problem), problem.boundary_loads),
        (FaceInspection if rotor.widths else SectionInspection)(rotor, problem),
        lambda *_: findings(rotor),
        field_of,
    )
    return Posed((model,), lambda state: hand_calculation(rotor, problem.loads_in(state)), partial(draw, rotor))


def require_fit_for(rotor: Imported, problem: Problem) -> None:
    allowed = ("plane_stress", "plane_strain") if rotor.widths else ("axisymmetric",)
    if problem.options.model not in (None, *allowed):
        raise GeometryError("analysis.model", f"must be {' or '.join(allowed)} for this file")
    require_edges(problem, bore=rotor.has("bore"), rim=rotor.has("rim"))
    if any(material.transverse for material in rotor.materials.values()):
        raise GeometryError("material", "hoop-wound materials are for [disc] and [[ring]], not for a mesh file")


def _model(rotor: Imported, problem: Problem) -> fe.Model:
    if rotor.widths:
        plane = PLANE_STRAIN if problem.options.model == "plane_strain" else PLANE_STRESS
        return whole_face(problem, plane, rotor.widths, ("bore",) if rotor.has("bore") else ())
    supports = (fe.Dirichlet("axis", (0,)), fe.Pin(problem.regions[0], 1))
    if problem.loads.twisted:
        return model_of(problem, AXISYMMETRIC_WITH_TWIST, (*supports, fe.Pin(problem.regions[0], 2)))
    return model_of(problem, AXISYMMETRIC, supports)
