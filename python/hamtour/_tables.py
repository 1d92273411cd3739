"""Tables as pandas, polars, Arrow and plain Python hold them."""

import csv
import datetime
import io
import json
import math
import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from . import _arrays, _native

# A larger square of numbers goes to the reader as an array, since its text would take long.
MAX_TEXT_ROWS = 200


def is_frame(table: Any) -> bool:
    """Whether it is a pandas table."""
    return hasattr(table, "to_csv") and hasattr(table, "columns")


def has_columns(table: Any) -> bool:
    """Whether it is a table of pandas, polars or Arrow."""
    return is_frame(table) or hasattr(table, "to_pydict") or hasattr(table, "get_columns")


def is_table(table: Any) -> bool:
    """Whether it has named columns: such a table, a dict or a list of dicts."""
    is_listed = isinstance(table, list) and bool(table) and isinstance(table[0], Mapping)
    return has_columns(table) or is_listed or (isinstance(table, Mapping) and not hasattr(table, "tocoo"))


def named_columns(table: Any) -> list[tuple[Hashable, list[Any]]]:
    """The name and the cells of each column of a table that has columns."""
    if is_frame(table):
        return [(name, column.tolist()) for name, column in table.items()]
    if hasattr(table, "to_pydict"):
        return [(name, column.to_pylist()) for name, column in zip(table.schema.names, table.columns, strict=True)]
    return [(column.name, column.to_list()) for column in table.get_columns()]


def own_index(frame: Any) -> tuple[Hashable, ...] | None:
    """A pandas table's index, unless that just counts the rows."""
    index = _arrays.listed(frame.index)
    return None if index == tuple(range(len(index))) else index


def aligned(frame: Any) -> Any:
    """A pandas table with its columns in the order of its rows, if it has one for each by name; else None."""
    if len(frame) != len(frame.columns):
        return None
    places = {str(column): place for place, column in enumerate(frame.columns)}
    names = [str(label) for label in frame.index]
    return frame.iloc[:, [places[name] for name in names]] if sorted(names) == sorted(places) else None


def square(frame: Any) -> Any:
    """The cells of a pandas table whose labels, where both sides have some, agree."""
    matched = aligned(frame)
    sides = [[str(label) for label in side] for side in (frame.index, frame.columns)]
    if matched is None and len(frame) == len(frame.columns) and not any(map(_counts_up, sides)):
        odd = sorted(set(sides[0]) ^ set(sides[1])) or sides[0]
        raise ValueError(f"matrix: the labels of the rows and of the columns disagree, as in {odd[0]!r}")
    frame = frame if matched is None else matched
    if all(dtype.kind == "b" for dtype in frame.dtypes):
        return frame.to_numpy(dtype=bool, na_value=False)
    has_na = any(_arrays.is_na(getattr(dtype, "na_value", None)) for dtype in frame.dtypes)
    return frame.to_numpy(dtype=object if has_na else None)


def _counts_up(labels: list[str]) -> bool:
    """Whether a library has made the labels up: 0, 1, 2 or V1, V2, V3."""
    numbers = [re.sub(r"^\D*", "", label) for label in labels]
    return any(numbers == [str(number + first) for number in range(len(labels))] for first in (0, 1))


def led_by(table: Any, *roles: str) -> list[list[Any]]:
    """The columns of a table, with those that have these roles in front if it has one for each."""
    columns = named_columns(table)
    found = [_role(str(name)) for name, _ in columns]
    leading = [found.index(role) for role in roles] if all(found.count(role) == 1 for role in roles) else []
    return [columns[place][1] for place in leading + [place for place in range(len(found)) if place not in leading]]


def _role(name: str) -> str | None:
    """As the reader has it, or by the first word, as in `from_zip`."""
    roles = map(_native.column_role, (name, re.split(r"[\W_]|(?<=[a-z])(?=[A-Z])", name)[0]))
    return next((role for role in roles if role not in (None, "rule")), None)


def has_header(frame: Any) -> bool:
    """Whether a pandas table's columns have names, and not just numbers."""
    return not all(isinstance(column, int | float) for column in _arrays.listed(frame.columns))


def plain(table: Any) -> Any:
    """A table that has columns as it is; any other as a list of rows, or a dict of dicts."""
    if has_columns(table):
        return table
    if isinstance(table, str | bytes) or not isinstance(table, Iterable):
        raise ValueError("table: expected a table of pandas, polars or Arrow, a dict of columns or a list of rows")
    if not isinstance(table, Mapping):
        return list(table)
    if all(isinstance(column, Mapping) for column in table.values()):
        return table
    if len({len(column) for column in table.values()}) > 1:
        raise ValueError("table: the columns differ in length")
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def has_rows(table: Any, count: int) -> bool:
    """Whether a plain table has this many rows below its header. A dict's rows go by their keys, and are not counted."""
    if isinstance(table, Mapping) or len(table) == count:
        return True
    return not has_columns(table) and len(table) == count + 1 and not isinstance(table[0], Mapping)


def has_row_labels(frame: Any) -> bool:
    """Whether a pandas table's index names some of its columns, and so belongs to its cells."""
    shared = {str(label) for label in own_index(frame) or ()} & {str(column) for column in frame.columns}
    return bool(shared) and (has_header(frame) or aligned(frame) is not None)


def file(table: Any) -> tuple[bytes, str | None]:
    """A plain table as a file with every digit, and its separator. The command's reader decides what it means."""
    if not has_columns(table):
        has_stops = (
            isinstance(table, list) and bool(table) and isinstance(table[0], Mapping) and _are_of_stops(table[0])
        )
        return json.dumps(table, default=_cell_of_stop if has_stops else _cell).encode(), None
    has_labels = is_frame(table) and has_row_labels(table)
    if is_frame(table) and (aligned(table) is not None or (not has_header(table) and len(table) == table.shape[1])):
        kinds = {dtype.kind if isinstance(dtype, np.dtype) else "O" for dtype in table.dtypes}
        if kinds == {"b"} or (kinds <= set("iufm") and len(table) > MAX_TEXT_ROWS):
            cells, array = square(table), io.BytesIO()
            np.save(array, cells if kinds == {"b"} else _arrays.reals(cells, "table"))
            return array.getvalue(), None
    columns = named_columns(table)
    if has_labels:
        columns.insert(0, ("", list(table.index)))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if has_labels or not is_frame(table) or has_header(table):
        writer.writerow(name for name, _ in columns)
    spell = _cell_of_stop if _are_of_stops(name for name, _ in columns) else _cell
    writer.writerows(zip(*([spell(cell) for cell in cells] for _, cells in columns), strict=True))
    return text.getvalue().encode(), ","


def csv_file(table: Any) -> bytes:
    """A table with named columns as CSV."""
    if has_columns(table):
        return file(table)[0]
    rows, text = plain(table), io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(title for row in rows for title in row)))
    writer.writeheader()
    writer.writerows({title: _cell(cell) for title, cell in row.items()} for row in rows)
    return text.getvalue().encode()


def _are_of_stops(titles: Iterable[Hashable]) -> bool:
    """Whether some column is named for a rule, and none for the end of an edge."""
    roles = {_native.column_role(str(title)) for title in titles}
    return "rule" in roles and not {"from", "to"} <= roles


def _cell_of_stop(cell: Any) -> Any:
    """A span of time keeps its unit, since a bare service time is in minutes."""
    is_span = isinstance(cell, datetime.timedelta) and not _arrays.is_na(cell)
    return f"{cell.total_seconds():.15g} s" if is_span else _cell(cell)


def _cell(cell: Any) -> Any:
    """A cell as JSON and CSV can hold it."""
    if cell is None or _arrays.is_na(cell) or (isinstance(cell, float) and math.isnan(cell)):
        return None
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds()
    return cell if isinstance(cell, int | float) else cell.tolist() if hasattr(cell, "tolist") else str(cell)


def as_given(table: Any, names: Sequence[object]) -> tuple[Hashable, ...]:
    """The table's own objects for the names that the reader found in its text."""
    if has_columns(table):
        table = [cells for _, cells in named_columns(table)]
    cells = {str(cell).strip(): cell for cell in _cells(table)}
    return tuple(cells.get(str(name), name) for name in names)


def _cells(part: Any) -> Iterator[Any]:
    if isinstance(part, list | tuple | Mapping):
        for inner in part.values() if isinstance(part, Mapping) else part:
            yield from _cells(inner)
    elif hasattr(part, "tolist"):
        yield from _cells(part.tolist())
    else:
        yield part
