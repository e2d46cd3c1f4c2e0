"""Sizes a flat disc, solid or bored."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from geometry.base import Floats
from geometry.shapes import profiles, ruling
from geometry.shapes.disc import Disc
from geometry.shapes.rotor import Moments
from geometry.shapes.section import Loop
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import Brief, ImpossibleError
from spinproof.commands.size.design import BORE, INERTIA, Design, Estimate, least_bore
from spinproof.commands.size.joints import key_factor
from spinproof.commands.size.standards import shaft_radii
from spinproof.commands.working import Filled, Working
from validation.closed_form import rules
from validation.closed_form.lame import Annulus, Profile
from validation.closed_form.stack import Action, Stack, equivalent_stress, spinning_disc

#: An optimiser takes a fit's tightest to be this many times its loosest, and this share of the bore more.
_FIT_STEP, _FIT_SPREAD = 1.1, 5e-4
#: Stress is estimated at this many radii.
_STATIONS = 60
#: Stress within this many times the bore's radius is the fit's, which the rest of a profile hardly changes.
_AT_THE_BORE = 1.2


@dataclass(frozen=True, kw_only=True)
class DiscDesign(Design):
    radius: float
    thickness: float  #: at the bore

    @cached_property
    def outline(self) -> Loop:
        return profiles.plain(self.bore, self.radius, self.thickness)

    @property
    def seat_length(self) -> float:
        return self.thickness

    @property
    def stress_name(self) -> str:
        return "max_hoop_stress" if self.brief.material.brittle else "max_von_mises"

    def dimensions(self) -> dict[str, tuple[str, float]]:
        sizes = {"outer_radius": ("outer radius", self.radius), "thickness": ("thickness", self.thickness)}
        return sizes | ({"bore_radius": ("bore radius", self.bore)} if self.bore else {})

    def tables(self) -> dict[str, Any]:
        return {"disc": {key: self.brief.typed(size, "length") for key, (_, size) in self.dimensions().items()}}

    def moments(self) -> Moments:
        return Disc(self.outline, self.brief.material).moments()

    def bulks(self) -> list[ruling.Bulk]:
        return [ruling.of_outline(self.outline)]

    def changes(self, part: str) -> Iterator[tuple[str, Design]]:
        yield from self.larger_shafts()
        if not self.brief.table.given("outer_radius", "thickness"):
            for share in (0.97, 0.9):
                yield "a smaller, thicker disc", replace(self, radius=self.brief.down(share * self.radius)).settled()
        if self.bore and not self.brief.table.thickness:
            yield "a thicker disc", replace(self, thickness=self.brief.up(1.15 * self.thickness))

    def on_shaft(self, bore: float) -> Self:
        return replace(self, bore=bore).settled()

    def settled(self) -> Self:
        """With at least the inertia, which a bore and a keyway take from."""
        brief, density = self.brief, self.brief.material.density
        void = self.bore + (self.key.depth if self.key else 0)
        if brief.table.thickness:
            least = (brief.inertia / rules.disc_inertia(density, self.thickness, 1.0) + void**4) ** 0.25
            return replace(self, radius=max(self.radius, brief.up(least)))
        _require_wall(brief, self.radius, self.bore)
        least = max(
            brief.inertia / rules.disc_inertia(density, 1.0, self.radius, void), self.radius / rule.THINNEST_DISC
        )
        return replace(self, thickness=max(self.thickness, brief.up(least)))

    def require_shape(self) -> None:
        brief = self.brief
        _require_wall(brief, self.radius, self.bore)
        brief.require_space(self.radius, self.thickness, self.radius)
        if not brief.table.thickness:
            brief.keep("design.outer_radius", "a thickness", self.thickness, self.radius / rule.THICKEST_DISC)

    def require_sound(self) -> None:
        super().require_sound()
        if self.long_key and not self.brief.table.bore_radius:
            sizes = (self.brief.say(each, "length") for each in (self.thickness, 2 * self.bore))
            raise ImpossibleError(BORE, "a key {} long would not bear evenly on a shaft of {}".format(*sizes))

    def on_its_seat(self) -> Annulus:
        return self._annulus(*self.stations(self.free_sizes()))

    def _annulus(self, radii: Floats, widths: Floats) -> Annulus:
        def between(places: Floats) -> Floats:
            return np.interp(places, radii, widths)

        width = between if np.ptp(widths) else float(widths[0])
        return Annulus(self.brief.material, self.bore, radii[-1], width, None, tuple(radii.tolist()))

    def free_sizes(self) -> dict[str, float]:
        sizes = {"outer_radius": self.radius, "thickness": self.thickness}
        return {name: size for name, size in sizes.items() if not self.brief.table.given(name)}

    def resized(self, sizes: Mapping[str, float]) -> Self:
        brief = self.brief
        radius = brief.table.outer_radius or brief.down(sizes["outer_radius"])
        return replace(self, radius=radius, thickness=brief.table.thickness or brief.up(sizes["thickness"])).settled()

    def stations(self, sizes: Mapping[str, float]) -> tuple[Floats, Floats]:
        """Radii, and the thickness at each. It is straight between them."""
        radius, thickness = sizes.get("outer_radius", self.radius), sizes.get("thickness", self.thickness)
        return np.array([self.bore, radius]), np.full(2, thickness)

    def proportions(self, radii: Floats, widths: Floats) -> dict[str, float]:
        stated = self.brief.table.thickness
        return {} if stated else {"the thinnest disc": radii[-1] / rule.THINNEST_DISC / widths[0]}

    def zone_at(self, part: str, radius: float) -> str:
        return "bore" if radius < _AT_THE_BORE * self.bore else "disc"

    def estimate(self, sizes: Mapping[str, float]) -> Estimate:
        """A thin disc of varying thickness. Spin and interference are solved apart, and added."""
        brief, bore, material = self.brief, self.bore, self.brief.material
        radii, widths = self.stations(sizes)
        steps = np.linspace(radii[:-1], radii[1:], 1 + _STATIONS // len(radii)).T
        places, across = steps.ravel(), np.interp(steps, radii, widths)
        disc = self._annulus(radii, widths)
        layers = (Annulus(self.shaft_material, 0, bore, widths[0]), disc) if self.fitted else (disc,)
        spun = Stack(layers, (0.0,) * self.fitted, clamped=True).solve(Action(brief.top_speed))
        fit, states = 0.0, [spun.profile(-1, np.maximum(places, disc.start))]
        if self.fitted:
            unit = Stack(layers, (1.0,), clamped=True).solve(Action())
            lost, pressed = -spun.pressures[0], unit.profile(-1, places)
            least = max(lost + self.needed_pressure * self.thickness / widths[0], rule.OVERSPEED**2 * lost)
            most = _FIT_STEP * self.grip * least / unit.pressures[0] + _FIT_SPREAD * bore
            if self.aimed_fit:
                most, fit = self.aimed_fit.most, 1.02 * least / unit.pressures[0] / self.aimed_fit.least
            states = [
                Profile(*(np.array(each) + most * np.array(pressed))) for each in (states[0], 0 * np.array(pressed))
            ]
        stress = np.max(
            [np.maximum(each.hoop, each.radial) if material.brittle else equivalent_stress(each) for each in states], 0
        )
        used, near = stress / brief.allowable, steps.shape[1] // 3 if bore and len(radii) > 2 else int(bool(bore))
        mass, inertia = (2 * np.pi * material.density * _simpson(across * steps**power, steps) for power in (1, 3))
        limits = {
            INERTIA: brief.inertia / inertia,
            "the space for its radius": radii[-1] / (brief.table.max_radius or math.inf),
            "the space for its width": widths.max() / (brief.table.max_width or math.inf),
            "the rim speed": radii[-1] * brief.top_speed / brief.rim_speed,
            "the thickest disc": rule.THICKEST_DISC * widths.max() / radii[-1],
            "the fit's grip": fit,
            "the largest bore": bore / rule.LARGEST_HUB / radii[-1],
            "the shortest seat": rule.SHORTEST_SEAT * 2 * bore / widths[0],
            **self.proportions(radii, widths),
        }
        if self.key:
            limits["the longest key"] = 0 if brief.table.bore_radius else widths[0] / (rule.LONGEST_KEY * 2 * bore)
            limits["the key"] = self.least_key_factor / key_factor(brief, self.key, bore, widths[0])
        return Estimate(mass, {"disc": used[near:], **({"bore": used[:near]} if near else {})}, limits)


def _simpson(values: Floats, places: Floats) -> float:
    from scipy.integrate import simpson

    return float(np.sum(simpson(values, x=places)))


def size_disc(brief: Brief, working: Working) -> Design:
    table, density, bore, add = brief.table, brief.material.density, brief.table.bore_radius, working.add
    if table.thickness:
        radius = (brief.inertia / rules.disc_inertia(density, table.thickness, 1.0) + bore**4) ** 0.25
        formula: Filled = ("R = ⁴√(2I/(πρt) + a⁴)", "⁴√(2 × {}/(π × {} × {}) + {}⁴)", brief.inertia, density)
        add("outer_radius", "Outer radius", "length", radius, *formula, table.thickness, bore)
        thickness, rounded = add("thickness", "Thickness", "length", table.thickness), brief.up(radius)
    else:
        radius = table.outer_radius or brief.least_of(working, "Outer radius", _radius_limits(brief))
        add("outer_radius", "Outer radius", "length", radius, "" if table.outer_radius else "the least of those")
        if radius <= bore:
            _require_wall(brief, radius, bore)
        formula = ("t = 2I/(πρ(R⁴ − a⁴))", "2 × {}/(π × {} × ({}⁴ − {}⁴))", brief.inertia, density, radius, bore)
        thickness = add(
            "thickness", "Thickness", "length", brief.inertia / rules.disc_inertia(density, 1, radius, bore), *formula
        )
        if thickness < (least := radius / rule.THINNEST_DISC):
            add(
                "",
                "Thickness, at least",
                "length",
                least,
                f"R/{rule.THINNEST_DISC}",
                "{}/{}",
                radius,
                rule.THINNEST_DISC,
            )
        thickness, rounded = brief.up(thickness), table.outer_radius or brief.down(radius)
    if table.joint and not bore:
        least = least_bore(brief, radius, working)
        bore = next(iter(shaft_radii(least, inches=brief.inches)), least)
        _require_wall(brief, radius, bore)
    poisson, stress = brief.material.poisson_ratio, _spin_stress(brief, bore, radius)
    if bore:
        formula = ("σ = ρω²((3 + ν)R² + (1 − ν)a²)/4", "{} × {}² × ((3 + {}) × {}² + (1 − {}) × {}²)/4")
    else:
        formula = ("σ = (3 + ν)ρω²R²/8", "{} × {}² × (3 + {}) × {}²/8")
    add(
        "spin_stress",
        "Spin stress of a flat disc, by hand" if table.profiled else "Spin stress, by hand",
        "stress",
        stress,
        *formula,
        density,
        brief.top_speed,
        poisson,
        radius,
        poisson,
        bore,
    )
    design = DiscDesign(brief=brief, bore=bore, radius=rounded, thickness=thickness)
    if table.profiled:  # The optimiser starts from it, and may meet limits that it does not.
        return design
    if bore == table.bore_radius or table.given("outer_radius", "thickness"):  # Or else the radius can still shrink.
        brief.require(brief.stress_key, "a spin stress", stress, brief.allowable, "stress")
    return _with_room_for_a_joint(design, working)


def _with_room_for_a_joint(design: DiscDesign, working: Working) -> DiscDesign:
    """A joint adds to the stress of spin and needs a seat, so a free radius is made smaller until one is sound."""
    brief, first = design.brief, None
    for step in range(1 if brief.table.given("outer_radius", "thickness") else 16):
        try:
            found = (
                replace(design, radius=brief.down(design.radius * 0.96**step) if step else design.radius)
                .settled()
                .with_a_joint()
            )
        except ImpossibleError as error:
            first = first or error
        else:
            if step:
                working.add(
                    "", "Outer radius, changed", "length", found.radius, f"smaller, since {first and first.cause}"
                )
            return found
    assert first
    raise first


def _spin_stress(brief: Brief, bore: float, radius: float) -> float:
    return float(spinning_disc(brief.material, bore, radius, brief.top_speed, np.array([bore])).hoop[0])


def _require_wall(brief: Brief, radius: float, bore: float) -> None:
    if bore > rule.LARGEST_HUB * radius:
        sizes = f"a bore of {brief.say(2 * bore, 'length')} is over half of a disc of {brief.say(2 * radius, 'length')}"
        raise ImpossibleError(BORE, sizes)


def _radius_limits(brief: Brief) -> dict[str, tuple[float, *Filled]]:
    """The largest radius gives the lightest disc."""
    table, bore, material, speed = brief.table, brief.table.bore_radius, brief.material, brief.top_speed
    density, poisson = material.density, material.poisson_ratio
    width = min(table.max_width or math.inf, (brief.inertia / rules.disc_inertia(density, 1, rule.USUAL_DISC)) ** 0.2)
    slender = (brief.inertia / rules.disc_inertia(density, width := brief.down(width), 1.0) + bore**4) ** 0.25
    factor = 4 if bore or table.joint else 8
    room = max(factor * brief.allowable / (density * speed**2) - (1 - poisson) * bore**2, 0)
    return {
        "a stiff disc": (
            brief.up(slender),
            f"⁴√(2I/(πρt) + a⁴), rounded up, with t = R/{rule.USUAL_DISC} or the space",
            *("⁴√(2 × {}/(π × {} × {}) + {}⁴)", brief.inertia, density, width, bore),
        ),
        "the space": (table.max_radius or math.inf, "as stated"),
        "the rim speed": (brief.rim_speed / speed, "v/ω", "{}/{}", brief.rim_speed, speed),
        "the allowable stress": (
            math.sqrt(room / (3 + poisson)) * (1 - 1e-9),
            f"√(({factor}σ/(ρω²) − (1 − ν)a²)/(3 + ν))",
            *(
                "√(({} × {}/({} × {}²) − (1 − {}) × {}²)/(3 + {}))",
                factor,
                brief.allowable,
                density,
                speed,
                poisson,
                bore,
                poisson,
            ),
        ),
    }
