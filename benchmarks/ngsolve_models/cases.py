"""Reads a case of tests/cases into SI, knowing only the units that those cases use."""

import math
import tomllib
from pathlib import Path

TESTS = Path(__file__).parents[2] / "tests"
INCH, POUND, GRAVITY = 0.0254, 0.45359237, 9.80665
UNITS = {
    "um": 1e-6,
    "mm": 1e-3,
    "in": INCH,
    "GPa": 1e9,
    "psi": POUND * GRAVITY / INCH**2,
    "kg/m^3": 1,
    "lb/in^3": POUND / INCH**3,
    "rad/s": 1,
    "rpm": math.pi / 30,
    "N*m": 1,
}


def read(name):
    """The tables of the named case."""
    return _in_si(tomllib.loads(path_of(name).read_text(encoding="utf-8")))


def path_of(name):
    """A case that is too slow for a test is kept with the benchmarks."""
    own = Path(__file__).parents[1] / f"{name}.toml"
    return own if own.exists() else TESTS / "cases" / f"{name}.toml"


def _in_si(table):
    """A table with its dimensions as numbers, and its diameters as radii."""
    found = {}
    for key, value in table.items():
        if isinstance(value, dict):
            found[key] = _in_si(value)
        elif key == "outline":
            found[key] = [[number * UNITS[table["outline_unit"]] for number in corner] for corner in value]
        elif isinstance(value, str) and " " in value:
            number, unit = value.split()
            found[key.replace("diameter", "radius")] = float(number) * UNITS[unit] / (2 if "diameter" in key else 1)
        else:
            found[key] = value
    return found
