"""The bench tests of a rotor, and the modes of rotors on shafts that have no inertia of their own."""

from typing import NamedTuple

import numpy as np

from geometry.base import Floats

GRAVITY = 9.81


def polar_moment(radius: float, bore: float = 0.0) -> float:
    return np.pi * (radius**4 - bore**4) / 2


def drop_inertia(mass: float, radius: float, height: float, time: float) -> float:
    """From a mass that falls from rest on a cord, with no friction."""
    return mass * radius**2 * (GRAVITY * time**2 / (2 * height) - 1)


def pendulum_modulus(inertia: float, moment: float, slope: float) -> float:
    """G, from the slope of the squared period on the length."""
    return 4 * np.pi**2 * inertia / (moment * slope)


class Line(NamedTuple):
    """Least squares. The standard errors are None if there are only two points."""

    slope: float
    intercept: float
    slope_error: float | None
    intercept_error: float | None
    origin_slope: float


def fit_line(x: Floats, y: Floats) -> Line:
    spread = np.sum((x - x.mean()) ** 2)
    slope = float((x - x.mean()) @ y / spread)
    intercept, origin = float(y.mean() - slope * x.mean()), float(x @ y / (x @ x))
    if len(x) < 3:
        return Line(slope, intercept, None, None, origin)
    error = float(np.sqrt(np.sum((y - intercept - slope * x) ** 2) / (len(x) - 2) / spread))
    return Line(slope, intercept, error, error * float(np.sqrt(np.mean(x**2))), origin)


def lumped_modes(inertias: Floats, stiffnesses: Floats, fixed: tuple[bool, bool]) -> tuple[Floats, Floats]:
    """Rising frequencies in rad/s, without the rigid turn, and each mode's twist at every end of a span."""
    count = len(stiffnesses) + 1
    free = np.arange(fixed[0], count - fixed[1])
    # The frequencies are the singular values of √K·(twist of each span)/√I.
    twists = np.diff(np.eye(count), axis=0)[:, free]
    _, frequencies, vectors = np.linalg.svd(
        np.sqrt(stiffnesses)[:, None] * twists / np.sqrt(inertias), full_matrices=False
    )
    shapes = np.zeros((len(frequencies), count))
    shapes[:, free] = vectors / np.sqrt(inertias)
    return frequencies[::-1], shapes[::-1]
