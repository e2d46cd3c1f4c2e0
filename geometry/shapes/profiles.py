"""Outlines of discs in the (r, z) half plane."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from geometry.base import MAX_FEATURE_RATIO, Floats, GeometryError, cross
from geometry.points import Point
from geometry.shapes.curves import Arc, Curve, Trace, as_point
from geometry.shapes.section import Loop, trace

MAX_CORNERS = 500


def plain(bore: float, outer: float, thickness: float) -> Loop:
    return tapered(bore, outer, thickness, thickness)


def tapered(bore: float, outer: float, inner_thickness: float, outer_thickness: float) -> Loop:
    if not 1 / MAX_FEATURE_RATIO < min(inner_thickness, outer_thickness) / (outer - bore) < MAX_FEATURE_RATIO:
        raise GeometryError("thickness", "is out of all proportion to the radii; check the units")
    upper = [(bore, inner_thickness / 2), (outer, outer_thickness / 2)]
    return outline([(r, -z, 0.0) for r, z in upper] + [(r, z, 0.0) for r, z in upper[::-1]])


def stepped(bore: float, steps: Sequence[tuple[float, float]], fillet: float) -> Loop:
    """`steps` are (outer radius, thickness), outward. Each inside corner gets the fillet."""
    upper = [(bore, steps[0][1] / 2, 0.0)]
    for (radius, inner), (_, outer) in pairwise(steps):
        if inner != outer:
            upper += [
                (radius, inner / 2, fillet if inner < outer else 0.0),
                (radius, outer / 2, fillet if outer < inner else 0.0),
            ]
    upper.append((steps[-1][0], steps[-1][1] / 2, 0.0))
    try:
        return outline([(r, -z, radius) for r, z, radius in upper] + upper[::-1])
    except GeometryError as error:
        key, cause = (
            ("fillet", "does not fit on a step") if error.largest else ("steps", "has a step too small to mesh")
        )
        raise GeometryError(key, cause, error.largest) from error


@lru_cache(maxsize=8)  # Equal dimensions then give an equal outline, whose mesh can be reused.
def hyperbolic(bore: float, outer: float, inner_thickness: float, exponent: float) -> Loop:
    """Thickness falls as r to the power -exponent."""
    return _mirrored(
        bore,
        outer,
        lambda along: bore * (outer / bore) ** along,
        lambda radius: inner_thickness * (radius / bore) ** -exponent,
    )


@lru_cache(maxsize=8)
def uniform_strength(outer: float, centre_thickness: float, outer_thickness: float) -> Loop:
    """A solid disc whose thickness falls as exp(-k r²)."""
    return _mirrored(
        0.0,
        outer,
        lambda along: outer * along,
        lambda radius: centre_thickness * (outer_thickness / centre_thickness) ** ((radius / outer) ** 2),
    )


def _mirrored(
    bore: float, outer: float, radius: Callable[[Floats], Floats], thickness: Callable[[Floats], Floats]
) -> Loop:
    inner_z, outer_z = (float(half) for half in thickness(np.array([bore, outer])) / 2)

    def flank(side: int) -> Trace:
        def path(along: Floats) -> Floats:
            return np.stack([radius(along), side * thickness(radius(along)) / 2], axis=-1)

        return Trace((bore, side * inner_z), (outer, side * outer_z), path)

    lower, upper = flank(-1), flank(1)
    return (lower, Curve(lower.end, upper.end), upper, Curve(upper.start, lower.start))


def outline(corners: Sequence[tuple[float, float, float]]) -> Loop:
    """A polygon of (r, z, fillet radius) corners, in either direction."""
    table = np.array(corners, dtype=float).reshape(-1, 3)
    if len(table) > MAX_CORNERS:
        raise GeometryError("outline", f"has {len(table)} corners, and the limit is {MAX_CORNERS}")
    numbers, points, radii = _distinct(table)
    _check_polygon(numbers, points)
    before, after = np.roll(points, 1, axis=0) - points, np.roll(points, -1, axis=0) - points
    spans = np.linalg.norm(after, axis=1)
    before, after = before / np.roll(spans, 1)[:, None], after / spans[:, None]
    half = np.arctan2(np.abs(cross(before, after)), np.sum(before * after, axis=1)) / 2
    radii = np.where(half > np.pi / 2 - 1e-9, 0.0, radii)
    reach = radii / np.tan(half)
    slack = spans - reach - np.roll(reach, -1)
    tiny = 1e-9 * np.ptp(points, axis=0).max()
    if slack.min() < -tiny:
        side = int(slack.argmin())
        corner, other = sorted((side, (side + 1) % len(points)), key=lambda index: -reach[index])
        room = min(max(spans[side] - reach[other], spans[side] / 2), spans[corner], spans[corner - 1])
        cause = f"the fillet at corner {numbers[corner]} does not fit on its sides"
        raise GeometryError("outline", cause, float(room * np.tan(half[corner])))
    entries = [as_point(point) for point in points + reach[:, None] * before]
    exits = [as_point(point) for point in points + reach[:, None] * after]
    for side in np.flatnonzero(slack <= tiny).tolist():
        following = (side + 1) % len(points)
        exits[side] = entries[following] = entries[following] if radii[side] else exits[side]
    curves: list[Curve] = []
    for index, corner_point in enumerate(points):
        if radii[index]:
            inward = before[index] + after[index]
            centre = corner_point + inward / np.linalg.norm(inward) * radii[index] / np.sin(half[index])
            curves.append(Arc(entries[index], exits[index], as_point(centre)))
        if slack[index] > tiny:
            curves.append(Curve(exits[index], entries[(index + 1) % len(points)]))
    if _crossing(trace(tuple(curves), steps=8)) is not None:
        raise GeometryError("outline", "a fillet cuts through another side; make it smaller")
    return tuple(curves)


def _distinct(table: Floats) -> tuple[list[int], Floats, Floats]:
    """Corner numbers, points and radii, without repeats such as a closing copy of the first corner."""
    repeats = np.all(table[:, :2] == np.roll(table[:, :2], 1, axis=0), axis=1)
    radii = table[:, 2].copy()
    for index in np.flatnonzero(repeats)[::-1]:
        radii[index - 1] = max(radii[index - 1], radii[index])
    kept = np.flatnonzero(~repeats)
    if len(kept) < 3:
        raise GeometryError("outline", "needs at least three different corners")
    return [int(index) + 1 for index in kept], table[kept, :2], radii[kept]


def _check_polygon(numbers: list[int], points: Floats) -> None:
    if points[:, 0].min() < 0:
        corner = numbers[int(points[:, 0].argmin())]
        raise GeometryError("outline", f"corner {corner} has a negative radius; draw one half of the section")
    spans = np.linalg.norm(np.roll(points, -1, axis=0) - points, axis=1)
    if spans.min() * MAX_FEATURE_RATIO < spans.max():
        cause = f"the side after corner {numbers[int(spans.argmin())]} is under 1/{MAX_FEATURE_RATIO} of the longest"
        raise GeometryError("outline", cause)
    if pair := _crossing(points):
        first, second = (numbers[index] for index in pair)
        cause = f"crosses or touches itself, on the sides after corners {first} and {second}; list the corners in order"
        raise GeometryError("outline", cause)


def _crossing(points: Floats) -> tuple[int, int] | None:
    """Two sides of a closed polygon that meet, other than at the corner that they share."""
    ends = np.roll(points, -1, axis=0)
    steps = ends - points
    tiny = 1e-14 * np.ptp(points, axis=0).max() ** 2
    low, high = np.minimum(points, ends), np.maximum(points, ends)
    for index, (start, step) in enumerate(zip(points, steps, strict=True)):
        following = (index + 1) % len(points)
        if abs(cross(step, steps[following])) <= tiny and step @ steps[following] < 0:
            return index, following
        others = np.arange(index + 2, len(points) - (index == 0))
        others = others[np.all((low[others] <= high[index]) & (high[others] >= low[index]), axis=1)]
        astride = cross(step, points[others] - start) * cross(step, ends[others] - start)
        across = cross(steps[others], start - points[others]) * cross(steps[others], start + step - points[others])
        if (hits := others[(astride <= tiny**2) & (across <= tiny**2)]).size:
            return index, int(hits[0])
    return None


def corner_points(loop: Loop) -> list[Point]:
    return list(dict.fromkeys(point for curve in loop for point in (curve.start, curve.end)))
