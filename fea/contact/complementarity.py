"""The linear complementarity problem of frictionless contact.

With the interface flexibility F, and the gaps g₀ that the loads would leave if the bodies could pass through each
other, the contact forces f and gaps g meet the Hertz–Signorini–Moreau conditions:

    g = g₀ + F·f,    f ≥ 0,    g ≥ 0,    f·g = 0

F is positive definite, so there is one solution. It is found by block principal pivoting (Júdice and Pires, 1994),
with Murty's rule of one pivot at a time wherever a block pivot would cycle. The count of wrong pairs is no guide
to that: under a thin ring it rises and falls for many pivots, and single pivots from there take thousands of solves.

A body that only its seat centres may also shift by any a, which adds G·a to the gaps. Its forces must then balance:
Gᵀf = εa, where ε is a spring too soft to matter, which keeps the solution unique when the seat is loose.
"""

import numpy as np

from fea.model import SolveError
from geometry.base import Flags, Floats

#: A force or a gap counts as negative past this share of the largest free gap; less is round-off.
_SLACK = 1e-11
#: ε, over the stiffness of one pair; and the share of the largest force that could be only that spring's.
_SPRING, _IDLE = 1e-9, 1e-6


def solve_complementarity(
    flexibility: Floats, free_gaps: Floats, tied: Flags, parted: Flags, play: Floats | None = None
) -> Floats:
    """The nodal forces. `tied` pairs may pull, and `parted` pairs may overlap. `play` is G, orthonormal."""
    typical = flexibility.diagonal().mean() if len(flexibility) else 1.0
    shifts = np.zeros((len(flexibility), 0)) if play is None else typical * play
    spring = -_SPRING * typical * np.eye(shifts.shape[1])
    matrix = np.block([[flexibility, shifts], [shifts.T, spring]])
    loads, always = np.pad(-free_gaps, (0, len(spring))), np.ones(len(spring), dtype=bool)
    closed = (tied | (free_gaps < 0)) & ~parted
    slack = _SLACK * np.abs(free_gaps).max(initial=0)
    tried: set[bytes] = set()
    for _ in range(50 + 20 * len(closed)):
        unknowns, active = np.zeros(len(matrix)), np.append(closed, always)
        unknowns[active] = np.linalg.solve(matrix[np.ix_(active, active)], loads[active])
        forces = unknowns[: len(closed)]
        unused = np.where(closed, forces * flexibility.diagonal(), free_gaps + matrix[: len(closed)] @ unknowns)
        wrong = np.flatnonzero((unused < -slack) & ~tied & ~parted)
        if not wrong.size:
            idle = _IDLE * np.abs(free_gaps).max() / typical if len(spring) else 0.0
            return np.where(tied | (forces > idle), forces, 0.0)
        tried.add(closed.tobytes())
        closed[wrong] ^= True
        if closed.tobytes() in tried:  # Swapping the last alone always ends.
            closed[wrong[:-1]] ^= True
    raise SolveError("the contact iteration did not settle")


def widest_gaps(gaps: Floats, play: Floats) -> Floats:
    """The gaps after the shift that makes the least of them largest. A seat is loose if that is not negative."""
    from scipy.optimize import linprog

    gaps = gaps - play @ (play.T @ gaps)
    if not (size := np.ptp(gaps)):
        return gaps
    rows, cost = np.column_stack([-play, np.ones(len(gaps))]), -np.eye(play.shape[1] + 1)[-1]
    best = linprog(cost, rows, (gaps - gaps.min()) / size, bounds=(None, None))
    if not best.success:
        raise SolveError("a loose part could not be centred on its seat")
    return np.asarray(gaps + size * play @ np.asarray(best.x)[:-1])
