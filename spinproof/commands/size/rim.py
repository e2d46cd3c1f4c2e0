"""A rimmed wheel as a design: its sizes, its proportions, and how it may be changed."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, Self

import numpy as np

from geometry.base import Floats, GeometryError
from geometry.shapes import ruling
from geometry.shapes.rotor import Moments, Shaft
from geometry.shapes.solid_wheel import SolidWheel
from geometry.shapes.wheel import Hub, Rim, Spokes, Wheel
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import ImpossibleError
from spinproof.commands.size.design import BORE, INERTIA, Design, Estimate
from validation.assessment.conditions import Loads
from validation.closed_form import rules
from validation.closed_form.lame import Annulus
from validation.rotors.wheel.hand import WheelHand

RADIUS = "design.mean_radius"
#: A fillet's peak over its beam stress, until FE has shown it.
_CONCENTRATION = 1.8
#: An elliptical arm leaves the rest of the rim's width for its blends.
_ELLIPSE_ON_RIM = 0.6


@dataclass(frozen=True, kw_only=True)
class RimDesign(Design):
    radius: float
    depth: float  #: of the rim, at least
    width: float
    count: int
    hub_radius: float
    hub_width: float
    arm_width: float
    arm_thickness: float
    fillet: float

    @cached_property
    def wheel(self) -> Wheel:
        """Hub and arms seldom give just the share that was assumed, so the rim grows until the inertia is there."""
        brief, depth, width = self.brief, self.depth, self.width
        slot = self.key.width * self.key.depth * 2 * self.hub_width * self.hub_radius**2 if self.key else 0.0
        for _ in range(40):
            wheel = self._with_rim(depth, width)
            if (short := brief.inertia + brief.material.density * slot - wheel.inertia()) <= 0:
                break
            growth, widest = 1.0001 + short / _inertia(wheel.rim), min(brief.table.max_width or math.inf, self.radius)
            flat = width / depth > self.width / self.depth
            if brief.table.rim_width or flat or brief.up(width * min(growth, 1.03)) > widest:
                depth = brief.up(depth * (growth if brief.table.rim_width else min(growth, 1.03)))
            else:
                width = brief.up(width * min(growth, 1.03))
        return wheel

    @property
    def seat_length(self) -> float:
        return self.hub_width

    @property
    def stress_name(self) -> str:
        return "max_principal_stress" if self.brief.material.brittle else "max_von_mises"

    def dimensions(self) -> dict[str, tuple[str, float]]:
        return {
            f"{part}_{key}": (f"{part} {key}".replace("_", " "), size)
            for part, sizes in self._sizes().items()
            for key, size in sizes.items()
        }

    def tables(self) -> dict[str, Any]:
        tables: dict[str, Any] = {
            part: {key: self.brief.typed(size, "length") for key, size in sizes.items()}
            for part, sizes in self._sizes().items()
        }
        return tables | {"spokes": {"count": self.count, "section": self.brief.table.section, **tables["spokes"]}}

    def moments(self) -> Moments:
        return self.wheel.moments()

    def bulks(self) -> list[ruling.Bulk]:
        rim, spokes = self.wheel.rim, self.wheel.spokes
        return [
            ruling.of_cylinder(self.bore, self.hub_radius, self.hub_width),
            ruling.of_arm(max(spokes.root_width, spokes.tip_width), spokes.thickness),
            ruling.of_cylinder(rim.inner_radius, rim.outer_radius, rim.axial_width),
        ]

    def changes(self, part: str) -> Iterator[tuple[str, Design]]:
        brief, up = self.brief, self.brief.up
        if part in ("hub", "shaft", "key"):
            yield from (("a longer hub", each) for each in islice(self.with_longer_seats(), 1))
            yield from self.larger_shafts()
            yield "a larger hub", replace(self, hub_radius=up(1.15 * self.hub_radius))
        if part not in ("shaft", "key"):
            thickness = min(up(1.25 * self.arm_thickness), self.arm_width)
            yield from [("thicker arms", replace(self, arm_thickness=thickness))] if part == "spokes" else []
            yield "larger fillets", replace(self, fillet=min(up(1.5 * self.fillet), self.arm_width))
            yield "wider arms", self._with_arms(self.count, up(1.15 * self.arm_width))
            if not brief.table.mean_radius:
                yield "a smaller radius", self.at_radius(brief.down(0.93 * self.radius))
            if not brief.table.spokes and self.count < 12:
                yield "two more arms", self._with_arms(self.count + 2, self.arm_width)
            yield "narrower arms", replace(self, arm_width=brief.down(self.arm_width / 1.15))

    def with_longer_seats(self) -> Iterator[Self]:
        brief, length = self.brief, self.hub_width
        longest = brief.down(min(self._longest_hub, brief.table.max_width or math.inf))
        while length < longest:
            yield replace(self, hub_width=(length := min(brief.up(1.25 * length), longest)))

    def at_radius(self, radius: float) -> Self:
        """The rim's section grows to keep its inertia."""
        growth, brief = (self.radius / radius) ** 1.5, self.brief
        width = brief.table.rim_width or min(
            brief.down(self.width * growth), brief.down(brief.table.max_width or radius)
        )
        return replace(self, radius=radius, width=width, depth=brief.down(self.depth * growth**2 * self.width / width))

    def _with_arms(self, count: int, width: float) -> Self:
        hub = max(self.hub_radius, self.brief.up(count * width / (2 * math.pi * rule.ARMS_ON_HUB)))
        thickness = max(self.arm_thickness, self.brief.up(rule.ARM_SECTION * width))
        return replace(self, count=count, arm_width=width, arm_thickness=thickness, hub_radius=hub)

    def on_shaft(self, bore: float) -> Self:
        brief = self.brief
        length = max(self.hub_width, brief.up(rule.HUB_LENGTH * 2 * bore))
        length = min(length, brief.down(brief.table.max_width)) if brief.table.max_width else length
        return replace(
            self, bore=bore, hub_radius=max(self.hub_radius, brief.up(rule.HUB_RADIUS * bore)), hub_width=length
        )

    def rim_share(self) -> float:
        return _inertia(self.wheel.rim) / self.wheel.inertia()

    @property
    def _longest_hub(self) -> float:
        return max(rule.LONGEST_HUB * 2 * self.bore, self.brief.up(self.wheel.rim.axial_width))

    def require_shape(self) -> None:
        brief = self.brief
        brief.keep(RADIUS, "a rim's depth", self.depth, self.radius / rule.DEEPEST_RIM)
        brief.keep(BORE, "a hub's radius", self.hub_radius, rule.LARGEST_HUB * max(self.radius - self.depth / 2, 0))
        rim, spokes = self.wheel.rim, self.wheel.spokes
        brief.require_space(rim.outer_radius, max(rim.axial_width, self.hub_width), self.radius)
        brief.require(RADIUS, "an inertia", brief.inertia, self.wheel.inertia(), "inertia", "its rim can hold")
        brief.keep(RADIUS, "a rim's depth", rim.radial_depth, self.radius / rule.DEEPEST_RIM)
        brief.keep(RADIUS, "a rim's width", rim.axial_width, brief.table.rim_width or self.radius)
        if not brief.table.given("rim_width", "width_to_depth"):
            brief.keep("design.max_width", "a rim's depth", rim.radial_depth, rim.axial_width / rule.RIM_SECTIONS[0])
        brief.keep(BORE, "a hub's radius", self.hub_radius, rule.LARGEST_HUB * rim.inner_radius)
        brief.keep(BORE, "a hub's length", self.hub_width, brief.up(self._longest_hub))
        brief.keep(RADIUS, "an arm's width", spokes.root_width, self.radius / rule.WIDEST_ARM)
        if spokes.root_width < brief.down(self.radius / rule.SLENDEREST_ARM):
            raise ImpossibleError(RADIUS, "the arms would be too slender")
        hub, ring = (brief.material.density * volume for volume in _volumes(self.wheel))
        brief.require(BORE, "a hub", hub, ring, "mass", "that would outweigh its rim of")

    def seat_pressure(self, shaft: Shaft, speed: float) -> float:
        return float(WheelHand(replace(self.wheel, shaft=shaft), Loads(speed)).seat.pressures[0])

    def on_its_seat(self) -> Annulus:
        return Annulus(self.brief.material, self.bore, self.hub_radius, self.hub_width)

    def free_sizes(self) -> dict[str, float]:
        rim, spokes, table = self.wheel.rim, self.wheel.spokes, self.brief.table
        sizes = {"mean_radius": self.radius, "depth": rim.radial_depth, "rim_width": rim.axial_width}
        sizes |= {"arm_width": spokes.root_width, "arm_thickness": spokes.thickness}
        fixed = {*table.given("mean_radius", "rim_width"), *(["rim_width"] if table.given("width_to_depth") else [])}
        return {name: size for name, size in sizes.items() if name not in fixed}

    def _rim_of(self, sizes: Mapping[str, float]) -> Rim:
        table, depth = self.brief.table, sizes["depth"]
        width = sizes.get("rim_width", table.rim_width or table.width_to_depth * depth)
        return Rim(self.brief.material, sizes.get("mean_radius", self.radius), depth, width)

    def resized(self, sizes: Mapping[str, float]) -> Self:
        brief, rim, arm = self.brief, self._rim_of(sizes), self.brief.up(sizes["arm_width"])
        design = replace(
            self,
            radius=brief.table.mean_radius or brief.down(rim.mean_radius),
            depth=brief.down(rim.radial_depth)
            if rim.radial_depth > 1.05 * rim.mean_radius / rule.SLENDEREST_RIM
            else brief.up(rim.radial_depth),
            width=brief.table.rim_width or brief.down(rim.axial_width),
            arm_thickness=brief.up(sizes["arm_thickness"]),
            fillet=brief.up(rule.FILLET * arm),
        )
        return design._with_arms(self.count, arm)

    def zone_at(self, part: str, radius: float) -> str:
        return part if part != "spokes" else "hub fillets" if radius < self.wheel.mid_spoke else "rim fillets"

    def estimate(self, sizes: Mapping[str, float]) -> Estimate:
        """As a frame of beams, with no fillets. The hub is kept, unless the arms need a larger one."""
        brief, rim, material = self.brief, self._rim_of(sizes), self.brief.material
        width, thickness, radius = sizes["arm_width"], sizes["arm_thickness"], rim.mean_radius
        outer = max(self.hub_radius, self.count * width / (2 * math.pi * rule.ARMS_ON_HUB))
        spokes = Spokes(
            material, self.count, width, rule.TAPER * width, thickness, 0, 0, brief.table.section == "ellipse"
        )
        wheel = Wheel(rim, spokes, Hub(material, outer, self.bore, self.hub_width))
        hands = [WheelHand(wheel, Loads(brief.top_speed, torque)).frame_values() for torque in brief.duty.torques]

        def used(*names: str, factor: float = 1.0) -> Floats:
            return np.array([factor * (hand[name] or 0) / brief.allowable for hand in hands for name in names])

        (hub, ring), section = _volumes(wheel), rim.axial_width / rim.radial_depth
        limits = {
            INERTIA: brief.inertia / wheel.inertia(),
            "the space for its radius": 1.002 * rim.outer_radius / (brief.table.max_radius or math.inf),
            "the space for its width": rim.axial_width / (brief.table.max_width or math.inf),
            "the rim speed": radius * brief.top_speed / brief.rim_speed,
            "the slenderest rim": radius / rim.radial_depth / rule.SLENDEREST_RIM,
            "the deepest rim": 1.02 * rule.DEEPEST_RIM * rim.radial_depth / radius,
            "the slenderest arm": radius / width / rule.SLENDEREST_ARM,
            "the widest arm": 1.02 * rule.WIDEST_ARM * width / radius,
            "the thinnest arm": rule.ARM_SECTION * width / thickness,
            "the thickest arm": thickness / width,
            "arms no thicker than the rim is wide": thickness / self._thickest(rim.axial_width),
            "the largest hub": 1.02 * outer / (rule.LARGEST_HUB * rim.inner_radius),
            "a hub no heavier than the rim": 1.08 * hub / ring,
        }
        if "rim_width" in sizes:
            limits |= {
                "the widest rim section": section / rule.RIM_SECTIONS[1],
                "the deepest rim section": 1.05 * rule.RIM_SECTIONS[0] / section,
            }
        stresses = {
            "hub fillets": used("hub_fillet_stress", factor=_CONCENTRATION),
            "rim fillets": used("rim_fillet_stress", factor=_CONCENTRATION),
            "rim": used("rim_stress_midspan_outer", "rim_stress_midspan_inner"),
        }
        return Estimate(wheel.mass(), stresses, limits)

    def _sizes(self) -> dict[str, dict[str, float]]:
        keys = {
            "rim": ("mean_radius", "radial_depth", "axial_width"),
            "spokes": ("root_width", "tip_width", "thickness", "hub_fillet", "rim_fillet"),
            "hub": ("outer_radius", "bore_radius", "axial_width"),
        }
        return {part: {key: getattr(getattr(self.wheel, part), key) for key in own} for part, own in keys.items()}

    def _thickest(self, rim_width: float) -> float:
        return min(rim_width, self.hub_width) * (_ELLIPSE_ON_RIM if self.brief.table.section == "ellipse" else 1)

    def _with_rim(self, depth: float, width: float) -> Wheel:
        """A fillet or a width that does not fit, in the plane or in the solid, is cut to one that does."""
        brief, material = self.brief, self.brief.material
        hub, thickest = Hub(material, self.hub_radius, self.bore, self.hub_width), self._thickest(width)
        # A step too low for a fillet of some size would be a notch, so the arm is then made flush.
        flush = brief.table.section != "ellipse" and self.arm_thickness > 0.8 * thickest
        thickness = thickest if flush else min(self.arm_thickness, brief.down(thickest))
        sine, span = math.sin(math.pi / self.count), self.radius - depth / 2 - self.hub_radius
        rooms = (0.9 * (self.hub_radius * sine - self.arm_width / 2) / (1 - sine), span / 3)
        at_hub, at_rim = (min(self.fillet, brief.down(max(room, self.fillet / 10))) for room in (min(rooms), rooms[1]))
        arm = (self.arm_width, brief.up(rule.TAPER * self.arm_width), thickness)
        spokes = Spokes(material, self.count, *arm, at_hub, at_rim, brief.table.section == "ellipse")
        for _ in range(8):
            try:
                wheel = Wheel(Rim(material, self.radius, depth, width), spokes, hub)
                return SolidWheel(wheel).wheel if spokes.elliptical else wheel
            except GeometryError as error:
                part, _, key = error.key.partition(".")
                if part != "spokes" or not error.largest or error.largest <= 0:
                    break
                smaller: dict[str, Any] = {key: brief.down(0.8 * error.largest)}
                spokes = replace(spokes, **smaller)
        sizes = f"a rim {brief.say(depth, 'length')} deep and a hub of radius {brief.say(self.hub_radius, 'length')}"
        raise ImpossibleError(RADIUS, f"{sizes} leave no room for arms")


def _inertia(rim: Rim) -> float:
    return rules.disc_inertia(rim.material.density, rim.axial_width, rim.outer_radius, rim.inner_radius)


def _volumes(wheel: Wheel) -> tuple[float, float]:
    """Of the hub, and of the rim."""
    hub, rim = wheel.hub, wheel.rim
    return math.pi * (
        hub.outer_radius**2 - hub.bore_radius**2
    ) * hub.axial_width, 2 * math.pi * rim.mean_radius * rim.area
