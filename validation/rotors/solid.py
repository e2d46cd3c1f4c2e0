"""What the solid models of every kind of rotor share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fea import model as fe
from fea.adaptivity.loop import Workspace
from fea.idealisation import SOLID
from fea.singularities import BoundaryLoads
from fea.solid.discretisation import SolidDiscretisation
from geometry.base import Floats, Ints
from geometry.materials import Material
from geometry.meshing.kernel import KERNEL
from geometry.meshing.solid import Meshed, Sizing, project, tetrahedralise
from geometry.shapes.solids import Solid
from geometry.solid_mesh import SolidMesh
from validation.assessment.problem import Problem

#: Cells round a whole circle, in the first mesh. Quartic cells follow so long an arc to a few parts in 100,000.
_PER_TURN = 8
CUTS = ("spoke_cut", "midspan_cut")


@dataclass(frozen=True)
class SolidShape:
    """A recipe, and how to name the faces and the regions of its mesh."""

    recipe: Solid
    largest: float  #: the size of a cell, in the first mesh
    name_of: Callable[[Floats], str]
    sort_cells: Callable[[SolidMesh], SolidMesh] | None = None

    def first(self) -> Meshed:
        return self._named(_first_mesh(self.recipe, self.largest))

    def mesh(self, sizing: Sizing) -> Meshed:
        return self._named(KERNEL.call(tetrahedralise, self.recipe, sizing))

    def project(self, points: Floats, surfaces: Ints) -> Floats:
        return KERNEL.call(project, self.recipe, points, surfaces)

    def weigh(self, materials: Mapping[str, Material]) -> tuple[float, float]:
        """The mass and polar inertia of the whole rotor without its shaft, from the kernel's exact surfaces."""
        moments = _first_mesh(self.recipe, self.largest).moments
        own = [materials[region].density * np.array(each) for region, each in moments.items() if region != "shaft"]
        mass, inertia = self.copies * np.sum(own, axis=0)
        return float(mass), float(inertia)

    @property
    def copies(self) -> int:
        """How many make the whole rotor."""
        wedges = round(2 * math.pi / (self.recipe.angle or 2 * math.pi))
        return wedges if self.recipe.mid_plane is None else 2 * wedges

    def _named(self, meshed: Meshed) -> Meshed:
        mesh = meshed.mesh
        names = tuple(self.name_of(mesh.surface_nodes(surface)) for surface in range(len(mesh.surface_names)))
        mesh = replace(mesh, surface_names=names)
        return replace(meshed, mesh=self.sort_cells(mesh) if self.sort_cells else mesh)


@lru_cache(maxsize=2)
def _first_mesh(recipe: Solid, largest: float) -> Meshed:
    return KERNEL.call(tetrahedralise, recipe, Sizing(largest, _PER_TURN, np.empty((0, 4))))


@dataclass(frozen=True)
class SolidLayout:
    """A solid model and its shape. Calling it gives the first mesh to solve."""

    shape: SolidShape
    model: fe.Model
    loads: BoundaryLoads | None  #: None if the field is known to be smooth
    antisymmetric: tuple[fe.Support, ...] = ()

    @classmethod
    def of(cls, shape: SolidShape, problem: Problem, bodies: Mapping[str, int]) -> "SolidLayout":
        """A wedge of a rotor, whose regions belong to these bodies."""
        materials = problem.rotor.materials
        parts = tuple(fe.Part(region, material, body=bodies[region]) for region, material in materials.items())
        leaders = {part.body: part.region for part in parts}.values()
        halved, twisted = shape.recipe.mid_plane is not None, problem.loads.twisted
        level = [fe.Roller("mid_plane")] if halved else []
        even = (*map(fe.Roller, CUTS), *(level or (fe.Pin(region, 2) for region in leaders)))
        odd: tuple[fe.Support, ...] = ()
        if twisted:
            odd = (*map(fe.Antisymmetric, CUTS), *level, *(fe.Pin(region, 1) for region in leaders))
        seats, copies = tuple(fit.edge for fit in problem.fits), shape.copies // 2 if twisted else shape.copies
        model = fe.Model(SOLID, parts, even, seats, copies, not twisted, (0.0, 0.0, 0.0))
        return cls(shape, model, problem.boundary_loads, odd)

    def coarsest(self) -> SolidDiscretisation:
        return SolidDiscretisation(self.shape.first(), self.model, self.shape, self.antisymmetric)

    def __call__(self, workspace: Workspace) -> SolidDiscretisation:
        return workspace.get(self, lambda: self.coarsest().graded(self.loads))
