"""Checks for the exercises on the assignment reduction."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import Any

from ...assignment import all_size_vectors
from ...charts.gantt import Row, gantt
from ...charts.grid import Cell, grid
from ...charts.marks import PALE_ORANGE, Chart
from ...model import Instance, Schedule
from ...numeric import close, less, show
from ...weights import jobs_later, position_weights, positions
from ..answers import (
    as_numbers,
    as_order,
    best_schedule,
    counterexample,
    faulty_step,
    numbers,
)
from ..clocks import CLOSING, FROM_ZERO, NO_RESET, PER_GROUP, retimed
from ..feedback import Check, Mistake
from ..functions import Case, Computes, try_cases, two_lists
from .lesson_02 import best_sorted_by


def _weights(sizes: Sequence[int], a: float) -> list[float]:
    return position_weights(sizes, a, "total_completion").tolist()


def _per_group(sizes: Sequence[int], a: float) -> list[float]:
    return [1 + (1 + a) * (len(sizes) - i) for i, size in enumerate(sizes, 1) for _ in range(size)]


def _not_reset(sizes: Sequence[int], a: float) -> list[float]:
    shifts = [r - place for place, r in enumerate(positions(sizes), start=1)]
    return [w + shift for w, shift in zip(_weights(sizes, a), shifts, strict=True)]


def _own_group_only(sizes: Sequence[int], a: float) -> list[float]:
    later = [
        n for size, n in zip(sizes, jobs_later(sizes).tolist(), strict=True) for _ in range(size)
    ]
    return [w - n for w, n in zip(_weights(sizes, a), later, strict=True)]


WEIGHT_SLIPS = {
    FROM_ZERO: lambda sizes, a: [w + 1 for w in _weights(sizes, a)],
    "A job's own completion time counts too.": lambda sizes, a: [w - 1 for w in _weights(sizes, a)],
    NO_RESET: _not_reset,
    "Later jobs wait for the longer maintenance too.": lambda sizes, a: _weights(sizes, 0),
    "Later jobs wait for the job itself, not only for its maintenance.": _own_group_only,
    PER_GROUP: _per_group,
    CLOSING: lambda sizes, a: [w + a for w in _weights(sizes, a)],
}


def _weight_cases() -> Iterator[Case]:
    for n in range(1, 7):
        for sizes in all_size_vectors(n):
            yield from ({"sizes": list(sizes), "a": a} for a in (1, 2, 0.25))


def _draw_weights(result: list[float], sizes: list[int], a: float) -> Chart:
    right = _weights(sizes, a)
    yours = [
        Cell(show(x), None if close(x, y) else PALE_ORANGE)
        for x, y in zip(result, right, strict=True)
    ]
    rows = [("yours", yours), ("right", [Cell(show(x)) for x in right])]
    return grid(
        "Your weights above the right ones.", [("r", list(map(str, positions(sizes))))], rows
    )


def _with_power_wear(p: Sequence[float], alpha: Sequence[float], order: Any) -> Schedule:
    schedule = as_order(order, Instance(p, [0] * len(p), a=0))
    return retimed(schedule, time=lambda j, r: p[j] * r ** alpha[j])


@cache
def _best_with_power_wear(p: tuple[float, ...], alpha: tuple[float, ...]) -> Schedule:
    every = (_with_power_wear(p, alpha, order) for order in permutations(range(len(p))))
    return min(every, key=lambda schedule: schedule.total_completion)


def _judge_power(result: Any, case: Case) -> None:
    yours = _with_power_wear(case["p"], case["alpha"], result)
    best = _best_with_power_wear(tuple(case["p"]), tuple(case["alpha"]))
    if less(best.total_completion, yours.total_completion):
        raise Mistake(
            f"Your order has total completion {show(yours.total_completion)}, "
            f"and {show(best.total_completion)} is possible.",
            gantt([Row("Yours", yours, finishes=True), Row("The best", best, finishes=True)]),
        )


CHECKS: dict[str, Check] = {
    "6.1": numbers(
        _weights((2, 1, 2), 0.5),
        "Count the jobs from this one to the end of its group, then those in later groups.",
        {name: slip((2, 1, 2), 0.5) for name, slip in WEIGHT_SLIPS.items()},
    ),
    "6.2": best_schedule(Instance([2, 3, 4], [1, 4, 1], a=1), "total_completion", sizes=(1, 2)),
    "6.3": Computes(
        _weight_cases,
        right=_weights,
        read=lambda result, right: as_numbers(result, len(right)),
        slips=WEIGHT_SLIPS,
        draw=_draw_weights,
    ),
    "6.4": counterexample(
        lambda jobs: best_sorted_by(jobs, list(jobs.p), "Shortest first"), "total_completion"
    ),
    "6.5": faulty_step(
        4,
        "Step 1 is sound: the front group keeps a job, so k does not change.",
        "Step 2 is sound: the maintenance now follows less work.",
        "Step 3 is sound: the moved job goes from position 2 to position 1.",
        "The last job is pushed from position 1 to position 2, and if it wears fast that outweighs "
        "everything. The moved job now waits for the maintenance, too.",
    ),
    "6.6": lambda function: try_cases(function, two_lists("p", "alpha"), _judge_power),
}
