"""Poses a spoked wheel as a solid."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from fea.solid.field import solid_field
from geometry.base import GeometryError
from geometry.meshing.kernel import KernelError
from geometry.shapes.solid_wheel import SolidWheel
from geometry.shapes.wheel import Wheel
from geometry.solid_mesh import SolidMesh
from validation.assessment.posed import FEModel
from validation.assessment.problem import Problem
from validation.rotors.solid import SolidLayout, SolidShape
from validation.rotors.wheel.inspection import OWN
from validation.rotors.wheel.solid_inspection import SolidWheelExplanation, SolidWheelInspection

#: Where the kernel fails, a fillet is tried at these shares of its size.
_TRIALS = (0.9, 0.5)


Finish = Callable[[SolidShape], SolidShape]


def solid_model(wheel: Wheel, problem: Problem, finish: Finish = lambda shape: shape) -> FEModel:
    """`finish` may cut more from the shape."""
    solid = SolidWheel(wheel)
    divided = _differ(wheel, problem)
    shape = finish(_buildable(solid, divided))
    problem = replace(problem, weigh=partial(shape.weigh, wheel.materials))
    inspection = SolidWheelInspection(wheel, problem, not problem.loads.twisted, solid)
    layout = SolidLayout.of(shape, problem)
    explain = SolidWheelExplanation(inspection, divided).findings
    return FEModel(problem, "Solid FE", "", layout, inspection, explain, solid_field)


def _differ(wheel: Wheel, problem: Problem) -> bool:
    """Whether hub, arms and rim need faces between them.

    They do not if they strain alike and the arms are the weakest, since cells that touch an arm count as the arm's.
    """
    arm, rises = wheel.spokes.material, dict(problem.loads.warming.parts if problem.loads.warming else ())
    alike = ("youngs_modulus", "poisson_ratio", "density", "expansion", "brittle")
    strengths = ("yield_strength", "tensile_strength", "endurance_limit")

    def covered(own: float | None, arms: float | None) -> bool:
        return own == arms or bool(own and arms and own > arms)

    return not all(
        all(getattr(material, key) == getattr(arm, key) for key in alike)
        and all(covered(getattr(material, key), getattr(arm, key)) for key in strengths)
        and rises.get(region) == rises.get("spokes")
        for region, material in (("hub", wheel.hub.material), ("rim", wheel.rim.material))
    )


def _shape(solid: SolidWheel, divided: bool) -> SolidShape:
    wheel = solid.wheel
    rim = sorted((wheel.rim.radial_depth, wheel.rim.axial_width))
    largest = max(min(rim[1], 2.5 * rim[0]), wheel.spokes.root_width)
    return SolidShape(solid.recipe(divided=divided), largest, solid.name_of, None if divided else _Sorter(wheel))


def _buildable(solid: SolidWheel, divided: bool) -> SolidShape:
    """A solid that the kernel cannot build or mesh is refused by the fillet that mends it, with a size that does."""
    try:
        (shape := _shape(solid, divided)).first()
    except KernelError as error:
        wheel, spokes = solid.wheel, solid.wheel.spokes
        sizes = {"hub_fillet": spokes.hub_fillet, "rim_fillet": spokes.rim_fillet}
        sizes |= {} if spokes.elliptical else {"axial_fillet": solid.axial_fillet}
        for key, size in (
            (key, float(f"{share * size:.2g}")) for share in _TRIALS for key, size in sizes.items() if size
        ):
            change: dict[str, Any] = {key: size}
            try:
                _shape(SolidWheel(replace(wheel, spokes=replace(spokes, **change))), divided).first()
            except GeometryError:
                continue
            raise GeometryError(f"spokes.{key}", f"gives a solid that {error.cause}", size, tried=True) from error
        raise GeometryError("spokes", f"give a solid that {error.cause}, even with smaller fillets") from error
    return shape


@dataclass(frozen=True)
class _Sorter:
    """Shares the cells of one piece among hub, arms and rim."""

    wheel: Wheel

    def __call__(self, mesh: SolidMesh) -> SolidMesh:
        radii, reach = np.hypot(mesh.nodes[:, :4, 0], mesh.nodes[:, :4, 1]), 1e-4 * self.wheel.outer_radius
        in_hub = radii.max(axis=1) < self.wheel.hub.outer_radius + reach
        in_rim = radii.min(axis=1) > self.wheel.rim.inner_radius - reach
        names = tuple(dict.fromkeys((*OWN, *mesh.region_names)))
        others = np.array([names.index(name) for name in mesh.region_names])[mesh.regions]
        regions = np.select([~mesh.in_regions(OWN), in_hub, in_rim], [others, 0, 2], 1)
        return replace(mesh, regions=regions, region_names=names)
