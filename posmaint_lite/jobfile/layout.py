"""Finding the table in a grid: its header, and whether the jobs run down or across."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from typing import Any

from .grids import Grid
from .headers import is_unit, role, unit
from .limits import MOST_CELLS, JobFileError, too_large
from .numbers import looks_numeric

HEADER_WITHIN = 50  # lines that are not empty

Record = tuple[int, list[Any]]  # a row (or, across the page, a column) and its number from 1


@dataclass(frozen=True)
class Layout:
    grid: Grid
    across: bool
    header: Record
    records: list[Record]

    @property
    def line(self) -> str:
        """What one job takes up."""
        return "column" if self.across else "row"

    @property
    def field(self) -> str:
        """What p takes up."""
        return "row" if self.across else "column"

    def where(self, number: int, field: int) -> str:
        """A cell's place as a spreadsheet shows it, with its header."""
        row, column = (field + 1, number) if self.across else (number, field + 1)
        title = self.header[1][field] if field < len(self.header[1]) else ""
        place = f"row {row}, column {column}"
        return f'{place} ("{title}")' if title != "" and number != self.header[0] else place

    @property
    def likelihood(self) -> tuple[int, bool, float]:
        """Titles and job names can spell a header too: "Time", or jobs called A to P."""
        titles = self.header[1]
        roles = [role(title) for title in titles]
        below = [cell(record, roles.index("p")) for record in self.records[:2]]
        known = len(set(roles) - {""})
        share = known / sum(title != "" for title in titles)
        return min(known, 2), any(map(looks_numeric, below)), share


def cell(record: Record, field: int) -> Any:
    return record[1][field] if field < len(record[1]) else ""


def find_layout(grids: Iterable[Grid]) -> Layout | None:
    """The likeliest reading of a table with a p header, if there is any."""
    layouts = [layout for grid in grids for layout in _layouts(grid)]
    return max(layouts, key=lambda layout: layout.likelihood, default=None)


def _layouts(grid: Grid) -> Iterator[Layout]:
    for across in False, True:
        lines: Iterable[Any] = grid.rows
        if across:
            if not any(role(x) == "p" for row in grid.rows[:1000] for x in row[:HEADER_WITHIN]):
                return
            if len(grid.rows) * max(map(len, grid.rows)) > MOST_CELLS:
                raise too_large(f"the table spans more than {MOST_CELLS:,} cells")
            lines = zip_longest(*grid.rows, fillvalue="")
        records = [(number, list(x)) for number, x in enumerate(lines, start=1) if not _blank(x)]
        for i, header in enumerate(islice(records, HEADER_WITHIN)):
            if any(role(title) == "p" for title in header[1]):
                yield _with_units(Layout(grid, across, header, records[i + 1 :]))


def _with_units(table: Layout) -> Layout:
    """Join a line of units, such as ",h,h", to the header above it."""
    number, titles = table.header
    units = [str(cell(record, i)) for record in table.records[:1] for i in range(len(titles))]
    under_p = [role(title) for title in titles].index("p")
    if not units or not is_unit(units[under_p]) or any(map(looks_numeric, units)):
        return table
    joined = [f"{x} ({unit(y)})" if unit(y) else x for x, y in zip(titles, units, strict=True)]
    return replace(table, header=(number, joined), records=table.records[1:])


def _blank(cells: Iterable[Any]) -> bool:
    """Empty, a rule, a fence or a comment. (A job may be called #1, but not "# note".)"""
    filled = [str(x) for x in cells if x != ""]
    if filled and re.match(r"#(\s|$)", filled[0]) and not any(role(x) == "p" for x in filled):
        return not any(map(looks_numeric, filled[1:]))
    return all(re.fullmatch(r"[-=:+ ]{3,}|```\w*", x) for x in filled)


def no_header(grids: list[Grid]) -> JobFileError:
    """The error for a file in which nothing is headed p."""
    firsts = [
        (number, row)
        for grid in grids
        for number, row in islice((x for x in enumerate(grid.rows, 1) if not _blank(x[1])), 1)
    ]
    if not firsts:
        fault = next((grid.fault for grid in grids if grid.fault), "")
        return JobFileError(fault or "the table is empty. It needs a header and at least one job")
    number, row = max(firsts, key=lambda first: len(first[1]))
    found = ", ".join(f'"{str(x)[:30]}"' for x in row[:6])
    return JobFileError(
        f"no header names a column p: row {number} holds {found}. "
        'Put a header above the jobs, such as job,p,b ("processing time" also serves for p)'
    )
