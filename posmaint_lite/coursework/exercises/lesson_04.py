"""Checks for the exercises on group balance."""

from collections.abc import Iterator
from typing import Any

from ...balance import is_balanced, round_robin
from ...charts.gantt import Row, gantt
from ...exhaustive import brute_force
from ...model import Instance, Schedule
from ...numeric import less, show
from ..answers import as_schedule, best_schedule, counterexample, faulty_step, number
from ..clocks import retimed, slipped_costs
from ..feedback import Check, Mistake
from ..functions import Case, trial_instances, try_cases

BY_HAND = Schedule.from_sizes(Instance([2] * 6, [1] * 6, a=0.5), range(6), (2, 4))


def _closing_cases() -> Iterator[Case]:
    return ({"jobs": jobs, "k": k} for jobs in trial_instances(2) for k in range(jobs.n))


def _judge_closing(result: Any, case: Case) -> None:
    yours = retimed(as_schedule(result, case["jobs"]), closing=True)
    best = retimed(round_robin(case["jobs"], case["k"]), closing=True)
    chart = [Row("Yours", yours), Row("The best", best)]
    if yours.k != best.k:
        raise Mistake(
            f"It should return k + 1 = {best.k + 1} groups, not {yours.k + 1}.", gantt(chart)
        )
    if less(best.makespan, yours.makespan):
        raise Mistake(
            f"Yours ends at {show(yours.makespan)}, and {show(best.makespan)} is possible.",
            gantt(chart),
        )


def _balance_rivals(jobs: Instance) -> tuple[Row, Row]:
    if less(0.01, jobs.a) or jobs.n < 2:
        raise Mistake("The claim is about a ≤ 0.01 and k = 1, which takes two jobs or more.")
    balanced = brute_force(jobs, k=1, only=is_balanced)
    return Row("Best balanced", balanced), Row("Best with k = 1", brute_force(jobs, k=1))


CHECKS: dict[str, Check] = {
    "4.1": number(
        BY_HAND.makespan,
        "Find the work F of each group. Only the first is multiplied by 1 + a.",
        slipped_costs(BY_HAND, "makespan"),
    ),
    "4.2": best_schedule(Instance([2] * 7, [1] * 7, a=0.5), "makespan", k=2),
    "4.3": faulty_step(
        4,
        "Step 1 is sound: the front group keeps a job, so k does not change.",
        "Step 2 is sound: that is the weight and position of the old place.",
        "Step 3 is sound: that is the weight and position of the new place.",
        "The weight falls, but the position rises from s to s + 1. For small a, that costs more.",
    ),
    "4.4": counterexample(_balance_rivals, "makespan"),
    "4.5": lambda function: try_cases(function, _closing_cases(), _judge_closing),
}
