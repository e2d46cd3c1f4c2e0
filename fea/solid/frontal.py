"""Multifrontal Cholesky factorisation of a solid's stiffness, straight from its cells' matrices (Duff and Reid, 1983).

Each piece of a nested dissection is a substructure. Its front F joins the condensed matrices of its two halves, and
the nodes that no other piece touches are eliminated by dense products:

    F₁₁ = L·Lᵀ,    W = L⁻¹·F₁₂,    condensed matrix = F₂₂ − Wᵀ·W

A support is the projector P onto a node's free directions. It is applied when that node is eliminated, as
P·F₁₁·P + k·(I − P) and P·F₁₂, so several sets of supports share each front that none of them touches.

CHOLMOD does the same work, but through CVXOPT it needs the whole matrix assembled and copied, and uses one core.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy.sparse
from scipy.linalg.lapack import dtrtri

from fea.factor import SINGULAR
from fea.model import SolveError
from fea.solid.dissection import Piece
from fea.solid.threads import workers
from geometry.base import Floats, Ints

#: The dissection is shared among threads at this depth.
_SHARED_AT = 3
#: Fronts are worked in bands of so many rows, which stay in the cache, and only from the diagonal on.
_BAND = 96


class _Front(NamedTuple):
    inner: Ints  #: the unknowns that are eliminated
    outer: Ints
    inverse: Floats  #: L⁻¹·P
    coupling: Floats  #: W


@dataclass(eq=False)
class _Substructure:
    """With an entry for each set of supports. Those that are alike are one object."""

    ranks: Ints  #: of the nodes that other pieces touch, rising
    matrices: list[Floats]  #: the upper triangle of the condensed matrix, with a last column of zeros
    fronts: list[list[_Front]]


class FrontalFactor:
    """Of TᵀKT, where the columns of T are orthonormal directions that each move one node."""

    def __init__(self, fronts: Sequence[_Front], free: scipy.sparse.csr_matrix) -> None:
        self._fronts, self._free = fronts, free

    def solve(self, forces: Floats) -> Floats:
        values = self._free @ forces
        for inner, outer, inverse, coupling in self._fronts:
            values[inner] = reduced = inverse @ values[inner]
            values[outer] -= reduced @ coupling
        for inner, outer, inverse, coupling in reversed(self._fronts):
            values[inner] = (values[inner] - coupling @ values[outer]) @ inverse
        return np.asarray(self._free.T @ values)

    def flexibility(self, rows: scipy.sparse.csr_matrix) -> Floats:
        """B·K⁻¹·Bᵀ, as the square of the forward half of a solve. Only fronts that B's forces reach take part."""
        forces = scipy.sparse.csr_matrix(self._free @ rows.T)
        reached, fronts = np.diff(forces.indptr) > 0, []
        for front in self._fronts:
            if reached[front.inner].any():
                reached[front.outer] = reached[front.inner] = True
                fronts.append(front)
        slots, values = np.cumsum(reached) - 1, forces[reached].toarray()
        for inner, outer, inverse, coupling in fronts:
            own = values[slots[inner]]
            active = np.flatnonzero(own.any(axis=0))
            own[:, active] = reduced = inverse @ own[:, active]
            values[slots[inner]] = own
            values[np.ix_(slots[outer], active)] -= coupling.T @ reduced
        return np.asarray(values.T @ values)


def factorise(
    whole: Piece, nodes: Ints, matrices_of: Callable[[Ints], Floats], frees: Sequence[scipy.sparse.csr_matrix]
) -> list[FrontalFactor]:
    """A factor for each T. `matrices_of` some cells gives their stiffness, with the three unknowns of each node."""
    elimination = _Elimination(whole, nodes, matrices_of, [_projectors(free) for free in frees])
    layers = [[whole]]
    for _ in range(_SHARED_AT):
        layers.append([half for piece in layers[-1] for half in piece.halves])
    done: dict[Piece, _Substructure] = {}

    def condense(piece: Piece) -> _Substructure:
        if not piece.halves:
            return elimination.of_cells(piece)
        return elimination.of_halves(
            piece, [done.pop(half) if half in done else condense(half) for half in piece.halves]
        )

    with workers() as pool:
        for layer in reversed(layers):
            layer.sort(key=lambda piece: -len(piece.cells))
            done.update(zip(layer, list(pool.map(condense, layer)), strict=True))
    return [FrontalFactor(fronts, free) for fronts, free in zip(done[whole].fronts, frees, strict=True)]


def _projectors(free: scipy.sparse.csr_matrix) -> Floats:
    """(nodes, 3, 3): the blocks of T·Tᵀ."""
    entries, blocks = (free @ free.T).tocoo(), np.zeros((free.shape[0] // 3, 3, 3))
    assert np.array_equal(entries.row // 3, entries.col // 3), "a tie between nodes"
    blocks[entries.row // 3, entries.row % 3, entries.col % 3] = entries.data
    return blocks


def _unknowns(nodes: Ints) -> Ints:
    return (3 * nodes[..., None] + np.arange(3)).reshape(*nodes.shape[:-1], 3 * nodes.shape[-1])


#: Adds a band of a front's rows to an array, from the first row's diagonal on. It takes the array and that row.
_Adder = Callable[[Floats, int], None]


class _Elimination:
    """Nodes are ranked in the order that they are eliminated, so each front's triangle lies within the next one's."""

    def __init__(
        self, whole: Piece, nodes: Ints, matrices_of: Callable[[Ints], Floats], projectors: list[Floats]
    ) -> None:
        self._matrices_of, self._ends = matrices_of, dict[Piece, int]()
        self._nodes = np.concatenate(self._ranked(whole, nodes, np.bincount(nodes.ravel()), [])[2])
        self._ranks, self._projectors = np.argsort(self._nodes)[nodes], [each[self._nodes] for each in projectors]
        self._held = [np.einsum("nii->n", each) < 2.5 for each in self._projectors]
        self._unlike = np.any(np.not_equal(self._projectors, self._projectors[0]), axis=(0, 2, 3))

    def _ranked(self, piece: Piece, nodes: Ints, uses: Ints, blocks: list[Ints]) -> tuple[Ints, Ints, list[Ints]]:
        """A piece's outer nodes, and how many of its cells touch each. Its inner ones are added to the `blocks`."""
        touched, weights = nodes[piece.cells].ravel(), None
        if piece.halves:
            below = [self._ranked(half, nodes, uses, blocks)[:2] for half in piece.halves]
            touched, weights = map(np.concatenate, zip(*below, strict=True))
        own, slots = np.unique(touched, return_inverse=True)
        counts = np.bincount(slots, weights).astype(np.int64)
        outer = counts < uses[own]
        blocks.append(own[~outer])
        self._ends[piece] = next(reversed(self._ends.values()), 0) + len(blocks[-1])
        return own[outer], counts[outer], blocks

    def of_cells(self, piece: Piece) -> _Substructure:
        ranks, slots = np.unique(self._ranks[piece.cells], return_inverse=True)
        size, places = 3 * len(ranks) + 1, _unknowns(slots.reshape(len(piece.cells), -1))
        entries = (size * places[:, :, None] + places[:, None]).ravel()
        front = np.bincount(entries, self._matrices_of(piece.cells).ravel(), size**2).reshape(size, size)

        def add(band: Floats, first: int) -> None:
            band += front[first : first + len(band), first:]

        return self._eliminated(piece, ranks, [add] * len(self._held), [[] for _ in self._held])

    def of_halves(self, piece: Piece, halves: Sequence[_Substructure]) -> _Substructure:
        ranks, count = np.union1d(halves[0].ranks, halves[1].ranks), len(self._held)
        places = [_unknowns(np.searchsorted(ranks, half.ranks)) for half in halves]
        sources = [np.full(3 * len(ranks) + 1, len(own)) for own in places]
        for own, source in zip(places, sources, strict=True):
            source[own] = np.arange(len(own))

        def add(supports: int, band: Floats, first: int) -> None:
            for half, own, source in zip(halves, places, sources, strict=True):
                rows = slice(*own.searchsorted((first, first + len(band))))
                band[own[rows] - first] += half.matrices[supports][rows].take(source[first:], axis=1, mode="wrap")

        adders: list[_Adder] = [partial(add, supports) for supports in range(count)]
        if all(half.matrices[0] is half.matrices[-1] for half in halves):
            adders = adders[:1] * count
        below = [halves[0].fronts[supports] + halves[1].fronts[supports] for supports in range(count)]
        return self._eliminated(piece, ranks, adders, below)

    def _eliminated(self, piece: Piece, ranks: Ints, adders: list[_Adder], below: list[list[_Front]]) -> _Substructure:
        inner, outer = np.split(ranks, [ranks.searchsorted(self._ends[piece])])
        alike = adders[0] is adders[-1] and not self._unlike[inner].any()
        found = [self._condensed(inner, outer, *each) for each in enumerate(adders[: 1 if alike else None])]
        found *= len(adders) // len(found)
        fronts = [[*own, front] for own, (front, _) in zip(below, found, strict=True)]
        return _Substructure(outer, [matrix for _, matrix in found], fronts)

    def _condensed(self, inner: Ints, outer: Ints, supports: int, add: _Adder) -> tuple[_Front, Floats]:
        size, rest = 3 * len(inner), 3 * len(outer)
        rows, condensed = np.zeros((size, size + rest + 1)), np.zeros((rest, rest + 1))
        for first in range(0, size, _BAND):
            add(rows[first : first + _BAND, first:], first)
        held = np.flatnonzero(self._held[supports][inner])
        inverse = _inverse_root(rows[:, :size], _unknowns(held[:, None]), self._projectors[supports][inner[held]])
        coupling = inverse @ rows[:, size:]
        against = -coupling[:, :rest].T
        for first in range(0, rest, _BAND):
            band = against[first : first + _BAND] @ coupling[:, first:]
            add(band, size + first)
            condensed[first : first + _BAND, first:] = band
        return _Front(
            _unknowns(self._nodes[inner]), _unknowns(self._nodes[outer]), inverse, coupling[:, :-1]
        ), condensed


def _inverse_root(upper: Floats, held: Ints, projectors: Floats) -> Floats:
    """L⁻¹·P, from the upper triangle of F₁₁. `held` (n, 3) are the unknowns of the nodes that have `projectors`."""
    pivots = upper.T
    if not pivots.size:
        return pivots
    if held.size:
        stiff, pivots = pivots.diagonal().mean(), np.tril(pivots) + np.triu(upper, 1)
        for view in (pivots, pivots.T):
            view[held] = projectors @ view[held]
        pivots[held[:, :, None], held[:, None]] += stiff * (np.eye(3) - projectors)
    try:
        inverse: Floats = dtrtri(np.linalg.cholesky(pivots).T, overwrite_c=True)[0]
    except np.linalg.LinAlgError as error:
        raise SolveError(SINGULAR) from error
    inverse[held] = projectors @ inverse[held]
    return inverse.T
