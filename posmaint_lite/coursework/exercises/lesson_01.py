"""Checks for the exercises on the model."""

from collections.abc import Callable, Iterator
from itertools import islice

from ...assignment import all_size_vectors
from ...charts.gantt import Row, gantt
from ...charts.marks import Chart
from ...exhaustive import all_schedules, brute_force, costs_of_all_orders
from ...model import Instance, Schedule
from ...numeric import close
from ..answers import as_numbers, counterexample, faulty_step, number
from ..clocks import CLOSING, PER_GROUP, SLIPS, group_finishes, slipped_costs, with_finishes
from ..feedback import Check
from ..functions import Case, Computes, trial_instances

BY_HAND = Schedule(Instance(p=[2, 5, 3, 4], b=[1, 2, 1, 3], a=0.5), [[0, 1], [2, 3]])

Groups = list[list[int]]


def _cases() -> Iterator[Case]:
    for jobs in trial_instances(max_value=2, c=1.5):
        for schedule in islice(all_schedules(jobs), 0, None, 1 if jobs.n < 4 else 37):
            yield {"jobs": jobs, "groups": [list(group) for group in schedule.groups]}


def _finishes(read: Callable[[Schedule], object]) -> Callable[[Instance, Groups], object]:
    return lambda jobs, groups: read(Schedule(jobs, groups))


def _slipped(name: str) -> Callable[[Instance, Groups], object]:
    def read(schedule: Schedule) -> list[float]:
        slipped = SLIPS[name](schedule)
        times = list(slipped.completion_times)
        if name == CLOSING:
            times[schedule.groups[-1][-1]] = slipped.makespan
        return times

    return _finishes(read)


def _shared_finishes(schedule: Schedule) -> list[float]:
    end = {j: schedule.completion_times[group[-1]] for group in schedule.groups for j in group}
    return [end[j] for j in sorted(end)]


def _draw(result: list[float], jobs: Instance, groups: Groups) -> Chart:
    right = Schedule(jobs, groups)
    yours = with_finishes(right, [max(time, 0) for time in result])
    rows = [Row("By your times", yours, finishes=True), Row("By the model", right, finishes=True)]
    return gantt(rows, until=max(result))


def _two_optima(jobs: Instance) -> tuple[Row, Row]:
    """Of the schedules with the least makespan, the one with the least total."""
    least = brute_force(jobs).makespan
    candidates = []
    for sizes in all_size_vectors(jobs.n):
        if close(costs_of_all_orders(jobs, sizes).min(), least):
            candidates.append(brute_force(jobs, (1, 1e-7), k=len(sizes) - 1, only=sizes.__eq__))
    quickest = min(candidates, key=lambda schedule: schedule.total_completion)
    return (
        Row("Best among those of least makespan", quickest, finishes=True),
        Row("Best of all", brute_force(jobs, "total_completion"), finishes=True),
    )


CHECKS: dict[str, Check] = {
    "1.1": number(
        BY_HAND.makespan,
        "Write down the four actual times first, then the one maintenance.",
        slipped_costs(BY_HAND, "makespan"),
    ),
    "1.2": number(
        BY_HAND.total_completion,
        "Add four completion times. The last two include the maintenance.",
        slipped_costs(BY_HAND, "total_completion"),
    ),
    "1.3": Computes(
        _cases,
        right=_finishes(lambda schedule: list(schedule.completion_times)),
        read=lambda result, right: as_numbers(result, len(right)),
        slips={
            **{name: _slipped(name) for name in SLIPS},
            PER_GROUP: _finishes(group_finishes),
            f"{PER_GROUP} ": _finishes(_shared_finishes),
            "These are in running order. Entry j should be the time of job j.": _finishes(
                lambda schedule: sorted(schedule.completion_times)
            ),
        },
        draw=_draw,
    ),
    "1.4": faulty_step(
        3,
        "Step 1 is sound: a cut moves no job to a later position.",
        "Step 2 is sound, because no b is negative.",
        "The makespan also includes the maintenances, and the new one takes time.",
        "Step 4 does follow from step 3. Look earlier.",
    ),
    "1.5": counterexample(_two_optima, "total_completion"),
}
