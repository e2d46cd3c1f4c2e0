"""The exact three-dimensional stress in a spinning disc with free faces (Chree's solution).

Its edges carry a radial stress that varies through the thickness and adds up to nothing. A real
disc has free edges, so the two differ within about a thickness of the bore and the rim.
"""

import numpy as np

from geometry.base import Floats
from geometry.materials import Material


def thickness_stress(material: Material, thickness: float, speed: float, z: Floats) -> Floats:
    """What is added to both the radial and the hoop stress of the thin disc, at z from the mid-plane."""
    poisson = material.poisson_ratio
    factor = material.density * speed**2 * poisson * (1 + poisson) / (6 * (1 - poisson))
    return np.asarray(factor * (thickness**2 / 4 - 3 * z**2))
