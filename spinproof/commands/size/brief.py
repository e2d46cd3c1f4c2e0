"""What a design must do and must keep within, and how its dimensions are rounded and written."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from geometry.materials import Material
from geometry.shapes import ruling
from spinproof.case.document import Document
from spinproof.case.materials import SolidTable
from spinproof.commands.size.duty import Duty
from spinproof.commands.size.schema import DesignTable
from spinproof.commands.working import Filled, Working
from spinproof.inputs.numbers import as_number
from validation.closed_form import rules

DEFAULT_SHAFT = "steel-c45"
#: The safety factor if none is stated: on yield, and on the tensile strength of a brittle material.
DUCTILE_FACTOR, BRITTLE_FACTOR = 2.0, 4.0


class ImpossibleError(Exception):
    """No design meets the brief. `key` names the limit that is broken."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(key, cause)
        self.key, self.cause = key, cause


@dataclass(frozen=True, eq=False)
class Brief:
    document: Document
    table: DesignTable
    material: Material
    duty: Duty
    inertia: float
    top_speed: float
    keyed: bool = False  #: whether a bore has a key, in place of a fit

    def shaft_material(self, radius: float) -> Material:
        """With the library's strength for a bar of this size."""
        table, key = self.table.shaft_material or SolidTable(name=DEFAULT_SHAFT), "design.shaft_material"
        scratch = replace(self.document, notes=[])
        section = ruling.of_cylinder(0, radius).section(cast=bool(table.grade and table.grade.cast))
        return table.rated(table.build(scratch, key), section, scratch, key)

    @property
    def inches(self) -> bool:
        return self.document.display.customary

    @property
    def safety_factor(self) -> float:
        return self.table.safety_factor or (BRITTLE_FACTOR if self.material.brittle else DUCTILE_FACTOR)

    @property
    def allowable(self) -> float:
        """Infinite if no strength is known."""
        return self.table.allowable_stress or (self.material.strength or math.inf) / self.safety_factor

    @property
    def stress_key(self) -> str:
        return "design.allowable_stress" if self.table.allowable_stress else "design.safety_factor"

    def say(self, value: float, kind: str) -> str:
        return self.document.display.say(value, kind)

    @property
    def rim_speed(self) -> float:
        """The case's limit, or the custom for grey iron."""
        custom = rules.GREY_IRON_SPEED if rules.is_grey_iron(self.material) else math.inf
        return min(self.table.max_rim_speed or math.inf, custom)

    def least_of(self, working: Working, what: str, radii: Mapping[str, tuple[float, *Filled]]) -> float:
        """Shows each limit on a radius with its formula, and gives the least."""
        limits = {reason: row for reason, row in radii.items() if row[0] < math.inf}
        for reason, row in limits.items():
            working.add("", f"{what}, at most, for {reason}", "length", *row)
        return min(row[0] for row in limits.values())

    def require(
        self, key: str, what: str, value: float, limit: float | None, kind: str, whose: str = "the limit is"
    ) -> None:
        if limit is not None and value > limit * (1 + 1e-9):
            raise ImpossibleError(
                key, f"the design needs {what} of {self.say(value, kind)}, and {whose} {self.say(limit, kind)}"
            )

    def keep(self, key: str, what: str, length: float, limit: float) -> None:
        self.require(key, what, length, limit, "length", "a designer's proportions allow")

    def require_space(self, outer: float, width: float, running: float) -> None:
        """`running` is the radius whose speed is limited."""
        self.require("design.max_radius", "an outer radius", outer, self.table.max_radius, "length")
        self.require("design.max_width", "a width", width, self.table.max_width, "length")
        speed = running * self.top_speed
        self.require("design.max_rim_speed", "a rim speed", speed, self.table.max_rim_speed, "velocity")
        self.require("material", "a rim speed", speed, self.rim_speed, "velocity", "grey iron is held to")

    def up(self, length: float) -> float:
        step = self._step(length)
        return math.ceil(length / step - 1e-9) * step

    def down(self, length: float) -> float:
        step = self._step(length)
        return math.floor(length / step + 1e-9) * step

    def typed(self, value: float, kind: str, digits: int = 10) -> str:
        """As a case file holds it, in the user's unit."""
        unit = self.document.display.unit(kind)
        return f"{as_number(float(f'{unit.from_si(value):.{digits}g}'))} {unit.symbol}"

    def _step(self, length: float) -> float:
        step = self.table.round_to or (0.00254 if self.document.display.customary else 0.001)
        while step > length / (1 if self.table.round_to else 20):
            step /= 10
        return step
