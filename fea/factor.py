"""Sparse Cholesky factorisation by CHOLMOD, through CVXOPT, whose wheels carry it on every platform."""

from collections.abc import Callable

import cvxopt
import numpy as np
import scipy.sparse
from cvxopt import cholmod

from fea.model import SolveError
from geometry.base import Floats


def factorise(matrix: scipy.sparse.csr_matrix) -> Callable[[Floats], Floats]:
    """For a symmetric positive definite matrix, a function that solves for one or more columns."""
    matrix.sort_indices()
    columns = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
    kept = np.flatnonzero(matrix.indices <= columns)
    entries = (matrix.data[kept], matrix.indices[kept].astype(np.int64), columns[kept].astype(np.int64))
    upper = cvxopt.spmatrix(*map(cvxopt.matrix, entries), matrix.shape)
    factor = cholmod.symbolic(upper, uplo="U")
    try:
        cholmod.numeric(upper, factor)
    except ArithmeticError as error:
        raise SolveError("the stiffness matrix is singular: a part is free to move, or is too slender") from error

    def solve(right: Floats) -> Floats:
        solution = cvxopt.matrix(right)
        cholmod.solve(factor, solution)
        return np.asarray(solution).reshape(right.shape)

    return solve
