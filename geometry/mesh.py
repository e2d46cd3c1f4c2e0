"""A triangle mesh whose cells follow the exact outline, however often they are split."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geometry.base import Flags, Floats, Ints, cross, twice_areas
from geometry.quadrature import lattice

#: Side k of a cell lies opposite vertex k, and runs between these two.
SIDE_ENDS = np.array([[1, 2], [2, 0], [0, 1]])
#: A bent side leaves its chord by (1 - s²) times a polynomial with this many terms, for s in [-1, 1].
BULGE_TERMS = 8
#: Where a side is sampled to fit its bulge.
BULGE_STATIONS = np.cos(np.pi * np.arange(1, BULGE_TERMS + 1) / (BULGE_TERMS + 1))


@dataclass(frozen=True, eq=False)
class Mesh:
    """Each cell is a triangle drawn inside a patch: a cell of the first mesh, blended to its bent sides.

    So refinement keeps the true outline, and a cell is valid if its patch is.
    """

    points: Floats  #: (vertices, 2), before bending
    cells: Ints  #: (cells, 3)
    regions: Ints  #: (cells,), into region_names
    sides: Ints  #: (cells, 3), into edge_names, or -1
    region_names: tuple[str, ...]
    edge_names: tuple[str, ...]
    patches: Ints  #: (cells,)
    corners: Floats  #: (cells, 3, 3): each vertex's barycentric place in its patch
    patch_points: Floats  #: (patches, 3, 2)
    bulges: Floats  #: (patches, 3, BULGE_TERMS, 2)

    @classmethod
    def from_patches(
        cls,
        points: Floats,
        cells: Ints,
        regions: Ints,
        sides: Ints,
        names: tuple[tuple[str, ...], tuple[str, ...]],
        bulges: Floats,
    ) -> "Mesh":
        """A first mesh, with each cell's longest side turned to come first, as refinement needs."""
        count = len(cells)
        corners = np.tile(np.eye(3), (count, 1, 1))
        mesh = cls(points, cells, regions, sides, *names, np.arange(count), corners, points[cells], bulges)
        return mesh.turned((mesh.side_lengths.argmax(axis=1)[:, None] + np.arange(3)) % 3)

    def __len__(self) -> int:
        return len(self.cells)

    def turned(self, order: Ints) -> "Mesh":
        """The same mesh with each cell's vertices in another order."""
        rows = np.arange(len(self))[:, None]
        return replace(
            self, cells=self.cells[rows, order], sides=self.sides[rows, order], corners=self.corners[rows, order]
        )

    def place(self, barycentric: Floats) -> Floats:
        """True positions (cells, k, 2) of the barycentric points `barycentric` (k, 3) in every cell."""
        within = barycentric @ self.corners
        places: Floats = within @ self.patch_points[self.patches]
        bent = np.any(self.bulges, axis=(2, 3))[self.patches]
        for side, (start, end) in enumerate(SIDE_ENDS):
            cells = np.flatnonzero(bent[:, side])
            first, last = within[cells, :, start], within[cells, :, end]
            powers = np.polynomial.polynomial.polyvander(last - first, BULGE_TERMS - 1)
            places[cells] += (4 * first * last)[..., None] * (powers @ self.bulges[self.patches[cells], side])
        return places

    def tangents(self, barycentric: Floats) -> Floats:
        """Derivatives (2, cells, k, 2) of `place` from vertex 0 toward vertices 1 and 2."""
        steps = 1e-5 * np.array([[-1.0, 1, 0], [-1, 0, 1]])
        return np.array([(self.place(barycentric + step) - self.place(barycentric - step)) / 2e-5 for step in steps])

    def inverted(self) -> Flags:
        """Cells whose Jacobian changes sign. It may touch zero at a vertex, as it does in a cusp."""
        straight = twice_areas(self.points[self.cells])
        barycentric = lattice(6)
        ratio = cross(*self.tangents(barycentric)) / straight[:, None]
        return np.asarray(np.any(ratio < np.where(barycentric.max(axis=1) == 1, -1e-4, 0.02), axis=1))

    @property
    def side_lengths(self) -> Floats:
        ends = self.points[self.cells[:, SIDE_ENDS]]
        return np.asarray(np.linalg.norm(ends[:, :, 1] - ends[:, :, 0], axis=2))

    @cached_property
    def side_numbers(self) -> Ints:
        return side_numbers(self.cells)

    def in_regions(self, names: Collection[str]) -> Flags:
        return np.array([name in names for name in self.region_names])[self.regions]

    def outline(self, regions: Collection[str]) -> Flags:
        """(cells, 3): the sides that bound these regions together."""
        own, numbers = self.in_regions(regions), self.side_numbers
        uses = np.bincount(numbers[own].ravel(), minlength=numbers.max() + 1)
        return np.asarray((uses[numbers] == 1) & own[:, None])

    def on_edges(self, names: Collection[str]) -> Flags:
        """(cells, 3): the sides that lie on any of the named edges."""
        return np.array([name in names for name in self.edge_names] + [False])[self.sides]


def with_images(*edges: str) -> tuple[str, ...]:
    """These edges and their mirror images."""
    return (*edges, *(f"{edge}_image" for edge in edges))


def side_numbers(cells: Ints) -> Ints:
    """(cells, 3): neighbours give their shared side the same number."""
    ends = np.sort(cells[:, SIDE_ENDS], axis=2)
    return np.unique(ends[..., 0] * (cells.max() + 1) + ends[..., 1], return_inverse=True)[1].reshape(-1, 3)


def fit_bulge(offsets: Floats) -> Floats:
    """Bulge terms from a side's offsets (..., BULGE_TERMS, 2) from its chord at BULGE_STATIONS."""
    powers = np.polynomial.polynomial.polyvander(BULGE_STATIONS, BULGE_TERMS - 1)
    return np.asarray(np.linalg.inv(powers) @ (offsets / (1 - BULGE_STATIONS**2)[:, None]))
