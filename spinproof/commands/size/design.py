"""What every kind of design offers, and the joint with its shaft that any bored one has."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from geometry.base import Floats
from geometry.materials import Material
from geometry.shapes.rotor import Moments, Shaft
from geometry.shapes.ruling import Bulk
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import Brief, ImpossibleError
from spinproof.commands.size.joints import IsoFit, fits_for, key_factor, key_stresses, shaft_limit, shaft_shear
from spinproof.commands.size.standards import Key, key_for, shaft_radii
from spinproof.commands.working import Filled, Working
from validation.closed_form import rules
from validation.closed_form.duty import shaft_radius
from validation.closed_form.lame import Annulus
from validation.closed_form.stack import Action, Stack, equivalent_stress

BORE, INERTIA = "design.bore_radius", "the inertia"


class Estimate(NamedTuple):
    """A design by hand, for an optimiser. Each figure is over 1 where it breaks a limit."""

    mass: float
    stresses: Mapping[str, Floats]  #: by zone
    limits: Mapping[str, float]  #: by what they are called


@dataclass(frozen=True, kw_only=True)
class Design(ABC):
    """Rounded dimensions. Those that follow from the others, such as the fit, are worked out."""

    brief: Brief
    bore: float
    grip: float = 1.0  #: the interference over what the hand calculation asks for
    aimed_fit: IsoFit | None = None  #: that an optimiser keeps to, with its shaft
    enlarged: str = ""  #: why its shaft is larger than the torque and the weight ask

    @abstractmethod
    def tables(self) -> dict[str, Any]:
        """The rotor's tables in a case for `check`."""

    @abstractmethod
    def dimensions(self) -> dict[str, tuple[str, float]]:
        """The label and size of each main dimension, by name."""

    @abstractmethod
    def moments(self) -> Moments:
        """Without any keyway."""

    @abstractmethod
    def bulks(self) -> list[Bulk]:
        """Of each part, for its ruling section."""

    @abstractmethod
    def changes(self, part: str) -> Iterator[tuple[str, "Design"]]:
        """Designs that might ease this part, each with what is changed."""

    @abstractmethod
    def on_shaft(self, bore: float) -> Self:
        """With its hub made to suit."""

    @abstractmethod
    def require_shape(self) -> None:
        """Raises ImpossibleError if it breaks a limit of space or speed or a proportion, or cannot exist."""

    @abstractmethod
    def on_its_seat(self) -> Annulus:
        """The part that the hand calculation of a fit has round the shaft."""

    @abstractmethod
    def free_sizes(self) -> dict[str, float]:
        """Those that an optimiser may change."""

    @abstractmethod
    def estimate(self, sizes: Mapping[str, float]) -> Estimate:
        """With those sizes."""

    @abstractmethod
    def resized(self, sizes: Mapping[str, float]) -> Self:
        """With those sizes, rounded."""

    @abstractmethod
    def zone_at(self, part: str, radius: float) -> str:
        """That of `Estimate.stresses` which holds a place."""

    @property
    @abstractmethod
    def seat_length(self) -> float: ...

    @property
    @abstractmethod
    def stress_name(self) -> str:
        """The quantity that an allowable stress limits."""

    def rim_share(self) -> float | None:
        """Of the inertia, if there is a rim."""
        return None

    @property
    def fitted(self) -> bool:
        return bool(self.bore) and not self.brief.keyed

    @cached_property
    def key(self) -> Key | None:
        return key_for(self.bore, inches=self.brief.inches) if self.bore and self.brief.keyed else None

    @cached_property
    def shaft_material(self) -> Material:
        return self.brief.shaft_material(self.bore)

    def require_sound(self) -> None:
        """By hand: its shape, its shaft and its joint."""
        self.require_shape()
        if not self.bore:
            return
        brief, say = self.brief, self.brief.say
        limit = shaft_limit(brief, self.shaft_material)
        brief.require(
            BORE, "a shear stress in the shaft", shaft_shear(brief, self.bore), limit, "stress", "that may take"
        )
        if self.seat_length < rule.SHORTEST_SEAT * 2 * self.bore:
            cause = f"a seat {say(self.seat_length, 'length')} long would let the wheel wobble on its shaft"
            raise ImpossibleError(BORE, f"{cause} of {say(2 * self.bore, 'length')}")
        if self.fitted:
            _ = self.fit
        elif not self.key:
            raise ImpossibleError(BORE, f"no standard key suits a shaft of {say(2 * self.bore, 'length')}")
        elif (factor := key_factor(brief, self.key, self.bore, self.seat_length)) < self.least_key_factor:
            cause = f"a standard key on a shaft of {say(2 * self.bore, 'length')} has a safety factor of {factor:.2g}"
            raise ImpossibleError(BORE, f"{cause}, and needs {self.least_key_factor:g}")
        elif brief.material.brittle:
            peak = rule.KEYWAY_CORNER * key_stresses(brief, self.key, self.bore, self.seat_length)[0]
            brief.require(
                BORE, "a stress in the keyway's corner", peak, brief.material.strength, "stress", "it cracks at"
            )

    @property
    def long_key(self) -> bool:
        return bool(self.key) and self.seat_length > 1.001 * rule.LONGEST_KEY * 2 * self.bore

    @property
    def least_key_factor(self) -> float:
        return max(rule.KEY_FACTOR, self.brief.table.safety_factor or 0)

    @property
    def needed_pressure(self) -> float:
        table = self.brief.table
        holding = rules.grip_force(table.friction, self.bore, self.seat_length) * self.bore
        return table.slip_safety_factor * self.brief.duty.peak_torque / holding

    @cached_property
    def needed_interference(self) -> float:
        """Radial: for the torque at top speed, and to stay tight somewhat above that."""
        top = self.brief.top_speed
        least = max(self._overlap(self.needed_pressure, top), self._overlap(0.0, rule.OVERSPEED * top))
        return max(least * self.grip, rule.LEAST_INTERFERENCE)

    @cached_property
    def fit(self) -> IsoFit:
        """Of those that hold at their loosest, the cheapest to make that is within the stress at its tightest."""
        brief, say = self.brief, self.brief.say
        fits, shaft = fits_for(brief, self.bore, self.needed_interference), f"a shaft of {say(2 * self.bore, 'length')}"
        if not fits:
            cause = f"the fit needs {say(2 * self.needed_interference, 'gap')} on the diameter, after roughness"
            raise ImpossibleError(BORE, f"{cause}, and no ISO 286 fit on {shaft} has that much")
        # FE finds some per cent more than the hand calculation does.
        if found := next((each for each in fits if self.fit_utilisation(each.most) < 0.92), None):
            return found
        closest = min(fits, key=lambda each: each.most)
        if (over := self.fit_utilisation(closest.most)) > 1:
            cause = (
                f"the closest fit that holds on {shaft}, {closest.pair}, gives {over:.3g} times the allowable stress"
            )
            raise ImpossibleError(brief.stress_key, f"{cause} at its tightest")
        return closest

    def fit_utilisation(self, interference: float) -> float:
        """Of the bore and the shaft, at the worse of rest and top speed."""
        brief, shaft = self.brief, Shaft(self.shaft_material, interference)
        shear = rules.torque_shear(brief.duty.peak_torque, self.bore, self.seat_length)
        states = (
            self._stack(shaft).solve(Action(speed)).profile(1, np.array([self.bore])) for speed in (0, brief.top_speed)
        )
        peaks = (each.hoop if brief.material.brittle else equivalent_stress(each, shear) for each in states)
        hub = max(float(peak[0]) for peak in peaks) / brief.allowable
        inside = math.hypot(self._seat[0] * interference, 3**0.5 * shaft_shear(brief, self.bore))
        factor = 1.0 if brief.table.allowable_stress else brief.safety_factor
        return max(hub, inside * factor / (shaft.material.strength or math.inf))

    def seat_pressure(self, shaft: Shaft, speed: float) -> float:
        """By hand."""
        return float(self._stack(shaft).solve(Action(speed)).pressures[0])

    def _stack(self, shaft: Shaft) -> Stack:
        return Stack((Annulus(shaft.material, 0, self.bore, self.seat_length), self._hub), (shaft.interference,))

    @cached_property
    def _hub(self) -> Annulus:
        return self.on_its_seat()

    def with_a_joint(self) -> Self:
        """On the stated shaft, or on the least preferred one from its own size up that makes a sound joint."""
        cause = f"it needs a shaft of {self.brief.say(2 * self.bore, 'length')}, which is past the preferred sizes"
        errors: list[ImpossibleError] = []
        chosen = self.bore and not self.brief.table.bore_radius
        for bore in shaft_radii(self.bore, inches=self.brief.inches)[:14] if chosen else [self.bore]:
            try:
                (design := self.on_shaft(bore)).require_shape()
            except ImpossibleError as error:  # A larger hub would be no better.
                raise (errors or [error])[-1] from None
            for each in (design, *design.with_longer_seats()):
                try:
                    each.require_sound()
                except ImpossibleError as error:
                    errors.append(error)
                else:
                    grown = chosen and errors and bore > 1.2 * self.bore
                    return replace(each, enlarged=errors[0].cause) if grown else each
        raise errors[-1] if errors else ImpossibleError(BORE, cause)

    def with_longer_seats(self) -> Iterator[Self]:
        """Where a hub can be longer without changing the rest."""
        yield from ()

    def larger_shafts(self, factor: float = 1.08) -> Iterator[tuple[str, "Design"]]:
        if not self.brief.table.bore_radius and self.bore:
            for bore in shaft_radii(factor * self.bore, inches=self.brief.inches)[:1]:
                yield "a larger shaft", replace(self.on_shaft(bore), enlarged="")

    def add_joint(self, working: Working) -> None:
        brief, table, add = self.brief, self.brief.table, working.add
        torque, bore = brief.duty.peak_torque, self.bore
        if not table.bore_radius:
            add("", "Shaft radius", "length", bore, "the least preferred size whose joint holds")
        formula: Filled = ("τ = 2T/(πb³)", "2 × {}/(π × {}³)", brief.duty.shaft_torque, bore)
        add("shaft_shear_stress", "Shaft's shear, under the whole torque", "stress", shaft_shear(brief, bore), *formula)
        if self.key:
            add("", "Force on the key", "force", torque / bore, "F = Tp/b", "{}/{}", torque, bore)
            return
        formula = ("p = k·Tp/(2π·μ·b²·L)", "{} × {}/(2π × {} × {}² × {})", table.slip_safety_factor, torque)
        add(
            "",
            "Seat pressure for the torque",
            "stress",
            self.needed_pressure,
            *formula,
            table.friction,
            bore,
            self.seat_length,
        )
        pressed, spun = (self._overlap(self.needed_pressure, speed) for speed in (0.0, brief.top_speed))
        formula = ("δ for p, by Lamé + δ lost to spin", "{} + {}", pressed, spun - pressed)
        add("radial_interference", "Radial interference, least", "gap", spun, *formula)
        for word, overlap in (("loosest", self.fit.least), ("tightest", self.fit.most)):
            formula = ("(ISO 286 limit − 0.4·ΣRz)/2", "({} − 0.4 × {})/2", 2 * overlap + 0.4 * sum(table.roughness))
            add("", f"{self.fit.pair}, radial, at its {word}", "gap", overlap, *formula, sum(table.roughness))

    @property
    def tightest_pressure(self) -> float:
        return self._seat[0] * self.fit.most

    def tightened(self) -> Self:
        """With the next fit up."""
        return replace(self, grip=self.grip * 1.02 * self.fit.least / self.needed_interference)

    def _overlap(self, pressure: float, speed: float) -> float:
        return (pressure + self._seat[1] * speed**2) / self._seat[0]

    @cached_property
    def _seat(self) -> tuple[float, float]:
        """k and s of p = k·δ − s·ω², which holds while the seat is shut, as so tight a one is."""
        shaft, top = Shaft(self.shaft_material, self.bore), self.brief.top_speed
        resting, spun = (self.seat_pressure(shaft, speed) for speed in (0.0, top))
        return resting / self.bore, (resting - spun) / top**2


def least_bore(brief: Brief, radius: float, working: Working) -> float:
    """The stated one; or else that for the torque, or for the weight of a wheel of this radius."""
    if brief.table.bore_radius:
        return brief.table.bore_radius
    torque, strength = brief.duty.shaft_torque, brief.shaft_material(radius / rule.RADIUS_PER_SHAFT).strength
    # By von Mises, this shear leaves half of the shaft's squared allowable stress for a fit's pressure.
    shear = (
        rule.SHAFT_SHEAR
        if brief.keyed
        else min(rule.SHAFT_SHEAR, (strength or math.inf) / brief.safety_factor / 6**0.5)
    )
    formula: Filled = ("b = ∛(2T/(πτ))", "∛(2 × {}/(π × {}))", torque, shear)
    twisted = working.add("", "Shaft radius, at least, for the torque", "length", shaft_radius(torque, shear), *formula)
    formula = (f"R/{rule.RADIUS_PER_SHAFT}", "{}/{}", radius, rule.RADIUS_PER_SHAFT)
    return max(
        twisted,
        working.add("", "Shaft radius, at least, for the weight", "length", radius / rule.RADIUS_PER_SHAFT, *formula),
    )
