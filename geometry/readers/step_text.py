"""What a STEP file's text declares: the length unit and the tolerance of its geometry's context."""

import re
from typing import NamedTuple

from geometry.readers.reading import fault

_PREFIXES = {"$": 1.0, ".KILO.": 1e3, ".DECI.": 0.1, ".CENTI.": 1e-2, ".MILLI.": 1e-3, ".MICRO.": 1e-6, ".NANO.": 1e-9}
_MEASURE = re.compile(r"LENGTH_MEASURE\(([-+.0-9E]+)\),#(\d+)")


class Declared(NamedTuple):
    """In metres."""

    unit: float | None
    tolerance: float


def declared_in(text: str) -> Declared:
    """Units that no context names are spare. Where contexts differ, the kernel converts each; the first is given."""
    if "ISO-10303-21" not in text[:2000].upper():
        raise fault("cannot be read as STEP, which starts with ISO-10303-21")
    bare = re.sub(r"\s+", "", re.sub(r"'[^']*'|/\*.*?\*/", "", text, flags=re.DOTALL)).upper()
    entities = dict(re.findall(r"#(\d+)=([^;]*(?:UNIT|MEASURE)[^;]*);", bare))

    def unit_of(number: str, depth: int = 0) -> float | None:
        entity = entities.get(number, "")
        if metric := re.search(r"SI_UNIT\((?:\*,)?([^,]+),\.METRE\.\)", entity):
            return _PREFIXES.get(metric[1])
        derived = re.search(r"CONVERSION_BASED_UNIT\([^#]*#(\d+)", entity)
        return length_of(derived[1], depth + 1) if derived and depth < 4 else None

    def length_of(number: str, depth: int = 0) -> float | None:
        measure = _MEASURE.search(entities.get(number, ""))
        try:
            return float(measure[1]) * unit if measure and (unit := unit_of(measure[2], depth)) else None
        except ValueError:
            return None

    def named_by(context: str) -> list[str]:
        return re.findall(r"\d+", ",".join(re.findall(rf"{context}_ASSIGNED_CONTEXT\(\(([^)]*)\)", bare)))

    unit = next(filter(None, map(unit_of, named_by("GLOBAL_UNIT"))), None)
    return Declared(unit, max(filter(None, map(length_of, named_by("GLOBAL_UNCERTAINTY"))), default=0.0))
