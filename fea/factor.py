"""Sparse factorisation of a symmetric positive definite matrix."""

from collections.abc import Callable

import scipy.sparse
import scipy.sparse.linalg

from geometry.base import Floats


def factorise(matrix: scipy.sparse.csr_matrix) -> Callable[[Floats], Floats]:
    """A function that solves for one or more columns."""
    factors = scipy.sparse.linalg.splu(
        matrix.T, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
    )
    return lambda columns: factors.solve(columns)
