"""Checks for the exercises on bounds and search."""

from collections.abc import Iterator
from itertools import product
from math import comb
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...charts.gantt import Row
from ...exhaustive import brute_force
from ...model import Instance
from ...numeric import less, show
from ..answers import as_number, as_numbers, counterexample, faulty_step, number
from ..feedback import Check, Feedback, Mistake
from ..functions import Case, Computes

COSTS = [[4, 3, 2], [9, 6, 3], [12, 10, 6]]
PRICES = [0, 2, 5]


def _bound(costs: Any, u: Any) -> float:
    return float(sum(u) + (np.array(costs) - np.array(u)[:, None]).min(axis=0).sum())


BOUND_SLIPS = {
    "The prices have to be added back.": lambda costs, u: _bound(costs, u) - sum(u),
    "That takes the least of each row. Each place, a column, picks a job.": lambda costs, u: sum(
        min(row) for row in costs
    ),
    "That takes the prices off the columns. They belong to the jobs, the rows.": lambda costs, u: (
        sum(min(column) for column in zip(*costs, strict=True))
    ),
}


def _bound_cases() -> Iterator[Case]:
    for n in 1, 2:
        for values in sorted(product(range(3), repeat=n * n + n), key=sum):
            costs = [[x + 1 for x in values[i * n : (i + 1) * n]] for i in range(n)]
            yield {"costs": costs, "u": list(values[n * n :])}
    yield from ({"costs": COSTS, "u": u} for u in (PRICES, [-1.5, 4, 0.25]))


def _judge_prices(answer: Any) -> Feedback:
    u = as_numbers(answer, len(COSTS))
    if max(map(abs, u)) > 1e6:
        raise Mistake("Keep the prices small: single digits are enough.")
    optimum, bound = np.array(COSTS)[linear_sum_assignment(COSTS)].sum(), _bound(COSTS, u)
    if less(bound, optimum):
        taken = (np.array(COSTS) - np.array(u)[:, None]).argmin(axis=0)
        jobs = ", ".join(f"J{j + 1}" for j in taken)
        raise Mistake(f"These give the bound {show(bound)}. The three places take {jobs}.")
    return Feedback("right", f"The bound is {show(bound)}, and an assignment costs just that.")


def _few_maintenances(jobs: Instance) -> tuple[Row, Row]:
    """The best with at most one maintenance, given that one alone does not pay."""
    plain = brute_force(jobs, "total_completion", k=0)
    if jobs.n > 1:
        one = brute_force(jobs, "total_completion", k=1)
        if less(one.total_completion, plain.total_completion):
            raise Mistake("Here one maintenance already pays, so the claim says nothing.")
    return Row("No maintenance", plain), Row("Optimum", brute_force(jobs, "total_completion"))


CHECKS: dict[str, Check] = {
    "7.1": number(
        sum(comb(11, k) for k in range(3)),
        "Choose the cuts among the gaps between the jobs, for each k up to 2.",
        {
            "That is exactly k = 2. Count k = 0 and k = 1 as well.": comb(11, 2),
            "Twelve jobs have eleven gaps: no maintenance follows the last job.": 1 + 12 + 66,
        },
    ),
    "7.2": number(
        _bound(COSTS, PRICES),
        "Take each price off its row, add up the least entry of each column, add the prices.",
        {name: slip(COSTS, PRICES) for name, slip in BOUND_SLIPS.items()},
    ),
    "7.3": Computes(
        _bound_cases, right=_bound, read=lambda result, _: as_number(result), slips=BOUND_SLIPS
    ),
    "7.4": _judge_prices,
    "7.5": faulty_step(
        3,
        "Step 1 is sound: it is the price bound.",
        "Step 2 is sound: that is what shortest means.",
        "A lower bound does not rank the true costs. A path with a weak bound can be dear.",
        "Step 4 would follow from step 3. Look earlier.",
    ),
    "7.6": counterexample(_few_maintenances, "total_completion"),
}
