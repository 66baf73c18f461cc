"""Argument checks that every package shares, so that all errors read alike."""

import sys
import warnings
from collections.abc import Collection
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Index = tuple[int, ...]
Real = Any
"""A float when every argument was a scalar, and otherwise an array of their broadcast shape."""

_Tuple = TypeVar("_Tuple", bound=tuple[Any, ...])

# From here on, neighbouring whole numbers are the same float.
_EXACT_INTEGERS = 2**53


def checked(
    name: str,
    value: ArrayLike,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> Array:
    """Return `value` as a float array, or raise a ValueError that names its first bad entry."""
    array = as_floats(name, value)
    limits = [
        (words, compare, limit)
        for words, compare, limit in (
            ("above", np.greater, above),
            ("at least", np.greater_equal, at_least),
            ("below", np.less, below),
            ("at most", np.less_equal, at_most),
        )
        if limit is not None
    ]

    def allowed(numbers: Array) -> NDArray[np.bool_]:
        good = np.isfinite(numbers)
        for _, compare, limit in limits:
            good = good & compare(numbers, limit)
        return good

    # The extremes settle the usual case without building a mask as large as the input.
    if array.size == 0 or allowed(np.array([array.min(), array.max()])).all():
        return array
    index = tuple(np.argwhere(~allowed(array))[0].tolist())
    wanted = " and ".join(f"{words} {limit:g}" for words, _, limit in limits)
    found = "NaN" if np.isnan(array[index]) else repr(float(array[index]))
    raise ValueError(
        f"{entry(name, index)} is {found}; it must be a finite number {wanted}".strip()
    )


def probability(name: str, value: ArrayLike) -> Array:
    """Return `value` as a float array whose entries are all from 0 to 1."""
    return checked(name, value, at_least=0, at_most=1)


def whole_numbers(name: str, value: ArrayLike, *, at_least: int = 0) -> NDArray[np.int64]:
    """Return `value` as an integer array."""
    array = checked(name, value, at_least=at_least)
    if (at := first_true(array != np.floor(array))) is not None:
        raise ValueError(f"{entry(name, at)} is {array[at]:g}; it must be a whole number")
    checked(name, array, below=_EXACT_INTEGERS)
    return array.astype(np.int64)


def count(name: str, value: ArrayLike, *, at_least: int = 0) -> int:
    """Return `value` as one integer."""
    array = whole_numbers(name, value, at_least=at_least)
    if array.ndim:
        raise ValueError(f"{name} has shape {array.shape}; it must be a single whole number")
    return int(array)


def generator(rng: np.random.Generator | int) -> np.random.Generator:
    """Return the generator that `rng` is, or seeds."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(f"rng is {rng!r}; it must be a generator or a seed of 0 or more") from None


def require_one_of(name: str, value: str, allowed: Collection[str]) -> None:
    """Refuse a name that is not among those allowed."""
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} is {value!r}; it must be one of {', '.join(map(repr, allowed))}")


def broadcast(**arrays: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """Broadcast the arrays together, naming each one's shape if they do not fit."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(array)}" for name, array in arrays.items())
        raise ValueError(f"these shapes do not broadcast together: {shapes}") from None


def real(array: ArrayLike) -> Real:
    """Return a plain float for a scalar result, and an array otherwise."""
    result = np.asarray(array, dtype=float)
    return float(result) if result.ndim == 0 else result


def representable(what: str, result: Array) -> Array:
    """Return `result` unless it has overflowed."""
    if not np.isfinite(result).all():
        raise ValueError(f"{what} is beyond the range of floating-point numbers")
    return result


def warn(message: str) -> None:
    """Issue a UserWarning that points at the caller's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("vitalrates."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def with_plain_help(named_tuple: type[_Tuple]) -> type[_Tuple]:
    """Have help show a field's type as ``'ArrayLike'``, and not as ``ForwardRef('ArrayLike')``."""
    named_tuple.__new__.__annotations__ = {
        name: getattr(kind, "__forward_arg__", kind)
        for name, kind in named_tuple.__annotations__.items()
    }
    return named_tuple


def first_true(mask: ArrayLike) -> Index | None:
    """Return the index of the first true entry, if there is one."""
    if not np.any(mask):
        return None
    return tuple(int(i) for i in np.unravel_index(np.argmax(mask), np.shape(mask)))


def entry(name: str, index: Index) -> str:
    """Spell an entry as Python would index it: ``r`` or ``A[1, 0]``."""
    return f"{name}[{', '.join(map(str, index))}]" if index else name


def as_floats(name: str, value: ArrayLike) -> Array:
    """Return `value` as a float array, in which NaN and infinity are allowed."""
    if {"year", "age", "stages"} & set(parts := getattr(value, "_fields", ())):
        raise ValueError(f"{name} is a whole result; pass one of its parts: .{', .'.join(parts)}")
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufO" and value is not None:
            floats = array.astype(float, copy=False)
            # A masked entry is missing, whatever number lies under the mask.
            if isinstance(value, np.ma.MaskedArray):
                return np.where(np.ma.getmaskarray(value), np.nan, floats)
            return floats
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be a real number or a rectangular array of them: {value!r:.60}")
