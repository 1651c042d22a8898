"""Clocks that run differently from the model's: the well-known slips, and the variants."""

from collections.abc import Callable, Sequence
from functools import partial

from ..model import Schedule, Span


class Retimed(Schedule):
    """A schedule with a timeline of its own, so that it can be costed and drawn as usual."""

    def __init__(self, schedule: Schedule, timeline: Sequence[Span]) -> None:
        super().__init__(schedule.instance, schedule.groups)
        self.__dict__["timeline"] = tuple(timeline)


def retimed(
    schedule: Schedule,
    *,
    first: int = 1,
    reset: bool = True,
    closing: bool = False,
    on_clock: bool = False,
    time: Callable[[int, int], float] | None = None,
) -> Schedule:
    """Run a schedule under other rules. `time(j, r)` replaces p_j + b_j·r."""
    jobs, spans, clock, r = schedule.instance, [], 0.0, first
    for i, group in enumerate(schedule.groups):
        began, r = clock, first if reset else r
        for j in group:
            length = time(j, r) if time else jobs.p[j] + jobs.b[j] * r
            spans.append(Span(j, r, clock, clock + length))
            clock, r = clock + length, r + 1
        if i < schedule.k or closing:
            length = jobs.c + jobs.a * (clock if on_clock else clock - began)
            spans.append(Span(None, 0, clock, clock + length))
            clock += length
    return Retimed(schedule, spans)


def with_finishes(schedule: Schedule, finishes: Sequence[float]) -> Schedule:
    """The picture that a list of completion times paints: the bars end where it says."""
    spans, clock = [], 0.0
    for span, following in zip(schedule.timeline, [*schedule.timeline[1:], None], strict=True):
        if span.job is None:
            assert following and following.job is not None
            end = min(clock + span.end - span.start, finishes[following.job])
        else:
            end = finishes[span.job]
        spans.append(Span(span.job, span.r, min(clock, end), end))
        clock = end
    return Retimed(schedule, spans)


FROM_ZERO = "Positions are counted from 0 here. The first job of a group has r = 1."
NO_RESET = "r is not reset here. After a maintenance it starts again at 1."
CLOSING = "There is a maintenance after the last group here. The model has none."
ON_CLOCK = "The maintenance is a times the clock here. It is a times the work of one group only."
PER_GROUP = "That counts one finish time per group, as equation (2) does. Every job has its own."

SLIPS: dict[str, Callable[[Schedule], Schedule]] = {
    FROM_ZERO: partial(retimed, first=0),
    NO_RESET: partial(retimed, reset=False),
    CLOSING: partial(retimed, closing=True),
    ON_CLOCK: partial(retimed, on_clock=True),
}


def group_finishes(schedule: Schedule) -> list[float]:
    return [schedule.completion_times[group[-1]] for group in schedule.groups]


def slipped_costs(schedule: Schedule, objective: str) -> dict[str, float]:
    """What each well-known slip would make a schedule cost."""
    costs = {name: slip(schedule).cost(objective) for name, slip in SLIPS.items()}
    if objective == "total_completion":
        costs[PER_GROUP] = sum(group_finishes(schedule))
    return costs
