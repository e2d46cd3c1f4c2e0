"""How the regions of any rotor become the parts and bodies of a model."""

from collections.abc import Mapping

from fea import model as fe
from fea import stresses
from fea.idealisation import Idealisation
from geometry.base import GeometryError
from geometry.shapes.rotor import Rotor
from validation.assessment.problem import Problem
from validation.assessment.survey import Meter, peak_meter

PEAKS = {"max_hoop_stress": stresses.hoop, "max_radial_stress": stresses.radial, "max_von_mises": stresses.von_mises}


def bodies_of(rotor: Rotor) -> dict[str, int]:
    """The shaft is one body, the rotor's own regions are the next, and each ring is one more unless it is bonded."""
    bodies = dict.fromkeys(rotor.materials, int(bool(rotor.shaft))) | ({"shaft": 0} if rotor.shaft else {})
    for band in rotor.bands:
        bodies[band.region] = max(bodies.values()) + (not band.ring.bonded)
    return bodies


def leaders(rotor: Rotor) -> list[str]:
    """One region of each body, to pin it by."""
    return list({body: region for region, body in bodies_of(rotor).items()}.values())


def model_of(
    problem: Problem,
    idealisation: Idealisation,
    supports: tuple[fe.Support, ...],
    widths: Mapping[str, float] | None = None,
    *,
    copies: int = 1,
    mirrored: bool = False,
    floating: tuple[fe.Motion, ...] = (),
    bearing: tuple[str, ...] = (),
) -> fe.Model:
    bodies = bodies_of(problem.rotor)
    parts = tuple(
        fe.Part(region, material, widths[region] if widths else 1.0, bodies[region])
        for region, material in problem.rotor.materials.items()
    )
    seats = tuple(fit.edge for fit in problem.fits)
    return fe.Model(idealisation, parts, supports, seats, copies, mirrored, floating, bearing, problem.loads.rim_pull)


def whole_face(
    problem: Problem, plane: Idealisation, widths: Mapping[str, float], bearing: tuple[str, ...]
) -> fe.Model:
    if any(material.transverse for material in problem.rotor.materials.values()):
        raise GeometryError("material", "hoop-wound materials are for discs and their rings, not for a wheel's face")
    supports = fe.pins(leaders(problem.rotor), fe.IN_PLANE)
    return model_of(problem, plane, supports, widths, floating=fe.IN_PLANE, bearing=bearing)


def require_edges(problem: Problem, *, bore: bool, rim: bool) -> None:
    """Given whether the rotor has a cylinder at each."""
    loads = problem.loads
    if (loads.bore_pressure or (loads.twisted and not problem.drive)) and not bore:
        raise GeometryError(
            "load", "torque and bore_pressure act on a straight bore, plain or with one keyway, and this has none"
        )
    if loads.blades and not rim:
        raise GeometryError("blades", "hang on a straight rim, and this rotor has none")
    if (loads.rim_traction or loads.driven_at_rim) and not rim:
        raise GeometryError("load", "rim_traction and rim_torque act on a straight rim, and this rotor has none")


def ring_meters(rotor: Rotor) -> dict[str, Meter]:
    return {
        f"{band.region}_{name}": peak_meter(scalar, [band.region])
        for band in rotor.bands
        for name, scalar in PEAKS.items()
    }
