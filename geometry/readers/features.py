"""Recognises a keyway and a circle of bolt holes in a drawn outline."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from geometry.base import Floats, circle_centre, cross, rotation
from geometry.readers.reading import fault
from geometry.shapes.curves import circle
from geometry.shapes.cuts import Holes, Keyway
from geometry.shapes.loops import clearances, encloses
from geometry.shapes.section import Loop, Section, trace
from geometry.slicing import loop_sides

#: As shares of its radius: how round a bore or a hole must be, and how near to the stated circle a bolt must lie.
_ROUND, _ON_THE_CIRCLE = 1e-3, 0.01
#: A keyway must follow the standard shape to this share of its width.
_ALIKE = 2e-3


def without_keyway(section: Section) -> tuple[Section, Keyway | None]:
    """With a plain bore in place of one that has a single parallel keyway."""
    for index, face in enumerate(section):
        for hole in face.holes:
            if found := keyway_in(hole):
                holes = tuple(circle(found[1], "bore") if each is hole else each for each in face.holes)
                return (*section[:index], replace(face, holes=holes), *section[index + 1 :]), found[0]
    return section, None


def keyway_in(loop: Loop) -> tuple[Keyway, float] | None:
    """And the radius of the bore."""
    points = trace(loop, 16)
    radii = np.hypot(*points.T)
    bore = float(radii.min())
    off = radii > (1 + _ROUND) * bore
    if not encloses(loop_sides(points), np.zeros((1, 2)))[0] or np.sum(off & ~np.roll(off, 1)) != 1:
        return None
    first, last = points[~off & np.roll(off, -1)][0], points[~off & np.roll(off, 1)][0]
    angle, width = float(np.arctan2(*(first + last)[::-1])), float(np.hypot(*(last - first)))
    along, across = (points[off] @ rotation(angle)).T
    # A fillet of radius f keeps (2 − √2)·f from its corner, in the sum of the two distances.
    fillet = (along.max() + width / 2 - np.max(along + np.abs(across))) / (2 - 2**0.5)
    if not 0 < width < 1.8 * bore or along.min() < 0:
        return None
    if fillet > min(width / 2, 0.9 * (along.max() - np.sqrt(bore**2 - width**2 / 4))) + 1e-6 * bore:
        return None
    bore = float(np.median(radii[~off]))
    keyway = Keyway(width, float(along.max() - bore), float(fillet) if fillet > 1e-4 * width else 0.0, angle)
    ideal = loop_sides(trace(keyway.void(bore).outline, 32))
    apart = max(clearances(ideal, points[off]).max(), clearances(loop_sides(points), trace(keyway.sides(bore))).max())
    return (keyway, bore) if apart < _ALIKE * width else None


def without_bolts(section: Section, pitch: float) -> tuple[Section, Holes]:
    """With the round holes on this pitch circle filled."""
    fits = {hole: _circle(trace(hole, 8)) for face in section for hole in face.holes}
    rounds = {hole: fit for hole, fit in fits.items() if fit is not None}
    bolts = bolts_among(list(rounds.values()), pitch)
    filled = {hole for hole, fit in rounds.items() if np.hypot(*(bolts.centres - fit[:2]).T).min() < bolts.diameter / 4}
    return tuple(replace(face, holes=tuple(h for h in face.holes if h not in filled)) for face in section), bolts


def bolts_among(circles: Sequence[Floats], pitch: float) -> Holes:
    """Each circle is its centre and its radius. Of several about one centre, the least is the hole."""
    table = np.array(sorted(circles, key=lambda each: each[2])).reshape(-1, 3)
    pitches = np.hypot(table[:, 0], table[:, 1])
    own: list[Floats] = []
    for each in table[np.abs(pitches - pitch) < _ON_THE_CIRCLE * pitch]:
        own += [each] if all(np.hypot(*(each - other)[:2]) > other[2] for other in own) else []
    if len(own) < 2:
        found = ", ".join(dict.fromkeys(f"{2e3 * each:.5g} mm" for each in np.sort(pitches) if each > 1e-3 * pitch))
        raise fault(
            f"has no two round holes on it. The file's lie on circles of diameter: {found or 'none'}",
            "bolt_circle_radius",
        )
    x, y, radii = np.transpose(own)
    if np.ptp(radii) > _ROUND * radii.max() or np.ptp(np.hypot(x, y)) > _ROUND * radii.max():
        raise fault("has holes that differ in size or in their distance from the axis", "bolt_circle_radius")
    angles = tuple(np.sort(np.arctan2(y, x) % (2 * np.pi)).tolist())
    even = np.allclose(np.diff(angles), 2 * np.pi / len(own), atol=1e-5)
    return Holes(
        len(own), 2 * float(radii.mean()), float(np.hypot(x, y).mean()), angles[0], None, True, () if even else angles
    )


def _circle(points: Floats) -> Floats | None:
    offsets = points - points[0]
    centre = circle_centre(points)
    radii = np.hypot(*(points - centre).T)
    filled = abs(cross(offsets, np.roll(offsets, -1, axis=0)).sum()) > 0.98 * 2 * np.pi * radii.mean() ** 2
    return np.append(centre, radii.mean()) if filled and np.ptp(radii) < 5 * _ROUND * radii.mean() else None
