"""What is reported of a design that has been checked."""

import math
from collections.abc import Iterator
from dataclasses import replace

from spinproof.commands.check import Progress
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import DEFAULT_SHAFT
from spinproof.commands.size.design import Design
from spinproof.commands.size.proof import Stage, Trial, is_nominal, most_interference
from spinproof.commands.size.remedies import for_a_failure
from spinproof.commands.size.search import Outcome
from spinproof.commands.summary import Summary
from spinproof.commands.working import Working
from spinproof.result import Result
from validation.results import catalogue, wording
from validation.results.exhibits import Axis, Chapter, Table
from validation.results.findings import Check, Findings, Note
from validation.results.quantities import Quantity

_OF_THE_SOLID = ("hub_fillet_stress", "rim_fillet_stress")
#: Under this share of a limit, no stress sets a size.
_SLACK = 0.7
_NOMINAL = (
    "The keyway is taken as sharp, and judged by the nominal stress beside it, as is customary under a steady load. "
    "Its fatigue is not judged: for that, give the material an endurance_limit."
)
#: A stated shaft under this share of the usual one gets a warning.
_THIN_SHAFT = 0.7
_TRUE_PEAK = (
    "The true peak in the keyway's corner is held to the allowable stress, which is severe. Give the material a "
    "strength, and the keyway is judged by nominal stress."
)
_NO_BORE = (
    "A solid disc has no bore to take torque, so it is checked under spin alone. Bolt holes or a bore would double "
    'its stress: add joint = "any" to have a shaft chosen.'
)


def findings_of(outcome: Outcome, checked: Result, working: Working, progress: Progress) -> Findings:
    """Those of the design's check as it is made, with its own."""
    trial, say = outcome.trials[-1], outcome.trials[-1].design.brief.say
    design = trial.design
    if design.bore:
        design.add_joint(working)
    inertia, mass = (checked[name].value or 0.0 for name in ("inertia", "mass"))
    quantities = dict(_quantities(outcome, mass, progress))
    said = [
        f"The design weighs {say(mass, 'mass')} and has {say(inertia, 'inertia')}.",
        *_on_the_joint(design),
        *_on_the_optimum(outcome, mass),
        *_on_what_governs(outcome),
        *Summary(checked, working.display).on_strength(),
        *_on_the_solid(trial),
        *([] if trial.passed else [for_a_failure(trial)]),
    ]
    checks = checked.checks
    if all(check.passed for check in checks) and not trial.passed:
        how = {Stage.SOLID: "as a solid", Stage.CORNERED: "in the keyway's corner"}.get(
            trial.stage, "clear of every hazard"
        )
        checks = (*checks, Check(design.brief.stress_key, False, f"does not hold {how}", 1 - trial.utilisation))
    rows = tuple(
        (each.change.capitalize(), each.design.moments().mass, each.utilisation, catalogue.part_name(each.part))
        for each in outcome.trials
    )
    columns = (Axis("Design"), Axis("Mass", "mass"), Axis("Stress over its limit"), Axis("Set by"))
    caption = "Each change eases the part that set the stress before it. A plane model's known error is counted in."
    changes = Chapter(
        "Changes", tables=(Table("changes", "Changes to the design", columns, rows, caption, headline=True),)
    )
    chapters = [replace(chapter, title="The design") if chapter.drawing else chapter for chapter in checked.chapters]
    return Findings(
        {**quantities, **checked.quantities},
        checked.ladders,
        checked.hot_spots,
        checks,
        (
            *(Note(text, "verdict") for text in said),
            *(note for note in checked.notes if note.topic != "verdict"),
            *_remarks(design),
        ),
        (changes, *chapters) if rows[1:] else tuple(chapters),
        checked.hazards,
        checked.extremes,
        (*working.quantities, *quantities, *checked.highlights),
    )


def _quantities(outcome: Outcome, mass: float, progress: Progress) -> Iterator[tuple[str, Quantity]]:
    trial = outcome.trials[-1]
    design, sizes = trial.design, trial.design.dimensions()
    if key := design.key:
        sizes |= {"key_width": ("key width", key.width), "key_height": ("key height", key.height)}
        sizes["keyway_depth"] = ("keyway depth in the hub", key.depth)
    yield from (
        (f"design_{name}", Quantity(f"Design: {label}", "length", size)) for name, (label, size) in sizes.items()
    )
    if design.fitted:
        yield "design_radial_interference", Quantity("Design: radial interference, loosest", "gap", design.fit.least)
        yield "design_tightest_interference", Quantity("Design: radial interference, tightest", "gap", design.fit.most)
        if 0 < trial.utilisation <= 1 and (most := most_interference(trial, progress)):
            yield "max_radial_interference", Quantity("Design: it could rise to", "gap", most)
    if share := design.rim_share():
        hand = design.brief.table.rim_share
        yield "true_rim_share", Quantity("Rim's true share of the inertia", "number", share, hand=hand)
    if outcome.textbook_mass:
        yield "mass_saved", Quantity("Mass saved on the textbook design", "mass", max(outcome.textbook_mass - mass, 0))
    if solid := trial.results.get(Stage.SOLID):
        for name in (name for name in _OF_THE_SOLID if name in solid.quantities):
            yield (
                f"solid_{name}",
                replace(
                    solid[name],
                    label=f"Solid: {wording.lowered(solid[name].label)}",
                    hand=None,
                    standing=None,
                    verdict="",
                ),
            )


def _on_the_joint(design: Design) -> Iterator[str]:
    say, table = design.brief.say, design.brief.table
    shaft = f"a shaft of {say(2 * design.bore, 'length')}"
    if key := design.key:
        sizes, length = (
            " × ".join(say(each, "length") for each in (key.width, key.height)),
            say(design.seat_length, "length"),
        )
        yield f"It is keyed to {shaft}, with a parallel key of {sizes} to {key.standard}, cut to {length}."
    elif design.fitted:
        finish = " and ".join(dict.fromkeys(say(each, "gap") for each in table.roughness))
        yield f"It is shrunk on {shaft}, with the fit {design.fit.pair} and a roughness Rz of {finish}."
    if design.enlarged:
        yield f"That shaft is larger than the torque needs, since {design.enlarged}."


def _on_the_optimum(outcome: Outcome, mass: float) -> Iterator[str]:
    table, before = outcome.trials[-1].design.brief.table, outcome.textbook_mass
    if outcome.active:
        saving = f", {1 - mass / before:.0%} under the textbook design's" if before and mass < before else ""
        yield f"That is the least mass that the search found{saving}. It is limited by {', '.join(outcome.active)}."
    elif table.optimise:
        yield "The search found nothing lighter than the textbook design."


def _on_what_governs(outcome: Outcome) -> Iterator[str]:
    trial, changes = outcome.trials[-1], len(outcome.trials) - 1
    if changes:
        times = "once" if changes == 1 else f"{changes} times"
        yield f"The design first laid out failed its FE margin, and was changed {times}."
    if trial.governing and math.isfinite(trial.utilisation):
        start = (
            "Inertia and proportions set the sizes. The highest is" if trial.utilisation < _SLACK else "What governs is"
        )
        plane = trial.design.key or "spokes" in trial.design.tables()
        room = ", with room for what a plane model cannot see" if plane and trial.part != "key" else ""
        part = catalogue.part_name(trial.part)
        yield f"{start} the stress in the {part}, at {trial.utilisation:.0%} of its limit{room}."
    if not trial.design.brief.table.shaft_material and any(each.part == "shaft" for each in outcome.trials):
        yield f"The shaft is of {DEFAULT_SHAFT}. With a stronger design.shaft_material, it and the hub may be smaller."


def _on_the_solid(trial: Trial) -> Iterator[str]:
    display = trial.design.brief.document.display
    if solid := trial.results.get(Stage.SOLID):
        peak = max((solid[name] for name in _OF_THE_SOLID), key=lambda each: each.value or 0)
        holds = "holds" if trial.passed else "fails"
        without = ", without the keyway," if trial.design.key else ", under the tightest fit's pressure,"
        yield f"As a solid{without} it {holds}: its worse fillet has {display.quantity(peak)}."
    if corner := trial.results.get(Stage.CORNERED):
        radius = display.say(trial.design.key.fillet if trial.design.key else 0, "length")
        peak = corner["keyway_stress"]
        yield f"With a corner radius of {radius}, the keyway's true peak is {display.quantity(peak)}."


def _remarks(design: Design) -> Iterator[Note]:
    brief = design.brief
    if brief.allowable == math.inf:
        yield Note(
            "No stress margin was checked. Give the material a strength, or state design.allowable_stress.", "warning"
        )
    elif not brief.table.given("safety_factor", "allowable_stress"):
        yield Note(f"The safety factor asked for is the default, {brief.safety_factor:g}; state design.safety_factor.")
    if not design.bore:
        yield Note(_NO_BORE, "verdict" if brief.duty.peak_torque else "remark")
    else:
        yield Note(
            "The shaft is checked for torsion alone. Its bending, its bearings and its critical speed are not.",
            "omission",
        )
    sizes = design.dimensions()
    least = sizes.get("outer_radius", sizes.get("rim_mean_radius", ("", 0.0)))[1] / rule.RADIUS_PER_SHAFT
    if 0 < brief.table.bore_radius < _THIN_SHAFT * least:
        yield Note(
            f"The shaft of {brief.say(2 * design.bore, 'length')} is thin for this wheel's weight, and its bending is "
            f"not checked. A designer would take about {brief.say(2 * least, 'length')}.",
            "warning",
        )
    if design.long_key:
        yield Note(
            f"The key is over {rule.LONGEST_KEY:g} diameters long, so it will not bear evenly. Its factor holds on "
            "that length alone, but the keyway's stress is for an even load.",
            "warning",
        )
    if is_nominal(design):
        yield Note(_NOMINAL, "verdict")
    elif design.key and brief.table.allowable_stress and not brief.material.strength:
        yield Note(_TRUE_PEAK, "verdict")
