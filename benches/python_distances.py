"""Time kernels of the distance against polyCub's C engine and NumPy, as ratios within one run."""

import shutil
import statistics
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely
from python_integrals import Cells, Reals, voronoi_cells
from timing import ROUNDS, compare, seconds

import aaa_cubature as ac

EACH = partial(ac.integrate_each, threads=1)


def imdepi() -> tuple[float, Cells, Reals] | None:
    """The seconds of the C engine, the polygons and its values, if R has the package."""
    if shutil.which("Rscript") is None:
        return None
    script = Path(__file__).with_name("imdepi.R")
    run = subprocess.run(["Rscript", script], capture_output=True, text=True, check=False)
    if run.returncode:
        return None
    first, *lines = run.stdout.splitlines()
    shapes: dict[float, shapely.Geometry] = {}
    values: dict[float, float] = {}
    rows = [np.array(line.split(), float) for line in lines]
    for number, value, is_hole, *coordinates in sorted(rows, key=lambda row: row[2]):
        ring = shapely.Polygon(np.reshape(coordinates, (-1, 2)))
        combine = shapely.difference if is_hole else shapely.union
        shapes[number] = combine(shapes[number], ring) if number in shapes else ring
        values[number] = value
    return float(first), np.array(list(shapes.values())), np.array(list(values.values()))


def against_polycub() -> None:
    if (found := imdepi()) is None:
        print("R with the surveillance package is not installed, so its polygons are skipped")
        return
    theirs, shapes, values = found
    power_law = partial(EACH, shapes, "(hypot(x,y)+4.6)^-2.47")
    cases: dict[str, Callable[[], object]] = {
        "636 polygons, a power law; polyCub in C": power_law,
        "the same as a function": partial(EACH, shapes, lambda r: (r + 4.6) ** -2.47, center=0j),
        "an elliptical Gaussian": partial(EACH, shapes, "exp(-(x^2 - 1.2*x*y + 2*y^2)/800)"),
    }
    for name, ours in cases.items():
        own = statistics.median(seconds(ours) for _ in range(ROUNDS))
        print(f"{name:<44}{1e3 * own:>10.3f}{1e3 * theirs:>10.3f}{theirs / own:>8.1f}")
    print(f"{'':4}The power laws differ by up to {abs(values / power_law().value - 1).max():.0e}")
    tilted = partial(ac.integrate, shapes[0], "(hypot(x,y)+4.6)^-2.47*exp(x/200)", threads=1)
    print(f"{'one polygon, the power law times exp(x/200)':<44}{1e3 * seconds(tilted):>10.3f}")


def unchecked_sweep(cells: Cells, centers: Reals, primitive: Callable[[Reals], Reals]) -> Reals:
    """The rival: ∮ F dθ for a closed F, by 16 Gauss points a side in u, where r = h·cosh u."""
    points, cell = shapely.get_coordinates(cells, return_index=True)
    offsets = (points - centers[cell]).view(complex).ravel()
    is_side = cell[:-1] == cell[1:]
    starts, steps = offsets[:-1][is_side], np.diff(offsets)[is_side]
    lengths = abs(steps)
    seen = starts.conj() * steps / lengths
    heights = abs(seen.imag)
    first, last = np.arcsinh(seen.real / heights), np.arcsinh((seen.real + lengths) / heights)
    nodes, weights = np.polynomial.legendre.leggauss(16)
    cosh = np.cosh(np.outer(first, (1 - nodes) / 2) + np.outer(last, (1 + nodes) / 2))
    sums = (primitive(heights[:, None] * cosh) / cosh) @ weights
    return np.asarray(
        np.bincount(cell[1:][is_side], np.sign(seen.imag) * (last - first) / 2 * sums)
    )


def own_centers(count: int) -> None:
    """The kernel of an epidemic model, centred on an event in each cell."""
    cells, reach = voronoi_cells(count), 0.3 / np.sqrt(count)
    centers = shapely.get_coordinates(shapely.point_on_surface(cells)) + reach / 5

    def primitive(r: Reals) -> Reals:
        u = 1 + r / reach
        return np.asarray(reach**2 * (4 / 3 - u**-1.5 * (2 * u - 2 / 3)))

    params = {"a": centers[:, 0], "b": centers[:, 1], "s": reach}
    ours = partial(EACH, cells, "(1 + hypot(x-a, y-b)/s)^-2.5", params=params)
    rival = partial(unchecked_sweep, cells, centers, primitive)
    compare(f"{count:,} cells with own centres; NumPy", ours, rival)
    function = partial(EACH, cells, lambda r: (1 + r / reach) ** -2.5, center=centers)
    compare("the same as a function", function, rival)
    print(f"{'':4}NumPy is off by up to {abs(rival() / ours().value - 1).max():.0e}")
    params["s"] = reach * np.linspace(1, 2, count)
    compare("the same with own ranges too; with one", ours, function, rounds=1)


def main() -> None:
    print(f"{'case; rival':<44}{'ours, ms':>10}{'rival':>10}{'ratio':>8}")
    against_polycub()
    own_centers(3000)
    own_centers(30_000)


if __name__ == "__main__":
    main()
