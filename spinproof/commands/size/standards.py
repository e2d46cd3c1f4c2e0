"""Shafts and parallel keys that can be bought. Tables are from reproductions of the standards."""

import math
from typing import NamedTuple

INCH = 0.0254
#: Diameters in mm, after ISO/R 775.
_METRIC_SHAFTS = (
    6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 19, 20, 22, 24, 25, 28, 30, 32, 35, 38, 40, 42, 45, 48, 50, 55, 60, 65, 70, 75,
    80, 85, 90, 95, 100, 110, 120, 125, 130, 140, 150, 160, 170, 180, 190, 200, 220, 240, 250, 260, 280, 300, 320, 340,
    360, 380, 400, 420, 440, 450, 460, 480, 500,
)  # fmt: skip
#: In sixteenths of an inch, as bar is stocked.
_INCH_SHAFTS = (*range(4, 16), *range(16, 48, 2), *range(48, 96, 4), *range(96, 160, 8), *range(160, 305, 16))
#: ISO 773 and DIN 6885, in mm. Up to each diameter: width, height, depth in the hub, and the least corner radius.
_METRIC_KEYS = {
    8: (2, 2, 1.0, 0.08), 10: (3, 3, 1.4, 0.08), 12: (4, 4, 1.8, 0.08), 17: (5, 5, 2.3, 0.16), 22: (6, 6, 2.8, 0.16),
    30: (8, 7, 3.3, 0.16), 38: (10, 8, 3.3, 0.25), 44: (12, 8, 3.3, 0.25), 50: (14, 9, 3.8, 0.25),
    58: (16, 10, 4.3, 0.25), 65: (18, 11, 4.4, 0.25), 75: (20, 12, 4.9, 0.4), 85: (22, 14, 5.4, 0.4),
    95: (25, 14, 5.4, 0.4), 110: (28, 16, 6.4, 0.4), 130: (32, 18, 7.4, 0.4), 150: (36, 20, 8.4, 0.7),
    170: (40, 22, 9.4, 0.7), 200: (45, 25, 10.4, 0.7), 230: (50, 28, 11.4, 0.7), 260: (56, 32, 12.4, 1.2),
    290: (63, 32, 12.4, 1.2), 330: (70, 36, 14.4, 1.2), 380: (80, 40, 15.4, 2.0), 440: (90, 45, 17.4, 2.0),
    500: (100, 50, 19.5, 2.0),
}  # fmt: skip
#: ASME B17.1, in inches. Up to each diameter: width and height.
_INCH_KEYS = {
    7 / 16: (3 / 32,) * 2, 9 / 16: (1 / 8,) * 2, 7 / 8: (3 / 16,) * 2, 1.25: (1 / 4,) * 2, 1.375: (5 / 16,) * 2,
    1.75: (3 / 8,) * 2, 2.25: (1 / 2,) * 2, 2.75: (5 / 8,) * 2, 3.25: (3 / 4,) * 2, 3.75: (7 / 8,) * 2, 4.5: (1, 1),
    5.5: (1.25, 1.25), 6.5: (1.5, 1.5), 7.5: (1.75, 1.5), 9: (2, 1.5), 11: (2.5, 1.75), 13: (3, 2), 15: (3.5, 2.5),
    18: (4, 3), 22: (5, 3.5),
}  # fmt: skip


class Key(NamedTuple):
    standard: str
    width: float
    height: float
    depth: float  #: of the hub's keyway beyond the bore, on its centre line
    fillet: float


def shaft_radii(least: float, *, inches: bool) -> list[float]:
    """Rising, from the first that is no less."""
    sizes = [each * INCH / 32 for each in _INCH_SHAFTS] if inches else [each / 2e3 for each in _METRIC_SHAFTS]
    return [radius for radius in sizes if radius >= least * (1 - 1e-9)]


def key_for(radius: float, *, inches: bool) -> Key | None:
    unit, table = (INCH, _INCH_KEYS) if inches else (1e-3, _METRIC_KEYS)
    row = next((row for most, row in table.items() if 2 * radius <= most * unit * (1 + 1e-9)), None)
    if row is None or radius < 0.003 * (1 - 1e-9):
        return None
    if not inches:
        return Key("ISO 773", *(unit * each for each in row))
    width, height = (unit * each for each in row)
    # Half of the height is in the hub at the keyway's sides, with 0.005 in to spare.
    depth = height / 2 + 0.005 * INCH - (radius - math.sqrt(radius**2 - width**2 / 4))
    return Key("ASME B17.1", width, height, round(depth / INCH, 3) * INCH, width / 50)
