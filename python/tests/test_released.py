"""What 0.2.0 stored: pickled solutions, with their fields as that release showed them, and a cluster's checkpoint."""

import contextlib
import json
import pathlib
import pickle

import numpy as np
import pytest

import hamtour

RELEASED = pathlib.Path(__file__).parents[2] / "tests/released/0.2.0"
FIELDS = json.loads((RELEASED / "solutions.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", FIELDS)
def test_a_pickled_solution_is_whole(name):
    solution = pickle.loads((RELEASED / "solutions.pickle").read_bytes())[name]
    assert {field: np.asarray(getattr(solution, field)).tolist() for field in FIELDS[name]} == FIELDS[name]
    assert (solution.routes, solution.skipped, solution.upper_bound) == (None, [], None)
    options = {"matrix file": {"open": True}, "stops": {"stops": ["e", "b"]}}.get(name, {})
    with pytest.warns(hamtour.InputWarning, match="revisit=True") if name == "none" else contextlib.nullcontext():
        again = hamtour.solve(solution.problem, **options)
    assert (again.status, again.length) == (solution.status, pytest.approx(solution.length))
    assert solution.tour is None or solution._repr_svg_().startswith("<svg")
