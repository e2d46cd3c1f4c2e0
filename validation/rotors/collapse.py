"""The collapse speed of a rotor, by limit analysis of its plane model."""

from dataclasses import replace

from fea.adaptivity.estimate import Estimate
from fea.adaptivity.loop import Accuracy
from fea.limit import limit_speed
from fea.loads import Interference, ShaftTorsion
from validation.assessment.problem import Problem
from validation.results.states import State
from validation.rotors.plane import PlaneLayout

#: As a share of the speed. Slip lines make a closer answer costly, and no flow stress is known better.
COLLAPSE_TOLERANCE = 0.01


def collapse_speed(
    problem: Problem, layout: PlaneLayout, accuracy: Accuracy, tolerance: float = COLLAPSE_TOLERANCE
) -> Estimate:
    """Von Mises, flowing at the tensile strength, at the worse end of the torque. `meets(tolerance)` if it converged.

    The shaft neither loads nor holds the rotor. Interference and heat only strain it, so they change no limit load.
    """
    strengths = {region: problem.rotor.materials[region].tensile_strength or 0.0 for region in problem.regions}
    # Pins would hold a floating ring off centre, so such a ring must stand alone.
    seats = tuple(fit.edge for fit in problem.fits if not (fit.on_shaft or layout.model.floating))
    model = replace(layout.model, seats=seats)
    first = replace(layout.coarsest(accuracy.workspace), model=model).graded(None)
    speeds = []
    for torques in dict.fromkeys(problem.loads.torques):
        loading = problem.loading(State(loaded=True, torques=torques), model.idealisation.coordinates)
        dead = tuple(term for term in loading if not isinstance(term[0], Interference | ShaftTorsion))
        speeds.append(limit_speed(first, strengths, dead, replace(accuracy, tolerance=tolerance)))
    least = min(speeds, key=lambda speed: speed.value)
    return replace(least, error=least.value - min(speed.value - speed.error for speed in speeds))
