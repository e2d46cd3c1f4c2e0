"""What keeps a floating model on its axis: the bearing's reaction to unbalance, and the removal of rigid motion."""

from functools import partial

import numpy as np

from fea.loads import BodyForce, Traction
from fea.model import Motion
from fea.space import Space
from geometry.base import Floats

#: These leave every seat's gap as it is, and the loads along them must balance by themselves.
_OF_THE_AXIS = (Motion.Z, Motion.ABOUT_Z)


def _velocity(motion: Motion, x: Floats, _: object = None) -> Floats:
    index = list(Motion).index(motion)
    axis, places = np.eye(3)[index % 3], np.concatenate([x, 0 * x[: 3 - len(x)]])
    along = np.multiply.outer(axis, np.ones(x.shape[1:]))
    return np.asarray(along if index < 3 else np.cross(along, places, axis=0))[: len(x)]


def _momentum(density: Floats, motion: Motion, x: Floats) -> Floats:
    return density * _velocity(motion, x)


class RigidBodyModes:
    def __init__(self, space: Space) -> None:
        model, fields = space.model, [partial(_velocity, motion) for motion in space.model.floating]
        self._modes = np.array([field(space.x).T.ravel() for field in fields]).reshape(-1, space.size)
        self._sideways = np.array([motion not in _OF_THE_AXIS for motion in model.floating], dtype=bool)
        #: (modes, unknowns): those that move a body across its seat.
        self.play: Floats = self._modes[self._sideways]
        self._fits: list[tuple[Floats, Floats]] = []
        self._reactions = self._modes
        if not fields:
            return
        bodies = space.by_cell([part.body for part in space.parts])
        moments = np.array([BodyForce(field).forces(space) for field in fields])
        for body in np.unique(bodies):
            own = np.isin(np.arange(space.size) // space.components, space.nodes[bodies == body])
            self._fits.append((own * self._modes, np.linalg.solve(own * moments @ self._modes.T, own * moments)))
        if model.bearing:
            rotor = tuple(part.region for part in space.parts if part.region != "shaft")
            patterns = [Traction(model.bearing, rotor, field=field).forces(space) for field in fields]
        else:
            density = space.by_cell([part.material.density for part in space.parts])[:, None]
            patterns = [BodyForce(partial(_momentum, density, motion)).forces(space) for motion in model.floating]
        self._reactions = np.linalg.solve(patterns @ self._modes.T, patterns)

    def balanced(self, forces: Floats) -> Floats:
        """With a reaction to any force across the axis, and to any couple that would tilt it."""
        return np.asarray(forces - (self._sideways * (self._modes @ forces)) @ self._reactions)

    def removed_from(self, displacement: Floats) -> Floats:
        """Pins sit on the outline, so each body shifts and turns as it grows. This is that by least squares."""
        return np.asarray(displacement - sum(fit @ displacement @ modes for modes, fit in self._fits))
