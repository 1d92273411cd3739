import pickle

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

from hamtour import InputWarning, Problem, solve

ROWS = [[0, 10, -1, 30], [11, 0, 40, 50], [21, 41, 0, 60], [31, 5, 61, 0]]
STOPS = {"lon": [2.4, 12.5, 13.4, 7.4], "name": ["Paris", "Rome", "Berlin", "Bern"], "lat": [48.9, 41.9, 52.5, 46.9]}


@pytest.mark.parametrize("names", [None, [*"abcd"], [7, 5, 9, 8]])
@pytest.mark.parametrize("copies", [1, 60])
def test_a_square_table_means_what_its_file_means(names, copies, tmp_path):
    cells = np.kron(np.ones((copies, copies), dtype=int), ROWS) + (0 if copies == 1 else 1000)
    cells[0, 2] = -1
    labels = names and (names if copies == 1 else [f"{name}{copy}" for copy in range(copies) for name in names])
    frame = pd.DataFrame(cells, index=labels, columns=labels)
    frame.to_csv(tmp_path / "table.csv")
    with pytest.warns(InputWarning, match="no edge"):
        ours, files = Problem.from_table(frame), Problem.read(tmp_path / "table.csv")
    assert np.array_equal(ours._core.matrix(), files._core.matrix()) and ours._core.matrix()[2] == np.inf
    assert ours.labels == labels


def test_four_stops_with_four_columns_are_no_matrix():
    frame = pd.DataFrame({"id": [1, 2, 3, 4], "east": [0, 3, 3, 0], "north": [0, 0, 4, 4], "parcels": [2, 3, 4, 5]})
    assert solve(frame).length == 14


@pytest.mark.parametrize("kind", [pl.DataFrame, pa.table, dict])
def test_columns_keep_their_names(kind):
    solution = solve(kind(STOPS), first="Rome")
    assert (solution.labels[0], solution.length) == ("Rome", solve(pd.DataFrame(STOPS)).length)
    if kind is not dict:
        places = Problem.from_points(kind({"lon": STOPS["lon"], "lat": STOPS["lat"]}), "geographic")
        assert solve(places).length == pytest.approx(solution.length)
        arcs = kind({"total": [5, 6, 7], "to": [*"bca"], "from": [*"abc"]})
        assert solve(Problem.from_edges(arcs, directed=True)).labels == [*"abc"]


def test_na_is_an_empty_cell():
    frame = pd.DataFrame(ROWS).astype("Int64").replace(-1, pd.NA)
    for problem in (Problem.from_matrix(frame), Problem.from_table(frame), Problem.from_table(frame.values.tolist())):
        assert problem._core.matrix()[:3].tolist() == [0, 10, np.inf]
    assert Problem.from_table({"name": ["a", pd.NA], "x": [1, 2], "y": [3, 5]}).labels == ["a", ""]


def test_the_zeros_that_fill_blocks_are_no_edges():
    ring = np.roll(np.eye(4), 1, axis=1) * 5
    assert solve(scipy.sparse.bsr_array(ring, blocksize=(2, 2))).length == 20


def test_labels_that_disagree_are_refused():
    frame = pd.DataFrame(np.abs(ROWS), index=[*"abcd"], columns=[*"abce"])
    for constructor in (Problem.from_matrix, Problem.from_table):
        with pytest.raises(ValueError, match="['\"]d"):
            constructor(frame)


def test_swapped_degrees_get_a_warning():
    places = np.column_stack((STOPS["lat"], STOPS["lon"]))
    Problem.from_points(places, "geographic")
    for swapped in (places[:, ::-1], [*places[:3], places[3, ::-1]]):
        with pytest.warns(InputWarning, match="swapped"):
            Problem.from_points(swapped, "geographic")


def test_hops_are_never_counted_in_silence():
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, 2.5, "travel_time")
    with pytest.warns(InputWarning, match="weight='travel_time'"):
        Problem.from_networkx(graph)
    assert Problem.from_networkx(graph, None).kind == "hcp"
    graph.edges[0, 1]["weight"] = 7
    with pytest.warns(InputWarning, match="3 of 4 edges"):
        Problem.from_networkx(graph)


def test_many_coordinates_and_the_longest_tour():
    line = solve(Problem.from_points(np.outer([0, 1, 3], np.ones(4))), maximize=True, open=True)
    assert (line.length, line.status, line.lower_bound) == (10, "optimal", None) and line.upper_bound >= 10


def test_a_square_that_version_1_pickled_stays_a_matrix():
    problem = object.__new__(Problem)
    content = b"a,b,c,d\n1,7,3,9\n5,2,8,4\n6,6,1,3\n9,4,7,5\n"
    problem.__setstate__((1, "read", (content, "t", None, None, False, [], None, None, None, None), None, None))
    assert pickle.loads(pickle.dumps(problem)).labels == [*"abcd"]
