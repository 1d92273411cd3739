"""Problems as users state them."""

from __future__ import annotations

import json
import numbers
import os
import pathlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native, _rules, _sources, _streets, _tables
from ._arrays import Nodes, Path

Labels: TypeAlias = Iterable[Hashable] | None
NoEdge: TypeAlias = float | Sequence[float] | Literal["none"] | None

# The version of a pickle, which holds the arguments of a native constructor.
PICKLE_VERSION = 2


class Problem:
    """Points, a matrix or a graph. Nodes are positions from 0, and may have labels. A problem never changes."""

    _core: _native.Problem
    _recipe: tuple[str, tuple[Any, ...]]
    _labels: tuple[Hashable, ...] | None
    _fixed: Nodes | None
    _steps: tuple[tuple[str, tuple[Any, ...]], ...]
    """The native methods that were then called, with their arguments."""
    _frame: Any = None
    """The pandas table that it was made from, which no pickle holds."""

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError("use Problem.from_points, from_matrix, from_edges, from_table, from_networkx or read")

    @classmethod
    def from_points(
        cls,
        points: ArrayLike,
        metric: str = "euclidean",
        *,
        labels: Labels = None,
        unit: str | None = None,
        **rules: Any,
    ) -> Problem:
        """A row of 2 or more coordinates for each node.

        `metric` is euclidean, manhattan, chebyshev, or geographic: kilometres between (latitude, longitude).
        Further keywords are those of with_rules.
        """
        if _tables.is_frame(points):
            labels = _tables.own_index(points) if labels is None else labels
        if _tables.has_columns(points):
            roles = ("latitude", "longitude") if metric == "geographic" else ()
            points = list(zip(*_tables.led_by(points, *roles), strict=True))
        array = _arrays.reals(points, "points")
        if array.ndim != 2 or array.shape[1] < 2:
            raise ValueError(f"points: expected rows of 2 or 3 coordinates, or more, not the shape {array.shape}")
        return cls._make("from_points", (array, str(metric)), labels)._warned()._with(unit=unit).with_rules(**rules)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        *,
        labels: Labels = None,
        no_edge: NoEdge = None,
        directed: bool | None = None,
        unit: str | None = None,
        **rules: Any,
    ) -> Problem:
        """`matrix[a][b]` is the weight from a to b. The diagonal is ignored.

        There is no edge where a cell is infinite, masked, in `no_edge`, or not stored in a sparse matrix. Booleans are a
        graph without weights. `directed` overrules what the shape of a sparse or boolean matrix suggests.
        Further keywords are those of with_rules.
        """
        if _tables.is_frame(matrix):
            labels = _tables.own_index(matrix) if labels is None else labels
            matrix = _tables.square(matrix)
        elif _tables.has_columns(matrix):
            names, columns = zip(*_tables.named_columns(matrix), strict=True)
            labels = names if labels is None else labels
            matrix = [[np.inf if cell is None else cell for cell in row] for row in zip(*columns, strict=True)]
        if _sources.is_sparse(matrix):
            problem = cls._make("from_edges", tuple(_sources.sparse(matrix, _values(no_edge), directed)), labels)
        elif _sources.is_boolean(matrix):
            problem = cls._make("from_edges", tuple(_sources.adjacency(matrix, directed)), labels)
        else:
            problem = cls._make("from_matrix", (_sources.dense(matrix, _values(no_edge)),), labels)
            if directed is False and problem.kind == "atsp":
                raise ValueError("the matrix is not symmetric; leave out directed=False")
        return problem._with(unit=unit).with_rules(**rules)

    @classmethod
    def from_edges(
        cls,
        edges: Any,
        size: int | None = None,
        *,
        weights: ArrayLike | None = None,
        directed: bool = False,
        labels: Labels = None,
        no_edge: NoEdge = None,
    ) -> Problem:
        """Pairs are a graph in which to find a Hamilton circuit; triples, or `weights`, ask for a short tour.

        Ends are positions if all are numbers, and else labels. Of repeated edges the lightest counts.
        """
        ends, own_weights, labels = _sources.edge_list(edges, None if labels is None else _arrays.listed(labels))
        if weights is not None:
            if own_weights is not None:
                raise ValueError("the edges have their own weights; leave out weights=")
            own_weights = _arrays.reals(weights, "weights")
        if own_weights is not None:
            if own_weights.shape != (len(ends) // 2,):
                raise ValueError(f"weights: expected one number for each of {len(ends) // 2} edges")
            _sources.mark_missing(own_weights, _values(no_edge))
        if size is None:
            size = int(ends.max(initial=-1)) + 1 if labels is None else len(labels)
        return cls._make("from_edges", (whole(size, "size"), ends, own_weights, bool(directed)), labels)

    @classmethod
    def from_networkx(cls, graph: Any, weight: str | None = "weight") -> Problem:
        """Any networkx graph, whose nodes become the labels.

        An edge without the attribute `weight` weighs 1. If no edge has it, a Hamilton circuit is sought. Either gets
        a warning if weights may be lost by it; with `weight=None` there are none.
        """
        positions = {node: position for position, node in enumerate(graph)}
        edges = [(positions[a], positions[b], data.get(weight)) for a, b, data in graph.edges(data=True)]
        ends = np.array([edge[:2] for edge in edges], dtype=np.int64).ravel()
        weights = None
        if any(edge[2] is not None for edge in edges):
            weights = _arrays.reals([1 if edge[2] is None else edge[2] for edge in edges], "weight")
            if bare := sum(edge[2] is None for edge in edges):
                _arrays.warn(f"{bare} of {len(edges)} edges have no {weight!r}, and weigh 1")
        elif edges and weight not in (None, "weight"):
            raise ValueError(f"weight: no edge has the attribute {weight!r}")
        elif weight is not None:
            attributes = (item for _, _, data in graph.edges(data=True) for item in data.items())
            numeric = {
                name for name, value in attributes if isinstance(value, numbers.Real) and not isinstance(value, bool)
            }
            if names := " or ".join(f"weight={name!r}" for name in sorted(numeric, key=str)):
                _arrays.warn(f"no edge has a 'weight', so every edge counts 1; give {names} or weight=None")
        return cls._make("from_edges", (len(positions), ends, weights, graph.is_directed()), positions)

    @classmethod
    def from_table(
        cls,
        table: Any,
        *,
        format: str | None = None,
        metric: str | None = None,
        directed: bool = False,
        columns: Sequence[Hashable] = (),
        no_edge: NoEdge = None,
        matrix: Any = None,
        network: Any = None,
        unit: str | None = None,
        ignore: str | Iterable[str] = (),
    ) -> Problem:
        """A table of pandas, polars or Arrow, a dict of columns or a list of rows.

        Its columns are known by the same names as in a file. Cells keep their types, and a pandas index gives the labels.
        The weights between its stops may come from a `matrix` (an array, a table, a router's reply, a path or a Problem)
        or a `network` (an OSMnx graph, a path or a Problem). `unit` says what bare weights count. Its columns state rules,
        but for those in `ignore`.
        """
        given = table = _tables.plain(table)
        is_frame, role = _tables.is_frame(table), None if matrix is None and network is None else "stops"
        if is_frame and role and not all(isinstance(label, int) for label in _tables.own_index(table) or ()):
            table = table.reset_index(names=table.index.name or "label", allow_duplicates=True)
        if is_frame and not _tables.has_header(table):
            columns = [table.columns.get_loc(column) + 1 if column in table else column for column in columns]
        content, separator = _tables.file(table)
        weights = (bool(directed), _values(no_edge))
        directed, missing = (False, None) if role else weights
        settings = (format, metric, directed, _names(columns), separator, None, missing, None, role)
        problem = cls._make("read", (content, "table", *settings), None)
        core = problem._core
        if (core.has_places or role) and not _tables.has_rows(table, core.size):
            raise ValueError(f"table: its {len(table)} rows hold {core.size} points; is a row empty?")
        is_edge_list = " edges from " in core.reading or " arcs from " in core.reading or "lists of" in core.reading
        if is_frame and _tables.has_row_labels(table) and not is_edge_list:
            own = {str(label).strip(): label for label in table.index}
            problem._labels = tuple(own.get(label, label) for label in core.labels or own)
        elif core.labels is not None or is_edge_list:
            problem._labels = _tables.as_given(table, core.labels or core.numbers.tolist())
        elif is_frame and core.size == len(table):
            problem._labels = _tables.own_index(table)
        if is_frame and (core.has_places or role):
            problem._frame = given.copy()
        return problem._warned()._with(matrix, network, unit, ignore, weights)

    @classmethod
    def read(
        cls,
        path: Path,
        *,
        format: str | None = None,
        metric: str | None = None,
        directed: bool = False,
        columns: Sequence[str | int] = (),
        separator: str | None = None,
        decimal: str | None = None,
        no_edge: NoEdge = None,
        sheet: str | None = None,
        matrix: Any = None,
        network: Any = None,
        unit: str | None = None,
        ignore: str | Iterable[str] = (),
    ) -> Problem:
        """Any file that the command reads, with its options. The problem keeps the file's bytes, for pickling."""
        weights, role = (bool(directed), _values(no_edge)), None if matrix is None and network is None else "stops"
        directed, missing = (False, None) if role else weights
        settings = (format, metric, directed, _names(columns), separator, decimal, missing, sheet, role)
        return (
            cls._make("read", (*_file(path), *settings), None)._warned()._with(matrix, network, unit, ignore, weights)
        )

    def with_fixed_edges(self, edges: Iterable[tuple[Hashable, Hashable]]) -> Problem:
        """The same problem, in which a tour must use `edges` too."""
        ends = np.array(self._positions_of([end for a, b in edges for end in (a, b)], "edges"), dtype=np.int64)
        problem = self._with_core(self._core.with_fixed_edges(ends))
        problem._fixed = ends if self._fixed is None else np.concatenate((self._fixed, ends))
        return problem

    def with_rules(self, **rules: Any) -> Problem:
        """The same problem with these rules. Each but `after` and `times` has an entry for each node, or is a dict.

        after: pairs of an earlier and a later node on the same route.
        windows: (opens, closes), or a list of those, within which service starts.
        service: the time spent at the node.
        demand: loaded at the depot, and left at the node. load: taken on at the node or, if negative, left there.
        score: the node may be left out, and is worth this much. With None it must be served.
        times: a matrix of travel times, if those are not the weights.
        """
        if not rules:
            return self
        return self._then("with_rules", _rules.stated(rules, self.size, self._positions_of))

    def measure(self, tour: ArrayLike, *, open: bool = False) -> float:
        """The length of a tour of positions. Raises ValueError if it is none."""
        return self._core.measure(_arrays.nodes(tour, "tour"), open)

    def read_tour(self, path: Path) -> Nodes:
        """The positions in a tour or route file."""
        return self._named.read_tour(path)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self._core.size

    @property
    def kind(self) -> str:
        """tsp, atsp, hcp or dhcp."""
        return self._core.kind

    @property
    def name(self) -> str:
        """What its file calls it."""
        return self._core.name

    @property
    def reading(self) -> str:
        """How its file or table was understood."""
        return self._core.reading

    @property
    def unit(self) -> str | None:
        """What lengths are measured in, if that is known."""
        return self._core.unit

    @property
    def numbers(self) -> Nodes:
        """The number by which its file knows each node."""
        return self._core.numbers

    @cached_property
    def labels(self) -> list[Hashable] | None:
        """The label of each node, if they have any."""
        labels = self._core.labels if self._labels is None else self._labels
        return None if labels is None else list(labels)

    def __len__(self) -> int:
        return self.size

    def __repr__(self) -> str:
        return f"<hamtour.Problem: {self.kind}, {self.size} nodes>"

    def __getstate__(self) -> tuple[Any, ...]:
        constructor, arguments = self._recipe
        if constructor == "from_matrix" and not arguments:
            arguments = (self._core.matrix().reshape(self.size, self.size),)
        return PICKLE_VERSION, constructor, arguments, self._labels, self._fixed, *self._steps

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        version, constructor, arguments, self._labels, self._fixed, *steps = state
        if version > PICKLE_VERSION:
            raise ValueError("this problem was pickled by a later version of hamtour")
        try:
            self._core = getattr(_native.Problem, constructor)(*map(_arrays.aligned, arguments))
        except ValueError as error:
            if version > 1 or constructor != "read":
                raise
            # Version 1 took a square for a matrix, and two rows of two for points, where the reader now asks.
            is_small = "or points" in str(error)
            arguments = (*arguments[:2], "points" if is_small else "matrix", *arguments[3:])
            self._core = _native.Problem.read(*arguments)
        self._steps = tuple(steps)
        for method, given in steps:
            self._core = _called(self._core, method, given)
        if self._fixed is not None:
            self._core = self._core.with_fixed_edges(_arrays.aligned(self._fixed))
        # A matrix is large, and can be had back from the core.
        self._recipe = constructor, () if constructor == "from_matrix" and not steps else arguments

    @classmethod
    def _make(cls, constructor: str, arguments: tuple[Any, ...], labels: Labels) -> Problem:
        problem = object.__new__(cls)
        own_labels = None if labels is None else _arrays.listed(labels)
        problem.__setstate__((PICKLE_VERSION, constructor, arguments, own_labels, None))
        if own_labels is not None and len(own_labels) != problem.size:
            raise ValueError(f"labels: there are {len(own_labels)} for {problem.size} nodes")
        return problem

    def _with_core(self, core: _native.Problem) -> Problem:
        problem = object.__new__(Problem)
        problem._core, problem._recipe, problem._labels = core, self._recipe, self._labels
        problem._fixed, problem._steps, problem._frame = self._fixed, self._steps, self._frame
        return problem

    def _then(self, method: str, *arguments: Any) -> Problem:
        """The problem that a native method makes of this one. That knows the labels, to match them and to name them."""
        problem = self._with_core(_called(self._named, method, arguments))
        if self._labels is not None:
            problem._steps += (("with_labels", (self._named.labels,)),)
        if method in ("with_matrix", "with_network"):
            # The first weights can no longer be had back.
            problem._recipe = self.__getstate__()[1:3]
        problem._steps += ((method, arguments),)
        return problem._warned(len(self._core.warnings))

    def _with(
        self,
        matrix: Any = None,
        network: Any = None,
        unit: str | None = None,
        ignore: str | Iterable[str] = (),
        weights: tuple[bool, list[float] | None] = (False, None),
    ) -> Problem:
        """The same with those keywords of reading that apply to a problem. `weights` has `directed` and `no_edge`."""
        if matrix is not None and network is not None:
            raise ValueError("the weights come from one place; leave out matrix= or network=")
        problem = self
        for role, given in (("matrix", matrix), ("network", network)):
            if given is not None:
                problem = problem._then(f"with_{role}", _roads(given, role, *weights))
        if unit is not None:
            problem = problem._then("with_unit", str(unit))
        for column in [ignore] if isinstance(ignore, str) else ignore:
            problem = problem._then("ignore", str(column))
        return problem

    def _at(self, node: Hashable, keyword: str, name: str) -> tuple[Problem, int]:
        """The node with a label or a position or, in a problem that may have gained it, at a pair of coordinates."""
        try:
            return self, self._positions_of([node], keyword)[0]
        except ValueError:
            try:
                x, y = map(float, node.split(",") if isinstance(node, str) else node)  # type: ignore[arg-type]
            except (TypeError, ValueError):
                pass
            else:
                position = self._named.with_place((x, y), name)[1]
                problem = self._then("with_place", (x, y), name) if position == self.size else self
                if problem is not self and self._labels is not None:
                    problem._labels = (*self._labels, name)
                return problem, position
            raise

    def _warned(self, known: int = 0) -> Problem:
        for warning in self._core.warnings[known:]:
            _arrays.warn(warning)
        return self

    @cached_property
    def _named(self) -> _native.Problem:
        """The core with the labels as text, for files, pictures and messages."""
        if self._labels is None:
            return self._core
        return self._core.with_labels([str(label).encode(errors="replace").decode() for label in self._labels])

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in reversed(list(enumerate(self.labels or ())))}

    def _positions_of(self, nodes: Iterable[Hashable], keyword: str) -> list[int]:
        """The nodes with these labels, or else at these positions; but never some of each."""
        if not isinstance(nodes, Iterable):
            raise ValueError(f"{keyword}: expected a list of nodes")
        nodes = _arrays.listed(nodes)
        if not all(isinstance(node, Hashable) and not isinstance(node, bool | np.bool_) for node in nodes):
            raise ValueError(f"{keyword}: expected labels or positions")
        has_labels = any(node in self._positions for node in nodes)

        def position(node: Hashable) -> int:
            if node in self._positions:
                return self._positions[node]
            if isinstance(node, str) and (self.labels or self._recipe[0] == "read"):
                if doubt := self._named.doubt_about(node):
                    _arrays.warn(f"{keyword}: {doubt}")
                return self._named.find(keyword, node)
            if not has_labels and isinstance(node, numbers.Integral) and 0 <= int(node) < self.size:
                if self.labels and isinstance(label := self.labels[int(node)], numbers.Number):
                    _arrays.warn(f"{keyword}: no node has the label {node}, so it is taken for the position of {label}")
                return int(node)
            raise ValueError(f"{keyword}: no node has the label {'' if has_labels else 'or position '}{node!r}")

        return [position(node) for node in nodes]


def _called(core: _native.Problem, method: str, arguments: tuple[Any, ...]) -> _native.Problem:
    made = getattr(core, method)(*(each._named if isinstance(each, Problem) else each for each in arguments))
    made, *_ = made if isinstance(made, tuple) else (made,)
    assert isinstance(made, _native.Problem)
    return made


def _file(path: Path) -> tuple[bytes, str]:
    return pathlib.Path(path).read_bytes(), os.fsencode(path).decode(errors="replace")


def _roads(given: Any, role: str, directed: bool, no_edge: list[float] | None) -> Problem:
    """The problem that holds the weights of a matrix or a network."""
    if isinstance(given, Problem):
        return given
    if isinstance(given, str | os.PathLike):
        file, separator = _file(given), None
    elif hasattr(given, "is_directed"):
        if role == "matrix" or not _streets.has_places(given):
            keys = {key for _, _, data in given.edges(data=True) for key in data}
            return Problem.from_networkx(
                given, next((key for key in ("travel_time", "length") if key in keys), "weight")
            )
        file, separator = (_streets.graphml(given), role), None
    elif isinstance(given, Mapping) and not _sources.is_sparse(given):
        file, separator = (json.dumps(given).encode(), role), None
    elif _tables.is_table(given) and not (_tables.is_frame(given) and given.shape[0] == given.shape[1]):
        content, separator = _tables.file(_tables.plain(given))
        file = content, role
    else:
        return Problem.from_matrix(given, no_edge="none" if no_edge == [] else no_edge)
    return Problem._make("read", (*file, None, None, directed, [], separator, None, no_edge, None, role), None)


def whole(value: Any, keyword: str, least: int = 0) -> int:
    """A count or a seed."""
    if not (isinstance(value, int | np.integer) or isinstance(value, float) and value.is_integer()):
        raise ValueError(f"{keyword}: expected a whole number, not {value!r}")
    if not least <= value < 2**64:
        raise ValueError(f"{keyword}: {value} is not between {least} and 2**64")
    return int(value)


def _values(no_edge: NoEdge) -> list[float] | None:
    if no_edge is None:
        return None
    is_none = isinstance(no_edge, str) and no_edge == "none"
    return [] if is_none else list(map(float, _arrays.reals(no_edge, "no_edge").ravel()))


def _names(columns: Sequence[Hashable]) -> list[str]:
    return columns.split(",") if isinstance(columns, str) else [str(column) for column in columns]
