"""Reads the mesh of an Abaqus or CalculiX deck. A keyword that would change it is used, or else refused."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from geometry.base import Flags, Floats
from geometry.readers.abaqus_cards import Card, cards_of, squeezed
from geometry.readers.elements import KINDS, READ, Elements, Keywords, padded
from geometry.readers.reading import Include, fault, listed

Label = tuple[str, int]  #: an instance's name in capitals, and a number in it
_FLAT = {"3": "triangle", "6": "triangle6", "4": "quad", "8": "quad8", "9": "quad9", "65": "triangle6"}
_SYMMETRIES = {"XSYMM": (1,), "YSYMM": (2,), "ZSYMM": (3,), "PINNED": (1, 2, 3), "ENCASTRE": (1, 2, 3)}
#: These say nothing of the rotor's shape or mass: properties, which the case gives, and names and output.
_IDLE = re.compile(
    "HEADING|PREPRINT|RESTART|PHYSICALCONSTANTS|AMPLITUDE|SURFACE|SURFACEINTERACTION|SURFACEBEHAVIOR|FRICTION|"
    "TRANSFORM|ORIENTATION|SECTIONCONTROLS|HOURGLASSSTIFFNESS|TRANSVERSESHEARSTIFFNESS|TIMEPOINTS|UNITSYSTEM|"
    "ELASTIC|EXPANSION|PLASTIC|CONDUCTIVITY|SPECIFICHEAT|DAMPING|CREEP|CYCLICHARDENING|DEFORMATIONPLASTICITY|"
    "DAMAGEINITIATION|DAMAGEEVOLUTION|RATEDEPENDENT|DEPVAR|USERMATERIAL|ASSEMBLY|ENDASSEMBLY"
)
#: These weigh, load or hold the rotor, which only the case may do. They are left out, with a warning.
_ACTING = re.compile(
    "DENSITY|BOUNDARY|[CD]S?LOAD|TEMPERATURE|INITIALCONDITIONS|EQUATION|MPC|TIE|(KINEMATIC|DISTRIBUTING)?COUPLING|KINEMATIC|"
    "DISTRIBUTING|RIGIDBODY|CYCLICSYMMETRYMODEL|INERTIARELIEF"
)
#: Within a step, only these matter besides.
_CHANGING = re.compile("MODELCHANGE|CONTACTPAIR|CONTACT|CONTACTINTERFERENCE|CHANGESOLIDSECTION")


class _Element(NamedTuple):
    kind: str  #: "line" for any that has no area
    family: str
    nodes: list[Label]
    card: Card


class _Section(NamedTuple):
    card: Card
    scope: str
    thickness: float | None


@dataclass
class _Sets:
    """Members are looked up last, so a set may be named before it is defined."""

    items: dict[str, list[tuple[Card, str, str | range]]] = field(default_factory=lambda: defaultdict(list))
    spelt: dict[str, str] = field(default_factory=dict)

    def add(self, card: Card, scope: str, name: str, owner: str, items: list[str | range]) -> None:
        self.spelt.setdefault(key := _qualified(scope, name), name)
        self.items[key] += [(card, owner, item) for item in items]

    def members(self, card: Card, scope: str, item: str | range, labels: Collection[Label]) -> set[Label]:
        found, seen, waiting = set[Label](), set[str](), [(card, scope, item)]
        while waiting:
            card, scope, item = waiting.pop()
            if isinstance(item, range):
                few = item if len(item) < len(labels) else None
                found |= (
                    {(scope, each) for each in few} if few else {a for a in labels if a[0] == scope and a[1] in item}
                )
                continue
            owner, _, last = (key := _qualified(scope, item)).rpartition(".")
            if re.fullmatch("[0-9]{1,12}", last) and key not in self.items:
                found.add((owner, int(last)))
            elif key not in self.items:
                raise card.fault(f"names the set {item[:40]}, which is not in the deck")
            elif key not in seen:
                seen.add(key)
                waiting += self.items[key]
        return {label for label in found if label in labels}


def _qualified(scope: str, name: str) -> str:
    return ".".join(filter(None, (scope, name.replace('"', "").upper())))


def read_deck(text: str, include: Include, ignore: Collection[str] = ()) -> Elements:
    deck, skipped = _Deck(), {squeezed(keyword) for keyword in ignore}
    for card, scope, move in _placed(cards_of(text, include)):
        if card.keyword not in skipped:
            deck.take(card, scope, move)
    return deck.elements_read()


def _placed(cards: list[Card]) -> Iterator[tuple[Card, str, Callable[[Floats], Floats]]]:
    """Each card with the instance that it belongs to, and how that is moved. A part's come once for each instance."""
    parts, instances, outer = dict[str, list[Card]](), dict[str, list[Card]](), list[Card]()
    current, stepping = outer, False
    for card in cards:
        if card.keyword in ("PART", "INSTANCE"):
            home, name = parts if card.keyword == "PART" else instances, card.need("NAME").upper()
            if current is not outer or name in home:
                raise card.fault("repeats a name, or comes before the last one has ended")
            current = home[name] = [card]
        elif card.keyword in ("ENDPART", "ENDINSTANCE"):
            current = outer
        elif card.keyword in ("STEP", "ENDSTEP"):
            stepping = card.keyword == "STEP"
        elif not stepping or any(
            kind.fullmatch(card.keyword) for kind in (_ACTING, _CHANGING, re.compile("(N|EL)SET"))
        ):
            current.append(card)
    if current is not outer:
        raise current[0].fault("never ends; the file may be cut short")
    if parts and not instances:
        (first, *own), *others = parts.values()
        if others:
            raise first.fault("is one of several parts, and no *INSTANCE says where they lie")
        outer = own + outer
    for name, (card, *own) in instances.items():
        if (part := card.need("PART").upper()) not in parts:
            raise card.fault("names a part that is not in the deck")
        move = _move(card)
        yield from ((each, name, move) for each in (*parts[part][1:], *own))
    yield from ((card, "", np.asarray) for card in outer)


def _move(card: Card) -> Callable[[Floats], Floats]:
    """A shift, and then a turn in degrees about the line from one point to another."""
    from scipy.spatial.transform import Rotation

    rows = [[card.number(each) for each in row] for row in card.rows]
    if len(rows) > 2 or any(len(row) > most for row, most in zip(rows, (3, 7), strict=False)):
        raise card.fault("must have a line of three numbers for its shift, and then one of seven for its turn")
    shift, turn = (np.pad(row, (0, size - len(row))) for row, size in zip([*rows, [], []], (3, 7), strict=False))
    along = turn[3:6] - turn[:3]
    if turn[6] and not np.linalg.norm(along):
        raise card.fault("turns about a line whose two points are the same")
    matrix = Rotation.from_rotvec(along / (np.linalg.norm(along) or 1) * np.radians(turn[6] % 360)).as_matrix()
    return lambda points: np.asarray((points + shift - turn[:3]) @ matrix.T + turn[:3])


class _Deck:
    def __init__(self) -> None:
        self.nodes, self.elements = dict[Label, tuple[float, ...]](), dict[Label, _Element]()
        self.node_sets, self.sets = _Sets(), _Sets()
        self.sections, self.supports, self.acting = list[_Section](), list[tuple[Card, str]](), list[str]()

    def take(self, card: Card, scope: str, move: Callable[[Floats], Floats]) -> None:
        keyword = card.keyword
        if keyword == "NODE":
            self._nodes(card, scope, move)
        elif keyword == "ELEMENT":
            self._elements(card, scope)
        elif keyword in ("NSET", "ELSET"):
            self._set(card, scope)
        elif keyword in ("SOLIDSECTION", "SHELLSECTION", "MEMBRANESECTION"):
            if odd := card.parameters.keys() & {
                "COMPOSITE",
                "DENSITY",
                "NODALTHICKNESS",
                "SHELLTHICKNESS",
                "MEMBRANETHICKNESS",
            }:
                raise card.fault(f"has {odd.pop()}, which is not read; give each set one material and one thickness")
            thickness = card.number(card.rows[0][0]) if card.rows else 0.0
            self.sections.append(_Section(card, scope, thickness if thickness > 0 else None))
        elif _ACTING.fullmatch(keyword):
            self.acting.append(card.shown)
            self.supports += [(card, scope)] if keyword == "BOUNDARY" else []
        elif not (keyword == "MATERIAL" or _IDLE.fullmatch(keyword) or (keyword == "SYSTEM" and not card.rows)):
            remedy = f'Export the mesh without it; or, if the rotor is whole without it, add ignore = ["{card.shown}"]'
            raise card.fault(f"is not read, and it may change the rotor. {remedy}")

    def _nodes(self, card: Card, scope: str, move: Callable[[Floats], Floats]) -> None:
        system = card.parameters.get("SYSTEM", "R").upper()
        if system not in ("R", "C"):
            raise card.fault(f"has SYSTEM={system}; only R and C are read")
        if any(len(row) < 2 for row in card.rows):
            raise card.fault("has a node with no coordinates")
        points = np.array([[card.number(each) for each in [*row, "", ""][1:4]] for row in card.rows]).reshape(-1, 3)
        if system == "C":
            angles = np.radians(points[:, 1])
            points[:, :2] = points[:, :1] * np.column_stack([np.cos(angles), np.sin(angles)])
        for row, point in zip(card.rows, map(tuple, move(points).tolist()), strict=True):
            if self.nodes.setdefault((scope, card.label(row[0])), point) != point:
                raise card.fault(f"gives node {row[0]} a second place")
        if name := card.parameters.get("NSET"):
            self.node_sets.add(card, scope, name, scope, [row[0].lstrip("+") for row in card.rows])

    def _elements(self, card: Card, scope: str) -> None:
        kind, family = _kind(card)
        size, numbers, pending = KINDS[kind][1] + 1 if kind in KINDS else 0, list[str | range](), list[int]()
        for row in card.rows:
            pending += [card.label(each) for each in row]
            if len(pending) < size:
                continue
            if len(pending) > size > 0:
                raise card.fault(f"has an element, {pending[0]}, with other than {size - 1} nodes")
            if (scope, pending[0]) in self.elements:
                raise card.fault(f"gives element {pending[0]} a second time")
            self.elements[scope, pending[0]] = _Element(kind, family, [(scope, node) for node in pending[1:]], card)
            numbers.append(str(pending[0]))
            pending = []
        if pending:
            raise card.fault(f"ends within element {pending[0]}; the file may be cut short")
        if name := card.parameters.get("ELSET"):
            self.sets.add(card, scope, name, scope, numbers)

    def _set(self, card: Card, scope: str) -> None:
        items: list[str | range] = [each for row in card.rows for each in row if each]
        if "GENERATE" in card.parameters:
            runs = [[card.label(each) for each in row] for row in card.rows]
            if not all(len(run) in (2, 3) and run[0] <= run[1] and run[-1] for run in runs):
                raise card.fault("must generate from lines of first, last and step")
            items = [range(run[0], run[1] + 1, *run[2:]) for run in runs]
        owner, name = card.parameters.get("INSTANCE", scope).upper(), card.need(card.keyword)
        if card.keyword == "NSET" and (source := card.parameters.get("ELSET")):
            cells = self.sets.members(card, owner, source, self.elements)
            for each, number in {node for cell in cells for node in self.elements[cell].nodes}:
                self.node_sets.add(card, scope, name, each, [str(number)])
        (self.sets if card.keyword == "ELSET" else self.node_sets).add(card, scope, name, owner, items)

    def elements_read(self) -> Elements:
        dimensions = {label: KINDS.get(each.kind, (1,))[0] for label, each in self.elements.items()}
        highest = max([2, *dimensions.values()])
        kept = {label: each for label, each in self.elements.items() if dimensions[label] == highest}
        if len(families := {each.family: each.card for each in kept.values()}) > 1:
            raise list(families.values())[-1].fault(f"mixes {' and '.join(families)} elements; give one kind")
        numbers, places = {label: index for index, label in enumerate(self.nodes)}, np.arange(len(kept))
        place = dict(zip(kept, places.tolist(), strict=True))

        def flags(labels: set[Label]) -> Flags:
            return np.isin(places, [place[label] for label in labels if label in place])

        sets, materials, thicknesses = dict[str, Flags](), dict[str, Flags](), dict[str, tuple[Flags, float]]()
        for key, name in self.sets.spelt.items():
            cells = flags(self.sets.members(Card("", "*ELSET", "its end", {}), "", key, self.elements))
            sets[name] = sets.get(name, cells) | cells
            sets |= {key: cells} if key != name.upper() else {}
        for card, scope, thickness in self.sections:
            members = self.sets.members(card, scope, name := card.need("ELSET"), self.elements)
            if not members <= kept.keys():
                raise card.fault("makes structure of elements of a lower dimension than the rest, which are not read")
            spelt = next((each for each in materials if each.upper() == card.need("MATERIAL").upper()), None)
            cells, material = flags(members), spelt or card.need("MATERIAL")
            materials[material] = materials.get(material, cells) | cells
            if thickness and highest == 2 and "axisymmetric" not in families:
                thicknesses[_qualified(scope, name) if name in thicknesses else name] = cells, thickness
        offsets = {
            (card.parameters.get("OFFSET", "0").upper().strip("0."), size): card for card, _, size in self.sections
        }
        if len(offsets) > 1 and (odd := next((card for (offset, _), card in offsets.items() if offset), None)):
            raise odd.fault("has an OFFSET, which a plane model cannot bend under; give the part as a solid")
        plane_strain = any(squeezed(each.card.need("TYPE")).startswith("CPE") for each in kept.values())
        strained = (
            'Its elements are of plane strain, which is solved only with model = "plane_strain".',
        ) * plane_strain
        said = f"The deck's {listed(self.acting)} {'is' if len(set(self.acting)) == 1 else 'are'} not used: the "
        return Elements(
            np.array(list(self.nodes.values())).reshape(-1, 3),
            [each.kind for each in kept.values()],
            padded([[numbers.get(node, -1) for node in each.nodes] for each in kept.values()]),
            sets,
            "axisymmetric" in families,
            materials,
            thicknesses,
            self._held(numbers),
            Keywords("*MATERIAL", "*SOLID SECTION", "*BOUNDARY"),
            (f"{said}rotor spins freely, in the case's materials and loads.",) * bool(self.acting) + strained,
        )

    def _held(self, numbers: dict[Label, int]) -> Flags:
        held = np.zeros((len(numbers), 3), dtype=bool)
        for card, scope in self.supports:
            for name, *rest in card.rows:
                word = squeezed(rest[0]) if rest else ""
                ends = [card.label(each) for each in rest[:2] if each] if word.isdigit() else []
                fixed = range(ends[0], min(ends[-1], 3) + 1) if ends else _SYMMETRIES.get(word, ())
                nodes = [numbers[node] for node in self.node_sets.members(card, scope, name, numbers)]
                held[np.ix_(nodes, [each - 1 for each in fixed if each])] = True
        return held


def _kind(card: Card) -> tuple[str, str]:
    name = squeezed(card.need("TYPE"))
    if flat := re.fullmatch(r"(CAX|CGAX|DCAX|CPS|CPEG?|DC2D|M3D|STRI|S)(65|[34689])(?:[A-Z]+5?)?", name):
        return _FLAT[flat[2]], "axisymmetric" if "AX" in flat[1] else "plane"
    if solid := re.fullmatch(r"D?C3D(4|10)[A-Z]*", name):
        return "tetra10" if solid[1] == "10" else "tetra", "solid"
    if re.fullmatch(r"T[23]D[23]|B[23][123]R?", name):  # Meshers write these along edges.
        return "line", ""
    raise fault(f"{card.shown} at {card.where} has TYPE={name[:20]}. {READ}")
