"""Poses a disc: its fits, and its section as a body of revolution."""

from dataclasses import replace
from functools import partial

from fea import model as fe
from fea.idealisation import AXISYMMETRIC
from fea.plane.field import field_of
from geometry.base import GeometryError
from geometry.shapes.disc import Disc
from validation.assessment.conditions import Loads, ModelName, Options
from validation.assessment.posed import FEModel, Posed
from validation.assessment.problem import Problem
from validation.rotors.disc.drawing import draw
from validation.rotors.disc.explain import DiscExplanation
from validation.rotors.disc.inspection import DiscInspection
from validation.rotors.parts import bodies_of, leaders, model_of, require_edges
from validation.rotors.plane import PlaneLayout


def pose_disc(disc: Disc, loads: Loads, options: Options) -> Posed:
    choice = "axisymmetric" if options.model in (None, "solid") else options.model
    problem = Problem(disc, loads, options)
    if choice != "axisymmetric" and not (disc.flat and disc.flush):
        cause = f"{choice} needs parts of one thickness. Leave it out: the ladder shows the plane answer too"
        raise GeometryError("analysis.model", cause)
    require_lands(disc, problem)
    hand = DiscExplanation(disc, problem, choice).hand_calculation
    models: tuple[FEModel, ...] = (disc_model(disc, problem, choice),)
    if options.model == "solid":
        from validation.rotors.disc.solid import solid_model

        models += (solid_model(disc, problem),)
    return Posed(models, hand, partial(draw, disc))


def disc_model(disc: Disc, problem: Problem, choice: ModelName) -> FEModel:
    """The whole section; or the same mesh, held so that it behaves as a thin disc or a long cylinder does."""
    whole = choice == "axisymmetric"
    return FEModel(
        problem,
        "Axisymmetric FE" if whole else "FE",
        "A body of revolution" if whole else "No change through the thickness",
        PlaneLayout(disc.section, _model(disc, problem, choice), problem.boundary_loads if whole else None),
        DiscInspection(disc, problem),
        DiscExplanation(disc, problem, choice).findings,
        field_of,
    )


def require_lands(disc: Disc, problem: Problem) -> None:
    require_edges(problem, bore=bool(disc.bore_radius and disc.bore_spans), rim=bool(disc.rim_spans))
    if next(iter(disc.materials.values())).transverse and not (
        disc.shaft.bore_radius if disc.shaft else disc.bore_radius
    ):
        raise GeometryError("material", "a hoop-wound part cannot reach the axis; give it a bore")


def _model(disc: Disc, problem: Problem, choice: ModelName) -> fe.Model:
    twist, bodies = problem.loads.twisted, bodies_of(disc)
    supports: list[fe.Support] = [fe.Dirichlet("axis", (0, 2) if twist else (0,))]
    supports += [fe.Pin(region, 2) for region in leaders(disc)] if twist else []
    if choice == "axisymmetric":
        supports += [fe.Pin(region, 1) for region in leaders(disc)]
    elif choice == "long_cylinder":
        supports += [fe.Dirichlet(f"{region}_bottom", (1,)) for region in disc.materials]
        supports += [
            fe.Coupled(tuple(f"{region}_top" for region in bodies if bodies[region] == body))
            for body in set(bodies.values())
        ]
    else:
        supports.append(fe.Dirichlet(None, (1,)))
    idealisation = replace(AXISYMMETRIC, twist=twist, unstressed=1 if choice == "plane_stress" else None)
    return model_of(problem, idealisation, tuple(supports))
