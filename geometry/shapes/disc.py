"""An axisymmetric disc, with its shaft and the rings round it.

Regions: `shaft`, `disc`, `ring1`, ... Edges: `axis`, `bore`, `seat` (bore on shaft), `ring1_seat`, ...,
`rim` (the outermost cylinder), and each part's flat `_top` and `_bottom`.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from geometry.base import MAX_SLENDERNESS, Floats, GeometryError
from geometry.coordinates import CYLINDRICAL, Coordinates
from geometry.materials import Material
from geometry.shapes.curves import Curve
from geometry.shapes.rotor import Band, Moments, Ring, Seat, Shaft, Span, bands_on, materials_of, seats_of
from geometry.shapes.section import Face, Loop, Section, trace, walk


@dataclass(frozen=True)
class Disc:
    outline: Loop
    material: Material
    shaft: Shaft | None = None
    rings: tuple[Ring, ...] = ()
    coordinates: ClassVar[Coordinates] = CYLINDRICAL

    def __post_init__(self) -> None:
        if self.shaft and not (self.bore_radius and self.bore_spans):
            raise GeometryError("shaft", "needs a disc with a straight bore")
        if self.shaft and self.shaft.bore_radius >= self.bore_radius:
            raise GeometryError("shaft.bore_radius", "must be less than the disc's bore", self.bore_radius)
        if self.shaft and not self.seat_spans:
            raise GeometryError("shaft.length", "is too short to reach any land of the bore")
        if not self.bore_radius and not self.bore_spans:
            raise GeometryError(
                "disc.outline", "touches the axis at a point only; give it a bore or a side on the axis"
            )
        if self.rings and len(self.rim_spans) != 1:
            raise GeometryError("ring", "needs a disc with one straight rim to sit on")
        for face in self.section:
            perimeter = sum(curve.length for curve in face.outline)
            if perimeter**2 / 4 > MAX_SLENDERNESS * face.moment(0):
                key = "disc" if face.region == "disc" else face.region
                raise GeometryError(
                    key, f"is more than {MAX_SLENDERNESS} times as long as it is thick; check the units"
                )

    @cached_property
    def polygon(self) -> Floats:
        return trace(self.outline, steps=64)

    @property
    def bore_radius(self) -> float:
        return float(self.polygon[:, 0].min())

    @property
    def ring_radii(self) -> list[float]:
        """The outer radius of the disc, then of each ring."""
        return [float(self.polygon[:, 0].max()), *(ring.outer_radius for ring in self.rings)]

    @property
    def outer_radius(self) -> float:
        return self.ring_radii[-1]

    @property
    def rim_radius(self) -> float:
        return self.outer_radius

    @property
    def rim_level(self) -> float:
        outermost = self.polygon[self.polygon[:, 0] == self.ring_radii[0], 1]
        return float(np.mean(self.bands[-1].span if self.rings else (outermost.min(), outermost.max())))

    @cached_property
    def bands(self) -> tuple[Band, ...]:
        return bands_on(self.rings, self.ring_radii[0], self.rim_spans[0]) if self.rings else ()

    @property
    def seats(self) -> tuple[Seat, ...]:
        length = sum(high - low for low, high in self.seat_spans) if self.shaft else 0.0
        return seats_of(self.shaft, "disc", self.bore_radius, length, self.bands)

    @property
    def part_radii(self) -> dict[str, float]:
        return dict(zip((region for region in self.materials if region != "shaft"), self.ring_radii, strict=True))

    @property
    def bore_spans(self) -> list[Span]:
        """The z ranges of the straight lands of the bore, or of the axis."""
        return self._lands(self.bore_radius)

    @property
    def rim_spans(self) -> list[Span]:
        return self._lands(self.ring_radii[0])

    @property
    def shaft_span(self) -> Span:
        """A shaft of stated length is centred on the bore."""
        low, high = self.bore_spans[0][0], self.bore_spans[-1][1]
        length = self.shaft.length if self.shaft else None
        if length is None or np.isclose(length, high - low, rtol=1e-5, atol=0):
            return low, high
        return (low + high - length) / 2, (low + high + length) / 2

    @property
    def seat_spans(self) -> list[Span]:
        """Where the bore meets the shaft; the whole bore if there is no shaft."""
        start, end = self.shaft_span
        return [(max(low, start), min(high, end)) for low, high in self.bore_spans if low < end and high > start]

    @property
    def uniform(self) -> bool:
        """Whether the section is a rectangle."""
        return bool(np.isclose(self.section[0].moment(0), np.ptp(self.polygon, axis=0).prod(), rtol=1e-9, atol=0))

    @property
    def flat(self) -> bool:
        """Whether it is uniform, with any shaft as long as its bore."""
        return self.uniform and self.shaft_span == (self.bore_spans[0][0], self.bore_spans[-1][1])

    @property
    def flush(self) -> bool:
        """Whether every ring has the faces of the rim."""
        return all(band.span == self.rim_spans[0] for band in self.bands)

    @property
    def materials(self) -> dict[str, Material]:
        return materials_of(self.shaft, {"disc": self.material}, self.rings)

    def moments(self) -> Moments:
        own = Moments(*(self.section[0].moment(*powers) for powers in ((1, 0), (3, 0), (1, 1), (1, 2))))
        return Moments.total([own.times(2 * np.pi * self.material.density), *(band.moments() for band in self.bands)])

    def mass(self) -> float:
        return self.moments().mass

    def inertia(self) -> float:
        return self.moments().polar

    def thickness(self, radius: Floats) -> Floats:
        """The axial length of the disc's material at each radius; at a step, that just outside it."""
        return np.abs(self._through(radius, 1))

    def mid_line(self, radius: Floats) -> Floats:
        """The z of the middle of that material."""
        return self._through(radius, 2) / self._through(radius, 1)

    def _through(self, radius: Floats, power: int) -> Floats:
        """The integral of z^(power - 1) through the disc, signed by the outline's direction."""
        (r0, z0), (r1, z1) = self.polygon.T, np.roll(self.polygon, -1, axis=0).T
        radius = np.clip(radius, r0.min() + 1e-12 * r0.max(), r0.max() * (1 - 1e-12))
        at, side = np.nonzero((radius[:, None] >= np.minimum(r0, r1)) & (radius[:, None] < np.maximum(r0, r1)))
        height = z0[side] + (z1 - z0)[side] * (radius[at] - r0[side]) / (r1 - r0)[side]
        return np.bincount(at, np.sign(r1 - r0)[side] * height**power / power, len(radius)).astype(float)

    @cached_property
    def section(self) -> Section:
        """The disc's face first."""
        curves = tuple(piece for curve, forward in walk(self.outline) for piece in self._named(curve, forward))
        faces = [Face("disc", curves)]
        if self.shaft:
            faces.append(self._shaft_face(self.shaft, [curve for curve in curves if curve.name == "seat"]))
        for number, band in enumerate(self.bands, 1):
            under = faces[0 if number == 1 else -1].outline
            seat = sorted(
                (curve for curve in under if curve.name == f"{band.region}_seat"), key=lambda each: each.start
            )
            below, above = (
                [Curve((band.inner_radius, low), (band.inner_radius, high))] if low < high else []
                for low, high in ((band.span[0], band.seat[0]), (band.seat[1], band.span[1]))
            )
            faces.append(_band(band.region, [*below, *seat, *above], self._outside(number, *band.span)))
        return tuple(faces)

    def _outside(self, part: int, low: float, high: float) -> list[Curve]:
        """An upward run of the outside of the disc (0) or of a ring, cut where the next ring ends."""
        radius = self.ring_radii[part]
        if part == len(self.rings):
            return [Curve((radius, low), (radius, high), name="rim")]
        band = self.bands[part]
        cuts = sorted({low, high, *(z for z in band.seat if low < z < high)})
        return [
            Curve((radius, a), (radius, b), name=f"{band.region}_seat" if band.seat[0] <= a < band.seat[1] else "")
            for a, b in pairwise(cuts)
        ]

    def _lands(self, radius: float) -> list[Span]:
        lands: list[Span] = []
        on_it = (curve for curve in self.outline if curve.straight and curve.start[0] == curve.end[0] == radius)
        for low, high in sorted(sorted((curve.start[1], curve.end[1])) for curve in on_it):
            lands.append((lands.pop()[0] if lands and lands[-1][1] == low else low, high))
        return lands

    def _named(self, curve: Curve, forward: bool) -> list[Curve]:
        """The curve with its name, cut where the shaft ends."""
        (r0, z0), (r1, z1) = curve.start, curve.end
        if not curve.straight:
            return [curve]
        if r0 == r1 == self.ring_radii[0]:
            return self._outside(0, min(z0, z1), max(z0, z1))[:: 1 if (z0 < z1) == forward else -1]
        if r0 == r1 == self.bore_radius:
            start, end = self.shaft_span
            cuts = sorted({z0, z1, *(z for z in (start, end) if min(z0, z1) < z < max(z0, z1))})
            pieces = [
                _cylinder(r0, low, high, "seat" if self.shaft and start <= low and high <= end else "bore")
                for low, high in pairwise(cuts)
            ]
            return pieces if (z0 < z1) == forward else pieces[::-1]
        levels = {self.polygon[:, 1].max(): "disc_top", self.polygon[:, 1].min(): "disc_bottom"}
        return [replace(curve, name=levels.get(z0, ""))] if z0 == z1 else [curve]

    def _shaft_face(self, shaft: Shaft, seats: list[Curve]) -> Face:
        low, high = self.shaft_span
        lands = {(seat.start[1], seat.end[1]): seat for seat in seats}
        cuts = sorted({low, high, *(z for land in lands for z in land)})
        outer = [lands.get(span) or _cylinder(self.bore_radius, *span, "shaft_side") for span in pairwise(cuts)]
        return _band("shaft", [_cylinder(shaft.bore_radius, low, high, "shaft_bore")], outer)


def _cylinder(radius: float, low: float, high: float, name: str) -> Curve:
    """Stress varies over a bore's own radius, so that caps the element size."""
    if radius == 0:
        return Curve((0.0, low), (0.0, high), name="axis")
    return Curve((radius, low), (radius, high), name=name, size=max(radius, (high - low) / 100))


def _band(region: str, inner: list[Curve], outer: list[Curve]) -> Face:
    """The rectangle between two upward runs of lines."""
    bottom = Curve(inner[0].start, outer[0].start, name=f"{region}_bottom")
    top = Curve(outer[-1].end, inner[-1].end, name=f"{region}_top")
    return Face(region, (bottom, *outer, top, *inner[::-1]))
