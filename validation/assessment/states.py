"""Every state of a rotor: at rest or at speed, cold or warm, at either end of each fit and of its torque."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from validation.assessment.conditions import Loads, Occurring
from validation.results.states import State

States = tuple[State, ...]


class AtFit(NamedTuple):
    """The key of a quantity at one end of the fits' tolerances."""

    name: str
    assembled: State


@dataclass(frozen=True)
class Envelope:
    """Each list starts with the tightest fit, at temperature, under the larger torque."""

    loads: Loads
    toleranced: Sequence[str]  #: the parts whose fits have two ends
    occurring: Occurring

    @cached_property
    def assembled(self) -> States:
        """One for each way in which the fits may come out."""
        loads, parts = self.loads, self.toleranced
        ends = (loosest for count in range(len(parts) + 1) for loosest in itertools.combinations(parts, count))
        state = State(warm=False if loads.warming else None, loaded=False if loads.acting else None)
        return tuple(replace(state, loosest=loosest) for loosest in ends) if parts else (state,)

    def running(self, assembled: State) -> States:
        """At speed and temperature, at each end of the torque's swing. Stresses are reported in these."""
        warm, loaded = (None if choice is None else True for choice in (assembled.warm, assembled.loaded))
        state = replace(assembled, speed=self.loads.speed, warm=warm, loaded=loaded)
        return tuple(replace(state, torques=torques) for torques in self.loads.torques)

    @cached_property
    def at_speed(self) -> States:
        warm = [state for assembled in self.assembled for state in self.running(assembled)]
        cold = [replace(state, warm=False) for state in warm if state.warm and self.occurring.cold_at_speed]
        return (*warm, *cold)

    @cached_property
    def stopped(self) -> States:
        """At rest and unloaded."""
        warm = self.loads.warming and self.occurring.warm_at_rest
        return (*self.assembled, *(replace(state, warm=True) for state in self.assembled if warm))

    @cached_property
    def at_rest(self) -> States:
        """A drive gives its torque from a standstill, and pressures need no speed."""
        stalled = [
            replace(state, loaded=True, torques=torques)
            for state in self.stopped
            for torques in self.loads.torques
            if state.loaded is not None and self.occurring.loaded_at_rest
        ]
        return (*self.stopped, *stalled)

    @cached_property
    def all(self) -> States:
        return tuple(dict.fromkeys((*self.at_speed, *self.at_rest)))

    def as_assembled(self, state: State) -> State:
        return next(each for each in self.assembled if each.loosest == state.loosest)
