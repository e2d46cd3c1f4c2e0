"""The margins of a rotor, each the least over all of its states."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from fea.adaptivity.estimate import Estimate, largest
from validation.assessment import strength
from validation.assessment.measurands import Measurand
from validation.assessment.problem import Problem
from validation.assessment.speeds import Criterion, highest_speed
from validation.assessment.states import States
from validation.assessment.survey import Meter, Origin, Survey, worst

#: The keys of what hazards are judged by: the utilisation in one state, and over the torque's swing. Each covers every
#: part that has the strength that it needs, and is nominal where its peak is singular.
UTILISATION, SWING = ("utilisation",), ("swing",)
_CYCLES = {
    "start_stop_safety_factor": strength.start_stop,
    "torque_swing_safety_factor": strength.torque_swing,
}
#: A utilisation below this is round-off, and gives no factor.
_UNSTRESSED = 1e-9
_nominal = partial(strength.utilisation, nominal=True)


def measure_margins(
    survey: Survey, measurands: Mapping[str, Measurand], found: Mapping[object, Estimate], burst: Estimate | None
) -> dict[object, Estimate]:
    """`found` holds the loosening speeds, and `burst` is a ductile rotor's burst speed."""
    problem = survey.problem
    loaded = tuple(state for state in problem.states.all if survey.loading(state)) or problem.running
    margins: dict[object, Estimate | None] = dict(_fatigue(survey))
    used = worst(survey, strength.utilisation, loaded, upper=True)
    margins[UTILISATION] = worst(survey, _nominal, loaded, upper=True) if used and used.singular else used
    margins |= _brittle_burst(survey)
    if used and all(problem.rotor.materials[region].strength for region in problem.regions):
        ceilings = list(_ceilings(problem, found, burst))
        stated = list(_stated(problem, measurands))
        margins["safety_factor"] = _factor(used)
        least = problem.options.least("safety_factor", "nominal_safety_factor") or 1.0
        yielding = Criterion("safety_factor", strength.utilisation, 1 / least, proportional=True)
        margins["allowable_speed"] = (
            used
            if used.singular
            else highest_speed(survey, [yielding, *stated, *_on_fatigue(problem, nominal=False)], ceilings)
        )
        named = {limit.name for limit in problem.options.limits} & {"nominal_safety_factor", "nominal_allowable_speed"}
        if named or used.singular:
            margins["nominal_safety_factor"] = _factor(margins[UTILISATION])
            least = problem.options.least("nominal_safety_factor", "safety_factor") or 1.0
            yielding = Criterion("nominal_safety_factor", _nominal, 1 / least, proportional=True)
            finite = [replace(each, meter=partial(_unless_singular, each.meter)) for each in stated]
            margins["nominal_allowable_speed"] = highest_speed(
                survey, [yielding, *finite, *_on_fatigue(problem, nominal=True)], ceilings
            )
    return {name: estimate for name, estimate in margins.items() if estimate}


def _factor(used: Estimate | None) -> Estimate | None:
    return used.reciprocal() if used and (used.singular or used.value > _UNSTRESSED) else None


def _unless_singular(meter: Meter, survey: Survey, states: States) -> Estimate | None:
    found = meter(survey, states)
    return None if found and found.singular else found


def _fatigue(survey: Survey) -> Iterator[tuple[object, Estimate | None]]:
    """A factor is given only if it covers every part but the shaft."""
    problem = survey.problem

    def cycles(*, nominal: bool) -> dict[str, Estimate]:
        meters = {name: partial(meter, nominal=nominal) for name, meter in _CYCLES.items()}
        found = {name: worst(survey, meter, problem.states.all, upper=True) for name, meter in meters.items()}
        return {name: used for name, used in found.items() if used}

    def least_factor(found: Mapping[str, Estimate]) -> Estimate | None:
        return _factor(largest([replace(used, origin=Origin(used.origin.state, name)) for name, used in found.items()]))

    peaks, nominals = cycles(nominal=False), cycles(nominal=True)
    yield SWING, nominals.get("torque_swing_safety_factor")
    if peaks and all(problem.rotor.materials[region].endurance_limit for region in problem.regions):
        yield from ((name, _factor(used)) for name, used in peaks.items())
        yield "fatigue_safety_factor", least_factor(peaks)
        if problem.options.least("nominal_fatigue_safety_factor") or any(used.singular for used in peaks.values()):
            yield "nominal_fatigue_safety_factor", least_factor(nominals)


def _brittle_burst(survey: Survey) -> dict[object, Estimate | None]:
    """A brittle or wound part does not spread its load by yielding, so it bursts when its peak reaches its strength."""
    own = [survey.problem.rotor.materials[region] for region in survey.problem.regions]
    if not (any(each.brittle or each.transverse for each in own) and all(each.tensile_strength for each in own)):
        return {}

    def speed(*, nominal: bool) -> Estimate | None:
        meter = partial(strength.utilisation, nominal=nominal, bursting=True)
        return highest_speed(survey, [Criterion("", meter, 1.0, proportional=True)])

    peak = speed(nominal=False)
    return {"burst_speed": peak, "nominal_burst_speed": speed(nominal=True) if peak and peak.singular else None}


def _stated(problem: Problem, measurands: Mapping[str, Measurand]) -> Iterator[Criterion]:
    """The case's other limits that speed bears on. With none on a slip factor, that must reach 1."""
    options = problem.options
    for limit in options.limits:
        measurand = measurands.get(limit.name)
        if measurand and measurand.varies and (measurand.reported or not limit.upper):
            yield Criterion(limit.name, measurand.meter, limit.value, limit.upper)
    for name in (
        f"{fit.prefix}slip_safety_factor" for fit in problem.fits if problem.loads.twisted or problem.loads.axial_force
    ):
        if not options.least(name):
            yield Criterion(name, measurands[name].meter, 1.0, upper=False)


def _on_fatigue(problem: Problem, *, nominal: bool) -> Iterator[Criterion]:
    """With no limit on it, the torque's swing must reach a factor of 1, and starts and stops need not."""
    for name, meter in _CYCLES.items():
        limited = (name, "fatigue_safety_factor", "nominal_fatigue_safety_factor")
        factors = [factor for each in limited if (factor := problem.options.least(each))]
        if factors or meter is strength.torque_swing:
            yield Criterion(name, partial(meter, nominal=nominal), 1 / max(factors, default=1.0))


def _ceilings(problem: Problem, found: Mapping[object, Estimate], burst: Estimate | None) -> Iterator[Estimate]:
    """Where a fit comes loose, where the rotor bursts, and where it passes a limit on its rim speed or its energy."""
    for fit in problem.fits:
        if loosening := found.get(name := f"{fit.prefix}loosening_speed"):
            yield replace(loosening, origin=Origin(loosening.origin.state, name))
    if burst:
        yield replace(burst, origin=Origin(None, "burst_speed"))
    for limit in (limit for limit in problem.options.limits if limit.upper and limit.value >= 0):
        speeds = {
            "rim_speed": limit.value / problem.rotor.rim_radius,
            "stored_energy": math.sqrt(2 * limit.value / problem.inertia),
            "specific_energy": math.sqrt(2 * limit.value * problem.mass / problem.inertia),
        }
        if limit.name in speeds:
            yield Estimate(speeds[limit.name], 0.0, origin=Origin(None, limit.name))
