"""The burst mechanisms of a section or a face from another program."""

from dataclasses import replace

import numpy as np

from geometry.shapes.imported import Imported
from geometry.slicing import mesh_sides
from validation.closed_form.burst import DeadLoads, Mechanism
from validation.closed_form.burst_face import Plate, face_mechanisms
from validation.closed_form.burst_section import Part, section_mechanisms


def imported_mechanisms(rotor: Imported, loads: DeadLoads) -> list[Mechanism]:
    mesh, materials = rotor.base, rotor.materials
    strengths = {name: materials[name].tensile_strength or 0.0 for name in mesh.region_names}
    if rotor.widths:
        plates = [
            Plate(mesh_sides(mesh, (name,)), rotor.widths[name], strength, materials[name].density)
            for name, strength in strengths.items()
        ]
        found = face_mechanisms(plates, loads)
    else:
        # Regions may lie any way to each other, so all are given the least strength and the greatest density.
        density = max(materials[name].density for name in strengths)
        found = section_mechanisms(
            [Part("", mesh_sides(mesh, mesh.region_names), min(strengths.values()), density)], loads
        )
    radii = rotor.coordinates.radius(mesh.points[mesh.cells].mean(axis=1).T)
    return [
        replace(each, region=mesh.region_names[mesh.regions[np.abs(radii - each.radius).argmin()]]) for each in found
    ]
