"""A solid from another program that no plane model can stand for, with the shaft and the rings that a case adds.

Faces: its planes of symmetry, `bore` or `seat`, `rim`, `ring1_seat`, ..., those of bolts and a key, and `free`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from geometry.base import Floats, GeometryError
from geometry.coordinates import CARTESIAN, Coordinates
from geometry.materials import Material
from geometry.shapes.curves import polygon
from geometry.shapes.cuts import Holes, Keyway
from geometry.shapes.rotor import Band, Moments, Ring, Seat, Shaft, Span, bands_on, materials_of, seats_of
from geometry.shapes.section import Face
from geometry.shapes.skin import Skin, area_of
from geometry.shapes.solid_cuts import name_of_cut
from geometry.shapes.solids import Solid, Turned, on_a_cut
from geometry.solid_mesh import SolidMesh

#: Cells follow a cylinder to this share of its radius.
_ROUND = 4e-3
#: Sections are looked at on this many half planes through a wedge.
_SECTIONS = 24


class Land(NamedTuple):
    """A cylinder about the axis."""

    radius: float
    span: Span
    region: str
    share: float  #: of the whole cylinder that is there


@dataclass(frozen=True, eq=False)
class Wedge:
    """The least piece of the part that its symmetry leaves, as it was read."""

    recipe: Solid  #: it has no pieces if the part came as a mesh
    mesh: SolidMesh
    volumes: Mapping[str, Moments]
    largest: float  #: the size of a cell
    count: int  #: how often the part repeats round the axis
    phase: float  #: it is turned back by this
    bolts: Holes | None = None
    keyway: Keyway | None = None

    @cached_property
    def skin(self) -> Skin:
        return Skin.of(self.mesh, np.ones(len(self.mesh), dtype=bool), self.recipe)

    @cached_property
    def sections(self) -> dict[float, Floats]:
        """By their angles, from the fullest. None lies on a cut."""
        shares = np.clip(np.linspace(0, 1, _SECTIONS * (1 if self.count > 2 else 4)), 1e-3, 1 - 1e-3)
        found = {angle: self.skin.section(angle) for angle in (shares * (self.recipe.angle or 2 * np.pi)).tolist()}
        return dict(sorted(found.items(), key=lambda item: -round(area_of(item[1]) / self.recipe.size**2, 5)))

    @cached_property
    def radii(self) -> Span:
        """The least is zero if the solid reaches the axis."""
        radii = np.hypot(*self.mesh.nodes[:, :4, :2].T)
        solid = min(sides[..., 0].min() for sides in self.sections.values() if len(sides)) == 0
        return 0.0 if solid else float(radii.min()), float(radii.max())

    @cached_property
    def levels(self) -> Span:
        return float(self.skin.triangles[..., 2].min()), float(self.skin.triangles[..., 2].max())

    @cached_property
    def bore(self) -> Land | None:
        return self._land(self.radii[0]) if self.radii[0] else None

    @cached_property
    def rim(self) -> Land | None:
        return self._land(self.radii[1])

    def _land(self, radius: float) -> Land | None:
        mesh = self.mesh
        surfaces = [each for each in range(len(mesh.surface_names)) if is_on(mesh.surface_nodes(each), radius)]
        if not surfaces:
            return None
        heights = np.concatenate([mesh.surface_nodes(each)[:, 2] for each in surfaces])
        level, high = self.recipe.mid_plane, float(heights.max())
        span = float(heights.min()) if level is None else 2 * level - high, high
        corners = self.skin.triangles
        corners = corners[np.abs(np.hypot(corners[..., 0], corners[..., 1]) / radius - 1).max(axis=1) < _ROUND]
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        area = np.abs(np.sum(normals[:, :2] * corners[:, 0, :2], axis=1)).sum() / (2 * radius)
        region = mesh.region_names[mesh.regions[np.isin(mesh.surfaces, surfaces).any(axis=1).argmax()]]
        return Land(radius, span, region, float(area / ((self.recipe.angle or 2 * np.pi) * radius * np.ptp(span))))


def is_on(points: Floats, radius: float) -> bool:
    """Whether a surface's points (n, 3) lie on a cylinder. A narrow ring or chamfer beside it does not."""
    off = np.abs(np.hypot(points[:, 0], points[:, 1]) - radius).max()
    return bool(off < min(_ROUND * radius, 0.3 * np.ptp(points[:, 2])))


@dataclass(frozen=True, eq=False)
class Body:
    wedge: Wedge
    own: Mapping[str, Material]  #: by region
    shaft: Shaft | None = None
    rings: tuple[Ring, ...] = ()
    coordinates: ClassVar[Coordinates] = CARTESIAN

    def __post_init__(self) -> None:
        if self.shaft and self.shaft.bore_radius >= self.bore_radius:
            raise GeometryError("shaft.bore_radius", "must be less than the rotor's bore", self.bore_radius)
        _ = self.bands

    @property
    def holes(self) -> tuple[Holes, ...]:
        return (self.wedge.bolts,) if self.wedge.bolts else ()

    @property
    def keyway(self) -> Keyway | None:
        return self.wedge.keyway

    @property
    def materials(self) -> dict[str, Material]:
        return materials_of(self.shaft, dict(self.own), self.rings)

    @cached_property
    def bands(self) -> tuple[Band, ...]:
        rim = self.wedge.rim
        return bands_on(self.rings, rim.radius, rim.span) if rim else ()

    @property
    def shaft_span(self) -> Span:
        """A shaft of stated length is centred on the bore."""
        assert self.wedge.bore
        (low, high), length = self.wedge.bore.span, self.shaft and self.shaft.length
        if not length or np.isclose(length, high - low, rtol=1e-4):
            return low, high
        return (low + high - length) / 2, (low + high + length) / 2

    @property
    def seats(self) -> tuple[Seat, ...]:
        region, length = (
            (bore.region, min(self.key_length, np.ptp(self.shaft_span))) if (bore := self.wedge.bore) else ("", 0)
        )
        return seats_of(self.shaft, region, self.bore_radius, float(length), self.bands)

    @property
    def key_length(self) -> float:
        return float(np.ptp(self.wedge.bore.span)) if self.wedge.bore else 0.0

    def regions_on(self, edge: str) -> tuple[str, ...]:
        """Of those that a key bears on."""
        return (self.wedge.bore.region,) if self.wedge.bore else ()

    @property
    def bore_radius(self) -> float:
        return self.wedge.bore.radius if self.wedge.bore else 0.0

    @property
    def outer_radius(self) -> float:
        return self.rings[-1].outer_radius if self.rings else self.wedge.radii[1]

    @property
    def rim_radius(self) -> float:
        return self.outer_radius

    @property
    def rim_level(self) -> float:
        return (
            sum(self.bands[-1].span if self.bands else self.wedge.rim.span if self.wedge.rim else self.wedge.levels) / 2
        )

    @property
    def part_radii(self) -> dict[str, float]:
        mesh = self.wedge.mesh
        own = {region: float(np.hypot(*mesh.nodes[mesh.in_regions({region}), :, :2].T).max()) for region in self.own}
        return own | {band.region: band.ring.outer_radius for band in self.bands}

    def moments(self) -> Moments:
        own = Moments.total(each.times(self.own[name].density) for name, each in self.wedge.volumes.items())
        return Moments.total([self.wedge.recipe.whole(own), *(band.moments() for band in self.bands)])

    @cached_property
    def recipe(self) -> Solid:
        boxes = [(band.region, band.inner_radius, band.ring.outer_radius, *band.span) for band in self.bands]
        boxes += [("shaft", self.shaft.bore_radius, self.bore_radius, *self.shaft_span)] if self.shaft else []
        added = (
            Turned.of(Face(region, polygon([(inner, low), (outer, low), (outer, high), (inner, high)], [""] * 4)))
            for region, inner, outer, low, high in boxes
        )
        bare = self.wedge.recipe
        size = max([bare.size, *(abs(each) for box in boxes for each in box[1:])])
        level = None if any(ring.offset for ring in self.rings) else bare.mid_plane
        return replace(bare, pieces=(*bare.pieces, *added), size=size, mid_plane=level)

    def name_of(self, points: Floats) -> str:
        """The name of the face that these points (n, 3) lie on, until `with_seats` sees what touches it."""
        size = self.recipe.size
        cylinders = {"seat": self.bore_radius, **{f"{band.region}_seat": band.inner_radius for band in self.bands}}
        lands = (name for name, radius in {**cylinders, "rim": self.outer_radius}.items() if is_on(points, radius))
        return (
            on_a_cut(self.recipe, points, 1e-5 * size)
            or next(lands, None)
            or name_of_cut(points, self.holes, self.keyway, self.bore_radius, 2e-5 * size)
            or "free"
        )

    def with_seats(self, mesh: SolidMesh) -> SolidMesh:
        """A seat is where two parts touch."""
        names = list(mesh.surface_names)
        for surface, name in enumerate(names):
            regions = {mesh.region_names[each] for each in mesh.regions[(mesh.surfaces == surface).any(axis=1)]}
            if name.endswith("seat") and len(regions) == 1:
                names[surface] = "shaft_side" if regions == {"shaft"} else "bore" if name == "seat" else "free"
        return replace(mesh, surface_names=tuple(names))
