"""Gauss-Legendre rules on an interval."""

from functools import cache

import numpy as np

from geometry.base import Floats


@cache
def _standard(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(count)


def gauss(count: int, start: float = 0.0, end: float = 1.0) -> tuple[Floats, Floats]:
    """Points and weights, exact for polynomials below degree 2 * count."""
    points, weights = _standard(count)
    half = (end - start) / 2
    return start + half * (points + 1), half * weights
