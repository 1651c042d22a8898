"""Checks for the exercises on the least makespan."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from ...balance import algorithm_1, round_robin
from ...charts.gantt import Row, gantt
from ...exhaustive import brute_force
from ...interchange import by_wear
from ...makespan import table_rows
from ...model import Instance, Schedule
from ...numeric import less, show
from ..answers import as_schedule, best_schedule, counterexample, faulty_step, number, numbers
from ..clocks import CLOSING, FROM_ZERO, slipped_costs
from ..feedback import Check, Mistake
from ..functions import Case, trial_instances, try_cases

JOBS = Instance(p=[6, 2, 5, 1], b=[4, 3, 2, 1], a=1)


def _second_row(jobs: Instance) -> list[float]:
    return list(table_rows(jobs, k=1))[1][0].tolist()


def _front_cases() -> Iterator[Case]:
    for jobs in trial_instances(2):
        for m in range(1, jobs.n):
            for front in combinations(range(jobs.n), m):
                yield from ({"jobs": jobs, "k": k, "front": list(front)} for k in range(1, m + 1))


def _judge_front(result: Any, case: Case) -> None:
    jobs, k, front = case.values()
    yours = as_schedule(result, jobs)
    dealt = [j for j in by_wear(jobs) if j in front]
    last = [j for j in by_wear(jobs) if j not in front]
    best = Schedule(jobs, [*(dealt[i::k] for i in range(k)), last])
    fault = ""
    if yours.k != k or set(yours.groups[-1]) != set(last):
        fault = f"It should have {k + 1} groups, the last with just the jobs that are not in front."
    elif less(best.makespan, yours.makespan):
        fault = f"Yours ends at {show(yours.makespan)}, and {show(best.makespan)} is possible."
    if fault:
        raise Mistake(fault, gantt([Row("Yours", yours), Row("The best", best)]))


CHECKS: dict[str, Check] = {
    "5.1": number(
        round_robin(JOBS, 1).makespan,
        "The deal gives J1 J3 / J2 J4. Now run the clock.",
        slipped_costs(round_robin(JOBS, 1), "makespan"),
    ),
    "5.2": numbers(
        _second_row(JOBS),
        "Row 1 is f(1, 0) = 10 and f(1, 1) = 20.",
        {
            FROM_ZERO: [11, 10, 22],
            CLOSING: [36, 30, 36],
            "The front jobs have lost their weight 1 + a here.": _second_row(JOBS.replace(a=0)),
        },
    ),
    "5.3": best_schedule(JOBS, "makespan", k=1),
    "5.4": faulty_step(
        2,
        "Step 1 is sound: it is the lemma on round robin.",
        "The last group is not charged, and its share of the work differs between schedules. "
        "The makespan is ΣF + a × (the work in front), which is no multiple of ΣF.",
        "Step 3 would follow from step 2. Look earlier.",
    ),
    "5.5": lambda function: try_cases(function, _front_cases(), _judge_front),
    "5.6": counterexample(
        lambda jobs: (Row("Algorithm 1", algorithm_1(jobs)), Row("Optimum", brute_force(jobs))),
        "makespan",
        factor=1.2,
    ),
}
