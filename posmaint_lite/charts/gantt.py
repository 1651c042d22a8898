"""Gantt charts. A job keeps its colour, its wear is the darker part, maintenance is hatched."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..model import Schedule, Span
from ..numeric import show
from .marks import (
    BLACK,
    GRID,
    INK,
    MUTED,
    PALE_GREY,
    PAPER,
    WIDTH,
    Box,
    Chart,
    Mark,
    Scale,
    Text,
    darker,
    fitted,
    job_colour,
    text_width,
)
from .plot import x_axis

BAR, ROW = 34, 62


@dataclass(frozen=True)
class Row:
    label: str
    schedule: Schedule | None  # None keeps the place of a row that is still hidden
    outlined: Collection[int] = ()  # jobs to point at
    finishes: bool = False  # write each job's completion time under its bar
    pending: Collection[int] = ()  # jobs whose places are still empty
    since: float = 0  # the time at which the row begins


def gantt(rows: Sequence[Row], until: float = 0, *, cut: bool = False) -> Chart:
    """Schedules on one time axis. Give `until` to hold the axis still under a slider.

    A longer schedule stretches the axis or, with `cut`, is cut off there.
    """
    shown = [(row.label, row.schedule) for row in rows if row.schedule]
    if not cut:
        until = max([until, *(schedule.makespan for _, schedule in shown)])
    x = Scale(0, until, 10, WIDTH - 20)
    alt = " ".join(f"{label}: {_in_words(schedule)}." for label, schedule in shown)
    chart = Chart(0, f"Gantt chart. {alt}")
    for row in rows:
        top = chart.height + 24
        chart.add(Text(x.start, top - 12, row.label))
        if row.schedule:
            _draw_row(
                chart, row, row.schedule, x._replace(low=row.since, high=row.since + until), top
            )
        chart.height += ROW + 18 * row.finishes
    x_axis(chart, x, chart.height + 2, "")
    _key(chart, chart.height + 34)
    chart.height += 44
    return chart


def wrapped(schedule: Schedule, lines: int) -> Chart:
    """One long schedule, written over several lines like text."""
    length = schedule.makespan / lines
    rows = [Row(f"From {show(i * length)}", schedule, since=i * length) for i in range(lines)]
    chart = gantt(rows, length, cut=True)
    chart.alt = f"Gantt chart in {lines} lines. {_in_words(schedule)}."
    return chart


def brief(schedule: Schedule) -> str:
    """The schedule as text, or only its outline when that would run long."""
    text = str(schedule)
    groups = f"{schedule.k + 1} group{'s' * (schedule.k > 0)}"
    return text if len(text) <= 160 else f"{schedule.instance.n} jobs in {groups}"


def _in_words(schedule: Schedule) -> str:
    return f"{brief(schedule)}, ending at {show(schedule.makespan)}"


def _draw_row(chart: Chart, row: Row, schedule: Schedule, x: Scale, top: float) -> None:
    # Maintenances come last, so that a short one is not painted over.
    for span in sorted(schedule.timeline, key=lambda span: span.job is None):
        if span.job in row.pending:
            chart.add(Box(x(span.start), top, x(span.end) - x(span.start), BAR, None, GRID))
        elif x.low <= span.end and span.start <= x.high:
            chart.add(*_span_marks(schedule, span, x, top))
    written_to = 0.0
    for span in schedule.timeline:
        if span.job in row.outlined:
            chart.add(Box(x(span.start), top, x(span.end) - x(span.start), BAR, None, INK, 3))
        if row.finishes and span.job is not None:
            half = text_width(show(span.end), 13) / 2
            middle = min(max(x(span.end), written_to + half), WIDTH - half)
            if written_to + half <= middle <= x(span.end) + 12:  # a crowded label may slide a bit
                chart.add(Text(middle, top + BAR + 11, show(span.end), "middle", size=13))
                written_to = middle + half + 5


def _span_marks(schedule: Schedule, span: Span, x: Scale, top: float) -> list[Mark]:
    jobs, j = schedule.instance, span.job
    left = x(max(span.start, x.low))
    width = x(min(span.end, x.high)) - left
    when = f"{show(span.start)} to {show(span.end)}"
    if j is None:
        if width >= 3:
            return [Box(left, top - 2, width, BAR + 4, None, MUTED, hatched=True, tip=when)]
        # Too thin to hatch. Even one of no length must show, unless there is a crowd of them.
        width = max(width, 2 if schedule.k < 30 else 0.4)
        return [Box(left, top - 2, width, BAR + 4, MUTED, tip=when)]
    tip = f"{jobs.names[j]}, position {span.r}: {when}"
    worn = min(max(x(span.start + jobs.p[j]), left), left + width)
    marks: list[Mark] = [
        Box(left, top, width, BAR, job_colour(j), tip=tip),
        Box(worn, top, left + width - worn, BAR, darker(job_colour(j)), tip=tip),
    ]
    if width > 6:
        marks.append(Box(left, top, width, BAR, None, PAPER))
    # A name that is cut short may look like another, so it gets the job's number in front.
    name, number = jobs.names[j], f"#{j + 1}"
    labels = name, fitted(f"{number} {name}", width - 4), number
    if label := next((x for x in labels if x and text_width(x) < width), ""):
        marks.append(Text(left + width / 2, top + BAR / 2, label, "middle", BLACK, fallback=number))
    return marks


def _key(chart: Chart, y: float) -> None:
    chart.add(Text(WIDTH - 20, y, "time", "end", MUTED, 13))
    x = 10.0
    keys = ("normal time p", PALE_GREY), ("wear b·r", darker(PALE_GREY)), ("maintenance", None)
    for name, fill in keys:
        chart.add(Box(x, y - 7, 18, 14, fill, MUTED, hatched=fill is None))
        chart.add(Text(x + 24, y, name, colour=MUTED, size=13))
        x += 42 + text_width(name, 13)
