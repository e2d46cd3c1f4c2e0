"""A spoked wheel as a solid: half a pitch of it, on one side of its mid-plane.

With rectangular arms it is a turned blank of hub, web and rim, with the plane model's windows milled through it.
With elliptical ones, each arm is lofted between its two ellipses, and a rolling ball blends each end all round.
Its faces have the names of the plane model's edges, and `mid_plane` and `side`.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geometry.base import Floats, GeometryError
from geometry.shapes import profiles
from geometry.shapes.curves import ORIGIN, Arc, Curve, polar
from geometry.shapes.disc import Disc
from geometry.shapes.section import Loop, Section
from geometry.shapes.solids import Lofted, Milled, Piece, Solid, Turned, on_a_section, outline_of
from geometry.shapes.wheel import Wheel

#: A blend must leave this share of the step beside it bare, or it would end in a sliver of a face.
_BARE = 0.05
#: Unlike parts meet on a cylinder this share of a fillet's radius from the hub or the rim, which the fillet crosses at
#: 25°. On the hub or the rim itself, the arm would end in an edge too thin to mesh.
_TOE = 1 - math.cos(math.radians(25))


@dataclass(frozen=True)
class SolidWheel:
    wheel: Wheel

    def __post_init__(self) -> None:
        wheel, spokes = self.wheel, self.wheel.spokes
        for number, ring in enumerate(wheel.rings, 1):
            if ring.offset:
                cause = "cannot be used in a solid wheel, which is symmetric about its mid-plane"
                raise GeometryError(f"ring[{number}].axial_offset", cause)
        if not spokes.elliptical:
            _ = self.blank
            return
        replace(wheel, spokes=replace(spokes, elliptical=False))  # The true widths must leave room for the blends.
        for part, width in (("hub", wheel.hub.axial_width), ("rim", wheel.rim.axial_width)):
            room = (1 - _BARE) * (width - spokes.thickness) / 2
            if room <= _BARE * width / 10:
                cause = f"must be less than the {part}'s axial width, for an elliptical arm to end on it"
                raise GeometryError(
                    "spokes.thickness", cause, (1 - _BARE) * (width - 2 * getattr(spokes, f"{part}_fillet"))
                )
            if getattr(spokes, f"{part}_fillet") > room:
                cause = f"cannot blend the arm all round, since it would run off the side of the {part}"
                raise GeometryError(f"spokes.{part}_fillet", cause, room)

    @cached_property
    def steps(self) -> tuple[float, float]:
        """The height of the step from the arm's side to the hub's, and to the rim's."""
        wheel = self.wheel
        hub, rim = (abs(part.axial_width - wheel.spokes.thickness) / 2 for part in (wheel.hub, wheel.rim))
        return hub, rim

    @cached_property
    def axial_fillet(self) -> float:
        """Of the blank. By default it is the smaller fillet, or the most that fits."""
        wheel, spokes = self.wheel, self.wheel.spokes
        if spokes.axial_fillet is not None:
            return spokes.axial_fillet
        rooms = [(wheel.rim.inner_radius - wheel.hub.outer_radius) / 2, *(step for step in self.steps if step)]
        if spokes.thickness > wheel.hub.axial_width:
            rooms.append(wheel.hub.outer_radius - wheel.hub.bore_radius)
        if spokes.thickness > wheel.rim.axial_width:
            rooms.append(wheel.rim.radial_depth)
        return min(spokes.hub_fillet, spokes.rim_fillet, *rooms)

    @cached_property
    def blank(self) -> Loop:
        hub, spokes, rim = self.wheel.hub, self.wheel.spokes, self.wheel.rim
        steps = [
            (hub.outer_radius, hub.axial_width),
            (rim.inner_radius, spokes.thickness),
            (rim.outer_radius, rim.axial_width),
        ]
        try:
            return profiles.stepped(hub.bore_radius, steps, self.axial_fillet)
        except GeometryError as error:
            if error.largest:
                raise GeometryError("spokes.axial_fillet", "does not fit on a step", error.largest) from error
            raise GeometryError("spokes.thickness", "leaves a step in axial size too small to mesh") from error

    @cached_property
    def plain_span(self) -> tuple[float, float]:
        """Between these distances along an arm, a cut across it meets no fillet."""
        wheel, spokes = self.wheel, self.wheel.spokes
        at_hub, at_rim = (replace(wheel, spokes=replace(spokes, elliptical=False))).joints
        reaches = (spokes.hub_fillet, spokes.rim_fillet) if spokes.elliptical else (self.axial_fillet,) * 2
        hub, rim = (reach if step else 0.0 for reach, step in zip(reaches, self.steps, strict=True))
        tip = math.sqrt(max((wheel.rim.inner_radius - rim) ** 2 - at_rim.on_flank[1] ** 2, 0))
        return max(at_hub.on_flank[0], wheel.hub.outer_radius + hub), min(at_rim.on_flank[0], tip)

    def recipe(self, *, divided: bool) -> Solid:
        """Hub, arm and rim are one piece, which is `divided` into those regions only if they differ."""
        wheel, hub, rim, spokes = self.wheel, self.wheel.hub, self.wheel.rim, self.wheel.spokes
        pieces: list[Piece] = [
            self._lofted()
            if spokes.elliptical
            else Milled("hub", outline_of(self.blank), (outline_of(self._window()),))
        ]
        if wheel.shaft:
            pieces.append(
                Turned("shaft", outline_of(profiles.plain(wheel.shaft.bore_radius, hub.bore_radius, hub.axial_width)))
            )
        pieces += map(Turned.of, self._rings)
        toes = [_TOE * fillet for fillet in (spokes.hub_fillet, spokes.rim_fillet)]
        borders = ((hub.outer_radius + toes[0], "spokes"), (rim.inner_radius - toes[1], "rim")) if divided else ()
        return Solid(tuple(pieces), wheel.outer_radius, wheel.half_pitch, 0.0, borders)

    def name_of(self, points: Floats) -> str:
        """The name of the face that these points (n, 3) lie on."""
        wheel, hub, rim, spokes = self.wheel, self.wheel.hub, self.wheel.rim, self.wheel.spokes
        (x, y, z), radius = points.T, np.hypot(*points.T[:2])
        half = wheel.spoke_width(x) / 2
        levels = {
            "spoke_cut": y,
            "midspan_cut": y * math.cos(wheel.half_pitch) - x * math.sin(wheel.half_pitch),
            "mid_plane": z,
            "seat" if wheel.shaft else "bore": radius - hub.bore_radius,
            "hub_face": radius - hub.outer_radius,
            "rim_face": radius - rim.inner_radius,
            **({} if wheel.rings else {"rim": radius - rim.outer_radius}),
            "flank": half * (np.hypot(y / half, 2 * z / spokes.thickness) - 1) if spokes.elliptical else y - half,
        }
        reach = 2e-5 * rim.outer_radius
        if name := next((name for name, level in levels.items() if np.abs(level).max() < reach), None):
            return name
        if wheel.rings and radius.min() > rim.outer_radius - reach:
            return on_a_section(self._rings, points, reach) or "side"
        if np.ptp(z) < reach:
            within = (
                hub.outer_radius - reach < radius.max() < rim.inner_radius + reach
                and radius.max() > hub.outer_radius + reach
            )
            return "flank" if within and abs(z[0] - spokes.thickness / 2) < reach else "side"
        if np.ptp(radius) < reach:
            return "border"
        return "hub_fillet" if radius.mean() < wheel.mid_spoke else "rim_fillet"

    @cached_property
    def _rings(self) -> Section:
        """In the (r, z) half plane."""
        rim = self.wheel.rim
        outline = profiles.plain(rim.inner_radius, rim.outer_radius, rim.axial_width)
        return Disc(outline, rim.material, rings=self.wheel.rings).section[1:] if self.wheel.rings else ()

    def _lofted(self) -> Lofted:
        hub, rim, spokes = self.wheel.hub, self.wheel.rim, self.wheel.spokes
        return Lofted(
            "hub",
            (hub.bore_radius, hub.outer_radius, hub.axial_width),
            (rim.inner_radius, rim.outer_radius, rim.axial_width),
            (spokes.root_width, spokes.tip_width),
            spokes.thickness,
            (spokes.hub_fillet, spokes.rim_fillet),
        )

    def _window(self) -> Loop:
        """It runs on a little past mid-span, so that it cuts cleanly through the wedge's face."""
        wheel, (at_hub, at_rim) = self.wheel, self.wheel.joints
        inner, outer = (
            polar(radius, 1.05 * wheel.half_pitch) for radius in (wheel.hub.outer_radius, wheel.rim.inner_radius)
        )
        curves = (
            Arc(inner, at_hub.on_circle, ORIGIN),
            Arc(at_hub.on_circle, at_hub.on_flank, at_hub.centre),
            Curve(at_hub.on_flank, at_rim.on_flank),
            Arc(at_rim.on_flank, at_rim.on_circle, at_rim.centre),
            Arc(at_rim.on_circle, outer, ORIGIN),
            Curve(outer, inner),
        )
        return tuple(curve for curve in curves if curve.start != curve.end)
