"""A problem too small for regions: each worker searches all of it from a seed of its own, and the tours are merged."""

import dataclasses
import itertools
import pickle
import warnings
from time import monotonic
from typing import Any

from .._call import Call, Callback
from .._solution import Interrupted, Progress, Solution, among
from ._workers import Workers

# The seconds of the client's own first search and of a merge, at most, and their most share of the time.
OWN_SECONDS = 1.0
OWN_SHARE = 0.03
# A population gains most from one long run, so rounds grow fourfold. The cap is what a crash can cost.
GROWTH = 4
ROUNDS = 3
MAX_ROUND_SECONDS = 900.0


def populations(call: Call, workers: Workers, deadline: float, observe: Callback) -> Solution:
    """Searches until `deadline`, by the monotonic clock."""
    started = monotonic()
    own_seconds = min(OWN_SECONDS, OWN_SHARE * max(0.0, deadline - started))
    call.time = own_seconds
    best = call.run()
    # As bytes it is part of Dask's graph, and outlives any worker.
    shared = workers.submit(bytes, pickle.dumps(call))
    seeds, trace = itertools.count(call.seed + 1), list(best.trace)
    seconds = (deadline - monotonic()) / sum(GROWTH**each for each in range(ROUNDS))
    try:
        while best.stop == "time":
            if best.tour is not None and best.length is not None:
                trace.append((monotonic() - started, best.length, best.lower_bound, "recombination"))
                if _says_stop(observe, Progress(*trace[-1], best.tour)):
                    best = dataclasses.replace(best, stop="interrupt")
                    break
            if workers.are_lost:
                best = dataclasses.replace(best, stop="interrupt")
                break
            left = deadline - monotonic() - own_seconds
            if left < own_seconds:
                break
            seconds = min(seconds, MAX_ROUND_SECONDS)
            items = [(next(seeds) % 2**64, best.tour) for _ in range(workers.size())]
            found = []
            for _, result in workers.results(_search, items, seconds if 2 * seconds < left else left, call=shared):
                found.append(Solution(**result, problem=call.problem))
                if found[-1].stop != "time":
                    break
            best = _merged(call, [best, *found])
            seconds *= GROWTH
    except KeyboardInterrupt:
        raise Interrupted(dataclasses.replace(best, stop="interrupt", trace=trace)) from None
    return dataclasses.replace(best, trace=trace)


def _says_stop(observe: Callback, progress: Progress) -> bool:
    try:
        return bool(observe(progress))
    except StopIteration:
        return True


def _search(item: tuple[int, Any], seconds: float, call: bytes) -> dict[str, Any]:
    """Runs on a worker, and returns a solution without its problem."""
    started, (seed, start) = monotonic(), item
    own: Call = pickle.loads(call)
    own.seed, own.threads, own.starts = seed, 1, [] if start is None else [among(own.visited, start)]
    own.time = max(0.0, started + seconds - monotonic())
    with warnings.catch_warnings():
        # The client's own search has given them.
        warnings.simplefilter("ignore")
        state = own.run().__getstate__()
    del state["problem"]
    return state


def _merged(call: Call, solutions: list[Solution]) -> Solution:
    """A worker's final answer, or else a tour with the best of all."""
    for solution in solutions:
        if solution.stop != "time":
            if solution.tour is not None:
                call.core.measure(among(call.visited, solution.tour), call.is_open)
            return solution
    call.starts = [among(call.visited, solution.tour) for solution in solutions if solution.tour is not None]
    merged = call.run() if call.starts else solutions[-1]
    bound = max((each.lower_bound for each in [merged, *solutions] if each.lower_bound is not None), default=None)
    return dataclasses.replace(merged, lower_bound=bound)
