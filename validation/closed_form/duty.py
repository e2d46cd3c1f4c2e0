"""Formulas and customary figures for sizing a flywheel from its duty."""

import numpy as np

from geometry.base import Floats

#: Cs, by the machine that is driven.
SPEED_FLUCTUATION = {
    "press": 0.2,
    "belt_driven_compressor": 0.12,
    "gear_driven_compressor": 0.02,
    "machine_tool": 0.025,
    "reciprocating_pump": 0.04,
    "gear_drive": 0.02,
    "internal_combustion_engine": 0.03,
    "dc_generator": 0.01,
    "ac_generator": 0.005,
}
#: Ce and the turns in a cycle, by the engine. The petrol engines are four-stroke.
ENERGY_FLUCTUATION = {
    "steam_one_cylinder": (0.21, 1),
    "steam_cross_compound": (0.096, 1),
    "petrol_one_cylinder": (1.93, 2),
    "petrol_four_cylinders": (0.066, 2),
    "petrol_six_cylinders": (0.031, 2),
}


def crank_torque(
    angle: Floats, pressure: Floats, bore: float, stroke: float, rod: float, mass: float, speed: float
) -> Floats:
    """Of one cylinder at constant speed, with exact kinematics. The angle is from top dead centre."""
    crank, ratio = stroke / 2, stroke / 2 / rod
    sin, cos = np.sin(angle), np.cos(angle)
    root = np.sqrt(1 - (ratio * sin) ** 2)
    travel = crank * sin * (1 + ratio * cos / root)
    acceleration = crank * speed**2 * (cos + ratio * (cos**2 - sin**2 + ratio**2 * sin**4) / root**3)
    return np.asarray((pressure * np.pi * bore**2 / 4 - mass * acceleration) * travel)


def punch_energy(diameter: float, plate: float, shear_strength: float) -> float:
    """The force falls evenly from its peak to nothing through the plate."""
    return np.pi * diameter * plate**2 * shear_strength / 2


def shaft_radius(torque: float, shear_stress: float) -> float:
    """Of a solid shaft in torsion."""
    return float((2 * torque / (np.pi * shear_stress)) ** (1 / 3))
