"""Time the Python package's AAA against SciPy's, as ratios within one run."""

import warnings
from functools import partial
from typing import Any

import numpy as np
import scipy
import scipy.interpolate
from numpy.typing import NDArray
from timing import compare

import aaa_cubature


def cases() -> dict[str, tuple[NDArray[Any], NDArray[Any]]]:
    x = np.linspace(-1, 1, 1000)
    many = np.linspace(-1, 1, 10_000)
    t = np.linspace(0, 2 * np.pi, 1000, endpoint=False)
    starfish = (1 + 0.3 * np.cos(5 * t)) * np.exp(1j * t)
    spiral = np.exp(np.linspace(-0.5, 0.5 + 15j * np.pi, 1000))
    return {
        "sin 35x": (x, np.sin(35 * x)),
        "|x|": (x, np.abs(x)),
        "|x|, 10,000 points": (many, np.abs(many)),
        "tan 2z on a spiral": (spiral, np.tan(2 * spiral)),
        "conj z on the starfish": (starfish, starfish.conj()),
    }


def main() -> None:
    warnings.simplefilter("ignore")
    print(f"AAA from Python against SciPy {scipy.__version__}, with the default arguments")
    print(f"{'case (degrees: ours, theirs)':<44}{'ours, ms':>10}{'SciPy':>10}{'ratio':>8}")
    for name, (x, y) in cases().items():
        fit_ours = partial(aaa_cubature.AAA, x, y)
        fit_theirs = partial(scipy.interpolate.AAA, x, y)
        ours, theirs = fit_ours(), fit_theirs()
        degrees = f"{len(ours.weights) - 1}, {len(theirs.weights) - 1}"
        compare(f"fit {name} ({degrees})", fit_ours, fit_theirs)
        for count in [1, 1000, 200_000]:
            points = np.resize(x, count) * 0.999
            compare(f"    evaluate at {count}", partial(ours, points), partial(theirs, points))


if __name__ == "__main__":
    main()
