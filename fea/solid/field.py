"""Lays a solid's solution out as a field of nodal values."""

from collections.abc import Sequence

import numpy as np

from fea.adaptivity.estimator import ErrorEstimator
from fea.field import Field
from fea.nodal import nodal_stress, small_triangles
from fea.solid.space import SolidSpace
from fea.wedges import cuts_of
from geometry.mesh import with_images
from geometry.simplices import node_indices, quadratic_nodes
from geometry.solid_mesh import MIRROR, turns

_FLIP = np.diag([1.0, 1.0, -1.0])


def solid_field(estimator: ErrorEstimator, others: Sequence[ErrorEstimator], *, turned: bool = False) -> Field:
    space, model = estimator.space, estimator.space.model
    assert isinstance(space, SolidSpace)
    order, outer, cuts = space.order, space.boundary, with_images(*cuts_of(model))
    nodes, numbers, stress = nodal_stress(estimator, others, node_indices(order) / order)
    faces, on_a_face = numbers[outer.cells[:, None], space.facet_nodes(outer)], node_indices(order, 2)
    pieces, points = small_triangles(on_a_face / order, order), space.x[:, nodes].T
    # Each triangle is turned to run anticlockwise, seen from outside.
    triangles, normals = faces[:, pieces], space.on_facets(outer, np.full((1, 3), 1 / 3)).normal[..., 0].T
    first, second = (points[triangles[..., corner]] - points[triangles[..., 0]] for corner in (1, 2))
    inward = np.sum(np.cross(first, second) * normals[:, None], axis=2) < 0
    triangles[inward] = triangles[inward, ::-1]
    on_cuts = space.mesh.on_faces(cuts)[outer.cells, outer.local]
    runs = [np.flatnonzero(on_a_face[:, vertex] == 0) for vertex in range(3)]
    runs = [run[np.argsort(on_a_face[run, vertex - 1])] for vertex, run in enumerate(runs)]
    flips = [np.eye(3), MIRROR] if model.mirrored else [np.eye(3)]
    mid_plane = space.x[2, space.nodes_on(space.facets({"mid_plane"}))]
    flips += [_FLIP @ flip for flip in flips] if mid_plane.size else []
    singular = (corner for corner in estimator.corners if estimator.unbounded_at(corner))
    return Field(
        points=points,
        triangles=triangles.reshape(-1, 3),
        regions=np.repeat(space.regions[outer.cells], len(pieces)),
        region_names=space.mesh.region_names,
        displacement=estimator.fine.displacement[:, nodes].T,
        stress=stress,
        element_sides=faces[:, runs].reshape(-1, order + 1),
        revolved=False,
        images=np.array([turn @ flip for turn in turns(model.copies // len(flips)) for flip in flips]),
        singular_points=tuple(point for corner in singular for point, _ in corner.chords),
        tetrahedra=numbers[:, quadratic_nodes(order)],
        on_cuts=np.repeat(on_cuts, len(pieces)),
        cell_regions=space.regions,
        turned=turned,
        mid_plane=float(mid_plane.mean()) if mid_plane.size else 0.0,
    )
