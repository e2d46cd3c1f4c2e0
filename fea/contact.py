"""Frictionless contact on cylindrical seats, between matching nodes of two bodies.

The bodies are reduced to their compliance at the seats. Then gap = free gap + compliance·force,
with neither gap nor force negative and one of them zero at each pair of nodes.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from fea.model import SolveError
from fea.space import Sides, Space, shapes, side_nodes
from geometry.base import Flags, Floats, Ints
from geometry.symmetry import with_images


@dataclass(frozen=True, eq=False)
class Seat:
    """One seat's node pairs, as seen from the sides of its outer body."""

    sides: Sides
    slots: Ints  #: (sides, order + 1), into this seat's pairs
    pairs: slice  #: this seat's pairs among those of all seats
    mass: Floats  #: nodal force per nodal pressure
    x: Floats  #: (2, pairs)

    @property
    def area(self) -> float:
        return float(self.mass.sum())

    def pressure(self, forces: Floats) -> Floats:
        """Each pair's force over its share of the area: never tensile."""
        return np.asarray(forces[self.pairs] / self.mass.sum(axis=1))

    def smooth_pressure(self, forces: Floats) -> Floats:
        """The nodal values of the pressure field that gives these forces; more accurate on a closed seat."""
        return np.asarray(np.linalg.solve(self.mass, forces[self.pairs]))


def pair_up(space: Space, leaders: Ints) -> tuple[dict[str, Seat], scipy.sparse.csr_matrix]:
    """The seats, and the matrix that takes displacements to the radial opening of every pair."""
    seats, rows, first = {}, [scipy.sparse.csr_matrix((0, space.size))], 0
    for name in space.model.seats:
        both = space.sides(with_images(name))
        order = np.lexsort((space.bodies[both.cells], space.mesh.side_numbers[both.cells, both.local]))
        inner, outer = (Sides(both.cells[half], both.local[half]) for half in (order[::2], order[1::2]))
        nodes, where, slots = np.unique(leaders[space.nodes_on(outer)], return_index=True, return_inverse=True)
        partners, slots = leaders[space.nodes_on(inner)].ravel()[where], slots.reshape(len(outer.cells), -1)
        x = space.x[:, nodes]
        if not np.allclose(x, space.x[:, partners], rtol=0, atol=1e-9 * np.abs(x).max()):
            raise SolveError(f"the nodes on the two sides of the {name} do not match")
        radial = np.array([[1.0], [0.0]]) * np.ones_like(x) if space.model.idealisation.revolved else x / np.hypot(*x)
        columns = np.array([space.dofs_of(nodes)[:2], space.dofs_of(partners)[:2]])
        entries = (np.ravel([radial, -radial]), (np.tile(np.arange(len(nodes)), 4), columns.ravel()))
        rows.append(scipy.sparse.csr_matrix(entries, shape=(len(nodes), space.size)))
        rule = space.side_rule(outer)
        table = np.take_along_axis(
            shapes(space.order, rule.weights)[0], side_nodes(space.order)[outer.local][:, None], 2
        )
        mass = np.zeros((len(nodes), len(nodes)))
        np.add.at(mass, (slots[:, :, None], slots[:, None, :]), np.einsum("nk,nki,nkj->nij", rule.area, table, table))
        seats[name] = Seat(outer, slots, slice(first, first + len(nodes)), mass, x)
        first += len(nodes)
    return seats, scipy.sparse.csr_matrix(scipy.sparse.vstack(rows))


def press(compliance: Floats, free_gaps: Floats, tied: Flags, parted: Flags) -> Floats:
    """Nodal forces, by block pivoting. `tied` pairs may pull, and `parted` pairs may overlap."""
    closed = (tied | (free_gaps < 0)) & ~parted
    slack = 1e-11 * np.abs(free_gaps).max(initial=0)
    fewest, patience = len(closed) + 1, 0
    for _ in range(50 + 20 * len(closed)):
        forces = np.zeros(len(closed))
        forces[closed] = np.linalg.solve(compliance[np.ix_(closed, closed)], -free_gaps[closed])
        unused = np.where(closed, forces * compliance.diagonal(), free_gaps + compliance @ forces)
        wrong = np.flatnonzero((unused < -slack) & ~tied & ~parted)
        if not wrong.size:
            return np.where(tied, forces, np.maximum(forces, 0))
        fewest, patience = (wrong.size, 5) if wrong.size < fewest else (fewest, patience - 1)
        # Swapping all at once is quick but can cycle; swapping the last alone always ends.
        closed[wrong if patience > 0 else wrong[-1:]] ^= True
    raise SolveError("the contact iteration did not settle")
