"""A mesh as its file gives it, whatever the format, and how its sets become regions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from geometry.base import Flags, Floats, Ints
from geometry.readers.placement import clusters
from geometry.readers.reading import REST, Stated, fault, listed, named

#: The dimension and the number of nodes of each kind of cell that is read. Nodes are in VTK's order.
KINDS = {
    "triangle": (2, 3),
    "triangle6": (2, 6),
    "quad": (2, 4),
    "quad8": (2, 8),
    "quad9": (2, 9),
    "tetra": (3, 4),
    "tetra10": (3, 10),
}
READ = "Triangles and quadrilaterals of first or second order are read, and ten-node tetrahedra"
#: A node is on a plane if it is within this share of the mesh's size of it.
ON_A_PLANE = 2e-5


class Keywords(NamedTuple):
    """What a format calls these, for messages."""

    material: str = "material"
    section: str = "section"
    support: str = "support"


@dataclass(frozen=True, eq=False)
class Elements:
    """Its cells are all of the file's highest dimension."""

    points: Floats  #: (n, 3), in the file's unit
    kinds: Sequence[str]
    cells: Ints  #: (cells, 10), filled out with −1
    sets: Mapping[str, Flags] = field(default_factory=dict)
    revolved: bool = False  #: whether its elements say that it is a section round the y axis
    materials: Mapping[str, Flags] = field(default_factory=dict)
    thicknesses: Mapping[str, tuple[Flags, float]] = field(default_factory=dict)  #: by the name of a set
    held: Flags | None = None  #: (n, 3): the displacements that supports fix
    keywords: Keywords = field(default_factory=Keywords)
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not len(self.cells):
            raise fault(f"has no elements with an area or a volume. {READ}")
        if self.cells.max() >= len(self.points) or any(
            self.cells[np.equal(self.kinds, kind), : KINDS[kind][1]].min() < 0 for kind in set(self.kinds)
        ):
            raise fault("has an element that names a node which is not there")
        if not np.abs(self.points[self.used]).max() < 1e12:
            raise fault("has a node whose coordinates are not finite numbers")

    @property
    def used(self) -> Ints:
        return np.unique(self.cells[self.cells >= 0])

    @property
    def dimension(self) -> int:
        return KINDS[self.kinds[0]][0]

    def members(self, name: str, key: str) -> Flags:
        known = {**self.sets, **self.materials} if key == "materials" else {**self.materials, **self.sets}
        known = {name: cells for name, cells in known.items() if cells.any()}
        if (found := named(name, known)) is None:
            raise fault(f"is not a set of elements in the file, whose sets are: {listed(known, 30)}", f"{key}.{name}")
        return known[found]


def padded(rows: Sequence[Sequence[int]]) -> Ints:
    return np.array([[*row, *[-1] * (10 - len(row))] for row in rows], dtype=np.int64).reshape(-1, 10)


class Regions(NamedTuple):
    tags: Ints  #: of each cell, into `names`
    names: tuple[str, ...]
    widths: dict[str, float]  #: of those that have one
    owners: dict[str, str]
    warnings: tuple[str, ...]


def regions_of(elements: Elements, stated: Stated, unit: float) -> Regions:
    """Cells share a region if they share their width's name and their material's. Of two sets, the later wins."""
    count = len(elements.cells)
    owners, keys = np.full(count, "", dtype=object), np.full(count, "", dtype=object)
    for name in stated.materials:
        owners[elements.members(name, "materials")] = name
    if len(loose := [name for name, cells in elements.materials.items() if (owners[cells] == "").any()]) > 1:
        cause = f"must say what each {elements.keywords.material} of the file is: {listed(loose)}. "
        raise fault(f'{cause}Write it like materials = {{"{loose[0]}" = "steel-c45"}}', "materials")
    sizes = {"": stated.thickness or np.nan, **dict(stated.widths)}
    for name, _ in stated.widths:
        keys[elements.members(name, "regions")] = name
    own, warnings = np.full(count, np.nan), tuple[str, ...]()
    for cells, thickness in elements.thicknesses.values():
        own[cells] = thickness * unit
    # A thickness of one is what programs write where none was given.
    if np.any(np.isfinite(own) & (own != unit)):
        several = np.nanmax(own) > np.nanmin(own)
        for name, (cells, thickness) in elements.thicknesses.items() if not stated.thickness else ():
            key = name if several else ""
            keys[cells & (keys == "")], sizes[key] = key, sizes[key] if key and key in sizes else thickness * unit
        warnings = _compared(np.array([sizes[key] for key in keys]), own, keys != "", elements.keywords)
    pairs = list(zip(keys.tolist(), owners.tolist(), strict=True))
    order = [REST, *(name for name, _ in stated.widths), *stated.materials]
    names = {pair: "+".join(dict.fromkeys(filter(None, pair))) or REST for pair in set(pairs)}
    ranked = sorted(set(names.values()), key=lambda name: (order.index(name) if name in order else len(order), name))
    if len(ranked) < len(names):
        raise fault("has a name that stands for two different sets of elements; rename one", "regions")
    return Regions(
        np.array([ranked.index(names[pair]) for pair in pairs]),
        tuple(ranked),
        {name: sizes[key] for (key, _), name in names.items() if np.isfinite(sizes[key])},
        {name: owner for (_, owner), name in names.items() if owner},
        warnings,
    )


def _compared(widths: Floats, own: Floats, by_name: Flags, keywords: Keywords) -> tuple[str, ...]:
    """One thickness may stand for one of the file's, and not for several."""
    differ = np.abs(widths - own) > 1e-4 * own
    rest = own[~by_name & np.isfinite(own)]
    if rest.size and np.ptp(rest) > 1e-4 * rest.max():
        cause = f"would stand for several that the file's {keywords.section} gives. "
        raise fault(f"{cause}Leave it out to use those, or give each set its own under regions", "thickness")
    return (f"The case's thickness is used, and the file's {keywords.section} has another.",) if differ.any() else ()


def require_no_hidden_mirror(elements: Elements, stated: Stated, axis: Floats, unit: float) -> None:
    """An end face that is held along the axis alone stands for a plane of symmetry."""
    if elements.held is None or stated.mid_plane is not None:
        return
    used, along = elements.used, int(np.abs(axis).argmax())
    points, held = elements.points[used], elements.held[used]
    levels, reach = points @ axis, ON_A_PLANE * np.ptp(points, axis=0).max()
    for level in (levels.min(), levels.max()):
        on_it = np.abs(levels - level) < reach
        fixed = on_it & held[:, along]
        sliding = fixed & (held[:, : 2 if elements.dimension == 2 else 3].sum(axis=1) < elements.dimension)
        if np.ptp(levels) > reach and sliding.sum() >= max(2, on_it.sum() / 4):
            keyword = elements.keywords.support
            cause = (
                f"is needed, since the file's {keyword} holds an end face along the axis. If the rotor is cut in half "
                f'there, add mid_plane = "{level * unit * 1e3 + 0:.6g} mm"; if it is whole, add ignore = ["{keyword}"]'
            )
            raise fault(cause, "mid_plane")


def on_seams(elements: Elements) -> tuple[str, ...]:
    """Nodes that coincide are joined. Between pieces that is a bond, and within one it would close a crack."""
    from scipy.sparse import coo_matrix, csgraph

    cells, used = elements.cells, elements.used
    rows, columns = np.nonzero(cells >= 0)
    links = coo_matrix((np.ones(len(rows)), (cells[rows, 0], cells[rows, columns])), shape=(len(elements.points),) * 2)
    pieces, points = csgraph.connected_components(links, directed=False)[1][used], elements.points[used]
    places = clusters(points, 1e-8 * np.ptp(points, axis=0).max())
    _, first, counts = np.unique(np.column_stack([places, pieces]), axis=0, return_index=True, return_counts=True)
    if counts.max() > 1:
        where = ", ".join(f"{each:.5g}" for each in points[first[counts.argmax()]])
        raise fault(f"has two nodes of one piece at ({where}), as a crack has. If it is none, merge them")
    bonded = "The mesh's pieces are taken to be bonded where their nodes coincide. For a fit, use [shaft] or [[ring]]."
    return (bonded,) if len(np.unique(places)) < len(used) else ()
