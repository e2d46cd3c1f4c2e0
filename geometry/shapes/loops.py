"""Joins loose curves into closed loops, and loops into faces."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from geometry.base import Flags, Floats, GeometryError, cross
from geometry.points import Point
from geometry.shapes.curves import Curve
from geometry.shapes.section import Face, Loop, trace
from geometry.slicing import loop_sides


class OpenOutlineError(GeometryError):
    """Other than two curves meet at a point."""

    def __init__(self, place: Point, count: int) -> None:
        super().__init__(
            "geometry", "has an outline that " + ("is open" if count == 1 else "branches or touches itself")
        )
        self.place = place


def loops_of(curves: Iterable[Curve]) -> list[Loop]:
    """Curves join where their ends are equal."""
    left, meeting, loops = dict.fromkeys(curves), defaultdict(list), []
    for curve in left:
        meeting[curve.start].append(curve)
        meeting[curve.end].append(curve)
    for place, joined in meeting.items():
        if len(joined) != 2:
            raise OpenOutlineError(place, len(joined))
    while left:
        loop = [left.popitem()[0]]
        here = loop[0].end
        while here != loop[0].start:
            loop.append(next(curve for curve in meeting[here] if curve in left))
            del left[loop[-1]]
            here = loop[-1].end if loop[-1].start == here else loop[-1].start
        loops.append(tuple(loop))
    return loops


def faces_of(region: str, loops: Iterable[Loop]) -> list[Face]:
    """From the largest. A loop inside an outline is a hole, and one inside a hole is an outline again."""
    ranked = sorted(loops, key=lambda loop: -Face(region, loop).moment(0))
    sides, holes = [loop_sides(trace(loop, 16)) for loop in ranked], dict[int, list[Loop]]()
    for index, loop in enumerate(ranked):
        around = [other for other in range(index) if encloses(sides[other], sides[index][:1, 0])[0]]
        if len(around) % 2 and around[-1] in holes:
            holes[around[-1]].append(loop)
        else:
            holes[index] = []
    return [Face(region, ranked[index], tuple(own)) for index, own in holes.items()]


def encloses(sides: Floats, points: Floats) -> Flags:
    """Which points (n, 2) lie inside closed loops of sides (m, 2, 2), by the even-odd rule."""
    starts, steps = sides[:, 0], sides[:, 1] - sides[:, 0]
    astride = (starts[:, 1] > points[:, 1:]) != (sides[:, 1, 1] > points[:, 1:])
    return np.asarray((astride & (cross(steps, points[:, None] - starts) * steps[:, 1] > 0)).sum(axis=1) % 2 == 1)


def clearances(sides: Floats, points: Floats) -> Floats:
    """From each point to the nearest side."""
    offsets, steps = points[:, None] - sides[:, 0], sides[:, 1] - sides[:, 0]
    feet = np.clip((offsets * steps).sum(axis=2) / (steps**2).sum(axis=1), 0, 1)[..., None] * steps
    return np.asarray(np.linalg.norm(offsets - feet, axis=2).min(axis=1))


def face_sides(face: Face, steps: int = 32) -> Floats:
    """With the material on their left."""
    outline, *holes = (loop_sides(trace(loop, steps)) for loop in face.loops)
    return np.concatenate([outline, *(hole[:, ::-1] for hole in holes)])


def crossing(polygons: Sequence[Floats]) -> Floats | None:
    """A corner beside a place where two sides of these closed polygons cross."""
    starts, ends = np.concatenate(polygons), np.concatenate([np.roll(each, -1, axis=0) for each in polygons])
    steps, low, high = ends - starts, np.minimum(starts, ends), np.maximum(starts, ends)
    for index, (start, step) in enumerate(zip(starts, steps, strict=True)):
        near = np.flatnonzero(np.all((low[:index] <= high[index]) & (high[:index] >= low[index]), axis=1))
        astride = cross(step, starts[near] - start) * cross(step, ends[near] - start)
        across = cross(steps[near], start - starts[near]) * cross(steps[near], ends[index] - starts[near])
        if np.any((astride < 0) & (across < 0)):
            return np.asarray(start)
    return None
