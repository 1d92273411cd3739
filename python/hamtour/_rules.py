"""Rules as users state them, and the routes that keep them."""

from __future__ import annotations

import datetime
import math
import numbers
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from . import _arrays
from ._arrays import Nodes

Positions: TypeAlias = Callable[[Iterable[Hashable], str], list[int]]

KEYWORDS = ("after", "windows", "service", "demand", "load", "score", "times")


@dataclass(frozen=True, eq=False)
class Route:
    """What one vehicle does. The lists of times run beside the tour, and are empty without a clock."""

    tour: Nodes
    """Positions from the depot, which is not repeated."""
    labels: list[Hashable] | None = field(repr=False)
    length: float | None
    duration: float | None
    load: float | None
    """The most that is on board."""
    arrive: list[float] = field(repr=False)
    start: list[float] = field(repr=False)
    leave: list[float] = field(repr=False)
    on_board: list[float] = field(repr=False)
    """After each stop. Empty without a capacity."""


@dataclass(frozen=True)
class Skipped:
    """A stop that is left out, and why."""

    node: int
    label: Hashable
    reason: str


def stated(given: dict[str, Any], size: int, positions: Positions) -> SimpleNamespace:
    """The rules as plain lists by position."""
    for unknown in given.keys() - set(KEYWORDS):
        raise TypeError(f"there is no rule {unknown!r}")
    rules = SimpleNamespace(**dict.fromkeys(KEYWORDS))
    pairs = [] if given.get("after") is None else list(given["after"])
    if not all(hasattr(pair, "__len__") and not isinstance(pair, str) and len(pair) == 2 for pair in pairs):
        raise ValueError("after: expected pairs of an earlier and a later node")
    ends = positions([end for pair in pairs for end in _arrays.listed(pair)], "after")
    rules.after = list(zip(ends[::2], ends[1::2], strict=True))
    windows = _by_node(given.get("windows"), "windows", size, positions) or []
    rules.windows = [(node, *span) for node, spans in enumerate(windows) for span in _spans(spans)]
    for keyword in ("service", "demand", "load", "score"):
        if (cells := _by_node(given.get(keyword), keyword, size, positions)) is not None:
            values = _arrays.reals([math.nan if _is_empty(cell) else cell for cell in cells], keyword)
            if values.ndim != 1:
                raise ValueError(f"{keyword}: expected one number for each node")
            empty = None if keyword == "score" else 0.0
            setattr(rules, keyword, [empty if math.isnan(value) else value for value in values.tolist()])
    if given.get("times") is not None:
        if (times := _arrays.reals(given["times"], "times")).ndim != 2:
            raise ValueError("times: expected a matrix")
        rules.times = times.tolist()
    return rules


def limit(value: Any, keyword: str) -> str | None:
    """A limit as the command would be given it."""
    if isinstance(value, np.timedelta64):
        value = datetime.timedelta(seconds=float(value / np.timedelta64(1, "s")))
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return repr(float(value)).removesuffix(".0")
    if value is None or isinstance(value, str | datetime.time | datetime.datetime):
        return None if value is None else str(value)
    raise ValueError(f"{keyword}: expected a number or a text, not {value!r}")


def _by_node(values: Any, keyword: str, size: int, positions: Positions) -> list[Any] | None:
    """A cell for each node, from a list of them or a dict of some."""
    if isinstance(values, Mapping):
        cells = dict(zip(positions(values.keys(), keyword), values.values(), strict=True))
        return [cells.get(node) for node in range(size)]
    if values is None:
        return None
    values = values.to_numpy() if hasattr(values, "to_numpy") else values
    if not isinstance(values, Iterable) or len(listed := list(values)) != size:
        raise ValueError(f"{keyword}: expected an entry for each of {size} nodes, or a dict of some")
    return listed


def _spans(cell: Any) -> list[tuple[float, float]]:
    """One window or several. An empty end is no limit."""
    if _is_empty(cell):
        return []
    spans = np.array(cell, dtype=object)
    if spans.size and (spans.ndim not in (1, 2) or spans.shape[-1] != 2):
        raise ValueError(f"windows: expected (opens, closes) or a list of those, not {cell!r}")
    ends = _arrays.reals([math.nan if _is_empty(end) else end for end in spans.ravel()], "windows").reshape(-1, 2)
    return [(opens, closes) for opens, closes in np.where(np.isnan(ends), [-np.inf, np.inf], ends).tolist()]


def _is_empty(cell: Any) -> bool:
    return cell is None or _arrays.is_na(cell) or isinstance(cell, float) and math.isnan(cell)
