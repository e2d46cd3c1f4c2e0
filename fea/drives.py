"""Torque that enters a rotor through a key or through bolts, as pressure alone.

Each is a unit load whose factor is the size of the torque. `sense` is 1 if that is anticlockwise, and −1 if not.
"""

from dataclasses import dataclass

import numpy as np

from fea.loads import Traction
from fea.space import Space
from geometry.base import Floats, cross, rotation
from geometry.mesh import with_images


@dataclass(frozen=True)
class KeyTorque:
    """The key presses on one flank, and the shaft presses as hard on the opposite half of the bore.

    Along the flat of the flank, from s = 0 to 1, pressure goes as s(1 − s). Round the bore it goes as the cosine.
    """

    angle: float  #: of the keyway
    flat: tuple[float, float]  #: of the flank, along the keyway's centre line
    hub: tuple[str, ...]  #: the regions that have the bore
    sense: int

    def forces(self, space: Space) -> Floats:
        along, across = rotation(self.angle).T * [[1], [self.sense]]

        def on_the_flank(x: Floats, _: Floats) -> Floats:
            share = (np.tensordot(along, x[:2], 1) - self.flat[0]) / (self.flat[1] - self.flat[0])
            pressure = np.where(np.tensordot(across, x[:2], 1) > 0, share * (1 - share), 0)
            return np.asarray(np.multiply.outer(across, pressure))

        def on_the_bore(power: int) -> Floats:
            """The keyway takes a piece out of the cosine, and a term with the sine in it makes up for that."""

            def field(x: Floats, _: Floats) -> Floats:
                outward = x[:2] / np.hypot(x[0], x[1])
                cosine, sine = np.tensordot([-across, along], outward, 1)
                return np.asarray(outward * np.maximum(cosine, 0) * sine**power)

            return Traction(with_images("bore", "seat"), self.hub, field=field).forces(space)

        key = Traction(with_images("key_flank"), field=on_the_flank).forces(space)
        shaft = np.array([on_the_bore(0), on_the_bore(1)])
        sums = [_in_plane(space, each).sum(axis=0) for each in (key, *shaft)]
        return _per_torque(space, key - np.linalg.solve(np.transpose(sums[1:]), sums[0]) @ shaft)


@dataclass(frozen=True)
class BoltTorque:
    """Each bolt bears on the leading half of its hole, with a pressure that goes as the cosine. They share equally."""

    edge: str
    radius: float  #: of a hole
    sense: int

    def forces(self, space: Space) -> Floats:
        def field(x: Floats, normal: Floats) -> Floats:
            centre = x[:2] + self.radius * normal[:2]
            ahead = self.sense * np.array([-centre[1], centre[0]]) / np.hypot(*centre)
            return np.asarray(-normal[:2] * np.maximum(-np.sum(normal[:2] * ahead, axis=0), 0))

        return _per_torque(space, Traction(with_images(self.edge), field=field).forces(space))


def _in_plane(space: Space, forces: Floats) -> Floats:
    return forces.reshape(-1, space.components)[:, :2]


def _per_torque(space: Space, forces: Floats) -> Floats:
    return np.asarray(forces / abs(cross(space.x[:2].T, _in_plane(space, forces)).sum() * space.model.copies))
