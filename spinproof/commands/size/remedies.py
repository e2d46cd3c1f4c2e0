"""Which of a case's own inputs to change when there is no design, and to what."""

import copy
import json
import math
from collections.abc import Callable, Iterator
from typing import Any

from spinproof.case.faults import as_typed
from spinproof.commands.size.brief import Brief
from spinproof.commands.size.proof import Trial
from spinproof.commands.size.standards import shaft_radii

#: Whether a case, as its tables, has a design by hand.
Test = Callable[[dict[str, Any]], bool]
#: Each key of [design], its kind, and the ways that it may help to move.
_LEVERS = {
    "bore_radius": ("length", (1, -1)),
    "max_radius": ("length", (1,)),
    "max_width": ("length", (1,)),
    "max_rim_speed": ("velocity", (1,)),
    "mean_radius": ("length", (1, -1)),
    "outer_radius": ("length", (1, -1)),
    "thickness": ("length", (1, -1)),
    "rim_width": ("length", (1, -1)),
    "allowable_stress": ("stress", (1,)),
    "safety_factor": ("number", (-1,)),
}
_SIZES = ("mean_radius", "outer_radius", "thickness", "rim_width", "bore_radius")
_FACTORS = (1.06, 1.12, 1.25, 1.4, 1.6, 2, 2.5, 3.2, 4, 6, 10, 20, 50)
#: No remedy lowers a safety factor below this: on yield, and on the tensile strength of a brittle material.
_LEAST_FACTORS = (1.3, 3.0)
_MOST = 3


def blamed(brief: Brief, key: str) -> str:
    """A size that was only chosen is not to blame, but the limit that led to it."""
    name = key.removeprefix("design.")
    if name not in ("mean_radius", "outer_radius", "bore_radius", "max_width") or brief.table.given(name):
        return key
    return f"design.{next(iter(brief.table.given(*_LEVERS)), 'type')}"


def for_no_layout(brief: Brief, key: str, works: Test) -> str:
    """The least change to each of a few inputs, alone, that lets a design be laid out."""
    found: list[str] = []
    for options in _options(brief, blamed(brief, key)):
        if (text := next((text for text, data in options if works(data)), "")) and text not in found:
            found.append(text)
        if len(found) == _MOST:
            break
    if not found:
        return "No one change to the case's sizes or limits gives one. Change several together, or the duty."
    return f"By hand, there is one with {'; or with '.join(found)}."


def _options(brief: Brief, first: str) -> Iterator[Iterator[tuple[str, dict[str, Any]]]]:
    """For each input, its values from the nearest."""
    table, data = brief.table, brief.document.data

    def changed(place: str, key: str, value: Any, *dropped: str) -> tuple[str, dict[str, Any]]:
        other = copy.deepcopy(data)
        holder = other[place] if place else other
        for each in dropped:
            holder.pop(str(as_typed(holder, [each])[0]), None)
        holder[key] = value
        shown = json.dumps(value, ensure_ascii=False)
        return f"{'.'.join(filter(None, (place, key)))} = {shown}", other

    def scaled(name: str) -> Iterator[tuple[str, dict[str, Any]]]:
        (kind, ways), key = _LEVERS[name], str(as_typed(data["design"], [name])[0])
        old = brief.safety_factor if kind == "number" else getattr(table, name)
        for value in (old * factor**way for factor in _FACTORS for way in ways):
            if name == "bore_radius":
                value = next(iter(shaft_radii(value, inches=brief.inches)), value)  # noqa: PLW2901
            if kind != "number":
                yield changed(
                    "design",
                    key,
                    brief.typed(value * (1 + key.endswith("diameter")), kind, 5 if name == "bore_radius" else 3),
                )
            elif value >= _LEAST_FACTORS[brief.material.brittle]:
                yield changed("design", key, float(f"{value:.2g}"))

    names = [
        *table.given(*_LEVERS),
        *(["safety_factor"] if not table.given("allowable_stress", "safety_factor") else []),
    ]
    yield from map(scaled, sorted(names, key=lambda name: f"design.{name}" != first))
    for sizes in (*([name] for name in table.given(*_SIZES)), table.given(*_SIZES)[:2]):
        keys = [str(as_typed(data["design"], [name])[0]) for name in sizes]
        freed = {key: value for key, value in data["design"].items() if key not in keys}
        freed |= {"joint": "any"} if "bore_radius" in sizes and not table.given("joint", "shrink_fit") else {}
        yield iter([(f"no design.{' or '.join(keys)}", data | {"design": freed})] if keys else [])
    if table.type == "disc" and (table.bore_radius or table.joint):
        solid = {key: value for key, value in data["design"].items() if not key.startswith(("bore_", "joint"))}
        yield iter([("no bore, on stub shafts of your own design", data | {"design": solid})])
    if table.given("joint", "shrink_fit") and not table.profiled:
        yield iter([changed("design", "joint", "any", "shrink_fit")])
    if table.type == "rim":
        yield iter([changed("design", "type", "disc", *table.of_rims)])
    yield (changed("", "material", name) for name in ("steel-c45", "steel-34crnimo6") if data["material"] != name)
    if table.bore_radius and not table.shaft_material:
        yield iter([changed("design", "shaft_material", "steel-34crnimo6")])
    if "speed_fluctuation" in data["duty"]:
        allowed = brief.duty.energy / brief.duty.speed**2 / brief.inertia
        shares = (allowed * factor**way for factor in _FACTORS for way in (1, -1))
        yield (changed("duty", "speed_fluctuation", float(f"{share:.2g}")) for share in shares if share <= 0.3)
    if store := data["duty"].get("storage"):
        half = brief.top_speed - brief.duty.speed
        low, tops = (
            brief.typed(max(brief.duty.speed - half, 0), "speed", 6),
            (brief.top_speed / each for each in _FACTORS),
        )
        yield (
            changed("duty", "speed_range", [low, brief.typed(top, "speed", 3)])
            for top in tops
            if top > brief.duty.speed - half
        )
        energies = (brief.typed(brief.duty.energy / each, "energy", 3) for each in _FACTORS)
        yield (
            (f'duty.storage.energy = "{each}"', changed("duty", "storage", store | {"energy": each})[1])
            for each in energies
        )


def for_a_failure(trial: Trial) -> str:
    """The limit that the nearest design does meet."""
    brief = trial.design.brief
    start = f"Nothing that is free to change meets {brief.stress_key} within a designer's proportions."
    share, stronger = (
        1.02 * trial.utilisation,
        f"a stronger {'shaft_material' if trial.part == 'shaft' else 'material'}",
    )
    if brief.allowable == math.inf:
        return "Nothing that is free to change clears its hazards. Give the material a strength, to size it for that."
    if not math.isfinite(share):
        return start
    if brief.table.allowable_stress:
        stress = brief.typed(share * brief.allowable, "stress", 3)
        return f'{start} The nearest needs allowable_stress = "{stress}", or {stronger}.'
    if (factor := math.floor(10 * brief.safety_factor / share) / 10) >= _LEAST_FACTORS[brief.material.brittle]:
        return f"{start} The nearest needs safety_factor = {factor:g}, or {stronger}."
    return f"{start} The nearest needs {stronger}, with {share:.2g} times the strength."
