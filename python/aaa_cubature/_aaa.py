"""Rational approximation, with the interface of ``scipy.interpolate.AAA``."""

import operator
from dataclasses import dataclass
from types import GenericAlias
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._common import Complexes, flat, numeric
from ._errors import ConvergenceWarning, warn

#: The factorial of a higher order overflows.
MAX_ORDER = 170
#: Our iterates are not SciPy's, and either may end just under a tolerance. Aiming this much
#: below its default costs about one degree, and makes ours no less accurate.
SPARE = 4


@dataclass(frozen=True)
class PartialFractions:
    """r(z) = Σ residues/(z − poles) + Σ polynomial[j]·((z − center)/radius)ʲ."""

    poles: Complexes
    residues: Complexes
    polynomial: Complexes
    center: complex
    radius: float
    #: The largest error on the samples.
    error: float

    def __call__(self, z: ArrayLike) -> Any:
        points = numeric(z, "`z`")
        fractions = (self.residues / (points[..., np.newaxis] - self.poles)).sum(axis=-1)
        return fractions + np.polyval(self.polynomial[::-1], (points - self.center) / self.radius)


class AAA:
    """The AAA rational approximant of the values ``y`` at the points ``x``, real or complex.

    It takes the arguments of ``scipy.interpolate.AAA``, and has its attributes and methods.
    Samples whose value is not finite are dropped, and a repeated point counts once.

    rtol
        The error at which to stop, relative to the largest value; by default the precision
        of the data to the power ¾, with a little to spare. With 0 the iteration runs to ``max_terms``.
    max_terms
        The most support points.
    clean_up, clean_up_tol
        Whether to call `clean_up`, and with what.

    If the error levels off at the noise of the data, the best approximant is kept. That, and
    reaching ``max_terms``, give a ``RuntimeWarning``.
    """

    #: Whether ``rtol`` was met.
    converged: bool
    support_points: NDArray[Any]
    support_values: NDArray[Any]
    #: The barycentric weights.
    weights: NDArray[Any]
    #: The largest error on the samples at each step, before any clean-up.
    errors: NDArray[Any]

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        rtol: float | None = None,
        max_terms: int = 100,
        clean_up: bool = True,
        clean_up_tol: float = 1e-13,
    ) -> None:
        if operator.index(max_terms) < 1:
            raise ValueError("`max_terms` must be greater than 0")
        self._points, self._values = _samples(numeric(x, "`x`"), numeric(y, "`y`"))
        self._dtype = np.result_type(self._points, self._values, 1.0)
        spare = SPARE if rtol is None else 1
        if rtol is None:
            rtol = max(float(np.finfo(self._dtype).eps), float(np.finfo(float).eps)) ** 0.75
        self._settings = (rtol / spare, min(operator.index(max_terms), len(self._points)) - 1)
        self._clean_ups: list[float] = []
        self._adopt(self._fit())
        allowed = rtol * np.abs(flat(self._values)).max()
        self.converged = self._native.converged or bool(self._native.error() <= allowed)
        self.errors = np.array(self._native.errors, np.finfo(self._dtype).dtype)
        if not self.converged and self._native.stagnated:
            warn(
                f"AAA failed to converge: the error levelled off at {self.errors[-1]:.1e}, which "
                "seems to be the noise of the data, and the best approximant was kept.",
                ConvergenceWarning,
            )
        elif not self.converged:
            warn(f"AAA failed to converge within {max_terms} iterations.", ConvergenceWarning)
        if clean_up:
            self.clean_up(clean_up_tol)

    def _fit(self) -> _native.Approximant:
        native = _native.Approximant(flat(self._points), flat(self._values), *self._settings)
        for tolerance in self._clean_ups:
            native = native.cleaned(tolerance)
        return native

    def _adopt(self, native: _native.Approximant) -> None:
        self._native = native
        points, values, weights = native.terms()
        self.support_points, self.support_values, self.weights = (
            _as_type(column[weights != 0], self._dtype) for column in (points, values, weights)
        )

    def __call__(self, z: ArrayLike) -> NDArray[Any]:
        """The approximant at ``z``, in its shape."""
        return self.derivative(z, 0)

    def derivative(self, z: ArrayLike, order: int = 1) -> NDArray[Any]:
        """The derivative of this ``order`` at ``z``, which may be a support point."""
        if not 0 <= order <= MAX_ORDER:
            raise ValueError(f"`order` must be from 0 to {MAX_ORDER}")
        points = numeric(z, "`z`")
        values = self._native.derivative(flat(points), order)
        return _as_type(values, np.promote_types(points.dtype, self._dtype)).reshape(points.shape)

    def poles(self) -> NDArray[Any]:
        """The finite poles. For real data they are exactly real or in exact conjugate pairs."""
        return self._complex(self._native.poles())

    def residues(self) -> NDArray[Any]:
        """The residue at each of the `poles`. To rebuild the fit, use `partial_fractions`."""
        return self._complex(self._native.residues())

    def roots(self) -> NDArray[Any]:
        """The finite zeros."""
        return self._complex(self._native.roots())

    def partial_fractions(self) -> PartialFractions:
        """The same function as simple fractions and a polynomial, fitted by least squares."""
        return PartialFractions(*self._native.partial_fractions())

    def clean_up(self, cleanup_tol: float = 1e-13) -> int:
        """Remove the spurious poles, with a warning, and return how many there were.

        A pole is spurious if its term is under ``cleanup_tol`` times the largest value on every
        sample. One whose removal would spoil the fit stays.
        """
        cleaned = self._native.cleaned(cleanup_tol)
        removed = self._native.degree - cleaned.degree
        if removed:
            self._clean_ups = [*self._clean_ups, cleanup_tol]
            self._adopt(cleaned)
            warn(f"{removed} Froissart doublets detected.", RuntimeWarning)
        return removed

    def _complex(self, values: Complexes) -> NDArray[Any]:
        return values.astype(np.promote_types(self._dtype, np.complex64), copy=False)

    def __repr__(self) -> str:
        return (
            f"<AAA of degree {len(self.weights) - 1} on {len(self._points)} samples, "
            f"error={self.errors[-1]:.1e}, converged={self.converged}>"
        )

    def __class_getitem__(cls, item: Any) -> GenericAlias:
        return GenericAlias(cls, item)

    # A pickle holds the samples, and is fitted again when it is opened.
    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._adopt(self._fit())


def _samples(x: NDArray[Any], y: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The distinct points with finite values, in ascending order."""
    if x.ndim != 1 or y.ndim != 1:
        raise ValueError("`x` and `y` must be 1-D")
    if x.size != y.size:
        raise ValueError(f"`x` be of size {y.size} but got size {x.size}.")
    if not np.isfinite(x).all():
        raise ValueError("`x` must be finite")
    is_finite = np.isfinite(y)
    if not is_finite.any():
        raise ValueError("`y` must have a finite value")
    points, first = np.unique(x[is_finite], return_index=True)
    return points, y[is_finite][first]


def _as_type(values: Complexes, dtype: np.dtype[Any]) -> NDArray[Any]:
    return np.ascontiguousarray(values if dtype.kind == "c" else values.real, dtype)
