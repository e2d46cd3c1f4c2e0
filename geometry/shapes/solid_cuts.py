"""Holes and a keyway in a solid: the wedge that their symmetry leaves, and the names of their faces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geometry.base import Floats, rotation
from geometry.shapes.curves import Curve, as_point
from geometry.shapes.cuts import Holes, Keyway
from geometry.shapes.machined import Machined
from geometry.shapes.solids import Solid, outline_of

#: Angles that agree to this, in radians, are one. It covers an angle that is typed in degrees to two decimals.
_SAME = 2e-4
#: A narrower wedge than this many pairs would save next to nothing.
_MOST_WEDGES = 180


@dataclass(frozen=True)
class SolidCuts:
    rotor: Machined

    @cached_property
    def count(self) -> int:
        """How often its cuts repeat round the axis."""
        counts = (n for n in range(_MOST_WEDGES, 1, -1) if self.has_symmetry(1, 2 * math.pi / n))
        return next(counts, 1)

    @cached_property
    def phase(self) -> float | None:
        """The angle of a plane of symmetry, which becomes y = 0. None if there is none."""
        rotor = self.rotor
        angles = rotor.holes[0].angles if rotor.holes else np.zeros(1)
        planes = [rotor.keyway.angle] if rotor.keyway else [0.0, *((angles[0] + angles) / 2).tolist()]
        return next((plane for plane in planes if self.has_symmetry(-1, 2 * plane)), None)

    def has_symmetry(self, sign: int, shift: float) -> bool:
        """Whether θ → sign·θ + shift takes each kind of cut into itself."""
        patterns = [ring.angles for ring in self.rotor.holes]
        patterns += [np.array([self.rotor.keyway.angle])] if self.rotor.keyway else []
        gaps = (np.abs(np.exp(1j * (sign * own + shift))[:, None] - np.exp(1j * own)).min(axis=1) for own in patterns)
        return all(each.max() < _SAME for each in gaps)

    def turned(self, phase: float, wedge: float | None) -> "SolidCuts":
        """Turned back by the phase. Holes that are next to the wedge's faces are put exactly on them."""
        rotor = self.rotor

        def placed(angle: float) -> float:
            nearest = round((angle - phase) / wedge) * wedge if wedge else math.inf
            return nearest if abs(angle - phase - nearest) < _SAME else angle - phase

        holes = tuple(replace(ring, angle=placed(ring.angle)) for ring in rotor.holes)
        keyway = rotor.keyway and replace(rotor.keyway, angle=placed(rotor.keyway.angle))
        return SolidCuts(replace(rotor, holes=holes, keyway=keyway))

    def drilled(self, solid: Solid) -> Solid:
        loops, wedge = [], solid.angle or 2 * math.pi
        for ring in self.rotor.holes:
            reach = math.asin(min(ring.diameter / 2 / ring.pitch_radius, 1))
            near = (ring.angles + reach) % (2 * math.pi) <= wedge + 2 * reach
            loops += [loop for loop, kept in zip(ring.loops(""), near, strict=True) if kept]
        if keyway := self.rotor.keyway:
            # Its sides run on into the bore, so that it cuts cleanly through that.
            sides = keyway.sides(self.rotor.bore_radius)
            first, last = (as_point(rotation(keyway.angle) @ (0, side * keyway.width / 2)) for side in (-1, 1))
            flanks = replace(sides[0], start=first), replace(sides[-1], end=last)
            loops.append((flanks[0], *sides[1:-1], flanks[1], Curve(last, first)))
        return replace(solid, drillings=tuple(map(outline_of, loops)))

    def name_of(self, points: Floats) -> str | None:
        rotor = self.rotor
        return name_of_cut(points, rotor.holes, rotor.keyway, rotor.bore_radius, 1e-5 * rotor.outer_radius)


def name_of_cut(points: Floats, holes: Sequence[Holes], keyway: Keyway | None, bore: float, reach: float) -> str | None:
    """The name of the cut's face that these points (n, 3) lie on."""
    flat = points[:, :2]
    for number, ring in enumerate(holes, 1):
        gaps = np.abs(np.linalg.norm(flat[:, None] - ring.centres, axis=2) - ring.diameter / 2)
        if gaps.max(axis=0).min() < reach:
            return f"holes{number}"
    if not keyway:
        return None
    along, across = (flat @ rotation(keyway.angle)).T
    within = (np.abs(across) < keyway.width / 2 + reach) & (along > 0) & (along < bore + keyway.depth + reach)
    if not within.all() or np.ptp(points[:, 2]) < reach:
        return None
    if np.abs(np.hypot(along, across) - bore).max() < reach:
        return "shaft_side"
    if np.ptp(across) < reach:
        return "key_flank"
    return "keyway" if along.min() > keyway.flank(bore)[1] - reach else None
