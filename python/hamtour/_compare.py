"""How good given routes are."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from . import _arrays, _tables
from ._arrays import Nodes
from ._call import Call
from ._rules import Route, Skipped
from ._solution import Solution, among

# The most vehicles that the library takes.
ANY_NUMBER = 2**63


@dataclass(frozen=True, eq=False)
class Comparison:
    """Given routes under a problem's rules. The words are those of the command's JSON."""

    valid: bool
    length: float | None
    problem: str | None
    """Why they are not valid: the first rule that they break, and by how much."""
    breaches: list[str] = field(repr=False)
    """That and the others."""
    routes: list[Route] | None = field(repr=False)
    skipped: list[Skipped] = field(repr=False)
    score: float | None = field(repr=False)
    longest: float | None = field(repr=False)
    _given: Solution = field(repr=False)
    _call: Call = field(repr=False)

    @cached_property
    def best(self) -> Solution:
        """The best that a search finds. It runs when this is first asked for."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", _arrays.InputWarning)
            return self._call.run()

    @property
    def saving(self) -> float | None:
        """How much shorter that is."""
        return None if self.length is None or self.best.length is None else self.length - self.best.length

    def to_frame(self) -> Any:
        """The table of the given routes, as Solution.to_frame."""
        return self._given.to_frame()


def compare(problem: Any, routes: Any = None, **options: Any) -> Comparison:
    """Checks `routes` against a problem and the options of `solve`.

    `routes` is a list of routes or a single one, each of labels or positions, with or without the depot; a Solution; or a
    path or table with columns for route and order. By default the problem's own table has those. Unless the options say
    otherwise, there are as many vehicles as routes.
    """
    call = Call.of(problem, options)
    routes = list(routes) if isinstance(routes, Iterator) else routes
    is_open = not call.problem._core.rules and not {"vehicles", "demand"} & set(call.core.rules)
    fleet = replace(call, vehicles=ANY_NUMBER, start=None) if is_open and _may_be_several(call, routes) else call
    tour = _tour(fleet, routes)
    if fleet is not call and (count := len(fleet.core.plan(tour).routes)) > 1:
        call = replace(call, vehicles=count)
    for warning in call.core.warnings_about_rules:
        _arrays.warn(warning)

    if call.core.rules:
        plan = call.core.plan(tour)
        length, breaches = plan.length, plan.breaches
    else:
        try:
            length, breaches = call.core.measure(tour, call.is_open), []
        except ValueError as error:
            length, breaches = None, [str(error)]
    call.starts += [] if breaches else [tour]
    given = Solution(
        "tour",
        length,
        None,
        "",
        call._in_problem(tour),
        call.is_open,
        None,
        [],
        0.0,
        [],
        call.problem,
        call.visited,
        limits=call.limits,
    )
    figures = (given.routes, given.skipped, given.score, given.longest)
    return Comparison(not breaches, length, next(iter(breaches), None), breaches, *figures, given, call)


def _may_be_several(call: Call, routes: Any) -> bool:
    return bool(call.core.rules) or routes is None or _tables.is_table(routes) or len(_lists(call, routes)) > 1


def _lists(call: Call, routes: Any) -> list[list[Any]]:
    """Each of the routes that are given as lists."""
    if isinstance(routes, str | os.PathLike | Solution):
        return []
    if not isinstance(routes, Iterable):
        raise ValueError("routes: expected a list of routes, a solution, a path or a table")
    items = [item.labels or item.tour if isinstance(item, Route) else item for item in routes]
    is_route = [
        isinstance(item, list | np.ndarray) or isinstance(item, tuple) and item not in call.problem._positions
        for item in items
    ]
    return [list(item) for item in items] if items and all(is_route) else [items]


def _tour(call: Call, routes: Any) -> Nodes:
    """The routes one after another, among the stops of the call."""
    core, (constructor, arguments) = call.core, call.problem._recipe
    if routes is None:
        if constructor != "read":
            raise ValueError("routes: this problem has no table to take them from")
        is_listed = arguments[1] == "table" and arguments[0].startswith(b"[{")
        return _tour(call, json.loads(arguments[0])) if is_listed else core.read_tour_from(*arguments[:2])
    if isinstance(routes, str | os.PathLike):
        return core.read_tour(routes)
    if isinstance(routes, Solution):
        return call._start(routes)
    if _tables.is_table(routes):
        return core.read_tour_from(_tables.csv_file(routes), "routes")
    lists = [
        among(call.visited, np.array(call.problem._positions_of(each, "routes"), dtype=np.int64))
        for each in _lists(call, routes)
    ]
    if not core.rules:
        (tour,) = lists
        return tour[:-1] if len(tour) == core.size + 1 and tour[0] == tour[-1] else tour
    return core.joined([stops.tolist() for stops in lists])
