"""The check of every exercise, by its number. Statements and solutions are in the notebooks."""

from ..feedback import Check
from . import lesson_01, lesson_02, lesson_03, lesson_04, lesson_05, lesson_06, lesson_07

CHECKS: dict[str, Check] = {
    number: check
    for lesson in (lesson_01, lesson_02, lesson_03, lesson_04, lesson_05, lesson_06, lesson_07)
    for number, check in lesson.CHECKS.items()
}
