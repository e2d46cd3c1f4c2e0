"""Where the first mesh puts its vertices along each curve."""

import numpy as np

from geometry.base import Floats, GeometryError, Ints, cross
from geometry.shapes.curves import Curve

MAX_SIDES = 6_000
_MAX_TURN = np.radians(31)
_WALLS = 2.0  # a side may be this many times the distance to a wall that faces it
_GROWTH = 1.3  # and may exceed twice a smaller side by this much per unit of distance from it


def space(curves: list[Curve]) -> list[Floats]:
    """Parameter values along each curve, close where it bends, faces a near wall or nears smaller sides."""
    stations = [_by_bending(curve) for curve in curves]
    ends = [{curve.start, curve.end} for curve in curves]
    joined = np.array([[bool(mine & theirs) for theirs in ends] for mine in ends])
    whole = np.array([curve.whole for curve in curves])
    while True:
        points = [curve.at(along) for curve, along in zip(curves, stations, strict=True)]
        owner = np.repeat(np.arange(len(curves)), [len(along) - 1 for along in stations])
        if len(owner) > MAX_SIDES:
            cause = f"has walls so thin, or so nearly touching, that its outline needs over {MAX_SIDES} elements"
            raise GeometryError("geometry", cause)
        starts, stops = (np.concatenate([run[part] for run in points]) for part in (slice(-1), slice(1, None)))
        coarse = _too_long(starts, stops, owner, joined) & ~whole[owner]
        if not coarse.any():
            return stations
        for index in np.unique(owner[coarse]):
            stations[index] = halve(stations[index], np.flatnonzero(coarse[owner == index]))


def halve(along: Floats, sides: Ints) -> Floats:
    return np.insert(along, sides + 1, (along[sides] + along[sides + 1]) / 2)


def _by_bending(curve: Curve) -> Floats:
    if curve.whole:
        return np.array([0.0, 1.0])
    count = max(1, int(np.ceil(curve.length / curve.size - 1e-9)))
    if curve.straight:
        return np.linspace(0, 1, count + 1)
    fine = np.linspace(0, 1, 257)
    chords = np.diff(curve.at(fine), axis=0)
    turns = np.abs(np.arctan2(cross(chords[:-1], chords[1:]), np.sum(chords[:-1] * chords[1:], axis=1)))
    along = np.linspace(0, 1, max(count, int(np.ceil(turns.sum() / _MAX_TURN))) + 1)
    turned = np.concatenate([[0], np.cumsum(turns)])
    for _ in range(6):
        sharp = np.diff(np.interp(along, (fine[1:] + fine[:-1]) / 2, turned)) > _MAX_TURN * 1.05
        along = halve(along, np.flatnonzero(sharp))
    return along


def _too_long(starts: Floats, stops: Floats, owner: Ints, joined: np.ndarray) -> np.ndarray:
    steps = stops - starts
    lengths = np.hypot(*steps.T)
    allowed = np.empty(len(lengths))
    for first in range(0, len(lengths), 256):
        block = slice(first, first + 256)
        distance = np.minimum(
            _distance((starts[block] + steps[block] / 2)[:, None], starts, steps),
            _distance(starts + steps / 2, starts[block, None], steps[block, None]),
        )
        walls = np.where(joined[owner[block]][:, owner], np.inf, _WALLS * distance)
        allowed[block] = np.minimum(walls, 2 * lengths + _GROWTH * distance).min(axis=1)
    return np.asarray(lengths > allowed * (1 + 1e-6))


def _distance(points: Floats, starts: Floats, steps: Floats) -> Floats:
    dx, dy = points[..., 0] - starts[..., 0], points[..., 1] - starts[..., 1]
    run, rise = steps[..., 0], steps[..., 1]
    along = np.clip((dx * run + dy * rise) / (run**2 + rise**2), 0, 1)
    return np.asarray(np.sqrt((dx - along * run) ** 2 + (dy - along * rise) ** 2))
