"""The block of numbers in a table, and its columns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from spinproof.errors import InputError, suggest
from spinproof.inputs.cells import Cell, Row, cell_at, is_number, number_in
from spinproof.inputs.numbers import AmbiguousError, Mark, could_be_grouped, shown_mark, tidy

_SUMMARY = re.compile(r"(?i)(grand |sub)?(total|sum|summe|mean|average|avg|min|max|count)\b.*")

_FAULTY = re.compile(r"(?i)#.*|err(or)?\b.*|null|none|invalid|missing|overflow|overload|-?infinity")


@dataclass(frozen=True)
class Column:
    heading: str  #: the text above the numbers, top to bottom
    units: tuple[str, ...]  #: what might be its unit: in brackets, after the name, or beside the numbers
    values: tuple[float, ...]
    lines: tuple[int, ...]


class NumberTable:
    """The block of numbers in a table, with whatever stands above it as headings."""

    def __init__(self, rows: list[Row], name: str, mark: Mark | None = None) -> None:
        self.name = name

        def numbered(order: Iterable[int]) -> Iterator[int]:
            return (index for index in order if sum(map(is_number, rows[index][1])) >= 2)

        numeric = list(islice(numbered(range(len(rows))), 200))
        if len(numeric) < 2:
            raise InputError(name, [("", "needs at least two rows with two columns of numbers")])
        first, last = numeric[0], next(numbered(reversed(range(len(rows)))))
        while last > first and any(isinstance(cell, str) and _SUMMARY.fullmatch(cell) for cell in rows[last][1]):
            last -= 1
        self.places = [
            place
            for place in range(max(len(rows[index][1]) for index in numeric))
            if 2 * sum(is_number(cell_at(rows[index][1], place)) for index in numeric) >= len(numeric)
        ]

        def is_data(row: Row) -> bool:
            """Words beside a number make a title or a note only if they come first, and are no spreadsheet's error."""
            cells = [cell_at(row[1], place) for place in self.places]
            numbers = [is_number(cell, bare=True) for cell in cells]
            faulty = any(isinstance(cell, str) and _FAULTY.fullmatch(cell) for cell in cells)
            summary = any(isinstance(cell, str) and _SUMMARY.fullmatch(cell) for cell in row[1])
            return any(numbers) and not summary and (numbers[0] or faulty or not _has_words(row))

        # A row with a missing or bad cell at either end is still data, and is reported, not dropped.
        while first and is_data(rows[first - 1]):
            first -= 1
        while last + 1 < len(rows) and is_data(rows[last + 1]):
            last += 1
        self.above = [
            cells for _, cells in rows[:first] if sum(cell_at(cells, place) != "" for place in self.places) > 1
        ][-3:]
        self.body = [row for row in rows[first : last + 1] if row[1] not in self.above]
        self.ignored = [line for line, _ in rows[last + 1 :]]
        self.mark = mark

    @property
    def headings(self) -> list[str]:
        return [" ".join(str(cell_at(cells, place)) for cells in self.above).strip() for place in self.places]

    def pick(self, wanted: str | int | None, pattern: str, key: str) -> int | None:
        """A column by its number or heading, or else the only one whose heading matches the pattern."""
        headings = self.headings
        if isinstance(wanted, int):
            if wanted - 1 not in self.places:
                raise InputError(self.name, [(key, f"column {wanted} holds no numbers")])
            return self.places.index(wanted - 1)
        search = re.escape(wanted) if wanted else pattern
        found = [index for index, heading in enumerate(headings) if re.search(search, heading, re.IGNORECASE)]
        found = [index for index in found if wanted and headings[index].lower() == wanted.lower()] or found
        if wanted and len(found) != 1:
            raise InputError(
                self.name, [(key, f"{wanted!r} does not name just one column; {suggest(wanted, headings)}")]
            )
        return found[0] if len(found) == 1 else None

    def column(self, index: int) -> Column:
        place = self.places[index]
        cells = [(line, cell_at(row, place)) for line, row in self.body]
        mark, values, suffixes = self._mark([cell for _, cell in cells]), [], set()
        for line, cell in cells:
            try:
                value, suffix = number_in(cell, mark)
            except ValueError as error:
                hint = '; or set decimal = "," or "." in the case' if isinstance(error, AmbiguousError) else ""
                raise InputError(self.name, [(f"line {line}, column {place + 1}", f"{error}{hint}")]) from error
            values.append(value)
            suffixes.add(suffix)
            if len(suffixes) > 1:
                raise InputError(
                    self.name,
                    [(f"line {line}, column {place + 1}", f"{cell!r} is not written like the cells above it")],
                )
        texts = [tidy(str(cell_at(row, place))) for row in self.above]
        units = [unit for text in texts for unit in _unit_candidates(text)]
        suffix = suffixes.pop()
        return Column(
            self.headings[index],
            (f"({suffix})",) if suffix else tuple(units),
            tuple(values),
            tuple(line for line, _ in cells),
        )

    def _mark(self, cells: Sequence[Cell]) -> Mark | None:
        """The column's own decimal mark, or else that of the whole table."""
        everything = (cell for _, row in self.body for cell in row)
        for pool in (cells, everything):
            marks = {shown_mark(cell) for cell in islice((cell for cell in pool if isinstance(cell, str)), 5_000)} - {
                None
            }
            if self.mark or len(marks) == 1:
                mark = self.mark or marks.pop()
                doubtful = (
                    pool is everything
                    and not self.mark
                    and mark == ","
                    and any(
                        isinstance(cell, str) and "." in cell and could_be_grouped(cell.lstrip("+-")) for cell in cells
                    )
                )
                if doubtful:
                    cause = (
                        'has points in one column and decimal commas in another; set decimal = "," or "." in the case'
                    )
                    raise InputError(self.name, [("", cause)])
                return mark
        return None


def _has_words(row: Row) -> bool:
    return any(isinstance(cell, str) and re.search(r"[^\W\d]{4}", cell) for cell in row[1])


def _unit_candidates(text: str) -> list[str]:
    """One in brackets is surely meant as a unit, and keeps its brackets to say so."""
    if bracketed := re.findall(r"[(\[]\s*([^()\[\]]+?)\s*[)\]]", text):
        return [f"({bracketed[-1]})"]
    pieces = re.split(r"(\s+in\s+|\s*[/,_]\s*|\s+)", text)
    return ["".join(pieces[start:]).replace("_", " ") for start in range(0, len(pieces), 2) if pieces[start]]
