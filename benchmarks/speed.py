"""Times Spinproof beside CalculiX and NGSolve, and against its other targets. Needs ccx, GNU time and the bench extra.

python benchmarks/speed.py [peers] [commands] [sweep] [scaling]
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

HERE = Path(__file__).parent
CASES = HERE.parent / "tests" / "cases"
SPINPROOF = (sys.executable, "-m", "spinproof")
WITHIN = 1e-3
WARM = """
import os, statistics, sys, timeit
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import spinproof
print(statistics.median(timeit.repeat(lambda: spinproof.check(sys.argv[1]), number=1, repeat=8)[1:]))
"""
SCALING = """
import os, resource, sys, time
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np
from dataclasses import replace
from fea.adaptivity.level import RefinementLevel
from geometry.meshing.refinement import refine
from spinproof.case.document import Document
from spinproof.commands.check import Job
from validation.assessment.survey import Survey
from validation.rotors.kinds import pose
job = Job.read(Document.open(sys.argv[1]))
posed = pose(job.rotor, job.loads, job.options)
first = posed.models[0].discretise.coarsest()
mesh, cells = first.mesh, int(sys.argv[2]) / 16.2
while len(mesh) < 0.99 * cells:
    across = mesh.points[mesh.cells].mean(axis=1)[:, 0]
    mesh = refine(mesh, across <= np.quantile(across, min((cells / len(mesh) - 1) / 3.05, 1)))
start = time.perf_counter()
level = RefinementLevel(replace(first, mesh=mesh))
survey = Survey(posed.problem, level)
for meter in posed.models[0].inspection.meters.values():
    meter(survey, posed.problem.running)
print(level.fine.unknowns, time.perf_counter() - start)
"""


def measured(*command, repeat=5, folder=None, **environment):
    """The median seconds and the megabytes of a whole process, and what it printed."""
    seconds = []
    for _ in range(repeat):
        start = time.perf_counter()
        run = subprocess.run(
            ["time", "-f", "%M", *map(str, command)],
            capture_output=True,
            text=True,
            cwd=folder,
            env=os.environ | environment,
            check=False,
        )
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), int(run.stderr.split()[-1]) / 1024, run.stdout


def row(*cells):
    print("|", " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def settled(settings, miss):
    """The coarsest setting from which the peak stays within the target, judged on it and any next one."""
    misses = []
    for index, setting in enumerate(settings):
        misses.append(abs(miss(setting)))
        if index and max(misses[-2:]) <= WITHIN:
            return settings[index - 1]
    assert misses[-1] <= WITHIN, misses
    return settings[-1]


def peers(folder):
    heading("case", "program", "setting", "process (s)", "warm (s)", "memory (MB)")
    for name in ("spoked-flat", "disc-web", "fit-steel"):
        _peers_on(name, folder)


def _peers_on(name, folder):
    import calculix
    import ngsolve_peer

    import spinproof

    case, deck = CASES / f"{name}.toml", folder / f"{name}-model.inp"
    truth = ngsolve_peer.timed(name, 7, 0.005)[0]
    ours = spinproof.check(tomllib.loads(case.read_text())).field.stress["principal"].max()
    assert abs(ours / truth - 1) <= WITHIN
    seconds, megabytes, _ = measured(*SPINPROOF, "check", case, "--json")
    row(
        name,
        "Spinproof",
        "default, with bounds",
        seconds,
        float(measured(sys.executable, "-c", WARM, case, repeat=1)[2]),
        megabytes,
    )

    def by_calculix(refinements):
        spinproof.export(case, folder, refinements=refinements)
        calculix.run(deck, os.cpu_count())
        return calculix.peak_principal(deck) / truth - 1

    refinements = settled(range(5), by_calculix)
    for setting, label in ((refinements, f"even mesh, split {refinements} times"), (None, "our converged mesh")):
        spinproof.export(case, folder, refinements=setting)
        seconds, megabytes, _ = measured("ccx", deck.stem, repeat=1, folder=folder, OMP_NUM_THREADS=str(os.cpu_count()))
        assert abs(calculix.peak_principal(deck) / truth - 1) <= WITHIN
        row("", "CalculiX", label, seconds, "", round(megabytes))
    sizes = [0.08 / 2 ** (step / 2) for step in range(12)]
    choices = [
        (order, settled(sizes, lambda size, order=order: ngsolve_peer.timed(name, order, size)[0] / truth - 1))
        for order in (4, 5, 6)
    ]
    warm, order, size = min(
        (statistics.median(ngsolve_peer.timed(name, *choice)[1] for _ in range(7)), *choice) for choice in choices
    )
    seconds, megabytes, _ = measured(sys.executable, HERE / "ngsolve_peer.py", name, order, size)
    row("", "NGSolve", f"order {order}, size {1e3 * size:.0f} mm", seconds, warm, megabytes)


def commands(folder):
    (folder / "bad.toml").write_text((CASES / "spoked-flat.toml").read_text().replace("thickness", "thikness"))
    heading("command", "seconds")
    row("`--help`", measured(*SPINPROOF, "--help")[0])
    row("`check` refusing a misspelt key", measured(*SPINPROOF, "check", folder / "bad.toml")[0])
    for name in ("spoked-flat", "disc-web", "fit-steel"):
        row(
            f"`check {name} --out`", measured(*SPINPROOF, "check", CASES / f"{name}.toml", "--out", folder, repeat=3)[0]
        )
    row("`validate`", measured(*SPINPROOF, "validate", repeat=1)[0])


def sweep(_):
    grid = (
        "--vary",
        "spokes.rim_fillet=3mm:15mm:10",
        "--vary",
        "rim.radial_depth=20mm:50mm:5",
        "--vary",
        "spokes.count=4,5,6,7",
    )
    heading("sweep of spoked-flat", "workers", "seconds")
    for workers in (1, 2):
        seconds, _, printed = measured(
            *SPINPROOF, "sweep", CASES / "spoked-flat.toml", *grid, "--workers", workers, repeat=1
        )
        assert "200 ok" in printed
        row("200 designs", workers, seconds)
    speeds = ("--vary", "load.speed=1000rpm:5000rpm:200", "--workers", 2)
    row("200 speeds", 2, measured(*SPINPROOF, "sweep", CASES / "spoked-flat.toml", *speeds, repeat=1)[0])


def scaling(_):
    heading("unknowns in one mesh of spoked-flat", "seconds", "memory (MB)")
    for size in (50_000, 500_000):
        _, megabytes, printed = measured(sys.executable, "-c", SCALING, CASES / "spoked-flat.toml", size, repeat=1)
        row(f"{int(printed.split()[0]):,}", float(printed.split()[1]), round(megabytes))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (peers, commands, sweep, scaling):
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(Path(scratch))
