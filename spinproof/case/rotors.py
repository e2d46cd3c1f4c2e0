"""The rotor that a case describes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from geometry.base import GeometryError
from geometry.coordinates import CYLINDRICAL
from geometry.grades import RulingSection, Shape
from geometry.materials import Material
from geometry.shapes import profiles, ruling
from geometry.shapes.cuts import Holes, Keyway
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from geometry.shapes.machined import Machined
from geometry.shapes.rotor import Ring, Rotor, Shaft
from geometry.shapes.section import Loop
from geometry.shapes.wheel import Hub, Rim, Split, Spokes, Wheel
from spinproof.case.document import Document
from spinproof.case.fitting import interferences
from spinproof.case.materials import SolidTable
from spinproof.case.ratings import rating_notes
from spinproof.case.schema import CheckCase, DiscTable, FitTable, HubTable, MeshTable, Part, RimTable, SpokesTable
from spinproof.inputs.units import read_unit

MAX_MESH_MEGABYTES = 50


@dataclass
class Builder:
    document: Document
    case: CheckCase
    #: The ends of each fit's radial interference, by its key. The rotor has the tightest.
    overlaps: dict[str, list[float]] = field(default_factory=dict)

    def rotor(self) -> Rotor:
        key = next(key for key in _KINDS if getattr(self.case, key))
        with self.document.blaming():
            rotor = self._machined(_KINDS[key](self))
        notes = self.document.notes
        notes += [note for note in rating_notes(rotor.materials, self.document.display) if note not in notes]
        return rotor

    def _machined(self, blank: Disc | Wheel | Imported) -> Rotor:
        case = self.case
        holes = tuple(
            Holes(each.count, 2 * each.radius, each.pitch_radius, each.angle, each.spacing, each.carries_torque)
            for each in case.holes
        )
        keyway = Keyway(**dict(case.keyway)) if case.keyway else None
        fitted = isinstance(blank, Imported) and (blank.shaft or blank.rings)
        return Machined(blank, holes, keyway) if holes or keyway or fitted else blank

    @cached_property
    def parts(self) -> dict[str, Part]:
        """The tables of the parts, by their keys."""
        named = {key: getattr(self.case, key) for key in ("disc", "hub", "spokes", "rim", "mesh", "shaft")}
        return {key: part for key, part in named.items() if part} | {
            f"ring[{number}]": ring for number, ring in enumerate(self.case.ring, 1)
        }

    def material_table(self, key: str) -> SolidTable:
        table = self.parts[key].material or self.case.material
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
        part, table = self.parts[key], self.material_table(key)
        heated = bool(self.case.temperature.given("uniform", "points") or part.temperature)
        name = f"{key}.material" if part.material else "material"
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

    def disc(self, outline: Loop, key: str) -> Disc:
        radii, heights = zip(*profiles.corner_points(outline), strict=True)
        rim = [z for r, z in zip(radii, heights, strict=True) if r == max(radii)]
        rings = self.rings(max(radii), max(rim) - min(rim))
        return Disc(outline, self.material(key, ruling.of_outline(outline)), self.shaft(min(radii)), rings)


def _disc(builder: Builder) -> Disc:
    table = builder.parts["disc"]
    assert isinstance(table, DiscTable)
    with builder.document.blaming("disc"):
        outline = _outline(builder.document, table)
    return builder.disc(outline, "disc")


def _outline(document: Document, table: DiscTable) -> Loop:
    if table.given("outline"):
        unit = read_unit(table.outline_unit, "length").factor
        corners = [(r * unit, z * unit, sum(fillet) * unit) for r, z, *fillet in table.outline]
        if any(fillet < 0 for _, _, fillet in corners):
            raise document.fault("disc.outline", "has a negative fillet radius")
        if corners and not 1e-6 < max(abs(number) for corner in corners for number in corner) <= 1e3:
            raise document.fault("disc.outline", "is far too small or too large; check outline_unit")
        return profiles.outline(corners)
    bore, outer = table.bore_radius, table.outer_radius or table.steps[0].outer_radius
    if bore >= outer:
        raise GeometryError("bore_radius", "must be less than the outside of the disc", outer)
    if table.steps:
        radii = [step.outer_radius for step in table.steps]
        if radii != sorted(set(radii)):
            raise document.fault("disc.steps", "must go outward, each with a larger outer_radius than the last")
        return profiles.stepped(bore, [(step.outer_radius, step.thickness) for step in table.steps], table.fillet)
    inner = table.thickness or 0.0
    edge = table.outer_thickness or inner
    if table.profile == "tapered" or edge == inner:
        return profiles.tapered(bore, outer, inner, edge)
    if (table.profile == "hyperbolic") != bool(bore):
        raise document.fault(
            "disc.bore_radius", "is needed for a hyperbolic disc, and is not allowed for one of uniform strength"
        )
    if not 1e-3 < edge / inner < 1e3:
        raise document.fault("disc.outer_thickness", "differs from thickness over a thousand times; check the units")
    if bore:
        return profiles.hyperbolic(bore, outer, inner, math.log(inner / edge) / math.log(outer / bore))
    return profiles.uniform_strength(outer, inner, edge)


def _wheel(builder: Builder) -> Wheel:
    rim, spokes, hub = (builder.parts[key] for key in ("rim", "spokes", "hub"))
    assert isinstance(rim, RimTable) and isinstance(spokes, SpokesTable) and isinstance(hub, HubTable)  # noqa: PT018
    widths = (spokes.root_width, spokes.tip_width or spokes.root_width, spokes.thickness)
    radii = (rim.mean_radius - rim.radial_depth / 2, rim.mean_radius + rim.radial_depth / 2)
    sections = {
        "hub": builder.section("hub", ruling.of_cylinder(hub.bore_radius, hub.outer_radius, hub.axial_width)),
        "rim": builder.section("rim", ruling.of_cylinder(*radii, rim.axial_width)),
    }
    arm = builder.section("spokes", ruling.of_arm(max(widths[:2]), spokes.thickness))
    # A spoke's peaks are in its fillets, which are part of the hub or rim if they are of one material with it.
    joints = [
        RulingSection(section.size, Shape.JOINT)
        for key, section in sections.items()
        if builder.material_table(key).grade is builder.material_table("spokes").grade
    ]
    parts = (
        Rim(builder.material("rim", sections["rim"]), rim.mean_radius, rim.radial_depth, rim.axial_width),
        Spokes(
            builder.material("spokes", max([arm, *joints], key=lambda section: section.size)),
            spokes.count,
            *widths,
            spokes.hub_fillet,
            spokes.rim_fillet,
            spokes.section == "ellipse",
            spokes.axial_fillet,
        ),
        Hub(builder.material("hub", sections["hub"]), hub.outer_radius, hub.bore_radius, hub.axial_width),
    )
    split = Split(joint.efficiency, joint.place == "at_arm") if (joint := builder.case.split) else None
    shaft = builder.flush_shaft(hub.bore_radius, hub.axial_width)
    return Wheel(*parts, shaft, builder.rings(radii[1], rim.axial_width), split)


def _from_file(builder: Builder) -> Disc | Imported:
    from geometry.meshing.plane import triangulate
    from geometry.readers import mesh_file, step_file
    from geometry.readers.placement import name_edges

    table, document = builder.parts["mesh"], builder.document
    assert isinstance(table, MeshTable)
    path, stated = document.path(table.file), table.length_unit and read_unit(table.length_unit, "length").factor
    drawn = path.suffix.lower() in step_file.SUFFIXES
    if not drawn and path.suffix.lower() not in mesh_file.SUFFIXES:
        raise document.fault("mesh.file", f"must end in one of {', '.join(mesh_file.SUFFIXES + step_file.SUFFIXES)}")
    document.attach(table.file, MAX_MESH_MEGABYTES)
    declared = step_file.declared_unit(path) if drawn else None
    if not (unit := stated or declared):
        raise document.fault(
            "mesh.length_unit", 'is missing, and the file does not say; add it, like length_unit = "mm"'
        )
    if drawn:
        if declared and not math.isclose(unit, declared):
            document.warn(
                f"The STEP file declares another length unit. Its numbers are read in {table.length_unit}, "
                "as the case says."
            )
        face, coordinates = step_file.read_face(path, unit / (declared or 1e-3), table.axis, mesh_file.REST)
        if coordinates == CYLINDRICAL and not face.holes and not table.given("thickness", "regions"):
            return builder.disc(face.outline, "mesh")
        mesh = name_edges(triangulate((face,)), coordinates)
    else:
        mesh, coordinates = mesh_file.read_mesh(path, unit, table.axis, table.regions)
    is_section = coordinates == CYLINDRICAL
    if is_section and table.given("thickness", "regions"):
        raise document.fault(
            "mesh",
            "is a section round the axis, so it takes no thickness or regions; for a wheel's face, check the axis",
        )
    widths = {**({mesh_file.REST: table.thickness} if table.thickness else {}), **table.regions}
    if not is_section and not widths.keys() >= set(mesh.region_names):
        raise document.fault("mesh.thickness", "is missing; a wheel's face needs its axial size")
    if drawn and table.regions:
        raise document.fault("mesh.regions", "needs a mesh with named element sets; a STEP face has one thickness")
    sizes = None if is_section else widths
    return Imported(mesh, builder.material("mesh", ruling.of_mesh(mesh, sizes)), sizes, faceted=not drawn)


_KINDS: dict[str, Callable[[Builder], Disc | Wheel | Imported]] = {"disc": _disc, "spokes": _wheel, "mesh": _from_file}
