"""Time the views of a large file against one another, as ratios within one run."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from timing import compare, compare_growth

import aaa_cubature as ac


def write_mesh(path: Path, side: int) -> Path:
    """A turned square of ``side`` × ``side`` quadrilaterals, in Gmsh's format 2.2."""
    tags = 1 + np.arange((side + 1) ** 2).reshape(side + 1, side + 1)
    places = np.add.outer(np.arange(side + 1), 1j * np.arange(side + 1)).ravel() * 1j**0.2 / side
    corners = [tags[:-1, :-1], tags[1:, :-1], tags[1:, 1:], tags[:-1, 1:]]
    elements = np.column_stack([1 + np.arange(side**2), *(corner.ravel() for corner in corners)])
    with path.open("w") as file:
        file.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{tags.size}\n")
        np.savetxt(file, np.c_[tags.ravel(), places.real, places.imag], "%d %.16g %.16g 0")
        file.write(f"$EndNodes\n$Elements\n{len(elements)}\n")
        np.savetxt(file, elements, "%d 3 2 5 1 %d %d %d %d")
        file.write("$EndElements\n")
    return path


def write_circles(path: Path, count: int) -> Path:
    circles = (f'<circle cx="{3 * (k % 100)}" cy="{3 * (k // 100)}" r="1"/>' for k in range(count))
    path.write_text(f'<svg fill="none" stroke="red">{"".join(circles)}</svg>')
    return path


def main(folder: Path) -> None:
    print(f"{'case; rival':<44}{'ours, ms':>10}{'rival':>10}{'ratio':>8}")
    large, small = (write_mesh(folder / f"{side}.msh", side) for side in (1000, 316))
    each = partial(ac.integrate_each, f="exp(x*y)", threads=1)
    whole = partial(ac.integrate, large, "exp(x*y)", threads=1)
    compare_growth("a million cells, each", each, large, small)
    compare("as bodies; each", partial(whole, per_body="physical"), partial(each, large), rounds=3)
    compare("as one domain; each", whole, partial(each, large), rounds=3)
    many, few = (write_circles(folder / f"{count}.svg", count) for count in (9000, 900))
    compare_growth("9,000 circles", partial(ac.integrate, f="1", threads=1), many, few)


if __name__ == "__main__":
    warnings.simplefilter("error")
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
