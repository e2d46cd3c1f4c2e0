"""The rotor in the file that a case names under [mesh], and what is said of how it was read."""

import re
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

import numpy as np

from geometry.base import GeometryError
from geometry.coordinates import CYLINDRICAL
from geometry.materials import Material
from geometry.mesh import Mesh
from geometry.meshing.plane import triangulate
from geometry.readers import features, formats, placement
from geometry.readers.drawings import levelled
from geometry.readers.reading import Found, Stated, fault
from geometry.shapes import ruling
from geometry.shapes.body import Body, Wedge
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from geometry.shapes.machined import Machined
from geometry.shapes.rotor import Rotor
from geometry.shapes.tracing import traced
from spinproof.case.builder import Builder
from spinproof.case.document import Document
from spinproof.case.schema import MeshTable
from spinproof.inputs.text import decode
from spinproof.inputs.units import read_unit
from validation.results.findings import Note
from validation.rotors.imported.explain import FACETED

MAX_MEGABYTES = 50
#: Few rotors have a diameter outside these, in metres.
_USUAL = (0.01, 12.0)


def imported_rotor(builder: Builder, table: MeshTable) -> Rotor:
    document = builder.document
    path = document.path(table.file)
    formats.format_of(path)
    document.attach(table.file, MAX_MEGABYTES)
    found = formats.read(path, _stated(builder, table), partial(_included, document, table.file))
    for key, names in (("regions", table.regions), ("materials", table.materials)):
        if taken := next((name for name in names if re.fullmatch(r"shaft|ring\d+", name)), None):
            raise fault(
                "is a name that is kept for [shaft] or [[ring]]; rename it, or give it in capitals", f"{key}.{taken}"
            )
    if isinstance(found.shape, Wedge):
        rotor: Rotor = _body(builder, found, found.shape)
    else:
        rotor = (_section if found.coordinates == CYLINDRICAL else _face)(builder, table, found)
    document.notes += [Note(_account(document, table, found, rotor), "verdict"), *map(Note, found.remarks)]
    for text in found.warnings:
        document.warn(text)
    bore = rotor.bore_radius if isinstance(rotor, Body | Imported | Machined) else 1.0
    if not bore and table.centre == [] and found.coordinates != CYLINDRICAL and rotor.moments().unbalance:
        document.warn(
            "The part is out of balance, with no round bore about that axis. If that is wrong, set mesh.centre."
        )
    if not _USUAL[0] <= 2 * rotor.outer_radius <= _USUAL[1]:
        document.warn("That is an unusual size for a rotor. If the file's unit is wrong, set mesh.length_unit.")
    return rotor


def _stated(builder: Builder, table: MeshTable) -> Stated:
    return Stated(
        read_unit(table.length_unit, "length").factor if table.length_unit else None,
        table.axis,
        tuple(table.centre) or None,
        table.thickness,
        tuple(table.regions.items()),
        tuple(table.materials),
        table.sectors,
        table.symmetry == "mirror",
        table.mid_plane,
        tuple(table.layers),
        tuple(table.bodies),
        tuple(table.ignore),
        table.gap,
        table.bolt_circle_radius,
        builder.case.analysis.model == "solid",
    )


def _included(document: Document, file: str, name: str) -> str:
    beside = PurePosixPath(file.replace("\\", "/"))
    name = file if name == beside.name else str(beside.parent / name)
    return decode(document.attach(name, MAX_MEGABYTES), name)[0]


def _materials(builder: Builder, found: Found, regions: tuple[str, ...], bulk: ruling.Bulk) -> dict[str, Material]:
    keys = {name: f"mesh.materials.{found.owners[name]}" if name in found.owners else "mesh" for name in regions}
    return {name: builder.material(key, bulk) for name, key in keys.items()}


def _imported(builder: Builder, found: Found, mesh: Mesh) -> Imported:
    own = _materials(builder, found, mesh.region_names, ruling.of_mesh(mesh, found.widths))
    first = next(iter(own.values()))
    others = {name: material for name, material in own.items() if material != first}
    return Imported(mesh, first, found.widths, isinstance(found.shape, Mesh), others)


def _section(builder: Builder, table: MeshTable, found: Found) -> Rotor:
    """A drawn one is a disc. A meshed one keeps its mesh, unless the case adds to it."""
    case, shape = builder.case, found.shape
    assert not isinstance(shape, Wedge)
    if table.given("thickness", "regions"):
        cause = "is a section round the axis, so it takes no thickness or regions; for a wheel's face, check the axis"
        raise GeometryError("mesh", cause)
    if table.bolt_circle_radius:
        raise fault("is for holes that are in the file, and a section has none; use [[holes]]", "bolt_circle_radius")
    added = case.given("shaft", "ring", "holes", "keyway") or (
        ["analysis.model"] if case.analysis.model == "solid" else []
    )
    if added or not isinstance(shape, Mesh):
        (face, *others) = traced(shape) if isinstance(shape, Mesh) else shape
        if not (others or face.holes):
            key = f"mesh.materials.{found.owners[face.region]}" if found.owners else "mesh"
            disc = builder.disc(levelled(face.outline) if isinstance(shape, Mesh) else face.outline, key)
            if isinstance(shape, Mesh):
                builder.document.warn(FACETED)
            return Machined(disc, *builder.cuts) if any(builder.cuts) else disc
    if added:
        raise GeometryError(added[0], "needs a section of one material with no cavity, and this file's is not one")
    return _imported(
        builder, found, shape if isinstance(shape, Mesh) else placement.name_edges(triangulate(shape), CYLINDRICAL)
    )


def _face(builder: Builder, table: MeshTable, found: Found) -> Rotor:
    """A keyway or bolt holes that are drawn in it are filled, and cut again as the case's own would be."""
    case, shape, (holes, keyway) = builder.case, found.shape, builder.cuts
    assert not isinstance(shape, Wedge)
    meshed = shape if isinstance(shape, Mesh) else None
    if meshed and not (found.widths or {}).keys() >= set(meshed.region_names):
        raise fault("is missing; a wheel's face needs its axial size", "thickness")
    section = traced(shape, ("bore", "rim")) if isinstance(shape, Mesh) else placement.with_round_edges(shape)
    section, drawn = features.without_keyway(section)
    if drawn and keyway:
        raise GeometryError("keyway", "must be left out, since the file has one")
    if table.bolt_circle_radius:
        section, bolts = features.without_bolts(section, table.bolt_circle_radius)
        holes += (bolts,)
    if meshed and not (drawn or table.bolt_circle_radius):
        blank = _imported(builder, found, meshed)
    else:
        blank = replace(
            _imported(builder, found, placement.name_edges(triangulate(section), found.coordinates)), drawn=section
        )
    if case.shaft:
        blank = replace(blank, shaft=builder.flush_shaft(blank.bore_radius, blank.land("bore", "shaft")[1]))
    if case.ring:
        blank = replace(blank, rings=builder.rings(blank.outer_radius, blank.land("rim", "ring")[1]))
    return Machined(blank, holes, keyway or drawn) if holes or keyway or drawn or case.shaft or case.ring else blank


def _body(builder: Builder, found: Found, wedge: Wedge) -> Body:
    case, bore, rim = builder.case, wedge.bore, wedge.rim
    for key in case.given("holes", "keyway"):
        raise GeometryError(key, "cannot be cut in a solid that is neither turned nor flat; draw it in the file")
    for key, land, name in (("shaft", bore, "bore"), ("ring", rim, "rim")):
        if case.given(key) and not wedge.recipe.pieces:
            raise GeometryError(key, "cannot be added to a mesh of tetrahedra; give the STEP file")
        if case.given(key) and not (land and land.share > 0.5):
            raise GeometryError(key, f"needs a straight round {name} about the axis, and the file has none")
    if case.mesh and case.mesh.bolt_circle_radius and not wedge.bolts:
        raise fault("cannot be found in a mesh of tetrahedra; give the STEP file", "bolt_circle_radius")
    fullest = list(wedge.sections.values())[:1]
    bulk = ruling.of_sections(fullest, float(np.ptp(wedge.levels)), 2 * wedge.radii[1])
    return Body(
        wedge,
        _materials(builder, found, wedge.mesh.region_names, bulk),
        builder.shaft(bore.radius) if bore else None,
        builder.rings(rim.radius, float(np.ptp(rim.span))) if rim else (),
    )


def _account(document: Document, table: MeshTable, found: Found, rotor: Rotor) -> str:
    """What was read, its size and mass, and its axis."""
    say, blank = document.display.say, rotor.blank if isinstance(rotor, Machined) else rotor
    if isinstance(blank, Body):
        wedge = blank.wedge
        repeats = f" that repeats {wedge.count} times round its axis" if wedge.count > 1 else ""
        kind, width, radius = f"a solid{repeats}", np.ptp(wedge.levels), wedge.radii[1]
    elif isinstance(blank, Disc):
        kind, width, radius = "a body of revolution", np.ptp(blank.polygon[:, 1]), blank.ring_radii[0]
    else:
        assert isinstance(blank, Imported)
        kind, radius = "a flat part" if blank.widths else "a body of revolution", replace(blank, rings=()).outer_radius
        width = max(blank.widths.values()) if blank.widths else np.ptp(blank.base.points[:, 1])
    bore = blank.bore_radius
    has = [f"a bore of {say(2 * bore, 'length')}" if bore else "no round bore"]
    if isinstance(rotor, Machined | Body):
        has += ["a keyway"] if rotor.keyway else []
        has += [f"{rotor.holes[-1].count} bolt holes"] if table.bolt_circle_radius else []
    axis, unit = found.frame.axes[2], document.display.unit("length")
    along = "xyz"[axis.argmax()] if axis.max() == 1 else f"({', '.join(f'{each:.4g}' for each in axis.round(6) + 0.0)})"
    origin = (found.frame.origin / radius).round(6) * radius + 0.0
    through = (
        f"({', '.join(f'{unit.from_si(each):.5g}' for each in origin)}) {unit.symbol}" if origin.any() else "the origin"
    )
    mass = rotor.moments().mass - sum(band.moments().mass for band in rotor.bands)
    return (
        f"The file is read as {kind}: {say(2 * radius, 'length')} in diameter, {say(float(width), 'length')} wide, "
        f"of {say(mass, 'mass')}, with {' and '.join(has)}. Its axis runs along {along}, through {through}."
    )
