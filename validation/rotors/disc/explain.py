"""Sets a disc's FE answer beside its hand models, in ladders, profiles and notes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fea import stresses
from fea.adaptivity.estimator import ErrorEstimator
from geometry.base import Floats
from geometry.shapes.disc import Disc
from validation.assessment.conditions import ModelName
from validation.assessment.ladder import HandCalculation, Step
from validation.assessment.problem import Problem
from validation.assessment.survey import Survey
from validation.results import catalogue
from validation.results.exhibits import Axis, Chapter, Chart, Style, series
from validation.results.findings import Findings, Note
from validation.results.quantities import Quantity
from validation.results.states import State
from validation.rotors.disc.hand import DiscHand
from validation.rotors.parts import PEAKS

_HAND_STYLES: tuple[Style, ...] = ("dashed", "dotted")
_DESCRIPTIONS = {
    "solid": "The disc is solved as a solid, on a narrow wedge between planes of symmetry.",
    "axisymmetric": "The section is solved as a body of revolution, with all four stresses.",
    "plane_stress": "The disc is solved in plane stress, as chosen: no axial stress, however thick it is.",
    "plane_strain": "The disc is solved in plane strain, as chosen: its faces are held axially.",
    "long_cylinder": "The disc is solved as the middle of a long cylinder with free ends, as chosen.",
}


@dataclass(frozen=True)
class DiscExplanation:
    disc: Disc
    problem: Problem
    choice: ModelName
    lift: Callable[[Floats], Floats] = np.asarray  #: as an inspection's

    def hands(self, state: State) -> list[tuple[str, DiscHand, str]]:
        """Each hand model's name, itself, and what it assumes."""
        disc = replace(self.disc, shaft=self.problem.shaft_in(state), rings=self.problem.rings_in(state))
        loads = self.problem.loads_in(state)
        if not disc.bore_radius:  # Bolts bring any torque in, which the hand models would take from the centre.
            loads = replace(loads, torque=0.0, rim_torque=0.0)
        thin, last = ("Uniform thin disc", DiscHand(disc, loads)), "No change through the thickness"
        if self.choice in ("plane_strain", "long_cylinder"):
            name, long = self.choice.replace("_", " ").capitalize(), DiscHand(disc, loads, ends=self.choice)
            return [(*thin, "No axial stress"), (name, long, "None: the same equations")]
        if disc.uniform and disc.flush:
            return [(*thin, last)]
        return [(*thin, "Uniform thickness"), ("Variable thickness, 1D", DiscHand(disc, loads, shaped=True), last)]

    def hand_calculation(self, state: State) -> HandCalculation:
        hands = self.hands(state)
        textbook = hands[-1 if self.choice in ("plane_strain", "long_cylinder") else 0][1]
        steps = {
            name: [Step(model, hand.values.get(name), assumption) for model, hand, assumption in hands]
            for name in self._laddered()
        }
        return HandCalculation({**textbook.values, **dict(self._probe_hands(textbook))}, steps)

    def findings(self, survey: Survey, quantities: Mapping[str, Quantity]) -> Findings:
        notes = tuple(self._notes(quantities))
        if self.problem.options.brief:
            return Findings(notes=notes)
        charts = tuple(self._profiles(survey.estimator(self.problem.running[0])))
        return Findings(notes=notes, chapters=(Chapter("Radial profiles", charts=charts),))

    def _laddered(self) -> Iterator[str]:
        yield from PEAKS
        for region, ring in zip(self.problem.regions[1:], self.disc.rings, strict=True):
            yield from (f"{region}_max_hoop_stress", f"{region}_max_radial_stress")
            if ring.bonded:
                yield f"{region}_contact_pressure"
            yield f"{region}_midplane_radial_stress"
        for fit in self.problem.fits:
            yield f"{fit.prefix}contact_pressure"
            if fit.on_shaft:
                yield "loosening_speed"

    def _region_at(self, radius: float) -> str:
        if radius < self.disc.bore_radius and self.disc.shaft:
            return "shaft"
        return self.problem.regions[
            min(int(np.searchsorted(self.disc.ring_radii, radius, side="right")), len(self.problem.regions) - 1)
        ]

    def _probe_hands(self, hand: DiscHand) -> Iterator[tuple[str, float]]:
        for probe in self.problem.options.probes:
            profile = hand.profile(self._region_at(probe.radius), np.array([probe.radius]))
            for name, values in (
                ("hoop_stress", profile.hoop),
                ("radial_stress", profile.radial),
                ("displacement", profile.displacement),
            ):
                yield f"{probe.name}_{name}", float(values[0])

    def _notes(self, quantities: Mapping[str, Quantity]) -> Iterator[Note]:
        if self.problem.rotor is self.disc:
            yield Note(_DESCRIPTIONS[self.choice], "method")
        yield Note("The shaft carries no bending here.", "omission")
        for name, quantity in quantities.items():
            if catalogue.split(name)[1] == "transverse_safety_factor" and quantity.value and quantity.value < 1:
                yield Note(
                    f"{quantity.label} is under 1: radial tension would split that ring along its fibres.", "warning"
                )
            if catalogue.split(name)[1] == "midplane_radial_stress":
                yield Note(
                    f"{quantity.label} stands in for the singular peak; any transverse safety factor is from it."
                )

    def _profiles(self, estimator: ErrorEstimator) -> Iterator[Chart]:
        """Each part is a run of its own, with a gap between."""
        hands = self.hands(self.problem.running[0])
        runs = {region: hands[0][1].radii(region, 40) for region in self.problem.regions}
        levels = {band.region: np.full(len(runs[band.region]), np.mean(band.span)) for band in self.disc.bands}
        levels["disc"] = self.disc.mid_line(runs["disc"])
        samples = {
            region: estimator.fine.at_points(self.lift(np.column_stack([radii, levels[region]])), [region])
            for region, radii in runs.items()
        }

        def joined(pieces: list[Floats]) -> Floats:
            return np.concatenate([np.append(piece, np.nan) for piece in pieces])

        radii = np.concatenate([np.append(run, run[-1]) for run in runs.values()])
        for name, scalar in (("hoop", stresses.hoop), ("radial", stresses.radial)):
            found = joined([np.where(sample.usable, scalar(sample), np.nan)[:, 0] for sample in samples.values()])
            lines = [series("FE, at mid-thickness", radii, found)]
            for (model, hand, _), style in zip(hands, _HAND_STYLES, strict=False):
                lines.append(
                    series(model, radii, joined([getattr(hand.profile(*run), name) for run in runs.items()]), style)
                )
            yield Chart(
                f"{name.capitalize()} stress",
                Axis("Radius", "length"),
                Axis(f"{name.capitalize()} stress", "stress"),
                tuple(lines),
            )
