"""Users' numbers as the plain arrays that the library takes."""

import os
import sys
import warnings
from collections.abc import Hashable, Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Nodes: TypeAlias = NDArray[np.int64]
Reals: TypeAlias = NDArray[np.float64]
Path: TypeAlias = str | os.PathLike[str]

# Whole numbers beyond this may not fit a float.
MAX_WHOLE = 2**53


class InputWarning(UserWarning):
    """Something about a problem or its result is odd."""


def warn(message: str) -> None:
    """Warns in the name of the first caller outside the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, InputWarning, stacklevel=level)


def is_na(cell: object) -> bool:
    """Whether a cell is one of pandas' own marks for an empty one."""
    return type(cell).__name__ in ("NAType", "NaTType")


def reals(values: Any, keyword: str) -> Reals:
    """A copy of any real numbers, in C order. A masked value or pd.NA becomes infinite, and a time span its seconds."""
    try:
        given = np.asarray(values)
        if given.dtype.kind == "m":
            given = given / np.timedelta64(1, "s")
        if given.dtype.kind not in "biufO":
            raise TypeError(f"these are {given.dtype.name}")
        mask = getattr(values, "mask", None)
        is_masked = mask if isinstance(mask, np.ndarray) else False
        if given.dtype.kind == "O" and (is_empty := np.vectorize(is_na, otypes=[bool])(given)).any():
            given, is_masked = np.where(is_empty, 0, given), is_empty | is_masked
        result = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{keyword}: expected real numbers in rows of one length; {error}") from None
    if given.dtype.itemsize > 4 and given.dtype != np.float64:
        _check_exact(given, result, is_masked, keyword)
    elif isinstance(values, list | tuple) and np.any(np.abs(result) >= MAX_WHOLE):
        # NumPy has made floats of whole numbers that stood beside floats.
        _check_exact(np.array(values, dtype=object), result, False, keyword)
    if is_masked is not False:
        result[is_masked] = np.inf
    return result


def _check_exact(given: NDArray[Any], result: Reals, is_masked: Any, keyword: str) -> None:
    if given.dtype.kind == "f":
        if np.any((given != result) & ~np.isnan(result)):
            warn(f"{keyword}: long doubles are rounded to 64 bits")
        return
    is_large = (np.abs(result) >= MAX_WHOLE) & np.isfinite(result) & np.logical_not(is_masked)
    for value in given[is_large].tolist():
        if float(value) != value:
            raise ValueError(f"{keyword}: {value} would be rounded, as it is beyond 2**53; use a larger unit")


def nodes(values: Any, keyword: str) -> Nodes:
    """A flat copy of positions, which may be whole floats."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "i":
        result = values.astype(np.int64).ravel()
    else:
        given = reals(values, keyword).ravel()
        if np.any((given != np.floor(given)) | (np.abs(given) > MAX_WHOLE)):
            raise ValueError(f"{keyword}: positions are whole numbers")
        result = given.astype(np.int64)
    if result.size and result.min() < 0:
        raise ValueError(f"{keyword}: positions count from 0, and {result.min()} is none")
    return result


def aligned(value: T) -> T:
    """The value, or a copy if it is an array at an odd address. Dask unpickles such, and Rust cannot read them."""
    return value.copy() if isinstance(value, np.ndarray) and not value.flags.aligned else value


def listed(labels: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """Labels as Python's own objects."""
    return tuple(labels.tolist() if hasattr(labels, "tolist") else labels)
