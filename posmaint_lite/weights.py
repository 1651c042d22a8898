"""Position weights: either objective is Σ weight × (p_j + b_j·r), plus a term in c.

A group's weights depend only on its size and on `later`, the number of jobs after it.
"""

from collections.abc import Sequence

from .model import Objective, blend


def group_weights(size: int, later: int, a: float, objective: Objective) -> list[float]:
    """The weights of positions r = 1 … size."""
    on_makespan, on_total = blend(objective)
    # The makespan feels a job once, and a times more if a maintenance follows.
    makespan = 1 + a if later else 1
    # The job and the rest of its group wait for it; later jobs wait for its maintenance too.
    return [
        on_makespan * makespan + on_total * ((size - r + 1) + (1 + a) * later)
        for r in range(1, size + 1)
    ]


def group_fixed_cost(later: int, c: float, objective: Objective) -> float:
    """What the fixed part c of the maintenance after a group adds."""
    on_makespan, on_total = blend(objective)
    return c * (on_makespan + on_total * later) if later else 0.0


def position_weights(sizes: Sequence[int], a: float, objective: Objective) -> list[float]:
    """The weight of every position of a size vector, in running order."""
    later, weights = sum(sizes), []
    for size in sizes:
        later -= size
        weights += group_weights(size, later, a, objective)
    return weights


def positions(sizes: Sequence[int]) -> list[int]:
    """r for every position of a size vector, in running order."""
    return [r for size in sizes for r in range(1, size + 1)]


def fixed_cost(sizes: Sequence[int], c: float, objective: Objective) -> float:
    """What c adds to any schedule with these sizes."""
    return sum(group_fixed_cost(sum(sizes[i + 1 :]), c, objective) for i in range(len(sizes)))
