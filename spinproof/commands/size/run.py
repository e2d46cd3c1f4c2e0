"""The `size` verb: from a case to its result."""

from dataclasses import replace
from typing import Any

import numpy as np

from spinproof.case.document import Document
from spinproof.case.fields import Typed
from spinproof.commands.check import Progress, inertia_of, run_check
from spinproof.commands.size.brief import Brief, ImpossibleError
from spinproof.commands.size.duty import Duty, read_duty
from spinproof.commands.size.motion import add_blow, add_energies, add_motion, add_store, duty_chapter, integrate
from spinproof.commands.size.outcome import findings_of
from spinproof.commands.size.proof import Stage, case_text
from spinproof.commands.size.remedies import blamed, for_no_layout
from spinproof.commands.size.schema import SizeCase, WheelTable
from spinproof.commands.size.search import Layout, layouts, search
from spinproof.commands.working import Working
from spinproof.errors import InputError
from spinproof.result import Result
from validation.results.exhibits import Chapter
from validation.results.findings import Check, Findings, Note

_METHOD = (
    "The energy fluctuation is the range of the running integral of drive less load. The mean speed is half way "
    "between the highest and the lowest. The fluctuation reached comes from integrating I·dω/dt = drive − load."
)
_OMISSION = (
    "Torque is taken to depend on angle alone, not on speed. The inertia of the machine and its shaft is left out, "
    "which is on the safe side. The wheel takes drive less load through its bore; "
    "a belt or gear on its rim adds to that."
)


def run_size(document: Document, progress: Progress | None = None) -> Result:
    case, working = document.parse(SizeCase, "size"), Working(document.display)
    duty, allowed, inertia = _demand(document, case, working)
    fluctuation, say = duty.energy / duty.speed**2 / inertia, document.display.say
    if case.duty.storage:
        needed = say(duty.energy / duty.speed**2 / allowed, "inertia")
        said = [f"The store gives {say(duty.energy, 'energy')}, which takes {needed}."]
    else:
        add_motion(duty, inertia, fluctuation, working)
        swing = say(duty.energy, "energy")
        said = [f"The duty swings by {swing}, which {say(inertia, 'inertia')} holds to Cs = {fluctuation:.3g}."]
    found, extra = Findings(), dict[str, Any]()
    if case.design:
        found, extra = _designed(
            document, case, _brief(document, case, duty, inertia), working, progress or (lambda _: None)
        )
        inertia = found.quantities["inertia"].value or inertia if extra else inertia
    if case.duty.storage:
        chapter, checks = add_store(duty, inertia, allowed, working)
    else:
        angles, speeds = integrate(duty, inertia)
        reached = float(np.ptp(speeds) / (speeds.max() + speeds.min()) * 2)
        working.add(
            "speed_fluctuation", "Cs reached", "number", reached, "from the equation of motion, with the true I"
        )
        chapter, margin = duty_chapter(duty, angles, speeds, document.display), 1 + 1e-6 - reached / (allowed or 1)
        detail = f"must be at most {allowed:.4g}, and is {reached:.4g}"
        checks = [Check("speed_fluctuation", margin >= 0, detail, margin)] if allowed else []
    checks = checks if case.wheel or extra else []
    if case.duty.punch:
        checks += add_blow(case.duty, duty, inertia, working)
    notes = (*(Note(text, "verdict") for text in said), Note(_METHOD, "method"), Note(_OMISSION, "omission"))
    findings = replace(
        found,
        quantities={**working.quantities, **found.quantities},
        checks=(*checks, *found.checks),
        highlights=(*working.quantities, *found.highlights) if found.highlights else (),
        notes=(*notes, *(note for note in found.notes if note not in document.notes)),
        chapters=(chapter, Chapter("Calculation", tables=(working.table(),)), *found.chapters),
    )
    return document.result("size", case, findings, **extra)


def _demand(document: Document, case: SizeCase, working: Working) -> tuple[Duty, float, float]:
    """The duty, the fluctuation that it allows, and the inertia that is given or needed."""
    given = _given_inertia(document, case.wheel, working) if case.wheel else 0.0
    duty = read_duty(document, case.duty, given, working)
    add_energies(duty, case.duty, working)
    allowed = _allowed_fluctuation(case, duty, working)
    if given and not case.duty.storage:
        fluctuation = duty.energy / duty.speed**2 / given
        if fluctuation > 1.9:
            held, swing = (
                document.display.say(energy, "energy") for energy in (given * duty.speed**2 / 2, duty.energy)
            )
            raise document.fault(
                "wheel", f"would stall: it holds {held} at the mean speed, and the duty swings by {swing}"
            )
        formula = ("Cs = U/(I·ω²)", "{}/({} × {}²)")
        working.add("", "Cs of this wheel", "number", fluctuation, *formula, duty.energy, given, duty.speed)
    return duty, allowed, given or duty.energy / duty.speed**2 / allowed


def _brief(document: Document, case: SizeCase, duty: Duty, inertia: float) -> Brief:
    assert case.design and case.material  # noqa: PT018
    material = case.material.build(document, "material")
    if material.transverse:
        raise document.fault("material", "is hoop-wound; size takes metals, and check takes wound rings")
    return Brief(document, case.design, material, duty, inertia, duty.speed + duty.energy / duty.speed / inertia / 2)


def _designed(
    document: Document, case: SizeCase, brief: Brief, working: Working, progress: Progress
) -> tuple[Findings, dict[str, Any]]:
    """And, if there is a design, its case and its field."""
    assert case.material

    def works(data: dict[str, Any]) -> bool:
        scratch = replace(document, data=data, notes=[], hashes={}, paths=[], typed=Typed())
        try:
            other = scratch.parse(SizeCase, "size")
            assert other.material
            same = data["duty"] == document.data["duty"]
            duty, _, inertia = (
                (brief.duty, 0.0, brief.inertia) if same else _demand(scratch, other, Working(scratch.display))
            )
            found = layouts(_brief(scratch, other, duty, inertia), other.material)
            ratings = (
                each.design.brief.material.rating for each in found if not isinstance(each.design, ImpossibleError)
            )
            own = data["material"] == document.data["material"]
            return any(own or not rating or rating.covered for rating in ratings)
        except InputError:
            return False

    outcome = search(layouts(brief, case.material), progress)
    working.extend(outcome.working)
    if isinstance(outcome, Layout):
        error = outcome.design
        assert isinstance(error, ImpossibleError)
        progress("looking for what to change")
        said = [f"There is no design: {error.cause}."]
        said += [] if works(document.data) else [for_no_layout(brief, error.key, works)]
        return Findings(
            checks=(Check(blamed(brief, error.key), False, error.cause),),
            notes=tuple(Note(each, "verdict") for each in said),
        ), {}
    trial = outcome.trials[-1]
    text = case_text(trial.design)
    checked = trial.results.get(Stage.AS_MADE) or run_check(Document.of_text(text, "design.toml"), progress)
    return findings_of(outcome, checked, working, progress), {"design": text, "field": checked.field}


def _allowed_fluctuation(case: SizeCase, duty: Duty, working: Working) -> float:
    """Zero if the case states none."""
    allowed = case.duty.speed_fluctuation
    if case.duty.speed_range:
        low, high = sorted(case.duty.speed_range)
        formula = ("Cs = (ω₂ − ω₁)/ω", "({} − {})/{}")
        allowed = working.add("", "Cs allowed", "number", (high - low) / duty.speed, *formula, high, low, duty.speed)
    if allowed:
        inertia, formula = duty.energy / duty.speed**2 / allowed, ("I = U/(ω²·Cs)", "{}/({}² × {})")
        working.add(
            "required_inertia", "Required inertia", "inertia", inertia, *formula, duty.energy, duty.speed, allowed
        )
    return allowed


def _given_inertia(document: Document, wheel: WheelTable, working: Working) -> float:
    if wheel.mass:
        formula = ("I = m·k²", "{} × {}²", wheel.mass, wheel.radius_of_gyration)
        return working.add(
            "inertia", "Inertia of the wheel", "inertia", wheel.mass * wheel.radius_of_gyration**2, *formula
        )
    return working.add("inertia", "Inertia of the wheel", "inertia", wheel.inertia or inertia_of(document, wheel.file))
