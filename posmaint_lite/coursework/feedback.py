"""What a check says."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..charts.display import Bundle, bundle
from ..charts.marks import BLUE, GREEN, ORANGE, Chart
from ..charts.tables import safe

OPENINGS = {
    "right": ("Correct.", GREEN),
    "wrong": ("Not yet.", ORANGE),
    "unanswered": ("Not answered yet.", BLUE),
}


@dataclass(frozen=True, repr=False)
class Feedback:
    status: str  # "right", "wrong" or "unanswered"
    message: str = ""
    chart: Chart | None = None

    @classmethod
    def unanswered(cls) -> "Feedback":
        return cls("unanswered", "Replace the three dots and run the cell again.")

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return f"{OPENINGS[self.status][0]} {self.message}".strip()

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        opening, colour = OPENINGS[self.status]
        html = (
            f'<p style="border-left: 4px solid {colour}; padding-left: 8px">'
            f"<b>{opening}</b> {safe(self.message)}</p>"
        )
        if self.chart:
            return bundle(self.chart, repr(self), before=html)
        return {"text/plain": repr(self), "text/html": html}, {}


class Mistake(Exception):
    """Raised anywhere inside a check; `check` turns it into feedback."""

    def __init__(self, message: str, chart: Chart | None = None) -> None:
        super().__init__(message)
        self.chart = chart


Check = Callable[[Any], Feedback]
