"""The first mesh of a section: Gmsh fills each face, and the outer sides are bent onto the exact curves."""

from itertools import pairwise

import numpy as np

from geometry.base import Floats, GeometryError, Ints
from geometry.mesh import BULGE_STATIONS, BULGE_TERMS, SIDE_ENDS, Mesh, fit_bulge
from geometry.meshing.gmsh_session import gmsh_model
from geometry.meshing.spacing import halve, space
from geometry.points import Point
from geometry.shapes.curves import Curve
from geometry.shapes.section import Section, walk

# Every option that shapes the result is set, since a caller's Gmsh session may have changed it.
_OPTIONS = {
    "General.NumThreads": 1,
    "Geometry.AutoCoherence": 0,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.MeshOnlyVisible": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.Smoothing": 3,
    "Mesh.RandomSeed": 1,
    "Mesh.RandomFactor": 1e-11,
}

#: A side on a curve, by its two vertices: the curve's number, and the side's number along it.
Owners = dict[tuple[int, int], tuple[int, int]]


def triangulate(section: Section) -> Mesh:
    curves = list(dict.fromkeys(curve for face in section for loop in face.loops for curve in loop))
    stations = space(curves)
    for _ in range(8):
        points, chains = _vertices(curves, stations)
        points, cells, faces = _fill(section, points, dict(zip(curves, chains, strict=True)))
        owners = {
            pair: (curve, side) for curve, chain in enumerate(chains) for side, pair in enumerate(pairwise(chain))
        }
        mesh = _bend(section, curves, stations, owners, points, cells, faces)
        inverted = mesh.inverted()
        if not inverted.any():
            return mesh
        # A side that bends through its cell is halved, which halves the angle that it makes with its chord.
        touched = set(mesh.cells[inverted].flat)
        for index, curve in enumerate(curves):
            if not (curve.straight or curve.whole):
                sides = [side for side, pair in enumerate(pairwise(chains[index])) if touched.issuperset(pair)]
                stations[index] = halve(stations[index], np.array(sides, dtype=np.int64))
    raise GeometryError("geometry", "cannot be meshed without inverted elements; look for walls that nearly touch")


def _vertices(curves: list[Curve], stations: list[Floats]) -> tuple[Floats, list[list[int]]]:
    numbers: dict[Point, int] = {}
    chains = []
    for curve, along in zip(curves, stations, strict=True):
        run = [curve.start, *map(tuple, curve.at(along[1:-1]).tolist()), curve.end]
        chains.append([numbers.setdefault(point, len(numbers)) for point in run])
    return np.array(list(numbers)), chains


def _fill(section: Section, points: Floats, chains: dict[Curve, list[int]]) -> tuple[Floats, Ints, Ints]:
    """All points, the triangles, and the face of each. The given points keep their numbers."""
    origin, size = points.min(axis=0), np.ptp(points, axis=0).max()
    rings = [
        [
            [vertex for curve, ahead in walk(loop) for vertex in chains[curve][:: 1 if ahead else -1][:-1]]
            for loop in face.loops
        ]
        for face in section
    ]
    triangles = {index: np.array(loops) for index, loops in enumerate(rings) if len(loops) == 1 and len(loops[0]) == 3}
    with gmsh_model(_OPTIONS) as gmsh:
        geo, lines = gmsh.model.geo, dict[tuple[int, int], int]()
        for vertex, (x, y) in enumerate(((points - origin) / size).tolist()):
            geo.addPoint(x, y, 0, 0, vertex + 1)
        for start, end in (pair for chain in chains.values() for pair in pairwise(chain)):
            lines[start, end] = geo.addLine(start + 1, end + 1)
            lines[end, start] = -lines[start, end]
            geo.mesh.setTransfiniteCurve(lines[start, end], 2)
        surfaces = {
            index: geo.addPlaneSurface(
                [geo.addCurveLoop([lines[pair] for pair in pairwise(ring + ring[:1])]) for ring in loops]
            )
            for index, loops in enumerate(rings)
            if index not in triangles
        }
        geo.synchronize()
        try:
            gmsh.model.mesh.generate(2)
        except Exception as error:  # Gmsh raises nothing narrower.
            raise GeometryError("geometry", f"Gmsh cannot mesh it ({error}); look for sides that cross") from error
        # Nodes come in the order of the entities that hold them: our points, then those inside the faces.
        tags, places, _ = gmsh.model.mesh.getNodes()
        number = np.zeros(int(tags.max()) + 1, dtype=np.int64)
        number[tags] = np.arange(len(tags))
        for index, surface in surfaces.items():
            triangles[index] = number[gmsh.model.mesh.getElementsByType(2, surface)[1]].reshape(-1, 3)
    if not all(len(block) for block in triangles.values()):
        raise GeometryError("geometry", "Gmsh left a face empty; look for sides that cross")
    inner = places.reshape(-1, 3)[len(points) :, :2] * size + origin
    faces = np.repeat(list(triangles), [len(block) for block in triangles.values()])
    return np.vstack([points, inner]), np.concatenate(list(triangles.values())), faces


def _bend(
    section: Section,
    curves: list[Curve],
    stations: list[Floats],
    owners: Owners,
    points: Floats,
    cells: Ints,
    faces: Ints,
) -> Mesh:
    region_names = tuple(dict.fromkeys(face.region for face in section))
    edge_names = tuple(dict.fromkeys(curve.name for curve in curves if curve.name))
    sides = np.full((len(cells), 3), -1)
    offsets = np.zeros((len(cells), 3, BULGE_TERMS, 2))
    share = (1 + BULGE_STATIONS) / 2
    for cell, pairs in enumerate(cells[:, SIDE_ENDS].tolist()):
        for side, (start, end) in enumerate(pairs):
            if owner := owners.get((start, end)) or owners.get((end, start)):
                curve, (low, high) = curves[owner[0]], stations[owner[0]][owner[1] : owner[1] + 2]
                if curve.name:
                    sides[cell, side] = edge_names.index(curve.name)
                if not curve.straight:
                    along = low + (high - low) * (share if (start, end) in owners else 1 - share)
                    offsets[cell, side] = curve.at(along) - points[start] - np.outer(share, points[end] - points[start])
    regions = np.array([region_names.index(face.region) for face in section])[faces]
    return Mesh.from_patches(points, cells, regions, sides, (region_names, edge_names), fit_bulge(offsets))
