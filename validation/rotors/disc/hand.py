"""The hand models of a disc: uniform and thin, then of its real thickness or length."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from geometry.base import Floats
from geometry.shapes.disc import Disc
from geometry.shapes.profiles import corner_points
from validation.assessment.conditions import Loads
from validation.closed_form import rules
from validation.closed_form.lame import Annulus, Ends, Profile
from validation.closed_form.stack import Action, Stack, equivalent_stress
from validation.closed_form.torsion import polar_moment


class DiscHand:
    def __init__(self, disc: Disc, loads: Loads, *, ends: Ends = "plane_stress", shaped: bool = False) -> None:
        self.disc, self.loads, self.names = disc, loads, list(disc.materials)
        seat = (
            sum(high - low for low, high in disc.seat_spans) if disc.bore_spans else float(np.ptp(disc.polygon[:, 1]))
        )
        widths = {band.region: band.width for band in disc.bands}
        radii = [*([disc.shaft.bore_radius] if disc.shaft else []), disc.bore_radius, *disc.ring_radii]
        breaks = (
            *(loads.warming.radii if loads.warming else ()),
            *(r for r, _ in corner_points(disc.outline) if shaped),
        )
        layers = [
            Annulus(
                material,
                radii[index],
                radii[index + 1],
                seat if not shaped or name == "shaft" else disc.thickness if name == "disc" else widths[name],
                partial(loads.warming.at, name) if loads.warming else None,
                breaks,
                ends,
            )
            for index, (name, material) in enumerate(disc.materials.items())
        ]
        joints = [
            *([disc.shaft.interference] if disc.shaft else []),
            *(None if ring.bonded else ring.interference for ring in disc.rings),
        ]
        self.stack = Stack(tuple(layers), tuple(joints))
        pressed = self.names.index("disc")
        self.action = Action(loads.speed, loads.bore_pressure, loads.rim_traction, True, pressed, loads.rim_pull)
        self.solution = self.stack.solve(self.action)

    def profile(self, region: str, radii: Floats) -> Profile:
        return self.solution.profile(self.names.index(region), radii)

    def radii(self, region: str, count: int = 600) -> Floats:
        layer = self.stack.layers[self.names.index(region)]
        spread = np.geomspace(layer.start, layer.outer, count if layer.inner else 0)
        return np.unique(np.concatenate([np.linspace(layer.start, layer.outer, count), spread]))

    def peaks(self, region: str) -> dict[str, float]:
        profile = self.profile(region, self.radii(region))
        return {
            "max_hoop_stress": float(profile.hoop.max()),
            "max_radial_stress": float(profile.radial.max()),
            "max_von_mises": float(equivalent_stress(profile, self._shears[region]).max()),
        }

    @cached_property
    def values(self) -> dict[str, float | None]:
        """By the names of the quantities."""
        found: dict[str, float | None] = {}
        own: list[dict[str, float]] = []
        for region in self.names:
            peaks = self.peaks(region)
            found |= {f"{region}_{name}": value for name, value in peaks.items()}
            found[f"{region}_midplane_radial_stress"] = peaks["max_radial_stress"]
            if region != "shaft":
                own.append(peaks)
        found |= {name: max(peaks[name] for peaks in own) for name in own[0]}
        found["bore_hoop_stress"] = float(self.profile("disc", np.array([self.disc.bore_radius])).hoop[0])
        resting = self.stack.solve(Action(heated=False))
        for joint, region in enumerate(self.names[1:]):
            prefix = "" if region == "disc" else f"{region}_"
            found[f"{prefix}contact_pressure"] = float(self.solution.pressures[joint])
            found[f"{prefix}contact_pressure_at_rest"] = float(resting.pressures[joint])
            if self.stack.joints[joint] is not None:
                speed = self.stack.loosening_speed(replace(self.action, speed=0), joint)
                found[f"{prefix}loosening_speed"] = found[f"{prefix}lift_off_speed"] = speed
        return found

    @cached_property
    def _shears(self) -> dict[str, Floats | float]:
        """The shear on each radius from the torque that passes it, which is less the inertia already driven."""
        shears: dict[str, Floats | float] = dict.fromkeys(self.names, 0.0)
        if not self.loads.twisted:
            return shears
        if shaft := self.disc.shaft:
            torque = self.loads.torque + self.loads.rim_torque
            shears["shaft"] = torque * self.radii("shaft") / polar_moment(self.disc.bore_radius, shaft.bore_radius)
        layers = {name: layer for name, layer in zip(self.names, self.stack.layers, strict=True) if name != "shaft"}
        inside, driven = 0.0, {}
        for name, layer in layers.items():
            radii = self.radii(name)
            rings = layer.material.density * layer.width((radii[1:] + radii[:-1]) / 2) * np.diff(radii**4)
            driven[name] = inside + np.concatenate([[0], np.cumsum(rings)])
            inside = driven[name][-1]
        for name, layer in layers.items():
            radii = self.radii(name)
            torque = self.loads.rim_torque + self.loads.torque * (1 - driven[name] / inside)
            shears[name] = rules.torque_shear(torque, radii, np.maximum(layer.width(radii), 1e-6 * layer.outer))
        return shears
