"""One cell of a table, and the number in it."""

import math
import re

from spinproof.inputs.numbers import AmbiguousError, Mark, is_plain, split_number

Cell = str | float
Row = tuple[int, list[Cell]]


class Formula(str):
    """A workbook's cell that was never worked out. It stands for a number, and is refused if it is read."""

    __slots__ = ()

    @property
    def fault(self) -> str:
        return f"{self} is a formula with no stored value; open the workbook in a spreadsheet program, and save it"


def cell_at(cells: list[Cell], place: int) -> Cell:
    return cells[place] if place < len(cells) else ""


def number_in(cell: Cell, mark: Mark | None) -> tuple[float, str]:
    if isinstance(cell, float):
        if not math.isfinite(cell):
            raise ValueError("is not a finite number")
        return cell, ""
    if isinstance(cell, Formula):
        raise ValueError(cell.fault)
    if not cell:
        raise ValueError("is empty; fill it in or remove the row")
    if mark != "," and is_plain(cell) and len(cell) < 40:
        return float(cell), ""
    if mark == "," and "." not in cell and is_plain(pointed := cell.replace(",", ".")) and len(cell) < 40:
        return float(pointed), ""
    if negative := re.fullmatch(r"\(([0-9][0-9.,' ]*)\)|([0-9][0-9.,' ]*)-", cell):  # as accountants write it
        cell = "-" + (negative[1] or negative[2])
    return split_number(cell.removeprefix("'"), mark)


def is_number(cell: Cell, *, bare: bool = False) -> bool:
    if isinstance(cell, float | Formula) or is_plain(cell):
        return True
    try:
        rest = number_in(cell, None)[1]
    except ValueError as error:
        return isinstance(error, AmbiguousError)
    return not rest or (not bare and bool(re.fullmatch(r"[^\d\s;,:/.-][^\s;,]{0,7}", rest)))
