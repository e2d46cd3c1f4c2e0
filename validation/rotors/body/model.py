"""Poses a solid from another program, on the least wedge that its symmetry leaves."""

import math
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from fea.solid.field import solid_field
from geometry.base import GeometryError
from geometry.mesh import with_images
from geometry.meshing.solid import Meshed, Sizing
from geometry.points import Position
from geometry.shapes.body import Body
from validation.assessment.bursting import flows
from validation.assessment.conditions import Loads, Options, Probe
from validation.assessment.ladder import HandCalculation
from validation.assessment.posed import FEModel, Posed
from validation.assessment.problem import Problem
from validation.results.findings import Findings, Note
from validation.results.places import Feature
from validation.rotors.body.drawing import draw
from validation.rotors.drives import drive_notes, drive_of, key_checks
from validation.rotors.imported.inspection import FaceInspection
from validation.rotors.parts import require_edges
from validation.rotors.solid import GivenShape, SolidLayout, SolidShape

_FACETED = (
    "The surfaces are those of the file's own cells. Bounds, mass and inertia do not cover how far they are from the "
    "real part. A fillet that has few cells round it may have a peak that is some per cent off, or never settles."
)
_NO_COLLAPSE = (
    "A solid from a file has no limit analysis, so its burst speed rests on simple mechanisms alone. A shape that is "
    "unlike a disc or a spoked wheel may fail in another way."
)


@dataclass(frozen=True)
class BodyInspection(FaceInspection):
    layout: SolidLayout
    phase: float
    features: ClassVar[dict[str, Feature]] = {
        **FaceInspection.features,
        **dict.fromkeys(("holes1", "keyway", "key_flank"), Feature.EDGE),
    }

    def position(self, probe: Probe) -> Position:
        return self.layout.position(probe, self.phase)


def pose_body(rotor: Body, loads: Loads, options: Options) -> Posed:
    wedge, bolted_at = rotor.wedge, rotor.holes[0].pitch_radius if rotor.holes else 0.0
    if options.model not in (None, "solid"):
        raise GeometryError("analysis.model", "must be solid for this file, whose part is neither turned nor flat")
    if any(material.transverse for material in rotor.own.values()):
        raise GeometryError("material", "hoop-wound materials are for [disc] and [[ring]], not for a mesh file")
    if wedge.recipe.pieces:
        shape = SolidShape(rotor.recipe, wedge.largest, rotor.name_of, rotor.with_seats)
    else:
        given = Meshed(wedge.mesh, Sizing(wedge.largest, 0, np.empty((0, 4))), dict(wedge.volumes))
        shape = GivenShape(rotor.recipe, wedge.largest, rotor.name_of, rotor.with_seats, given)
    problem = Problem(rotor, loads, options, drive=drive_of(rotor, keyed=True), bolted_at=bolted_at)
    # A key or splines would bring the torque in where shear on the rest of the bore does not.
    whole = wedge.bore and (rotor.keyway or wedge.bore.share > 0.97 or not loads.twisted)
    require_edges(problem, bore=bool(whole), rim=bool(wedge.rim))
    layout = SolidLayout.of(
        shape, problem, with_images(*(("bore", "seat") if wedge.bore else ("holes1",) * len(rotor.holes)))
    )
    notes = [
        Note(f"It is solved as a solid, {layout.extent}.", "method"),
        *([Note(_NO_COLLAPSE, "verdict")] if flows(problem) else []),
        *drive_notes(rotor, problem),
    ]
    if wedge.phase:
        notes.append(
            Note(f"Places in the solid are turned back by {math.degrees(wedge.phase):g}°, to a plane of symmetry.")
        )
    if not wedge.recipe.pieces:
        notes.append(Note(_FACETED, "warning"))
    said = Findings(key_checks(rotor, loads), notes=tuple(notes))
    inspection = BodyInspection(rotor, problem, layout, wedge.phase)
    model = FEModel(problem, "Solid FE", "", layout, inspection, lambda *_: said, solid_field)
    return Posed((model,), lambda _: HandCalculation(), partial(draw, rotor))
