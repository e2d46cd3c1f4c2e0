"""The face of a rotor with its holes and keyway, and its blank's own views."""

from dataclasses import replace

import numpy as np

from geometry.base import rotation
from geometry.meshing.plane import triangulate
from geometry.shapes.curves import as_point, polar
from geometry.shapes.machined import Machined
from geometry.shapes.wheel import Wheel
from validation.results.exhibits import Drawing
from validation.rotors.outlines import mesh_outlines, outlines, radial


def draw(rotor: Machined, blank: Drawing) -> Drawing:
    dimensions = [
        radial(f"holes {number} pitch radius", ring.pitch_radius) for number, ring in enumerate(rotor.holes, 1)
    ]
    callouts = [
        (
            f"{ring.count} holes of diameter",
            ring.diameter,
            as_point(ring.centres[ring.centres[:, 1].argmax()] + polar(ring.diameter / 2, np.pi / 2)),
        )
        for ring in rotor.holes
    ]
    captions = [
        f"Holes {number} start at {np.degrees(ring.angle):g}°"
        + (
            f", and are {np.degrees(ring.spacing):g}° apart."
            if ring.spacing
            else "."
            if ring.drawn_at
            else ", and are evenly spaced."
        )
        for number, ring in enumerate(rotor.holes, 1)
    ]
    unseen = [
        (f"ring {number} width", band.width)
        for number, band in enumerate(rotor.bands, 1)
        if not (blank.views or blank.revolved)
    ]
    if keyway := rotor.keyway:
        roof = as_point(rotation(keyway.angle) @ (rotor.bore_radius + keyway.depth, 0))
        callouts.append(("keyway width", keyway.width, roof))
        unseen += [("keyway depth beyond the bore", keyway.depth), ("keyway fillet radius", keyway.fillet)]
        captions.append(f"The keyway is at {np.degrees(keyway.angle):g}°.")
    # A wheel's section has a face for each cusp, and its mesh has one outline for each region.
    drawn = mesh_outlines(triangulate(rotor.section)) if isinstance(rotor.blank, Wheel) else outlines(rotor.section)
    if blank.revolved:
        radii = {"bore radius": rotor.bore_radius, "outer radius": rotor.outer_radius}
        side = replace(blank, view="Half section of the blank, with the axis on the left")
        own = tuple(radial(name, radius) for name, radius in radii.items() if radius)
        blank = Drawing((), False, own, views=(side,))
    return replace(
        blank,
        outlines=drawn,
        dimensions=(*blank.dimensions, *dimensions),
        callouts=(*blank.callouts, *callouts),
        unseen=(*blank.unseen, *unseen),
        caption=" ".join(filter(None, (blank.caption, *captions))),
    )
