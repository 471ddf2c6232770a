"""Potentials at any number of targets."""

from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _plot
from ._common import (
    Directories,
    flat,
    load_plugins,
    numeric,
)
from ._domain import Domain, open_domain
from ._errors import ConvergenceWarning, warn
from ._function import Function, native_function
from ._options import TOLERANCE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: A picture has so many targets each way, and reaches this share of the domain beyond it.
PIXELS = 200
PADDING = 0.25


class Field:
    """A potential that `field` has prepared. Call it with the targets."""

    kernel: Literal["log", "cauchy"]
    #: An estimate of the error, relative to the field's size near the domain.
    residual: float
    converged: bool

    def __init__(
        self, native: _native.Field, domain: _native.Domain, kernel: Literal["log", "cauchy"]
    ) -> None:
        self._native = native
        self._domain = domain
        self.kernel = kernel
        self.residual = native.residual
        self.converged = native.warning is None

    def __call__(self, targets: ArrayLike, y: ArrayLike | None = None) -> Any:
        """The field at the complex ``targets``, or at ``(targets, y)``, in their shape.

        A target may be inside, outside or on the boundary; one that is not finite gives NaN.
        The values are real for the logarithm of a real density, and else complex.
        """
        points = numeric(targets, "the targets")
        if y is not None:
            heights = numeric(y, "y")
            if "c" in (points.dtype.kind, heights.dtype.kind):
                raise ValueError("give complex targets, or real x and y")
            with np.errstate(invalid="ignore"):
                points = points + 1j * heights.astype(np.float64)
        listed = flat(points)
        is_finite = np.isfinite(listed)
        values = self._native.evaluate(
            listed if is_finite.all() else np.where(is_finite, listed, 0)
        )
        if not np.isfinite(values).all():
            raise ValueError("the field overflows; scale the density or the domain")
        values[~is_finite] = np.nan
        result = np.ascontiguousarray(values.real) if self._native.is_real else values
        return result.reshape(points.shape)[()]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw Re Φ or |C| around the domain on Matplotlib axes, by default the current ones."""
        ax = _plot.plane(ax)
        loops = self._domain.outline()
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


def field(
    domain: Domain,
    kernel: Literal["log", "cauchy"],
    density: Function = "1",
    *,
    tol: float = TOLERANCE,
    smooth: bool = False,
    per_body: str | None = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> Field:
    """Prepare ∬ density·log|z − ξ| dA, or ∬ density/(z − ξ) dA, for any targets ξ.

    ``density`` is a formula or a function ``f(x, y)`` of arrays. Unless it is analytic, it must
    be smooth up to 4% of the domain's width beyond it. A function can only be sampled, so a peak
    narrower than 1% of the domain may go unnoticed. ``tol`` is relative to the field's size near
    the domain. The other options are those of `integrate`.
    """
    opened = open_domain(domain, load_plugins(plugins), smooth, per_body, density)
    native = _native.Field(opened, kernel, native_function(density, "density"), tol, threads)
    if native.warning:
        warn(native.warning, ConvergenceWarning)
    return Field(native, opened, kernel)
