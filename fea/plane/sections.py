"""Lays stress classification lines across the parts that meet at each singular point.

As in pressure-vessel practice, each line is normal to a surface and crosses one part. It starts a little way along
that surface, so that it clears the point and whatever lies straight across from it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fea.model import Model
from fea.singularities import Corner, Section
from geometry.base import Flags, Floats, Ints, as_position, cross, twice_areas
from geometry.mesh import SIDE_ENDS, Mesh
from geometry.quadrature import lattice

#: A line starts this share of its own length from the point, if the surface is that long.
_CLEARANCE = 1 / 32
#: A point's own stress reaches this share of its shortest line. There, that of a square step is down to about the
#: linearised stress.
REACH = 1 / 4
#: Each side is followed by this many chords, and a turn of more than this between two of them ends a smooth surface.
_CHORDS, _KINK = 16, np.radians(12)


@dataclass(frozen=True, eq=False)
class _Outline:
    """The chords round regions that are one body, of one material and one axial size. Each has them on its left."""

    starts: Floats
    ends: Floats
    following: Ints
    on_cut: Flags
    regions: frozenset[str]

    @classmethod
    def of(cls, mesh: Mesh, regions: frozenset[str], cuts: Sequence[str]) -> "_Outline":
        cells, sides = np.nonzero(mesh.outline(regions))
        runs = np.array([mesh.place(lattice(_CHORDS, 1) @ np.eye(3)[ends]) for ends in SIDE_ENDS])[sides, cells]
        clockwise = twice_areas(mesh.points[mesh.cells[cells]]) < 0
        ends = mesh.cells[cells[:, None], SIDE_ENDS[sides]]
        runs[clockwise], ends[clockwise] = runs[clockwise, ::-1], ends[clockwise, ::-1]
        leaving = dict(zip(ends[:, 0].tolist(), range(len(ends)), strict=True))
        following = np.arange(len(ends) * _CHORDS).reshape(-1, _CHORDS) + 1
        following[:, -1] = [_CHORDS * leaving[vertex] for vertex in ends[:, 1].tolist()]
        on_cut = np.repeat(mesh.on_edges(cuts)[cells, sides], _CHORDS)
        return cls(runs[:, :-1].reshape(-1, 2), runs[:, 1:].reshape(-1, 2), following.ravel(), on_cut, regions)

    @property
    def turns(self) -> Floats:
        """From each chord to the next; negative round a fillet or a hole."""
        steps = self.ends - self.starts
        return np.asarray(
            np.arctan2(cross(steps, steps[self.following]), np.sum(steps * steps[self.following], axis=1))
        )

    def sections(self, corner: Corner) -> Iterator[Section]:
        """One from each of the two surfaces that meet at the point."""
        first = int(corner.distance(self.starts.T).argmin())
        preceding, smooth = np.argsort(self.following), np.abs(self.turns) < _KINK
        ahead = _surface(first, self.following, smooth)
        behind = _surface(int(preceding[first]), preceding, smooth[preceding])
        # In an acute wedge, lines near the tip only cross the tip.
        acute = self.turns[behind[0]] > np.pi / 2 + _KINK / 10
        for chords, other, points in ((ahead, behind, self.starts), (behind, ahead, self.ends)):
            found = None
            for start, chord in self._stations(chords, points, backward=chords is behind):
                end, hit = self._across(start, chord)
                if hit >= 0 and not self.on_cut[chord] and not (acute and hit in other):
                    found = Section(as_position(start), as_position(end), self.regions, bool(self.on_cut[hit]))
                    if corner.distance(start) >= _CLEARANCE * np.linalg.norm(end - start):
                        break
            if found:
                yield found

    def clear_of_fillets(self, corner: Corner) -> float:
        """How far from a point its own stress may be taken to reach, without hiding a fillet's true peak."""
        bent = (self.turns < -1e-6) & (self.turns > -_KINK)
        radii = np.linalg.norm(self.ends - self.starts, axis=1)[bent] / -self.turns[bent]
        return float(np.maximum(corner.distance(self.ends[bent].T), REACH * radii).min(initial=np.inf))

    def _stations(self, chords: list[int], points: Floats, *, backward: bool) -> Iterator[tuple[Floats, int]]:
        """Points along a surface, each a fifth further from its start than the last, up to its middle."""
        steps = (self.ends - self.starts)[chords] * (-1 if backward else 1)
        lengths = np.linalg.norm(steps, axis=1)
        run = np.cumsum(lengths)
        for distance in run[-1] / 2 * 1.2 ** np.arange(-45.0, 1):
            index = int(np.searchsorted(run, distance))
            yield points[chords[index]] + steps[index] * (1 - (run[index] - distance) / lengths[index]), chords[index]

    def _across(self, start: Floats, chord: int) -> tuple[Floats, int]:
        """Where the inward normal from a point on a chord leaves the part, and by which chord; -1 if by none."""
        steps, offsets = self.ends - self.starts, self.starts - start
        normal = np.array([-steps[chord, 1], steps[chord, 0]])
        facing = cross(normal, steps)
        divisor = np.where(facing > 0, facing, np.nan)
        depth, along = cross(offsets, steps) / divisor, cross(offsets, normal) / divisor
        depth = np.where((depth > 0) & (along >= -1e-9) & (along <= 1 + 1e-9), depth, np.inf)
        hit = int(depth.argmin())
        return (start + depth[hit] * normal, hit) if np.isfinite(depth[hit]) else (start, -1)


def _surface(first: int, onward: Ints, smooth: Flags) -> list[int]:
    """The chords from this one to the next kink."""
    chords = [first]
    while smooth[chords[-1]] and onward[chords[-1]] != first:
        chords.append(int(onward[chords[-1]]))
    return chords


def with_sections(corners: Sequence[Corner], mesh: Mesh, model: Model, cuts: Sequence[str]) -> tuple[Corner, ...]:
    """The corners, with the lines and the reach of each that may be singular."""
    alike: dict[object, set[str]] = {}
    for part in model.parts:
        alike.setdefault((part.body, part.material, part.thickness), set()).add(part.region)
    singular = {region for corner in corners if corner.cause for region in corner.regions}
    outlines = [_Outline.of(mesh, frozenset(regions), cuts) for regions in alike.values() if regions & singular]

    def lined(corner: Corner) -> Corner:
        own = [outline for outline in outlines if outline.regions & corner.regions]
        sections = tuple(section for outline in own for section in outline.sections(corner))
        lengths = [each.whole_length for each in sections]
        reach = min(REACH * float(min(lengths, default=0)), *(outline.clear_of_fillets(corner) for outline in own))
        return replace(corner, sections=sections, reach=max(reach, 4 * corner.core))

    return tuple(lined(corner) if corner.cause else corner for corner in corners)
