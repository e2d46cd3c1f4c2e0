"""The hand values of a rotor's holes, keyway and key.

A cut's `number` is that of its ring of holes, or 0 for the keyway.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from geometry.shapes.disc import Disc
from geometry.shapes.machined import Machined
from geometry.shapes.wheel import Wheel
from validation.assessment.ladder import HandCalculation, Step
from validation.assessment.problem import Problem
from validation.closed_form import rules
from validation.closed_form.timoshenko import rim_parts
from validation.results.states import State
from validation.rotors.disc.explain import DiscExplanation
from validation.rotors.wheel.explain import WheelExplanation
from validation.rotors.wheel.inspection import WheelInspection

Stresses = tuple[float, float]


@dataclass(frozen=True)
class MachinedHand:
    rotor: Machined
    problem: Problem

    @cached_property
    def _blank(self) -> DiscExplanation | WheelExplanation | None:
        blank = self.rotor.blank
        if isinstance(blank, Disc):
            return DiscExplanation(blank, self.problem, "axisymmetric")
        return WheelExplanation(WheelInspection(blank, self.problem, False)) if isinstance(blank, Wheel) else None

    def fit_holds(self) -> bool:
        """Whether friction on the shaft carries the torque in every state, by hand."""
        problem, fit = self.problem, self.problem.shaft_fit
        if not (fit and problem.loads.twisted):
            return bool(fit)
        if not self._blank:
            return False
        for state in problem.states.all:
            pressure = self._blank.hand_calculation(state).values.get("contact_pressure") or 0.0
            grip = pressure * rules.grip_force(fit.assembly.friction, fit.radius, fit.length)
            if state.loaded and grip < np.hypot(sum(state.torques) / fit.radius, problem.loads.axial_force):
                return False
        return True

    def is_driven(self, number: int) -> bool:
        """Whether torque enters there."""
        bolted = [index for index, ring in enumerate(self.rotor.holes, 1) if ring.bolted]
        return bool(self.problem.loads.twisted and self.problem.drive) and number == next(iter(bolted), 0)

    @cached_property
    def plain_stresses(self) -> Callable[[int, State], Stresses | None]:
        """The radial and the hoop stress where a cut lies, if there were none."""
        return cache(self._plain_stresses)

    def _plain_stresses(self, number: int, state: State) -> Stresses | None:
        radius = np.array([self.rotor.holes[number - 1].pitch_radius if number else self.rotor.bore_radius])
        if isinstance(self._blank, DiscExplanation):
            profile = self._blank.hands(state)[-1][1].profile("disc", radius)
        elif self._blank and not self.rotor.bands:
            hand = self._blank.hand(state)
            if radius[0] > hand.wheel.rim.inner_radius:
                membrane = rim_parts(hand.wheel, *hand.frame.rim_forces(np.array([hand.wheel.half_pitch])))[0]
                return 0.0, float(membrane[0])
            if radius[0] > hand.wheel.hub.outer_radius:
                return None
            profile = hand.seat.profile(-1, radius)
        else:
            return None
        return float(profile.radial[0]), float(profile.hoop[0])

    def calculation(self, state: State) -> HandCalculation:
        rotor = self.rotor
        found = self._blank.hand_calculation(state) if self._blank else HandCalculation()
        found = found.without(
            " or ".join(name for name, has in (("holes", rotor.holes), ("keyway", rotor.keyway)) if has)
        )
        values, steps = dict(found.values), dict(found.steps)
        for number in range(0 if rotor.keyway else 1, len(rotor.holes) + 1):
            if stresses := self.plain_stresses(number, state):
                unloaded = "; no torque through it" if self.is_driven(number) else ""
                name = f"holes{number}_stress" if number else "keyway_stress"
                steps[name] = [Step("Plain rotor", max(stresses), "No hole" if number else f"No keyway{unloaded}")]
                if number:
                    values[name] = peak = rules.hole_peak(*stresses)
                    small = Step("Small hole, Kirsch", peak, f"A small hole, alone in an even field{unloaded}")
                    steps[name] = [*steps[name], small]
        return replace(found, values=values, steps=steps)
