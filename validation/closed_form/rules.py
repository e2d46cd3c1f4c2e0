"""One-line formulas for rings, fits, burst, fatigue and inertia."""

import numpy as np

from geometry.base import Floats
from geometry.materials import Material

#: The customary limit for grey cast iron, at the rim's mean radius, in m/s.
GREY_IRON_SPEED = 30.0


def is_grey_iron(material: Material) -> bool:
    """No other rotor metal has this density with so low a modulus."""
    return 6_700 <= material.density <= 7_500 and 60e9 <= material.youngs_modulus <= 150e9


def thin_ring_stress(density: float, radius: float, speed: float) -> float:
    return density * (radius * speed) ** 2


def mean_square_radius(inner: float, outer: float) -> float:
    """Over a rectangular section."""
    return (inner**2 + inner * outer + outer**2) / 3


def grip_force(friction: float, radius: float, length: float) -> float:
    """The friction force of a seat per unit pressure. Times the radius, it is the slip torque."""
    return friction * 2 * np.pi * radius * length


def assembly_heating(interference: float, clearance: float, radius: float, expansion: float) -> float:
    """The rise that opens a bore by its radial interference and a radial clearance."""
    return (interference + clearance) / (expansion * radius)


def torque_shear(torque: Floats | float, radius: Floats | float, thickness: Floats | float) -> Floats:
    return np.asarray(torque / (2 * np.pi * radius**2 * thickness))


def goodman_utilisation(mean: Floats, amplitude: Floats, tensile_strength: float, endurance_limit: float) -> Floats:
    """One over the Goodman safety factor. A compressive mean earns no credit."""
    return np.asarray(np.abs(amplitude) / endurance_limit + np.maximum(mean, 0) / tensile_strength)


def disc_inertia(density: float, thickness: float, outer: float, bore: float = 0.0) -> float:
    return np.pi * density * thickness * (outer**4 - bore**4) / 2


def hole_peak(radial: float, hoop: float) -> float:
    """At a small round hole in an even field of these two principal stresses (Kirsch)."""
    return 3 * max(radial, hoop) - min(radial, hoop)


def key_stresses(torque: float, bore: float, width: float, height: float, length: float) -> tuple[float, float]:
    """Crushing on the flank of this height, and shear across the key, under the force T/r."""
    force = torque / bore
    return force / (height * length), force / (width * length)
