"""How torque enters a rotor that has a key or bolts, the key's checks by hand, and what is said of them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from fea.drives import BoltTorque, KeyTorque
from fea.loads import Load
from geometry.materials import CRUSHING, LIBRARY, Material
from geometry.shapes.body import Body
from geometry.shapes.machined import Machined
from validation.assessment.conditions import Loads
from validation.assessment.problem import Problem
from validation.closed_form import rules
from validation.results import catalogue
from validation.results.findings import Note
from validation.results.quantities import Quantity

#: Keys are of bright steel, at least as strong as this.
KEY_STEEL = LIBRARY["steel-c45"]
_KEYED = (
    "The key carries the torque. It presses on the flat of one flank, most at its middle, and the shaft presses back "
    "on the opposite half of the bore. Both pressures are even along the bore."
)
_FITTED = (
    "The fit carries the torque, and the key is checked by hand in case it slips. For the keyway's stress when the key "
    "drives, leave out [shaft]."
)
_SLIPPED = "By hand, the fit is not shown to hold the torque, so the key is taken to carry all of it."
_PAST_THE_FIT = "The bolts carry the torque past the fit on the shaft, so that has a slip factor only under thrust."
_BOLTED = (
    "The bolts share the torque equally, and each bears on half of its hole. Their clamping force, and the bolts "
    "themselves, are not checked."
)


def drive_of(rotor: Machined | Body, *, keyed: bool) -> Callable[[int], Load] | None:
    """Bolts that are said to carry the torque; or else a key, if no fit holds it."""
    for number, ring in enumerate(rotor.holes, 1):
        if ring.bolted:
            return partial(BoltTorque, f"holes{number}", ring.diameter / 2)
    if rotor.keyway and keyed:
        return partial(
            KeyTorque, rotor.keyway.angle, rotor.keyway.flank(rotor.bore_radius), rotor.regions_on("key_flank")
        )
    return None


def key_factors(crushing: float, shear: float, hub: Material) -> dict[str, float]:
    """By the way that the joint would fail."""
    steel = KEY_STEEL.yield_strength or 0.0
    factors = {"the key's flank crushed": steel / crushing, "the key sheared": steel / 3**0.5 / shear}
    if strength := hub.strength:
        bearing = (hub.compressive_strength or CRUSHING * strength) if hub.brittle else strength
        factors["the keyway's flank crushed"] = bearing / crushing
    return factors


def key_checks(rotor: Machined | Body, loads: Loads) -> dict[str, Quantity]:
    """Under the whole torque, whatever a fit would take."""
    keyway, torque = rotor.keyway, max(abs(sum(torques)) for torques in loads.torques)
    if not (keyway and torque) or any(ring.bolted for ring in rotor.holes):
        return {}
    start, end = keyway.flank(rotor.bore_radius)
    crushing, shear = rules.key_stresses(torque, rotor.bore_radius, keyway.width, end - start, rotor.key_length)
    factors = key_factors(crushing, shear, rotor.materials[rotor.regions_on("key_flank")[0]])
    cause = min(factors, key=factors.__getitem__)
    return {
        "key_crushing_stress": catalogue.exact("key_crushing_stress", crushing),
        "key_shear_stress": catalogue.exact("key_shear_stress", shear),
        "key_safety_factor": replace(catalogue.exact("key_safety_factor", factors[cause]), set_by=cause),
    }


def drive_notes(rotor: Machined | Body, problem: Problem) -> Iterator[Note]:
    if problem.bolted_at:
        if problem.loads.twisted:
            yield Note(_BOLTED, "verdict")
        if rotor.shaft:
            yield Note(_PAST_THE_FIT, "verdict")
    elif rotor.keyway and problem.loads.twisted:
        if rotor.shaft:
            yield Note(_SLIPPED if problem.drive else _FITTED, "verdict")
        if problem.drive:
            yield Note(_KEYED, "method")
        steel = problem.options.say(KEY_STEEL.yield_strength or 0.0, "stress")
        yield Note(f"The key is as long as the bore, and of steel that yields at {steel}.", "method")
    if rotor.keyway:
        yield Note(
            "The shaft's own keyway is not modelled, and any shaft's stresses are those of a plain one.", "omission"
        )
