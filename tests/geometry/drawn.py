"""Files that the tests of the readers make with Gmsh."""

import math
from contextlib import contextmanager

import gmsh
import numpy as np

from spinproof.case.document import Document
from spinproof.commands.check import Job

STEEL = {"youngs_modulus": "200 GPa", "poisson_ratio": 0.3, "density": "7800 kg/m^3"}
# Lamé, at the bore of a thin disc of radii 50 and 200 mm, at 500 rad/s.
BORE_HOOP = 7800 * 500**2 * (3.3 * 0.2**2 + 0.7 * 0.05**2) / 4
PLATE_MASS = 7800 * math.pi * (0.2**2 - 0.05**2) * 0.01


@contextmanager
def drawing(path, size=None, order=1, quads=False, version=4.1, dimension=2, **more):
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield gmsh.model.occ
        gmsh.model.occ.synchronize()
        if size:
            options = {"MeshSizeMax": size, "MeshSizeFromCurvature": 24, "RecombineAll": quads, "ElementOrder": order}
            for name, value in {**options, "MshFileVersion": version, "SecondOrderIncomplete": 1, **more}.items():
                gmsh.option.setNumber(f"Mesh.{name}", value)
            gmsh.model.mesh.generate(dimension)
        gmsh.write(str(path))
    finally:
        gmsh.finalize()


def annulus(occ, holes=0):
    cuts = [occ.addDisk(0, 0, 0, 50, 50)]
    cuts += [occ.addDisk(120 * math.cos(turn), 120 * math.sin(turn), 0, 3, 3) for turn in np.arange(holes) * math.pi]
    occ.cut([(2, occ.addDisk(0, 0, 0, 200, 200))], [(2, tag) for tag in cuts])


def imported(path, axis=None, **mesh):
    return {
        "material": STEEL,
        "mesh": {"file": path, "axis": axis, "length_unit": "mm", **mesh},
        "load": {"speed": "500 rad/s"},
    }


def rotor_in(data):
    return Job.read(Document.open(data)).rotor
