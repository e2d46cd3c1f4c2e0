"""How far a solid's peak at a hole or a keyway lies above that of plane stress, against the disc's thickness.

python benchmarks/thickness_gap.py
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import spinproof

HOLES = {"holes": [{"count": 6, "diameter": "20 mm", "pitch_radius": "80 mm"}]}
KEYWAY = {"keyway": {"width": "12 mm", "depth": "4 mm", "fillet": "2 mm"}}
TRIALS = [
    *(("holes1_stress", HOLES, each) for each in (10, 25, 60)),
    *(("keyway_stress", KEYWAY, each) for each in (6, 20)),
]


def main():
    print("| peak | thickness | solid over plane | solid's bound |\n|---|--:|--:|--:|")
    for name, cut, thickness in TRIALS:
        disc = {"outer_radius": "150 mm", "bore_radius": "20 mm", "thickness": f"{thickness} mm"}
        analysis = {"model": "solid", "tolerance": 0.02, "max_unknowns": 300_000}
        case = {"material": "steel-c45", "disc": disc, "load": {"speed": "3000 rpm"}, **cut}
        plane, solid = spinproof.check(case)[name], spinproof.check({**case, "analysis": analysis})[name]
        over, bound = solid.value / plane.value - 1, solid.error / solid.value
        print(f"| `{name}` | {thickness} mm | {over:+.1%} | {bound:.1%} |", flush=True)


if __name__ == "__main__":
    main()
