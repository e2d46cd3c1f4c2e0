"""A disc, a wheel or an imported face with holes or a keyway cut in it, drawn as its whole face."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from geometry.base import Floats, GeometryError
from geometry.coordinates import CARTESIAN, Coordinates
from geometry.materials import Material
from geometry.quadrature import gauss
from geometry.shapes import plates
from geometry.shapes.cuts import Holes, Keyway, drilled, keyed
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from geometry.shapes.rotor import Band, Moments, Seat, Shaft
from geometry.shapes.section import Face, Section
from geometry.shapes.wheel import Wheel

#: Gauss points along each radius of a hole, and rays round it, where it is weighed through a profile.
_ALONG, _RAYS = 24, 96


@dataclass(frozen=True)
class Machined:
    blank: Disc | Wheel | Imported  #: with its shaft and rings
    holes: tuple[Holes, ...] = ()
    keyway: Keyway | None = None

    def __post_init__(self) -> None:
        if self.keyway and isinstance(self.blank, Disc) and not (self.blank.bore_radius and self.blank.bore_spans):
            raise GeometryError("keyway", "needs a disc with a straight bore")
        if sum(ring.bolted for ring in self.holes) > 1:
            raise GeometryError("holes", "only one ring of holes may carry the torque")
        _ = self.section

    @property
    def coordinates(self) -> Coordinates:
        return CARTESIAN

    @property
    def materials(self) -> dict[str, Material]:
        return self.blank.materials

    @property
    def shaft(self) -> Shaft | None:
        return self.blank.shaft

    @property
    def bands(self) -> tuple[Band, ...]:
        return self.blank.bands

    @property
    def seats(self) -> tuple[Seat, ...]:
        return self.blank.seats

    @property
    def outer_radius(self) -> float:
        return self.blank.outer_radius

    @property
    def rim_radius(self) -> float:
        return self.blank.rim_radius

    @property
    def rim_level(self) -> float:
        return self.blank.rim_level

    @property
    def part_radii(self) -> dict[str, float]:
        return self.blank.part_radii

    @property
    def bore_radius(self) -> float:
        return self.blank.hub.bore_radius if isinstance(self.blank, Wheel) else self.blank.bore_radius

    @property
    def profiled(self) -> Disc | None:
        """Its blank, if that is a disc which a face cannot stand for."""
        blank, wound = self.blank, any(material.transverse for material in self.materials.values())
        return blank if isinstance(blank, Disc) and (wound or not blank.flat) else None

    @property
    def widths(self) -> dict[str, float]:
        """The axial size of each region; of a profiled disc, the overall one."""
        blank = self.blank
        if isinstance(blank, Wheel):
            return blank.widths
        own = {"disc": float(np.ptp(blank.polygon[:, 1]))} if isinstance(blank, Disc) else dict(blank.widths or {})
        shaft = {"shaft": self.seats[0].length} if self.shaft else {}
        return shaft | own | {band.region: band.width for band in self.bands}

    @cached_property
    def body(self) -> Section:
        """The face without its shaft and rings."""
        blank = self.blank
        if isinstance(blank, Disc):
            section = plates.annulus("disc", blank.bore_radius, blank.ring_radii[0])
        else:
            section = plates.whole_wheel(blank) if isinstance(blank, Wheel) else blank.section
        if self.keyway:
            section = keyed(section, self.keyway, self.bore_radius)
        for number, ring in enumerate(self.holes, 1):
            section = drilled(section, ring, number)
        return section

    @cached_property
    def section(self) -> Section:
        return plates.banded(plates.on_a_shaft(self.body, self.shaft) if self.shaft else self.body, self.bands)

    def regions_on(self, edge: str) -> tuple[str, ...]:
        """Its own that have this edge."""
        faces = (face for face in self.section if any(curve.name == edge for loop in face.loops for curve in loop))
        return tuple(dict.fromkeys(face.region for face in faces if face.region != "shaft"))

    @property
    def bore_edge(self) -> str:
        return "seat" if self.shaft else "bore"

    @property
    def key_length(self) -> float:
        """A key is as long as the bore."""
        if isinstance(self.blank, Disc):
            return sum(high - low for low, high in self.blank.bore_spans)
        return self.widths[self.regions_on("key_flank")[0]]

    def moments(self) -> Moments:
        if disc := self.profiled:
            return Moments.total([disc.moments(), *(cut.times(-disc.material.density) for cut in self._cuts(disc))])
        middle = float(np.mean(self.blank.bore_spans or self.blank.rim_spans)) if isinstance(self.blank, Disc) else 0.0
        faces = (
            _slab(face, middle, self.widths[face.region]).times(self.materials[face.region].density)
            for face in self.body
        )
        return Moments.total([*faces, *(band.moments() for band in self.bands)])

    def _cuts(self, disc: Disc) -> list[Moments]:
        """Of the volumes that are cut from a profile."""
        bare, found = replace(disc, shaft=None, rings=()), []
        if self.keyway:
            middle = np.array([disc.bore_radius + self.keyway.depth / 2])
            found.append(_slab(self.keyway.void(disc.bore_radius), bare.mid_line(middle)[0], bare.thickness(middle)[0]))
        for ring in self.holes:
            along, shares = gauss(_ALONG, 0, ring.diameter / 2)
            offsets = np.outer(along, np.exp(2j * np.pi * (np.arange(_RAYS) + 0.5) / _RAYS)).ravel()
            areas, radii = np.repeat(along * shares, _RAYS) * 2 * np.pi / _RAYS, np.abs(ring.pitch_radius + offsets)
            thickness, level = bare.thickness(radii), bare.mid_line(radii)
            volumes: Floats = areas * thickness
            x, y = ring.centres.mean(axis=0) * (volumes @ (1 + offsets.real / ring.pitch_radius))
            polar, height, spread = np.array([radii**2, level, level**2 + thickness**2 / 12]) @ volumes
            found.append(Moments(volumes.sum(), polar, height, spread, x, y).times(ring.count))
        return found


def _slab(face: Face, middle: float, width: float) -> Moments:
    span = (middle - width / 2, middle + width / 2)
    polar = face.moment(2) + face.moment(0, 2)
    return Moments.of_slab(face.moment(0), polar, span, face.moment(1), face.moment(0, 1)).times(width)
