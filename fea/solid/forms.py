"""A solid's stiffness matrix: once as the weak form reads, and once fast. The suite holds them equal."""

from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
import skfem
from skfem.helpers import ddot, sym_grad, trace

from fea.solid.elements import straight_rule
from fea.solid.space import STRAIN, SolidSpace, to_material_axes
from geometry.base import Floats, Ints


def weak_form_stiffness(space: SolidSpace) -> scipy.sparse.csr_matrix:
    """K = ∫ λ tr ε(u) tr ε(v) + 2μ ε(u) : ε(v) dV, for straight cells of one isotropic material."""
    lame, shear = space.moduli[0, 0, 1], space.moduli[0, 3, 3]

    def internal_work(u: Any, v: Any, _: Any) -> Any:
        return lame * trace(sym_grad(u)) * trace(sym_grad(v)) + 2 * shear * ddot(sym_grad(u), sym_grad(v))

    barycentric, weights = straight_rule()
    basis = skfem.Basis(space.topology, skfem.ElementVector(space.element), quadrature=(barycentric[:, 1:].T, weights))
    return scipy.sparse.csr_matrix(skfem.BilinearForm(internal_work).assemble(basis))


def cell_matrices(space: SolidSpace, cells: Ints) -> Floats:
    """K_(ai)(bj) = Σ C_ikjl ∫ ∂N_a/∂x_k · ∂N_b/∂x_l dV, with the integrals as batched products."""
    rule = space.cell_rule
    count, volume, regions = space.nodes.shape[1], rule.volume[cells], space.regions[cells]
    gradients = rule.to_cell[cells] @ rule.slopes
    if space.wound[cells].any():
        return _turning_matrices(space, cells, gradients)
    flat = (gradients * np.sqrt(volume)[..., None, None]).reshape(len(cells), -1, 3 * count)
    products = (flat.swapaxes(1, 2) @ flat).reshape(-1, 3, count, 3, count)
    blocks = products.transpose(0, 2, 4, 1, 3).reshape(len(cells), -1, 9) @ space.couplings[regions]
    return np.asarray(blocks.reshape(-1, count, count, 3, 3).swapaxes(2, 3).reshape(-1, 3 * count, 3 * count))


def stiffness_operator(space: SolidSpace) -> Any:
    """K·u = ∫ ε(v) : σ(u) dV, from the stress and not from the matrices, so that it checks their factors."""

    def forces(displacement: Floats) -> Floats:
        x, _, strain, _ = space.kinematics(displacement.reshape(-1, 3).T, space.cells, space.cell_rule.barycentric)
        return space.nodal_forces(space.stress(space.cells, x, strain, 0.0))

    return scipy.sparse.linalg.LinearOperator((space.size, space.size), matvec=forces, dtype=np.float64)


def _turning_matrices(space: SolidSpace, cells: Ints, gradients: Floats) -> Floats:
    """∫ BᵀCB dV, where a wound material's axes turn from point to point."""
    rule, size, wound = space.cell_rule, 3 * gradients.shape[-1], space.wound[cells]
    strain = np.einsum("sij,nkja->nksai", STRAIN, gradients).reshape(len(cells), -1, 6, size)
    strain[wound] = to_material_axes(rule.x[:, cells[wound]]) @ strain[wound]
    stress = space.moduli[space.regions[cells], None] @ strain * rule.volume[cells, :, None, None]
    return np.asarray(strain.reshape(len(cells), -1, size).swapaxes(1, 2) @ stress.reshape(len(cells), -1, size))
