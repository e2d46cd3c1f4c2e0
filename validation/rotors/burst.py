"""The ways in which each kind of ductile rotor may burst, by hand."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from geometry.shapes import profiles
from geometry.shapes.body import Body
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from geometry.shapes.machined import Machined
from geometry.shapes.rotor import Rotor
from geometry.shapes.wheel import Wheel
from validation.assessment.problem import Problem
from validation.closed_form.burst import DeadLoads, Mechanism, Way
from validation.rotors.body.burst import body_mechanisms
from validation.rotors.disc.burst import disc_mechanisms
from validation.rotors.imported.burst import imported_mechanisms
from validation.rotors.machined.burst import machined_mechanisms
from validation.rotors.wheel.burst import wheel_mechanisms

_KINDS: dict[type, Callable[[Any, DeadLoads], list[Mechanism]]] = {
    Disc: disc_mechanisms,
    Wheel: wheel_mechanisms,
    Imported: imported_mechanisms,
    Machined: machined_mechanisms,
    Body: body_mechanisms,
}


def mechanisms(problem: Problem) -> tuple[Mechanism, ...]:
    """The least speed of each way to fail, at either end of the torque. The hoop rule comes first.

    Every part but the shaft must be ductile, and flows at its tensile strength.
    """
    loads, least = problem.loads, dict[Way, Mechanism]()
    for torques in map(problem.at_the_ends, loads.torques):
        dead = DeadLoads(
            loads.bore_pressure, loads.rim_traction, *torques, loads.rim_pull / (2 * math.pi), problem.bolted_at
        )
        for found in _of(problem.rotor, dead):
            if found.way not in least or found.speed < least[found.way].speed:
                least[found.way] = found
    return tuple(least.values())


def _of(rotor: Rotor, loads: DeadLoads) -> list[Mechanism]:
    """Only a plain disc's mechanisms take in its rings. Other rings and the rotor in them must each stand alone, which
    is a lower bound."""
    own = _KINDS[type(rotor)]
    if isinstance(rotor, Disc) or not rotor.bands:
        return own(rotor, loads)
    first, *others = rotor.bands
    outline = profiles.plain(first.inner_radius, first.ring.outer_radius, first.width)
    rings = Disc(outline, first.ring.material, rings=tuple(band.ring for band in others))
    names = dict(zip(rings.materials, (band.region for band in rotor.bands), strict=True))
    share = rings.inertia() / rotor.moments().polar
    outer = disc_mechanisms(rings, loads._replace(bore_pressure=0.0, torque=share * loads.torque))
    torques = (1 - share) * loads.torque, loads.rim_torque + share * loads.torque
    inner = DeadLoads(loads.bore_pressure, 0.0, *torques, bolted_at=loads.bolted_at)
    return [*own(rotor, inner), *(replace(each, way=Way.RING, region=names[each.region]) for each in outer)]
