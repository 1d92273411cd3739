"""One search across a Dask cluster: pip install 'hamtour[cluster]'.

Dask runs whatever code it is sent, so its scheduler must stand on a trusted network.
"""

from __future__ import annotations

import contextlib
import dataclasses
from time import monotonic
from typing import Any

try:
    import distributed
except ModuleNotFoundError:
    raise ModuleNotFoundError("hamtour.cluster needs Dask: pip install 'hamtour[cluster]'") from None

from .. import _native
from .._arrays import Path
from .._call import Call, Callback, Time, seconds
from .._solution import Interrupted, Solution
from ._checkpoint import Checkpoint
from ._populations import populations
from ._workers import Workers

__all__ = ["solve"]


def solve(
    problem: Any,
    client: distributed.Client | None = None,
    *,
    time: Time = 60,
    checkpoint: Path | None = None,
    progress: Callback | None = None,
    **options: Any,
) -> Solution:
    """Searches for `time` on the workers of `client`, or of a local cluster with one worker a core.

    The start of that cluster does not count as time.
    The best tour is saved to `checkpoint` as it improves. If that file exists, the search goes on from it,
    unless it is of another problem. If the scheduler goes away, the best tour so far is returned with a warning.
    The other options are those of hamtour.solve; `threads` are the client's.
    """
    started, limit = monotonic(), seconds(time)
    call = Call.of(problem, options)
    if call.iterations is not None:
        raise ValueError("a cluster works by the clock; leave out iterations=")
    call.options()
    saver = Checkpoint(call, checkpoint, progress)
    call.starts.extend(saver.saved())

    with contextlib.ExitStack() as stack:
        if client is None:
            before = monotonic()
            client = stack.enter_context(_local_client())
            started += monotonic() - before
        flag = _native.Flag()
        workers = Workers(client, flag)
        try:
            if call.core.has_regions:
                call.time = max(0.0, started + limit - monotonic())
                solution = call.run(saver.observe, flag, workers)
            else:
                solution = populations(call, workers, started + limit, saver.observe)
        except Interrupted as interrupt:
            saver.finish(interrupt.solution)
            raise
        saver.finish(solution)
    workers.warn()
    return dataclasses.replace(solution, seconds=monotonic() - started)


def _local_client() -> distributed.Client:
    # Even without a dashboard, the scheduler would claim its port.
    scheduler = {"dashboard_address": "127.0.0.1:0"}
    return distributed.Client(
        threads_per_worker=1, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=scheduler, set_as_default=False
    )
