"""Matrices and edge lists as other libraries hold them."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _arrays, _tables
from ._arrays import Nodes, Reals


class Graph(NamedTuple):
    size: int
    ends: Nodes
    weights: Reals | None
    directed: bool


def is_sparse(matrix: Any) -> bool:
    """Whether it is a SciPy sparse matrix or array."""
    return hasattr(matrix, "tocoo")


def is_boolean(matrix: Any) -> bool:
    """Whether its cells are true and false."""
    if isinstance(matrix, list | tuple):
        return bool(matrix) and all(map(is_boolean, matrix))
    return isinstance(matrix, bool) or getattr(matrix, "dtype", None) == np.bool_


def dense(matrix: Any, no_edge: Sequence[float] | None) -> Reals:
    """A square array, in which a missing edge is infinite."""
    cells = _arrays.reals(matrix, "matrix")
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1]:
        raise ValueError(f"matrix: expected a square, not the shape {cells.shape}")
    np.fill_diagonal(cells, 0)
    mark_missing(cells, no_edge)
    return cells


def mark_missing(weights: Reals, no_edge: Sequence[float] | None) -> None:
    """Makes the weights in `no_edge` infinite, and asks about those that probably should be."""
    for value in no_edge or ():
        weights[np.isnan(weights) if np.isnan(value) else weights == value] = np.inf
    least = weights.min(initial=0)
    if np.isnan(least):
        raise ValueError("a weight is NaN; if that means no edge, give no_edge=math.nan")
    if no_edge is None and least == -1 and np.all(weights[weights < 0] == -1):
        _arrays.warn('-1 is taken for a weight; give no_edge=-1 or no_edge="none"')


def sparse(matrix: Any, no_edge: Sequence[float] | None, directed: bool | None) -> Graph:
    """The stored entries. They are arcs unless the matrix is symmetric or fills one triangle."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"matrix: expected a square, not the shape {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    is_adjacency = entries.dtype == bool
    # Repeated entries add up, which must not overflow.
    entries.data = entries.data if is_adjacency else _arrays.reals(entries.data, "matrix")
    entries.sum_duplicates()
    # A block matrix stores zeros only to fill its blocks.
    drops_zeros = is_adjacency or getattr(matrix, "format", None) == "bsr"
    kept = (entries.row != entries.col) & ((entries.data != 0) if drops_zeros else True)
    rows, columns, weights = entries.row[kept], entries.col[kept], entries.data[kept].astype(np.float64)
    mark_missing(weights, no_edge)
    if directed is None:
        by_row, by_column = np.lexsort((columns, rows)), np.lexsort((rows, columns))
        mirrored = ((rows, columns), (columns, rows), (weights, weights))
        is_symmetric = all(np.array_equal(one[by_row], other[by_column]) for one, other in mirrored)
        directed = not (is_symmetric or np.all(rows < columns) or np.all(rows > columns))
    ends = np.column_stack((rows, columns)).astype(np.int64).ravel()
    return Graph(matrix.shape[0], ends, None if is_adjacency else weights, directed)


def adjacency(matrix: Any, directed: bool | None) -> Graph:
    """The true cells of a dense square."""
    cells = dense(matrix, ()) == 1
    is_directed = not np.array_equal(cells, cells.T) if directed is None else directed
    return Graph(len(cells), np.argwhere(cells).astype(np.int64).ravel(), None, is_directed)


def edge_list(
    edges: Any, labels: tuple[Hashable, ...] | None
) -> tuple[Nodes, Reals | None, tuple[Hashable, ...] | None]:
    """The ends and weights of pairs or triples, and the labels if the ends are no positions."""
    if _tables.has_columns(edges):
        edges = list(zip(*_tables.led_by(edges, "from", "to"), strict=True))
    elif type(edges) is dict:
        edges = [(*ends, weight) for ends, weight in edges.items()]
    is_numeric = isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.dtype.kind in "iuf"
    try:
        rows: Any = edges if is_numeric else [tuple(edge) for edge in edges]
    except TypeError:
        raise ValueError("edges: expected pairs, or triples with a weight") from None
    widths = {rows.shape[1]} if is_numeric else set(map(len, rows))
    if len(widths) > 1 or not widths <= {2, 3}:
        raise ValueError("edges: expected either pairs, or triples with a weight")
    weights = None
    if widths == {3}:
        weights = _arrays.reals(rows[:, 2] if is_numeric else [row[2] for row in rows], "edges")
    if is_numeric and labels is None:
        return _arrays.nodes(rows[:, :2], "edges"), weights, None

    ends = [end for row in rows for end in row[:2]]
    are_numbers = all(isinstance(end, int | float | np.number) for end in ends)
    labels = labels if labels is not None or are_numbers else tuple(dict.fromkeys(ends))
    positions = {label: position for position, label in enumerate(labels or ())}
    strangers = [end for end in ends if end not in positions]
    if strangers and (not are_numbers or len(strangers) < len(ends)):
        raise ValueError(f"edges: {strangers[0]!r} is not among the labels")
    return _arrays.nodes(ends if strangers else [positions[end] for end in ends], "edges"), weights, labels
