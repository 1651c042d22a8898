"""When does maintenance shorten the makespan? Corollary 1's test, and the exact one."""

from .interchange import by_wear
from .model import Instance
from .numeric import less


def least_wear(instance: Instance) -> float:
    """C*(k = 0) − Σp: all the wear of the best schedule without maintenance."""
    return sum(instance.b[j] * r for r, j in enumerate(by_wear(instance), start=1))


def corollary_1(instance: Instance) -> bool:
    """True rules maintenance out. False says nothing, though the paper reads it as "maintain"."""
    return not less(instance.a * min(instance.p), least_wear(instance))


def savings(instance: Instance) -> list[float]:
    """s_j = Σ min(b_i, b_j) over i ≠ j: the wear saved by giving job j a group of its own."""
    saved, slower = [0.0] * instance.n, 0.0
    for ahead, j in reversed(list(enumerate(by_wear(instance)))):
        # Against each job ahead of j the minimum is b_j; against those behind, their own rate.
        saved[j] = ahead * instance.b[j] + slower
        slower += instance.b[j]
    return saved


def break_even(instance: Instance) -> float:
    """Maintenance pays exactly when a is below this value. Needs c = 0."""
    if instance.c:
        raise ValueError("the exact test needs c = 0: with c > 0, compare solve() with k=0")
    return max(
        s / (p + b) for s, p, b in zip(savings(instance), instance.p, instance.b, strict=True)
    )


def maintenance_pays(instance: Instance) -> bool:
    """Whether some schedule with maintenance beats every one without. Needs c = 0."""
    return less(instance.a, break_even(instance))
