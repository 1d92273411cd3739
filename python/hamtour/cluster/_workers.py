"""Tasks with a deadline. Dask places, carries and retries them."""

from __future__ import annotations

import asyncio
import concurrent.futures
import contextlib
import math
import time
from collections.abc import Awaitable, Callable, Iterator, Sequence
from typing import Any, TypeVar

import distributed

from .. import _arrays, _native

T = TypeVar("T")

# The seconds between two looks at the tasks and the flag, and the most that fetching a result may take.
TICK = 0.01
FETCH = 0.1
# The seconds that a task leaves for its result to come back, and how much longer than that it is waited for.
RETURN = 0.03
GRACE = 0.3
# The seconds that the scheduler may take to answer its first question, and a later one.
FIRST_ANSWER = 10.0
ANSWER = 1.0


class Workers:
    """The workers of a client, as a crew for the library."""

    def __init__(self, client: distributed.Client, flag: _native.Flag) -> None:
        self.client, self.flag = client, flag
        self.asked = self.answered = 0
        self.threads, self.was_lost = 1, False
        now = self._answer(lambda: client.run_on_scheduler(time.time), FIRST_ANSWER)
        if now is None:
            raise ConnectionError("the scheduler does not answer")
        # Deadlines go by the scheduler's clock, whose offset each worker knows.
        self.offset: float = now - time.time()

    @property
    def are_lost(self) -> bool:
        """Whether the scheduler has gone away. That stops the search."""
        if self.client.status != "running":
            self.was_lost = True
            self.flag.set()
        return self.was_lost

    def size(self) -> int:
        """The tasks that can run at once."""
        if (threads := self._answer(self.client.nthreads, ANSWER)) is not None:
            self.threads = max(1, sum(threads.values()))
        return self.threads

    def submit(self, task: Callable[..., T], *given: Any, **shared: Any) -> distributed.Future[T] | None:
        """None if the scheduler has gone away."""
        try:
            return None if self.are_lost else self.client.submit(task, *given, pure=False, **shared)
        except Exception:
            if self.are_lost:
                return None
            raise

    def run(self, subproblems: list[bytes], seconds: float) -> list[bytes | None]:
        """The reply to each subproblem, if it comes in time."""
        replies = dict(self.results(_native.serve, subproblems, seconds))
        return [replies.get(index) for index in range(len(subproblems))]

    def results(
        self, task: Callable[..., T], items: Sequence[Any], seconds: float, **shared: Any
    ) -> Iterator[tuple[int, T]]:
        """The index and result of each `task(item, its_seconds, **shared)` that ends within `seconds`."""
        end = time.time() + seconds
        each = seconds / math.ceil(len(items) / self.size())
        limits = (each, end + self.offset - RETURN)
        futures = [self.submit(_in_time, task, item, *limits, **shared) for item in items]
        pending = {future: index for index, future in enumerate(futures) if future is not None}
        self.asked += len(futures)
        try:
            while pending and time.time() < end + GRACE and not self.are_lost and not self.flag.is_raised:
                # Not distributed.wait, which knows only the default client.
                time.sleep(TICK)
                done = [future for future in pending if future.done()]
                for index, result in self._gather({future: pending.pop(future) for future in done}):
                    self.answered += 1
                    yield index, result
        finally:
            # Unlike cancelling, this waits for no answer.
            for future in pending:
                future.release()

    def warn(self) -> None:
        """Says so if the workers were of less use than they should be."""
        if self.was_lost:
            _arrays.warn("the scheduler has gone away, so the search has ended early")
        elif self.asked and not self.answered and not self.flag.is_raised:
            _arrays.warn("no worker answered in time, so the tour is the client's own")

    def _gather(self, done: dict[distributed.Future[Any], int]) -> list[tuple[int, Any]]:
        """Raises a task's own exception. One that was lost with its workers is left out."""
        for future in done:
            error = future.exception() if future.status == "error" else None
            if error is not None and not isinstance(error, distributed.KilledWorker):
                raise error
        finished = [future for future in done if future.status == "finished"]
        if not finished:
            return []
        # A worker that dies now takes its results along, and Dask would wait for another to compute them.
        gathered = self._answer(lambda: self.client.gather(finished), GRACE + len(finished) * FETCH)
        return [(done[future], result) for future, result in zip(finished, gathered or [], strict=False)]

    def _answer(self, ask: Callable[[], Awaitable[Any]], seconds: float) -> Any:
        """What the scheduler answers within `seconds`, or None. On its own loop, a client's methods are awaited."""

        async def within() -> Any:
            with contextlib.suppress(asyncio.TimeoutError, OSError, concurrent.futures.CancelledError):
                return await asyncio.wait_for(ask(), seconds)
            return None

        return None if self.are_lost else self.client.sync(within)


def _in_time(task: Callable[..., T], item: Any, seconds: float, deadline: float, **shared: Any) -> T:
    """Runs on a worker. A task that starts late, or again, gets only the time that is left."""
    left = deadline - time.time() - distributed.get_worker().scheduler_delay
    return task(item, max(0.0, min(seconds, left)), **shared)
