"""solve(): pick the exact method that fits the objective."""

from .assignment import enumerate_sizes
from .makespan import least_makespan
from .model import Instance, Objective, allowed_k, blend
from .solution import Solution


def solve(
    instance: Instance,
    objective: Objective = "makespan",
    *,
    k: int | None = None,
    k_max: int | None = None,
    time_limit: float | None = None,
) -> Solution:
    """The best schedule with exactly k maintenances, at most k_max, or any number."""
    ks = allowed_k(instance, k, k_max)
    if blend(objective)[1]:
        best = enumerate_sizes(instance, objective, k=k, k_max=k_max)
    elif k is None and instance.c == 0:
        best = least_makespan(instance, ks[-1], at_most=True)
    else:
        best = min((least_makespan(instance, each) for each in ks), key=lambda s: s.makespan)
    return Solution(best, best.cost(objective), best.cost(objective), True)
