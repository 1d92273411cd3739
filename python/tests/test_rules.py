"""Rules from Python."""

import itertools
import pickle

import numpy as np
import pytest

import hamtour
from hamtour import Problem

LINE = [(x, 0) for x in range(5)]


@pytest.mark.parametrize("seed", range(10))
def test_windows_and_order_against_all_tours(seed):
    random = np.random.default_rng(seed)
    minutes, opens = random.integers(1, 20, (7, 7)), random.integers(0, 50, 7)
    windows = [(0, 999), *((start, start + 35) for start in opens[1:])]

    def length(tour):
        now = 0
        for a, b in itertools.pairwise(tour):
            if (now := max(now + 2 + minutes[a, b], windows[b][0])) > windows[b][1]:
                return None
        return minutes[tour[:-1], tour[1:]].sum() if tour.index(4) < tour.index(2) else None

    lengths = [found for stops in itertools.permutations(range(1, 7)) if (found := length([0, *stops, 0]))]
    solution = hamtour.solve(Problem.from_matrix(minutes, windows=windows, service=[2] * 7, after=[(4, 2)]))
    assert (solution.status, solution.length) == (("optimal", min(lengths)) if lengths else ("none", None))


def test_routes_have_labels_times_and_loads_and_are_pickled(tmp_path):
    problem = Problem.from_points(LINE, labels="abcde", demand=[0, 2, 2, 2, 2], windows={"e": [(1, 2), (10, None)]})
    solution = pickle.loads(pickle.dumps(hamtour.solve(problem, capacity=4, depart=1)))
    assert solution.rules == ["depart", "windows", "demand", "capacity"] and solution.length == 12
    near, far = sorted(solution.routes, key=lambda route: route.length)
    assert (sorted(near.labels), near.load, near.duration) == (["a", "b", "c"], 4, 4)
    assert far.start[far.labels.index("e")] == 10 and solution.longest == 13
    solution.save(tmp_path / "routes.csv")
    again = hamtour.solve(solution.problem, capacity=4, depart=1, start=tmp_path / "routes.csv")
    assert again.length == 12 and "<svg" in again._repr_svg_()


def test_scores_and_stops_in_the_way():
    solution = hamtour.solve(Problem.from_points(LINE, score=[None, None, 1, 5, 9]), max_length=6)
    assert (solution.score, [stop.node for stop in solution.skipped]) == (6, [4])
    solution = hamtour.solve(Problem.from_points(LINE, labels="abcde"), max_length=6)
    assert solution.status == "none" and '"e"' in solution.reason and "skip=True" in solution.reason
    assert [stop.label for stop in hamtour.solve(solution.problem, max_length=6, skip=True).skipped] == ["e"]


@pytest.mark.parametrize(
    "rules, says",
    [
        ({"after": [("b", "c"), ("c", "b")]}, 'circle: node "c" before node "b"'),
        ({"after": ["bc"]}, "expected pairs"),
        ({"windows": {"b": (5, 3)}}, 'node "b" ends at 3'),
        ({"windows": [1, 2, 3, 4, 5]}, "opens, closes"),
        ({"service": [1, 2]}, "each of 5 nodes"),
        ({"demand": {"d": -1}}, 'demand of node "d"'),
        ({"times": np.ones((4, 4))}, "4 rows for 5"),
    ],
)
def test_bad_rules_are_refused(rules, says):
    with pytest.raises(ValueError, match=says):
        Problem.from_points(LINE, labels="abcde", **rules)


def test_a_rule_that_is_not_in_force_is_warned_of():
    with pytest.warns(hamtour.InputWarning, match="capacity="):
        assert hamtour.solve(Problem.from_points(LINE, demand=[0, 1, 1, 1, 1])).routes is None


def test_balance_shares_out_the_stops(tmp_path):
    points = [[0, 0], [3, 0], [4, 0], [0, 3], [0, 4]]
    assert hamtour.solve(points, vehicles=2).longest == pytest.approx(8 + 32**0.5)
    solution = hamtour.solve(points, vehicles=2, balance=True, output=tmp_path / "two.sol")
    assert (solution.status, solution.longest, solution.length) == ("optimal", 8, 16)
    assert (tmp_path / "two.sol").read_text().endswith("Cost 16\n")
