"""Loops of true curves, and smooth curves that are given as functions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._common import Complexes, Reals, numeric, vertices

#: A pair (x, y), or the complex number x + iy.
Point: TypeAlias = complex | ArrayLike
Curve: TypeAlias = Callable[[Reals], ArrayLike]

#: The most points that the library interpolates trigonometrically.
CURVE_POINTS = 1024
#: A Fourier coefficient under this share of the largest coordinate is rounding.
ROUNDING = 2e-16
#: How far, in the same unit, the series may be from the curve between the samples.
CURVE_ERROR = 1e-13


class Piece:
    """A piece of a loop, which `line`, `arc` or `bezier` makes."""


# The native module reads the fields of these three by name.
@dataclass(frozen=True)
class Arc(Piece):
    center: complex
    radius: float
    start: float
    end: float


@dataclass(frozen=True)
class Bezier(Piece):
    #: Two for a straight line, and else four.
    controls: tuple[complex, ...]


@dataclass(frozen=True)
class Sampled:
    samples: Complexes


def line(a: Point, b: Point) -> Piece:
    """The straight piece from ``a`` to ``b``. A list of pieces that join end to end is a loop."""
    return Bezier((_point(a), _point(b)))


def arc(center: Point, radius: float, start: float, end: float) -> Piece:
    """A circular arc between two angles in radians. It runs clockwise if ``end`` is the smaller."""
    if not 0 < radius < np.inf:
        raise ValueError(f"the radius must be positive, not {radius}")
    if not 0 < abs(end - start) <= 2 * np.pi * (1 + 1e-15):
        raise ValueError("an arc's angles must differ by at most 2π; give them in radians")
    return Arc(_point(center), float(radius), float(start), float(end))


def bezier(a: Point, b: Point, c: Point, d: Point) -> Piece:
    """The cubic Bézier curve from ``a`` to ``d``, with the control points ``b`` and ``c``."""
    return Bezier((_point(a), _point(b), _point(c), _point(d)))


def _point(point: Point) -> complex:
    array = numeric(point, "a point")
    if array.shape == (2,) and array.dtype.kind != "c":
        return complex(*array)
    if array.ndim:
        raise ValueError(f"a point must be (x, y) or a complex number, not of shape {array.shape}")
    return complex(array)


def sampled(curve: Curve) -> Sampled:
    """Evenly spaced points of a curve, whose trigonometric interpolant is that curve."""

    def at(turns: Reals) -> Complexes:
        points = numeric(curve(2 * np.pi * turns), "the curve's points")
        if points.shape == (2, turns.size):
            points = points.T
        found = vertices(points)
        if found.size != turns.size or not np.isfinite(found).all():
            raise ValueError("the curve must give one finite point for each t")
        return found

    points = at(np.arange(CURVE_POINTS, dtype=np.float64) / CURVE_POINTS)
    size = np.abs(points).max()
    modes = np.fft.fftfreq(CURVE_POINTS, 1 / CURVE_POINTS)
    coefficients = np.fft.fft(points) / CURVE_POINTS
    highest = int(np.abs(modes[np.abs(coefficients) > ROUNDING * size]).max(initial=1))
    # No aliasing can hide from irrational shares of a turn.
    between = np.arange(1.0, 65.0) * np.sqrt(0.5) % 1
    series = np.exp(2j * np.pi * np.outer(between, modes)) @ coefficients
    # The library wants the top third of the modes to have decayed.
    count = 3 * highest + 16
    if count > CURVE_POINTS or np.abs(series - at(between)).max() > CURVE_ERROR * size:
        raise ValueError(
            "the curve is not smooth and closed for t from 0 to 2π, or has over 330 harmonics; "
            "give its vertices instead, or its pieces in a YAML file"
        )
    return Sampled(at(np.arange(count, dtype=np.float64) / count))
