"""From a brief to a proved design: by which joint, in which shape, and what to change if there is none."""

from collections.abc import Iterable, Iterator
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
from validation.closed_form import rules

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


def layouts(brief: Brief, material: SolidTable) -> Iterator[Layout]:
    """One for each joint that the case allows, from the customary one."""
    table = brief.table
    fitted = table.joint == "fit" or table.profiled or table.given("shrink_fit")
    if table.wants_a_key or fitted or not (table.type == "rim" or table.bore_radius or table.joint):
        yield _layout(replace(brief, keyed=table.wants_a_key), material)
        return
    keyed = _layout(replace(brief, keyed=True), material)
    if isinstance(design := keyed.design, Design):
        speed = design.dimensions()["outer_radius" if table.type == "disc" else "rim_mean_radius"][1] * brief.top_speed
        if speed > rule.FASTEST_KEYED:
            yield _layout(brief, material)
            return
    small = isinstance(design, Design) and 2 * design.bore < rule.SMALL_SHAFT
    customary = small or brief.material.brittle or rules.is_grey_iron(brief.material)
    yield from [keyed] if customary else []
    yield _layout(brief, material)
    yield from [] if customary else [keyed]


def _layout(brief: Brief, material: SolidTable) -> Layout:
    working, sizer = Working(brief.document.display), _SIZERS[brief.table.type]
    try:
        return Layout(working, sizer(at_own_section(brief, material, sizer, working), working))
    except ImpossibleError as error:
        return Layout(working, error)


def search(found: Iterable[Layout], progress: Progress) -> Outcome | Layout:
    """The first that passes, or else the nearest. If none can even be checked, why the first cannot."""
    outcomes, failures = list[Outcome](), list[Layout]()
    for layout in found:
        try:
            if not isinstance(layout.design, Design):
                raise layout.design
            outcomes.append(_worked_out(layout.design, layout.working, progress))
        except ImpossibleError as error:
            failures.append(replace(layout, design=error))
        if outcomes and outcomes[-1].trials[-1].passed:
            break
    return min(outcomes, key=lambda each: max(each.trials[-1].utilisation, 1)) if outcomes else failures[0]


def _worked_out(design: Design, working: Working, progress: Progress) -> Outcome:
    table = design.brief.table
    if not (table.optimise or table.profiled):
        return Outcome(working, prove(design, progress))
    plain, optima, errors = None, list[Optimum](), list[ImpossibleError]()
    with suppress(ImpossibleError):
        plain = prove(design.with_a_joint(), progress, last=Stage.AS_MADE)
    start = plain[-1].design if plain else design
    if plain and isinstance(start, DiscDesign) and start.fitted:
        start = replace(start, aimed_fit=start.fit)
    for shape in _shapes(start):
        try:
            optima.append(lightest(shape, progress))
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
