"""Writes a design as a case, checks it by FE as it will be made, and changes it until its margins hold."""

import math
from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import tomli_w

from spinproof.case.claims import limit_utilisation
from spinproof.case.document import Document
from spinproof.commands.check import Job, Progress, run_check
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import DEFAULT_SHAFT, ImpossibleError
from spinproof.commands.size.design import Design
from spinproof.commands.size.joints import SMOOTHING
from spinproof.errors import InputError
from spinproof.result import Result
from validation.results import catalogue
from validation.results.findings import Danger
from validation.results.quantities import Quantity

_MAX_CHANGES = 14
_HEADER = "# Written by spinproof size. Check it again with: spinproof check design.toml\n"
_OF_THE_FIT = ("slip_safety_factor", "loosening_speed")
#: A design is judged by the far end of each bound, so a loose one costs only a little metal.
_TOLERANCE = 0.01


class Stage(IntEnum):
    """The checks that a design goes through, from the quickest."""

    PLAIN = 0  #: without any keyway
    AS_MADE = 1
    CORNERED = 2  #: with the true corner of a keyway that was taken as sharp, where a brittle hub must not crack
    SOLID = 3  #: of a wheel with arms, without any keyway, and with a fit as the most pressure that it gives


#: A solid's is tightened only if the design fails by no more than the first.
_TOLERANCES = {Stage.CORNERED: (0.02,), Stage.SOLID: (0.1, 0.03)}


@dataclass(frozen=True)
class Trial:
    change: str
    design: Design
    stage: Stage  #: the first that it fails, or else its last
    results: dict[Stage, Result]
    utilisation: float  #: at that stage, or the most at any if it passes; with a plane model's known error
    governing: Quantity | None

    @property
    def passed(self) -> bool:
        return self.utilisation <= 1

    @property
    def part(self) -> str:
        if self.governing and self.governing.label == catalogue.describe("key_safety_factor")[0]:
            return "key"
        return (self.governing.part if self.governing else "") or "hub"

    def betters(self, other: "Trial", share: float) -> bool:
        return self.passed or (-self.stage, self.utilisation) < (-other.stage, share * other.utilisation)


def case_of(design: Design, stage: Stage = Stage.AS_MADE) -> dict[str, Any]:
    from validation.rotors.wheel.model import UNSEEN

    brief, table, material = design.brief, design.brief.table, design.brief.material
    data, typed = brief.document.data, brief.typed
    case: dict[str, Any] = {key: data[key] for key in ("title", "author", "material") if key in data} | design.tables()
    load: dict[str, Any] = {"speed": typed(brief.top_speed, "speed", 7)}
    limits: dict[str, Any] = {"inertia": {"min": typed(brief.inertia * (1 - 1e-6), "inertia", 7)}}
    if design.bore and brief.duty.peak_torque:
        load["torque"] = [typed(torque, "torque", 6) for torque in brief.duty.torques]
    key = design.key if stage in (Stage.AS_MADE, Stage.CORNERED) else None
    sharp = stage is Stage.AS_MADE and is_nominal(design)
    if stage is Stage.CORNERED:
        limits["safety_factor"] = 1
    elif sharp:
        factor = (material.strength or 0) / brief.allowable
        limits["nominal_safety_factor"] = math.ceil(1e3 * factor - 1e-6) / 1e3
    elif table.allowable_stress:
        limits[design.stress_name] = typed(table.allowable_stress, "stress")
    elif material.strength:
        limits["safety_factor"] = brief.safety_factor
    if material.endurance_limit and (key or "spokes" in case):
        limits["fatigue_safety_factor"] = brief.safety_factor
    if key:
        sizes = {"width": key.width, "depth": key.depth, "fillet": 0.0 if sharp else key.fillet}
        case["keyway"] = {name: typed(size, "length") for name, size in sizes.items()}
        limits |= {"key_safety_factor": design.least_key_factor} if "torque" in load else {}
    if design.fitted and stage is Stage.SOLID:
        # Spin eases that pressure, so the bore itself is left to the plane model, which has the true contact.
        load["bore_pressure"], known = typed(design.tightest_pressure, "stress", 4), brief.allowable < math.inf
        limits = dict.fromkeys(UNSEEN.peaks, typed(brief.allowable, "stress")) if known else {}
    elif design.fitted:
        case["shaft"] = {
            "material": data["design"].get("shaft_material", DEFAULT_SHAFT),
            "fit": design.fit.pair,
            "roughness": [typed(height, "gap") for height in table.roughness],
            "smoothing_factor": SMOOTHING,
            "friction": table.friction,
        }
        limits |= {"slip_safety_factor": table.slip_safety_factor} if "torque" in load else {}
        limits["loosening_speed"] = typed(rule.OVERSPEED * brief.top_speed, "speed", 4)
    if stage is Stage.SOLID:  # Its blends only add to the plane wheel's inertia.
        limits.pop("inertia", None)
    analysis = {"model": "solid"} if stage is Stage.SOLID else {"tolerance": _TOLERANCE}
    return {**case, "load": load, "analysis": analysis, "limits": limits}


def is_nominal(design: Design) -> bool:
    """Whether a keyway is taken as sharp, and judged by nominal stress. Fatigue needs the peak in its true corner."""
    material = design.brief.material
    return bool(design.key and material.strength and not material.endurance_limit)


def case_text(design: Design) -> str:
    return _HEADER + tomli_w.dumps(case_of(design))


def prove(
    design: Design, progress: Progress, change: str = "as sized by hand", last: Stage = Stage.SOLID
) -> list[Trial]:
    """The designs that were kept, in turn. The last passes, or nothing that is free to change improves it."""
    trials = [tried(change, design, progress, last)]
    while not trials[-1].passed and len(trials) <= _MAX_CHANGES:
        before = best = trials[-1]
        # A change that has just helped is tried first.
        for name, candidate in sorted(_changes(before), key=lambda pair: pair[0] != before.change):
            try:
                trial = tried(name, candidate, progress, last)
            except ImpossibleError:
                continue
            best = trial if trial.betters(best, 1) else best
            if best.betters(before, 0.93):
                break
        if not best.betters(before, 0.99):
            break
        trials.append(best)
    return trials


def _changes(trial: Trial) -> list[tuple[str, Design]]:
    found: list[tuple[str, Design]] = []
    with suppress(ImpossibleError):
        if trial.design.key and trial.part in ("key", "disc", "hub") and 1.3 < trial.utilisation < math.inf:
            # Stress at a key falls about as the square of the shaft's size.
            found.extend(trial.design.larger_shafts(min(trial.utilisation**0.5, 1.6)))
        found.extend(trial.design.changes(trial.part))
    return found


def tried(change: str, design: Design, progress: Progress, last: Stage = Stage.SOLID) -> Trial:
    """The fit is tightened until FE agrees that it holds."""
    design.require_sound()
    needed = (design.key, True, is_nominal(design) and design.brief.material.brittle, "spokes" in design.tables())
    stages = [stage for stage, wanted in zip(Stage, needed, strict=True) if wanted]
    results, tolerances = dict[Stage, Result](), dict[Stage, tuple[float | None, ...]](_TOLERANCES)
    if design.key and not is_nominal(design):  # A true corner is slow to solve, so a clear failure is found roughly.
        tolerances[Stage.AS_MADE] = (0.1, None)
    worst: tuple[float, Quantity | None] = (0.0, None)
    for stage in (each for each in stages if each <= last or each is stages[0]):
        for tolerance in tolerances.get(stage, (None,)):
            results[stage], used = _checked(case_of(design, stage), stage, tolerance, change, progress)
            share, quantity = max(
                (each for name, each in used.items() if name not in _OF_THE_FIT), key=lambda each: each[0]
            )
            if share >= 1 + (tolerance or 0) or (share <= 1 and stage is not Stage.AS_MADE):
                break
        if any(1 < used[name][0] < math.inf for name in _OF_THE_FIT if name in used):
            return tried(change, design.tightened(), progress, last)
        worst = max(worst, (share, quantity), key=lambda each: each[0])
        if share > 1:
            break
    return Trial(change, design, stage, results, *worst)


def _checked(
    case: dict[str, Any], stage: Stage, tolerance: float | None, change: str, progress: Progress
) -> tuple[Result, dict[str, tuple[float, Quantity | None]]]:
    """And the utilisation of each limit, with the quantity that it is on."""
    from validation.rotors.machined.model import THROUGH_THE_THICKNESS
    from validation.rotors.wheel.model import UNSEEN

    text = tomli_w.dumps(case)
    what = f"checking {change}" + (", as a solid" if stage is Stage.SOLID else "")
    try:
        job = Job.read(Document.of_text(text, "design.toml"))
        document = Document.of_text(text, "design.toml")
        result = run_check(
            document, lambda step: progress(f"{what}: {step}"), brief=stage is not Stage.AS_MADE, tolerance=tolerance
        )
    except (InputError, RuntimeError) as error:
        cause = " ".join(error.faults[0]) if isinstance(error, InputError) else error
        raise ImpossibleError("design", f"the design cannot be checked: {cause}") from None
    quantities, used = result.quantities, dict[str, tuple[float, Quantity | None]]({"": (0.0, None)})
    for limit in (each for each in job.options.limits if each.name != "inertia"):
        share, quantity = limit_utilisation(limit, result), result.extremes.get(limit.key) or quantities.get(limit.name)
        if quantity or limit.name not in (*_OF_THE_FIT, "fatigue_safety_factor"):
            used[limit.name] = share, quantity
        if stage is Stage.SOLID or limit.name in (*_OF_THE_FIT, "key_safety_factor") or not quantity:
            continue
        # The limit must hold with the peaks that a plane model underrates as high as they may be.
        strength = job.rotor.materials[job.rotor.seats[0].region if job.rotor.shaft else quantity.part].strength
        allowed = limit.value if limit.upper else (strength or math.inf) / limit.value
        gains = dict.fromkeys(UNSEEN.peaks, UNSEEN.share) | {"keyway_stress": THROUGH_THE_THICKNESS}
        for name, gain in gains.items():
            if (peak := quantities.get(name)) and peak.value:
                used[f"{limit.name} {name}"] = 1.001 * (1 + gain) * peak.value / allowed, peak
        gain = (
            UNSEEN.share
            if quantity.part in UNSEEN.regions
            else THROUGH_THE_THICKNESS * ("keyway" in case and quantity.part != "rim")
        )
        used[limit.name] = (1 + gain) * share, quantity
    most = max(used.values(), key=lambda each: each[0])
    dangers = {hazard.kind for hazard in result.hazards} - {Danger.LOOSE, Danger.SLIP}
    if dangers or not all(check.passed for check in result.checks if check.name not in _OF_THE_FIT):
        used["hazard"] = max(most[0], 1.01), most[1]
    return result, used


def most_interference(passed: Trial, progress: Progress) -> float | None:
    """Stress is convex in the interference, so the line between two FE results errs on the safe side."""
    design, case = passed.design, case_of(passed.design)
    low, high = design.fit.most, design.bore / 110
    for _ in range(12):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if design.fit_utilisation(middle) < 1 else (low, middle)
    shaft = {key: case["shaft"][key] for key in ("material", "friction")}
    case["shaft"] = shaft | {"radial_interference": design.brief.typed(low, "gap")}
    try:
        used = _checked(case, Stage.PLAIN, None, "the tightest fit", progress)[1]
    except ImpossibleError:
        return None
    tight = max(share for name, (share, _) in used.items() if name not in _OF_THE_FIT)
    share = 1 if tight <= 1 else (1 - passed.utilisation) / (tight - passed.utilisation)
    return design.fit.most + share * (low - design.fit.most)
