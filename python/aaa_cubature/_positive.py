"""Positive weights at points inside, for any smooth integrand."""

import json
import operator
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _plot
from ._common import Directories, Path, Reals, frozen, load_plugins
from ._domain import Domain, Layers, open_domain
from ._errors import ConvergenceWarning, warn
from ._function import Function, Parameters, Sampler, constants, native_parameters
from ._integral import from_answers
from ._options import Options
from ._rule import save

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class PositiveRule:
    """∬ f·w dA ≈ Σ weights·f(points), exactly for polynomials in x and y up to ``degree``.

    `positive_rule` makes one, and `PositiveRule.load` reads one. It can be pickled.
    """

    #: n × 2, strictly inside the domain, and read-only.
    points: Reals
    weights: Reals
    degree: int
    #: The error that its check found, relative to ∬ w dA.
    moment_error: float

    def __init__(self, native: _native.Rule) -> None:
        record = json.loads(native.to_json())
        if record.get("kind") != "positive":
            raise ValueError("this rule is for analytic integrands; read it with Rule.load")
        self._native = native
        self.points = frozen(np.array(record["nodes"], np.float64))
        self.weights = frozen(np.array(record["weights"], np.float64))
        self.degree = record["degree"]
        self.moment_error = record["moment_error"]

    @classmethod
    def load(cls, path: Path) -> "PositiveRule":
        """Read a rule that `save` or the command wrote as JSON."""
        return cls(_native.Rule.read(os.fspath(path)))

    def save(self, path: Path) -> None:
        """Write the rule as JSON, or its points and weights as CSV, by the name's ending."""
        save(self._native, path)

    def integrate(self, f: str | Callable[[Reals, Reals], ArrayLike]) -> Any:
        """Apply the rule to a formula, or to a function of the arrays x and y.

        A function is called once, and **its value is not checked**. If it returns the shape
        (n, …) for the n points, the result has the shape (…). A formula gets a warning unless
        its value is found to be right.
        """
        if isinstance(f, str):
            return from_answers(self._native.integrate([f], [], None), ()).value
        sampler = Sampler(f, "integrand")
        x, y = self.points.T.copy()
        values = sampler(x, y).reshape(len(self), *(sampler.shape or ()))
        if not np.isfinite(values).all():
            raise ValueError("the integrand is not finite at a point of the rule")
        total = np.tensordot(self.weights, values, axes=1)
        return total if total.ndim else total.item()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the boundary, and the points with areas that go by their weights."""
        ax = _plot.plane(ax)
        _plot.outline(ax, self._native.contour(), "-")
        sizes = 60 * self.weights / self.weights.max()
        ax.scatter(self.points[:, 0], self.points[:, 1], s=sizes, label="points")
        return ax

    def __len__(self) -> int:
        return len(self.weights)

    def __repr__(self) -> str:
        return f"<PositiveRule of degree {self.degree} on {len(self)} points>"

    # A pickle holds the JSON, which every later release reads.
    def __getstate__(self) -> dict[str, Any]:
        return {"json": self._native.to_json()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        PositiveRule.__init__(self, _native.Rule.from_json(state["json"]))


def positive_rule(
    domain: Domain,
    degree: int,
    *,
    weight: Function | None = None,
    kernel: str | None = None,
    params: Parameters | None = None,
    smooth: bool = False,
    layer: Layers = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> PositiveRule:
    """Make a rule with positive weights that is exact up to a total ``degree`` from 0 to 40.

    It has about a third as many points as there are such monomials. The weight must be nowhere
    negative. The other options are those of `rule`.
    """
    options = Options(kernel=kernel, weight=weight, degree=operator.index(degree), threads=threads)
    options.params = native_parameters(constants(params))
    registry = load_plugins(plugins)
    opened = open_domain(domain, registry, smooth, function=weight, layer=layer)
    native = _native.Rule.positive(opened, degree, registry, options)
    if warning := native.warning(options):
        warn(warning, ConvergenceWarning)
    return PositiveRule(native)
