"""Checks for answers that are values: numbers, schedules, instances, the step of a proof."""

import math
import reprlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from numbers import Real
from typing import Any

import numpy as np

from ..charts.gantt import Row, gantt
from ..exhaustive import brute_force
from ..model import Instance, Schedule
from ..numeric import close, less, listed, show
from .feedback import Check, Feedback, Mistake

MOST_JOBS = 7  # in a counterexample, which brute force must judge


def as_number(answer: Any) -> float:
    if isinstance(answer, bool) or not isinstance(answer, Real | Decimal):
        raise Mistake(f"A number is wanted here, not {reprlib.repr(answer)}.")
    with suppress(OverflowError):
        if abs(float(answer)) < 1e100:  # false for NaN too
            return float(answer)
    raise Mistake(f"A finite number is wanted here, not {reprlib.repr(answer)}.")


def as_list(answer: Any, length: int | None = None) -> list[Any]:
    try:
        values = listed(answer, "it")
    except ValueError:
        raise Mistake(f"A list is wanted here, not {reprlib.repr(answer)}.") from None
    if length is not None and len(values) != length:
        raise Mistake(f"A list of length {length} is wanted here, and this has {len(values)}.")
    return values


def as_numbers(answer: Any, length: int) -> list[float]:
    return [as_number(value) for value in as_list(answer, length)]


def as_schedule(answer: Any, jobs: Instance) -> Schedule:
    try:
        if isinstance(answer, str):
            return Schedule.from_text(jobs, answer)
        return Schedule(jobs, answer.groups if isinstance(answer, Schedule) else answer)
    except ValueError as error:
        raise Mistake(
            f'That is not a schedule: {error}. Write text such as "J2 / J1 J3", '
            "or groups of indices from 0 such as [[1], [0, 2]]."
        ) from None


def as_order(answer: Any, jobs: Instance) -> Schedule:
    """A running order with no maintenance, as a flat list of indices."""
    order = as_list(answer)
    try:
        return Schedule(jobs, [order])
    except ValueError as error:
        raise Mistake(
            f"That is not an order: {error}. Give a flat list of indices from 0, such as [1, 0, 2]."
        ) from None


def rounds_to(answer: float, exact: float) -> bool:
    """Whether `answer` is `exact`, or `exact` rounded to two decimals or three digits at least."""
    if close(answer, exact) or exact == 0:
        return math.isclose(answer, exact, rel_tol=1e-9, abs_tol=1e-9)
    value = Decimal(f"{exact:.12g}")
    fewest = max(0, min(2, 2 - value.adjusted()))
    return any(
        close(answer, float(value.quantize(Decimal(10) ** -places, rounding)))
        for places in range(fewest, 9)
        for rounding in (ROUND_HALF_UP, ROUND_HALF_DOWN)
    )


def number(exact: float, nudge: str, slips: Mapping[str, float] | None = None) -> Check:
    """`slips` maps a message to the value that the slip gives. Other errors get the `nudge`."""

    def judge(answer: Any) -> Feedback:
        value = as_number(answer)
        if rounds_to(value, exact):
            return Feedback("right")
        named = [name for name, slipped in (slips or {}).items() if rounds_to(value, slipped)]
        raise Mistake(" Or: ".join(named) or nudge)  # two slips can give the same number

    return judge


def numbers(
    exact: Sequence[float], nudge: str, slips: Mapping[str, Sequence[float]] | None = None
) -> Check:
    def judge(answer: Any) -> Feedback:
        values = as_numbers(answer, len(exact))
        wrong = [i for i, x in enumerate(exact) if not rounds_to(values[i], x)]
        if not wrong:
            return Feedback("right")
        named = (name for name, xs in (slips or {}).items() if all(map(rounds_to, values, xs)))
        raise Mistake(next(named, f"Entry {wrong[0] + 1} is the first that is off. {nudge}"))

    return judge


def faulty_step(faulty: int, *remarks: str) -> Check:
    """One remark for each step: why it is sound, or what is wrong with it."""

    def judge(answer: Any) -> Feedback:
        step = as_number(answer)
        if step not in range(1, len(remarks) + 1):
            raise Mistake(f"Give the number of a step, from 1 to {len(remarks)}.")
        return Feedback("right" if step == faulty else "wrong", remarks[int(step) - 1])

    return judge


def best_schedule(
    jobs: Instance, objective: str, *, k: int | None = None, sizes: tuple[int, ...] | None = None
) -> Check:
    """Any optimum passes. A wrong answer is drawn, but the optimum is not given away."""

    def judge(answer: Any) -> Feedback:
        flat = k == 0 and isinstance(answer, list | tuple) and all(map(np.isscalar, answer))
        yours = as_order(answer, jobs) if flat else as_schedule(answer, jobs)
        if k not in (None, yours.k):
            raise Mistake(f"That has k = {yours.k}, and the exercise asks for k = {k}.")
        if sizes not in (None, yours.sizes):
            raise Mistake(f"That has sizes {yours.sizes}, and the exercise asks for {sizes}.")
        best = brute_force(jobs, objective, k=k, only=lambda each: sizes in (None, each))
        cost = f"Its {objective.replace('_', ' ')} is {show(yours.cost(objective))}"
        chart = gantt([Row("Yours", yours, finishes=True)])
        if less(best.cost(objective), yours.cost(objective)):
            raise Mistake(f"{cost}, and a better schedule exists.", chart)
        return Feedback("right", f"{cost}, the least there is.", chart)

    return judge


# For an instance: the best schedule that does as the claim says, and the best of all.
Rivals = Callable[[Instance], tuple[Row, Row]]


def counterexample(rivals: Rivals, objective: str, factor: float = 1) -> Check:
    """Any instance passes on which the first rival costs over `factor` times the second."""

    def judge(answer: Any) -> Feedback:
        if not isinstance(answer, Instance):
            raise Mistake(
                "An instance is wanted here, such as Instance(p=[1, 2], b=[1, 1], a=1), "
                f"not {reprlib.repr(answer)}."
            )
        if answer.a == 0 or min(answer.b) == 0 or answer.c:
            raise Mistake("Stay within the paper's model: a > 0, every b > 0, and c = 0.")
        if answer.n > MOST_JOBS:
            raise Mistake(f"Brute force has to judge it, so use {MOST_JOBS} jobs at most.")
        rows = rivals(answer)
        claimed, best = (row.schedule.cost(objective) for row in rows if row.schedule)
        costs = (
            f"In {objective.replace('_', ' ')}: {rows[0].label}, {show(claimed)}. "
            f"{rows[1].label}, {show(best)}."
        )
        if not less(factor * best, claimed):
            raise Mistake(f"The claim survives this instance. {costs}", gantt(rows))
        return Feedback("right", f"That breaks the claim. {costs}", gantt(rows))

    return judge
