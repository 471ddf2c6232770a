"""One integral for each of many shapes."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _shapely
from ._common import Directories, Reals, load_plugins, real_if_all, vertices
from ._domain import GEOMETRY_TEXT, Domain, geojson_text, open_domain, warn_if_geographic
from ._errors import ConvergenceWarning, InputWarning, warn
from ._function import (
    Function,
    Integrand,
    Parameters,
    Sampler,
    formulas,
    native_parameters,
    parameter_arrays,
)
from ._options import TOLERANCE, Options


@dataclass(frozen=True, eq=False)
class Integrals:
    """Arrays whose first axis is over the shapes, and whose others are over the integrands."""

    #: Real if every value is. It is NaN for a bad shape, and where the integral has failed.
    value: NDArray[Any]
    #: Estimates of the absolute errors.
    error_indicator: Reals
    #: Whether each has met the tolerance.
    converged: NDArray[np.bool_]
    #: The points at which each integrand was evaluated.
    nodes: NDArray[np.intp]
    #: For a file, each shape's id or name, or None if it has none.
    ids: list[str | None] | None

    def __len__(self) -> int:
        return len(self.value)


@dataclass
class Named:
    """The native module reads this field by name, as it does that of ``Text``."""

    name: str


@dataclass
class Text:
    text: str


def integrate_each(
    shapes: Domain | Iterable[Domain | None],
    f: Integrand,
    *,
    params: Parameters | None = None,
    tol: float = TOLERANCE,
    atol: float = 0.0,
    max_evaluations: int | None = None,
    kernel: str | None = None,
    weight: Function | None = None,
    smooth: bool = False,
    plugins: Directories = (),
    threads: int | None = None,
) -> Integrals:
    """Integrate ``f`` over each of ``shapes``, as `integrate` does over one.

    ``shapes`` is a sequence of domains, a GeoSeries or GeoDataFrame, or a file or a GeoJSON
    collection. They may touch or overlap. An empty one gives 0. A bad one gives NaN, and a
    ``ConvergenceWarning`` names it.

    ``params`` are numbers, or arrays with one value for each shape. A formula uses them by name,
    as it does the shapes' own columns or properties. A function gets them as keywords, with one
    value for each point.

    >>> integrate_each(["disk", "square"], "a", params={"a": [0, 2]}).value
    array([0., 8.])

    **A function can only be sampled**, and among thousands of small polygons each gets as few as
    56 first samples. A feature that leaves no trace on them is missed. In a formula it is found.
    """
    options = Options(
        tol, kernel, weight, threads=threads, atol=atol, max_evaluations=max_evaluations
    )
    arrays = parameter_arrays(params)
    registry = load_plugins(plugins)
    warn_if_geographic(shapes)
    if callable(f):
        constants = {name: array for name, array in arrays.items() if array.ndim == 0}
        per_shape = {name: array for name, array in arrays.items() if array.ndim == 1}
        sampler = Sampler(f, "integrand", constants=constants, per_shape=per_shape)
    else:
        texts, trailing = formulas(f)
        arrays = _columns(shapes, texts, arrays) | arrays
    counts = [(name, len(array)) for name, array in arrays.items() if array.ndim == 1]
    integrand = sampler if callable(f) else (texts, native_parameters(arrays))
    native = _native_shapes(shapes, registry, smooth)
    answers = _native.integrate_each(native, integrand, counts, bool(smooth), registry, options)

    for warning in answers["input_warnings"]:
        warn(warning, InputWarning)
    for warning in answers["warnings"]:
        warn(warning, ConvergenceWarning)
    shape = (answers["shapes"], *((sampler.shape or ()) if callable(f) else trailing))
    return Integrals(
        value=real_if_all(answers["value"]).reshape(shape),
        error_indicator=answers["error_indicator"].reshape(shape),
        converged=answers["converged"].reshape(shape),
        nodes=answers["nodes"].view(np.intp).reshape(shape),
        ids=answers["ids"],
    )


def _columns(shapes: Any, texts: list[str], given: Parameters) -> dict[str, NDArray[Any]]:
    """The columns of a table of ``shapes`` that the formulas name."""
    if not hasattr(shapes, "columns"):
        return {}
    free, own = _native.names_in(texts)
    for name in own:
        if name in shapes.columns and name not in given:
            message = (
                f"in a formula `{name}` keeps its own meaning, and is not the column `{name}`; "
                "rename the column to use it"
            )
            warn(message, InputWarning)
    wanted = [name for name in free if name in shapes.columns and name not in given]
    return parameter_arrays({name: shapes[name].to_numpy(na_value=np.nan) for name in wanted})


def _native_shapes(shapes: Any, plugins: _native.Plugins, smooth: bool) -> object:
    if isinstance(shapes, str) and GEOMETRY_TEXT.match(shapes):
        return Text(shapes)
    if isinstance(shapes, str | os.PathLike):
        return Named(os.fspath(shapes) if isinstance(shapes, str) else os.path.abspath(shapes))
    if isinstance(shapes, Iterable) and not hasattr(shapes, "__len__"):
        shapes = list(shapes)
    if (geometries := _shapely.geometries(shapes)) is not None:
        if (polygons := _shapely.polygons(geometries)) is not None:
            return polygons
        shapes = geometries
    elif isinstance(shapes, Mapping) or hasattr(shapes, "__geo_interface__"):
        return Text(geojson_text(shapes) or "")
    if not isinstance(shapes, Iterable):
        raise ValueError("shapes must be a sequence of domains, a table of them, or a file")
    listed = list(shapes)
    if listed and all(_is_feature(shape) for shape in listed):
        return Text(geojson_text({"type": "FeatureCollection", "features": listed}) or "")
    try:
        return _shapely.of_rings([vertices(shape) for shape in listed])
    except (ValueError, TypeError):
        return [_opened(shape, k, plugins, smooth) for k, shape in enumerate(listed)]


def _is_feature(shape: object) -> bool:
    return isinstance(shape, Mapping) and shape.get("type") == "Feature"


def _opened(shape: Any, index: int, plugins: _native.Plugins, smooth: bool) -> _native.Domain | str:
    """One shape, or what is wrong with it."""
    if shape is None or (isinstance(shape, list | tuple) and not shape):
        return _native.Domain.empty()
    try:
        return open_domain(shape, plugins, smooth, prefix=f"shape {index}: ")
    except ValueError as cause:
        return str(cause)
