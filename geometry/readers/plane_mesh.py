"""Makes a section or a face of a file's triangles and quadrilaterals, and refuses a broken one."""

from dataclasses import replace

import numpy as np

from geometry.base import Floats, GeometryError, Ints, twice_areas
from geometry.coordinates import CARTESIAN
from geometry.mesh import SIDE_ENDS, Mesh, side_numbers
from geometry.meshing.rounding import round_outline
from geometry.readers import placement
from geometry.readers.elements import KINDS, ON_A_PLANE, Elements, regions_of, require_no_hidden_mirror
from geometry.readers.reading import Found, Stated, fault

MAX_CELLS = 50_000
# Each kind of cell as triangles: three vertices, then the node in the middle of the side opposite each, or -1.
_TRIANGLES = {
    "triangle": [[0, 1, 2, -1, -1, -1]],
    "triangle6": [[0, 1, 2, 4, 5, 3]],
    "quad": [[0, 1, 2, -1, -1, -1], [0, 2, 3, -1, -1, -1]],
    "quad8": [[0, 1, 2, 5, -1, 4], [0, 2, 3, 6, 7, -1]],
    "quad9": [[0, 1, 2, 5, -1, 4], [0, 2, 3, 6, 7, -1]],
}


def plane_mesh(elements: Elements, stated: Stated) -> Found:
    unit, used = stated.unit_or(None), elements.used
    if elements.revolved:
        if stated.axis not in (None, "y"):
            raise fault("must be left out, since the file's axisymmetric elements set it", "axis")
        stated = replace(stated, axis="y")
    regions, flat = regions_of(elements, stated, unit), np.zeros((len(elements.points), 2))
    if not (stated.axis or regions.widths):
        raise placement.is_face_or_section()
    flat[used], coordinates, frame = placement.flatten(elements.points[used] * unit, stated)
    if coordinates != CARTESIAN:
        require_no_hidden_mirror(elements, stated, frame.axes[2], unit)
    nodes, parents = _triangles(elements)
    copies = placement.images(flat[used], coordinates, stated)
    if len(nodes) * len(copies) > MAX_CELLS:
        cause = f"has {len(nodes) * len(copies):,} triangles, and the limit is {MAX_CELLS:,}. "
        raise fault(f"{cause}A coarse mesh is enough: it is refined as needed")
    nodes = np.concatenate([np.where(nodes < 0, -1, nodes + copy * len(flat)) for copy in range(len(copies))])
    flat, tags = (
        np.concatenate([flat @ turn.T + shift for turn, shift in copies]),
        np.tile(regions.tags[parents], len(copies)),
    )
    corners, size = np.unique(nodes[:, :3]), np.ptp(flat[nodes[:, :3]].reshape(-1, 2), axis=0).max()
    firsts, cells = np.unique(
        placement.clusters(flat[corners], size * (ON_A_PLANE if copies[1:] else 1e-8)), return_inverse=True
    )
    vertices, cells = flat[corners[firsts]], cells[np.searchsorted(corners, nodes[:, :3])]
    # A quadrilateral that repeats a node is a triangle.
    whole = ~(
        np.char.startswith(np.array(elements.kinds), "quad")[np.tile(parents, len(copies))]
        & (cells == np.roll(cells, 1, 1)).any(1)
    )
    cells, nodes, tags = cells[whole], nodes[whole], tags[whole]
    # Gmsh 2.2 files repeat a cell for each group that it is in; a named region wins.
    ranked = np.argsort(-tags, kind="stable")
    kept = np.sort(ranked[np.unique(np.sort(cells[ranked], axis=1), axis=0, return_index=True)[1]])
    cells, nodes, tags = cells[kept], nodes[kept], tags[kept]
    try:
        _check(vertices, cells)
    except GeometryError as error:
        if stated.sectors == 1:
            raise
        raise fault(
            f"makes a mesh that {error.cause}. Check symmetry and centre; the nodes on the two cuts must match",
            "sectors",
        ) from error
    middles = np.where(nodes[:, 3:, None] >= 0, flat[nodes[:, 3:]], vertices[cells[:, SIDE_ENDS]].mean(axis=2))
    if coordinates == CARTESIAN and stated.sectors == 1:
        loops = _loops(vertices, cells, middles, nodes[:, 3:] >= 0)
        centre = placement.centre_of(loops) if stated.centre is None else placement.surrounded(loops)
        vertices, middles, frame = vertices - centre, middles - centre, placement.shifted(frame, centre)
    present, tags = np.unique(tags, return_inverse=True)
    names = tuple(regions.names[tag] for tag in present)
    bulges = round_outline(vertices, cells, tags, middles)
    mesh = Mesh.from_patches(vertices, cells, tags, np.full(cells.shape, -1), (names, ()), bulges)
    if (inverted := mesh.inverted()).any():
        x, y = vertices[cells[inverted.argmax()]].mean(axis=0) / unit
        raise fault(f"has a curved side that cuts through its element near ({x:.4g}, {y:.4g}); mesh it finer there")
    return Found(
        placement.name_edges(mesh, coordinates),
        coordinates,
        frame,
        regions.widths if coordinates == CARTESIAN else None,
        regions.owners,
        (*elements.warnings, *regions.warnings),
    )


def _triangles(elements: Elements) -> tuple[Ints, Ints]:
    """Six node numbers for each triangle, and the cell that it comes from."""
    blocks, parents = [], []
    for kind in dict.fromkeys(elements.kinds):
        own = np.flatnonzero(np.equal(elements.kinds, kind))
        data = elements.cells[own, : KINDS[kind][1]]
        data = _best_diagonal(data, elements.points) if kind.startswith("quad") else data
        filled = np.column_stack([data, np.full(len(data), -1)])
        blocks += [filled[:, triangle] for triangle in _TRIANGLES[kind]]
        parents += [own] * len(_TRIANGLES[kind])
    return np.concatenate(blocks), np.concatenate(parents)


def _loops(vertices: Floats, cells: Ints, middles: Floats, given: np.ndarray) -> list[Floats]:
    """The nodes round each outline, with any mid-side ones."""
    numbers, backward = side_numbers(cells), twice_areas(vertices[cells]) < 0
    onward, loops = {}, []
    for cell, side in zip(*np.nonzero(np.bincount(numbers.ravel())[numbers] == 1), strict=True):
        start, end = cells[cell, SIDE_ENDS[side]][:: -1 if backward[cell] else 1]
        onward[start] = end, [vertices[start], middles[cell, side]][: 1 + given[cell, side]]
    while onward:
        here, loop = next(iter(onward)), []
        while here in onward:
            here, points = onward.pop(here)
            loop += points
        loops.append(np.array(loop))
    return loops


def _best_diagonal(quads: Ints, points: Floats) -> Ints:
    """Turns each quadrilateral so that the cut from its first vertex splits its widest angle."""
    corners = points[quads[:, :4]]
    ahead, behind = (np.roll(corners, shift, axis=1) - corners for shift in (-1, 1))
    normals = np.cross(ahead, behind)
    sines = np.linalg.norm(normals, axis=2) * np.sign(np.sum(normals * normals.sum(axis=1, keepdims=True), axis=2))
    widest = (np.arctan2(sines, np.sum(ahead * behind, axis=2)) % (2 * np.pi)).argmax(axis=1)
    turn = np.array([1, 2, 3, 0, 5, 6, 7, 4, 8])[: quads.shape[1]]
    return np.where((widest % 2 == 1)[:, None], quads[:, turn], quads)


def _check(points: Floats, cells: Ints) -> None:
    from scipy.sparse import coo_matrix, csgraph

    corners = points[cells]
    areas = twice_areas(corners)
    if np.any(np.abs(areas) <= 1e-7 * np.ptp(corners, axis=1).max(axis=1) ** 2):
        raise fault("has an element with no area")
    directed = np.where((areas > 0)[:, None], cells, cells[:, ::-1])[:, SIDE_ENDS].reshape(-1, 2)
    if len(np.unique(directed, axis=0)) < len(directed):
        raise fault("has elements that overlap or are turned inside out")
    _, sides, uses = np.unique(np.sort(directed, axis=1), axis=0, return_inverse=True, return_counts=True)
    touching = coo_matrix((np.ones(len(directed)), (np.arange(len(directed)) // 3, sides.ravel()))).tocsr()
    if (pieces := csgraph.connected_components(touching @ touching.T)[0]) > 1:
        raise fault(f"is in {pieces} pieces that share no element side; join them into one mesh")
    if np.bincount(directed[uses[sides.ravel()] == 1].ravel()).max() > 2:
        raise fault("has a hanging node, or parts that touch at a single node; make the mesh conforming")
