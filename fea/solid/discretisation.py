"""A solid model on one mesh: the solid kind of `fea.adaptivity.level.Discretisation`.

A wedge between two planes of symmetry serves for torque too. The load on the wedge and its mirror image is split into
a symmetric part s and an antisymmetric part a, each solved on the wedge alone with its own supports:

    u(wedge) = T_s·s + T_a·a,    u(image) = M·(T_s·s − T_a·a)

where M is the mirror. The two do not couple in the stiffness, so two small factorisations replace one large one. They
do couple on a seat, whose contact is solved over both halves.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar, Protocol

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

from fea.constraints import Constraints, constrain
from fea.factor import BlockFactor, Solver
from fea.model import Cyclic, Model, Pin, Roller, Support
from fea.singularities import BoundaryLoads, Corner
from fea.solid import forms
from fea.solid.dissection import Piece, dissect
from fea.solid.edges import find_edges
from fea.solid.frontal import factorise
from fea.solid.space import SolidSpace
from fea.system import System
from fea.wedges import cuts_of
from geometry.base import Floats, Ints
from geometry.mesh import with_images
from geometry.meshing.bisection import bisect
from geometry.meshing.solid import Meshed, Sizing
from geometry.solid_mesh import MIRROR, ORDER, SolidMesh

#: Cells along a singular edge start at this share of its reach, so that stress is smooth in those beyond it.
_ALONG_AN_EDGE = 0.6
#: Quartic tetrahedra have about this many unknowns each.
_PER_CELL = 40


class Mesher(Protocol):
    """Knows the exact shape."""

    def mesh(self, sizing: Sizing) -> Meshed: ...

    def project(self, points: Floats, surfaces: Ints) -> Floats:
        """A `geometry.meshing.bisection.Projector`."""


@dataclass(frozen=True)
class SolidDiscretisation:
    meshed: Meshed
    model: Model  #: its supports are those of the symmetric part
    mesher: Mesher
    antisymmetric: tuple[Support, ...] = ()  #: if there are any, the wedge's mirror image is solved with it
    corners: tuple[Corner, ...] = ()
    order: ClassVar[int] = ORDER

    @cached_property
    def solved_mesh(self) -> SolidMesh:
        return self.meshed.mesh.copied([np.eye(3), MIRROR]) if self.antisymmetric else self.meshed.mesh

    @property
    def unknowns(self) -> int:
        return _PER_CELL * len(self.solved_mesh)

    def space(self, order: int) -> SolidSpace:
        return SolidSpace(self.solved_mesh, self.model, order)

    @cached_property
    def _pieces(self) -> Piece:
        return _dissection(self.meshed.mesh)

    def system(self, order: int) -> System:
        wedge = SolidSpace(self.meshed.mesh, self.model, order)
        if not self.antisymmetric:
            return system_of(wedge, self._pieces)
        stiffness = forms.stiffness_operator(wedge)
        (even, even_factor), (odd, odd_factor) = _factorised(
            wedge, self._pieces, self.model.supports, self.antisymmetric
        )
        both = self.space(order)
        own, image = (
            _embedding(wedge, both, nodes, turn)
            for nodes, turn in zip(np.split(both.nodes, 2), (np.eye(3), MIRROR), strict=True)
        )
        halves = scipy.sparse.hstack([(own + image) @ even.matrix, (own - image) @ odd.matrix])
        matrix, pinned = scipy.sparse.csr_matrix(halves / 2**0.5), np.concatenate([even.pins, odd.pins])
        pins = np.concatenate([each[:, pinned].nonzero()[0] for each in (own, image)]).astype(np.int64)
        masters, on_cuts = np.arange(both.x.shape[1]), both.facets({"spoke_cut", "midspan_cut"})
        masters[both.nodes_on(replace(on_cuts, cells=on_cuts.cells + len(wedge.cells)))] = both.nodes_on(on_cuts)
        whole, first, second = map(scipy.sparse.linalg.aslinearoperator, (stiffness, own, image))
        operator = first @ whole @ first.T + second @ whole @ second.T
        factor = BlockFactor([(even_factor, even.matrix.shape[1]), (odd_factor, odd.matrix.shape[1])])
        return System(both, operator, Constraints(matrix, pins, masters), factor)

    def refined(self, depths: Floats) -> "SolidDiscretisation":
        mesh = self.meshed.mesh
        depths = depths.reshape(-1, len(mesh)).max(axis=0)
        if not depths.any():
            return self
        return replace(self, meshed=replace(self.meshed, mesh=bisect(mesh, depths, self.mesher.project)))

    def split(self, times: float) -> "SolidDiscretisation":
        """With every cell's size halved about so many times."""
        return self.refined(np.full(len(self.meshed.mesh), times))

    def in_one_piece(self, order: int) -> SolidSpace:
        """For another solver. Under torque it is the wedge joined to its image, with cyclic ties."""
        if not self.antisymmetric:
            return self.space(order)
        kept = (each for each in self.model.supports if isinstance(each, Roller) and each.edge == "mid_plane")
        level = [Roller(edge) for each in kept for edge in with_images(each.edge)]
        pins = [each for each in (*self.model.supports, *self.antisymmetric) if isinstance(each, Pin)]
        pitch = 2 * np.pi * (2 if level else 1) / self.model.copies
        supports: tuple[Support, ...] = (*level, Cyclic("midspan_cut", "midspan_cut_image", pitch), *pins)
        return SolidSpace(self.meshed.mesh.round_the_axis(1), replace(self.model, supports=supports), order)

    def graded(self, loads: BoundaryLoads | None) -> "SolidDiscretisation":
        """The first mesh to solve, graded toward singular edges. With no `loads`, the field is known to be smooth."""
        corners = find_edges(self.space(ORDER), with_images(*cuts_of(self.model)), loads) if loads else ()
        if not corners:
            return self
        sizing = self.meshed.sizing
        for corner in corners:
            size = _ALONG_AN_EDGE * corner.reach
            points = [
                np.linspace(*chord, int(np.linalg.norm(np.subtract(*chord)) / size) + 2) for chord in corner.chords
            ]
            places = np.concatenate(points)
            places = places[places[:, 1] >= -size]
            sizing = sizing.with_seeds(places, np.full(len(places), size))
        return replace(self, meshed=self.mesher.mesh(sizing), corners=corners)


def system_of(space: SolidSpace, pieces: Piece | None = None) -> System:
    """Held by its model's supports."""
    ((held, factor),) = _factorised(space, pieces or _dissection(space.mesh), space.model.supports)
    return System(space, forms.stiffness_operator(space), held, factor)


def _dissection(mesh: SolidMesh) -> Piece:
    return dissect(mesh.centres, mesh.node_numbers, np.arange(len(mesh)))


def _factorised(space: SolidSpace, pieces: Piece, *supports: tuple[Support, ...]) -> list[tuple[Constraints, Solver]]:
    held, _ = [constrain(space, each) for each in supports], space.cell_rule
    factors = factorise(pieces, space.nodes, partial(forms.cell_matrices, space), [each.matrix for each in held])
    return list(zip(held, factors, strict=True))


def _embedding(wedge: SolidSpace, both: SolidSpace, nodes: Ints, turn: np.ndarray) -> scipy.sparse.csr_matrix:
    """Takes the wedge's displacements to one of the two halves, whose cells have these nodes."""
    places = np.empty(wedge.x.shape[1], dtype=np.int64)
    places[wedge.nodes] = nodes
    entries = (np.tile(turn.diagonal(), len(places)), (both.dofs_of(places).T.ravel(), np.arange(wedge.size)))
    return scipy.sparse.csr_matrix(entries, shape=(both.size, wedge.size))
