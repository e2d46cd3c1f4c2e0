"""A computed value with a bound on its discretisation error."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fea.singularities import Corner
from geometry.base import Floats
from geometry.points import Position

#: A value below this share of its scale is held to the tolerance of that share, not of itself.
NEAR_ZERO = 0.1
#: An interval that reaches zero has no reciprocal. It stops at this share of the value, which meets no tolerance.
_LEAST_DIVISOR = 1e-3


@dataclass(frozen=True, eq=False)
class Estimate:
    value: float
    error: float
    scale: float = 0.0  #: the size of such values in this model
    #: The error indicator: for each cell, the error that it would leave if all others were exact.
    indicator: Floats | None = None
    place: Position | None = None
    singular: tuple[Corner, ...] = ()  #: corners that make it unbounded; the value then means nothing
    required: bool = True  #: whether refinement must go on until it meets the tolerance
    floored: bool = False  #: the bound is a fixed share of the tolerance, since the estimated error is less
    tolerance: float = 0.0  #: its own, for a value that is worth no finer one
    floor_scale: float = 0.0  #: a size whose floor it has too, since it is found from a reading of that size
    region: str = ""  #: that of `place`
    origin: Any = None  #: whatever its reader wants to remember of how it was read

    def target(self, tolerance: float) -> float:
        return max(tolerance, self.tolerance) * max(abs(self.value), NEAR_ZERO * self.scale)

    def meets(self, tolerance: float) -> bool:
        return bool(self.singular) or self.error <= self.target(tolerance)

    def times(self, factor: float) -> "Estimate":
        size = abs(factor)
        indicator = None if self.indicator is None else self.indicator * size
        return replace(
            self,
            value=self.value * factor,
            error=self.error * size,
            scale=self.scale * size,
            floor_scale=self.floor_scale * size,
            indicator=indicator,
        )

    def __neg__(self) -> "Estimate":
        return self.times(-1)

    def reciprocal(self) -> "Estimate":
        """One over a positive value. The bound is the longer side of the interval."""
        stretch = 1 / (self.value * max(self.value - self.error, _LEAST_DIVISOR * self.value))
        return replace(self.times(stretch), value=1 / self.value, scale=0.0)


def largest_by_cell(count: int, cells: np.ndarray, errors: Floats) -> Floats:
    """The largest of the errors that fall in each of `count` cells."""
    largest = np.zeros(count)
    np.maximum.at(largest, cells, errors)
    return largest


def largest(estimates: Sequence[Estimate]) -> Estimate:
    """The largest of several values. Its bound covers any of them being the true largest."""
    if singular := [estimate for estimate in estimates if estimate.singular]:
        return singular[0]
    top = max(estimates, key=lambda estimate: estimate.value)
    rival = max(estimates, key=lambda estimate: estimate.value + estimate.error)
    excess = [
        np.maximum(each.indicator + each.value - top.value, 0) for each in estimates if each.indicator is not None
    ]
    indicator = np.max(excess, axis=0) if excess else None
    return replace(top, error=rival.value + rival.error - top.value, indicator=indicator, required=True)


def least(estimates: Sequence[Estimate]) -> Estimate:
    return -largest([-estimate for estimate in estimates])
