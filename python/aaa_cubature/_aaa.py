"""Rational approximation, with the interface of ``scipy.interpolate.AAA``."""

import math
import operator
from collections.abc import Iterator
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
        fractions = np.tensordot(1 / (points[..., np.newaxis] - self.poles), self.residues, 1)
        scaled = (points[..., np.newaxis] - self.center) / self.radius
        powers = scaled ** np.arange(len(self.polynomial))
        return (fractions + np.tensordot(powers, self.polynomial, 1))[()]


class AAA:
    """The AAA rational approximant of the values ``y`` at the points ``x``, real or complex.

    It takes the arguments of ``scipy.interpolate.AAA``, and has its attributes and methods.
    Samples whose value is not finite, or that lie on a pole, are dropped, and a repeated point
    counts once. ``y`` may have the shape (len(x), …), and all its entries then share their poles.

    rtol
        The error at which to stop, relative to the largest value; by default the precision
        of the data to the power ¾, with a little to spare. With 0 the iteration runs to ``max_terms``.
    max_terms
        The most support points.
    clean_up, clean_up_tol
        Whether to call `clean_up`, and with what.
    degree
        Stops at this degree, in the place of ``max_terms`` and without a warning. The result has
        a lower degree if that avoids a pole between real samples.
    minimax
        Goes on towards the best approximant of that degree, and is never worse on the samples
        than at a lower one. It warns if the error is more than a tenth above `lower_bound`.

    If the error levels off at the noise of the data, the best approximant is kept. That, and
    reaching ``max_terms``, give a ``RuntimeWarning``. So does a pole between real samples that
    the data do not call for, if no other fit avoids it.
    """

    #: Whether ``rtol`` was met.
    converged: bool
    support_points: NDArray[Any]
    support_values: NDArray[Any]
    #: The barycentric weights.
    weights: NDArray[Any]
    #: The largest error on the samples at each step, before any clean-up. With ``minimax``,
    #: the last is that of the result.
    errors: NDArray[Any]
    #: With ``minimax``, an error on the samples that no approximant of the degree can beat.
    lower_bound: float | None = None

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        *,
        rtol: float | None = None,
        max_terms: int = 100,
        clean_up: bool = True,
        clean_up_tol: float = 1e-13,
        degree: int | None = None,
        minimax: bool = False,
    ) -> None:
        if degree is not None:
            if operator.index(degree) < 0:
                raise ValueError("`degree` must be 0 or more")
            max_terms = degree + 1
        if operator.index(max_terms) < 1:
            raise ValueError("`max_terms` must be greater than 0")
        self._points, self._values = _samples(numeric(x, "`x`"), numeric(y, "`y`"))
        self._dtype = np.result_type(self._points, self._values, 1.0)
        spare = SPARE if rtol is None else 1
        if rtol is None:
            rtol = max(float(np.finfo(self._dtype).eps), float(np.finfo(float).eps)) ** 0.75
        most = min(operator.index(max_terms), len(self._points)) - 1
        self._settings = (rtol / spare, most, bool(minimax))
        self._adopt(_native.Approximant(flat(self._points), flat(self._values), *self._settings))
        fitted = np.delete(self._values, self._native.samples_at_poles, axis=0)
        allowed = rtol * np.abs(flat(fitted)).max()
        self.converged = self._native.converged or bool(self._native.error() <= allowed)
        self.errors = np.array(self._native.errors, np.finfo(self._dtype).dtype)
        self.lower_bound = self._native.lower_bound
        if not self.converged and self._native.stagnated:
            warn(
                f"AAA failed to converge: the error levelled off at {self.errors[-1]:.1e}, which "
                "seems to be the noise of the data, and the best approximant was kept.",
                ConvergenceWarning,
            )
        elif not self.converged and degree is None:
            warn(f"AAA failed to converge within {max_terms} iterations.", ConvergenceWarning)
        for doubt in self._doubts():
            warn(doubt, ConvergenceWarning)
        if clean_up:
            self.clean_up(clean_up_tol)

    def _doubts(self) -> Iterator[str]:
        if self.lower_bound is not None and not self._native.is_minimax:
            yield "The search for the best approximant found none better, so the first fit was kept."
        if self.lower_bound is not None and not self._native.is_near_best:
            yield (
                f"The error {self.errors[-1]:.2e} is more than a tenth above the lower bound "
                f"{self.lower_bound:.2e}, so a better approximant of this degree may exist; try "
                "more samples or another degree."
            )
        if places := ", ".join(f"{pole:.6g}" for pole in self._native.stray_poles[:5]):
            yield (
                f"AAA has a pole between the samples at {places}, which the data do not seem to "
                "call for, and is far off near it; add samples there, loosen `rtol`, or try "
                "another `degree`."
            )

    def _adopt(self, native: _native.Approximant) -> None:
        self._native = native
        points, values, weights = native.terms()
        self.support_points, self.support_values, self.weights = (
            _as_type(column[weights != 0], self._dtype)
            for column in (points, self._by_point(values), weights)
        )

    def _by_point(self, values: Complexes) -> Complexes:
        """From values that are listed entry by entry to the shape (points, …)."""
        shape = self._values.shape[1:]
        if not shape:
            return values
        entries = math.prod(shape)
        return values.reshape(entries, len(values) // entries).T.reshape(-1, *shape)

    def __call__(self, z: ArrayLike) -> NDArray[Any]:
        """The approximant at ``z``, in its shape followed by that of a value."""
        return self.derivative(z, 0)

    def derivative(self, z: ArrayLike, order: int = 1) -> NDArray[Any]:
        """The derivative of this ``order`` at ``z``, which may be a support point."""
        if not 0 <= order <= MAX_ORDER:
            raise ValueError(f"`order` must be from 0 to {MAX_ORDER}")
        points = numeric(z, "`z`")
        values = self._by_point(self._native.derivative(flat(points), order))
        shape = points.shape + self._values.shape[1:]
        return _as_type(values, np.promote_types(points.dtype, self._dtype)).reshape(shape)

    def poles(self) -> NDArray[Any]:
        """The finite poles. For real data they are exactly real or in exact conjugate pairs."""
        return self._complex(self._native.poles())

    def residues(self) -> NDArray[Any]:
        """The residue at each of the `poles`. To rebuild the fit, use `partial_fractions`."""
        return self._complex(self._by_point(self._native.residues()))

    def roots(self) -> NDArray[Any]:
        """The finite zeros."""
        if self._values.ndim > 1:
            raise ValueError("each entry of an array has its own roots; fit that entry alone")
        return self._complex(self._native.roots())

    def partial_fractions(self) -> PartialFractions:
        """The same function as simple fractions and a polynomial, fitted by least squares."""
        poles, residues, polynomials, centers, radii, errors = zip(
            *self._native.partial_fractions(), strict=True
        )
        terms = max(map(len, polynomials))
        padded = [np.pad(one, (0, terms - len(one))) for one in polynomials]
        by_pole, by_power = (self._by_point(np.concatenate(part)) for part in (residues, padded))
        return PartialFractions(poles[0], by_pole, by_power, centers[0], radii[0], max(errors))

    def clean_up(self, cleanup_tol: float = 1e-13) -> int:
        """Remove the spurious poles, with a warning, and return how many there were.

        A pole is spurious if its term is under ``cleanup_tol`` times the largest value on every
        sample. One whose removal would spoil the fit stays.
        """
        cleaned = self._native.cleaned(cleanup_tol)
        removed = self._native.degree - cleaned.degree
        if removed:
            self._adopt(cleaned)
            warn(f"{removed} Froissart doublets detected.", RuntimeWarning)
        return removed

    def _complex(self, values: Complexes) -> NDArray[Any]:
        return values.astype(np.promote_types(self._dtype, np.complex64), copy=False)

    def __repr__(self) -> str:
        return (
            f"<AAA of degree {len(self.weights) - 1} on {len(self._points)} samples, "
            f"error={self._native.error():.1e}, converged={self.converged}>"
        )

    def __class_getitem__(cls, item: Any) -> GenericAlias:
        return GenericAlias(cls, item)

    # A pickle holds the samples and the terms, so that it opens as the function that was saved.
    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name != "_native"}
        return {**state, "_terms": self._native.terms()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # Up to 0.3.0 the terms were only in the attributes.
        by_entry = np.moveaxis(self.support_values, 0, -1)
        terms = vars(self).pop("_terms", [self.support_points, by_entry, self.weights])
        greedy = _native.Approximant(flat(self._points), flat(self._values), *self._settings[:2])
        self._adopt(greedy.with_terms([flat(column) for column in terms]))


def _samples(x: NDArray[Any], y: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The distinct points with finite values, in ascending order."""
    if x.ndim != 1 or y.ndim == 0:
        raise ValueError("`x` must be 1-D, and `y` must have its values along the first axis")
    if len(x) != len(y):
        raise ValueError(f"`x` be of size {len(y)} but got size {len(x)}.")
    if not np.isfinite(x).all():
        raise ValueError("`x` must be finite")
    is_finite = np.isfinite(y).all(axis=tuple(range(1, y.ndim)))
    if not (y.size and is_finite.any()):
        raise ValueError("`y` must have a finite value")
    points, first = np.unique(x[is_finite], return_index=True)
    return points, y[is_finite][first]


def _as_type(values: Complexes, dtype: np.dtype[Any]) -> NDArray[Any]:
    return np.ascontiguousarray(values if dtype.kind == "c" else values.real, dtype)
