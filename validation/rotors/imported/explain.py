"""The drawing, hand values and notes of an imported rotor."""

import numpy as np

from geometry.shapes import profiles
from geometry.shapes.disc import Disc
from geometry.shapes.imported import Imported
from validation.assessment.conditions import Loads
from validation.assessment.ladder import HandCalculation, Step
from validation.results.findings import Findings, Note
from validation.rotors.disc.hand import DiscHand
from validation.rotors.parts import PEAKS

FACETED = (
    "The outline is rebuilt as smooth curves through the mesh's boundary nodes. Bounds, mass and inertia are for that "
    "outline. They do not cover how far it is from the real part, which the file does not say; a peak in a fillet "
    "drawn with few first-order elements is the least certain."
)


def hand_calculation(rotor: Imported, loads: Loads) -> HandCalculation:
    """A section is set beside the plain disc that would hold it. A face has no hand model."""
    if rotor.widths or rotor.others:
        return HandCalculation()
    radii, heights = rotor.base.points.T
    plain = profiles.plain(float(radii.min()), rotor.outer_radius, float(np.ptp(heights)))
    hand = DiscHand(Disc(plain, rotor.material), loads).values
    return HandCalculation(hand, {name: [Step("Uniform thin disc", hand[name], "Uniform and thin")] for name in PEAKS})


def findings(rotor: Imported) -> Findings:
    notes = [Note(FACETED, "warning")] if rotor.faceted else []
    if rotor.widths:
        notes.append(Note("A plane model cannot see the stress raiser at a step in axial width.", "omission"))
    return Findings(notes=tuple(notes))
