"""Potentials at any number of targets."""

import copy
import os
import pathlib
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _plot, _shapely
from ._common import Complexes, Directories, flat, load_plugins, numeric
from ._domain import Domain, Layers, layer_names, open_domain, warn_if_geographic
from ._errors import ConvergenceWarning, InputWarning, warn
from ._function import Function, Sampler, native_function
from ._many import native_shapes, outlines
from ._options import TOLERANCE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: A picture has so many targets each way, and reaches this share of the domain beyond it.
PIXELS = 200
PADDING = 0.25
COMPANIONS = (".shx", ".dbf", ".cpg", ".prj")


@dataclass
class Settings:
    """The native module reads these fields by name."""

    kernel: str
    density: str | Sampler
    tol: float
    threads: int | None


@dataclass
class Recipe:
    """The arguments of `field`, which are all that its pickle holds."""

    domain: Any
    kernel: Literal["log", "cauchy"]
    density: Function
    tol: float
    smooth: bool
    per_body: str | NDArray[np.float64] | None
    plugins: Directories
    threads: int | None
    #: If the domain is a file, its content, since another process may not have the file.
    content: bytes | None = None
    #: Likewise for the files that go with a shapefile, by their endings.
    companions: dict[str, bytes] | None = None
    layer: list[str] | None = None


class Field:
    """A potential that `field` has prepared. Call it with the targets. It can be pickled."""

    kernel: Literal["log", "cauchy"]
    #: An estimate of the error, relative to the field's size near the domain.
    residual: float
    converged: bool

    def __init__(self, recipe: Recipe) -> None:
        plugins = load_plugins(recipe.plugins)
        density = native_function(recipe.density, "density")
        settings = Settings(recipe.kernel, density, recipe.tol, recipe.threads)
        if isinstance(recipe.per_body, np.ndarray):
            warn_if_geographic(recipe.domain)
            shapes = native_shapes(recipe.domain, plugins, recipe.smooth, recipe.layer)
            native = _native.Field.of_bodies(
                shapes, recipe.per_body, recipe.smooth, plugins, settings
            )
            self._outline: Callable[[], list[Complexes]] = lambda: outlines(shapes, plugins)
        else:
            opened = open_domain(
                recipe.domain, plugins, recipe.smooth, recipe.per_body, density, layer=recipe.layer
            )
            native = _native.Field(opened, settings)
            self._outline = opened.outline
        for warning in native.input_warnings:
            warn(warning, InputWarning)
        if native.warning:
            warn(native.warning, ConvergenceWarning)
        self._native = native
        self._recipe = recipe
        self.kernel = recipe.kernel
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

    def matrix(self, targets: ArrayLike, y: ArrayLike | None = None) -> NDArray[Any]:
        """Each body's field as if its number were 1, in the shape (*targets.shape, bodies).

        So ``matrix(targets) @ per_body`` is the field.
        """
        points = _points(targets, y)
        rows = self._typed(self._native.matrix(points.ravel()))
        return np.moveaxis(rows.reshape(self._native.bodies, *points.shape), 0, -1)

    def _typed(self, values: Complexes) -> NDArray[Any]:
        return np.ascontiguousarray(values.real) if self._native.is_real else values

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw Re Φ or |C| around the domain on Matplotlib axes, by default the current ones."""
        ax = _plot.plane(ax)
        loops = self._outline()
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

    def __getstate__(self) -> dict[str, Any]:
        return vars(self._recipe)

    def __setstate__(self, state: dict[str, Any]) -> None:
        recipe = Recipe(**state)
        if recipe.content is None:
            Field.__init__(self, recipe)
            return
        with tempfile.TemporaryDirectory() as directory:
            path = pathlib.Path(directory, os.path.basename(recipe.domain))
            path.write_bytes(recipe.content)
            for ending, content in (recipe.companions or {}).items():
                path.with_suffix(ending).write_bytes(content)
            Field.__init__(self, replace(recipe, domain=path))


def _points(targets: ArrayLike, y: ArrayLike | None) -> Complexes:
    points = numeric(targets, "the targets")
    if y is None:
        if points.dtype.kind != "c" and points.ndim == 2 and points.shape[1] == 2:
            message = (
                "real targets of shape n × 2 are taken for 2n points on the x-axis; "
                "if they are pairs, give x and y apart, as in field(*targets.T)"
            )
            warn(message, InputWarning)
        return flat(points).reshape(points.shape)
    heights = numeric(y, "y")
    if "c" in (points.dtype.kind, heights.dtype.kind):
        raise ValueError("give complex targets, or real x and y")
    pairs = np.empty(np.broadcast_shapes(points.shape, heights.shape), np.complex128)
    pairs.real, pairs.imag = points, heights
    return pairs


def _kept(domain: Any) -> Any:
    """A copy of the ``domain`` that later changes to its arrays do not reach."""
    if isinstance(domain, list | tuple):
        is_flat = _shapely.geometries(domain[:1]) is not None
        return list(domain) if is_flat else [_kept(part) for part in domain]
    if isinstance(domain, dict):
        return copy.deepcopy(domain)
    if hasattr(domain, "__next__"):
        return _kept(list(domain))
    return domain.copy() if hasattr(domain, "copy") else domain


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
    be smooth up to 4% of the domain's width beyond it. A function can only be sampled, so a peak
    narrower than 1% of the domain may go unnoticed. ``tol`` is relative to the field's size near
    the domain.

    ``per_body`` may be an array with a number for each of many shapes, which are given as to
    `integrate_each`. Messages count them from 1. The other options are those of `integrate`.
    """
    numbers = per_body if per_body is None or isinstance(per_body, str) else _numbers(per_body)
    if not isinstance(plugins, str | os.PathLike):
        plugins = list(plugins)
    recipe = Recipe(_kept(domain), kernel, density, tol, bool(smooth), numbers, plugins, threads)
    recipe.layer = layer_names(layer, domain) or None
    made = Field(recipe)
    if isinstance(domain, str | os.PathLike) and os.path.isfile(domain):
        is_name = isinstance(domain, str) and domain.replace("-", "").isalnum()
        recipe.content = None if is_name else pathlib.Path(domain).read_bytes()
        recipe.companions = _companions(pathlib.Path(domain))
    return made


def _companions(path: pathlib.Path) -> dict[str, bytes] | None:
    if path.suffix.lower() != ".shp":
        return None
    names = (path.with_suffix(own) for ending in COMPANIONS for own in (ending, ending.upper()))
    return {name.suffix: name.read_bytes() for name in names if name.is_file()}


def _numbers(per_body: ArrayLike) -> NDArray[np.float64]:
    numbers = numeric(per_body, "`per_body`")
    if numbers.ndim != 1 or numbers.dtype.kind == "c":
        raise ValueError("`per_body` must be a name, or one real number for each body")
    return np.array(numbers, np.float64)
