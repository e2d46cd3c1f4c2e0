"""Builds the parts that every kind of rotor has from a case: materials, a shaft and rings."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from geometry.grades import RulingSection
from geometry.materials import Material
from geometry.shapes import profiles, ruling
from geometry.shapes.cuts import Holes, Keyway
from geometry.shapes.disc import Disc
from geometry.shapes.rotor import Ring, Shaft
from geometry.shapes.section import Loop
from spinproof.case.document import Document
from spinproof.case.fitting import interferences
from spinproof.case.materials import SolidTable
from spinproof.case.schema import CheckCase, FitTable, Part


@dataclass
class Builder:
    document: Document
    case: CheckCase
    #: The ends of each fit's radial interference, by its key. The rotor has the tightest.
    overlaps: dict[str, list[float]] = field(default_factory=dict)

    @cached_property
    def parts(self) -> dict[str, Part]:
        """The tables of the parts, by their keys."""
        named = {key: getattr(self.case, key) for key in ("disc", "hub", "spokes", "rim", "mesh", "shaft")}
        rings = {f"ring[{number}]": ring for number, ring in enumerate(self.case.ring, 1)}
        return {key: part for key, part in named.items() if part} | rings

    def _own_table(self, key: str) -> tuple[SolidTable | None, str]:
        """And its key. That of a part of a file is the part's key too."""
        if self.case.mesh and key.startswith(prefix := "mesh.materials."):
            return self.case.mesh.materials[key.removeprefix(prefix)], key
        return (own, f"{key}.material") if (own := self.parts[key].material) else (self.case.material, "material")

    def material_table(self, key: str) -> SolidTable:
        table = self._own_table(key)[0]
        if table is None:
            raise self.document.fault(
                "material",
                f'is missing, and {key} has none of its own; add a [material] table, or material = "steel-c45"',
            )
        return table

    def section(self, key: str, bulk: ruling.Bulk) -> RulingSection:
        grade = self.material_table(key).grade
        return bulk.section(cast=bool(grade and grade.cast))

    def material(self, key: str, size: ruling.Bulk | RulingSection) -> Material:
        """With the library's strengths for a part of this size."""
        part, table, name = self.parts[key.partition(".")[0]], self.material_table(key), self._own_table(key)[1]
        heated = bool(self.case.temperature.given("uniform", "points") or part.temperature)
        section = self.section(key, size) if isinstance(size, ruling.Bulk) else size
        return table.rated(table.build(self.document, name, heated=heated), section, self.document, name)

    def shaft(self, bore: float) -> Shaft | None:
        if not (table := self.case.shaft):
            return None
        material = self.material("shaft", ruling.of_cylinder(table.bore_radius, bore))
        return Shaft(material, self._tightest("shaft", table, bore), table.bore_radius, table.length)

    def flush_shaft(self, bore: float, length: float) -> Shaft | None:
        """For a plane model of a face."""
        if self.case.shaft and not math.isclose(self.case.shaft.length or length, length):
            cause = "cannot be used with a spoked wheel or a face, whose plane model takes the shaft as long as the hub"
            raise self.document.fault("shaft.length", cause)
        return self.shaft(bore)

    def rings(self, radius: float, width: float) -> tuple[Ring, ...]:
        """On a rim of this size."""
        rings = []
        for number, table in enumerate(self.case.ring, 1):
            key, width = f"ring[{number}]", table.axial_width or width
            material = self.material(key, ruling.of_cylinder(radius, table.outer_radius, width))
            overlap = 0.0 if table.bonded else self._tightest(key, table, radius)
            rings.append(
                Ring(material, table.outer_radius, overlap, table.bonded, table.axial_width, table.axial_offset)
            )
            radius = table.outer_radius
        return tuple(rings)

    def _tightest(self, key: str, table: FitTable, radius: float) -> float:
        self.overlaps[key] = interferences(self.document, table, key, radius)
        return self.overlaps[key][-1]

    @property
    def cuts(self) -> tuple[tuple[Holes, ...], Keyway | None]:
        holes = tuple(
            Holes(each.count, 2 * each.radius, each.pitch_radius, each.angle, each.spacing, each.carries_torque)
            for each in self.case.holes
        )
        return holes, Keyway(**dict(self.case.keyway)) if self.case.keyway else None

    def disc(self, outline: Loop, key: str) -> Disc:
        radii, heights = zip(*profiles.corner_points(outline), strict=True)
        rim = [z for r, z in zip(radii, heights, strict=True) if r == max(radii)]
        rings = self.rings(max(radii), max(rim) - min(rim))
        return Disc(outline, self.material(key, ruling.of_outline(outline)), self.shaft(min(radii)), rings)
