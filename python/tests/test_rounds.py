"""A sheet of stops with road times and rules, as a table in and a table out."""

import datetime
import json
import pathlib
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hamtour

INSTANCES = pathlib.Path(__file__).parents[2] / "instances"
ROUND = {"depart": "6:00", "capacity": 60, "iterations": 300}


@pytest.fixture
def shops():
    return pd.read_csv(INSTANCES / "shops.csv")


@pytest.fixture
def reply():
    return json.loads((INSTANCES / "shops-osrm.json").read_text())


def test_every_form_of_a_matrix_gives_the_commands_routes(shops, reply, tmp_path):
    expected = hamtour.solve(INSTANCES / "shops.csv", matrix=INSTANCES / "shops-osrm.json", **ROUND)
    seconds = np.array(reply["durations"])
    named = pd.DataFrame(seconds, index=shops.name, columns=shops.name).iloc[::-1, ::-1]
    long = named.rename_axis(index="from", columns="to").stack().reset_index(name="seconds")
    spans = shops.assign(service=pd.to_timedelta(shops.service, unit="min"))
    problems = [
        hamtour.Problem.from_table(shops, matrix=reply),
        hamtour.Problem.from_table(spans, matrix=seconds, unit="s"),
        hamtour.Problem.from_table(spans.to_dict("records"), matrix=seconds.tolist(), unit="s"),
        hamtour.Problem.from_table(shops.drop(columns=["lat", "lon"]).set_index("name"), matrix=named, unit="s"),
        hamtour.Problem.from_table(shops, matrix=long, directed=True),
    ]
    for problem in [*problems, *pickle.loads(pickle.dumps(problems))]:
        plan = hamtour.solve(problem, **{**ROUND, "depart": datetime.time(6)})
        assert [(route.labels, route.leave) for route in plan.routes] == [
            (route.labels, route.leave) for route in expected.routes
        ]
    assert '"crates" as demand' in pickle.loads(pickle.dumps(expected)).reading
    hamtour.solve(problems[0], **ROUND, output=[tmp_path / "a.html", tmp_path / "a.json"])
    assert (tmp_path / "a.html").read_text().startswith("<!doctype html>")
    assert len(json.loads((tmp_path / "a.json").read_text())["routes"]) == len(expected.routes)
    with pytest.raises(ValueError, match="give unit="):
        hamtour.solve(shops, matrix=seconds, **ROUND)
    with pytest.warns(hamtour.InputWarning, match='"hours" is not in force; give depart='):
        hamtour.solve(problems[0], ignore="service", iterations=1)


def test_the_frame_has_the_users_rows_and_adds_up(shops, reply):
    shops = shops.assign(code="007", price=np.float32(1.5)).set_axis(range(100, 125))
    plan = hamtour.solve(shops, matrix=reply, **ROUND)
    frame = plan.to_frame()
    assert list(frame.columns) == [
        "route",
        "position",
        "node",
        *shops.columns,
        "arrive",
        "wait",
        "leave",
        "on_board",
        "leg",
        "total",
    ]
    pd.testing.assert_frame_equal(frame[shops.columns], shops.loc[frame.index])
    assert frame.name.tolist() == [label for route in plan.routes for label in [*route.labels, "Bakery"]]
    stops = frame.dropna(subset="leave")
    assert (stops.leave - stops.arrive - stops.wait == pd.to_timedelta(stops.service.fillna(0), unit="min")).all()
    assert frame.leg.sum() == pytest.approx(plan.length)
    plain = hamtour.solve(hamtour.Problem.from_points([(0, 0), (3, 4)])).to_frame()
    assert plain.to_dict("list") == {
        "position": [1, 2],
        "node": [1, 2],
        "x": [0, 3],
        "y": [0, 4],
        "leg": [5, 5],
        "total": [5, 10],
    }


def test_an_osmnx_graph_is_a_network():
    streets = nx.MultiDiGraph()
    streets.add_nodes_from((node, {"x": 13 + node / 100, "y": 52.0}) for node in range(4))
    streets.add_edges_from((node, (node + 1) % 4, {"length": 1.0, "travel_time": 10.0 * node + 5}) for node in range(4))
    stops = {"name": ["A", "C", "B"], "lat": [52.0, 52.0, 52.0001], "lon": [13.0, 13.02, 13.01]}
    problem = pickle.loads(pickle.dumps(hamtour.Problem.from_table(stops, network=streets)))
    assert (problem.unit, hamtour.solve(problem).length) == ("s", 80)
    assert hamtour.solve(problem).walk_labels == [0, 1, 2, 3, 0]
    plan = hamtour.solve(problem, first=(52, 13.03), last="C", depart="8am")
    assert plan.labels == ["start", "A", "B", "C"] and plan.routes[0].arrive == [28800, 28835, 28840, 28855]


def test_planning_again_keeps_the_positions_of_the_table():
    noon = pd.read_csv(INSTANCES / "courier-noon.csv")
    morning = hamtour.solve(INSTANCES / "courier.csv", capacity="10kg")
    with pytest.warns(hamtour.InputWarning, match="start tour 1 is mended"):
        plan = hamtour.solve(noon, skip_done=True, first=(52.51, 13.39), last="Office", capacity=10, start=morning)
    assert sorted(plan.tour[1:]) == list(noon.index[noon.done.isna()]) and plan.routes[0].on_board[0] == 3
    assert noon.name[plan.tour[1:]].tolist() == plan.labels[1:] == plan.to_frame().name[1:].tolist()
    assert pickle.loads(pickle.dumps(plan)).routes[0].labels == plan.labels


def test_compare_takes_lists_tables_and_the_problems_own_columns(reply):
    today = pd.read_csv(INSTANCES / "shops-today.csv")
    problem = hamtour.Problem.from_table(today, matrix=reply)
    lists = [list(stops.sort_values("order").name) for _, stops in today.groupby("van")]
    for routes in (
        None,
        lists,
        [["Bakery", *stops, "Bakery"] for stops in lists],
        today[["name", "van", "order"]].to_dict("records"),
        INSTANCES / "shops-today.csv",
    ):
        found = hamtour.compare(problem, routes, **ROUND)
        assert (found.valid, len(found.routes), len(found.breaches)) == (False, 2, 14)
        assert found.length == pytest.approx(17235.9) and "Farm Shop" in found.problem
    assert found.saving == pytest.approx(17235.9 - found.best.length) and len(found.to_frame()) == 28
    assert hamtour.compare(problem, found.best, **ROUND).valid
    square = hamtour.Problem.from_points([(0, 0), (0, 1), (1, 1), (1, 0)])
    assert hamtour.compare(square, [0, 2, 1, 3, 0]).saving == pytest.approx(2 * 2**0.5 - 2)
    assert hamtour.compare(square, [[1], [2, 3]]).length == pytest.approx(4 + 2**0.5)
    assert "left out" in hamtour.compare(square, [0, 1]).problem
