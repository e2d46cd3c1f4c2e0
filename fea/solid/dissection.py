"""Nested dissection of a solid's cells (George, 1973): they are cut in two again and again, through few nodes."""

from dataclasses import dataclass

import numpy as np

from geometry.base import Flags, Floats, Ints

#: A piece of this many cells is not cut again.
_LEAF = 6
#: Each cut is the one through fewest nodes, among those that leave at least this share of the cells on each side.
_BALANCE = 0.25
#: A piece of more cells than this is also tried along the diagonals of its principal axes.
_LARGE = 48
_DIAGONALS = np.array([[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]])


@dataclass(frozen=True, eq=False)
class Piece:
    cells: Ints
    halves: tuple["Piece", ...] = ()


def dissect(centres: Floats, nodes: Ints, cells: Ints) -> Piece:
    """`centres` and `nodes` are those of every cell in the mesh."""
    if len(cells) <= _LEAF:
        return Piece(cells)
    slots = np.unique(nodes[cells], return_inverse=True)[1].reshape(len(cells), -1)
    spread = centres[cells] - centres[cells].mean(axis=0)
    directions = np.linalg.eigh(spread.T @ spread)[1].T
    if len(cells) > _LARGE:
        directions = np.vstack([directions, _DIAGONALS @ directions, np.eye(3)])
    before = min((_best_cut(spread @ each, slots) for each in directions), key=lambda cut: cut[0])[1]
    if len(cells) > _LARGE:
        before = _smoothed(before, slots)
    halves = tuple(dissect(centres, nodes, cells[side]) for side in (before, ~before))
    return Piece(np.concatenate([half.cells for half in halves]), halves)


def _best_cut(along: Floats, slots: Ints) -> tuple[float, Flags]:
    """Its cost, and the cells that lie before it."""
    order, count = np.argsort(along), len(along)
    first, final = np.empty((2, slots.max() + 1), dtype=np.int64)
    final[slots[order]], first[slots[order[::-1]]] = np.arange(count)[:, None], np.arange(count)[::-1, None]
    crossed = np.cumsum(np.bincount(first, minlength=count) - np.bincount(final, minlength=count))[:-1]
    share = np.minimum(np.arange(1, count), np.arange(count - 1, 0, -1)) / count
    costs = np.where(share >= _BALANCE, crossed / np.sqrt(share), np.inf)
    before = np.zeros(count, dtype=bool)
    before[order[: costs.argmin() + 1]] = True
    return float(costs.min()), before


def _smoothed(before: Flags, slots: Ints) -> Flags:
    """A cut between centres is jagged. Cells cross it, from each side in turn, where that takes nodes off it."""
    uses, side = np.bincount(slots.ravel()), before
    for _ in range(6):
        own = np.bincount(slots[side].ravel(), minlength=len(uses))
        gains = (1 * ((own == 1) & (uses > 1)) - 1 * ((own == uses) & (uses > 1)))[slots].sum(axis=1)
        staying = side & (gains < 0)
        side = ~(staying if staying.mean() >= _BALANCE / 2 else side)
    return side
