"""Poses a rotor with holes or a keyway: its whole face in plane stress, or its solid."""

from dataclasses import replace
from functools import partial

from fea.idealisation import PLANE_STRAIN, PLANE_STRESS
from fea.plane.field import field_of
from geometry.base import GeometryError
from geometry.mesh import with_images
from geometry.shapes.curves import polar
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from geometry.shapes.machined import Machined
from geometry.shapes.wheel import Wheel
from validation.assessment.conditions import Loads, Options
from validation.assessment.inspection import Inspection
from validation.assessment.posed import FEModel, KnownError, Posed
from validation.assessment.problem import Problem
from validation.results.exhibits import Drawing
from validation.results.findings import Findings, Note
from validation.rotors.disc import drawing as disc_drawing
from validation.rotors.disc.model import require_lands
from validation.rotors.drives import drive_of
from validation.rotors.imported import drawing as imported_drawing
from validation.rotors.imported.explain import findings
from validation.rotors.imported.inspection import FaceInspection
from validation.rotors.imported.model import require_fit_for
from validation.rotors.machined.drawing import draw
from validation.rotors.machined.explain import MachinedExplanation
from validation.rotors.machined.hand import MachinedHand
from validation.rotors.machined.inspection import MachinedInspection
from validation.rotors.parts import whole_face
from validation.rotors.plane import PlaneLayout, on_plane_rings
from validation.rotors.wheel import drawing as wheel_drawing
from validation.rotors.wheel.explain import WheelExplanation, is_stepped
from validation.rotors.wheel.inspection import WheelInspection
from validation.rotors.wheel.model import UNSEEN, as_judged

#: How far the peak half way through a hole or a keyway may exceed that of plane stress. See docs/validity.md.
THROUGH_THE_THICKNESS = 0.15
_FLAT = (
    "The whole face is solved in plane stress. Half way through a thick part, the peak at a hole or a keyway may be "
    f"up to {THROUGH_THE_THICKNESS:.0%} higher."
)


def pose_machined(rotor: Machined, loads: Loads, options: Options) -> Posed:
    blank = rotor.blank
    if isinstance(blank, Wheel):
        rotor = replace(rotor, blank=as_judged(blank, options))
    bolted_at = next((ring.pitch_radius for ring in rotor.holes if ring.bolted), 0.0)
    problem = Problem(
        rotor, loads, options, bolted_at=bolted_at, estimated=isinstance(blank, Wheel) and bool(blank.split)
    )
    drive = partial(drive_of, keyed=bool(rotor.keyway) and not MachinedHand(rotor, problem).fit_holds())
    problem = replace(problem, drive=drive(rotor))
    if isinstance(blank, Disc):
        require_lands(blank, problem)
        allowed = ("solid",) if rotor.profiled else ("plane_stress", "solid")
        if options.model not in (None, *allowed):
            raise GeometryError(
                "analysis.model", f"must be {' or '.join(allowed)} for this disc, with its holes or keyway"
            )
    elif isinstance(blank, Imported):
        require_fit_for(blank, problem)
    models: tuple[FEModel, ...] = () if rotor.profiled else (_face_model(rotor, problem),)
    if rotor.profiled or options.model == "solid":
        from validation.rotors.machined.solid import solid_model

        models += (solid_model(rotor, problem, drive, bearing_of(rotor)),)
    return Posed(models, MachinedHand(rotor, problem).calculation, lambda: draw(rotor, _drawing_of(blank)))


def _drawing_of(blank: Disc | Wheel | Imported) -> Drawing:
    if isinstance(blank, Disc):
        return disc_drawing.draw(blank)
    return wheel_drawing.draw(blank) if isinstance(blank, Wheel) else imported_drawing.draw(blank)


def bearing_of(rotor: Machined) -> tuple[str, ...]:
    """The bore, or else any bolt holes that carry the torque."""
    if rotor.bore_radius:
        return with_images(rotor.bore_edge)
    return with_images(*(f"holes{number}" for number, ring in enumerate(rotor.holes, 1) if ring.bolted))


def _face_model(rotor: Machined, problem: Problem) -> FEModel:
    blank, hand = rotor.blank, MachinedHand(rotor, problem)
    inner: Inspection = FaceInspection(rotor, problem)
    said = findings(blank) if isinstance(blank, Imported) else Findings()
    notes = [Note(_FLAT, "verdict")] if rotor.holes or rotor.keyway else []
    explain = MachinedExplanation(hand, lambda *_: said, (*notes, *on_plane_rings(rotor)))
    if isinstance(blank, Wheel):
        inner = WheelInspection(blank, problem, halved=False)
        explain = MachinedExplanation(hand, WheelExplanation(inner).findings, tuple(notes))
    inspection = MachinedInspection(rotor, hand, inner, lambda probe: polar(probe.radius, probe.angle))
    known = KnownError(
        THROUGH_THE_THICKNESS,
        tuple(f"{zone.key}_stress" for zone in inspection.own_zones),
        tuple(zone.region for zone in inspection.own_zones),
        f"A solid's peaks at holes and keyways may be {THROUGH_THE_THICKNESS:.0%} higher than a plane model's.",
    )
    plane = PLANE_STRAIN if problem.options.model == "plane_strain" else PLANE_STRESS
    layout = PlaneLayout(
        rotor.section, whole_face(problem, plane, rotor.widths, bearing_of(rotor)), problem.boundary_loads
    )
    errors = (known, *([UNSEEN] if isinstance(blank, Wheel) and is_stepped(blank) else []))
    return FEModel(
        problem, "Plane FE", "No change along the axis", layout, inspection, explain.findings, field_of, errors
    )
