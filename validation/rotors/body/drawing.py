"""A solid from another program: a cut across its axis, and its fullest half section."""

import numpy as np

from geometry.base import Floats, rotation
from geometry.shapes.body import Body
from geometry.shapes.curves import circle
from geometry.shapes.section import trace
from geometry.shapes.skin import Skin, area_of, polygons_of
from validation.results.exhibits import Drawing
from validation.rotors.outlines import path, radial, ring_boxes, ring_dimensions, upright


def draw(rotor: Body) -> Drawing:
    wedge, (low, high) = rotor.wedge, rotor.wedge.levels
    skins = {name: Skin.of(wedge.mesh, wedge.mesh.in_regions({name}), wedge.recipe) for name in rotor.own}
    level = max(low + (high - low) * np.linspace(0.031, 0.971, 31), key=lambda z: area_of(wedge.skin.across(z)))
    angle, step = next(iter(wedge.sections)), wedge.recipe.angle
    maps: list[Floats] = [np.eye(2)]
    if step:
        flips = (np.eye(2), np.diag([1.0, -1.0]))
        maps = [rotation(2 * step * turn) @ flip for turn in range(round(np.pi / step)) for flip in flips]
    face = [
        (name, path(loop @ each.T))
        for name, skin in skins.items()
        for loop in polygons_of(skin.across(level))
        for each in maps
    ]
    face += [
        (band.region, path(trace(circle(radius), 24)))
        for band in rotor.bands
        for radius in (band.inner_radius, band.ring.outer_radius)
    ]
    cut = [(name, path(loop)) for name, skin in skins.items() for loop in polygons_of(skin.section(angle))]
    side = Drawing(
        (*cut, *ring_boxes(rotor.bands)),
        True,
        (upright("width", wedge.radii[0], low, high), *ring_dimensions(rotor.bands)),
        view="Its fullest half section, with the axis on the left",
    )
    radii = {"bore radius": rotor.bore_radius, "outer radius": rotor.outer_radius}
    pieces = " Radial lines are its planes of symmetry." if step else ""
    return Drawing(
        tuple(face),
        False,
        tuple(radial(name, radius) for name, radius in radii.items() if radius),
        view="Cut across the axis, where it has most material",
        caption=f"The rest of the shape is in the file whose SHA-256 this report records.{pieces}",
        views=(side,),
    )
