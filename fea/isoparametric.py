"""The map from a curved simplex to space, and back, in any dimension."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fea.space import Space
from geometry.base import Floats, Ints


def interpolated(values: Floats, table: Floats) -> Floats:
    """(terms, fields, cells, k), from values (fields, cells, nodes) and shapes (terms, [cells,] k, nodes)."""
    if table.ndim == 3:
        flat = values.reshape(-1, values.shape[-1]) @ table.transpose(0, 2, 1)
        return np.asarray(flat.reshape(len(table), *values.shape[:2], table.shape[1]))
    return np.asarray((table @ values.transpose(1, 2, 0)).transpose(0, 3, 1, 2))


class PointSearch(NamedTuple):
    """Newton's method on the map of each cell that might hold a point. Distances are barycentric."""

    inverse: Callable[[Floats], tuple[Floats, Floats]]  #: of Jacobians, with their determinants
    steps: int
    astray: float  #: a cell is given up once the place is this far outside it
    on_boundary: float  #: a point this far outside a cell is taken to be on its curved boundary

    def locate(self, space: Space, points: Floats, which: Ints, owners: Ints, places: Floats) -> tuple[Ints, Floats]:
        """As `Space.locate`. Each `points[which]` is sought in its cell of `owners`, by moving its one of `places`."""
        miss, active = np.zeros(len(which)), np.arange(len(which))
        for _ in range(self.steps):
            x, jacobian = space.geometry(owners[active], places[active])
            step = np.einsum("ijnk,jnk->nki", self.inverse(jacobian)[0], points[which[active]].T[:, :, None] - x)
            miss[active] = np.abs(step).max(axis=(1, 2))
            step = step / np.maximum(1, 2 * miss[active])[:, None, None]
            places[active] += np.concatenate([-step.sum(axis=2, keepdims=True), step], axis=2)
            active = active[(miss[active] > 1e-7) & (places[active].min(axis=(1, 2)) > -self.astray)]
            if not active.size:
                break
        inside, vertices = np.where(miss < 1e-4, places.min(axis=(1, 2)), -np.inf), space.dimension + 1
        cells, found = np.full(len(points), -1), np.full((len(points), 1, vertices), 1 / vertices)
        ranked = np.argsort(inside, kind="stable")
        best = ranked[inside[ranked] > -self.on_boundary]
        cells[which[best]], found[which[best]] = owners[best], places[best]
        return cells, found
