"""Rows of cells from a table as spreadsheets and people save it: CSV and its kin, or XLSX."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice, repeat, zip_longest
from typing import Any

from spinproof.errors import InputError, suggest
from spinproof.inputs.cells import Cell, Formula, Row, is_number
from spinproof.inputs.numbers import (
    as_number,
)
from spinproof.inputs.text import decode

MAX_ROWS, MAX_COLUMNS, MAX_MEGABYTES = 2_000_000, 200, 200
_COMMENT = re.compile(r'\s*"?(#(?![A-Z/0]+[!?]|N/A|NV\b|##)|%|//|sep=|```|#+\s|#+$)')
_STARTS_WITH_A_NUMBER = re.compile(r"\s*[-+]?[0-9]")


def read_rows(data: bytes, name: str, sheet: str | None = None) -> list[Row]:
    """Line numbers and cells, without empty rows, empty columns or comments."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(name, [("", "is an old or protected Excel file; save it as plain .xlsx or .csv")])
    rows = _workbook(data, name, sheet) if data.startswith(b"PK\x03\x04") else _delimited(decode(data, name)[0], name)
    rows = [(line, cells) for line, cells in rows if any(cell != "" for cell in cells)]
    if len(rows) > MAX_ROWS or any(len(cells) > MAX_COLUMNS for _, cells in rows):
        raise InputError(name, [("", f"is over the limit of {MAX_ROWS:,} rows or {MAX_COLUMNS} columns")])
    return rows


def _delimited(text: str, name: str) -> list[Row]:
    lines = text.split("\n")
    if len(lines) > 2 * MAX_ROWS:
        raise InputError(name, [("", f"is over the limit of {MAX_ROWS:,} rows")])
    started = False
    for index, line in enumerate(lines):
        if _COMMENT.match(line):
            # A comment above the numbers may be their heading.
            heading = re.sub(r"^\s*(#|%|//)+", "", line) if not re.search(r"(?<![\w^])[0-9]|sep=", line) else ""
            lines[index] = "" if started else heading
        started = started or bool(_STARTS_WITH_A_NUMBER.match(lines[index]))
    sample = list(islice((line for line in lines if re.search("[0-9]", line)), 200))
    delimiter = max(("\t", ";", "|", ",", " "), key=lambda mark: _score(sample, mark))
    try:
        rows = list(enumerate(_split(lines, delimiter), 1))
    except csv.Error as error:
        raise InputError(name, [("", f"is not a table: {error}")]) from error
    if delimiter == ",":

        def numbered(wider: int) -> Iterator[Row]:
            return (row for row in rows if len(row[1]) > wider and all(is_number(cell, bare=True) for cell in row[1]))

        headed = [len(cells) for _, cells in rows if len(cells) > 1 and not any(map(is_number, cells))][-1:]
        usual = min(headed or [max(len(next(numbered(0), (0, []))[1]), 2)])
        if odd := next(numbered(usual), (None,))[0]:
            cause = (
                "has more cells than the rows above; if its commas are decimal marks, "
                "separate the columns with semicolons"
            )
            raise InputError(name, [(f"line {odd}", cause)])
    return rows


def _split(lines: list[str], delimiter: str) -> list[list[Cell]]:
    if delimiter == " ":
        return [[cell.strip('"') for cell in _spaced(line)] for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    return [[_unquoted(" ".join(cell.split())) for cell in cells] for cells in reader]


def _unquoted(cell: str) -> str:
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _spaced(line: str) -> list[str]:
    """A bracketed unit belongs to the word before it, and wide gaps outrank single spaces within a heading."""
    if not _STARTS_WITH_A_NUMBER.match(line):
        if re.match(r"\s*[(\[]\D", line):
            return re.findall(r"[(\[][^)\]]*[)\]]", line)
        if len(wide := re.split(r"\s{2,}", line.strip())) > 1:
            return wide
    return re.findall(r'"[^"]*"|\S+(?:\s[(\[][^\d)\]][^)\]]*[)\]](?!\S))?', line)


def _score(lines: list[str], delimiter: str) -> tuple[int, int]:
    """How many lines split cleanly into numbers; then, for tables of text, how many split at all."""
    try:
        rows = _split(lines, delimiter)
    except csv.Error:
        return 0, 0
    clean = sum(
        sum(map(is_number, cells)) >= 2 and not (delimiter == " " and any(str(cell).endswith(",") for cell in cells))
        for cells in rows
    )
    return clean, 0 if delimiter == " " else sum(len(cells) > 1 for cells in rows)


def _workbook(data: bytes, name: str, sheet: str | None) -> list[Row]:
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(part.file_size for part in archive.infolist()) > 3 * MAX_MEGABYTES * 2**20:
            raise ValueError(f"it unpacks to over {3 * MAX_MEGABYTES} MB")
        parts = (archive.read(part) for part in archive.namelist() if "worksheets/" in part)
        worked = any(re.search(rb"<(\w+:)?f[ >/]", part) for part in parts)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if worked else None
            sheets = {
                page.title: _cells(page, formulas[page.title] if formulas else None)
                for page in book.worksheets
                if page.title == sheet or (not sheet and page.sheet_state == "visible")
            }
    except Exception as error:  # openpyxl lets through whatever its parsers hit.
        raise InputError(name, [("", f"cannot be read as a workbook: {error}")]) from error
    if sheet and not sheets:
        raise InputError(name, [("sheet", f"there is no {sheet!r}; {suggest(sheet, book.sheetnames)}")])
    filled = {
        title: rows
        for title, rows in sheets.items()
        if sum(sum(map(is_number, cells)) >= 2 for _, cells in rows[:500]) >= 2
    }
    if len(filled) > 1:
        raise InputError(name, [("sheet", f"several sheets hold numbers; choose from {', '.join(filled)}")])
    return next(iter((filled or sheets).values()), [])


def _cells(page: Any, formulas: Any) -> list[Row]:
    """`formulas` is the same sheet, with those in place of their values."""
    for each in filter(None, (page, formulas)):
        each.reset_dimensions()  # Some programs write a wrong size.
    pairs = zip(page.iter_rows(), formulas.iter_rows() if formulas else repeat(()), strict=False)
    return [
        (line, [_cell(*both) for both in zip_longest(cells, typed)])
        for line, (cells, typed) in enumerate(islice(pairs, 2 * MAX_ROWS), 1)
    ]


def _cell(cell: Any, typed: Any) -> Cell:
    """As it is shown: 0.05 in a cell that has a per cent format is "5%"."""
    value = cell.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        shares = "%" in cell.number_format and "%" in re.sub(r'"[^"]*"|\\.|_.', "", cell.number_format)
        return f"{as_number(100 * value)}%" if shares else float(value)
    if value is None:
        return Formula(typed.coordinate) if typed and typed.data_type == "f" and cell.data_type == "n" else ""
    return " ".join(value.split()) if isinstance(value, str) else f"date or flag {value}"
