"""Time fields of meshes against their closed form in NumPy, as ratios within one run."""

from functools import partial
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from timing import compare

import aaa_cubature as ac

Array = NDArray[Any]


def mesh(columns: int, rows: int) -> Array:
    """The corners of a section's cells, anticlockwise."""
    first = np.add.outer(np.arange(columns), 1j * np.arange(1, rows + 1)).ravel()
    return np.asarray(np.add.outer(first, [0, 1, 1 + 1j, 1j]))


def by_sides(corners: Array, stations: Array) -> Array:
    """The rival: what each side of each cell adds to the Cauchy field at each station."""
    start = corners.ravel() - stations[:, None]
    step = (np.roll(corners, -1, axis=1) - corners).ravel()
    return np.asarray((start.conj() * step).imag / step * np.log(1 + step / start))


def ours(cells: Any, density: Array | None, stations: Array) -> Any:
    return ac.field(cells, "cauchy", per_body=density, threads=1)(stations)


def model(columns: int, rows: int, stations: int) -> tuple[Array, Array, Array, Array]:
    corners = mesh(columns, rows)
    cells = np.asarray(shapely.polygons(np.stack([corners.real, corners.imag], axis=-1)))
    density = np.random.default_rng(0).normal(size=len(corners))
    return corners, cells, density, np.linspace(0, columns, stations) + 0.9j


def main() -> None:
    print(f"{'case; rival':<44}{'ours, ms':>10}{'rival':>10}{'ratio':>8}")
    corners, cells, density, stations = model(100, 50, 500)
    theirs = partial(by_sides, corners, stations)
    compare(
        "5,000 cells, 500 stations; NumPy",
        partial(ours, cells, density, stations),
        lambda: theirs() @ density.repeat(4),
        rounds=3,
    )
    matrix = partial(ac.field(cells, "cauchy", per_body=density, threads=1).matrix, stations)
    compare("their matrix", matrix, lambda: theirs().reshape(500, -1, 4).sum(axis=2), rounds=3)
    one, near = corners[0], np.linspace(-2, 3, 1000) + 0.9j
    compare(
        "one cell, 1,000 stations",
        partial(ours, one, None, near),
        lambda: by_sides(one[None], near).sum(axis=1),
    )
    large, small = (partial(ours, *model(side, side, side * side)[1:]) for side in (1000, 316))
    compare(
        "a million of each; ten times a tenth",
        large,
        lambda: [small() for _ in range(10)],
        rounds=1,
    )


if __name__ == "__main__":
    main()
