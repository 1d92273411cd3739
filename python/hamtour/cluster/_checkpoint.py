"""Saving the best tour as a search goes on."""

import math
import os
import pathlib
from time import monotonic

from .. import _arrays, _native
from .._arrays import Nodes, Path
from .._call import Call, Callback
from .._solution import Progress, Solution, among

# The least seconds between two saves, and how many times as long as a save the search gets.
PAUSE = 1.0
RATIO = 100


class Checkpoint:
    """Stands between a search and the user's callback."""

    def __init__(self, call: Call, path: Path | None, progress: Callback | None) -> None:
        self.call, self.path, self.progress = call, path, progress
        self.saved_length, self.next_save = math.inf, -math.inf
        if path is not None:
            _native.check_output(path)
            call.core.check_format(path)

    def saved(self) -> list[Nodes]:
        """The tour to go on from, if there is one. A file beside it says which problem it is of, in any format."""
        if self.path is None:
            return []
        stamp, own = pathlib.Path(os.fspath(self.path) + ".problem"), f"{self.call.core.fingerprint:016x}\n".encode()
        tours = []
        if os.path.exists(self.path):
            if stamp.exists() and stamp.read_bytes() != own:
                raise ValueError(f"{self.path} is the checkpoint of another problem, as {stamp} says")
            tours = [self.call.core.read_tour(self.path)]
            self.call.core.measure(tours[0], self.call.is_open)
        stamp.write_bytes(own)
        return tours

    def observe(self, progress: Progress) -> object:
        # Under rules a better tour may be longer.
        if progress.length != self.saved_length and (now := monotonic()) >= self.next_save:
            self._save(progress.tour)
            self.saved_length = progress.length
            self.next_save = now + max(PAUSE, RATIO * (monotonic() - now))
        return self.progress and self.progress(progress)

    def finish(self, solution: Solution | None) -> None:
        if solution is not None and solution.tour is not None:
            self._save(solution.tour)

    def _save(self, tour: Nodes) -> None:
        try:
            if self.path is not None:
                self.call.core.save(among(self.call.visited, tour), self.call.is_open, self.path)
        except OSError as error:
            # The search is worth more than its checkpoint.
            _arrays.warn(str(error))
