"""Checks for the exercises on when maintenance pays."""

from typing import Any

import numpy as np

from ...charts.gantt import Row, gantt
from ...charts.marks import Chart
from ...interchange import by_wear, no_maintenance
from ...model import Instance, Schedule
from ...numeric import less
from ...payoff import break_even, corollary_1, least_wear, maintenance_pays, savings
from ..answers import counterexample, faulty_step, number
from ..clocks import FROM_ZERO
from ..feedback import Check, Mistake
from ..functions import Computes, trial_instances

JOBS = Instance(p=[4, 6, 10], b=[2, 1, 3], a=1)


def _alone_in_front(jobs: Instance, j: int) -> Schedule:
    rest = [i for i in by_wear(jobs) if i != j]
    return Schedule(jobs, [[j], rest] if rest else [[j]])


def _best_move(jobs: Instance, movable: list[int]) -> Schedule:
    return min((_alone_in_front(jobs, j) for j in movable), key=lambda s: s.makespan)


def _as_truth(result: Any, _: bool) -> bool:
    if not isinstance(result, bool | np.bool_):
        raise Mistake(f"True or False is wanted here, not a value of type {type(result).__name__}.")
    return bool(result)


def _draw(_: bool, jobs: Instance) -> Chart:
    moved = _best_move(jobs, list(range(jobs.n)))
    rows = [("No maintenance", no_maintenance(jobs)), ("The best single job in front", moved)]
    return gantt([Row(label, schedule, finishes=True) for label, schedule in rows])


def _margins(jobs: Instance) -> list[float]:
    return [s - jobs.a * (p + b) for s, p, b in zip(savings(jobs), jobs.p, jobs.b, strict=True)]


def _fastest_wear_rivals(jobs: Instance) -> tuple[Row, Row]:
    plain = no_maintenance(jobs)
    fastest = _best_move(jobs, [j for j in range(jobs.n) if jobs.b[j] == max(jobs.b)])
    if less(fastest.makespan, plain.makespan):
        raise Mistake(
            "Here moving the job that wears fastest does pay, as the claim says.",
            gantt([Row("No maintenance", plain), Row("Fastest wear in front", fastest)]),
        )
    return Row("No maintenance", plain), Row("Best single move", _best_move(jobs, by_wear(jobs)))


CHECKS: dict[str, Check] = {
    "3.1": number(
        least_wear(JOBS) / min(JOBS.p),
        "Order the jobs by b descending, add up b·r, and divide by the least p.",
        {
            FROM_ZERO: (least_wear(JOBS) - sum(JOBS.b)) / min(JOBS.p),
            "That is the wear of the order J1 J2 J3. The test uses the best order.": 13 / 4,
        },
    ),
    "3.2": number(
        break_even(JOBS),
        "Work out s_j / (p_j + b_j) for each of the three jobs.",
        {
            "The maintenance lasts a·(p + b), since the job in front wears too.": 3 / 4,
            "That is the least ratio. One job that pays is enough, so take the largest.": 3 / 13,
            "That is Corollary 1's threshold, which is only sufficient.": 10 / 4,
        },
    ),
    "3.3": faulty_step(
        2,
        "Step 1 is sound: that is the wear of the best order.",
        "No maintenance removes all wear. Each job still has r ≥ 1, so Σ b stays.",
        "Step 3 is true of one schedule. The fault comes before it.",
        "Step 4 only combines the others.",
    ),
    "3.4": Computes(
        lambda: ({"jobs": jobs} for jobs in trial_instances()),
        right=lambda jobs: maintenance_pays(jobs),
        read=_as_truth,
        slips={
            "That is the paper's remark, which is false.": lambda jobs: not corollary_1(jobs),
            "A tie does not pay: use > and not ≥.": lambda jobs: max(_margins(jobs)) >= 0,
            "One job that pays is enough.": lambda jobs: min(_margins(jobs)) > 0,
            "The sum takes in i = j here. A job makes no pair with itself.": lambda jobs: any(
                margin + b > 0 for margin, b in zip(_margins(jobs), jobs.b, strict=True)
            ),
        },
        draw=_draw,
    ),
    "3.5": counterexample(_fastest_wear_rivals, "makespan"),
}
