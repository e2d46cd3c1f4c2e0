"""The ways in which a rotor would fail, found whether or not its case states a limit.

A value counts as a hazard as soon as its error bound reaches the danger.
"""

from collections.abc import Iterator, Mapping, Sequence

from fea.adaptivity.loop import Estimates
from validation.assessment.posed import KnownError
from validation.assessment.problem import Fit, Problem
from validation.closed_form import rules
from validation.results import catalogue, wording
from validation.results.findings import Danger, Hazard
from validation.results.quantities import Quantity

Quantities = Mapping[str, Quantity]
#: The strongest rotor metals yield at a strain a little under this.
_ANY_METAL = 0.01


def find_hazards(
    problem: Problem,
    quantities: Quantities,
    strength: Quantity | None,
    swing: Quantity | None,
    known: Sequence[KnownError],
    rungs: Sequence[Estimates],
) -> tuple[Hazard, ...]:
    """`strength` and `swing` are the static and the Goodman factor of whichever parts have one, nominal if singular.

    `rungs` are what the simpler FE models found.
    """
    found = [
        *_burst(problem, quantities),
        *_yielding(problem, strength, nominal="nominal_safety_factor" in quantities and _singular(quantities)),
        *(hazard for fit in problem.fits for hazard in _of_fit(problem, fit, quantities)),
        *_key(problem, quantities),
        *_past_any_metal(problem, quantities),
        *_fatigue(swing),
        *_rim_speed(problem),
        *(hazard for error in known for hazard in _model(problem, quantities, error)),
        *(hazard for rung in rungs for hazard in _other_sections(problem, quantities, rung)),
    ]
    return tuple(sorted(found, key=lambda hazard: list(Danger).index(hazard.kind)))


def seat_name(fit: Fit) -> str:
    return "The fit on the shaft" if fit.on_shaft else f"The seat under {catalogue.part_name(fit.region)}"


def _singular(quantities: Quantities) -> bool:
    return "safety_factor" in quantities and quantities["safety_factor"].value is None


def _reaches(quantity: Quantity | None, danger: float) -> bool:
    return bool(quantity and quantity.value is not None and quantity.value - (quantity.error or 0) <= danger)


def _where(quantity: Quantity) -> str:
    return f" ({quantity.set_by})" if quantity.set_by else ""


def _burst(problem: Problem, quantities: Quantities) -> Iterator[Hazard]:
    say, speed = problem.options.say, problem.loads.speed
    burst = quantities.get("nominal_burst_speed") or quantities.get("burst_speed")
    if burst and _reaches(burst, speed):
        when = "even at a standstill"
        if burst.value:
            when = f"at about {wording.roughly(burst.value, 'speed', say)}, and it runs at {say(speed, 'speed')}"
        yield Hazard(Danger.BURST, f"It bursts {when}{_where(burst)}.")


def _yielding(problem: Problem, factor: Quantity | None, *, nominal: bool) -> Iterator[Hazard]:
    if factor and factor.value and _reaches(factor, 1):
        if factor.value > 1:
            doubt = f"the safety factor of {factor.value:.3g} is within its error bound of 1{_where(factor)}"
            yield Hazard(Danger.YIELD, f"Failure cannot be ruled out: {doubt}.")
            return
        material = problem.rotor.materials[factor.part]
        fails = "splits or breaks" if material.transverse else "breaks or crushes" if material.brittle else "yields"
        far = " That is far past it: check the speed, the interference and their units." if factor.value < 1 / 3 else ""
        yield Hazard(
            Danger.YIELD,
            f"It {fails}: the {'nominal' if nominal else 'peak'} stress is {1 / factor.value:.3g} times the strength"
            f"{_where(factor)}, where elastic results no longer hold.{far}",
        )


def _of_fit(problem: Problem, fit: Fit, quantities: Quantities) -> Iterator[Hazard]:
    say, seat = problem.options.say, seat_name(fit)
    loosening, slip, resting = (
        quantities.get(fit.prefix + name)
        for name in ("loosening_speed", "slip_safety_factor", "contact_pressure_at_rest")
    )
    consequence = "it neither centres the part nor carries torque"
    if loosening and loosening.state and _reaches(loosening, problem.loads.speed):
        when = f"from {say(loosening.value, 'speed')}" if loosening.value else "even at a standstill"
        state = wording.state_name(loosening.state, say, with_speed=False)
        yield Hazard(Danger.LOOSE, f"{seat} is loose {', '.join(filter(None, (when, state)))}: {consequence}.")
    elif resting and resting.value == 0:
        yield Hazard(Danger.LOOSE, f"{seat} is loose as it is assembled: {consequence}.")
    if slip and slip.state and _reaches(slip, 1):
        state, load = wording.state_name(slip.state, say), "load" if problem.loads.axial_force else "torque"
        yield Hazard(
            Danger.SLIP, f"{seat} slips {state}: friction holds {min(slip.value or 0, 0.99):.0%} of the {load} on it."
        )


def _key(problem: Problem, quantities: Quantities) -> Iterator[Hazard]:
    """Beside a fit that holds, a key carries nothing."""
    if (factor := quantities.get("key_safety_factor")) and _reaches(factor, 1) and problem.drive:
        yield Hazard(Danger.YIELD, f"The key gives way: its safety factor is {factor.value:.3g}{_where(factor)}.")


def _past_any_metal(problem: Problem, quantities: Quantities) -> Iterator[Hazard]:
    """For a part whose strength is not known."""
    peak = quantities["max_von_mises"]
    material = problem.rotor.materials[peak.part]
    if (
        peak.value
        and not (material.strength or material.transverse)
        and peak.value > _ANY_METAL * material.youngs_modulus
    ):
        stress = problem.options.say(peak.value, "stress")
        text = (
            f"A stress of {stress} is past the yield of any metal: check the speed, the interference and their units."
        )
        yield Hazard(Danger.YIELD, text)


def _fatigue(factor: Quantity | None) -> Iterator[Hazard]:
    if factor and _reaches(factor, 1):
        text = f"The torque's swing will crack it: its Goodman factor is {factor.value:.3g}{_where(factor)}."
        yield Hazard(Danger.FATIGUE, text)


def grey_iron_radius(problem: Problem) -> tuple[float, str] | None:
    """The radius of the fastest part that is of grey iron, and that part."""
    radii, materials = problem.rotor.part_radii, problem.rotor.materials
    return max(((radius, part) for part, radius in radii.items() if rules.is_grey_iron(materials[part])), default=None)


def _rim_speed(problem: Problem) -> Iterator[Hazard]:
    if (iron := grey_iron_radius(problem)) and (speed := iron[0] * problem.loads.speed) > rules.GREY_IRON_SPEED:
        runs = f"The {catalogue.part_name(iron[1])} runs at {problem.options.say(speed, 'velocity')}"
        yield Hazard(Danger.RIM_SPEED, f"{runs}, above the customary 30 m/s for grey cast iron.")


def _model(problem: Problem, quantities: Quantities, known: KnownError) -> Iterator[Hazard]:
    """Limits that would break if the peaks that the model underrates were as high as they have been found to be."""
    gain, options = 1 + known.share, problem.options
    peaks = {name: (quantities[name].value or 0) * gain for name in known.peaks if name in quantities}
    strengths = [strength for region in known.regions if (strength := problem.rotor.materials[region].strength)]
    highest, strength = max(peaks.values(), default=0), min(strengths, default=None)
    peaks |= dict.fromkeys(("max_von_mises", "max_principal_stress"), highest)
    doubted = [
        limit.name
        for limit in options.limits
        if limit.upper
        and limit.name in peaks
        and (quantities[limit.name].value or 0) <= limit.value < peaks[limit.name]
    ]
    static = ("safety_factor", "nominal_safety_factor")
    cyclic = ("fatigue", "nominal_fatigue", "start_stop", "torque_swing")
    for name in (*static, *(f"{kind}_safety_factor" for kind in cyclic)):
        factor, least = quantities.get(name), options.least(name) or (1.0 if name in static else 0.0)
        if factor and factor.value and factor.value >= least:
            lowest = factor.value / gain if factor.part in known.regions else factor.value
            if name in static and strength and highest:
                lowest = min(lowest, strength / highest)
            if lowest < least:
                doubted.append(name)
    if doubted:
        holds = "holds" if len(doubted) == 1 else "each hold"
        yield Hazard(Danger.MODEL, f"{' and '.join(doubted)} {holds} by less than the model's own error. {known.text}")


def _other_sections(problem: Problem, quantities: Quantities, rung: Estimates) -> Iterator[Hazard]:
    """Where the sections lie is a convention, so a solid's nominal margin does not overrule a simpler model's."""
    for name, unstated in (("nominal_safety_factor", 1.0), ("nominal_fatigue_safety_factor", 0.0)):
        own, simpler, least = quantities.get(name), rung.get(name), problem.options.least(name) or unstated
        if own and own.value and simpler and simpler.value < least <= own.value:
            yield Hazard(
                Danger.MODEL,
                f"{name} reaches {least:.3g} in the solid, but is {simpler.value:.3g} in the 2D model, whose sections "
                "lie nearer the sharp corner. Give that corner its fillet, or take the lower value.",
            )
