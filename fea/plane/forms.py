"""The stiffness matrix: once as the weak form reads, and once fast. The suite holds them equal."""

from typing import Any

import numpy as np
import scipy.sparse
import skfem

from fea.plane.condensation import CellMatrices
from fea.plane.space import PlaneSpace


def weak_form_stiffness(space: PlaneSpace) -> scipy.sparse.csr_matrix:
    """K = ∫ σ(u) : ε(v) dV."""
    strain, elastic = space.model.idealisation.strain, space.by_cell(space.moduli)

    def internal_work(u: Any, v: Any, w: Any) -> Any:
        stress = np.einsum("nij,jnk->ink", elastic, strain(u.grad, u / w.x[0]))
        return np.sum(stress * strain(v.grad, v / w.x[0]), axis=0) * space.depth(space.cells, w.x)

    basis = space.basis()
    return scipy.sparse.csr_matrix(skfem.BilinearForm(internal_work).assemble(basis, x=basis.mapping.x, h=0.0))


def stiffness(space: PlaneSpace) -> CellMatrices:
    """The same integrals as `weak_form_stiffness`, as batched products of the same shape functions."""
    operator, count = space.model.idealisation.operator(), space.components
    coupling = np.einsum("sca,pst,tdb->pabcd", operator, space.moduli, operator).reshape(len(space.parts), -1, count**2)
    cells, per_cell = space.nodes.shape
    blocks = np.empty((cells, per_cell, count, per_cell, count))
    for chunk in space.chunks():
        values, _, volume = space.terms(chunk)
        products = (values * volume[:, None, None])[:, :, None] @ values.swapaxes(2, 3)[:, None]
        flat = products.reshape(len(chunk), -1, per_cell**2).swapaxes(1, 2) @ coupling[space.regions[chunk]]
        blocks[chunk] = flat.reshape(-1, per_cell, per_cell, count, count).swapaxes(2, 3)
    return CellMatrices(space, blocks.reshape(cells, per_cell * count, -1))
