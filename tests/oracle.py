"""A brute force that shares no code with the package, and awkward seeded instances."""

import random
from itertools import permutations, product

from posmaint_lite import Instance


def run(instance, groups):
    """(makespan, total completion time), straight from the statement of the problem."""
    now = total = 0.0
    for number, group in enumerate(groups, start=1):
        work = 0.0
        for index, job in enumerate(group):
            work += instance.p[job] + instance.b[job] * (index + 1)
            total += now + work
        now += work
        if number < len(groups):
            now += instance.c + instance.a * work
    return now, total


def every_grouping(n):
    for order in permutations(range(n)):
        for cut_before in product([False, True], repeat=n - 1):
            groups = [[order[0]]]
            for job, cut in zip(order[1:], cut_before, strict=True):
                if cut:
                    groups.append([])
                groups[-1].append(job)
            yield groups


def least_by_k(instance, weights):
    """The least cost with exactly k maintenances, for each k."""
    least = [float("inf")] * instance.n
    for groups in every_grouping(instance.n):
        makespan, total = run(instance, groups)
        k = len(groups) - 1
        least[k] = min(least[k], weights[0] * makespan + weights[1] * total)
    return least


def awkward_instance(seed, most_jobs=5):
    """Half are full of ties and zeros; the rest have no two values alike."""
    rng = random.Random(seed)
    n = rng.randint(1, most_jobs)
    if seed % 2:
        p, b = rng.choices([1, 2, 3], k=n), rng.choices([0, 0, 1, 2], k=n)
    else:
        p, b = [rng.uniform(0.1, 10) for _ in range(n)], [rng.uniform(0, 4) for _ in range(n)]
    return Instance(p, b, a=rng.choice([0, 0.05, 0.2, 1, 3]), c=rng.choice([0, 0, 0.5, 2]))
