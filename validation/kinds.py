"""Which problem each kind of rotor poses."""

from collections.abc import Callable
from typing import Any

from geometry.disc import Disc
from geometry.imported import Imported
from geometry.rotor import Rotor
from geometry.wheel import Wheel
from validation.conditions import Loads, Options
from validation.disc import DiscProblem
from validation.imported import ImportedProblem
from validation.problem import Problem
from validation.wheel import WheelProblem

_PROBLEMS: dict[type, Callable[[Any, Loads, Options], Problem]] = {
    Disc: DiscProblem,
    Wheel: WheelProblem,
    Imported: ImportedProblem,
}


def pose(rotor: Rotor, loads: Loads, options: Options) -> Problem:
    return _PROBLEMS[type(rotor)](rotor, loads, options)
