"""Solving one problem, or many."""

import os
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from . import _native
from ._arrays import Path
from ._call import Call, Callback, Limit, Time, as_problem
from ._problem import whole
from ._solution import Interrupted, Solution


def solve(
    problem: Any,
    *,
    time: Time | None = None,
    iterations: int | None = None,
    target: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    method: str = "auto",
    start: Any = None,
    open: bool = False,
    first: Hashable = None,
    last: Hashable = None,
    revisit: bool = False,
    stops: Path | Iterable[Hashable] | None = None,
    bound: bool = False,
    prove: bool = False,
    maximize: bool = False,
    depart: Limit | None = None,
    shift: Limit | None = None,
    speed: float | None = None,
    max_length: float | str | None = None,
    capacity: float | str | None = None,
    vehicles: int | None = None,
    days: int | None = None,
    skip_done: bool = False,
    skip: bool = False,
    balance: bool = False,
    progress: Callback | None = None,
    output: Path | Iterable[Path] | None = None,
    plot: Path | None = None,
    trace: Path | None = None,
    **reading: Any,
) -> Solution:
    """Finds a short tour, or a Hamilton circuit of a graph. The keywords are the command's options.

    `problem` is a Problem, or a path, array, table or graph; further keywords say how to read that.
    `first`, `last` and `stops` are labels where they match one, and else positions; the first two may be a pair of
    coordinates. `start` is a tour of positions, a Solution or a path, or a list of those to merge. `depart` and `shift`
    are texts such as "8:00" and "7h", times, or numbers in the unit of the problem's times.

    `progress` is shown the best tour so far, at most 20 times a second and on another thread. If it returns true, the
    search stops. Ctrl-C raises Interrupted, which has the best solution so far.
    """
    steering = (time, iterations, target, seed, threads, method, start, open, first, last, revisit, stops, bound, prove)
    limits = (depart, shift, speed, max_length, capacity, vehicles, days, skip_done, skip, balance)
    call = Call(as_problem(problem, reading), *steering, maximize, *limits)
    outputs = [] if output is None else [output] if isinstance(output, str | os.PathLike) else list(output)
    inputs = [
        each for each in (problem, *map(reading.get, ("matrix", "network"))) if isinstance(each, str | os.PathLike)
    ]
    for path in [path for path in (*outputs, plot, trace) if path is not None]:
        _native.check_output(path)
        if os.path.exists(path) and any(os.path.samefile(path, each) for each in inputs):
            raise ValueError(f"{path} is the input, and would be overwritten")
    for path in outputs:
        call.core.check_format(path)
    try:
        solution = call.run(progress)
    except Interrupted as interrupt:
        if interrupt.solution:
            _write(interrupt.solution, outputs, plot, trace)
        raise
    _write(solution, outputs, plot, trace)
    return solution


def _write(solution: Solution, outputs: list[Path], plot: Path | None, trace: Path | None) -> None:
    for output in [] if solution.tour is None else outputs:
        solution.save(output)
    if plot is not None and solution.tour is not None:
        solution.plot(plot)
    if trace is not None:
        firsts = {length: f"{seconds:.6f},{length},{stage}\n" for seconds, length, _, stage in reversed(solution.trace)}
        _native.write_output(trace, "seconds,length,stage\n" + "".join(reversed(firsts.values())))


def solve_many(problems: Iterable[Any], *, threads: int | None = None, **options: Any) -> list[Solution]:
    """Solves each of `problems` with the options of `solve`, across the cores. A limit holds for each by itself."""
    cores = _cores() if threads is None else whole(threads, "threads", 1)
    options = {name: list(value) if isinstance(value, Iterator) else value for name, value in options.items()}
    calls = []
    for index, problem in enumerate(problems):
        try:
            calls.append(Call.of(problem, options))
        except ValueError as error:
            raise ValueError(f"problem {index}: {error}") from None
    for call in calls:
        call.threads = max(1, cores // len(calls))
    flag = _native.Flag()
    outcomes = _native.solve_many([(call.core, call.options()) for call in calls], flag, min(cores, len(calls)))
    solutions = [outcome and call.solution(outcome) for call, outcome in zip(calls, outcomes, strict=True)]
    try:
        flag.check()
    except KeyboardInterrupt:
        raise Interrupted(solutions=solutions) from None
    return [solution for solution in solutions if solution]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
