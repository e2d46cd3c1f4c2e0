"""A structure to solve: its parts, how they are held, and where they touch."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import product

from fea.idealisation import Idealisation
from geometry.materials import Material
from geometry.points import Position


class SolveError(RuntimeError):
    """A solution failed one of its own checks, so no number from it may be used."""


@dataclass(frozen=True)
class Part:
    """Parts of one `body` are bonded. Bodies are numbered outward, and meet only at seats."""

    region: str
    material: Material
    thickness: float = 1.0
    body: int = 0


@dataclass(frozen=True)
class Roller:
    """No movement normal to a straight edge, as on a plane of symmetry."""

    edge: str


@dataclass(frozen=True)
class Antisymmetric:
    """No movement but normal to a flat boundary, as on a plane of antisymmetry."""

    edge: str


@dataclass(frozen=True)
class Dirichlet:
    """These displacement components are zero on the edge, or everywhere if there is no edge."""

    edge: str | None
    components: tuple[int, ...]
    meeting: str | None = None  #: only where the edge meets this one


@dataclass(frozen=True)
class Coupled:
    """The edges share one unknown: their movement in the second coordinate, with no net force."""

    edges: tuple[str, ...]


@dataclass(frozen=True)
class Cyclic:
    """`edge` moves as `master` does, turned by `angle`."""

    edge: str
    master: str
    angle: float


@dataclass(frozen=True)
class Pin:
    """Stops a rigid motion, at the region's node furthest `toward` a direction. It must carry no force."""

    region: str
    component: int
    toward: Position = (1.0, 0.0)


class Motion(Enum):
    """A rigid motion: along an axis, or round one."""

    X = auto()
    Y = auto()
    Z = auto()
    ABOUT_X = auto()
    ABOUT_Y = auto()
    ABOUT_Z = auto()


#: For each motion, the component that a pin holds, and the way toward it.
_PINS = {
    Motion.X: (0, (1.0, 0.0)),
    Motion.Y: (1, (1.0, 0.0)),
    Motion.Z: (2, (1.0, 0.0)),
    Motion.ABOUT_X: (2, (0.0, 1.0)),
    Motion.ABOUT_Y: (2, (-1.0, 0.0)),
    Motion.ABOUT_Z: (1, (-1.0, 0.0)),
}
IN_PLANE = (Motion.X, Motion.Y, Motion.ABOUT_Z)


def pins(regions: Iterable[str], motions: Iterable[Motion]) -> tuple[Pin, ...]:
    """Just enough to stop these motions of each region's body."""
    return tuple(Pin(region, *_PINS[motion]) for region, motion in product(regions, motions))


Support = Roller | Antisymmetric | Dirichlet | Coupled | Cyclic | Pin


@dataclass(frozen=True)
class Model:
    """A boundary-value problem, less its loads and its mesh."""

    idealisation: Idealisation
    parts: tuple[Part, ...]
    supports: tuple[Support, ...]
    #: Cylindrical edges where two bodies press on each other without friction.
    seats: tuple[str, ...] = ()
    #: How many such meshes make the whole rotor.
    copies: int = 1
    #: Whether every second copy is a mirror image.
    mirrored: bool = False
    #: The motions that only pins stop, in a model whose symmetry does not hold it on its axis.
    floating: tuple[Motion, ...] = ()
    #: The edges that carry the unbalance of such a model. With none, it turns about its centre of mass.
    bearing: tuple[str, ...] = ()
    #: Σ m·r of any masses that hang on the edge `rim`. Spin pulls on that edge with this times the squared speed.
    rim_pull: float = 0.0

    def parts_of(self, regions: Iterable[str]) -> list[Part]:
        """The part of each region."""
        by_region = {part.region: part for part in self.parts}
        return [by_region[name] for name in regions]
