"""Torsional modes of a shaft with its own inertia, on scikit-fem's quadratic line elements."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.linalg
import skfem

from geometry.base import Floats


@dataclass(frozen=True)
class Bar:
    length: float
    rigidity: float  #: G·J
    inertia: float  #: for each unit of length


@dataclass(frozen=True, eq=False)
class Modes:
    frequencies: Floats  #: in rad/s, without the rigid turn
    x: Floats  #: rising; each element has three of these
    shapes: Floats  #: (modes, x)


def shaft_modes(bars: Sequence[Bar], rotors: Floats, fixed: tuple[bool, bool], count: int, divisions: int) -> Modes:
    """`rotors` is the inertia at each end of each bar. Elements are even in the time that a wave takes to cross."""
    joints = np.append(0, np.cumsum([bar.length for bar in bars]))
    times = np.array([bar.length * np.sqrt(bar.inertia / bar.rigidity) for bar in bars])
    cuts = np.ceil(times / times.max() * divisions).astype(int)
    runs = (np.linspace(joints[index], joints[index + 1], cut, endpoint=False) for index, cut in enumerate(cuts))
    basis = skfem.Basis(skfem.MeshLine(np.concatenate([*runs, joints[-1:]])), skfem.ElementLineP2())
    rigidity, inertia = np.repeat([(bar.rigidity, bar.inertia) for bar in bars], cuts, axis=0).T[:, :, None]
    stiffness = skfem.BilinearForm(lambda u, v, _: rigidity * u.grad[0] * v.grad[0]).assemble(basis).toarray()
    mass = skfem.BilinearForm(lambda u, v, _: inertia * u * v).assemble(basis).toarray()
    ends = basis.nodal_dofs[0, np.append(0, np.cumsum(cuts))]
    mass[ends, ends] += rotors
    free = np.setdiff1d(np.arange(basis.N), ends[[0, -1]][list(fixed)])
    # Rotors outweigh a shaft many times, so the slow modes are found as the largest of the inverse problem.
    shift = 1 / (np.trace(mass) * sum(bar.length / bar.rigidity for bar in bars))
    kept = np.ix_(free, free)
    inverses, vectors = scipy.linalg.eigh(mass[kept], (stiffness + shift * mass)[kept])
    wanted = len(free) - 1 - (not any(fixed)) - np.arange(count)
    shapes = np.zeros((count, basis.N))
    shapes[:, free] = vectors[:, wanted].T
    order = np.argsort(basis.doflocs[0])
    return Modes(np.sqrt(1 / inverses[wanted] - shift), basis.doflocs[0, order], shapes[:, order])
