"""One integral for each of many shapes."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._common import Directories, Reals, load_plugins, real_if_all
from ._domain import Domain, Layers, warn_if_geographic
from ._errors import ConvergenceWarning, InputWarning, warn
from ._function import (
    Function,
    Integrand,
    Parameters,
    Sampler,
    centers,
    formulas,
    keywords,
    native_parameters,
    parameter_arrays,
)
from ._many import native_shapes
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


def integrate_each(
    shapes: Domain | Iterable[Domain | None],
    f: Integrand,
    *,
    params: Parameters | None = None,
    center: Any = None,
    tol: float = TOLERANCE,
    atol: float = 0.0,
    max_evaluations: int | None = None,
    kernel: str | None = None,
    weight: Function | None = None,
    smooth: bool = False,
    layer: Layers = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> Integrals:
    """Integrate ``f`` over each of ``shapes``, as `integrate` does over one.

    ``shapes`` is a sequence of domains, a GeoSeries or GeoDataFrame, or a file or a GeoJSON
    collection. They may touch or overlap. An empty one gives 0. A bad one gives NaN, and a
    ``ConvergenceWarning`` names it.

    ``params`` are numbers, or arrays with one value for each shape. A formula or a weight uses them
    by name, as it does the shapes' own columns or properties. A function gets them as keywords,
    with one value for each point.

    With a ``center``, which is one point or n × 2, ``f`` is a function ``g(r)`` of the distance
    from it. All polygons then share its values. A formula of a distance is recognised by itself.

    >>> integrate_each(["disk", "square"], "a", params={"a": [0, 2]}).value
    array([0., 8.])

    **A function can only be sampled**, and among thousands of small polygons each gets as few as
    56 first samples. A feature that leaves no trace on them is missed. In a formula it is found.
    """
    arrays, points = parameter_arrays(params), centers(center, f)
    registry = load_plugins(plugins)
    warn_if_geographic(shapes)
    texts, trailing = ([], ()) if callable(f) else formulas(f)
    named = [*texts, weight] if isinstance(weight, str) else texts
    sampler = None
    if callable(f):
        own = keywords(f, arrays, weight)
        sampler = Sampler(
            f,
            "integrand",
            is_radial=points is not None,
            constants={name: array for name, array in own.items() if array.ndim == 0},
            per_shape={name: array for name, array in own.items() if array.ndim == 1},
        )
    arrays = _columns(shapes, named, arrays) | arrays
    counts = [(name, len(array)) for name, array in arrays.items() if array.ndim == 1]
    options = Options(
        tol,
        kernel,
        weight,
        threads=threads,
        atol=atol,
        max_evaluations=max_evaluations,
        params=native_parameters(arrays) if named else [],
        center=points,
    )
    native = native_shapes(shapes, registry, smooth, layer)
    integrand = sampler or texts
    answers = _native.integrate_each(native, integrand, counts, bool(smooth), registry, options)

    for warning in answers["input_warnings"]:
        warn(warning, InputWarning)
    for warning in answers["warnings"]:
        warn(warning, ConvergenceWarning)
    shape = (answers["shapes"], *((sampler.shape or ()) if sampler else trailing))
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
