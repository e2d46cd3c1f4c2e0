"""A disc's half section, with its dimensions."""

from collections.abc import Iterator

import numpy as np

from geometry.shapes.curves import Arc, as_point
from geometry.shapes.disc import Disc
from validation.results.exhibits import Corner, Drawing, Measure
from validation.rotors.outlines import corners_of, outlines, radial, ring_dimensions, upright

#: An outline with more radii or widths than these has a table of corners in place of their arrows.
_MAX_RADII, _MAX_WIDTHS = 8, 6


def draw(disc: Disc) -> Drawing:
    low, high = float(disc.polygon[:, 1].min()), float(disc.polygon[:, 1].max())
    corners, arcs = corners_of(disc.outline), [curve for curve in disc.outline if isinstance(curve, Arc)]
    halves = {(r, round(z - (low + high) / 2, 9) + 0.0, fillet) for r, z, fillet in corners}
    radii, widths = {r for r, _, _ in halves}, {abs(z) for _, z, _ in halves}
    symmetric = all(
        any(np.allclose((r, -z, fillet), other, rtol=0, atol=3e-9) for other in halves) for r, z, fillet in halves
    )
    simple = len(radii) <= _MAX_RADII and len(widths) <= _MAX_WIDTHS and symmetric
    named = {"bore radius": disc.bore_radius, "disc radius": disc.ring_radii[0]}
    named |= {f"ring {number} radius": radius for number, radius in enumerate(disc.ring_radii[1:], 1)}
    dimensions = [radial(name, radius, _foot(disc, radius)) for name, radius in named.items() if radius]
    if simple:
        dimensions += _steps(corners, (low + high) / 2)
    else:
        dimensions.append(upright("overall width", max(r for r, z in disc.polygon if z in (low, high)), low, high))
    if not (simple and disc.flush):
        dimensions += ring_dimensions(disc.bands)
    if shaft := disc.shaft:
        dimensions.append(upright("shaft length", disc.bore_radius, *disc.shaft_span))
        if shaft.bore_radius:
            dimensions.append(radial("shaft bore radius", shaft.bore_radius, disc.shaft_span[0]))
    middles = [(float(np.hypot(*np.subtract(arc.start, arc.centre))), as_point(arc.at(np.array(0.5)))) for arc in arcs]
    fillets = tuple(("R", radius, place) for radius, place in middles if place[1] > (low + high) / 2 - 1e-9)
    simple = simple and len(fillets) <= _MAX_WIDTHS
    captions = (
        *(["The section is symmetric about its mid-plane."] if simple and not disc.uniform else []),
        *(["The shaft is centred on the bore."] if shaft and shaft.length else []),
        *(["Each ring is as wide as the disc's rim."] if disc.rings and disc.flush else []),
    )
    return Drawing(
        outlines(disc.section),
        True,
        tuple(dimensions),
        callouts=fillets if simple else (),
        corners=() if simple else corners,
        caption=" ".join(captions),
    )


def _foot(disc: Disc, radius: float) -> float:
    """The lowest z of the rotor at the radius of its bore, its rim or a ring."""
    return float(disc.polygon[disc.polygon[:, 0] == min(radius, disc.ring_radii[0]), 1].min())


def _steps(corners: tuple[Corner, ...], middle: float) -> Iterator[Measure]:
    """Each radius between bore and rim, and each width across the mid-plane."""
    lower = sorted((r, z) for r, z, _ in corners if z < middle + 1e-9)
    for radius in sorted({r for r, _ in lower})[1:-1]:
        yield radial("radius", radius, min(z for r, z in lower if r == radius))
    for level, radius in {z: r for r, z in lower if z < middle - 1e-9}.items():
        yield upright("width", radius, level, 2 * middle - level)
