"""From a brief to a proved design: by which joint, in which shape, and what to change if there is none."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from spinproof.case.materials import SolidTable
from spinproof.commands.check import Progress
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import Brief, ImpossibleError
from spinproof.commands.size.design import Design
from spinproof.commands.size.disc import DiscDesign, size_disc
from spinproof.commands.size.optimum import Optimum, lightest
from spinproof.commands.size.profiled import ProfiledDisc
from spinproof.commands.size.proof import Stage, Trial, prove
from spinproof.commands.size.rim_layout import size_rim
from spinproof.commands.size.strength import at_own_section
from spinproof.commands.working import Working

_SIZERS = {"disc": size_disc, "rim": size_rim}


@dataclass(frozen=True)
class Layout:
    """A design by hand, or why there is none, with its working."""

    working: Working
    design: Design | ImpossibleError


@dataclass(frozen=True)
class Outcome:
    working: Working
    trials: list[Trial]
    active: tuple[str, ...] = ()  #: the limits at an optimum
    textbook_mass: float | None = None  #: of the design that it is the optimum of


def layouts(brief: Brief, material: SolidTable) -> list[Layout]:
    """One for each joint that the case allows: the sound ones first, and of those the customary one."""
    table, found = brief.table, []
    fitted = table.joint == "fit" or table.profiled or table.given("shrink_fit")
    choice = "key" if table.wants_a_key else "fit" if fitted else None
    bored = table.type == "rim" or table.bore_radius or table.joint
    for keyed in [choice == "key"] if choice or not bored else [False, True]:
        working, sizer = Working(brief.document.display), _SIZERS[table.type]
        try:
            design = sizer(at_own_section(replace(brief, keyed=keyed), material, sizer, working), working)
            radius = design.dimensions()["outer_radius" if table.type == "disc" else "rim_mean_radius"][1]
            if keyed and not choice:
                speed, whose = radius * brief.top_speed, "a key is not chosen above"
                brief.require("design.joint", "a rim speed", speed, rule.FASTEST_KEYED, "velocity", whose)
            found.append(Layout(working, design))
        except ImpossibleError as error:
            found.append(Layout(working, error))
    small = any(isinstance(each.design, Design) and 2 * each.design.bore < rule.SMALL_SHAFT for each in found)
    iron = brief.material.brittle or brief.rim_speed < (table.max_rim_speed or math.inf)
    return sorted(found[:: -1 if small or iron else 1], key=lambda each: not isinstance(each.design, Design))


def search(found: list[Layout], progress: Progress) -> Outcome:
    """The first that passes, or else the nearest. Raises ImpossibleError if none can even be checked."""
    outcomes, errors = list[Outcome](), list[ImpossibleError]()
    for layout in found:
        try:
            if not isinstance(layout.design, Design):
                raise layout.design
            outcomes.append(_worked_out(layout.design, layout.working, progress))
        except ImpossibleError as error:
            errors.append(error)
        if outcomes and outcomes[-1].trials[-1].passed:
            break
    if not outcomes:
        raise errors[0]
    return min(outcomes, key=lambda each: max(each.trials[-1].utilisation, 1))


def _worked_out(design: Design, working: Working, progress: Progress) -> Outcome:
    table = design.brief.table
    if not (table.optimise or table.profiled):
        return Outcome(working, prove(design, progress))
    plain, optima, errors = None, list[Optimum](), list[ImpossibleError]()
    with suppress(ImpossibleError):
        plain = prove(design.with_a_joint(), progress, last=Stage.AS_MADE)
    for start in _shapes(plain[-1].design if plain else design):
        try:
            optima.append(lightest(start, progress))
        except ImpossibleError as error:
            errors.append(error)
    sound = plain[-1].design if plain and plain[-1].passed else None
    best = min(
        optima,
        key=lambda each: (max(each.trials[-1].utilisation, 1), each.trials[-1].design.moments().mass),
        default=None,
    )
    mass = sound.moments().mass if sound else None
    if (
        sound
        and not table.given("profile")
        and not (best and best.trials[-1].passed and best.trials[-1].design.moments().mass < (mass or 0))
    ):
        return Outcome(working, prove(sound, progress), (), mass)
    if not best:
        raise errors[0]
    return Outcome(working, best.trials, best.active, mass)


def _shapes(design: Design) -> Iterator[Design]:
    table = design.brief.table
    if not (isinstance(design, DiscDesign) and table.profiled):
        yield design
        return
    yield from (ProfiledDisc.of(design, each) for each in ([table.profile] if table.profile else ("tapered", "webbed")))
