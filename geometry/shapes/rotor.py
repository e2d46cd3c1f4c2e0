"""What every kind of rotor offers, and the shaft and the rings that any of them may have."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import astuple, dataclass
from typing import NamedTuple, Protocol

from geometry.base import GeometryError
from geometry.coordinates import Coordinates
from geometry.materials import Material

Span = tuple[float, float]


@dataclass(frozen=True)
class Shaft:
    """`interference` is radial. A shaft with no `length` is as long as the bore."""

    material: Material
    interference: float
    bore_radius: float = 0.0
    length: float | None = None


@dataclass(frozen=True)
class Ring:
    """Shrunk on with a radial `interference`, or `bonded` with none."""

    material: Material
    outer_radius: float
    interference: float = 0.0
    bonded: bool = False
    width: float | None = None  #: by default, that of the part under it
    offset: float = 0.0  #: along the axis, from the middle of that part


@dataclass(frozen=True)
class Moments:
    """Integrals over a mass, about the origin."""

    mass: float = 0.0
    polar: float = 0.0  #: ∫r² dm
    height: float = 0.0  #: ∫z dm
    spread: float = 0.0  #: ∫z² dm
    x: float = 0.0  #: ∫x dm
    y: float = 0.0

    @classmethod
    def total(cls, parts: Iterable["Moments"]) -> "Moments":
        return cls(*map(sum, zip(*map(astuple, parts), strict=True)))

    @classmethod
    def of_slab(cls, mass: float, polar: float, span: Span, x: float = 0.0, y: float = 0.0) -> "Moments":
        """Of a part that is the same at every level of its span."""
        low, high = span
        return cls(mass, polar, mass * (low + high) / 2, mass * (low**2 + low * high + high**2) / 3, x, y)

    def times(self, factor: float) -> "Moments":
        return Moments(*(factor * each for each in astuple(self)))

    @property
    def unbalance(self) -> float:
        """Mass times eccentricity. Less than a millionth of the radius of gyration is round-off."""
        found = math.hypot(self.x, self.y)
        return found if found > 1e-6 * math.sqrt(self.mass * self.polar) else 0.0

    @property
    def diametral(self) -> float:
        """The inertia about a diameter through the centre of mass, averaged over all diameters."""
        return self.polar / 2 + self.spread - (self.height**2 + self.unbalance**2 / 2) / self.mass


class Seat(NamedTuple):
    """A cylinder on which one body is shrunk onto another."""

    region: str  #: the outer part
    radius: float
    length: float
    interference: float
    outside: float | None = None  #: the polar inertia of the rings that it carries; None for the shaft's seat


class Band(NamedTuple):
    """A ring in its place."""

    region: str
    ring: Ring
    inner_radius: float
    span: Span
    seat: Span

    @property
    def width(self) -> float:
        return self.span[1] - self.span[0]

    def moments(self) -> Moments:
        inner, outer = self.inner_radius**2, self.ring.outer_radius**2
        mass = self.ring.material.density * math.pi * (outer - inner) * self.width
        return Moments.of_slab(mass, mass * (inner + outer) / 2, self.span)


def bands_on(rings: Sequence[Ring], radius: float, span: Span) -> tuple[Band, ...]:
    """Each ring on the one before, and the first on a rim of this radius and span."""
    bands = []
    for number, ring in enumerate(rings, 1):
        if ring.outer_radius <= radius:
            raise GeometryError(f"ring[{number}].outer_radius", "must be more than that of the part inside it")
        under = span[1] - span[0]
        middle, half = sum(span) / 2 + ring.offset, (ring.width or under) / 2
        low, high = (
            old if math.isclose(new, old, abs_tol=1e-5 * under) else new
            for new, old in zip((middle - half, middle + half), span, strict=True)
        )
        seat = (max(low, span[0]), min(high, span[1]))
        if seat[1] - seat[0] < (least := min(under, 2 * half) / 10):
            cause = "leaves next to nothing of the ring on the part under it"
            raise GeometryError(f"ring[{number}].axial_offset", cause, under / 2 + half - least)
        bands.append(Band(f"ring{number}", ring, radius, (low, high), seat))
        radius, span = ring.outer_radius, (low, high)
    return tuple(bands)


def seats_of(shaft: Shaft | None, region: str, radius: float, length: float, bands: Sequence[Band]) -> tuple[Seat, ...]:
    """That of the shaft in this region's bore, and then those of the rings that are not bonded."""
    on_shaft = [Seat(region, radius, length, shaft.interference)] if shaft else []
    on_rim = [
        Seat(
            band.region,
            band.inner_radius,
            band.seat[1] - band.seat[0],
            band.ring.interference,
            sum(each.moments().polar for each in bands[index:]),
        )
        for index, band in enumerate(bands)
        if not band.ring.bonded
    ]
    return (*on_shaft, *on_rim)


def materials_of(shaft: Shaft | None, own: dict[str, Material], rings: Sequence[Ring]) -> dict[str, Material]:
    """From the inside out."""
    outside = {f"ring{number}": ring.material for number, ring in enumerate(rings, 1)}
    return ({"shaft": shaft.material} if shaft else {}) | own | outside


class Rotor(Hashable, Protocol):
    @property
    def materials(self) -> dict[str, Material]:
        """The material of each region, the shaft included."""

    @property
    def coordinates(self) -> Coordinates:
        """Those that it is drawn in: a half section, or a face seen along the axis."""

    @property
    def shaft(self) -> Shaft | None: ...

    @property
    def bands(self) -> tuple[Band, ...]: ...

    @property
    def seats(self) -> tuple[Seat, ...]: ...

    @property
    def outer_radius(self) -> float: ...

    @property
    def rim_radius(self) -> float:
        """Where its rim speed is measured."""

    @property
    def rim_level(self) -> float:
        """The z of the middle of its outermost cylinder."""

    @property
    def part_radii(self) -> dict[str, float]:
        """Where the speed of each of its own parts is measured, against the custom for its material."""

    def moments(self) -> Moments:
        """Without the shaft."""
