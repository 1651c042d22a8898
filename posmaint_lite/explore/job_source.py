"""Where the workbench's jobs come from: a sample, an upload, or pasted text."""

from collections.abc import Callable

import ipywidgets as widgets

from ..charts.tables import safe
from ..examples import paper_example, random_instance
from ..jobfile import JobFileError, parse_jobs
from ..jobfile.numbers import NumberStyle
from ..model import Instance
from .controls import LABEL, box, button

MOST_JOBS = 1000  # past this a chart is a smear; read_jobs and solve take more

SAMPLES = {
    "Example 1": paper_example(),
    "A made-up milling shift": Instance(
        p=[42, 18, 25, 60, 12, 35, 28, 15],
        b=[3, 4, 1.5, 2, 3.5, 5, 1, 2.5],
        a=0.2,
        names=["Housing", "Flange", "Shaft", "Base plate", "Pin", "Gear", "Cover", "Clamp"],
    ),
    "40 random jobs": random_instance(40, seed=1),
    "200 random jobs": random_instance(200, seed=1),
}


class JobSource:
    """Calls `accept(label, jobs)` for each good table. A bad one only shows its message."""

    def __init__(self, accept: Callable[[str, Instance], None]) -> None:
        self._accept = accept
        self._last: tuple[str, bytes | str] | None = None
        self.upload = widgets.FileUpload(description="Upload a file")
        self.pasted = widgets.Textarea(placeholder="or paste a table", rows=2)
        self.use_pasted = button("Use pasted", lambda: self.load("Pasted table", self.pasted.value))
        self.rate = widgets.Text(
            description="b for all", placeholder="from table", style=LABEL, continuous_update=False
        ).add_class("pm-short")
        self.message = widgets.HTML()
        self.widget = box(
            [self.upload, self.pasted, self.use_pasted, self.rate, self.message], "pm-controls"
        )
        self.upload.observe(self._on_upload, "value")
        self.rate.observe(lambda _: self._last and self.load(*self._last), "value")

    def load(self, label: str, data: bytes | str) -> None:
        self._last = label, data  # so that a rate typed afterwards mends a table with no b
        try:
            jobs = parse_jobs(data, a=0, b=self._rate())
            if jobs.n > MOST_JOBS:
                raise JobFileError(
                    f"the workbench draws {MOST_JOBS:,} jobs at most, and this has {jobs.n:,}. "
                    "Use read_jobs and solve in a code cell"
                )
        except ValueError as error:
            text = str(error).replace("as in b=0.5 for all jobs", 'in the box "b for all"')
            self.message.value = (
                f'<p class="pm-error">{safe(label)}: {safe(text)}. The last good table stays.</p>'
            )
            return
        self.message.value = ""
        self._accept(label, jobs)

    def _rate(self) -> float | None:
        text = self.rate.value.strip()
        try:
            return NumberStyle(["0.5"], "").read(text) if text else None
        except ValueError as error:
            raise JobFileError(f'in the box "b for all", {error}') from None

    def _on_upload(self, _: object) -> None:
        if self.upload.value:
            file = self.upload.value[0]
            self.upload.value = ()
            self.load(file["name"], bytes(file["content"]))
