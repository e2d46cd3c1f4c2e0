"""Reads the mesh of a Nastran deck, in small, large or free fields. A card that would change it is used or refused."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from geometry.base import Flags, GeometryError
from geometry.readers.elements import KINDS, READ, Elements, Keywords, padded
from geometry.readers.reading import Include, fault, listed

_DEEPEST, _MOST_INCLUDES = 8, 200
#: Each element's kind with all of its nodes, and with its corners alone.
_ELEMENTS = {
    **dict.fromkeys(("CTRIA3", "CTRIAR"), ("triangle",) * 2),
    **dict.fromkeys(("CQUAD4", "CQUADR"), ("quad",) * 2),
    **dict.fromkeys(("CTRIA6", "CTRIAX6"), ("triangle6", "triangle")),
    "CQUAD8": ("quad8", "quad"),
    "CTETRA": ("tetra10", "tetra"),
}
#: The field that holds a shell's offset.
_OFFSETS = {"CTRIA3": 6, "CTRIAR": 6, "CQUAD4": 7, "CQUADR": 7, "CTRIA6": 9, "CQUAD8": 15}
_LINES = ("CBAR", "CBEAM", "CROD", "PLOTEL")
_IDLE = re.compile(r"PARAM|MDLPRM|MAT[A-Z]*\d*|CORD[12][RCS]|EIG[A-Z]+|NLPARM|TABLE[A-Z]*\d|SET1|PSOLID|PSHELL")
_ACTING = re.compile(r"MAT1|SPC[1D]?|SPCADD|MPC|RBE[23]|R?FORCE\d?|MOMENT\d?|P?LOAD\w*|GRAV|TEMPD?|SUPORT1?")


@dataclass
class _Card:
    name: str
    where: str
    fields: list[str]

    def fault(self, cause: str) -> GeometryError:
        return fault(f"{self.name[:20]} at {self.where} {cause}")

    def text(self, index: int) -> str:
        return self.fields[index] if index < len(self.fields) else ""

    def whole(self, index: int) -> int:
        if not re.fullmatch(r"\+?[0-9]{0,12}", text := self.text(index)):
            raise self.fault(f"has {text!r} where a whole number belongs")
        return int(text.lstrip("+") or 0)

    def real(self, index: int) -> float:
        """An exponent may lack its letter, as in 1.5-3."""
        found = re.fullmatch(
            r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[ED]([-+]?\d{1,2})|([-+]\d{1,2}))?", self.text(index) or "0"
        )
        if not found:
            raise self.fault(f"has {self.text(index)!r} where a number belongs")
        return float(f"{found[1]}e{found[2] or found[3] or 0}")


def read_deck(text: str, include: Include, ignore: Collection[str] = ()) -> Elements:
    by_name, skipped = defaultdict[str, list[_Card]](list), {name.upper() for name in ignore}
    for card in _cards(text, include):
        known = card.name in ("GRID", *_ELEMENTS, *_LINES) or _IDLE.fullmatch(card.name) or _ACTING.fullmatch(card.name)
        if card.name in ("CHEXA", "CPENTA", "CPYRAM"):
            raise card.fault(f"is not read. {READ}")
        if card.name not in skipped and not ("SPC" in skipped and card.name.startswith("SPC")):
            if not known:
                remedy = f'if the rotor is whole without it, add ignore = ["{card.name[:20]}"]'
                raise card.fault(f"is not read, and it may change the rotor; {remedy}")
            by_name[card.name].append(card)
    numbers: dict[int, int] = {}
    for index, card in enumerate(by_name["GRID"]):
        if card.whole(1):
            raise card.fault("is given in a coordinate system of its own; export it in the basic one")
        if numbers.setdefault(card.whole(0), index) != index:
            raise card.fault(f"gives node {card.whole(0)} a second time")
    # Faces beside solids are a mesher's, unless a property makes them structure.
    shells = {card.whole(0): card for card in by_name["PSHELL"]}
    flat = [card for name in _ELEMENTS if name != "CTETRA" for card in by_name[name]]
    if by_name["CTETRA"] and (shell := next((card for card in flat if card.whole(1) in shells), None)):
        raise shell.fault("is a shell beside solid elements; give one kind")
    if by_name["CTRIAX6"] and len(by_name["CTRIAX6"]) < len(flat):
        raise by_name["CTRIAX6"][0].fault("mixes axisymmetric and plane elements; give one kind")
    cards, revolved = by_name["CTETRA"] or flat, bool(by_name["CTRIAX6"])
    kinds, nodes = zip(*map(_nodes, cards), strict=True) if cards else ((), ())
    if laden := next((card for card in shells.values() if card.real(7)), None):
        raise laden.fault("has a non-structural mass, which is not read; give it as [blades], or as a denser region")
    if len({card.real(_OFFSETS[card.name]) for card in cards if card.name in _OFFSETS}) > 1:
        raise cards[0].fault("and the other shells have offsets that differ, which a plane model cannot bend under")
    properties = np.array([card.whole(1) for card in cards], dtype=np.int64)
    sets, materials, thicknesses = dict[str, Flags](), dict[str, Flags](), dict[str, tuple[Flags, float]]()
    defined = shells | {card.whole(0): card for card in by_name["PSOLID"]}
    for number in np.unique(properties).tolist():
        cells = sets[f"property{number}"] = properties == number
        if revolved or number in defined:  # An axisymmetric element names its material in place of a property.
            name = f"material{number if revolved else defined[number].whole(1)}"
            materials[name] = materials.get(name, cells) | cells
        if number in shells and shells[number].real(2) > 0:
            thicknesses[f"property{number}"] = cells, shells[number].real(2)
    points = np.array([[card.real(index) for index in (2, 3, 4)] for card in by_name["GRID"]]).reshape(-1, 3)
    held, acting = _held(by_name, numbers), [name for name, own in by_name.items() if own and _ACTING.fullmatch(name)]
    order = [0, 2, 1] if revolved else [0, 1, 2]  # Nastran's sections lie round z.
    said = f"The deck's {listed(acting)} cards are not used: the rotor spins freely, in the case's materials and loads."
    return Elements(
        points[:, order],
        kinds,
        padded([[numbers.get(node, -1) for node in row] for row in nodes]),
        sets,
        revolved,
        materials,
        thicknesses,
        held[:, order],
        Keywords("MAT1", "PSHELL", "SPC"),
        (said,) if acting else (),
    )


def _nodes(card: _Card) -> tuple[str, list[int]]:
    full, corners = _ELEMENTS[card.name]
    count, least = KINDS[full][1], KINDS[corners][1]
    nodes = [card.whole(2 + index) for index in range(count)]
    if card.name == "CTRIAX6":
        nodes = nodes[::2] + nodes[1::2]
    # Thicknesses at the corners follow the nodes, on the next line for a first-order shell.
    first = {"CTRIA6": 10, "CQUAD8": 10}.get(card.name, 10 if full == corners else len(card.fields))
    if any(card.real(index) for index in range(first, first + least)):
        raise card.fault("has thicknesses of its own; give each property one")
    if all(nodes[least:]):
        return full, nodes
    if any(nodes[least:]):
        raise card.fault("has some of its mid-side nodes and not all")
    return corners, nodes[:least]


def _held(by_name: dict[str, list[_Card]], numbers: dict[int, int]) -> Flags:
    held = np.zeros((len(numbers), 3), dtype=bool)
    holds: list[tuple[Collection[int], str]] = [([card.whole(0)], card.text(6)) for card in by_name["GRID"]]
    holds += [([card.whole(at)], card.text(at + 1)) for card in by_name["SPC"] for at in (1, 4)]
    for card in by_name["SPC1"]:
        if card.text(3) == "THRU":
            holds.append(([node for node in numbers if card.whole(2) <= node <= card.whole(4)], card.text(1)))
        else:
            holds.append(([card.whole(index) for index in range(2, len(card.fields))], card.text(1)))
    for nodes, digits in (each for each in holds if each[1]):
        held[[numbers[node] for node in nodes if node in numbers]] |= [digit in digits for digit in "123"]
    return held


def _cards(text: str, include: Include) -> list[_Card]:
    lines, cards = list(_lines(text, "", include, 0, [])), list[_Card]()
    first = next((index + 1 for index, (_, line) in enumerate(lines) if re.match(r"\s*BEGIN\s+BULK", line)), 0)
    for where, line in lines[first:]:
        if line.startswith("ENDDATA"):
            break
        name = (line.partition(",")[0] if "," in line else line[:8]).strip()
        width = 16 if "*" in name else 8
        if "," in line:
            fields = [each.strip() for each in line.split(",")[1:]]
            if len(fields) == 64 // width + 1 and not re.fullmatch(r"[-.0-9][-+.0-9ED]*", fields[-1]):
                fields.pop()  # The mark of a continuation.
            fields += [""] * (-len(fields) % (64 // width))
        else:
            fields = [line[start : start + width].strip() for start in range(8, 72, width)]
        if name and name[0] not in "+*":
            cards.append(_Card(name.rstrip("*"), where, fields))
        elif cards:
            cards[-1].fields += fields
    return cards


def _lines(text: str, name: str, include: Include, depth: int, opened: list[str]) -> Iterator[tuple[str, str]]:
    for number, whole in enumerate(text.split("\n"), 1):
        where, line = f"line {number}" + (f" of {name}" if name else ""), whole.partition("$")[0].rstrip()
        if found := re.match(r"""(?i)\s*INCLUDE\s+['"]?([^'"]+)""", line):
            opened.append(other := found[1].strip())
            if depth == _DEEPEST or len(opened) > _MOST_INCLUDES:
                raise fault(f"INCLUDE at {where} includes files too deeply or too often; one may include itself")
            yield from _lines(include(other), other, include, depth + 1, opened)
        elif line:
            yield where, line.upper().expandtabs(8)
