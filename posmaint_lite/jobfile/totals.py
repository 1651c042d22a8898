"""Telling a total, a subtotal or an average from a job. Any doubt is an error."""

import math
import re
from collections.abc import Callable, Sequence

from .headers import SUMMARIES, TOTALS, words
from .layout import Layout, Record, cell
from .limits import JobFileError


def without_totals(
    table: Layout,
    records: list[Record],
    name_field: int | None,
    p_field: int,
    read_p: Callable[[Record], float],
) -> tuple[list[Record], list[float]]:
    """The jobs and their p, without each line that is called a total and is one."""

    def label_of(record: Record) -> str:
        return str(cell(record, name_field or 0) or next(x for x in record[1] if x != ""))

    def gives_no_p(record: Record) -> bool:
        return str(cell(record, p_field))[:1] in ("", "=")

    # A total may leave p out. If it gives p, the sum decides whether it is one.
    records = [x for x in records if not (gives_no_p(x) and _spells(label_of(x), TOTALS))]
    times = [read_p(record) for record in records]
    jobs, job_times = [], []
    everything, so_far = sum(times), 0.0
    for record, p in zip(records, times, strict=True):
        label = label_of(record)
        named_total = _spells(label, TOTALS)
        # "Total hours" or "Line 1 Total"; but a job may be called "Total refit" too.
        like_total = named_total or any(_spells(word, TOTALS) for word in words(label))
        if (named_total or (like_total and len(records) > 2)) and _is_sum(p, everything - p):
            continue
        if (
            _spells(label, SUMMARIES)
            or (like_total and _is_sum(p, so_far))
            or (named_total and record is records[-1])
        ):
            raise JobFileError(
                f'{table.line} {record[0]} is called "{label}", and may not be a job. '
                f"Delete the {table.line}, or rename it if it is one"
            )
        jobs.append(record)
        job_times.append(p)
        so_far += p
    return jobs, job_times


def ends_in_sums(names: Sequence[str] | None, *columns: Sequence[float]) -> bool:
    """Whether the last line adds up each column, and is not named like the line before it."""
    if len(columns[0]) < 3 or (names and _pattern(names[-1]) == _pattern(names[-2])):
        return False
    return all(values[-1] > 0 and _is_sum(values[-1], sum(values[:-1])) for values in columns)


def _pattern(name: str) -> str:
    """The same for J9 and J10, or for Part B and Part C."""
    return re.sub(r"\d+|\b\w\b", "#", name)


def _spells(label: str, known: str) -> bool:
    return "".join(words(label)) in known.split()


def _is_sum(value: float, total: float) -> bool:
    return math.isclose(value, total, rel_tol=1e-3)  # a spreadsheet saves what it shows, rounded
