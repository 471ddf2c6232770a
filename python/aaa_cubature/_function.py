"""From users' formulas and functions to the native module's."""

import inspect
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _shapely
from ._common import Complexes, Reals, flat, numeric, vertices
from ._errors import InputWarning, warn

#: A formula in x, y and z, a number, or a function of the arrays x and y.
Function: TypeAlias = str | complex | Callable[[Reals, Reals], ArrayLike]
#: The same, or several formulas, or a function that also takes parameters.
Integrand: TypeAlias = str | complex | Sequence[str | complex] | Callable[..., ArrayLike]
Parameters: TypeAlias = Mapping[str, ArrayLike]

#: Points at which a function that returns a single number is tested for being constant.
CONSTANT_TESTS = 8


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


def formula(given: object, name: str) -> str:
    """The text of a formula or of a number."""
    if isinstance(given, str):
        return given
    if not isinstance(given, numbers.Complex):
        raise ValueError(f"the {name} must be a formula or a function f(x, y)")
    number = complex(given)
    if not np.isfinite(number):
        raise ValueError(f"the {name} must be finite, not {given}")
    return f"({number.real!r} + {number.imag!r}*i)"


class Sampler:
    """A user's function, which the native module calls for a flat array of its values."""

    def __init__(
        self,
        function: Callable[..., ArrayLike],
        name: str,
        *,
        is_scalar: bool = False,
        is_radial: bool = False,
        constants: Mapping[str, Any] | None = None,
        per_shape: Mapping[str, NDArray[Any]] | None = None,
    ) -> None:
        if isinstance(function, np.ufunc) and function.nin == 1 and not is_radial:
            warn(
                f"the {name} is called as f(x, y), and `{function.__name__}` takes its second "
                "argument for the place to write to, so it sees x alone; "
                f"write lambda x, y: {function.__name__}(…)",
                InputWarning,
            )
        self.function = function
        self.name = name
        #: Whether it takes the distance alone, which the native module gives as x.
        self.is_radial = is_radial
        self.constants = constants or {}
        self.per_shape = per_shape or {}
        #: The shape of its value at one point, once that is known.
        self.shape: tuple[int, ...] | None = () if is_scalar else None

    def __call__(self, x: Reals, y: Reals, shapes: NDArray[np.uintp] | None = None) -> NDArray[Any]:
        def on_points(k: slice) -> ArrayLike:
            own = {name: values[shapes][k] for name, values in self.per_shape.items()}
            for name, value in self.constants.items():
                own[name] = np.broadcast_to(value, x[k].shape)
            return self.function(*([x[k]] if self.is_radial else [x[k], y[k]]), **own)

        # Some points are outside the domain, where the function may well be undefined.
        with np.errstate(all="ignore"):
            values = numeric(on_points(slice(None)), f"the {self.name}'s values")
            if values.ndim == 0:
                check_constant(on_points, len(x), values, self.name)
                values = np.broadcast_to(values, x.shape)
            elif self.shape is None and len(x) in values.shape[1:]:
                # The points might be along another axis, which fewer of them will show.
                self._check(np.shape(on_points(slice(1, None))), len(x) - 1)
        self._check(values.shape, len(x))
        if values.dtype.kind == "c":
            return flat(values)
        return np.require(np.ravel(values), np.float64, ["C", "A", "E"])

    def _check(self, shape: tuple[int, ...], points: int) -> None:
        if self.shape is None and shape[0] == points and all(shape[1:]):
            self.shape = shape[1:]
        if (shape[0], shape[1:]) != (points, self.shape):
            remedy = (
                "; for several values, put the points first, as np.stack(…, axis=-1) does"
                if self.shape is None and points in shape
                else ""
            )
            raise ValueError(
                f"the {self.name} returned the shape {shape} for points of shape "
                f"{(points,)}; it must return one value for each point{remedy}"
            )


def native_function(function: Function, name: str) -> str | Sampler:
    """A formula's text, or a function that returns one value for each point."""
    if callable(function):
        return Sampler(function, name, is_scalar=True)
    return formula(function, name)


def formulas(f: object) -> tuple[list[str], tuple[int, ...]]:
    """The texts of one formula or of nested lists of them, and the shape that they have."""
    if not isinstance(f, list | tuple | np.ndarray):
        return [formula(f, "integrand")], ()
    array = np.array(f, dtype=object)
    if array.size == 0 or any(callable(item) for item in array.flat):
        raise ValueError(
            "a list of integrands must hold formulas; for functions, give one that returns an "
            "array for each point"
        )
    return [formula(item, "integrand") for item in array.flat], array.shape


def parameter_arrays(params: Parameters | None) -> dict[str, NDArray[Any]]:
    arrays = {name: numeric(value, f"`{name}`") for name, value in (params or {}).items()}
    for name, array in arrays.items():
        if array.ndim > 1:
            raise ValueError(f"`{name}` must be a number, or have one value for each shape")
    return arrays


def native_parameters(arrays: Mapping[str, NDArray[Any]]) -> list[tuple[str, Complexes]]:
    return [(name, flat(array)) for name, array in arrays.items()]


def constants(params: Parameters | None) -> dict[str, NDArray[Any]]:
    """The ``params`` for one domain."""
    arrays = parameter_arrays(params)
    if any(value.ndim for value in arrays.values()):
        raise ValueError("params must be numbers; for one value for each shape, use integrate_each")
    return arrays


def keywords(
    f: Callable[..., ArrayLike], arrays: dict[str, NDArray[Any]], weight: object
) -> dict[str, NDArray[Any]]:
    """The parameters for a function: all but those of the ``weight`` that it does not name."""
    if not isinstance(weight, str):
        return arrays
    try:
        own = set(inspect.signature(f).parameters)
    except (TypeError, ValueError):
        own = set()
    free, hidden = _native.names_in([weight])
    return {
        name: array for name, array in arrays.items() if name in own or name not in free + hidden
    }


def centers(given: Any, f: object) -> Complexes | None:
    """One point or several, as pairs, complex numbers or Shapely's points."""
    if given is None:
        return None
    if not callable(f):
        raise ValueError(
            "center is for a function g(r); in a formula, write the distance as hypot(x-a, y-b)"
        )
    if (points := _shapely.geometries(given)) is not None:
        given = _shapely.coordinates(points)
    array = numeric(given, "center")
    if array.dtype.kind != "c" and array.ndim in (1, 2) and array.shape[-1] == 2:
        return vertices(array.reshape(-1, 2))
    if array.ndim == 0 or (array.ndim == 1 and array.dtype.kind == "c"):
        return flat(array)
    raise ValueError(f"center must be a point (a, b), or n × 2, not of shape {array.shape}")
