"""Exercises that check themselves, and problem sheets."""

from .exercises import CHECKS
from .feedback import Feedback, Mistake

__all__ = ["Feedback", "check"]


def check(exercise: str, answer: object) -> Feedback:
    """Judge an answer to an exercise of the lessons, such as `check("1.2", 69)`."""
    if str(exercise) not in CHECKS:
        raise ValueError(f"there is no exercise {exercise!r} with a check")
    if answer is None or answer is ...:
        return Feedback.unanswered()
    try:
        return CHECKS[str(exercise)](answer)
    except Mistake as mistake:
        return Feedback("wrong", str(mistake), mistake.chart)
