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
