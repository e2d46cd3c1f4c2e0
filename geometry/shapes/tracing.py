"""The outlines of a mesh's regions as curves, so that it can be cut and added to as a drawing can."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from geometry.base import Floats, cross
from geometry.mesh import BULGE_STATIONS, SIDE_ENDS, Mesh, fit_bulge
from geometry.points import Point
from geometry.shapes.curves import ORIGIN, Arc, Curve, Trace, as_point
from geometry.shapes.loops import faces_of, loops_of
from geometry.shapes.section import Section

#: A side that leaves its chord by under this share of its length is straight.
_STRAIGHT = 1e-6


def traced(mesh: Mesh, circles: tuple[str, ...] = ()) -> Section:
    """Edges named in `circles` become true arcs about the origin."""
    numbers, along = mesh.side_numbers, (1 + BULGE_STATIONS[:, None]) / 2
    runs = [mesh.place(np.eye(3)[start] * (1 - along) + np.eye(3)[end] * along) for start, end in SIDE_ENDS]
    curves: dict[int, Curve] = {}
    owners: dict[int, set[str]] = defaultdict(set)
    for region in mesh.region_names:
        for cell, side in zip(*np.nonzero(mesh.outline({region})), strict=True):
            name, ends = (*mesh.edge_names, "")[mesh.sides[cell, side]], mesh.points[mesh.cells[cell, SIDE_ENDS[side]]]
            start, end = map(as_point, ends)
            curve = Arc(start, end, ORIGIN) if name in circles else _through(ends, runs[side][cell])
            curves[numbers[cell, side]] = replace(curve, name=name)
            owners[numbers[cell, side]].add(region)
    joined = _straightened({curve: frozenset(owners[number]) for number, curve in curves.items()})
    return tuple(
        face
        for region in mesh.region_names
        for face in faces_of(region, loops_of(curve for curve, regions in joined.items() if region in regions))
    )


def _through(ends: Floats, samples: Floats) -> Curve:
    chord = ends[1] - ends[0]
    offsets = samples - ends[0] - np.outer((1 + BULGE_STATIONS) / 2, chord)
    if np.abs(cross(offsets, chord)).max() < _STRAIGHT * (chord @ chord):
        return Curve(as_point(ends[0]), as_point(ends[1]))
    terms = fit_bulge(offsets)

    def path(along: Floats) -> Floats:
        place = 2 * along - 1
        bulge = np.polynomial.polynomial.polyvander(place, len(terms) - 1).reshape(*np.shape(along), -1) @ terms
        return np.asarray(ends[0] + np.multiply.outer(along, chord) + np.expand_dims(1 - place**2, -1) * bulge)

    return Trace(as_point(ends[0]), as_point(ends[1]), path)


def _straightened(curves: dict[Curve, frozenset[str]]) -> dict[Curve, frozenset[str]]:
    """With each run of lines made one."""
    meeting: dict[Point, list[Curve]] = defaultdict(list)
    for curve in curves:
        meeting[curve.start].append(curve)
        meeting[curve.end].append(curve)
    for place, (one, other, *more) in meeting.items():
        first, last = (each.end if each.start == place else each.start for each in (one, other))
        back, ahead = np.subtract(first, place), np.subtract(last, place)
        level = abs(cross(back, ahead)) < -_STRAIGHT * (back @ ahead)
        if level and not more and one.straight and other.straight and one.name == other.name:
            line = Curve(first, last, name=one.name)
            curves[line] = curves.pop(one) | curves.pop(other)
            for end, old in ((first, one), (last, other)):
                meeting[end][meeting[end].index(old)] = line
    return curves
