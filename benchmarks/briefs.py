"""Sizes seeded briefs, from a model engine's to a mill engine's, and checks each design again as a user would.

python benchmarks/briefs.py [--count 100] [--first 0] [--workers 2] [--out DIR]

A brief must give a design that `check --strict` passes, or a reason. With --out, each design's case is written there.
"""

import argparse
import math
import os
import random
import statistics
import sys
import time
import tomllib
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from random_cases import mm, spread

import spinproof

MATERIALS = ("grey-iron-250", "grey-iron-250", "ductile-iron-500", "steel-s235", "steel-c45")
ENGINES = ("steam_one_cylinder", "steam_cross_compound", "petrol_one_cylinder", "petrol_four_cylinders")


def brief(seed):
    dice = random.Random(f"brief {seed}")
    power = spread(dice, 20, 1e6)
    speed = 1500 * (power / 20) ** -0.27 * spread(dice, 0.7, 2.5)
    duty = {"speed": f"{speed:.3g} rpm", "speed_fluctuation": float(f"{spread(dice, 0.008, 0.08):.2g}")}
    if 1e3 < power < 5e4 and dice.random() < 0.4:
        rate = dice.choice([20, 30, 60])
        duty["punch"] = {"energy": f"{power * 60 / rate:.3g} J", "rate": f"{rate} 1/min", "share": 0.12}
        duty["speed_fluctuation"] = dice.choice([0.1, 0.2])
    else:
        duty |= {"power": f"{power:.3g} W", "engine": dice.choice(ENGINES if power < 1e5 else ENGINES[:2])}
    design = {"type": dice.choice(["rim", "rim", "disc"])}
    design |= (
        {"joint": "any"} if design["type"] == "disc" else {"section": dice.choice(["rectangle"] * 3 + ["ellipse"])}
    )
    if dice.random() < 0.3:
        design["max_radius"] = mm(round(1e3 * dice.uniform(6, 30) / (speed * math.pi / 30)))
    if dice.random() < 0.2:
        design["safety_factor"] = dice.choice([4, 5, 6])
    if dice.random() < 0.15:
        design["joint"] = dice.choice(["fit", "key"])
    return {"material": dice.choice(MATERIALS), "duty": duty, "design": design}


def trial(seed):
    """What came of it, the seconds that took, its verdict, and any design."""
    start = time.perf_counter()
    try:
        result = spinproof.size(brief(seed))
    except Exception as error:
        return "fault", time.perf_counter() - start, repr(error), None
    seconds, said = time.perf_counter() - start, " ".join(note.text for note in result.notes if note.topic == "verdict")
    if not result.passed:
        return (
            "reason" if "There is no design" in said or "Nothing that is free" in said else "fault",
            seconds,
            said,
            None,
        )
    design = tomllib.loads(result.design)
    checked = spinproof.check(design)
    kind = f"{'wheel' if 'spokes' in design else 'disc'}, {'keyed' if 'keyway' in design else 'fitted'}"
    return kind if checked.passed and not checked.hazards else "fault", seconds, said, result.design


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for flag, default in (("--count", 100), ("--first", 0), ("--workers", 2)):
        parser.add_argument(flag, type=int, default=default)
    parser.add_argument("--out", type=Path)
    arguments = parser.parse_args()
    seeds, found = range(arguments.first, arguments.first + arguments.count), []
    with ProcessPoolExecutor(arguments.workers) as pool:
        for seed, (kind, seconds, said, design) in zip(seeds, pool.map(trial, seeds), strict=True):
            print(f"{seed}: {kind}, {seconds:.0f} s. {said}", file=sys.stderr, flush=True)
            found.append((kind, seconds))
            if design and arguments.out:
                arguments.out.mkdir(parents=True, exist_ok=True)
                (arguments.out / f"brief-{seed}.toml").write_text(design, encoding="utf-8")
    print("| outcome | briefs | median s | longest |\n|---|--:|--:|--:|")
    for kind, count in sorted(Counter(kind for kind, _ in found).items()):
        times = [seconds for each, seconds in found if each == kind]
        print(f"| {kind} | {count} | {statistics.median(times):.0f} | {max(times):.0f} |")
    return int(any(kind == "fault" for kind, _ in found))


if __name__ == "__main__":
    sys.exit(main())
