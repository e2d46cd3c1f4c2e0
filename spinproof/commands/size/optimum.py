"""The lightest design that meets a brief.

SciPy's SLSQP minimises the mass on the hand model. FE then checks that optimum, each zone's hand stress is scaled to
agree with it, and the search is run again: output space mapping (Bandler and others, 2004).
"""

import math
import warnings
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from geometry.base import Floats, GeometryError
from spinproof.commands.check import Progress
from spinproof.commands.size.brief import ImpossibleError
from spinproof.commands.size.design import INERTIA, Design, Estimate
from spinproof.commands.size.proof import Stage, Trial, prove, tried

_ROUNDS = 5
#: FE is aimed this far under the limit, which rounding then does not pass.
_AIM = 0.99
#: A limit that is used to this share is active.
_ACTIVE = 0.995
#: In one round, a size changes by at most this factor.
_REACH = 6


class Optimum(NamedTuple):
    trials: list[Trial]
    active: tuple[str, ...]


def lightest(start: Design, progress: Progress) -> Optimum:
    design, scales, found = start, dict[str, float](), list[tuple[Trial, tuple[str, ...]]]()
    for _ in range(_ROUNDS):
        progress("searching for the lightest design")
        sizes, active = _minimum(design, scales)
        try:
            design = design.resized(sizes)
            design = design if design.aimed_fit else design.with_a_joint()
            trial = tried("the lightest by hand", design, progress, Stage.AS_MADE)
        except ImpossibleError:
            if found:
                break
            # The fit or the rounding asks more than the estimate did.
            scales = {zone: 1.12 * scales.get(zone, 1) for zone in start.estimate(start.free_sizes()).stresses}
            design = start
            continue
        found.append((trial, active))
        stressed, by_hand = any(name.startswith("the stress") for name in active), design.estimate(design.free_sizes())
        needed = design.brief.inertia / design.moments().polar
        if trial.passed and (trial.utilisation > 0.97 or not stressed) and (needed > 0.98 or INERTIA not in active):
            break
        scales[INERTIA] = needed / by_hand.limits[INERTIA]  # Fillets add to it.
        place = trial.governing.place if trial.governing else None
        radius = 0.0 if not place else math.hypot(*place[:2]) if design.rim_share() or design.key else abs(place[0])
        zone = design.zone_at(trial.part, radius)
        # No zone is worse than the one that governs.
        for name, own in by_hand.stresses.items():
            ratio = trial.utilisation / own.max() / _AIM if own.max() > 0 else 1.0
            # FE gains on the hand model as a part thickens, so a design that fails is given half as much again.
            scales[name] = ratio * max(trial.utilisation, 1) ** 0.5 if name == zone else min(scales.get(name, 1), ratio)
    if not found:
        start.resized(_minimum(start, {})[0]).with_a_joint()
        raise ImpossibleError(start.brief.stress_key, "the search found no design that holds")
    best, active = min(found, key=lambda each: (max(each[0].utilisation, 1), each[0].design.moments().mass))
    return Optimum(prove(best.design, progress, "the lightest"), active)


def _minimum(design: Design, scales: dict[str, float]) -> tuple[dict[str, float], tuple[str, ...]]:
    """The free sizes, and the limits that hold them there. It works in their logarithms."""
    from scipy.optimize import minimize

    first = design.free_sizes()
    usual = design.estimate(first)

    def sizes(logs: Floats | tuple[float, ...]) -> dict[str, float]:
        return {name: size * math.exp(log) for (name, size), log in zip(first.items(), logs, strict=True)}

    @lru_cache(maxsize=64)
    def estimate(logs: tuple[float, ...]) -> Estimate | None:
        with suppress(GeometryError, np.linalg.LinAlgError):
            return design.estimate(sizes(logs))
        return None

    def used(logs: Floats) -> dict[str, Floats]:
        """A shape that cannot exist breaks every limit."""
        own, penalty = estimate(tuple(logs)) or usual, 0 if estimate(tuple(logs)) else 10
        stresses = {f"the stress in the {zone}": scales.get(zone, 1) * each for zone, each in own.stresses.items()}
        limits = {name: np.array([scales.get(name, 1) * each]) for name, each in own.limits.items()}
        return {name: each + penalty for name, each in (limits | stresses).items()}

    def mass(logs: Floats) -> float:
        return math.log((estimate(tuple(logs)) or usual).mass / usual.mass)

    def slack(logs: Floats) -> Floats:
        return np.asarray(-np.log(np.concatenate(list(used(logs).values())).clip(1e-3)))

    limits: Any = {"type": "ineq", "fun": slack}
    options: Any = {"maxiter": 60, "ftol": 1e-5, "eps": 1e-5}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It says so whenever it clips a step to the bounds.
        found = minimize(
            mass,
            np.zeros(len(first)),
            method="SLSQP",
            bounds=[(-math.log(_REACH), math.log(_REACH))] * len(first),
            constraints=limits,
            options=options,
        )
    active = (name.partition("#")[0] for name, each in used(found.x).items() if each.max() > _ACTIVE)
    return sizes(found.x), tuple(dict.fromkeys(active))
