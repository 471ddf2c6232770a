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
        "eˣ/(x - 2), 100 points": (x[::10], np.exp(x[::10]) / (x[::10] - 2)),
        "|x|": (x, np.abs(x)),
        "|x|, 10,000 points": (many, np.abs(many)),
        "tan 2z on a spiral": (spiral, np.tan(2 * spiral)),
        "conj z on the starfish": (starfish, starfish.conj()),
    }


def transfer_matrix(states: int = 40) -> tuple[NDArray[Any], NDArray[Any]]:
    """The response of a lightly damped system with ten inputs and ten outputs."""
    rng = np.random.default_rng(0)
    s = 1j * np.linspace(0.1, 10, 500)
    poles = -0.1 * rng.random(states) - 0.02 + 10j * rng.random(states)
    inputs, outputs = rng.normal(size=(2, states, 10))
    return s, np.einsum("pk,ki,kj->pij", 1 / (s[:, None] - poles), outputs, inputs)


def stacked_svd(x: NDArray[Any], y: NDArray[Any], rtol: float = 1e-12) -> int:
    """The rival: set-valued AAA with the SVD of all entries' Loewner matrices. Gives the degree."""
    f = y.reshape(len(x), -1)
    is_row = np.ones(len(x), bool)
    errors = np.abs(f - f.mean(axis=0)).max(axis=1)
    while errors.max() > rtol * np.abs(f).max():
        is_row[np.flatnonzero(is_row)[errors.argmax()]] = False
        cauchy = 1 / (x[is_row, None] - x[~is_row])
        loewner = (f[is_row, :, None] - f[~is_row].T) * cauchy[:, None, :]
        triangle = np.linalg.qr(loewner.reshape(-1, cauchy.shape[1]), mode="r")
        terms = cauchy * np.linalg.svd(triangle)[2][-1].conj()
        errors = np.abs(terms @ f[~is_row] / terms.sum(axis=1)[:, None] - f[is_row]).max(axis=1)
    return int((~is_row).sum()) - 1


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
    s, response = transfer_matrix()
    degrees = f"{len(aaa_cubature.AAA(s, response).weights) - 1}, {stacked_svd(s, response)}"
    fits = [partial(fit, s, response) for fit in (aaa_cubature.AAA, stacked_svd)]
    compare(f"10 × 10 against a stacked SVD ({degrees})", *fits, rounds=3)


if __name__ == "__main__":
    main()
