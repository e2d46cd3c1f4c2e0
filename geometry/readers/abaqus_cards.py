"""The syntax of an Abaqus or CalculiX deck: keyword lines, their parameters, and their data lines."""

import math
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from geometry.base import GeometryError
from geometry.readers.reading import Include, fault

_DEEPEST, _MOST_INCLUDES = 8, 200
_FIELD = re.compile(r'((?:"[^"]*"|[^,])*),')
_PARAMETERS = re.compile(r"(?i)\s*(?:[a-z][a-z ]*=|(?:generate|internal|unsorted)\b)")


@dataclass
class Card:
    keyword: str  #: in capitals, without its star or any blanks
    shown: str  #: as messages have it
    where: str
    parameters: dict[str, str]
    rows: list[list[str]] = field(default_factory=list)

    def fault(self, cause: str) -> GeometryError:
        return fault(f"{self.shown} at {self.where} {cause}")

    def need(self, name: str) -> str:
        if not self.parameters.get(name):
            raise self.fault(f"needs {name}=")
        return self.parameters[name]

    def number(self, text: str) -> float:
        """An empty field is zero."""
        try:
            value = float(text.replace(" ", "").upper().replace("D", "E") or 0)
        except ValueError:
            value = math.nan
        if "_" in text or not abs(value) < 1e30:
            raise self.fault(f"has {text[:30]!r} where a number belongs")
        return value

    def label(self, text: str) -> int:
        if not re.fullmatch(r"\+?[0-9]{1,12}", text):
            raise self.fault(f"has {text[:30]!r} where a whole number belongs")
        return int(text)


def squeezed(keyword: str) -> str:
    return "".join(keyword.upper().lstrip("*").split())


def cards_of(text: str, include: Include) -> list[Card]:
    """An included file's lines stand where it is named, as do those of an INPUT= parameter."""
    cards: list[Card] = []
    for item in _items(text, "", include, 0, []):
        if isinstance(item, Card):
            cards.append(item)
        elif cards:
            cards[-1].rows.append(item)
        else:
            raise fault("is not a deck: it does not start with a keyword, like *NODE")
    return cards


def _items(text: str, name: str, include: Include, depth: int, opened: list[str]) -> Iterator[Card | list[str]]:
    stripped = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
    lines = [(number, line) for number, line in stripped if line and not line.startswith("**")][::-1]
    while lines:
        number, line = lines.pop()
        if not line.startswith("*"):
            yield _fields(line)
            continue
        while line.endswith(",") and lines and _PARAMETERS.match(lines[-1][1]):
            line += lines.pop()[1]
        keyword, *rest = _fields(line)
        pairs = (each.partition("=") for each in rest if each)
        card = Card(
            squeezed(keyword),
            " ".join(keyword.upper().split())[:40],
            f"line {number}" + (f" of {name}" if name else ""),
            {squeezed(key): value.strip().strip('"') for key, _, value in pairs},
        )
        if card.keyword != "INCLUDE":
            yield card
        if card.keyword == "INCLUDE" or (card.keyword in ("NODE", "ELEMENT") and "INPUT" in card.parameters):
            other = posixpath.normpath(card.need("INPUT").replace("\\", "/"))
            opened.append(other)
            if depth == _DEEPEST or len(opened) > _MOST_INCLUDES:
                raise card.fault("includes files too deeply or too often; one may include itself")
            yield from _items(include(other), other, include, depth + 1, opened)


def _fields(line: str) -> list[str]:
    """Without the empty ones at the end."""
    fields = [each.strip() for each in (_FIELD.findall(f"{line},") if '"' in line else line.split(","))]
    while len(fields) > 1 and not fields[-1]:
        fields.pop()
    return fields
