"""Forces and moments on cuts across a spoke and the rim, integrated from the FE stress."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from fea import stresses
from fea.adaptivity.estimate import Estimate
from fea.adaptivity.estimator import ErrorEstimator
from geometry.base import Floats, rotation
from geometry.quadrature import gauss
from geometry.shapes.wheel import Wheel
from validation.closed_form.timoshenko import rim_parts, spoke_parts
from validation.results.exhibits import Axis, Chapter, Chart, Table, series
from validation.rotors.wheel.hand import WheelHand

_POINTS = 16


@dataclass(frozen=True)
class SectionResultants:
    """Signs are those of the hand models. `halved` says that the mesh stops at the spoke's axis."""

    wheel: Wheel
    estimator: ErrorEstimator
    halved: bool
    turn: float = field(default=0.0, kw_only=True)  #: the angle of the arm to cut, in a mesh that has them all

    @property
    def stations(self) -> Floats:
        """Where the diagrams cut a spoke. A cut must part the whole of it."""
        stations = np.linspace(self.wheel.hub.outer_radius, self.wheel.rim.inner_radius, 15)[1:-1]
        return np.asarray(stations[stations <= max(self.wheel.joints[1].on_circle[0], stations[1])])

    def across_spoke(self, stations: Floats) -> tuple[Floats, Floats]:
        """Points (stations, k, dimension) on one side of the spoke's axis, and the area that each stands for."""
        along, share = gauss(_POINTS)
        reach = np.array([self.wheel.half_width(x) for x in stations])[:, None]
        points = np.stack(np.broadcast_arrays(stations[:, None], reach * along), axis=-1)
        return points, reach * share * self.wheel.widths["spokes"]

    def across_ring(self, span: tuple[float, float], width: float) -> tuple[Floats, Floats]:
        """Points (k, dimension) of a ring's section at y = 0, and the area that each stands for."""
        radii, depths = gauss(_POINTS, *span)
        return np.column_stack([radii, 0 * radii]), depths * width

    def regions(self, part: str) -> list[str]:
        return [part]

    def spoke(self, stations: Floats) -> list[list[Estimate]]:
        """Tension, shear and moment, each at every station."""
        points, areas = self.across_spoke(stations)
        if self.halved:
            areas, odd = 2 * areas, 0 * areas
        else:
            points = np.hstack([points, points * np.array([1, -1, 1])[: points.shape[-1]]])
            areas = odd = np.hstack([areas, areas])
        cos, sin = np.cos(self.turn), np.sin(self.turn)
        normal, shear = np.array([[cos**2, sin**2, 0, 2 * sin * cos], [-sin * cos, sin * cos, 0, cos**2 - sin**2]])
        terms = [
            (lambda sample: np.tensordot(normal, sample.stress[:4], 1), areas),
            (lambda sample: np.tensordot(shear, sample.stress[:4], 1), -odd),
            (lambda sample: np.tensordot(normal, sample.stress[:4], 1), odd * points[..., 1]),
        ]
        points[..., :2] = points[..., :2] @ rotation(self.turn).T
        return self.estimator.integrals(points, terms, self.regions("spokes"))

    def ring(self, angles: Floats, part: str = "rim") -> list[list[Estimate]]:
        """Hoop force and moment in the rim or the hub, each at every angle."""
        rim, hub = self.wheel.rim, self.wheel.hub
        span = (rim.inner_radius, rim.outer_radius) if part == "rim" else (hub.bore_radius, hub.outer_radius)
        section, shares = self.across_ring(span, self.wheel.widths[part])
        radii, angles = section[:, 0], np.abs(angles) if self.halved else angles + self.turn
        points, areas = np.tile(section, (len(angles), 1, 1)), np.tile(shares, (len(angles), 1))
        points[..., 0], points[..., 1] = np.outer(np.cos(angles), radii), np.outer(np.sin(angles), radii)
        terms = [(stresses.hoop, areas), (stresses.hoop, areas * (radii - np.mean(span)))]
        return self.estimator.integrals(points, terms, self.regions(part))


def values(estimates: list[Estimate]) -> Floats:
    return np.array([estimate.value for estimate in estimates])


def diagrams(cuts: SectionResultants, hand: WheelHand) -> Chapter:
    wheel = cuts.wheel
    stations = cuts.stations
    angles = np.linspace(0, 1, 9) * wheel.half_pitch if cuts.halved else np.linspace(-1, 1, 17) * wheel.half_pitch
    spoke, rim = cuts.spoke(stations), cuts.ring(angles)
    along, around = Axis("Radius", "length"), Axis("Angle from a spoke", "angle")
    spoke_axes = [Axis("Tension", "force"), Axis("Shear", "force"), Axis("Moment", "torque")]
    rim_axes = [Axis("Hoop force", "force"), Axis("Moment", "torque")]

    def charts(part: str, x_axis: Axis, x: Floats, axes: list[Axis], found: list[list[Estimate]]) -> Iterator[Chart]:
        fine = np.linspace(x[0], x[-1], 65)
        models = [getattr(beams, f"{part}_forces")(fine) for beams in (hand.textbook, hand.frame)]
        for index, axis in enumerate(axes):
            name = "Cantilever" if part == "spoke" and index else "Timoshenko"
            lines = (
                series("FE", x, values(found[index]), "points"),
                series(name, fine, models[0][index], "dashed"),
                series("Frame", fine, models[1][index], "dotted"),
            )
            yield Chart(f"{part.capitalize()}: {axis.label.lower()}", x_axis, axis, lines)

    def table(part: str, x_axis: Axis, x: Floats, axes: list[Axis], found: list[list[Estimate]], caption: str) -> Table:
        columns = [[(estimate.value, estimate.error) for estimate in column] for column in found]
        forces = np.array([columns[0], columns[-1]]).transpose(2, 0, 1)
        split = [spoke_parts(wheel, x, *pair) if part == "spoke" else rim_parts(wheel, *pair) for pair in forces]
        data = np.column_stack([x, *np.array(columns), *np.array(split).transpose(1, 2, 0)])
        named = [*axes, Axis("Membrane", "stress"), Axis("Bending", "stress")]
        heads = (x_axis, *(head for axis in named for head in (axis, Axis("±", axis.kind, bound=True))))
        return Table(f"{part}_sections", f"Sections of the {part}", heads, tuple(map(tuple, data.tolist())), caption)

    shown = spoke_axes[:1] if cuts.halved else spoke_axes
    return Chapter(
        "Spoke and rim diagrams",
        tables=(
            table(
                "spoke",
                along,
                stations,
                spoke_axes,
                spoke,
                "Stresses are on the true section without fillets; bending is for the leading flank.",
            ),
            table(
                "rim",
                around,
                angles,
                rim_axes,
                rim,
                "Bending is for the outer face. Over a spoke, the cut takes in the rim alone.",
            ),
        ),
        charts=(*charts("spoke", along, stations, shown, spoke), *charts("rim", around, angles, rim_axes, rim)),
    )
