"""Time fields of meshes against plain NumPy, as ratios within one run."""

import multiprocessing
import resource
import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from timing import compare, compare_growth

import aaa_cubature as ac

Array = NDArray[Any]

STATIONS = np.linspace(10, 19_990, 200)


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


def by_layers(x_edges: Array, y_edges: Array, stations: Array) -> Array:
    """The rival for a fading density: the vertical pull of each cell, by the angle that it
    subtends at each depth of a 12-point Gauss rule."""
    nodes, weights = np.polynomial.legendre.leggauss(12)
    halves = np.diff(y_edges)[:, None] / 2
    depths = y_edges[:-1, None] + halves * (nodes + 1)
    angles = np.arctan((x_edges[:, None, None] - stations[:, None, None, None]) / depths)
    terms = np.diff(angles, axis=1) * (np.exp(-depths / 2000) * halves)
    return np.asarray(-(terms @ weights).reshape(len(stations), -1))


def basin(columns: int, rows: int) -> tuple[Array, Array, Array]:
    """The edges and the cells of a section of 20 km by 5 km."""
    x, y = np.linspace(0, 20_000, columns + 1), np.linspace(0, 5000, rows + 1)
    cells = shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:])
    return x, y, np.ravel(cells)


def folded(columns: int, rows: int) -> list[list[Any]]:
    """The same section with the top and the bottom of every cell bent."""
    x, y, _ = basin(columns, rows)
    corners = np.add.outer(x, 1j * y)
    sag = 0.2j * (y[1] - y[0])

    def bent(a: complex, b: complex) -> Any:
        return ac.bezier(a, (2 * a + b) / 3 + sag, (a + 2 * b) / 3 + sag, b)

    rings = corners[:-1, :-1], corners[1:, :-1], corners[1:, 1:], corners[:-1, 1:]
    return [
        [bent(a, b), ac.line(b, c), bent(c, d), ac.line(d, a)]
        for a, b, c, d in zip(*map(np.ravel, rings), strict=True)
    ]


def fading(cells: Any) -> ac.Field:
    return ac.field(cells, "cauchy", "exp(-y/2000)", per_body=np.ones(len(cells)), threads=1)


def resident_bytes() -> int:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()


def bytes_per_cell(is_curved: bool, columns: int, rows: int) -> float:
    """The peak memory of making a field and evaluating it, in a process that has done nothing."""
    cells = folded(columns, rows) if is_curved else basin(columns, rows)[2]
    before = resident_bytes()
    fading(cells)(STATIONS)
    status = Path("/proc/self/status").read_text()
    return (1024 * int(status.split("VmHWM:")[1].split()[0]) - before) / len(cells)


def with_a_fading_density() -> None:
    x, y, cells = basin(100, 50)
    theirs = partial(by_layers, x, y, STATIONS)
    np.testing.assert_allclose(fading(cells)(STATIONS).imag, theirs().sum(axis=1), rtol=1e-6)
    name = "5,000 fading cells, 200 stations; NumPy"
    compare(name, lambda: fading(cells)(STATIONS), lambda: theirs().sum(axis=1))
    compare("their matrix, with set-up", lambda: fading(cells).matrix(STATIONS), theirs)
    for name, is_curved, columns in [("100,000 such", False, 500), ("20,000 curved", True, 100)]:
        large, small = (
            folded(count, 200) if is_curved else basin(count, 200)[2]
            for count in (columns, columns // 10)
        )
        compare_growth(f"{name} cells", lambda cells: fading(cells)(STATIONS), large, small)
        if sys.platform == "linux":
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                print(f"    {pool.apply(bytes_per_cell, (is_curved, columns, 200)):.0f} B a cell")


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
    with_a_fading_density()
    large, small = (model(side, side, side * side)[1:] for side in (1000, 316))
    compare_growth("a million of each", lambda given: ours(*given), large, small, rounds=1)


if __name__ == "__main__":
    main()
