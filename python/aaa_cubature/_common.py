"""Types, and the way from users' arrays to the native module's."""

import numbers
import os
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InputWarning, warn

Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Path: TypeAlias = str | os.PathLike[str]
Directories: TypeAlias = Path | Iterable[Path]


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


def real_if_all(values: Complexes) -> NDArray[Any]:
    """A real array if no entry has an imaginary part. One that is NaN has none."""
    return values if (abs(values.imag) > 0).any() else values.real.copy()


def load_plugins(directories: Directories) -> _native.Plugins:
    if isinstance(directories, str | os.PathLike):
        directories = [directories]
    plugins = _native.Plugins([os.fspath(directory) for directory in directories])
    for warning in plugins.warnings:
        warn(warning, InputWarning)
    return plugins
