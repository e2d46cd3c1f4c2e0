"""How often the error bound holds: random cases, each against a solve twenty times tighter.

python benchmarks/bounds.py [--count 200] [--first 600] [--only wheel|disc|featured] [--workers 2]
"""

import argparse
import os
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import random_cases

import spinproof

KINDS = ("wheel", "disc", "featured")
TIGHT = {"tolerance": 5e-5, "max_unknowns": 150_000}
#: A whole face has many times the unknowns of a sector, so both of its solves are looser.
WHOLE_FACES = ({"tolerance": 0.01}, {"tolerance": 5e-4, "max_unknowns": 600_000})


def bounded_values(result):
    found = {**result.quantities, **{spot.name: spot.peak for spot in result.hot_spots}}
    return {name: quantity for name, quantity in found.items() if quantity.error}


def trial(kind, seed):
    """The seconds taken, whether it converged, and each value's miss as a share of its bound."""
    case = getattr(random_cases, kind)(seed)
    start = time.perf_counter()
    analyses = WHOLE_FACES if kind == "featured" else ({}, TIGHT)
    usual = spinproof.check({**case, "analysis": analyses[0]})
    seconds = time.perf_counter() - start
    tight = bounded_values(spinproof.check({**case, "analysis": analyses[1]}))
    shares = {
        name: abs(quantity.value - tight[name].value) / quantity.error
        for name, quantity in bounded_values(usual).items()
        if name in tight
    }
    return seconds, not usual.unconverged, shares


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=600)
    parser.add_argument("--only", choices=KINDS)
    parser.add_argument("--workers", type=int)
    arguments = parser.parse_args()
    print("| rotor | cases | crashed | unconverged | values | bound held | median miss / bound | worst miss / bound |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    faults = 0
    for kind in [arguments.only] if arguments.only else KINDS:
        crashed, unconverged, shares = 0, 0, []
        with ProcessPoolExecutor(arguments.workers) as pool:
            seeds = range(arguments.first, arguments.first + arguments.count)
            for seed, future in [(seed, pool.submit(trial, kind, seed)) for seed in seeds]:
                if error := future.exception():
                    crashed += 1
                    print(f"{kind} {seed}: {error!r}", file=sys.stderr)
                    continue
                seconds, converged, found = future.result()
                unconverged += not converged
                shares += found.values()
                name = max(found, key=found.get)
                state = "" if converged else ", unconverged"
                print(f"{kind} {seed}: {seconds:.1f} s{state}; closest {found[name]:.2f}, {name}", file=sys.stderr)
        held = sum(share <= 1 for share in shares)
        faults += crashed + len(shares) - held
        cells = (kind, len(seeds), crashed, unconverged, len(shares), held)
        print("|", " | ".join(map(str, cells)), f"| {statistics.median(shares):.3f} | {max(shares):.2f} |", flush=True)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
