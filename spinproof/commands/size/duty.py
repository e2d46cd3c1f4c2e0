"""Each way to state a duty, brought to one form: the torque that the flywheel takes, over a cycle."""

from dataclasses import dataclass

import numpy as np

from geometry.base import Floats
from spinproof.case.document import Document
from spinproof.commands.size.curves import drive_and_load, report_imbalance
from spinproof.commands.size.diagram import CHORDS, Diagram, total
from spinproof.commands.size.schema import DutyTable, PunchTable, StorageTable
from spinproof.commands.working import Working
from validation.closed_form.duty import ENERGY_FLUCTUATION, punch_energy
from validation.results.findings import Note


@dataclass(frozen=True, eq=False)
class Duty:
    speed: float
    excess: Diagram  #: drive less load, split at its zeros
    mean_torque: float  #: zero if it is not known
    sides: tuple[Diagram, Diagram] | None = None  #: drive and load; without them, only the areas of `excess` are real
    extremes: tuple[float, float] | None = None  #: of the torque, if the diagram does not show them

    @property
    def energy(self) -> float:
        return float(np.ptp(self.excess.work))

    @property
    def torques(self) -> tuple[float, float]:
        """The least and the most."""
        return self.extremes or (float(self.excess.values.min()), float(self.excess.values.max()))

    @property
    def peak_torque(self) -> float:
        return max(map(abs, self.torques))

    @property
    def shaft_torque(self) -> float:
        """The most that the shaft may carry, on one side of the wheel or the other."""
        return abs(self.mean_torque) + self.peak_torque


def read_duty(document: Document, table: DutyTable, inertia: float, working: Working) -> Duty:
    """`inertia` is that of a wheel that is given, or zero."""
    speed = table.speed
    if table.speed_range:
        mean = sum(table.speed_range) / 2
        speed = working.add("", "Mean speed", "speed", mean, "ω = (ω₁ + ω₂)/2", "({} + {})/2", *table.speed_range)
    if table.storage:
        return _stored(document, table, table.storage, speed, working)
    if table.punch:
        duty = _punching(document, table, table.punch, speed, inertia, working)
    elif table.drive or table.load:
        drive, load = drive_and_load(document, table, speed)
        duty = Duty(speed, total([drive, load.times(-1)]).split_at_zeros(), drive.mean, (drive, load))
    else:
        duty = _sketched(document, table, speed, working)
    if duty.energy <= 1e-9 * abs(duty.mean_torque):
        raise document.fault("duty", "has drive and load equal at every angle, so it needs no flywheel")
    return duty


def _stored(document: Document, table: DutyTable, store: StorageTable, speed: float, working: Working) -> Duty:
    """Its diagram only holds the energy: one turn of charge, and one of discharge."""
    (low, high), torque = sorted(table.speed_range), table.peak_torque
    if store.power and not torque:
        formula = ("Tp = P/ω₁" if low else "Tp = P/ω₂", "{}/{}", store.power, low or high)
        torque = working.add("", "Torque for the power", "torque", store.power / (low or high), *formula)
        if not low:
            document.warn(
                "No torque gives the power at a standstill, so the store is taken to reach it only at top speed, "
                "under a steady torque. State duty.peak_torque if the drive gives more."
            )
    elif not torque:
        document.warn("The store has no power, so no torque is checked. State duty.storage.power.")
    level = store.energy / (2 * np.pi)
    excess = Diagram.through(2 * np.pi * np.array([0, 1, 1, 2]), np.array([level, level, -level, -level]))
    return Duty(speed, excess, 0.0, extremes=(-torque, torque))


def _punching(
    document: Document, table: DutyTable, job: PunchTable, speed: float, inertia: float, working: Working
) -> Duty:
    """The diagram is the textbook's, with an even torque over the cut. The true force falls from twice its mean."""
    energy, share, rate, add = job.energy, job.share, job.rate, working.add
    if not energy:
        sizes = (2 * job.hole_radius, job.plate_thickness, job.shear_strength)
        formula = ("E = π·d·t²·τ/2", "π × {} × {}² × {}/2")
        energy = add("punch_energy", "Energy for one hole", "energy", punch_energy(*sizes), *formula, *sizes)
    if job.motor_power:
        formula, given = ("η·P/E", "{} × {}/{}"), (table.efficiency, job.motor_power, energy)
        most = add(
            "max_blow_rate", "Highest rate of blows", "frequency", given[0] * given[1] / energy, *formula, *given
        )
        rate = rate or most
    if job.stroke:
        formula, travel = ("s = t/(2·stroke)", "{}/(2 × {})"), (job.plate_thickness, job.stroke)
        share = add("", "Share of the cycle", "number", travel[0] / 2 / travel[1], *formula, *travel)
    elif job.duration:
        share = add(
            "", "Share of the cycle", "number", job.duration * rate, "s = time × rate", "{} × {}", job.duration, rate
        )
        if share >= 1:
            raise document.fault(
                "duty.punch.duration", "is as long as the time between blows, so no flywheel is needed"
            )
    if top := job.speed_before:
        swing = energy * (1 - share)
        if inertia and top**2 * inertia <= 2 * swing:
            raise document.fault(
                "wheel", f"would stall: it holds {document.display.say(inertia * top**2 / 2, 'energy')} before a blow"
            )
        if inertia:
            formula, numbers = (
                ("ω = (ω₂ + √(ω₂² − 2E(1 − s)/I))/2", "({} + √({}² − 2 × {}/{}))/2"),
                [top, top, swing, inertia],
            )
            speed = add(
                "", "Mean speed", "speed", (top + (top**2 - 2 * swing / inertia) ** 0.5) / 2, *formula, *numbers
            )
        else:
            formula, numbers = ("ω = ω₂/(1 + Cs/2)", "{}/(1 + {}/2)"), [top, table.speed_fluctuation]
            speed = add("", "Mean speed", "speed", top / (1 + table.speed_fluctuation / 2), *formula, *numbers)
    cycle = add("", "Wheel's turn in a cycle", "angle", speed / rate, "Θ = ω/rate", "{}/{}", speed, rate)
    formula = ("T = E/(s·Θ)", "{}/({} × {})")
    torque = add("", "Mean torque while punching", "torque", energy / share / cycle, *formula, energy, share, cycle)
    peak = add("", "Its peak, as the punch bites", "torque", 2 * torque, "2T", "2 × {}", torque)
    load = Diagram.through(cycle * np.array([0, share, share, 1]), np.array([torque, torque, 0, 0]))
    drive = Diagram.constant(load.mean, cycle)
    document.notes.append(
        Note("The diagram shows the mean torque over the cut. The wheel is checked for twice that.", "method")
    )
    return Duty(
        speed, total([drive, load.times(-1)]).split_at_zeros(), load.mean, (drive, load), (load.mean - peak, load.mean)
    )


def _sketched(document: Document, table: DutyTable, speed: float, working: Working) -> Duty:
    """The shape is not given, so each area is drawn as a half sine wave, all of one width."""
    cycle, mean = table.stated_cycle or 2 * np.pi, table.power / speed
    if table.areas:
        formula, scales = ("torque scale × angle scale", "{} × {}"), (table.torque_scale, table.angle_scale)
        unit = working.add("", "Energy of a unit of area", "energy", scales[0] * scales[1], *formula, *scales)
        areas = unit * _balanced(document, np.array(table.areas))
    else:
        energy = table.energy
        if not energy:
            share = table.energy_coefficient or ENERGY_FLUCTUATION[table.engine][0]
            formula, given = ("Ce·P·Θ/ω", "{} × {} × {}/{}"), (share, table.power, cycle, speed)
            energy = working.add("", "Ce times the work in a cycle", "energy", share * mean * cycle, *formula, *given)
        areas = np.array([energy, -energy])
    along = np.linspace(0, 1, CHORDS // 4 + 1)
    wave = Diagram.through(along, np.sin(np.pi * along))
    values = np.multiply.outer(areas * len(areas) / cycle / wave.mean, wave.values)
    excess = Diagram(np.linspace(0, cycle, values[:, 0].size + 1), np.concatenate(list(values), axis=1))
    if not table.peak_torque:
        peak = document.display.say(np.abs(values).max(), "torque")
        text = (
            f"The duty gives no torque curve. The peak torque, {peak}, is estimated from half sine waves of equal width"
        )
        document.warn(f"{text}, and a short blow would give more. State duty.peak_torque if you know it.")
    document.notes.append(
        Note("The curves over the cycle are sketches: only their areas come from the case.", "method")
    )
    return Duty(speed, excess, mean, extremes=(-table.peak_torque, table.peak_torque) if table.peak_torque else None)


def _balanced(document: Document, areas: Floats) -> Floats:
    above, below = areas[areas > 0].sum(), -areas[areas < 0].sum()
    evidence = f"the areas add to {above:g} above the mean line and {abs(below):g} below it"
    report_imbalance(document, "duty.areas", abs(above - below) / (max(above, below) or 1), evidence)
    return np.asarray(areas - np.abs(areas) * (above - below) / (above + below or 1))
