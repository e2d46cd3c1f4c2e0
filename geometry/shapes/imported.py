"""A rotor drawn elsewhere: a disc's section, or a wheel's face with its axis at the origin.

Edges: `axis`, `bore` and `rim` where the outline has them, and `free` for the rest.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from geometry.base import Floats, GeometryError, cross
from geometry.coordinates import CARTESIAN, CYLINDRICAL, Coordinates
from geometry.materials import Material
from geometry.mesh import Mesh
from geometry.quadrature import gauss
from geometry.shapes.rotor import Band, Moments, Ring, Seat, Shaft, bands_on, materials_of, seats_of
from geometry.shapes.section import Section
from geometry.shapes.tracing import traced


@dataclass(frozen=True, eq=False)
class Imported:
    base: Mesh
    material: Material
    widths: Mapping[str, float] | None  #: each region's axial size; None for a section that is revolved
    faceted: bool  #: the outline was rebuilt from a mesh's nodes, and is not the drawing's own
    others: Mapping[str, Material] = field(default_factory=dict)  #: of the regions that have their own
    #: A face may have these. Its `base` does not hold them, so it is then solved as a `Machined` one.
    shaft: Shaft | None = None
    rings: tuple[Ring, ...] = ()
    drawn: Section | None = None  #: the curves that `base` was meshed from

    @cached_property
    def section(self) -> Section:
        return self.drawn or traced(self.base, ("bore", "rim") if self.widths else ())

    @cached_property
    def bands(self) -> tuple[Band, ...]:
        if not self.rings:
            return ()
        _, width = self.land("rim", "ring")
        return bands_on(self.rings, float(self._radius(self.base.points).max()), (-width / 2, width / 2))

    @property
    def seats(self) -> tuple[Seat, ...]:
        region, width = self.land("bore", "shaft") if self.shaft else ("", 0.0)
        return seats_of(self.shaft, region, self.bore_radius, width, self.bands)

    def land(self, edge: str, key: str) -> tuple[str, float]:
        """The region that has the bore or the rim, and its width."""
        regions = np.unique(self.base.regions[self.base.on_edges({edge}).any(axis=1)])
        if len(regions) != 1 or not self.widths:
            raise GeometryError(key, f"needs a round {edge} about the axis, in one region, and the file has none")
        return (name := self.base.region_names[regions[0]]), self.widths[name]

    @property
    def coordinates(self) -> Coordinates:
        return CYLINDRICAL if self.widths is None else CARTESIAN

    @property
    def materials(self) -> dict[str, Material]:
        own = {name: self.others.get(name, self.material) for name in self.base.region_names}
        return materials_of(self.shaft, own, self.rings)

    @property
    def bore_radius(self) -> float:
        return float(self._radius(self.base.points).min()) if self.has("bore") else 0.0

    @property
    def outer_radius(self) -> float:
        return self.rings[-1].outer_radius if self.rings else float(self._radius(self.base.points).max())

    @property
    def rim_level(self) -> float:
        if self.widths:
            return sum(ring.offset for ring in self.rings)
        radii, heights = self.base.points.T
        outermost = heights[radii > (1 - 1e-5) * radii.max()]
        return float(outermost.min() + outermost.max()) / 2

    @property
    def rim_radius(self) -> float:
        return self.outer_radius

    @property
    def part_radii(self) -> dict[str, float]:
        radii = self._radius(self.base.points)[self.base.cells]
        own = {region: float(radii[self.base.in_regions({region})].max()) for region in self.base.region_names}
        return own | {band.region: band.ring.outer_radius for band in self.bands}

    def has(self, edge: str) -> bool:
        return bool(self.base.on_edges({edge}).any())

    def moments(self) -> Moments:
        x, masses = self._masses
        mass, polar = float(masses.sum()), float(masses @ self._radius(x) ** 2)
        if not self.widths:
            return Moments(mass, polar, float(masses @ x[:, 1]), float(masses @ x[:, 1] ** 2))
        widths = np.array([self.widths[name] for name in self.base.region_names])[self.base.regions]
        spread = float(masses.reshape(len(widths), -1).sum(axis=1) @ widths**2 / 12)
        own = Moments(mass, polar, 0.0, spread, *(masses @ x).tolist())
        return Moments.total([own, *(band.moments() for band in self.bands)])

    def _radius(self, x: Floats) -> Floats:
        return self.coordinates.radius(x.T)

    @cached_property
    def _masses(self) -> tuple[Floats, Floats]:
        """Gauss points of the square, folded onto each triangle, and the mass at each."""
        along, share = gauss(6)
        first, second = np.repeat(along, 6), np.outer(1 - along, along).ravel()
        barycentric = np.column_stack([1 - first - second, first, second])
        x = self.base.place(barycentric)
        areas = np.abs(cross(*self.base.tangents(barycentric))) * np.outer(share * (1 - along), share).ravel()
        by_region = np.array([self.widths[name] for name in self.base.region_names]) if self.widths else None
        depth = 2 * np.pi * x[..., 0] if by_region is None else by_region[self.base.regions, None]
        densities = np.array([self.materials[name].density for name in self.base.region_names])
        return x.reshape(-1, 2), (densities[self.base.regions, None] * areas * depth).ravel()
