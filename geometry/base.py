"""Array types and the error that every shape raises."""

import numpy as np
from numpy.typing import NDArray

from geometry.points import Position

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

#: Largest ratio of a rotor's size to its mean wall, and to its smallest feature.
MAX_SLENDERNESS = 2_000
MAX_FEATURE_RATIO = 100_000


class GeometryError(ValueError):
    """A shape that cannot exist or cannot be meshed.

    `key` names the dimension to blame. Where a smaller one would fit, `largest` is that length; or, if it
    was only `tried`, one that works.
    """

    def __init__(self, key: str, cause: str, largest: float | None = None, tried: bool = False) -> None:
        super().__init__(key, cause, largest, tried)
        self.key, self.cause, self.largest, self.tried = key, cause, largest, tried

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}"


def cross(first: Floats, second: Floats) -> Floats:
    """The 2D cross product over the last axis."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def rotation(angle: float) -> Floats:
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def as_position(vector: Floats) -> Position:
    return tuple(vector.tolist())


def circle_centre(points: Floats) -> Floats:
    """Of the circle through the first point that fits the rest best, by least squares on 2·d·c = |d|²."""
    offsets = points - points[0]
    return np.asarray(points[0] + np.linalg.lstsq(2 * offsets, np.sum(offsets**2, axis=1), rcond=None)[0])


def twice_areas(triangles: Floats) -> Floats:
    """Of triangles (n, 3, 2): negative where the vertices run clockwise."""
    return cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
