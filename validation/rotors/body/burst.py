"""The burst mechanisms of a solid from another program, from its axial width on a polar grid and from its section."""

from dataclasses import replace

import numpy as np

from geometry.base import Floats
from geometry.shapes.body import Body
from geometry.shapes.loops import face_sides
from geometry.shapes.plates import annulus
from geometry.slicing import Cuts
from validation.closed_form.burst import DeadLoads, Mechanism, Way
from validation.closed_form.burst_face import Plate, face_mechanisms
from validation.closed_form.burst_section import Part, section_mechanisms

_RINGS = 120
#: The ways that bend a section, which a face does not show.
_BENDING = (Way.OVERHANG, Way.TILT, Way.BULGE)


def body_mechanisms(rotor: Body, loads: DeadLoads) -> list[Mechanism]:
    """Without its rings. All of it is given the least strength and the greatest density of its regions.

    The fullest section's bending mechanisms are lowered as much as holes and windows lower its other ones.
    """
    wedge, materials = rotor.wedge, rotor.own.values()
    strength, density = min(each.tensile_strength or 0.0 for each in materials), max(each.density for each in materials)

    def thickness(radii: Floats, angles: Floats) -> Floats:
        rays, which = np.unique(wedge.skin.folded(angles).round(9), return_inverse=True)
        return np.array([Cuts.at(wedge.skin.section(ray), radii).lengths().clip(0) for ray in rays]).T[:, which]

    plate = Plate(face_sides(annulus("", *wedge.radii)[0], 256), 1.0, strength, density)
    across = face_mechanisms([plate], loads, thickness, np.linspace(*wedge.radii, _RINGS + 1)[1:-1].tolist())
    along = section_mechanisms([Part("", next(iter(wedge.sections.values())), strength, density)], loads)
    plain = min(each.speed for each in along if each.way not in _BENDING)
    share = min(min(each.speed for each in across) / plain, 1) if plain else 0.0
    found = [*across, *(replace(each, speed=share * each.speed) for each in along if each.way in _BENDING)]
    mesh = wedge.mesh
    radii = np.hypot(mesh.centres[:, 0], mesh.centres[:, 1])
    return [
        replace(each, region=mesh.region_names[mesh.regions[np.abs(radii - each.radius).argmin()]]) for each in found
    ]
