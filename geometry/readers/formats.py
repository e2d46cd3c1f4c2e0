"""Chooses a file's reader, by the end of its name. Each is loaded only if it is used."""

from dataclasses import replace
from pathlib import Path

from geometry.readers.reading import Found, Include, Stated, fault

#: The keys of a case that only some formats take.
_ONLY = {"layers": ("dxf",), "bodies": ("step",), "ignore": ("abaqus", "nastran"), "gap": ("dxf", "step")}
FORMATS = {
    ".step": "step",
    ".stp": "step",
    ".dxf": "dxf",
    ".msh": "gmsh",
    ".vtu": "vtk",
    ".inp": "abaqus",
    **dict.fromkeys((".bdf", ".nas", ".dat", ".fem"), "nastran"),
}


def format_of(path: Path) -> str:
    if path.suffix.lower() not in FORMATS:
        raise fault(f"must end in one of {', '.join(FORMATS)}")
    return FORMATS[path.suffix.lower()]


def read(path: Path, stated: Stated, include: Include) -> Found:
    kind = format_of(path)
    for key, kinds in _ONLY.items():
        if getattr(stated, key) and kind not in kinds:
            raise fault(f"does not apply to a {path.suffix} file", key)
    if kind == "step":
        from geometry.readers.step_file import read_step

        return read_step(path, stated)
    if kind == "dxf":
        from geometry.readers.dxf_file import read_dxf

        return read_dxf(path, stated)
    from geometry.readers import abaqus_deck, mesh_files, nastran_deck, plane_mesh, tetrahedra
    from geometry.readers.elements import on_seams

    if kind in ("abaqus", "nastran"):
        elements = (abaqus_deck if kind == "abaqus" else nastran_deck).read_deck(
            include(path.name), include, stated.ignore
        )
    else:
        elements = (mesh_files.read_msh if kind == "gmsh" else mesh_files.read_vtu)(path)
    found = (tetrahedra.solid_mesh if elements.dimension == 3 else plane_mesh.plane_mesh)(elements, stated)
    return replace(found, warnings=(*found.warnings, *on_seams(elements)))
