"""Runs CalculiX on an exported deck, and reads its stresses back."""

import os
import subprocess

import numpy as np


def run(deck, threads=1):
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
    subprocess.run(["ccx", deck.stem], cwd=deck.parent, env=environment, capture_output=True, check=True, timeout=900)


def peak_principal(deck):
    """The largest principal stress at any node, in the last step of the results file."""
    block = deck.with_suffix(".frd").read_text().rsplit(" -4  STRESS", 1)[1].split("\n -3")[0]
    rows = [line for line in block.splitlines() if line.startswith(" -1")]
    stress = np.array([[float(line[start : start + 12]) for start in range(13, 85, 12)] for line in rows])
    return float(np.linalg.eigvalsh(stress[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).max())
