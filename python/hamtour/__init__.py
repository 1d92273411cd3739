"""Short travelling-salesman tours and Hamilton circuits, fast.

>>> import hamtour
>>> solution = hamtour.solve(hamtour.Problem.from_points([(0, 0), (3, 4), (3, 0), (0, 4)]))
>>> solution.length, solution.status
(14.0, 'optimal')
"""

from . import _native
from ._arrays import InputWarning
from ._compare import Comparison, compare
from ._networkx import networkx_method
from ._problem import Problem
from ._rules import Route, Skipped
from ._solution import Interrupted, Progress, Solution
from ._solve import solve, solve_many

__all__ = [
    "Comparison",
    "InputWarning",
    "Interrupted",
    "Problem",
    "Progress",
    "Route",
    "Skipped",
    "Solution",
    "compare",
    "networkx_method",
    "solve",
    "solve_many",
]
__version__: str = _native.VERSION

# Pickles name these, and so must not depend on the files they live in.
for _public in (Comparison, InputWarning, Interrupted, Problem, Progress, Route, Skipped, Solution):
    _public.__module__ = __name__
