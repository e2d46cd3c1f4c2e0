"""A complete input deck for CalculiX, in Abaqus's keyword format and SI units.

Spin, heat and contact are left to the other solver. Edge loads and angular acceleration go in as
consistent nodal forces. Supports go in as the same linear constraints that we solve with.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from fea.constraints import constrain
from fea.export.quadratic import QuadraticMesh
from fea.loads import Heat, Interference, Loading, Spin
from fea.model import Part
from fea.rigid_body import RigidBodyModes
from fea.space import Space
from geometry.mesh import with_images

#: CalculiX solves a plane element as a slab, which is in plane stress only if it is thin.
PLANE_THINNING = 1e-3


def deck(quadratic: QuadraticMesh, loading: Loading, title: str) -> str:
    return "\n".join(_cards(quadratic, loading, title)) + "\n"


def _row(*items: float | str) -> str:
    """CalculiX reads 20 characters of a number."""
    return ", ".join(f"{item:.12g}" if isinstance(item, float) else str(item) for item in items)


def _cards(quadratic: QuadraticMesh, loading: Loading, title: str) -> Iterator[str]:
    space, cells = quadratic.space, quadratic.cells
    ideal, plane = space.model.idealisation, space.dimension == 2
    thinning = PLANE_THINNING if ideal.unstressed == 2 else 1.0
    overlaps = {load.seat: factor for load, factor in loading if isinstance(load, Interference)}
    yield from (
        "*HEADING",
        "Spinproof: " + " ".join(title.encode("ascii", "replace").decode().split())[:100],
        "** Units: m, kg, s, N, Pa.",
    )
    if thinning != 1:
        yield f"** Thicknesses and nodal forces are {thinning:g} of the real ones, to keep CalculiX in plane stress."
        yield "** Stresses and displacements are the real ones."
    yield "*NODE, NSET=NALL"
    yield from (_row(number, *place) for number, place in enumerate(quadratic.points.tolist(), 1))
    kind = "C3D10" if not plane else "CAX6" if ideal.revolved else "CPS6" if ideal.unstressed else "CPE6"
    names = [
        f"P{index + 1}_" + "".join(filter(str.isalnum, part.region.upper().encode("ascii", "ignore").decode()))
        for index, part in enumerate(space.parts)
    ]
    for index, (name, part) in enumerate(zip(names, space.parts, strict=True)):
        yield f"*ELEMENT, TYPE={kind}, ELSET={name}"
        yield from (_row(cell + 1, *(cells[cell] + 1)) for cell in np.flatnonzero(space.regions == index).tolist())
        yield from _material(name, part)
        wound = f", ORIENTATION={name}" if part.material.transverse else ""
        yield from (f"*ORIENTATION, NAME={name}", "1., 0., 0., 0., 1., 0.") if wound else ()
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}{wound}"
        yield from [_row(part.thickness * thinning)] if plane and not ideal.revolved else []
    yield from ("*ELSET, ELSET=EALL", *names)
    yield from _supports(space)
    for seat in space.model.seats:
        yield from _contact(quadratic, seat, overlaps.get(seat, 0.0))
    heats = [(load, factor) for load, factor in loading if isinstance(load, Heat)]
    yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0") if heats else ()
    yield from ("*STEP", "*STATIC")
    forces, balanced = np.zeros(space.size), RigidBodyModes(space).balanced
    for load, factor in loading:
        if not isinstance(load, Heat):
            forces += factor * thinning * balanced(load.forces(space))
        if isinstance(load, Spin) and factor:
            forces -= factor * thinning * load.of_the_body(space)
            yield "*DLOAD"
            yield _row("EALL", "CENTRIF", float(factor), 0, 0, 0, 0, *((1, 0) if ideal.revolved else (0, 1)))
    if loaded := np.flatnonzero(np.abs(forces) > 1e-13 * np.abs(forces).max()).tolist():
        yield from ("*CLOAD", *(_row(*_numbered(space, dof), forces[dof]) for dof in loaded))
    if heats:
        rises = np.zeros(space.x.shape[1])
        for index, part in enumerate(space.parts):
            nodes = np.unique(space.nodes[space.regions == index])
            rises[nodes] = sum(factor * load.rise(part.region, space.x[:, nodes]) for load, factor in heats)
        yield from ("*TEMPERATURE", *(_row(node, rise) for node, rise in enumerate(rises.tolist(), 1)))
    yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")


def _material(name: str, part: Part) -> Iterator[str]:
    material, across = part.material, part.material.transverse
    yield f"*MATERIAL, NAME={name}"
    if across is None:
        yield from ("*ELASTIC", _row(material.youngs_modulus, material.poisson_ratio))
    else:
        compliance = material.compliance()
        minor, shears = -compliance[0, 2] * across.modulus, 1 / compliance.diagonal()[3:]
        yield "*ELASTIC, TYPE=ENGINEERING CONSTANTS"
        yield _row(
            across.modulus, across.modulus, material.youngs_modulus, across.poisson_ratio, minor, minor, *shears[:2]
        )
        yield _row(shears[2])
    yield from ("*DENSITY", _row(material.density), "*EXPANSION, TYPE=ORTHO" if across else "*EXPANSION")
    yield _row(*material.thermal_strain()[: 3 if across else 1])


def _numbered(space: Space, dof: int) -> tuple[int, int]:
    """An unknown's node and component, counted from 1."""
    return dof // space.components + 1, dof % space.components + 1


def _supports(space: Space) -> Iterator[str]:
    """In each column of T, one unknown leads and the others follow it; an unknown in no column is fixed."""
    matrix = constrain(space).matrix
    matrix.eliminate_zeros()
    fixed = np.flatnonzero(np.diff(matrix.indptr) == 0)
    yield from ("*BOUNDARY", *(_row(*_numbered(space, dof), _numbered(space, dof)[1]) for dof in fixed.tolist()))
    alone = np.diff(matrix.indptr) == 1
    leaders: dict[int, tuple[int, float]] = {}
    for dof in np.flatnonzero(alone):
        column, value = int(matrix.indices[matrix.indptr[dof]]), float(matrix.data[matrix.indptr[dof]])
        if abs(value) > abs(leaders.get(column, (0, 0.0))[1]):
            leaders[column] = (int(dof), value)
    followers = np.setdiff1d(np.flatnonzero(np.diff(matrix.indptr)), [dof for dof, _ in leaders.values()])
    yield from ["*EQUATION"] if followers.size else []
    for dof in followers:
        row = slice(*matrix.indptr[dof : dof + 2])
        terms = [
            (dof, 1.0),
            *(
                (leaders[column][0], -value / leaders[column][1])
                for column, value in zip(matrix.indices[row], matrix.data[row], strict=True)
            ),
        ]
        yield from (
            str(len(terms)),
            _row(*(item for unknown, weight in terms for item in (*_numbered(space, unknown), weight))),
        )


def _contact(quadratic: QuadraticMesh, seat: str, overlap: float) -> Iterable[str]:
    space = quadratic.space
    sides, name = space.facets(with_images(seat)), seat.upper()
    faces = quadratic.face_numbers(sides)
    bodies = space.by_cell([part.body for part in space.parts])[sides.cells]
    inner = bodies == bodies.min()
    for suffix, chosen in (("IN", inner), ("OUT", ~inner)):
        yield f"*SURFACE, NAME={name}_{suffix}, TYPE=ELEMENT"
        yield from (_row(cell + 1, f"S{face}") for cell, face in zip(sides.cells[chosen], faces[chosen], strict=True))
    # The penalty spring is ten thousand times as stiff as the seat's radius of the stiffest material.
    x = space.x[:, space.nodes_on(sides)[0, 0]]
    spring = (
        1e4
        * max(part.material.stiffness().max() for part in space.parts)
        / (x[0] if space.model.idealisation.revolved else np.hypot(*x[:2]))
    )
    yield from (f"*SURFACE INTERACTION, NAME={name}", "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR", _row(spring))
    yield from (f"*CONTACT PAIR, INTERACTION={name}, TYPE=SURFACE TO SURFACE", f"{name}_OUT, {name}_IN")
    yield from (f"*CLEARANCE, MASTER={name}_IN, SLAVE={name}_OUT, VALUE={-overlap:.12g}",)
