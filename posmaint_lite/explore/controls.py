"""The controls that figures are built from."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from itertools import accumulate, pairwise
from typing import Any

import ipywidgets as widgets

from ..charts.tables import as_text

LABEL = {"description_width": "initial"}


def slider(label: str, low: float, high: float, value: float, step: float = 1) -> Any:
    options = {"description": label, "min": low, "max": high, "value": value, "style": LABEL}
    if isinstance(step, int):
        return widgets.IntSlider(step=step, **options)
    return widgets.FloatSlider(
        step=step, readout_format=".1f" if step in (0.1, 0.5) else ".2f", **options
    )


def stepper(label: str, low: int, high: int, value: int) -> Any:
    """A slider that the frame gives Back and Forward buttons."""
    return slider(label, low, high, value).add_class("pm-stepper")


def choice(label: str, options: Mapping[str, Any] | Iterable[str]) -> Any:
    pairs = list(options.items() if isinstance(options, Mapping) else options)
    return widgets.Dropdown(description=label, options=pairs, style=LABEL)


def tick(label: str, value: bool = False) -> Any:
    return widgets.Checkbox(description=label, value=value, indent=False)


def cut_ticks(labels: Iterable[str], sizes: Sequence[int]) -> dict[str, Any]:
    """One tick for each gap between jobs, named cut1, cut2, …, set to match `sizes`."""
    start = cuts_of(sizes)
    return {name: tick(label, start[name]) for name, label in zip(start, labels, strict=True)}


def cuts_of(sizes: Sequence[int]) -> dict[str, bool]:
    ends = set(accumulate(sizes))
    return {f"cut{gap}": gap in ends for gap in range(1, sum(sizes))}


def sizes_of(cuts: Mapping[str, bool]) -> tuple[int, ...]:
    gaps = [gap for gap, cut in enumerate(cuts.values(), start=1) if cut]
    return tuple(end - start for start, end in pairwise([0, *gaps, len(cuts) + 1]))


def limit_by(leader: Any, follower: Any, highest: Callable[[Any], int]) -> None:
    """Keep a slider's upper end in step with another control.

    A figure can be drawn between the two changes, so its `draw` must clamp the value too.
    """
    follower.max = highest(leader.value)
    leader.observe(lambda change: setattr(follower, "max", highest(change.new)), "value")


def button(label: str, action: Callable[[], object]) -> Any:
    made = widgets.Button(description=label)
    made.on_click(lambda _: action())
    return made


def step_buttons(control: Any) -> list[Any]:
    def move(by: int) -> None:
        control.value += by  # the slider keeps it in range

    return [button("◂ Back", lambda: move(-1)), button("Forward ▸", lambda: move(1))]


def setting(control: Any) -> str:
    """A control's label and value, in words."""
    value = getattr(control, "label", control.value)
    if isinstance(value, bool):
        return f"{control.description}: {'yes' if value else 'no'}"
    return f"{control.description} = {as_text(value)}"


def box(children: Iterable[Any], css_class: str) -> Any:
    return widgets.Box(list(children)).add_class(css_class)


def download_link(name: str, media_type: str, content: bytes) -> str:
    """The browser saves the file, so nothing in the reader's folder is ever overwritten."""
    address = f"data:{media_type};base64,{b64encode(content).decode()}"
    return f'<a download="{escape(name)}" href="{address}">Download {escape(name)}</a>'


OBJECTIVES = {"makespan": "makespan", "total completion": "total_completion"}
