"""A disc as a solid: a narrow wedge of it, with its shaft and rings, on one side of any plane of symmetry.

Its faces have the names of the section's edges, and `spoke_cut`, `midspan_cut` and `mid_plane`, as a wheel's have.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from geometry.base import Floats, GeometryError
from geometry.shapes.disc import Disc
from geometry.shapes.section import trace
from geometry.shapes.solids import Solid, Turned, on_a_cut, on_a_section

#: The wedge is about this many times as wide as its finest feature, which fills it with well-shaped cells and few of
#: them; but it is from 1° to 10°.
_WIDTH, _WEDGES = 3.0, (18, 180)
#: A face that leaves the axis at less than this slope is flat.
_FLAT = 1e-4


@dataclass(frozen=True)
class SolidDisc:
    disc: Disc

    def __post_init__(self) -> None:
        """Singular edges are found in a solid, and singular points are not."""
        ends = [
            (point[1], sign * curve.tangent(np.array(along)))
            for curve in self.disc.outline
            for point, other, along, sign in ((curve.start, curve.end, 0.0, 1), (curve.end, curve.start, 1.0, -1))
            if point[0] == 0 < other[0]
        ]
        for upward, (_, (outward, rise)) in zip((-1, 1), sorted(ends, key=lambda end: end[0]), strict=False):
            if upward * rise > _FLAT * abs(outward):
                cause = "cannot be solid: the disc has a conical hollow on its axis, whose tip is singular. "
                raise GeometryError("analysis.model", cause + "The axisymmetric model gives its nominal margins")

    @cached_property
    def wall(self) -> float:
        """About the thickness of the disc."""
        face = self.disc.section[0]
        return 2 * face.moment(0) / sum(curve.length for curve in face.outline)

    @cached_property
    def count(self) -> int:
        """How many pairs of wedges make the disc."""
        curves = [curve for curve in self.disc.outline if not curve.straight]
        angles = [
            self.wall / self.disc.outer_radius,
            *(curve.length / 3 / max(curve.start[0], curve.end[0]) for curve in curves),
        ]
        return int(np.clip(math.pi / (_WIDTH * min(angles)), *_WEDGES))

    @cached_property
    def mid_plane(self) -> float | None:
        points = np.concatenate([trace(face.outline, 8) for face in self.disc.section])
        level = float(points[:, 1].min() + points[:, 1].max()) / 2
        gaps = np.linalg.norm(points[:, None] - points * (1, -1) - (0, 2 * level), axis=2).min(axis=1)
        return level if gaps.max() < 1e-9 * self.disc.outer_radius else None

    def recipe(self) -> Solid:
        size = max(self.disc.outer_radius, *(np.abs(trace(face.outline)).max() for face in self.disc.section))
        return Solid(tuple(map(Turned.of, self.disc.section)), float(size), math.pi / self.count, self.mid_plane)

    def lift(self, places: Floats) -> Floats:
        """Where points (..., 2) of the section lie in the wedge."""
        radius, z = places[..., 0], places[..., 1]
        height = z if self.mid_plane is None else self.mid_plane + np.abs(z - self.mid_plane)
        return np.stack([radius, 0 * radius, height], axis=-1)

    def name_of(self, points: Floats) -> str:
        """The name of the face that these points (n, 3) lie on."""
        reach = 1e-6 * self.disc.outer_radius
        return on_a_cut(self.recipe(), points, reach) or on_a_section(self.disc.section, points, reach) or "free"
