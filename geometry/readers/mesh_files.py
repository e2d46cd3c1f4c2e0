"""Reads Gmsh's and VTK's mesh files."""

import contextlib
import io
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from geometry.base import Flags, Floats, Ints
from geometry.meshing.gmsh_session import gmsh_model
from geometry.meshing.kernel import KERNEL, KernelError
from geometry.readers.elements import KINDS, READ, Elements
from geometry.readers.reading import fault

_GMSH_KINDS = {2: "triangle", 9: "triangle6", 3: "quad", 16: "quad8", 10: "quad9", 4: "tetra", 11: "tetra10"}
#: A kind of cell, its dimension, its nodes, and which cells are in each set.
_Block = tuple[str, int, Ints, dict[str, Flags]]


def read_msh(path: Path) -> Elements:
    """Gmsh reads its own fourth format, where groups belong to entities. In the second they belong to cells."""
    data = path.read_bytes().removeprefix(b"\xef\xbb\xbf").lstrip()
    if not (version := re.match(rb"\$MeshFormat\s+([24])", data)):
        raise fault("cannot be read as a Gmsh mesh of format 2 or 4, which starts with $MeshFormat")
    with tempfile.TemporaryDirectory() as folder:
        # Gmsh would run a script that lay beside the file.
        (copy := Path(folder, "mesh.msh")).write_bytes(data)
        if version[1] == b"2":
            return _through_meshio(copy)
        try:
            return _gathered(*KERNEL.call(_through_gmsh, str(copy)))
        except KernelError as error:
            raise fault("cannot be read as a Gmsh mesh; save it again") from error


def read_vtu(path: Path) -> Elements:
    return _through_meshio(path)


def _through_meshio(path: Path) -> Elements:
    import meshio

    try:
        # meshio.read would print and exit on a bad file; each format's own reader raises.
        with contextlib.redirect_stderr(io.StringIO()):
            source = meshio.gmsh.read(path) if path.suffix == ".msh" else meshio.vtu.read(str(path))
    except Exception as error:  # meshio lets through whatever its parsers hit.
        raise fault(f"cannot be read as a {path.suffix} mesh ({type(error).__name__}: {error})") from error
    if np.ndim(source.points) != 2 or source.points.shape[1] not in (2, 3):
        raise fault("has no nodes with two or three coordinates")
    groups, blocks = source.cell_data.get("gmsh:physical"), list[_Block]()
    for index, block in enumerate(source.cells):
        sets = {}
        if groups:
            names = {int(tag): name for name, (tag, dimension) in source.field_data.items() if dimension == block.dim}
            sets = {names.get(tag, str(tag)): groups[index] == tag for tag in np.unique(groups[index]).tolist()}
        blocks.append((block.type, block.dim, block.data, sets))
    return _gathered(np.pad(np.asarray(source.points, dtype=float), ((0, 0), (0, 3 - source.points.shape[1]))), blocks)


def _through_gmsh(_: Any, path: str) -> tuple[Floats, list[_Block]]:
    with gmsh_model({}) as gmsh:
        model, blocks = gmsh.model, list[_Block]()
        try:
            gmsh.merge(path)
        except Exception as error:  # Gmsh raises nothing narrower.
            raise fault(f"cannot be read as a Gmsh mesh ({str(error).replace(path, 'it')})") from None
        tags, places, _ = model.mesh.getNodes()
        rising = np.argsort(tags)
        for dimension, entity in (*model.getEntities(2), *model.getEntities(3)):
            groups = model.getPhysicalGroupsForEntity(dimension, entity)
            names = [model.getPhysicalName(dimension, abs(group)) or str(abs(group)) for group in groups]
            for kind, own, nodes in zip(*model.mesh.getElements(dimension, entity), strict=True):
                cells = rising[np.searchsorted(tags[rising], nodes)].reshape(len(own), -1)
                name = _GMSH_KINDS.get(kind) or model.mesh.getElementProperties(kind)[0]
                cells = cells[:, [*range(8), 9, 8]] if name == "tetra10" else cells
                blocks.append((name, dimension, cells, dict.fromkeys(names, np.ones(len(own), dtype=bool))))
        return places.reshape(-1, 3), blocks


def _gathered(points: Floats, blocks: list[_Block]) -> Elements:
    highest = max([2, *(dimension for _, dimension, _, _ in blocks)])
    blocks = [block for block in blocks if block[1] == highest and len(block[2])]
    if odd := next((kind for kind, *_ in blocks if kind not in KINDS), None):
        raise fault(f"has {odd} cells. {READ}")
    filled = [
        np.pad(cells.astype(np.int64), ((0, 0), (0, 10 - cells.shape[1])), constant_values=-1)
        for _, _, cells, _ in blocks
    ]
    return Elements(
        points,
        [kind for kind, _, cells, _ in blocks for _ in cells],
        np.concatenate([np.empty((0, 10), dtype=np.int64), *filled]),
        {
            name: np.concatenate([sets.get(name, np.zeros(len(cells), dtype=bool)) for _, _, cells, sets in blocks])
            for name in dict.fromkeys(name for *_, sets in blocks for name in sets)
        },
    )
