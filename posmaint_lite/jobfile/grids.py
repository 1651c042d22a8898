"""A file as grids of cells: one for each separator it might use, or for each sheet."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .limits import MOST_CELLS, MOST_UNPACKED_BYTES, JobFileError, too_large
from .numbers import looks_numeric

# In a tie the earlier wins, so that a lone column of 5,5 keeps its decimal comma.
SEPARATORS = ("\t", ";", ",", "|", "  ", " ")


@dataclass(frozen=True)
class Grid:
    rows: list[list[Any]]  # text, or in a workbook also numbers and dates; "" is an empty cell
    separator: str = ""
    sheet: str = ""
    fault: str = ""  # why the rows stop early, if they do


def text_grids(text: str) -> Iterator[Grid]:
    declared = re.match(r'"?sep=([^\r\n])', text, re.IGNORECASE)  # Excel's own convention
    for separator in [declared[1]] if declared else SEPARATORS:
        if separator == SEPARATORS[0] or separator in text:
            yield _split(text, separator)


def _split(text: str, separator: str) -> Grid:
    if " " in separator:
        lines = (line.strip() for line in text.splitlines())
        gap, mark = (r"[ \t]{2,}|\t", "\t") if separator == "  " else (r"[ \t]+", " ")
        text = "\n".join(re.sub(gap, mark, line) for line in lines)
    else:
        mark = separator
    rows: list[list[Any]] = []
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=mark, skipinitialspace=True)
    try:
        for row in reader:
            if any(_holds_rows(cell, mark) for cell in row):
                raise csv.Error
            rows.append([cell.strip() for cell in row])
    except csv.Error:
        fault = (
            f'row {len(rows) + 1} has a quotation mark (") that is not closed in that row. '
            "Close or delete it"
        )
        return Grid(rows, separator, fault=fault)
    return Grid(rows, separator)


def _holds_rows(cell: str, mark: str) -> bool:
    """A stray quote swallows the next rows into one cell. A note may have lines, but not fields."""
    if "\n" not in cell and "\r" not in cell:
        return False
    lines = (line.split(mark) for line in cell.splitlines())
    return any(len(fields) > 1 and any(map(looks_numeric, fields)) for fields in lines)


def workbook_grids(data: bytes) -> list[Grid]:
    """The visible sheets. A formula gives its stored result, or its own text if it has none."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never yields more than these declared sizes, so they can be trusted.
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MOST_UNPACKED_BYTES:
            raise too_large(f"the workbook unpacks to more than {MOST_UNPACKED_BYTES // 10**6} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it drops
            grids = _sheets(data, results=False)
            if any(str(cell).startswith("=") for g in grids for row in g.rows for cell in row):
                for grid, results in zip(grids, _sheets(data, results=True), strict=True):
                    for row, stored in zip(grid.rows, results.rows, strict=True):
                        row[:] = [x if y == "" else y for x, y in zip(row, stored, strict=True)]
        return grids
    except JobFileError:
        raise
    except Exception as error:  # a damaged archive can fail in any layer of the library
        raise JobFileError(
            "the file is not a readable .xlsx workbook. Save it again as .xlsx or as CSV"
        ) from error


def _sheets(data: bytes, *, results: bool) -> list[Grid]:
    from openpyxl import load_workbook

    grids, cells = [], 0
    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=results).worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs declare a wrong size
        rows = []
        for row in sheet.iter_rows():
            cells += len(row) or 1
            if cells > MOST_CELLS:
                raise too_large(f"the workbook spans more than {MOST_CELLS:,} cells")
            rows.append([_content(cell) for cell in row])
        grids.append(Grid(rows, sheet=sheet.title))
    return grids


def _content(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, int | float) and cell.has_style and cell.number_format.endswith("%"):
        return f"{100 * value:g}%"  # as its owner sees it, and as a CSV of it would have it
    return "" if value is None else value.strip() if isinstance(value, str) else value
