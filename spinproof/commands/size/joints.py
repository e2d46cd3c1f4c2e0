"""A shaft's shear, a key's factor, and the ISO 286 fits that would hold, by hand."""

import math
from functools import lru_cache
from typing import NamedTuple

from geometry.materials import LIBRARY, Material
from geometry.shapes.cuts import Keyway
from spinproof.case.iso286 import interference_limits
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import DEFAULT_SHAFT, Brief
from spinproof.commands.size.standards import Key
from validation.closed_form import rules
from validation.rotors.drives import key_factors

#: The grades of hole and shaft, from the usual to the finest that a shop holds, and the shafts' letters by tightness.
_GRADES, _LETTERS = ((7, 6), (6, 5)), "nprstux"
#: Roughness loses this share of the summed Rz on the diameter, by DIN 7190.
SMOOTHING = 0.4


class IsoFit(NamedTuple):
    pair: str
    least: float  #: radial, after roughness
    most: float


def shaft_shear(brief: Brief, radius: float) -> float:
    return 2 * brief.duty.shaft_torque / (math.pi * radius**3)


def shaft_limit(brief: Brief, material: Material) -> float:
    strength = material.strength or LIBRARY[DEFAULT_SHAFT].strength or 0.0
    return strength / 3**0.5 / rule.SHAFT_FACTOR * (rule.KEYED_SHAFT if brief.keyed else 1)


def key_stresses(brief: Brief, key: Key, bore: float, length: float) -> tuple[float, float]:
    """Crushing and shear."""
    start, end = Keyway(key.width, key.depth, key.fillet).flank(bore)
    bearing = min(length, rule.LONGEST_KEY * 2 * bore)
    return rules.key_stresses(brief.duty.peak_torque, bore, key.width, end - start, bearing)


def key_factor(brief: Brief, key: Key, bore: float, length: float) -> float:
    stresses = key_stresses(brief, key, bore, length)
    return min(key_factors(*stresses, brief.material).values()) if stresses[0] else math.inf


def fits_for(brief: Brief, bore: float, needed: float) -> list[IsoFit]:
    """In each grade, the lightest that keeps this radial interference at its loosest."""
    loss = SMOOTHING * sum(brief.table.roughness) / 2
    graded = ([IsoFit(pair, least - loss, most - loss) for pair, least, most in own] for own in _fits(bore))
    return [fit for own in graded if (fit := next((each for each in own if each.least >= needed), None))]


@lru_cache(maxsize=64)
def _fits(bore: float) -> list[list[tuple[str, float, float]]]:
    pairs = ([f"H{hole}/{letter}{shaft}" for letter in _LETTERS] for hole, shaft in _GRADES)
    return [
        [(pair, limits[0] / 2, limits[1] / 2) for pair in own if (limits := interference_limits(pair, 2 * bore))]
        for own in pairs
    ]
