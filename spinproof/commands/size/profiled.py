"""A disc whose thickness varies with its radius: tapered, as hub, web and rim, or freely contoured."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from geometry.base import Floats, GeometryError, cross
from geometry.shapes import profiles
from geometry.shapes.section import Loop
from spinproof.commands.size import proportions as rule
from spinproof.commands.size.brief import ImpossibleError
from spinproof.commands.size.design import Design
from spinproof.commands.size.disc import DiscDesign

#: Beyond the hub, a contour has a thickness of its own at this many radii.
_CONTOURS = 8
#: A hub's flat face reaches this many times the bore's radius; or, with no bore, this share of the disc's.
_HUB, _CENTRE = 1.6, 0.08
#: For the hand model, a step is a slope over this share of the radius.
_STEP = 2e-3
#: A fillet may take this share of the shorter side beside it.
_BLEND = 0.45
#: A web is at most this share of the hub and of the rim, or it would be no web.
_WEB = 0.6


@dataclass(frozen=True, kw_only=True)
class ProfiledDisc(DiscDesign):
    profile: str
    others: tuple[tuple[str, float], ...]  #: its thicknesses beyond the hub, and any rim's depth

    @classmethod
    def of(cls, flat: DiscDesign, profile: str) -> "ProfiledDisc":
        """A first guess."""
        count, width = _CONTOURS if profile == "contoured" else 1, flat.thickness
        others = {f"thickness_{number}": width for number in range(1, count + 1)}
        if profile == "webbed":
            others = {"web_thickness": width / 2, "rim_width": 1.5 * width, "rim_depth": flat.radius / 5}
        own = {each.name: getattr(flat, each.name) for each in fields(flat)}
        return cls(**own, profile=profile, others=tuple(others.items()))

    def stations(self, sizes: Mapping[str, float]) -> tuple[Floats, Floats]:
        radius, first = sizes.get("outer_radius", self.radius), sizes["thickness"]
        hub = min(max(_HUB * self.bore, _CENTRE * radius), self.bore + 0.4 * max(radius - self.bore, 0))
        if self.profile == "webbed":
            rim, step = max(radius - sizes["rim_depth"], hub + 3 * _STEP * radius), _STEP * radius
            radii = np.array([self.bore, hub, hub + step, rim - step, rim, radius])
            return radii, np.repeat([first, sizes["web_thickness"], sizes["rim_width"]], 2)
        widths = [first, first, *(sizes[name] for name, _ in self.others)]
        return np.append(self.bore, np.linspace(hub, radius, len(widths) - 1)), np.array(widths)

    def proportions(self, radii: Floats, widths: Floats) -> dict[str, float]:
        limits = {
            f"the thinnest web#{index}": radii[-1] / rule.THINNEST_WEB / each for index, each in enumerate(widths[1:])
        }
        if self.bore:
            limits["the longest hub"] = widths[0] / max(rule.LONGEST_HUB * 2 * self.bore, radii[-1] / 2)
        if self.profile != "webbed":
            slopes = np.abs(np.diff(widths) / np.diff(radii))[1:]
            return limits | {f"a face no steeper than 30°#{index}": each / 1.15 for index, each in enumerate(slopes)}
        depth = radii[-1] - radii[-2]
        return limits | {
            "a web thinner than its hub": widths[2] / _WEB / widths[0],
            "a web thinner than its rim": widths[2] / _WEB / widths[-1],
            "the widest rim section": widths[-1] / depth / rule.RIM_SECTIONS[1],
            "the slenderest rim": radii[-1] / depth / rule.SLENDEREST_RIM,
            "the deepest rim": rule.DEEPEST_RIM * depth / radii[-1],
        }

    def free_sizes(self) -> dict[str, float]:
        return super().free_sizes() | dict(self.others)

    def resized(self, sizes: Mapping[str, float]) -> Self:
        brief = self.brief
        others = tuple((name, brief.up(sizes[name])) for name, _ in self.others)
        radius = brief.table.outer_radius or brief.down(sizes["outer_radius"])
        return replace(self, radius=radius, thickness=brief.up(sizes["thickness"]), others=others).settled()

    @cached_property
    def corners(self) -> list[tuple[float, float, float]]:
        """Each inside corner has the largest fillet that leaves its sides some flat."""
        radii, widths = self.stations(self.free_sizes())
        if self.profile == "webbed":
            radii[[2, 3]] = radii[[1, 4]]
        points = np.column_stack([[*radii[:1], *map(self.brief.down, radii[1:-1]), radii[-1]], widths / 2])
        sides, fillets = np.diff(points, axis=0), np.zeros(len(points))
        lengths = np.hypot(*sides.T)
        turns = np.arctan2(cross(sides[:-1], sides[1:]), np.sum(sides[:-1] * sides[1:], axis=1))
        for index in np.flatnonzero(turns > 1e-9):
            # A step has only one inside corner, so its fillet may take most of it.
            room = [
                length * (2 * _BLEND if side[0] == 0 else _BLEND)
                for length, side in zip(lengths[index : index + 2], sides[index : index + 2], strict=True)
            ]
            most = min(min(room) / math.tan(turns[index] / 2), self.radius * (0.1 if self.profile == "webbed" else 2))
            fillets[index + 1] = self.brief.down(most)
        upper = np.column_stack([points, fillets]).tolist()
        return [(r, -z, fillet) for r, z, fillet in upper] + [(r, z, fillet) for r, z, fillet in upper[::-1]]

    @cached_property
    def outline(self) -> Loop:
        try:
            return profiles.outline(self.corners)
        except GeometryError as error:
            raise ImpossibleError("design.profile", f"the profile {error.cause}") from None

    def dimensions(self) -> dict[str, tuple[str, float]]:
        sizes = super().dimensions() | {"thickness": ("thickness at the hub", self.thickness)}
        if self.profile == "webbed":
            return sizes | {name: (name.replace("_", " "), size) for name, size in self.others}
        return sizes | {"outer_thickness": ("thickness at the rim", self.others[-1][1])}

    def tables(self) -> dict[str, Any]:
        unit = self.brief.document.display.unit("length")
        corners = [
            [float(f"{unit.from_si(each):.10g}") for each in corner[: 3 if corner[2] else 2]] for corner in self.corners
        ]
        return {"disc": {"outline_unit": unit.symbol, "outline": corners}}

    def changes(self, part: str) -> Iterator[tuple[str, Design]]:
        brief = self.brief
        yield "a thicker hub", replace(self, thickness=brief.up(1.08 * self.thickness))
        inner = {name for name, _ in self.others[: (len(self.others) + 1) // 2] if not name.startswith("rim")}
        thicker = tuple((name, brief.up(1.08 * size) if name in inner else size) for name, size in self.others)
        yield "a thicker hub and web", replace(self, thickness=brief.up(1.08 * self.thickness), others=thicker)
        yield from self.larger_shafts()
        if not brief.table.outer_radius:
            yield "a smaller, thicker disc", replace(self, radius=brief.down(0.98 * self.radius)).settled()

    def settled(self) -> Self:
        """Every thickness grows alike, which leaves the stresses as they were; or, in a tight space, the thinner."""
        design, brief = self, self.brief
        most = brief.down(brief.table.max_width) if brief.table.max_width else math.inf
        for _ in range(30):
            if (growth := brief.inertia / design.moments().polar) <= 1:
                break
            others = tuple(
                (name, size if name == "rim_depth" else min(brief.up(growth * size), most))
                for name, size in design.others
            )
            design = replace(design, thickness=min(brief.up(growth * design.thickness), most), others=others)
        return design

    def require_shape(self) -> None:
        super().require_shape()
        brief, widest = self.brief, float(self.stations(self.free_sizes())[1].max())
        brief.require_space(self.radius, widest, self.radius)
        brief.require(
            "design.max_width", "an inertia", brief.inertia, self.moments().polar, "inertia", "its space holds"
        )
