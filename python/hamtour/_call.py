"""One call of the search: keywords checked and turned into the library's terms, and the way back."""

from __future__ import annotations

import dataclasses
import datetime
import numbers
import os
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _arrays, _native, _sources, _tables
from ._arrays import Nodes, Path
from ._problem import Problem, whole
from ._solution import Interrupted, Progress, Solution, among

if TYPE_CHECKING:
    from ._native import Crew

Time: TypeAlias = float | str | datetime.timedelta
Callback: TypeAlias = Callable[[Progress], object]

# Up to this size a search is over before a thread would have started.
BRIEF_NODES = 14
READING = ("format", "metric", "directed", "columns", "separator", "decimal", "no_edge", "sheet")


@dataclasses.dataclass
class Call:
    """A problem, and the keywords of `solve` that steer its search."""

    problem: Problem
    time: Time | None = None
    iterations: int | None = None
    target: float | None = None
    seed: int = 1
    threads: int | None = None
    method: str = "auto"
    start: Any = None
    open: bool = False
    first: Hashable = None
    last: Hashable = None
    revisit: bool = False
    stops: Path | Iterable[Hashable] | None = None
    bound: bool = False
    prove: bool = False
    maximize: bool = False
    depart: float | None = None
    shift: float | None = None
    max_length: float | None = None
    capacity: float | None = None
    vehicles: int | None = None
    skip: bool = False
    balance: bool = False

    @classmethod
    def of(cls, problem: Any, keywords: dict[str, Any]) -> Call:
        """Takes the keywords of reading too."""
        reading = {name: keywords[name] for name in keywords.keys() - cls.__dataclass_fields__.keys()}
        return cls(as_problem(problem, reading), **{name: keywords[name] for name in keywords.keys() - reading.keys()})

    def __post_init__(self) -> None:
        problem = self.problem
        self.is_open = bool(self.open) or self.last is not None
        ends = [
            None if node is None else problem._positions_of([node], keyword)[0]
            for node, keyword in ((self.first, "first"), (self.last, "last"))
        ]
        self.visited: Nodes | None = np.arange(problem.size, dtype=np.int64) if self.revisit else None
        if self.stops is not None:
            if isinstance(self.stops, str | os.PathLike):
                listed = problem._named.read_stops(self.stops).tolist()
            else:
                listed = problem._positions_of(self.stops, "stops")
            if ends[0] is None and listed and not self.is_open:
                ends[0] = listed[0]
            self.visited = np.unique(np.array(listed + [end for end in ends if end is not None], dtype=np.int64))
        self.core = problem._named if self.visited is None else problem._named.with_stops(self.visited)
        if self.visited is not None:
            ends = [None if end is None else int(np.searchsorted(self.visited, end)) for end in ends]
        self.ends = ends
        self.limits = self._limits()
        self.core = self.core.under(self.limits) or self.core
        self.is_open |= self.core.is_open
        self.starts = [self._start(start) for start in _several(self.start)]

    def options(self) -> _native.Options:
        """The library's options, as the fields stand now."""
        if self.target is not None and not isinstance(self.target, numbers.Real):
            raise ValueError(f"target: expected a length, not {self.target!r}")
        threads = 0 if self.threads is None else whole(self.threads, "threads", 1)
        return _native.Options(
            None if self.time is None else seconds(self.time),
            None if self.iterations is None else whole(self.iterations, "iterations"),
            self.target,
            whole(self.seed, "seed"),
            1 if self.core.size <= BRIEF_NODES else threads,
            str(self.method),
            self.starts,
            self.is_open,
            self.ends[0],
            self.ends[1],
            bool(self.bound),
            bool(self.prove),
            bool(self.maximize),
        )

    def run(
        self, progress: Callback | None = None, flag: _native.Flag | None = None, crew: Crew | None = None
    ) -> Solution:
        """Searches, and raises what stopped the search if that was an exception."""

        def report(step: tuple[float, float, float | None, str], tour: Nodes) -> object:
            try:
                return progress and progress(Progress(*step, self._in_problem(tour)))
            except StopIteration:
                return True

        if progress is not None and not callable(progress):
            raise ValueError("progress: expected a function")
        flag = flag or _native.Flag()
        is_brief = self.problem.size <= BRIEF_NODES and self.method == "auto"
        outcome = _native.solve(self.core, self.options(), flag, is_brief, report if progress else None, crew)
        assert outcome is not None
        solution = self.solution(outcome)
        try:
            flag.check()
        except KeyboardInterrupt:
            raise Interrupted(solution) from None
        return solution

    def solution(self, outcome: _native.Outcome) -> Solution:
        """Passes the warnings on."""
        for warning in outcome.warnings:
            _arrays.warn(warning)
        tour, suspects = outcome.tour, outcome.suspects
        return Solution(
            status=outcome.status,
            length=outcome.length,
            lower_bound=outcome.lower_bound,
            stop=outcome.stop,
            tour=None if tour is None else self._in_problem(tour),
            open=self.is_open,
            reason=outcome.reason,
            suspects=suspects and self._in_problem(np.array(suspects)).tolist(),
            seconds=outcome.seconds,
            trace=outcome.trace,
            problem=self.problem,
            stops=self.visited,
            upper_bound=outcome.upper_bound,
            limits=self.limits if self.core.rules else None,
        )

    def _limits(self) -> dict[str, Any]:
        amounts = {name: getattr(self, name) for name in ("depart", "shift", "max_length", "capacity")}
        for name, amount in amounts.items():
            if amount is not None and not isinstance(amount, numbers.Real):
                raise ValueError(f"{name}: expected a number, not {amount!r}")
        vehicles = None if self.vehicles is None else whole(self.vehicles, "vehicles", 1)
        ends = {"open": self.is_open, "first": self.ends[0], "last": self.ends[1]}
        return {**ends, **amounts, "vehicles": vehicles, "balance": bool(self.balance), "skip": bool(self.skip)}

    def _in_problem(self, nodes: Nodes) -> Nodes:
        return nodes if self.visited is None else self.visited[nodes]

    def _start(self, start: Any) -> Nodes:
        if isinstance(start, str | os.PathLike):
            return self.core.read_tour(start)
        if isinstance(start, Solution) and start.tour is None:
            raise ValueError("start: this solution has no tour")
        return among(self.visited, _arrays.nodes(start.tour if isinstance(start, Solution) else start, "start"))


def seconds(time: Time) -> float:
    """A limit on time."""
    if isinstance(time, str):
        return _native.seconds(time)
    limit = time.total_seconds() if isinstance(time, datetime.timedelta) else time
    if not (isinstance(limit, int | float | np.number) and 0 <= limit < 1e9):
        raise ValueError(f"time: expected seconds or a time such as '5m', not {time!r}")
    return float(limit)


def as_problem(given: Any, reading: dict[str, Any]) -> Problem:
    """A problem from whatever leaves no doubt what it is."""
    for unknown in reading.keys() - set(READING):
        raise TypeError(f"there is no option {unknown!r}")
    if isinstance(given, Problem):
        for keyword in reading:
            raise ValueError(f"this problem is read already; leave out {keyword}=")
        return given
    if isinstance(given, str | os.PathLike):
        return Problem.read(given, **reading)
    if hasattr(given, "is_directed"):
        return Problem.from_networkx(given, **reading)
    if _tables.is_table(given):
        return Problem.from_table(given, **reading)
    if _sources.is_sparse(given):
        return Problem.from_matrix(given, **reading)
    shape = given.shape if isinstance(given, np.ndarray) else _arrays.reals(given, "problem").shape
    is_square, has_points = len(shape) == 2 and shape[0] == shape[1], len(shape) == 2 and shape[1] in (2, 3)
    if is_square == has_points:
        raise ValueError(f"the shape {shape} does not say what this is; use Problem.from_points or Problem.from_matrix")
    return Problem.from_matrix(given, **reading) if is_square else Problem.from_points(given, **reading)


def _several(start: Any) -> list[Any]:
    """One start, or a list of them."""
    if start is None:
        return []
    if isinstance(start, str | os.PathLike | Solution):
        return [start]
    if not isinstance(start, Iterable):
        raise ValueError("start: expected a tour, a solution or a path, or a list of those")
    starts = start if isinstance(start, np.ndarray) else list(start)
    return [starts] if len(starts) and isinstance(starts[0], numbers.Number) else list(starts)
