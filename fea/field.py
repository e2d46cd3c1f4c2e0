"""A solution as plain read-only arrays, for plots, notebooks and VTU files."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from geometry.base import Flags, Floats, Ints
from geometry.points import Position


@dataclass(frozen=True, eq=False)
class Field:
    """Stress is averaged at each node within a region, for display. Reported quantities are not read from it."""

    points: Floats  #: (n, 2): r and z of a disc, or x and y of a wheel
    triangles: Ints  #: (m, 3): each element cut along its own nodes
    regions: Ints  #: (m,), into region_names
    region_names: tuple[str, ...]
    displacement: Floats  #: (n, 2)
    stress: Mapping[str, Floats]  #: von_mises, principal, hoop, radial and axial, each (n,)
    element_sides: Ints  #: (k, 5): the points along each side of each element
    revolved: bool
    images: Floats  #: (copies, 2, 2): maps that lay copies of this sector into the whole wheel
    singular_points: tuple[Position, ...]
    #: Of a solid, whose arrays have three coordinates, and whose `triangles` and `element_sides` are its surface's.
    tetrahedra: Ints | None = None  #: (cells, 10), in VTK's order
    on_cuts: Flags | None = None  #: (m,): the triangles that lie on a plane of symmetry
    cell_regions: Ints | None = None  #: (cells,)
    turned: bool = False  #: whether a solid is a body of revolution
    mid_plane: float = 0.0  #: the z that a solid's images are mirrored about
    caption: str = ""  #: which state it shows

    def laid_out(self, image: Floats) -> Floats:
        """The points of one copy."""
        centre = np.array([0, 0, self.mid_plane])[: len(image)]
        return np.asarray((self.points - centre) @ image.T + centre)

    def __post_init__(self) -> None:
        for array in (*vars(self).values(), *self.stress.values()):
            if isinstance(array, np.ndarray):
                array.flags.writeable = False
