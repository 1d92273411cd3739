"""One call of the search: keywords checked and turned into the library's terms, and the way back."""

from __future__ import annotations

import dataclasses
import datetime
import numbers
import os
import tempfile
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _arrays, _native, _rules, _sources, _tables
from ._arrays import Nodes, Path
from ._problem import Problem, whole
from ._solution import Interrupted, Progress, Solution, among, posed

if TYPE_CHECKING:
    from ._native import Crew

Time: TypeAlias = float | str | datetime.timedelta
Limit: TypeAlias = float | str | datetime.timedelta | datetime.time | datetime.datetime
Callback: TypeAlias = Callable[[Progress], object]

# Up to this size a search is over before a thread would have started.
BRIEF_NODES = 14
# The keywords of reading, and those of them that apply to a problem which is read already.
JOINING = ("matrix", "network", "unit", "ignore")
READING = ("format", "metric", "directed", "columns", "separator", "decimal", "no_edge", "sheet", *JOINING)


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
    depart: Limit | None = None
    shift: Limit | None = None
    speed: float | None = None
    max_length: float | str | None = None
    capacity: float | str | None = None
    vehicles: int | None = None
    days: int | None = None
    skip_done: bool = False
    skip: bool = False
    balance: bool = False

    @classmethod
    def of(cls, problem: Any, keywords: dict[str, Any]) -> Call:
        """Takes the keywords of reading too."""
        reading = {name: keywords[name] for name in keywords.keys() - cls.__dataclass_fields__.keys()}
        return cls(as_problem(problem, reading), **{name: keywords[name] for name in keywords.keys() - reading.keys()})

    def __post_init__(self) -> None:
        self.is_open = bool(self.open) or self.last is not None
        self.ends: list[int | None] = [None, None]
        for end, (node, keyword, name) in enumerate(((self.first, "first", "start"), (self.last, "last", "end"))):
            if node is not None:
                self.problem, self.ends[end] = self.problem._at(node, keyword, name)
        self.visited: Nodes | None = None
        revisited, core, kept = self._revisited(), self.problem._named, None
        if revisited is not None:
            core = core.with_stops(revisited)
            self._narrow(revisited)
        if self.skip_done:
            kept = [self.ends[0] or 0, *([] if self.ends[1] is None else [self.ends[1]])]
            core, left = core.skip_done(kept)
            self._narrow(left)
        self.limits = {**self._limits(), "revisited": revisited, "kept_if_done": kept}
        self.core = core.under(self.limits) or core
        self.is_open |= self.core.is_open
        self.starts = [self._start(start) for start in _several(self.start)]

    def __getstate__(self) -> dict[str, Any]:
        """What another machine needs, without this one's files."""
        return {**vars(self), "core": None, "start": None, "starts": [], "stops": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, core=posed(state["problem"], state["limits"]))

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
            limits=self.limits,
        )

    def _revisited(self) -> Nodes | None:
        """With revisits, the stops. The ends are among them."""
        if self.stops is None:
            return np.arange(self.problem.size, dtype=np.int64) if self.revisit else None
        if isinstance(self.stops, str | os.PathLike):
            listed = _warned(*self.problem._named.read_stops(self.stops)).tolist()
        else:
            listed = self.problem._positions_of(self.stops, "stops")
        if self.ends[0] is None and listed and not self.is_open:
            self.ends[0] = listed[0]
        return np.unique(np.array(listed + [end for end in self.ends if end is not None], dtype=np.int64))

    def _narrow(self, nodes: Nodes) -> None:
        """Keeps only these of the nodes that are left."""
        self.ends = [None if end is None else int(np.searchsorted(nodes, end)) for end in self.ends]
        self.visited = self._in_problem(nodes)

    def _limits(self) -> dict[str, Any]:
        amounts = {
            name: _rules.limit(getattr(self, name), name) for name in ("depart", "shift", "max_length", "capacity")
        }
        if self.speed is not None and not isinstance(self.speed, numbers.Real):
            raise ValueError(f"speed: expected kilometres an hour, not {self.speed!r}")
        if self.vehicles is not None and self.days is not None:
            raise ValueError("vehicles and days are the same; leave out days=")
        count = self.days if self.vehicles is None else self.vehicles
        fleet = {"vehicles": None if count is None else whole(count, "vehicles", 1), "speed": self.speed}
        ends = {"open": self.is_open, "first": self.ends[0], "last": self.ends[1]}
        return {**ends, **amounts, **fleet, "balance": bool(self.balance), "skip": bool(self.skip)}

    def _in_problem(self, nodes: Nodes) -> Nodes:
        return nodes if self.visited is None else self.visited[nodes]

    def _start(self, start: Any) -> Nodes:
        path_ends = self.ends if self.is_open else [None, None]
        if isinstance(start, str | os.PathLike):
            return _warned(*self.core.read_start(start, path_ends))
        if not isinstance(start, Solution):
            return among(self.visited, _arrays.nodes(start, "start"))
        if start.tour is None:
            raise ValueError("start: this solution has no tour")
        has_other_stops = start.problem.labels != self.problem.labels or self.skip_done
        if not has_other_stops or start.labels is None or self.problem.labels is None:
            return among(self.visited, start.tour)
        # An earlier plan is read as its file would be, so that stops may have come and gone.
        with tempfile.TemporaryDirectory() as folder:
            start.save(path := os.path.join(folder, "start.json"))
            tour, changes = self.core.read_start(path, path_ends)
        return _warned(tour, [change.replace(path, "start") for change in changes])


def _warned(nodes: Nodes, warnings: list[str]) -> Nodes:
    for warning in warnings:
        _arrays.warn(warning)
    return nodes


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
        for keyword in reading.keys() - set(JOINING):
            raise ValueError(f"this problem is read already; leave out {keyword}=")
        return given._with(**reading)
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
