"""Time shared and positive rules, as ratios within one run."""

from functools import partial

import numpy as np
import scipy.optimize
import shapely
from numpy.typing import NDArray
from timing import compare

import aaa_cubature as ac

Reals = NDArray[np.float64]


def one_by_one(name: str, family: list[str]) -> None:
    for member in family:
        ac.rule("starfish", threads=1, **{name: member})  # type: ignore[arg-type]


def shared() -> None:
    families = {
        "weight": [f"conj(z)^{k}" for k in range(10)],
        "kernel": [f"log:target={x}" for x in np.linspace(-0.6, 0.9, 50)],
    }
    for name, family in families.items():
        together = partial(ac.rule, "starfish", threads=1, **{name: family})  # type: ignore[arg-type]
        label = f"{len(family)} weights on {len(together())} nodes; one by one"
        compare(label, together, partial(one_by_one, name, family), rounds=3)


def dense_rule(polygon: shapely.Polygon, degree: int) -> tuple[Reals, Reals]:
    """A product Gauss rule on the triangles of a polygon."""
    triangles = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon))
    a, b, c, _ = triangles.reshape(-1, 4, 1, 2).swapaxes(0, 1)
    nodes, weights = np.polynomial.legendre.leggauss(degree // 2 + 1)
    s, t = (part.reshape(-1, 1) / 2 + 0.5 for part in np.meshgrid(nodes, nodes))
    areas = np.abs(np.linalg.det(np.concatenate([b - a, c - a], axis=1)))
    points = a + s * (b - a) + s * t * (c - b)
    return points.reshape(-1, 2), np.outer(areas, np.kron(weights, weights) * s.ravel() / 4).ravel()


def compressed(points: Reals, weights: Reals, degree: int) -> int:
    """The rival: compression by SciPy's nnls, in an orthonormal basis. Gives the nodes."""
    unit = (2 * points - points.min(axis=0) - points.max(axis=0)) / np.ptp(points, axis=0)
    of_x, of_y = (np.polynomial.chebyshev.chebvander(axis, degree) for axis in unit.T)
    j, k = np.nonzero(np.add.outer(np.arange(degree + 1), np.arange(degree + 1)) <= degree)
    basis = np.linalg.qr(of_x[:, j] * of_y[:, k])[0]
    return int(np.count_nonzero(scipy.optimize.nnls(basis.T, basis.T @ weights)[0]))


def positive() -> None:
    t = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    radius = 1 + 0.3 * np.cos(5 * t)
    polygon = shapely.Polygon(np.column_stack([radius * np.cos(t), radius * np.sin(t)]))
    for degree in [10, 20]:
        ours = partial(ac.positive_rule, polygon, degree, threads=1)
        rival = partial(compressed, *dense_rule(polygon, degree), degree)
        compare(f"degree {degree}, {len(ours())} nodes; nnls, {rival()}", ours, rival, rounds=3)


def main() -> None:
    print(f"{'case; rival':<44}{'ours, ms':>10}{'rival':>10}{'ratio':>8}")
    shared()
    positive()


if __name__ == "__main__":
    main()
