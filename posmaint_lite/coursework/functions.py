"""Checks for answers that are functions. They are tried on small cases, the smallest first."""

import dis
import io
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import redirect_stdout
from copy import deepcopy
from dataclasses import dataclass, field
from types import FunctionType
from typing import Any

import numpy as np

from ..charts.marks import Chart
from ..charts.tables import as_text
from ..examples import random_instance
from ..exhaustive import small_instances
from ..model import Instance
from .answers import rounds_to
from .feedback import Feedback, Mistake

Case = dict[str, Any]  # the arguments of one call, by name and in order


def trial_instances(max_value: int = 3, c: float = 0) -> list[Instance]:
    """All small whole-number instances, then a few larger ones with awkward values."""
    larger = [random_instance(4 + s // 6, s, a=0.1 + s % 6 / 5, c=c * (s % 2)) for s in range(12)]
    return [*small_instances(3, max_value), *larger]


def two_lists(first: str, second: str) -> Iterator[Case]:
    """Cases for another model, in which each job brings two positive numbers."""
    for jobs in trial_instances():
        if jobs.a == 1 or jobs.n > 3:  # a plays no part, so one value of it is enough
            lists = ([int(x) if x.is_integer() else x for x in xs] for xs in (jobs.p, jobs.b))
            yield dict(zip((first, second), lists, strict=True))


def written(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(written, value))}]"
    return as_text(value)


def _untouched(function: Any) -> bool:
    """Whether the body is still only `...`, with or without a docstring."""
    if not isinstance(function, FunctionType):
        return False
    steps = (x for x in dis.get_instructions(function) if x.opname not in ("RESUME", "NOP"))
    return all(
        x.opname in ("LOAD_CONST", "RETURN_CONST", "RETURN_VALUE") and x.argval is None
        for x in steps
    )


def _call(function: Any, case: Case) -> Any:
    arguments = [x if isinstance(x, Instance) else deepcopy(x) for x in case.values()]
    try:
        with redirect_stdout(io.StringIO()):  # one print would be repeated a thousand times
            result = function(*arguments)
    except (Exception, SystemExit) as error:
        raise Mistake(f"Your function raised {type(error).__name__}: {error}.") from None
    if result is None:
        raise Mistake("Your function returned None. Is a `return` missing?")
    return result


def try_cases(function: Any, cases: Iterable[Case], judge: Callable[[Any, Case], None]) -> Feedback:
    """Call `function` on each case. `judge(result, case)` raises a Mistake for a wrong result."""
    if not callable(function):
        raise Mistake(
            f"A function is wanted here, not {reprlib.repr(function)}. "
            "Pass its name with no brackets after it."
        )
    if _untouched(function):
        return Feedback.unanswered()
    tried = 0
    for case in cases:
        try:
            judge(_call(function, case), case)
        except Mistake as mistake:
            given = ", ".join(f"{name} = {value!r}" for name, value in case.items())
            raise Mistake(
                f"The smallest case that fails is {given}. {mistake}", mistake.chart
            ) from None
        tried += 1
    return Feedback("right", f"It passed all {tried:,} cases.")


def _agree(one: Any, other: Any) -> bool:
    xs, ys = np.ravel(one).tolist(), np.ravel(other).tolist()
    return len(xs) == len(ys) and all(map(rounds_to, xs, ys))


@dataclass(frozen=True)
class Computes:
    """The check for a function with one right result.

    A slip is named only if it explains every case, so that no accident is misnamed.
    """

    cases: Callable[[], Iterable[Case]]
    right: Callable[..., Any]
    read: Callable[[Any, Any], Any]  # (result, right result) -> the result, in the right form
    slips: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    draw: Callable[..., Chart] | None = None  # takes the result, then the case

    def __call__(self, function: Any) -> Feedback:
        def judge(result: Any, case: Case) -> None:
            right = self.right(**case)
            try:
                result = self.read(result, right)
            except Mistake as mistake:
                raise Mistake(f"{mistake} {self._slip(function)}".strip()) from None
            if not _agree(result, right):
                raise Mistake(
                    f"Yours gives {written(result)}, and it should be {written(right)}. "
                    f"{self._slip(function)}".strip(),
                    self.draw(result, **case) if self.draw else None,
                )

        return try_cases(function, self.cases(), judge)

    def _slip(self, function: Any) -> str:
        for name, slipped in self.slips.items():
            try:
                if all(_agree(_call(function, case), slipped(**case)) for case in self.cases()):
                    return name
            except (Mistake, TypeError, ValueError, OverflowError):  # no numbers to compare
                break
        return ""
