"""What a duty does to a wheel's energy and speed: the figures, the equation of motion and the diagrams."""

from itertools import pairwise

import numpy as np

from geometry.base import Floats
from spinproof.commands.size.duty import Duty
from spinproof.commands.size.schema import DutyTable
from spinproof.commands.working import Working
from spinproof.display import Display
from validation.results.exhibits import Axis, Chapter, Chart, Table, series
from validation.results.findings import Check

_STEPS, _DRAWN = 4_000, 1_500
_ANGLE = Axis("Angle", "angle")


def add_energies(duty: Duty, table: DutyTable, working: Working) -> None:
    work, mean, speed, cycle = duty.excess.work, duty.mean_torque, duty.speed, duty.excess.cycle
    known = mean > 1e-9 * duty.peak_torque
    if known:
        working.add("mean_torque", "Mean torque", "torque", mean, "Tm = work/Θ", "{}/{}", mean * cycle, cycle)
        working.add("mean_power", "Mean power", "power", mean * speed, "P = Tm·ω", "{} × {}", mean, speed)
    formula = ("U = max E − min E, where E = ∫(drive − load)dθ", "{} − ({})")
    extremes = np.round(np.array([work.max(), work.min()]) / duty.energy, 9) * duty.energy + 0.0
    working.add("energy_fluctuation", "Energy fluctuation", "energy", duty.energy, *formula, *extremes)
    if known:
        formula, label = ("Ce = U/(Tm·Θ)", "{}/({} × {})"), "Coefficient of energy fluctuation"
        working.add(
            "energy_coefficient", label, "number", duty.energy / mean / cycle, *formula, duty.energy, mean, cycle
        )
    if duty.sides:
        for name, word, sign in (("max", "highest", 1), ("min", "lowest", -1)):
            # Of equal peaks, the first. Chords are all but exact at the peak itself, so its neighbours fall short.
            peaks = (sign * work >= sign * np.roll(work, -1)) | (np.arange(len(work)) == len(work) - 1)
            first = np.argmax(peaks & (sign * work >= (sign * work).max() - 1e-7 * duty.energy))
            working.add(f"angle_at_{name}_speed", f"Angle of {word} speed", "angle", duty.excess.edges[first] % cycle)
        if known and np.ptp(load := duty.sides[1].values) > 1e-6 * mean:
            for name, torque, which in (("with", mean, "mean"), ("without", load.max(), "peak")):
                label, power = (
                    f"Motor power, {name} {'the wheel' if name == 'with' else 'it'}",
                    torque * speed / table.efficiency,
                )
                formula = (f"{which} load × ω/η", "{} × {}/{}")
                working.add(
                    f"motor_power_{name}_wheel", label, "power", power, *formula, torque, speed, table.efficiency
                )
    elif known and table.given("efficiency"):
        formula, power = ("P/η", "{}/{}"), mean * speed / table.efficiency
        working.add(
            "motor_power_with_wheel",
            "Motor power, with the wheel",
            "power",
            power,
            *formula,
            mean * speed,
            table.efficiency,
        )
    working.add("peak_torque", "Peak torque on the wheel", "torque", duty.peak_torque, "Tp = max |drive − load|")


def add_motion(duty: Duty, inertia: float, fluctuation: float, working: Working) -> None:
    working.add("steadiness", "Steadiness", "number", 1 / fluctuation, "1/Cs", "1/{}", fluctuation)
    for name, word, sign, mark in (("max", "Highest", 1, "+"), ("min", "Lowest", -1, "−")):
        speed, formula = duty.speed * (1 + sign * fluctuation / 2), (f"ω(1 {mark} Cs/2)", f"{{}} × (1 {mark} {{}}/2)")
        working.add(f"{name}_speed", f"{word} speed", "speed", speed, *formula, duty.speed, fluctuation)
    label, formula = "Peak angular acceleration", ("Tp/I", "{}/{}")
    working.add(
        "peak_acceleration", label, "acceleration", duty.peak_torque / inertia, *formula, duty.peak_torque, inertia
    )


def add_blow(table: DutyTable, duty: Duty, inertia: float, working: Working) -> list[Check]:
    """The speed after one blow from top speed, and whether a stated motor keeps up."""
    job, cycle = table.punch, duty.excess.cycle
    assert job
    top, energy = job.speed_before or duty.speed + duty.energy / (2 * inertia * duty.speed), duty.mean_torque * cycle
    cut, rate = (1 - duty.energy / energy) * cycle / duty.speed, duty.speed / cycle
    power = table.efficiency * job.motor_power or energy * rate
    after = max(top**2 - 2 * max(energy - power * cut, 0) / inertia, 0) ** 0.5
    formula = ("√(ω₂² − 2(E − ηP·t)/I)", "√({}² − 2 × ({} − {} × {})/{})")
    working.add("speed_after_blow", "Speed after one blow", "speed", after, *formula, top, energy, power, cut, inertia)
    if not (job.motor_power and job.rate):
        return []
    most, asked = (working.display.say(each, "frequency") for each in (power / energy, rate))
    margin = 1 + 1e-9 - rate * energy / power
    return [Check("max_blow_rate", margin >= 0, f"must be at least {asked}, and is {most}", margin)]


def add_store(duty: Duty, inertia: float, fluctuation: float, working: Working) -> tuple[Chapter, list[Check]]:
    low, high = (duty.speed * (1 + sign * fluctuation / 2) for sign in (-1, 1))
    working.add("min_speed", "Lowest speed", "speed", low)
    working.add("max_speed", "Highest speed", "speed", high)
    formula, usable = ("I(ω₂² − ω₁²)/2", "{} × ({}² − {}²)/2"), inertia * (high**2 - low**2) / 2
    working.add("usable_energy", "Usable energy", "energy", usable, *formula, inertia, high, low)
    speeds, margin = np.linspace(low, high, 50), usable / duty.energy - 1 + 1e-6
    line = series("Usable energy", speeds, inertia * (speeds**2 - low**2) / 2)
    chart = Chart("Energy above the lowest speed", Axis("Speed", "speed"), Axis("Energy", "energy"), (line,))
    asked, held = (working.display.say(each, "energy") for each in (duty.energy, usable))
    check = Check("usable_energy", margin >= 0, f"must be at least {asked}, and is {held}", margin)
    return Chapter("The store", charts=(chart,)), [check]


def integrate(duty: Duty, inertia: float) -> tuple[Floats, Floats]:
    """Angles and speeds over a cycle, from I·ω·dω/dθ = drive − load by fourth-order Runge-Kutta."""
    excess = duty.excess.split(np.linspace(0, duty.excess.cycle, _STEPS + 1))
    lowest = duty.speed - duty.energy / (2 * inertia * duty.speed)
    speeds = [(lowest**2 - 2 * excess.work.min() / inertia) ** 0.5]
    for start, end in (excess.values * np.diff(excess.edges) / inertia).T.tolist():
        speed, middle = speeds[-1], (start + end) / 2
        first = start / speed
        second = middle / (speed + first / 2)
        third = middle / (speed + second / 2)
        speeds.append(speed + (first + 2 * second + 2 * third + end / (speed + third)) / 6)
    return excess.edges, np.array(speeds)


def duty_chapter(duty: Duty, angles: Floats, speeds: Floats, display: Display) -> Chapter:
    excess, sketch = duty.excess, "" if duty.sides else "A sketch: only the areas are from the case."
    if duty.sides:
        (x, drive), (back, load) = (_thinned(*side.outline()) for side in duty.sides)
        lines = [series("Drive", x, drive), series("Load", back, load, "dashed")]
        base = duty.sides[1].on(excess.edges).mean(axis=0)
    else:
        (x, drive), back, load = _thinned(*excess.outline()), np.array([0, excess.cycle]), np.zeros(2)
        lines, base = [series("Drive less load", x, drive)], np.zeros(len(excess.edges) - 1)
    lines.append(series("", np.append(x, back[::-1]), np.append(drive, load[::-1]), "area"))
    rows, marks, work = [], [], excess.work
    for number, (first, last) in enumerate(_lobes(duty), 1):
        area = float(work[last] - work[first])
        rows.append((str(number), float(excess.edges[first]), float(excess.edges[last]), area, float(work[last])))
        middle = first + min(
            int(np.searchsorted(np.abs(work[first + 1 : last + 1] - work[first]), abs(area) / 2)), last - first - 1
        )
        height = base[middle] + excess.values[:, middle].mean() / 2
        if abs(area) > duty.energy / 20:
            text = ("+" if area > 0 else "") + display.number(area, "energy")
            marks.append((float(excess.ends[:, middle].mean()), float(height), text))
    columns = (
        Axis("Area"),
        Axis("From", "angle"),
        Axis("To", "angle"),
        Axis("Size", "energy"),
        Axis("Running total", "energy"),
    )
    caption = f"Areas are in {display.unit('energy').symbol}. {sketch}".strip()
    fine = excess.split(np.linspace(0, excess.cycle, 361))
    energy = series("Energy", *_thinned(fine.edges, fine.work))
    return Chapter(
        "The cycle",
        tables=(Table("areas", "Areas between drive and load", columns, tuple(rows), file_only=len(rows) > 40),),
        charts=(
            Chart(
                "Turning moment", _ANGLE, Axis("Torque", "torque"), tuple(lines), caption, marks=tuple(marks), wide=True
            ),
            Chart("Energy taken up by the wheel", _ANGLE, Axis("Energy", "energy"), (energy,), sketch),
            Chart("Speed", _ANGLE, Axis("Speed", "speed"), (series("Speed", *_thinned(angles, speeds)),), sketch),
        ),
    )


def _lobes(duty: Duty) -> list[tuple[int, int]]:
    """The first and last edge of each stretch where the excess keeps its sign."""
    signs = np.sign(np.round(duty.excess.values.mean(axis=0) / duty.peak_torque, 9))
    return list(pairwise([0, *(np.flatnonzero(np.diff(signs)) + 1).tolist(), len(signs)]))


def _thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Few enough points to draw, with the extremes of each stretch among them."""
    if len(x) <= _DRAWN:
        return x, y
    runs = np.array_split(np.arange(len(x)), _DRAWN // 3)
    kept = np.unique([0, len(x) - 1, *(run[pick(y[run])] for run in runs for pick in (np.argmin, np.argmax))])
    return x[kept], y[kept]
