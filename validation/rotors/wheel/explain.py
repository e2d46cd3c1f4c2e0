"""Sets a wheel's FE answer beside Timoshenko and the frame model, in ladders, diagrams and notes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from geometry.shapes.wheel import Wheel
from validation.assessment.ladder import HandCalculation, Step
from validation.assessment.problem import Problem
from validation.assessment.survey import Survey
from validation.results.findings import Findings, Note
from validation.results.quantities import Quantity
from validation.results.states import State
from validation.rotors.plane import on_plane_rings
from validation.rotors.wheel.hand import WheelHand
from validation.rotors.wheel.inspection import WheelInspection
from validation.rotors.wheel.sections import diagrams

_OF_THE_RIM = ("rim_stress_midspan_outer", "rim_stress_midspan_inner", "rim_stress_at_spoke_outer")
_OF_FILLETS = ("hub_fillet_stress", "rim_fillet_stress")
#: The least, the median and the most by which a solid's worse fillet peak exceeds the plane model's, as shares of that,
#: over the random wheels of benchmarks/plane_gap.py whose axial sizes step.
SOLID_OVER_PLANE = (-0.163, 0.079, 0.337)
_STEPS_UNSEEN = (
    "A plane model cannot see the steps in axial size. On random wheels the solid's worse fillet peak differed "
    "by {0:+.0%} to {2:+.0%}, with a median of {1:+.0%}. Add --solid to find this one's."
).format(*SOLID_OVER_PLANE)
LEFT_OUT = "It leaves out cooling stresses in cast arms, and the shape of any joints in the rim."
_SPLIT = (
    "The rim is split, so every margin is an estimate. Rim and arms are given {:.0%} of their strengths, which is the "
    "average of old burst tests on cast wheels with such joints, and leaves {:.0%} of the speed. Design the joint "
    "itself for joint_force and joint_moment, with the pull of its own mass added."
)
_PLANE = f"A plane model has no stress along the axis, and overrates a thin spoke's joint to a wide rim. {LEFT_OUT}"
_ELLIPSE = (
    "Elliptical arms are meshed as the rectangle of equal area and bending stiffness. Fillet and flank peaks are those "
    "of that stand-in. Nominal stresses are from the FE section forces on the true ellipse."
)


@dataclass(frozen=True)
class WheelExplanation:
    inspection: WheelInspection

    @property
    def wheel(self) -> Wheel:
        return self.inspection.wheel

    @property
    def problem(self) -> Problem:
        return self.inspection.problem

    def hand(self, state: State) -> WheelHand:
        return WheelHand(replace(self.wheel, shaft=self.problem.shaft_in(state)), self.problem.loads_in(state))

    def hand_calculation(self, state: State) -> HandCalculation:
        """The textbook has no value for a fillet's peak, so its spoke stress only starts that ladder.

        Where the textbook leaves out a load, the ladder starts at the frame, which takes them all.
        """
        hand = self.hand(state)
        textbook = hand.textbook_values()
        omits = {name: omitted for name in (*textbook, "slip_torque") if (omitted := _left_out(name, hand))}
        steps = {}
        for name, frame in hand.frame_values().items():
            if own := self._steps(name, textbook[name], frame, hand):
                steps[name] = own[-1:] if name in omits else own
        values = {name: value for name, value in textbook.items() if name not in _OF_FILLETS}
        found = HandCalculation(values, steps, omits)
        return found.without("rings") if self.wheel.rings else found

    def findings(self, survey: Survey, _: Mapping[str, Quantity]) -> Findings:
        state = self.problem.running[0]
        resultants = self.inspection.resultants(survey.estimator(state))
        chapters = (
            ()
            if self.problem.options.brief or len(resultants.stations) < 2
            else (diagrams(resultants, self.hand(state)),)
        )
        return Findings(notes=(*self.on_the_model(), *self._on_the_joints(), *self._on_torque()), chapters=chapters)

    def _steps(self, name: str, textbook: float | None, frame: float | None, hand: WheelHand) -> list[Step]:
        """None, where the case lacks the load that the hand models are for."""
        spun, twisted = bool(self.problem.loads.speed), self.problem.loads.twisted
        beams = Step("Frame", frame, "Beams with point joints")
        if name in ("spoke_shear", "spoke_moment"):
            return [Step("Cantilever arm", textbook, "The rim does not restrain the tip"), beams] if twisted else []
        if name in _OF_FILLETS:
            arms = "Timoshenko and cantilever" if spun and twisted else "Cantilever arm" if twisted else "Timoshenko"
            first = Step(f"{arms}, spoke stress", textbook, "Simple spoke forces; no rim stress")
            return [first, Step("Frame", frame, "No stress concentration")]
        if name in ("contact_pressure", "loosening_speed"):
            first = Step("Hub as a plain ring", textbook, "Spokes do not pull the hub")
            return [first, Step("Frame", frame, "Spokes pull the hub evenly")]
        steps = [Step("Timoshenko", textbook, "Thin rim; uniform spokes from the centre"), beams]
        if name in _OF_THE_RIM:
            steps.insert(0, Step("Free thin ring", hand.textbook.ring_stress, "Spokes do not hold the rim"))
        return steps if spun else []

    def on_the_model(self) -> Iterator[Note]:
        part = "half a sector, mirrored" if self.inspection.halved else "one sector, repeated round the wheel"
        part = part if self.problem.rotor is self.wheel else "its whole face"
        yield Note(
            f"The wheel is solved in plane stress on {part}. Hub, spokes and rim each have their own axial width.",
            "method",
        )
        if self.wheel.spokes.elliptical:
            yield Note(_ELLIPSE)
        if is_stepped(self.wheel):
            yield Note(_STEPS_UNSEEN, "verdict")
        yield Note(_PLANE, "omission")
        yield from on_plane_rings(self.wheel)

    def _on_the_joints(self) -> Iterator[Note]:
        if split := self.wheel.split:
            yield Note(_SPLIT.format(split.efficiency, split.efficiency**0.5), "warning")

    def _on_torque(self) -> Iterator[Note]:
        if self.problem.loads.twisted:
            yield Note(
                "The wheel turns anticlockwise in the pictures, and positive torque drives it that way; "
                "the leading flank faces forward.",
                "method",
            )
        if self.problem.loads.swing:
            text = (
                "Peaks and stress pictures cover both ends of the torque's swing; rim stresses and section "
                "forces are for the larger end."
            )
            yield Note(text, "method")


def _left_out(name: str, hand: WheelHand) -> str:
    """The loads of the case that bear on a quantity, and that its textbook formula does not take."""
    loads = hand.loads
    if name in ("spoke_shear", "spoke_moment", "contact_pressure_at_rest"):
        return ""
    omitted = {"rim traction": loads.rim_traction, "the blades": loads.rim_pull, "the rings": len(hand.wheel.rings)}
    if name in (*_OF_THE_RIM, *_OF_FILLETS, "spoke_force"):
        omitted |= {
            "heat": bool(loads.warming),
            "bore pressure": loads.bore_pressure,
            "the fit": bool(hand.wheel.shaft),
        }
    return " and ".join(load for load, acts in omitted.items() if acts)


def is_stepped(wheel: Wheel) -> bool:
    """Whether its axial size changes anywhere, as it does all over an elliptical arm."""
    return wheel.spokes.elliptical or len({wheel.widths[region] for region in ("hub", "spokes", "rim")}) > 1
