"""Checking, comparing and showing numbers."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

# Tied schedules differ in their last floating-point digits, so nothing compares with ==.
TOLERANCE = 1e-9
# Products of a few values this large still fit a float.
LARGEST = 1e50


def close(x: float, y: float) -> bool:
    """Whether two costs are a tie."""
    return math.isclose(x, y, rel_tol=TOLERANCE)


def less(x: float, y: float) -> bool:
    """Whether x is below y by more than rounding error."""
    return bool(x < y) and not close(x, y)


def show(x: float, places: int = 2) -> str:
    """A number as the course prints it: 47.5, not 47.50000000000001."""
    if x != 0 and not 0.1 <= abs(x) < 1e12:
        return f"{x:.3g}"
    # Rounding to 12 digits first makes 0.125 and 0.12500000000000003 print alike.
    text = f"{float(f'{x:.12g}') + 0.0:.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def show_change(new: float, old: float) -> str:
    """new − old with its sign, and 0 for a tie."""
    return "0" if close(new, old) else f"{'+' if new > old else '−'}{show(abs(new - old))}"


def amount(value: Any, what: str, *, positive: bool = False) -> float:
    """`value` as a finite float that is not negative, or an error that names `what`."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise ValueError(f"{what} must be a number, not {value!r}")
    try:
        x = float(value)
    except OverflowError:
        x = math.inf
    if not math.isfinite(x):
        raise ValueError(f"{what} must be a finite number, not {x}")
    if x < 0 or (positive and x == 0):
        raise ValueError(f"{what} must be {'positive' if positive else 'zero or more'}, not {x:g}")
    if x > LARGEST:
        raise ValueError(f"{what} is {x:g}, past the limit of {LARGEST:g}: use a larger unit")
    return x


def whole(value: Any, what: str) -> int:
    """`value` as an int, or an error that names `what`."""
    if type(value) is int:  # by far the commonest case, and the test below is slow
        return value
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{what} must be a whole number, not {value!r}")
    return int(value)


def listed(values: Any, what: str) -> list[Any]:
    """`values` as a list. Text, sets and dicts iterate too, but never as the caller meant."""
    if not isinstance(values, str | bytes | Mapping | Set) and isinstance(values, Iterable):
        try:
            return list(values)
        except TypeError:  # a NumPy array with no axes
            pass
    raise ValueError(f"{what} must be a list, not {values!r}")
