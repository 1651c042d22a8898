"""From a table to an Instance, or to a message that says what to mend."""

from collections.abc import Iterable
from numbers import Number
from os import PathLike

from ..model import Instance
from ..numeric import amount, listed
from . import headers
from .encoding import decode
from .grids import text_grids, workbook_grids
from .layout import Layout, Record, cell, find_layout, no_header
from .limits import MOST_BYTES, MOST_JOBS, JobFileError, too_large
from .numbers import NumberStyle, looks_numeric
from .totals import ends_in_sums, without_totals

Rates = float | Iterable[float] | None


def read_jobs(path: str | PathLike[str], *, a: float, c: float = 0.0, b: Rates = None) -> Instance:
    """Read a job table from a CSV, TSV, text or xlsx file.

    `b` is one wear rate for all jobs, or one each. It replaces any b column.
    """
    if not isinstance(path, str | PathLike):
        raise JobFileError(f"path must be the name of a file, not {type(path).__name__}")
    try:
        with open(path, "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise JobFileError(f"cannot open {path}: {error.strerror}") from error
    return parse_jobs(data, a=a, c=c, b=b)


def parse_jobs(data: bytes | str, *, a: float, c: float = 0.0, b: Rates = None) -> Instance:
    """`read_jobs` for the bytes of an upload, or for pasted text."""
    table = _locate(data)
    _check_shape(table)
    fields = {"p": _field(table, "p")}
    if b is None:
        fields["b"] = _field(table, "b")
        _check_units(table, fields["p"], fields["b"])
    records = [record for record in table.records if record[1] != table.header[1]]
    style = NumberStyle(
        (cell(x, f) for x in records for f in fields.values()), table.grid.separator
    )

    def number(record: Record, what: str) -> float:
        try:
            return amount(style.read(cell(record, fields[what])), what, positive=what == "p")
        except ValueError as error:
            raise JobFileError(f"{table.where(record[0], fields[what])}: {error}") from None

    name_field = _name_field(table)
    records, times = without_totals(
        table, records, name_field, fields["p"], lambda x: number(x, "p")
    )
    if not records:
        raise JobFileError(f"there are no jobs after the header in {table.line} {table.header[0]}")
    rates = [number(x, "b") for x in records] if b is None else _given_rates(b, len(records))
    names = (
        _unheaded_names(records, fields["p"])
        if name_field is None
        else _names(table, records, name_field)
    )
    _check_lengths(table, records)
    if b is None and ends_in_sums(names, times, rates):
        raise JobFileError(
            f"{table.line} {records[-1][0]} is the sum of those before it. "
            "Delete it if it is a total; if it is a job, move it to an earlier place"
        )
    return Instance(times, rates, a, c, names)


def _locate(data: bytes | str) -> Layout:
    if len(data) > MOST_BYTES:
        raise too_large(f"the file is larger than {MOST_BYTES // 10**6} MB")
    if isinstance(data, bytes) and data.startswith(b"\xd0\xcf\x11\xe0"):
        raise JobFileError(
            "this is an old .xls workbook, or has a password. Save it as plain .xlsx"
        )
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        grids = workbook_grids(data)
        found = [layout for grid in grids if (layout := find_layout([grid]))]
        found = [layout for layout in found if layout.likelihood[1]] or found[:1]
        if len(found) > 1:
            sheets = " and ".join(f'"{layout.grid.sheet}"' for layout in found)
            raise JobFileError(f"sheets {sheets} each hold jobs. Hide or delete all but one")
        table = found[0] if found else None
    else:
        grids = list(text_grids(decode(data) if isinstance(data, bytes) else data))
        table = find_layout(grids)
    if table is None:
        raise no_header(grids)
    return table


def _check_shape(table: Layout) -> None:
    if table.grid.fault:
        raise JobFileError(table.grid.fault)
    if len(table.records) > MOST_JOBS + 1:  # one may be a total
        raise JobFileError(f"the table has more than {MOST_JOBS:,} jobs. Split it into parts")
    width = len(table.header[1])
    for number, cells in table.records if table.grid.separator else []:
        if extra := [i for i in range(width, len(cells)) if cells[i] != ""]:
            raise JobFileError(
                f'{table.where(number, extra[0])}: "{cells[extra[0]]}" has no header above it. '
                "Add one, or put quotes around any name or number that holds the separator"
            )


def _check_lengths(table: Layout, records: list[Record]) -> None:
    """Refuse rows in which the numbers may have slipped under the wrong headers."""
    if table.across:
        return  # a slip there leaves the last job with an empty cell, which has its own message
    number, cells = min(records, key=lambda record: len(record[1]))
    if " " in table.grid.separator and len(cells) < len(table.header[1]):
        raise JobFileError(
            f"row {number} has {len(cells)} cells under {len(table.header[1])} headers, and spaces "
            "do not show which is empty. Fill every cell, or separate them by commas or tabs"
        )
    for longer, more in records if table.grid.separator == "," else []:
        if len(more) > len(cells) and any(x.isdigit() for x in more[len(cells) :]):
            raise JobFileError(
                f"row {longer} has more cells than row {number}, so a number may hold a comma. "
                "Put quotes around such a number, or give every row the same number of commas"
            )


def _field(table: Layout, what: str) -> int:
    number, titles = table.header
    found = [i for i, title in enumerate(titles) if headers.role(title) == what]
    if not found:
        raise JobFileError(
            f"the wear rate b is missing: the header in {table.line} {number} has no b. Add a "
            f"{table.field} headed b, or give the rates yourself, as in b=0.5 for all jobs"
        )
    if len(found) > 1:
        both = " and ".join(f'"{titles[i]}" ({table.where(number, i)})' for i in found)
        raise JobFileError(f"{both} could each be {what}. Rename or delete all but one")
    return found[0]


def _check_units(table: Layout, p: int, b: int) -> None:
    number, titles = table.header
    of_p, of_b = headers.unit(titles[p]), headers.unit(titles[b])
    if of_b == "%" or (of_p and of_b and of_p != of_b):
        raise JobFileError(
            f"{table.where(number, b)}: b is in {of_b}. It is the time added at each position, "
            f"so convert it to {of_p or 'the unit of p'}"
        )


def _given_rates(b: float | Iterable[float], n: int) -> list[float]:
    rates = [amount(b, "b")] * n if isinstance(b, Number) else listed(b, "b, if not a number,")
    if len(rates) != n:
        raise JobFileError(f"b has {len(rates)} rates for {n} jobs. Give one rate, or one each")
    return rates


def _name_field(table: Layout) -> int | None:
    keys = [headers.key(title) for title in table.header[1]]
    return next((keys.index(word) for word in headers.WORDS["name"] if word in keys), None)


def _unheaded_names(records: list[Record], before: int) -> list[str] | None:
    """Under any other header, distinct words in front of p can only be the names."""
    for field in range(before):
        cells = [cell(record, field) for record in records]
        words = all(isinstance(x, str) and x and not looks_numeric(x) for x in cells)
        if words and len(set(cells)) == len(cells):
            return cells
    return None


def _names(table: Layout, records: list[Record], field: int) -> list[str]:
    seen: dict[str, int] = {}
    all_marked = all(str(cell(record, field)).startswith("#") for record in records)
    for record in records:
        name, where = str(cell(record, field)), table.where(record[0], field)
        if not name:
            raise JobFileError(
                f"{where}: the name is empty. Name the job, or delete the {table.line}"
            )
        if name.startswith("# ") and not all_marked:
            raise JobFileError(
                f'{where}: "{name}" may be a job or a comment. Delete the # or the {table.line}'
            )
        if name in seen:
            raise JobFileError(
                f'{where}: the name "{name}" is repeated from {table.line} {seen[name]}. '
                "Give each job its own"
            )
        seen[name] = record[0]
    return list(seen)
