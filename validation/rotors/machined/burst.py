"""The burst mechanisms of a rotor with holes or a keyway: those of its face, and those of its blank."""

from dataclasses import replace

import numpy as np

from geometry.base import Floats
from geometry.shapes.loops import face_sides
from geometry.shapes.machined import Machined
from geometry.shapes.wheel import Wheel
from validation.closed_form.burst import DeadLoads, Mechanism
from validation.closed_form.burst_face import Plate, face_mechanisms
from validation.rotors.disc.burst import disc_mechanisms
from validation.rotors.wheel.burst import wheel_mechanisms

#: Rings of the grid end these shares of a hole's radius from its pitch circle.
_NECKS = (-1.0, -0.1, 0.0, 0.1, 1.0)


def machined_mechanisms(rotor: Machined, loads: DeadLoads) -> list[Mechanism]:
    """Without its rings."""
    materials, disc = rotor.materials, rotor.profiled and replace(rotor.profiled, shaft=None, rings=())

    def thickness(radii: Floats, _: Floats) -> Floats:
        assert disc
        return disc.thickness(radii)[:, None]

    plates = [
        Plate(
            face_sides(face),
            1.0 if disc else rotor.widths[face.region],
            material.tensile_strength or 0.0,
            material.density,
        )
        for face in rotor.body
        for material in [materials[face.region]]
    ]
    necks = [ring.pitch_radius + share * ring.diameter / 2 for ring in rotor.holes for share in _NECKS]
    radii = [np.linalg.norm(plate.sides, axis=2).max() for plate in plates]
    found = []
    for each in face_mechanisms(plates, loads, thickness if disc else None, [radius for radius in necks if radius > 0]):
        beyond = (index for index in np.argsort(radii) if radii[index] > each.radius)
        found.append(replace(each, region=rotor.body[next(beyond, -1)].region))
    if isinstance(rotor.blank, Wheel):
        found += wheel_mechanisms(rotor.blank, loads)
    return found + (disc_mechanisms(disc, loads) if disc else [])
