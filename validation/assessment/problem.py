"""A rotor under its loads, apart from any model of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fea.loads import Acceleration, Heat, Interference, Load, Loading, Pressure, ShaftTorsion, Spin, Torque
from fea.singularities import BoundaryLoads
from geometry.base import Floats
from geometry.coordinates import Coordinates
from geometry.mesh import with_images
from geometry.shapes.rotor import Moments, Ring, Rotor, Shaft
from validation.assessment.conditions import Assembly, Loads, Options, TemperatureField
from validation.assessment.states import Envelope, States
from validation.closed_form.torsion import polar_moment
from validation.results.states import State


@dataclass(frozen=True)
class Fit:
    """A seat, and the names of its quantities start with `prefix`."""

    edge: str
    prefix: str
    region: str  #: the outer part
    interference: float  #: radial, at its tightest
    radius: float
    length: float
    assembly: Assembly
    inertia_share: float = 1.0  #: of the rotor's inertia, that outside this seat
    idle: bool = False  #: bolts carry the torque past it

    @property
    def tolerance(self) -> float:
        return self.assembly.tolerance

    @property
    def on_shaft(self) -> bool:
        return not self.prefix

    def interference_in(self, state: State) -> float:
        return self.interference - self.tolerance if self.region in (state.loosest or ()) else self.interference

    def carried(self, torques: tuple[float, float]) -> float:
        """The torque that crosses the seat."""
        return 0.0 if self.idle else torques[0] * self.inertia_share + torques[1]


@dataclass(frozen=True)
class _Rise:
    temperature: TemperatureField
    coordinates: Coordinates

    def __call__(self, region: str, x: Floats) -> Floats:
        return self.temperature.at(region, self.coordinates.radius(x))


@dataclass(frozen=True)
class Problem:
    rotor: Rotor
    loads: Loads
    options: Options
    #: Where a model has a truer shape than the rotor's drawing.
    weigh: Callable[[], Moments] | None = None
    #: Gives the unit load of a torque in either sense, if a key or bolts carry that in place of shear on the bore.
    drive: Callable[[int], Load] | None = None
    bolted_at: float = 0.0  #: the radius of any bolt circle that carries the torque past the bore
    estimated: bool = False  #: whether its strengths are derated by a rule of thumb

    @cached_property
    def fits(self) -> tuple[Fit, ...]:
        options, fits = self.options, []
        for region, radius, length, interference, outside in self.rotor.seats:
            if outside is None:
                idle = bool(self.bolted_at)
                fit = Fit("seat", "", region, interference, radius, length, options.assembly, idle=idle)
            else:
                assembly = dict(options.ring_assemblies).get(region, replace(options.assembly, tolerance=0.0))
                share = (outside + self._on_the_rim.polar) / self.inertia
                fit = Fit(f"{region}_seat", f"{region}_", region, interference, radius, length, assembly, share)
            fits.append(fit)
        return tuple(fits)

    @cached_property
    def regions(self) -> tuple[str, ...]:
        """The rotor's own, from the inside out."""
        return tuple(region for region in self.rotor.materials if region != "shaft")

    @cached_property
    def own_moments(self) -> Moments:
        """Without any blades."""
        return self.weigh() if self.weigh else self.rotor.moments()

    @cached_property
    def moments(self) -> Moments:
        return Moments.total([self.own_moments, self._on_the_rim])

    @property
    def _on_the_rim(self) -> Moments:
        if not (blades := self.loads.blades):
            return Moments()
        return Moments.of_slab(blades.count * blades.mass, blades.inertia, (self.rotor.rim_level,) * 2)

    @property
    def inertia(self) -> float:
        return self.moments.polar

    @property
    def mass(self) -> float:
        return self.moments.mass

    @cached_property
    def states(self) -> Envelope:
        return Envelope(self.loads, [fit.region for fit in self.fits if fit.tolerance], self.options.occurring)

    @property
    def running(self) -> States:
        """The states that pictures and hot spots show: at speed and temperature, with the tightest fits."""
        return self.states.running(self.states.assembled[0])

    def reversal(self, state: State) -> States:
        """Where a swinging torque passes through zero, if a key or bolts then change flanks, so that stress turns."""
        ends = np.array(self.loads.torques)
        high, low = ends.sum(axis=1)[[0, -1]]
        if not (self.drive and state.loaded and high * low < 0):
            return ()
        torque = float(ends[0, 0] + (ends[1, 0] - ends[0, 0]) * high / (high - low))
        return (replace(state, torques=(torque, -torque)),)

    @property
    def shaft_fit(self) -> Fit | None:
        return next((fit for fit in self.fits if fit.on_shaft), None)

    @property
    def shaft_polar_moment(self) -> float:
        assert self.shaft_fit and self.rotor.shaft  # noqa: PT018
        return polar_moment(self.shaft_fit.radius, self.rotor.shaft.bore_radius)

    def loads_in(self, state: State) -> Loads:
        """Those of one state alone."""
        loads = self.loads
        steady = (loads.bore_pressure, loads.rim_traction) if state.loaded else (0.0, 0.0)
        warming = loads.warming if state.warm else None
        return Loads(state.speed, *self.at_the_ends(state.torques), None, *steady, warming, blades=loads.blades)

    def at_the_ends(self, torques: tuple[float, float]) -> tuple[float, float]:
        """The torque that accelerates the rotor's own mass, and the one that leaves at its rim, for any blades too."""
        blades = torques[0] * self._on_the_rim.polar / self.inertia
        return torques[0] - blades, torques[1] + blades

    def rings_in(self, state: State) -> tuple[Ring, ...]:
        overlaps = {fit.region: fit.interference_in(state) for fit in self.fits}
        return tuple(replace(band.ring, interference=overlaps.get(band.region, 0.0)) for band in self.rotor.bands)

    def shaft_in(self, state: State) -> Shaft | None:
        shaft, fit = self.rotor.shaft, self.shaft_fit
        return replace(shaft, interference=fit.interference_in(state)) if shaft and fit else None

    @property
    def boundary_loads(self) -> BoundaryLoads:
        loads, pressed, sheared = self.loads, set[str](), set[str]()
        if loads.bore_pressure:
            pressed.update(with_images("bore", "seat"))
        if loads.rim_traction or loads.blades:
            pressed.update(with_images("rim"))
        if loads.twisted and not self.drive:
            sheared.update(self._driven)
        if loads.driven_at_rim:
            sheared.update(with_images("rim"))
        rises = loads.warming.parts if loads.warming else ()
        return BoundaryLoads(frozenset(pressed), frozenset(sheared), loads.warming is not None, rises)

    def loading(self, state: State, coordinates: Coordinates) -> Loading:
        """The unit loads and their factors, for a model in these coordinates."""
        loads, (torque, rim_torque) = self.loads, state.torques
        terms: Loading = tuple((Interference(fit.edge), fit.interference_in(state)) for fit in self.fits)
        if state.loaded:
            terms += (
                (Pressure(with_images("bore", "seat")), loads.bore_pressure),
                (Pressure(with_images("rim")), -loads.rim_traction),
            )
        whole = torque + rim_torque
        terms += (
            (self.drive(1 if whole > 0 else -1), abs(whole))
            if self.drive
            else (Torque(self._driven, self.regions), whole),
            (Torque(with_images("rim")), -self.at_the_ends(state.torques)[1]),
            (Acceleration(self.regions), torque and torque / self.inertia),
        )
        for fit in self.fits:
            if not fit.on_shaft:  # Friction carries torque out to each ring, as uniform shear.
                carried, inner = fit.carried(state.torques), self.regions[: self.regions.index(fit.region)]
                edges = with_images(fit.edge)
                terms += ((Torque(edges, (fit.region,)), carried), (Torque(edges, inner), -carried))
        if self.shaft_fit:
            terms += ((ShaftTorsion("shaft", self.shaft_polar_moment), whole),)
        if state.warm and loads.warming:
            terms += ((Heat(_Rise(loads.warming, coordinates), loads.warming.radii), 1.0),)
        return tuple(term for term in (*terms, (Spin(), state.speed**2)) if term[1])

    @property
    def _driven(self) -> tuple[str, ...]:
        return with_images("seat" if "shaft" in self.rotor.materials else "bore")
