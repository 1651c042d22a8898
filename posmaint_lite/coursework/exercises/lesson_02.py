"""Checks for the exercises on interchange proofs."""

from itertools import permutations
from typing import Any

from ...charts.gantt import Row, gantt
from ...exhaustive import brute_force
from ...model import Instance, Schedule
from ...numeric import less, show
from ..answers import as_order, best_schedule, counterexample, faulty_step, number
from ..feedback import Check, Mistake
from ..functions import Case, try_cases, two_lists


def _judge_weighted(result: Any, case: Case) -> None:
    p, w = case["p"], case["w"]
    jobs = Instance(p, [0] * len(p), a=0)
    yours = as_order(result, jobs)
    best = Schedule(jobs, [sorted(range(jobs.n), key=lambda j: p[j] / w[j])])
    cost, least = (sum(w[j] * s.completion_times[j] for j in range(jobs.n)) for s in (yours, best))
    if less(least, cost):
        raise Mistake(
            f"Your order has Σ w·C = {show(cost)}, and {show(least)} is possible.",
            gantt([Row("Yours", yours, finishes=True), Row("The best", best, finishes=True)]),
        )


def best_sorted_by(jobs: Instance, values: list[float], label: str) -> tuple[Row, Row]:
    """For total completion with k = 0: the best order in which `values` rise, and the best."""
    orders = (o for o in permutations(range(jobs.n)) if [values[j] for j in o] == sorted(values))
    ruled = min((Schedule(jobs, [order]) for order in orders), key=lambda s: s.total_completion)
    best = brute_force(jobs, "total_completion", k=0)
    if len(set(values)) < jobs.n:
        label += " (the tie broken in the claim's favour)"
    return Row(label, ruled, finishes=True), Row("Best order", best, finishes=True)


CHECKS: dict[str, Check] = {
    "2.1": number(
        0.25 - 0.7,
        "Only the two wear rates matter.",
        {
            "The sign is wrong. The job that wears faster moves earlier, and that helps.": 0.45,
            "That is the difference of the p. Both jobs still run, so their p cancel.": 4 - 9,
        },
    ),
    "2.2": best_schedule(Instance([2, 7, 4, 9, 5], [0.5, 2, 0.5, 1, 3], a=1), "makespan", k=0),
    "2.3": faulty_step(
        3,
        "Step 1 is sound: an order that is not shortest-first has such a pair.",
        "Step 2 is sound: earlier jobs are untouched.",
        "With wear the swap moves the end of the pair by b_i − b_j, and all later jobs too.",
        "Step 4 leans on step 3. Find the first step that is false.",
    ),
    "2.4": counterexample(
        lambda jobs: best_sorted_by(jobs, [-b for b in jobs.b], "Fastest wear first"),
        "total_completion",
    ),
    "2.5": lambda function: try_cases(function, two_lists("p", "w"), _judge_weighted),
}
