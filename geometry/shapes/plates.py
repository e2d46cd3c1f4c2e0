"""The whole face of a rotor, seen along its axis, and how a shaft and rings are added to it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geometry.base import GeometryError, cross, rotation
from geometry.points import Point
from geometry.shapes.curves import Curve, arcs, as_point, circle, moved
from geometry.shapes.cuts import round_edge
from geometry.shapes.loops import faces_of, loops_of
from geometry.shapes.rotor import Band, Shaft
from geometry.shapes.section import Face, Section
from geometry.shapes.wheel import Wheel

_OF_ONE_FLANK = ("hub_fillet", "flank", "rim_fillet")


def annulus(region: str, bore: float, outer: float) -> Section:
    return (Face(region, circle(outer, "rim"), (circle(bore, "bore"),) if bore else ()),)


def whole_wheel(wheel: Wheel) -> Section:
    """Without its shaft and rings. Each arm's trailing edges are named `<name>_image`."""
    half, count = replace(wheel, shaft=None, rings=()).section, wheel.spokes.count
    known: dict[tuple[int, int], Point] = {}

    def copy(face: Face, arm: int, side: int) -> list[Curve]:
        def place(point: Point) -> Point:
            """Points that copies share are made equal."""
            found = rotation(2 * np.pi * arm / count) @ (point[0], side * point[1])
            x, y = np.rint(found / (1e-9 * wheel.outer_radius)).astype(int).tolist()
            near = ((x + i, y + j) for i in (0, -1, 1) for j in (0, -1, 1))
            return known.setdefault(next((key for key in near if key in known), (x, y)), as_point(found))

        own = (moved(curve, place) for curve in face.outline if not curve.name.endswith("_cut"))
        return [
            replace(each, name=f"{each.name}_image") if side < 0 and each.name in _OF_ONE_FLANK else each
            for each in own
        ]

    faces = []
    for face in half:
        halves = [copy(face, arm, side) for arm in range(count) for side in (1, -1)]
        faces += faces_of(face.region, loops_of(curve for each in halves for curve in each))
    return tuple(faces)


def on_a_shaft(section: Section, shaft: Shaft) -> Section:
    """The shaft is round. It runs on bare under a keyway."""
    section = _renamed(section, "bore", "seat")
    seat = [curve for face in section for loop in face.holes for curve in loop if curve.name == "seat"]
    if not seat:
        raise GeometryError("shaft", "needs a round bore about the axis, and this rotor has none")
    if shaft.bore_radius >= (radius := float(np.hypot(*seat[0].start))):
        raise GeometryError("shaft.bore_radius", "must be less than the rotor's bore", radius)
    runs = [
        (each.start, each.end)[:: 1 if cross(np.array(each.start), np.array(each.end)) > 0 else -1] for each in seat
    ]
    runs.sort(key=lambda run: np.arctan2(run[0][1], run[0][0]))
    gaps = [(one[1], other[0]) for one, other in zip(runs, runs[1:] + runs[:1], strict=True) if one[1] != other[0]]
    (outline,) = loops_of([*seat, *(arc for gap in gaps for arc in arcs(*gap, name="shaft_side"))])
    return (*section, Face("shaft", outline, (circle(shaft.bore_radius, "shaft_bore"),) if shaft.bore_radius else ()))


def banded(section: Section, bands: Sequence[Band]) -> Section:
    for band in bands:
        _, rim = round_edge(section, "rim", "ring")
        seat = tuple(replace(curve, name=f"{band.region}_seat") for curve in rim)
        ring = Face(band.region, circle(band.ring.outer_radius, "rim"), (seat,))
        section = (*_renamed(section, "rim", seat[0].name), ring)
    return section


def _renamed(section: Section, old: str, new: str) -> Section:
    def face_with(face: Face) -> Face:
        outline, *holes = (
            tuple(replace(each, name=new) if each.name == old else each for each in loop) for loop in face.loops
        )
        return Face(face.region, outline, tuple(holes))

    return tuple(map(face_with, section))
