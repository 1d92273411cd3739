"""What a search returns, and what it reports on the way."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._arrays import Nodes, Path, aligned
from ._problem import Problem
from ._rules import Route, Skipped
from ._tables import own_index

# A larger picture would bloat a notebook.
MAX_SHOWN = 100_000


@dataclass(frozen=True, eq=False)
class Progress:
    """The best tour so far."""

    seconds: float
    length: float
    lower_bound: float | None
    stage: str
    tour: Nodes = field(repr=False)


@dataclass(frozen=True, eq=False)
class Solution:
    """The result of a search. The words are those of the command's JSON."""

    status: str
    """tour, optimal, circuit, none or unknown."""
    length: float | None
    """An int if all weights are whole. A circuit of a graph has none."""
    lower_bound: float | None
    stop: str
    """Why the search ended."""
    tour: Nodes | None = field(repr=False)
    """Positions in the problem, verified against it. The first is not repeated."""
    open: bool = field(repr=False)
    reason: str | None = field(repr=False)
    """With none, the proof in one sentence. Under rules it names the stops in the way, with unknown too."""
    suspects: list[int] = field(repr=False)
    """With unknown, the positions at which the search failed most often."""
    seconds: float = field(repr=False)
    trace: list[tuple[float, float, float | None, str]] = field(repr=False)
    """The seconds, length, bound and stage at each improvement."""
    problem: Problem = field(repr=False)
    stops: Nodes | None = field(repr=False)
    """With revisits or skip_done, the positions that were to be visited, ascending."""
    upper_bound: float | None = field(default=None, repr=False)
    """With maximize, no tour is longer than this."""
    limits: dict[str, Any] | None = field(default=None, repr=False)
    """The ends and limits of the call."""

    @property
    def rules(self) -> list[str]:
        """The kinds of rule that were in force."""
        return self._core.rules

    @property
    def reading(self) -> str:
        """How the problem was understood, with the columns that were taken for rules."""
        return self._core.reading

    @cached_property
    def routes(self) -> list[Route] | None:
        """Under rules, the routes that serve a stop. `tour` is theirs, one after another."""
        if self._plan is None:
            return None
        routes = [(self._in_problem(route[0]), route[1:]) for route in self._plan.routes]
        return [Route(tour, self._labels_of(tour), *figures) for tour, figures in routes]

    @cached_property
    def skipped(self) -> list[Skipped]:
        """The stops that are left out."""
        stops, labels = [] if self._plan is None else self._plan.skipped, self.problem.labels
        nodes = self._in_problem([node for node, _ in stops]).tolist()
        return [
            Skipped(node, labels[node] if labels else None, stop[1]) for node, stop in zip(nodes, stops, strict=True)
        ]

    @property
    def score(self) -> float | None:
        """The sum of the scores of the nodes that are served, if any has one."""
        return None if self._plan is None else self._plan.score

    @property
    def longest(self) -> float | None:
        """Under rules, the duration of the longest route or, without a clock, its length."""
        return None if self._plan is None else self._plan.longest

    @property
    def labels(self) -> list[Hashable] | None:
        """The labels in visiting order, if the problem has any."""
        return self._labels_of(self.tour)

    @cached_property
    def walk(self) -> Nodes | None:
        """With revisits, every position passed. A round trip's walk ends where it began."""
        revisited = self.stops if self.limits is None else self.limits["revisited"]
        return None if self.tour is None or revisited is None else self._core.walk(self._own_tour(), self.open)

    @property
    def walk_labels(self) -> list[Hashable] | None:
        """The labels along the walk or, with a network, the ids of its nodes."""
        if self.walk is None and self.tour is not None:
            return self._core.walk_labels(self._own_tour(), self.open)
        return self._labels_of(self.walk)

    @property
    def unit(self) -> str | None:
        """What the length is measured in, if that is known."""
        return self.problem.unit

    def save(self, path: Path) -> None:
        """Writes the tour in the format of the suffix, as the command's -o does."""
        if os.fsdecode(path).lower().removesuffix(".gz").endswith((".html", ".htm", ".svg")):
            self._plot(path)
        else:
            self._core.save(self._own_tour(), self.open, path)

    def to_frame(self) -> Any:
        """The route's table in pandas: the user's rows in visiting order. Times of day are spans since midnight."""
        import pandas  # type: ignore[import-untyped]

        titles, rows = self._core.table(self._own_tour(), self.open)
        frame, given = pandas.DataFrame(rows, columns=titles), self.problem._frame
        node = titles.index("node")
        positions = (frame.iloc[:, node] - 1).to_numpy()
        if given is None or self.walk is not None:
            return frame
        # The user's own cells keep their types. A place to start or end at has none.
        is_own = positions < len(given)
        for place, title in enumerate(titles[node + 1 : node + 2 + given.shape[1]], node + 1):
            for _, column in [(name, column) for name, column in given.items() if str(name) == title][:1]:
                cells = column.iloc[np.where(is_own, positions, 0)].reset_index(drop=True)
                frame.isetitem(place, cells if is_own.all() else cells.where(is_own, frame.iloc[:, place]))
        return frame.set_axis(given.index[positions]) if is_own.all() and own_index(given) else frame

    def plot(self, path: Path) -> None:
        """Writes an SVG, or for .html a page, as the command's --plot does."""
        self._plot(path)

    def _repr_svg_(self) -> str | None:
        return None if self.tour is None or len(self.tour) > MAX_SHOWN else self._plot(None)

    def _plot(self, path: Path | None) -> str:
        history = [step[:3] for step in self.trace]
        history += [] if self.length is None else [(self.seconds, self.length, self.lower_bound)]
        return self._core.plot(self._own_tour(), self.open, self.status, self.lower_bound, history, path)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def _core(self) -> _native.Problem:
        if self.limits is not None:
            return posed(self.problem, self.limits)
        return self.problem._named if self.stops is None else self.problem._named.with_stops(aligned(self.stops))

    @cached_property
    def _plan(self) -> _native.Plan | None:
        return None if self.tour is None or not self.rules else self._core.plan(self._own_tour())

    def _in_problem(self, nodes: list[int]) -> Nodes:
        own = np.array(nodes, dtype=np.int64)
        return own if self.stops is None else self.stops[own]

    def _own_tour(self) -> Nodes:
        if self.tour is None:
            raise ValueError(f"there is no tour: the status is {self.status}")
        return among(self.stops, self.tour)

    def _labels_of(self, nodes: Nodes | None) -> list[Hashable] | None:
        labels = self.problem.labels
        return None if labels is None or nodes is None else [labels[node] for node in nodes.tolist()]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `solution` is the best so far; after solve_many, `solutions` has one or None each."""

    def __init__(self, solution: Solution | None = None, solutions: list[Solution | None] | None = None) -> None:
        super().__init__("the best so far is in this exception's .solution" + ("" if solutions is None else "s"))
        self.solution = solution
        self.solutions = [solution] if solutions is None else solutions

    def __reduce__(self) -> tuple[Any, ...]:
        return Interrupted, (self.solution, self.solutions)


def posed(problem: Problem, limits: dict[str, Any]) -> _native.Problem:
    """The problem that a call with these limits has solved."""
    core = problem._named
    if limits["revisited"] is not None:
        core = core.with_stops(aligned(limits["revisited"]))
    if limits["kept_if_done"] is not None:
        core, _ = core.skip_done(limits["kept_if_done"])
    return core.under(limits) or core


def among(stops: Nodes | None, positions: Nodes) -> Nodes:
    """Positions in a problem as positions among its stops."""
    if stops is None:
        return aligned(positions)
    if not np.isin(positions, stops).all():
        raise ValueError("start: the tour has a node that is no stop")
    return np.searchsorted(stops, positions).astype(np.int64)
