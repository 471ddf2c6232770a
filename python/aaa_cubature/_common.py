"""Types, and the way from users' arrays and functions to the native module's."""

import numbers
import os
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputWarning, warn

Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Path: TypeAlias = str | os.PathLike[str]
Directories: TypeAlias = Path | Iterable[Path]
#: A formula in x, y and z, a number, or a function of the arrays x and y.
Function: TypeAlias = str | complex | Callable[[Reals, Reals], ArrayLike]


#: Points at which a function that returns a single number is tested for being constant.
CONSTANT_TESTS = 8


def numeric(given: object, name: str) -> NDArray[Any]:
    """``given`` as an array of numbers, with NaN for masked entries."""
    array = np.asarray(given)
    if array.dtype == object and all(isinstance(x, numbers.Number) for x in array.flat):
        is_complex = any(isinstance(x, complex) for x in array.flat)
        array = array.astype(complex if is_complex else float)
    if array.dtype.kind not in "biufc":
        raise ValueError(f"{name} must be numbers, not {type(given).__name__}")
    if isinstance(given, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(given), np.nan, array)
    return array


def flat(array: ArrayLike) -> Complexes:
    """The one form of array that the native module takes."""
    return np.require(np.ravel(array), np.complex128, ["C", "A", "E"])


def vertices(loop: object) -> Complexes:
    array = numeric(loop, "a domain's vertices")
    if array.ndim == 1 and array.dtype.kind == "c":
        return flat(array)
    if array.ndim == 2 and array.shape[1] == 2 and array.dtype.kind != "c":
        return np.ascontiguousarray(array, np.float64).view(np.complex128).ravel()
    raise ValueError(
        f"vertices must be n × 2 real numbers or n complex ones, not of shape {array.shape}"
    )


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def real_if_exactly(value: complex) -> float | complex:
    return value.real if value.imag == 0 else value


def check_constant(
    on_points: Callable[[slice], ArrayLike], count: int, value: NDArray[Any], name: str
) -> None:
    """Refuse a function that gave one ``value`` for ``count`` points, unless it is constant.

    ``on_points`` calls it on some of them. A function that sums over its points, as a norm does,
    gives other values for single ones.
    """
    for k in np.linspace(0, count - 1, min(count, CONSTANT_TESTS), dtype=int):
        if not np.array_equal(on_points(slice(k, k + 1)), value, equal_nan=True):
            raise ValueError(
                f"the {name} returned one number for {count} points, and is not constant; it must "
                "work on arrays and return one value for each point, as np.vectorize makes it do"
            )


def native_function(function: Function, name: str) -> str | Callable[[Reals, Reals], Complexes]:
    """A formula's text, or a function that returns one complex value for each point."""
    if isinstance(function, str):
        return function
    if not callable(function):
        if not isinstance(function, numbers.Number):
            raise ValueError(f"the {name} must be a formula or a function f(x, y)")
        number = complex(function)
        if not np.isfinite(number):
            raise ValueError(f"the {name} must be finite, not {function}")
        return f"({number.real!r} + {number.imag!r}*i)"

    if isinstance(function, np.ufunc) and function.nin == 1:
        warn(
            f"the {name} is called as f(x, y), and `{function.__name__}` takes its second "
            "argument for the place to write to, so it sees x alone; "
            f"write lambda x, y: {function.__name__}(…)",
            InputWarning,
        )

    def on_arrays(x: Reals, y: Reals) -> Complexes:
        # Some points are outside the domain, where the function may well be undefined.
        with np.errstate(all="ignore"):
            values = numeric(function(x, y), f"the {name}'s values")
            if values.ndim == 0:
                check_constant(lambda k: function(x[k], y[k]), len(x), values, name)
        if values.shape not in (x.shape, ()):
            raise ValueError(
                f"the {name} returned the shape {values.shape} for points of shape "
                f"{x.shape}; it must return one value for each point"
            )
        return flat(np.broadcast_to(values, x.shape))

    return on_arrays


def load_plugins(directories: Directories) -> _native.Plugins:
    if isinstance(directories, str | os.PathLike):
        directories = [directories]
    plugins = _native.Plugins([os.fspath(directory) for directory in directories])
    for warning in plugins.warnings:
        warn(warning, InputWarning)
    return plugins
