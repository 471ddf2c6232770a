"""Time everyday integrals from Python against plain NumPy and Shapely, as ratios within one run."""

import subprocess
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from timing import compare

import aaa_cubature as ac

Reals = NDArray[np.float64]
Cells = NDArray[Any]


def voronoi_cells(count: int) -> Cells:
    """The Voronoi cells of random points in the unit square, anticlockwise."""
    sites = shapely.MultiPoint(np.random.default_rng(0).random((count, 2)))
    cells = shapely.get_parts(shapely.voronoi_polygons(sites))
    return np.asarray(shapely.orient_polygons(shapely.intersection(cells, shapely.box(0, 0, 1, 1))))


def unchecked_gauss(cells: Cells, f: Callable[[Reals, Reals], Reals], order: int) -> Reals:
    """The rival: a product Gauss rule on the triangles from each convex cell's mean to its sides."""
    points, cell = shapely.get_coordinates(cells, return_index=True)
    starts = np.flatnonzero(cell[:-1] == cell[1:])
    cell = cell[starts]
    nodes, weights = np.polynomial.legendre.leggauss(order)
    outwards, along = np.repeat(nodes / 2 + 0.5, order), np.tile(nodes / 2 + 0.5, order)
    sides = np.bincount(cell)
    samples, rays, steps = [], [], []
    for axis in points.T:
        first = axis[starts]
        mean = (np.bincount(cell, first) / sides)[cell]
        rays.append(first - mean)
        steps.append(axis[starts + 1] - first)
        out = mean[:, None] + rays[-1][:, None] * outwards
        samples.append(out + steps[-1][:, None] * (outwards * along))
    on_triangles = f(*samples) @ (np.kron(weights, weights) * outwards / 4)
    return np.asarray(np.bincount(cell, on_triangles * (rays[0] * steps[1] - rays[1] * steps[0])))


def inertia(x: Reals, y: Reals) -> Reals:
    return x * x + y * y


def outline(roughness: float, count: int = 100_000) -> shapely.Polygon:
    """A starfish whose radius has so much noise."""
    t = np.linspace(0, 2 * np.pi, count, endpoint=False)
    r = 1 + 0.3 * np.cos(5 * t) + roughness * np.random.default_rng(1).random(count)
    return shapely.Polygon(np.column_stack([r * np.cos(t), r * np.sin(t)]))


def check_and_centroid(shape: shapely.Polygon) -> object:
    return shape.is_valid, shape.centroid


def one_shape() -> None:
    cells = voronoi_cells(100)
    cell = cells[shapely.get_num_coordinates(cells) == 7][:1]
    ours = partial(ac.integrate, cell[0], "x^2+y^2", threads=1)
    compare("x^2+y^2 on a hexagon; NumPy", ours, partial(unchecked_gauss, cell, inertia, 2))
    for roughness in [0, 1e-4, 1e-2]:
        shape = outline(roughness)
        ours = partial(ac.integrate, shape, "x^2+y^2", threads=1)
        name = f"100,000 vertices, noise {roughness:g}; Shapely"
        compare(name, ours, partial(check_and_centroid, shape))


def gaussian(x: Reals, y: Reals) -> Reals:
    return np.exp(-x * x - y * y)


def many_shapes() -> None:
    cells = voronoi_cells(20_000)
    each = partial(ac.integrate_each, cells, threads=1)
    rival = partial(unchecked_gauss, cells)
    compare("20,000 cells, x^2+y^2; NumPy", partial(each, "x^2+y^2"), partial(rival, inertia, 2))
    on_one = partial(each, "exp(-x^2-y^2)")
    compare("the same, exp(-x^2-y^2)", on_one, partial(rival, gaussian, 4))
    compare("the same as a function", partial(each, gaussian), partial(rival, gaussian, 4))
    compare("the formula on two threads; on one", partial(on_one, threads=2), on_one)


def growth() -> None:
    """A million cells, against fifty times the work on 20,000."""
    cells = voronoi_cells(20_000)
    million = shapely.transform(np.tile(cells, 50), np.copy)

    def in_parts() -> None:
        for part in np.split(million, 50):
            ac.integrate_each(part, "exp(-x^2-y^2)", threads=1)

    whole = partial(ac.integrate_each, million, "exp(-x^2-y^2)", threads=1)
    compare("a million cells; in 50 calls", whole, in_parts, rounds=1)


def peak_memory(statement: str) -> None:
    """Print the peak memory of a process that runs a ``statement`` with this module's names."""
    script = (
        f"from python_integrals import *; {statement}; "
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=sys.path[0])
    print(f"{int(printed) / 1024:6.0f} MB  {statement}")


def main() -> None:
    print(f"{'case; rival':<44}{'ours, ms':>10}{'rival':>10}{'ratio':>8}")
    one_shape()
    many_shapes()
    growth()
    if sys.platform == "linux":
        peak_memory("outline(1e-2)")
        peak_memory("ac.integrate(outline(1e-2), 'x^2+y^2')")


if __name__ == "__main__":
    main()
