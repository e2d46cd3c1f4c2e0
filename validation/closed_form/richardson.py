"""The observed order and the grid convergence index of three results, after Celik and others (2008)."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Extrapolation(NamedTuple):
    order: float
    limit: float
    convergence_index: float


def extrapolate(sizes: Sequence[float], values: Sequence[float]) -> Extrapolation | None:
    """Finest first. There is no answer for results that swing or diverge, as those at a sharp corner do."""
    near, far = values[1] - values[0], values[2] - values[1]
    first, second = sizes[1] / sizes[0], sizes[2] / sizes[1]
    if near * far <= 0 or far / near <= math.log(second) / math.log(first):
        return None
    low, high = 1e-9, 40.0
    for _ in range(60):
        order = (low + high) / 2
        ratio = first**order * (second**order - 1) / (first**order - 1)
        low, high = (order, high) if ratio < far / near else (low, order)
    step = near / (first**order - 1)
    return Extrapolation(order, values[0] - step, 1.25 * abs(step / values[0]))
