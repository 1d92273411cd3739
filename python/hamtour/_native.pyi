import os
from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any, Protocol, TypeAlias, final, type_check_only

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Flag",
    "Options",
    "Outcome",
    "Plan",
    "Problem",
    "check_output",
    "column_role",
    "command",
    "seconds",
    "serve",
    "solve",
    "solve_many",
    "write_output",
]

_Path: TypeAlias = str | os.PathLike[str]
_Nodes: TypeAlias = NDArray[np.int64]
_Reals: TypeAlias = NDArray[np.float64]
_Step: TypeAlias = tuple[float, float, float | None, str]

VERSION: str

@type_check_only
class Crew(Protocol):
    def size(self) -> int: ...
    def run(self, errands: list[bytes], seconds: float) -> list[bytes | None]: ...

@final
class Problem:
    @staticmethod
    def from_points(points: _Reals, metric: str) -> Problem: ...
    @staticmethod
    def from_matrix(matrix: _Reals) -> Problem: ...
    @staticmethod
    def from_edges(size: int, ends: _Nodes, weights: _Reals | None, directed: bool) -> Problem: ...
    @staticmethod
    def read(
        content: bytes,
        name: str,
        format: str | None,
        metric: str | None,
        directed: bool,
        columns: Sequence[str],
        separator: str | None,
        decimal: str | None,
        no_edge: Sequence[float] | None,
        sheet: str | None,
    ) -> Problem: ...
    def with_labels(self, labels: Sequence[str]) -> Problem: ...
    def with_fixed_edges(self, ends: _Nodes) -> Problem: ...
    def with_rules(self, rules: SimpleNamespace) -> Problem: ...
    def under(self, limits: dict[str, Any]) -> Problem | None: ...
    def plan(self, tour: _Nodes) -> Plan: ...
    @property
    def rules(self) -> list[str]: ...
    @property
    def is_open(self) -> bool: ...
    def with_stops(self, stops: _Nodes) -> Problem: ...
    @property
    def size(self) -> int: ...
    @property
    def name(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def reading(self) -> str: ...
    @property
    def unit(self) -> str | None: ...
    @property
    def labels(self) -> list[str] | None: ...
    @property
    def numbers(self) -> _Nodes: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def has_places(self) -> bool: ...
    @property
    def fingerprint(self) -> int: ...
    @property
    def has_regions(self) -> bool: ...
    def matrix(self) -> _Reals: ...
    def find(self, keyword: str, name: str) -> int: ...
    def doubt_about(self, name: str) -> str | None: ...
    def measure(self, tour: _Nodes, open: bool) -> float: ...
    def walk(self, tour: _Nodes, open: bool) -> _Nodes | None: ...
    def read_tour(self, path: _Path) -> _Nodes: ...
    def read_stops(self, path: _Path) -> _Nodes: ...
    def check_format(self, path: _Path) -> None: ...
    def save(self, tour: _Nodes, open: bool, path: _Path) -> None: ...
    def plot(
        self,
        tour: _Nodes,
        open: bool,
        status: str,
        lower_bound: float | None,
        history: Sequence[tuple[float, float, float | None]],
        path: _Path | None,
    ) -> str: ...

@final
class Plan:
    routes: list[tuple[list[int], float | None, float | None, float | None, list[float], list[float], list[float]]]
    longest: float
    score: float | None
    skipped: list[tuple[int, str]]

@final
class Options:
    def __new__(
        cls,
        time: float | None,
        iterations: int | None,
        target: float | None,
        seed: int,
        threads: int,
        method: str,
        starts: Sequence[_Nodes],
        open: bool,
        first: int | None,
        last: int | None,
        bound: bool,
        prove: bool,
        maximize: bool,
    ) -> Options: ...

@final
class Flag:
    def __new__(cls) -> Flag: ...
    @property
    def is_raised(self) -> bool: ...
    def set(self) -> None: ...
    def check(self) -> None: ...

@final
class Outcome:
    status: str
    stop: str
    tour: _Nodes | None
    length: float | None
    lower_bound: float | None
    upper_bound: float | None
    reason: str | None
    suspects: list[int]
    warnings: list[str]
    seconds: float
    trace: list[_Step]

def solve(
    problem: Problem,
    options: Options,
    flag: Flag,
    brief: bool,
    callback: Callable[[_Step, _Nodes], object] | None,
    crew: Crew | None,
) -> Outcome | None: ...
def solve_many(calls: Sequence[tuple[Problem, Options]], flag: Flag, threads: int) -> list[Outcome | None]: ...
def serve(errand: bytes, seconds: float) -> bytes: ...
def check_output(path: _Path) -> None: ...
def write_output(path: _Path, text: str) -> None: ...
def column_role(name: str) -> str | None: ...
def command(arguments: Sequence[str]) -> int: ...
def seconds(time: str) -> float: ...
