"""A state that a rotor is found in."""

from dataclasses import dataclass


@dataclass(frozen=True)
class State:
    """With no fields given, it is as assembled. A field is None where the case offers no choice."""

    speed: float = 0.0
    warm: bool | None = None  #: at the case's temperatures, or as assembled
    loaded: bool | None = None  #: whether bore pressure, rim traction, torque and thrust act
    torques: tuple[float, float] = (0.0, 0.0)  #: the one that accelerates the rotor, and the one that leaves at its rim
    loosest: tuple[str, ...] | None = None  #: the parts whose fits are at their loosest; the others are tightest
