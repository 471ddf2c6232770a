"""Potentials at any number of targets."""

import os
import pathlib
import tempfile
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _plot
from ._common import Complexes, Directories, flat, load_plugins, numeric
from ._domain import Domain, Layers, open_domain, warn_if_geographic
from ._errors import ConvergenceWarning, InputWarning, warn
from ._function import Function, Sampler, native_function
from ._many import body_numbers, native_shapes
from ._options import TOLERANCE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: A picture has so many targets each way, and reaches this share of the domain beyond it.
PIXELS = 200
PADDING = 0.25
#: The form of a pickle. Those of release 0.3.0 have no such number.
FORMAT = 2


@dataclass
class Settings:
    """The native module reads these fields by name."""

    kernel: str
    density: str | Sampler
    tol: float
    threads: int | None


class Field:
    """A potential that `field` has prepared. Call it with the targets. It can be pickled."""

    kernel: Literal["log", "cauchy"]
    #: An estimate of the error, relative to the field's size near the domain.
    residual: float
    converged: bool

    def __init__(
        self,
        native: _native.Field,
        kernel: Literal["log", "cauchy"],
        formula: str | None,
        threads: int | None,
    ) -> None:
        for warning in native.input_warnings:
            warn(warning, InputWarning)
        if native.warning:
            warn(native.warning, ConvergenceWarning)
        self._native = native
        #: That of the density, unless it was a function.
        self._formula = formula
        self._threads = threads
        self.kernel = kernel
        self.residual = native.residual
        self.converged = native.warning is None

    def __call__(self, targets: ArrayLike, y: ArrayLike | None = None) -> Any:
        """The field at the complex ``targets``, or at ``(targets, y)``, in their shape.

        A target may be inside, outside or on the boundary; one that is not finite gives NaN.
        The values are real for the logarithm of a real density, and else complex.
        """
        points = _points(targets, y)
        values = self._native.evaluate(points.ravel())
        is_finite = np.isfinite(values)
        if not (is_finite.all() or (is_finite == np.isfinite(points.ravel())).all()):
            raise ValueError("the field overflows; scale the density or the domain")
        return self._typed(values).reshape(points.shape)[()]

    def gradient(self, targets: ArrayLike, y: ArrayLike | None = None) -> tuple[Any, Any]:
        """The field's derivatives by the targets' x and by their y.

        On a side they are the limit from outside; between two cells, that from the side of
        larger y, or from the right of an upright side. At a corner where they are infinite they
        are NaN, with a warning.
        """
        points = _points(targets, y)
        pairs, warning = self._native.gradient(points.ravel())
        if warning:
            warn(warning, ConvergenceWarning)
        by_x, by_y = (self._typed(pairs[k::2].copy()).reshape(points.shape)[()] for k in (0, 1))
        return by_x, by_y

    @overload
    def matrix(
        self, targets: ArrayLike, y: ArrayLike | None = None, *, gradient: Literal[False] = False
    ) -> NDArray[Any]: ...

    @overload
    def matrix(
        self, targets: ArrayLike, y: ArrayLike | None = None, *, gradient: Literal[True]
    ) -> tuple[NDArray[Any], NDArray[Any]]: ...

    def matrix(
        self, targets: ArrayLike, y: ArrayLike | None = None, *, gradient: bool = False
    ) -> NDArray[Any] | tuple[NDArray[Any], NDArray[Any]]:
        """Each body's field as if its number were 1, in the shape (*targets.shape, bodies).

        So ``matrix(targets) @ per_body`` is the field. A body without area has a column of zeros.

        With ``gradient``, there are two matrices, of the derivatives by x and by y. A body's entry
        is NaN at its own corner, with a warning, even where its neighbours would cancel that.
        """
        points = _points(targets, y)

        def columns(rows: Complexes) -> NDArray[Any]:
            return np.moveaxis(self._typed(rows).reshape(self._native.bodies, *points.shape), 0, -1)

        if not gradient:
            return columns(self._native.matrix(points.ravel()))
        pairs, warning = self._native.gradient_matrix(points.ravel())
        if warning:
            warn(warning, ConvergenceWarning)
        return columns(pairs[::2].copy()), columns(pairs[1::2].copy())

    def _typed(self, values: Complexes) -> NDArray[Any]:
        return np.ascontiguousarray(values.real) if self._native.is_real else values

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw Re Φ or |C| around the domain on Matplotlib axes, by default the current ones."""
        ax = _plot.plane(ax)
        loops = self._native.outline()
        if not loops:
            raise ValueError("no body has area, so there is nothing to draw")
        points = np.concatenate(loops)
        padding = PADDING * max(np.ptp(points.real), np.ptp(points.imag))
        x, y = (
            np.linspace(part.min() - padding, part.max() + padding, PIXELS)
            for part in (points.real, points.imag)
        )
        values = self(x, y[:, np.newaxis])
        is_log = self.kernel == "log"
        contours = ax.contourf(x, y, values.real if is_log else np.abs(values), levels=24)
        ax.figure.colorbar(contours, ax=ax, label="Re Φ" if is_log else "|C|")
        _plot.outline(ax, loops, "-")
        return ax

    def __repr__(self) -> str:
        return (
            f"<Field kernel={self.kernel!r}, residual={self.residual:.1e}, "
            f"converged={self.converged}>"
        )

    def __copy__(self) -> "Field":
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __deepcopy__(self, memo: object) -> "Field":
        return self.__copy__()

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "bodies": self._native.stored(self._formula is None),
            "kernel": self.kernel,
            "formula": self._formula,
            "threads": self._threads,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "format" not in state:
            vars(self).update(vars(_from_arguments(**state)))
            return
        if state["format"] != FORMAT:
            raise ValueError(f"the field has format {state['format']}; use a later release")
        formula, threads = state["formula"], state["threads"]
        native = _native.Field.restored(state["bodies"], formula, threads)
        Field.__init__(self, native, state["kernel"], formula, threads)


def _from_arguments(domain: Any, content: bytes | None = None, **others: Any) -> Field:
    """Release 0.3.0 pickled the arguments of `field`, with the ``content`` of a file."""
    if content is None:
        return field(domain, **others)
    with tempfile.TemporaryDirectory() as directory:
        path = pathlib.Path(directory, os.path.basename(domain))
        path.write_bytes(content)
        return field(path, **others)


def _points(targets: ArrayLike, y: ArrayLike | None) -> Complexes:
    points = numeric(targets, "the targets")
    if y is None:
        is_pair = isinstance(targets, tuple) and len(targets) == 2
        if points.dtype.kind != "c" and (is_pair or (points.ndim == 2 and points.shape[1] == 2)):
            message = (
                "real targets are all taken for points on the x-axis; if they are pairs of x "
                f"and y, give those apart, as in field(*targets{'' if is_pair else '.T'})"
            )
            warn(message, InputWarning)
        return flat(points).reshape(points.shape)
    heights = numeric(y, "y")
    if "c" in (points.dtype.kind, heights.dtype.kind):
        raise ValueError("give complex targets, or real x and y")
    pairs = np.empty(np.broadcast_shapes(points.shape, heights.shape), np.complex128)
    pairs.real, pairs.imag = points, heights
    return pairs


def field(
    domain: Domain,
    kernel: Literal["log", "cauchy"],
    density: Function = "1",
    *,
    tol: float = TOLERANCE,
    smooth: bool = False,
    layer: Layers = None,
    per_body: str | ArrayLike | None = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> Field:
    """Prepare ∬ density·log|z − ξ| dA, or ∬ density/(z − ξ) dA, for any targets ξ.

    ``density`` is a formula or a function ``f(x, y)`` of arrays. Unless it is analytic, it must
    be smooth up to 4% of the domain's width beyond it, or else in the box around each of several
    bodies. A function can only be sampled, so a peak narrower than 1% of the domain may go
    unnoticed. ``tol`` is relative to the field's size near the domain.

    ``per_body`` may be an array with a real or complex number for each of many shapes, which are
    given as to `integrate_each`. Messages count them from 1. The other options are those of
    `integrate`.
    """
    registry = load_plugins(plugins)
    function = native_function(density, "density")
    settings = Settings(kernel, function, tol, threads)
    if (numbers := body_numbers(per_body, domain)) is not None:
        warn_if_geographic(domain)
        shapes = native_shapes(domain, registry, smooth, layer)
        native = _native.Field.of_bodies(shapes, numbers, bool(smooth), registry, settings)
    else:
        name = per_body if isinstance(per_body, str) else None
        opened = open_domain(domain, registry, smooth, name, function, layer=layer)
        native = _native.Field(opened, settings)
    return Field(native, kernel, function if isinstance(function, str) else None, threads)
