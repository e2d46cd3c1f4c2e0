"""Meshes and STEP faces made here with Gmsh, against the answers for the same rotors."""

import math
from contextlib import contextmanager

import gmsh
import meshio
import numpy as np
import pytest

import spinproof
from tests.support import answer, case, covers, refusal, warnings_of

STEEL = {"youngs_modulus": "200 GPa", "poisson_ratio": 0.3, "density": "7800 kg/m^3"}
# Lamé, at the bore of a thin disc of radii 50 and 200 mm, at 500 rad/s.
BORE_HOOP = 7800 * 500**2 * (3.3 * 0.2**2 + 0.7 * 0.05**2) / 4


@contextmanager
def drawing(path, size=None, order=1, quads=False, version=4.1):
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield gmsh.model.occ
        gmsh.model.occ.synchronize()
        if size:
            options = {"MeshSizeMax": size, "MeshSizeFromCurvature": 24, "RecombineAll": quads, "ElementOrder": order}
            for name, value in {**options, "MshFileVersion": version, "SecondOrderIncomplete": 1}.items():
                gmsh.option.setNumber(f"Mesh.{name}", value)
            gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
    finally:
        gmsh.finalize()


def annulus(occ, holes=0):
    cuts = [occ.addDisk(0, 0, 0, 50, 50)]
    cuts += [occ.addDisk(120 * math.cos(turn), 120 * math.sin(turn), 0, 3, 3) for turn in np.arange(holes) * math.pi]
    occ.cut([(2, occ.addDisk(0, 0, 0, 200, 200))], [(2, tag) for tag in cuts])


def imported(path, axis, **mesh):
    return {
        "material": STEEL,
        "mesh": {"file": path, "axis": axis, "length_unit": "mm", **mesh},
        "load": {"speed": "500 rad/s"},
    }


@pytest.mark.parametrize(
    ("suffix", "version", "order", "quads"),
    [
        ("msh", 2.2, 1, False),
        ("msh", 4.1, 2, False),
        ("msh", 4.1, 1, True),
        ("inp", 4.1, 2, True),
        ("vtu", 4.1, 2, False),
    ],
)
def test_face_in_each_format_gives_lames_stress(tmp_path, suffix, version, order, quads):
    path = tmp_path / f"face.{suffix}"
    with drawing(path.with_suffix(".msh") if suffix == "vtu" else path, 50, order, quads, version) as occ:
        annulus(occ)
    if suffix == "vtu":
        source = meshio.gmsh.read(path.with_suffix(".msh"))
        meshio.Mesh(source.points, source.cells).write(path)
    result = spinproof.check(imported(path, "z", thickness="10 mm"))
    assert result["max_hoop_stress"].value == pytest.approx(BORE_HOOP, rel=0.002 if order == 2 else 0.02)
    assert result["mass"].value == pytest.approx(7800 * math.pi * (0.2**2 - 0.05**2) * 0.01, rel=1e-3)
    assert "do not cover how far it is from the real part" in warnings_of(result)


def test_a_face_grows_about_its_axis_as_lame_says(tmp_path):
    with drawing(tmp_path / "face.step") as occ:
        annulus(occ)
    probes = [{"name": f"at{angle}", "radius": "50 mm", "angle": f"{angle} deg"} for angle in (0, 70, 180)]
    result = spinproof.check(imported(tmp_path / "face.step", "z", thickness="10 mm") | {"probe": probes})
    for probe in probes:
        assert covers(result[f"{probe['name']}_displacement"], 0.05 * BORE_HOOP / 200e9)
    points, moved = result.field.points, result.field.displacement
    assert np.abs(points[:, 0] * moved[:, 1] - points[:, 1] * moved[:, 0]).max() < 1e-4 * 0.2 * np.abs(moved).max()
    assert covers(result.hot_spots[0].peak, BORE_HOOP)
    assert result.hot_spots[0].name.startswith("Bore near r = 50 mm, ")


@pytest.mark.parametrize("name", ["section.msh", "section.step"])
def test_section_gives_ngsolves_answer_for_the_thick_disc(tmp_path, name):
    data = case("disc-thick-bored")
    bore, outer, thickness = (
        float(data["disc"][key].split()[0]) for key in ("bore_radius", "outer_radius", "thickness")
    )
    with drawing(tmp_path / name, 60 * name.endswith("msh")) as occ:
        occ.addRectangle(0, bore, 0, thickness, outer - bore)
    result = spinproof.check(
        {**data, "disc": None, "mesh": {"file": tmp_path / name, "axis": "x", "length_unit": "mm"}}
    )
    assert covers(result["max_hoop_stress"], answer("disc-thick-bored", "max_hoop_stress"), 2e-4)


def test_small_holes_in_a_step_face_have_kirschs_peak(tmp_path):
    with drawing(tmp_path / "holes.step") as occ:
        annulus(occ, holes=2)
    result = spinproof.check(imported(tmp_path / "holes.step", "z", thickness="10 mm"))
    spin, squares = 3.3 * 7800 * 500**2 / 8, (0.05**2, 0.2**2, 0.12**2)
    radial = spin * (squares[0] + squares[1] - squares[0] * squares[1] / squares[2] - squares[2])
    hoop = spin * (squares[0] + squares[1] + squares[0] * squares[1] / squares[2] - squares[2] * 1.9 / 3.3)
    # Kirsch's 3σθ − σr is for an even field. Here the hoop stress changes by 2% over the hole's radius.
    assert result.hot_spots[0].peak.value == pytest.approx(3 * hoop - radial, rel=0.03)
    assert math.hypot(*result.hot_spots[0].peak.place) == pytest.approx(0.117, abs=5e-4)


def test_our_own_export_reads_back_to_the_same_answer(tmp_path):
    spinproof.export(case("disc-web"), tmp_path, refinements=1)
    result = spinproof.check(
        case("disc-web", disc=None, mesh={"file": tmp_path / "case-model.msh", "axis": "y", "length_unit": "m"})
    )
    assert result["max_von_mises"].value == pytest.approx(answer("disc-web", "max_von_mises"), rel=2e-3)


@pytest.mark.parametrize(
    ("points", "cells", "cause"),
    [
        ([(1, 0), (2, 0), (3, 0), (1, 1)], [(0, 1, 2), (0, 1, 3)], "no area"),
        ([(1, 0), (2, 0), (1, 1), (5, 5), (6, 5), (5, 6)], [(0, 1, 2), (3, 4, 5)], "2 pieces"),
        ([(1, 0), (2, 0), (1, 1), (1.2, 0.2)], [(0, 1, 2), (0, 1, 3)], "overlap"),
        ([(1, 0), (2, 0), (1, math.nan)], [(0, 1, 2)], "not finite"),
        ([(-1, 0), (2, 0), (1, 1)], [(0, 1, 2)], "half a section"),
    ],
)
def test_broken_mesh_is_refused(tmp_path, points, cells, cause):
    meshio.Mesh(np.pad(np.array(points, float), ((0, 0), (0, 1))), [("triangle", cells)]).write(tmp_path / "broken.vtu")
    assert cause in refusal(spinproof.check, imported(tmp_path / "broken.vtu", "y"))


@pytest.mark.parametrize("suffix", ["msh", "inp", "vtu", "step"])
def test_file_that_is_no_mesh_is_refused(tmp_path, suffix):
    (tmp_path / f"junk.{suffix}").write_bytes(bytes(range(256)) * 9)
    assert "mesh.file" in refusal(spinproof.check, imported(tmp_path / f"junk.{suffix}", "y"))
