"""Random rotors as solids: how often the bound holds against a tighter solve.

python benchmarks/solids.py [--wheels 6] [--discs 54] [--first 0] [--workers 2]

Each solid is asked for 2%, within a cap on its size. A wheel's tighter solve is the solid at 0.5%, with a higher cap.
A disc's is its axisymmetric model at 0.02%, which shares no mesh or element with it.
"""

import argparse
import itertools
import json
import os
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import random_cases

import spinproof

USUAL, CAPS = {"model": "solid", "tolerance": 0.02}, {"wheel": 400_000, "disc": 250_000}
TIGHT = {"wheel": {"model": "solid", "tolerance": 0.005, "max_unknowns": 600_000}, "disc": {"tolerance": 2e-4}}


def trial(kind, seed):
    """Each value's miss as a share of its bound."""
    case = random_cases.solid_wheel(seed) if kind == "wheel" else random_cases.disc(seed)
    start = time.perf_counter()
    usual = spinproof.check({**case, "analysis": {**USUAL, "max_unknowns": CAPS[kind]}})
    found = {"seconds": time.perf_counter() - start, "converged": not usual.unconverged}
    tight = spinproof.check({**case, "analysis": TIGHT[kind]}).quantities
    # A solid's sections are not the plane model's, so their nominal values are two conventions and not one number.
    found["shares"] = {
        name: abs(each.value - tight[name].value) / each.error
        for name, each in usual.quantities.items()
        if each.error and name in tight and tight[name].value is not None and (kind == "wheel" or "nominal" not in name)
    }
    return found


def summary(kind, outcomes):
    solved = [each for each in outcomes if isinstance(each, dict)]
    refused = sum(isinstance(each, spinproof.InputError) for each in outcomes)
    shares = [share for each in solved for share in each["shares"].values()]
    crashed, held = len(outcomes) - len(solved) - refused, sum(share <= 1 for share in shares)
    counts = (kind, len(outcomes), crashed, refused, sum(not each["converged"] for each in solved), len(shares), held)
    seconds = statistics.median(each["seconds"] for each in solved)
    print("|", " | ".join(map(str, counts)), f"| {statistics.median(shares):.3f} | {max(shares):.2f} | {seconds:.0f} |")
    return crashed + len(shares) - held


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for flag, default in (("--wheels", 6), ("--discs", 54), ("--first", 0), ("--workers", 2)):
        parser.add_argument(flag, type=int, default=default)
    arguments = parser.parse_args()
    counts, outcomes = {"disc": arguments.discs, "wheel": arguments.wheels}, {}
    jobs = [(kind, arguments.first + step) for kind, count in counts.items() for step in range(count)]
    with ProcessPoolExecutor(arguments.workers, max_tasks_per_child=1) as pool:
        futures = {pool.submit(trial, *job): job for job in jobs}
        for future in as_completed(futures):
            found = outcomes[futures[future]] = future.exception() or future.result()
            print(
                *futures[future],
                json.dumps(found) if isinstance(found, dict) else repr(found),
                file=sys.stderr,
                flush=True,
            )
    print(
        "| rotor | cases | crashed | refused | unconverged | values | bound held "
        "| median miss / bound | worst | median s |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
    faults = sum(
        summary(kind, [outcomes[job] for job in own]) for kind, own in itertools.groupby(jobs, lambda job: job[0])
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
