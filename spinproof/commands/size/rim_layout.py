"""Sizes a rim as the textbooks do, and then lays out a wheel round it by proportion, giving each change its reason."""

import math

from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import Brief, ImpossibleError
from spinproof.commands.size.design import Design, least_bore
from spinproof.commands.size.rim import RimDesign
from spinproof.commands.working import Filled, Working
from validation.closed_form import rules

#: In the arms if no strength is known: low, as is customary, to leave room for shock.
_ARM_STRESS = 15e6
#: Arms bend the rim, and fillets raise that, to about this many times the stress of a free ring.
_BENDING = 2


def size_rim(brief: Brief, working: Working) -> Design:
    table, density, add = brief.table, brief.material.density, working.add
    radius = table.mean_radius or brief.least_of(working, "Mean radius", _radius_limits(brief))
    add("mean_radius", "Mean radius", "length", radius, "" if table.mean_radius else "the least of those")
    inertia = table.rim_share * brief.inertia
    add("rim_inertia", "Rim inertia", "inertia", inertia, "Ir = K·I", "{} × {}", table.rim_share, brief.inertia)
    _add_section(brief, radius, working, named=True)
    stress, formula = rules.thin_ring_stress(density, radius, brief.top_speed), ("σ = ρ(ωR)²", "{} × ({} × {})²")
    add("spin_stress", "Spin stress at top speed", "stress", stress, *formula, density, brief.top_speed, radius)
    if table.mean_radius:
        brief.require(brief.stress_key, "a hoop stress in the free rim", stress, brief.allowable, "stress")
        return _laid_out(brief, radius, working)
    if _BENDING * stress > brief.allowable:
        radius = math.sqrt(brief.allowable / _BENDING / density) / brief.top_speed
        why = f"√(σ/({_BENDING}ρ))/ω at top speed, since arms and fillets about double a free ring's stress"
        add(
            "",
            "Mean radius, changed",
            "length",
            radius,
            why,
            "√({}/({} × {}))/{}",
            brief.allowable,
            _BENDING,
            density,
            brief.top_speed,
        )
        _add_section(brief, radius, working)
    errors = list[ImpossibleError]()
    for step in range(12):
        smaller = brief.down(radius * 0.95**step)
        try:
            _laid_out(brief, smaller, Working(working.display))
        except ImpossibleError as error:
            errors.append(error)
            continue
        if errors:
            add("", "Mean radius, changed", "length", smaller, f"smaller, since {errors[0].cause}")
            _add_section(brief, smaller, working)
        return _laid_out(brief, smaller, working)
    raise errors[0]


def _add_section(brief: Brief, radius: float, working: Working, *, named: bool = False) -> None:
    """Only the textbook's steps are `named` as quantities."""

    def add(name: str, kind: str, value: float, *formula: str | float) -> None:
        label = name.replace("_", " ").capitalize() + ("" if named else ", at that radius")
        working.add(name if named else "", label, kind, value, *map(str, formula[:1]), *formula[1:])

    inertia, density = brief.table.rim_share * brief.inertia, brief.material.density
    mass, (depth, width) = inertia / radius**2, _section(brief, radius)
    add("rim_mass", "mass", mass, "m = Ir/R²", "{}/{}²", inertia, radius)
    if math.isclose(width, depth * brief.table.width_to_depth) and not brief.table.rim_width:
        formula = ("t = √(m/(2πRρ·w/t))", "√({}/(2π × {} × {} × {}))")
        add("rim_depth", "length", depth, *formula, mass, radius, density, width / depth)
        add("rim_width", "length", width, "w = t·w/t", "{} × {}", depth, width / depth)
    else:
        add("rim_width", "length", width, "as stated; or all the space; or enough to keep the depth under R/2.5")
        add("rim_depth", "length", depth, "t = m/(2πRρw)", "{}/(2π × {} × {} × {})", mass, radius, density, width)


def _laid_out(brief: Brief, radius: float, working: Working) -> RimDesign:
    table, torque, up, add = brief.table, brief.duty.peak_torque, brief.up, working.add

    def at_least(what: str, ratio: float) -> float:
        return add("", f"{what}, at least", "length", radius / ratio, f"R/{ratio}", "{}/{}", radius, ratio)

    depth, rim_width = _section(brief, radius)
    if depth < radius / rule.SLENDEREST_RIM:
        depth = at_least("Rim depth", rule.SLENDEREST_RIM)
        rim_width = table.rim_width or min(depth * table.width_to_depth, brief.down(table.max_width or radius))
    bore, count = least_bore(brief, radius, working), table.spokes or (6 if radius < 1.1 else 8)
    moment = max(torque * (radius - 2 * bore) / (count * radius), 0)
    formula: Filled = ("M = Tp(R − 2b)/(nR)", "{} × ({} − 2 × {})/({} × {})", torque, radius, bore, count, radius)
    add("", "Moment at an arm's root", "torque", moment, *formula)
    stress = brief.allowable / 3 if brief.allowable < math.inf else _ARM_STRESS
    modulus = 64 / math.pi if table.section == "ellipse" else 12.0
    formula = (
        "d = ∛(c·M/σ), half as thick, at a third of the allowable stress",
        "∛({} × {}/{})",
        modulus,
        moment,
        stress,
    )
    bent = add("", "Arm width, at least, for that moment", "length", (modulus * moment / stress) ** (1 / 3), *formula)
    width = up(max(bent, at_least("Arm width", rule.USUAL_ARM)))
    formula = ("n·d/(2π × 0.6)", "{} × {}/(2π × {})", count, width, rule.ARMS_ON_HUB)
    hub = add(
        "", "Hub radius, at least, for its arms", "length", count * width / (2 * math.pi * rule.ARMS_ON_HUB), *formula
    )
    rim_width = table.rim_width or min(
        up(rim_width), brief.down(table.max_width or math.inf) if table.max_width else math.inf
    )
    design = RimDesign(
        brief=brief,
        bore=bore,
        radius=radius,
        depth=up(depth),
        width=rim_width,
        count=count,
        hub_radius=up(hub),
        hub_width=rim_width,
        arm_width=width,
        arm_thickness=up(rule.ARM_SECTION * width),
        fillet=up(rule.FILLET * width),
    )
    design = (design.on_shaft(bore) if table.bore_radius else design).with_a_joint()
    if not table.bore_radius:
        add("", "Shaft radius", "length", design.bore, "the least preferred size whose joint holds, by hand")
    formula = ("max(2b, that for its arms), rounded up", "max(2 × {}, {})", design.bore, hub)
    add("", "Hub radius", "length", design.hub_radius, *formula)
    add("", "Hub length", "length", design.hub_width, "3b or the rim's width, within the space; up to 5b for the joint")
    return design


def _section(brief: Brief, radius: float) -> tuple[float, float]:
    """The depth and width of a thin rim with its share of the inertia."""
    table = brief.table
    area = table.rim_share * brief.inertia / (2 * math.pi * brief.material.density * radius**3)
    width = table.rim_width or math.sqrt(area * table.width_to_depth)
    if not table.given("rim_width", "width_to_depth"):
        width = max(width, min(1.05 * rule.DEEPEST_RIM * area / radius, math.sqrt(area * rule.RIM_SECTIONS[1])))
        width = min(width, brief.down(table.max_width)) if table.max_width else width
    return area / width, width


def _radius_limits(brief: Brief) -> dict[str, tuple[float, *Filled]]:
    """The largest radius gives the lightest wheel. The textbooks take its stress at the mean speed."""
    from scipy.optimize import brentq

    slender = brentq(lambda radius: radius - rule.USUAL_RIM * _section(brief, radius)[0], 1e-9, 1e6)
    spaced = space = brief.table.max_radius or math.inf
    for _ in range(30 if space < math.inf else 0):
        spaced = max(space - brief.up(_section(brief, spaced)[0] * 1.15) / 2, space / (1 + 0.5 / rule.DEEPEST_RIM))
    allowable, density, speed = brief.allowable, brief.material.density, brief.duty.speed
    return {
        "a stiff rim": (slender, f"{rule.USUAL_RIM}t", "{} × {}", rule.USUAL_RIM, slender / rule.USUAL_RIM),
        "the space": (spaced, "less half the rim's depth, with 15% to spare", "{} − {}", space, space - spaced),
        "the rim speed": (
            brief.rim_speed / brief.top_speed,
            "v/ω at top speed",
            "{}/{}",
            brief.rim_speed,
            brief.top_speed,
        ),
        "the allowable stress": (
            math.sqrt(allowable / density) / speed,
            "√(σ/ρ)/ω",
            "√({}/{})/{}",
            allowable,
            density,
            speed,
        ),
    }
