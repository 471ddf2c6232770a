"""Nodes and weights for every analytic integrand."""

import json
import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _plot
from ._common import (
    Complexes,
    Directories,
    Path,
    frozen,
    load_plugins,
    numeric,
)
from ._domain import Domain, Layers, open_domain
from ._errors import ConvergenceWarning, warn
from ._function import (
    Function,
    Parameters,
    check_constant,
    constants,
    native_function,
    native_parameters,
)
from ._integral import from_answers
from ._options import TOLERANCE, Method, Options

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Rule:
    """A cubature rule: ∬ g·w dA ≈ Σ weights·g(nodes) for every analytic g.

    `rule` fits one, and `Rule.load` reads one. It can be pickled. For a list of weights,
    ``weights`` has a row for each, and ``residual`` and ``error_indicator`` are arrays.
    """

    #: Complex, and read-only.
    nodes: Complexes
    weights: Complexes
    #: For a confluent rule, the index of the node, the order and the weight of each derivative.
    derivatives: list[tuple[int, int, complex]]
    converged: bool
    #: The error of the fit between its samples, in the norm ``residual_norm``.
    residual: Any
    residual_norm: str
    #: Times the largest |g| on the boundary, this estimates the error for g.
    error_indicator: Any
    #: The distance around the domain within which g must be analytic, if any.
    margin: float | None
    method: Method
    degree: int
    samples: int

    def __init__(
        self, native: _native.Rule, outline: list[Complexes] | None = None, is_listed: bool = False
    ) -> None:
        record = json.loads(native.to_json())
        if record.get("kind") == "positive":
            raise ValueError("this is a positive rule; read it with PositiveRule.load")
        indicators = native.error_indicators()
        self._shape = (len(indicators),) if is_listed or len(indicators) > 1 else ()
        self._native = native
        self._outline = outline
        self._points, factors = native.points_and_weights()
        self._factors = factors.reshape(*self._shape, len(self._points))
        self.nodes = _complexes(record["nodes"])
        self.weights = _complexes(record["weights"]).reshape(*self._shape, len(self.nodes))
        self.derivatives = [
            (term["node"], term["order"], complex(*term["weight"]))
            for term in record["derivatives"]
        ]
        self.converged = record["converged"]
        self.residual = np.ravel(record["residual"]) if self._shape else record["residual"]
        self.residual_norm = record["residual_norm"]
        self.error_indicator = np.array(indicators) if self._shape else indicators[0]
        self.margin = record["margin"]
        self.method = record["method"]
        self.degree = record["degree"]
        self.samples = record["samples"]

    @classmethod
    def load(cls, path: Path) -> "Rule":
        """Read a rule that `save` or the command wrote as JSON."""
        return cls(_native.Rule.read(os.fspath(path)))._warn_if_short(Options())

    def save(self, path: Path) -> None:
        """Write the rule as JSON, or its nodes and weights as CSV, by the name's ending."""
        save(self._native, path)

    def integrate(self, g: str | Callable[[Complexes], ArrayLike]) -> Any:
        """Apply the rule to ``g``, a formula or a function of an array of complex points.

        A function is called once, and gives a complex number. It is **trusted to be analytic**
        in the domain and its margin, whereas a formula is tested. If it returns an array of
        shape (n, …) for the n points, the result has the shape (…). For a list of weights,
        an axis over them comes first.
        """
        if isinstance(g, str):
            return from_answers(self._native.integrate([g], [], None), self._shape).value
        values = numeric(g(self._points.copy()), "the integrand's values")
        if values.ndim == 0:
            points = self._points
            check_constant(lambda k: g(points[k].copy()), len(points), values, "integrand")
            values = np.broadcast_to(values, self._points.shape)
        if len(values) != len(self._points):
            raise ValueError(
                f"the integrand returned the shape {values.shape} for {len(self._points)} "
                "points; its first axis must run over them"
            )
        if not np.isfinite(values).all():
            raise ValueError("the integrand is not finite at a node; it must be analytic")
        total = np.tensordot(self._factors, values, axes=1)
        return total if total.ndim else complex(total)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the boundary and the nodes on Matplotlib axes, by default the current ones."""
        ax = _plot.plane(ax)
        _plot.outline(ax, self._outline or [], "-")
        if self.margin is not None or not self._outline:
            _plot.outline(ax, self._native.contour(), "-" if self.margin is None else "--")
        ax.plot(self.nodes.real, self.nodes.imag, ".", label="nodes")
        return ax

    def _warn_if_short(self, options: Options) -> "Rule":
        if warning := self._native.warning(options):
            warn(warning, ConvergenceWarning)
        return self

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        margin = "" if self.margin is None else f", margin={self.margin:g}"
        return (
            f"<Rule of {len(self)} node{'' if len(self) == 1 else 's'}, method={self.method!r}"
            f"{margin}, error_indicator={np.max(self.error_indicator):.1e}, converged={self.converged}>"
        )

    # A pickle holds the JSON, which every later release reads.
    def __getstate__(self) -> dict[str, Any]:
        return {"json": self._native.to_json(), "outline": self._outline, "shape": self._shape}

    def __setstate__(self, state: dict[str, Any]) -> None:
        native = _native.Rule.from_json(state["json"])
        Rule.__init__(self, native, state["outline"], bool(state.get("shape")))


def save(native: _native.Rule, path: Path) -> None:
    ending = os.path.splitext(path)[1].lower()
    if ending not in (".json", ".csv"):
        raise ValueError("a rule is saved under a name that ends in .json or .csv")
    native.save(os.fspath(path), ending == ".csv")


def _complexes(pairs: list[Any]) -> Complexes:
    return frozen(np.array(pairs, np.float64).ravel().view(np.complex128))


def listed(given: Any) -> list[Any]:
    """One thing, or several, or none, as a list."""
    if isinstance(given, list | tuple | np.ndarray):
        if len(given) == 0:
            raise ValueError("a list of weights or kernels must not be empty")
        return list(given)
    return [] if given is None else [given]


def rule(
    domain: Domain,
    *,
    tol: float = TOLERANCE,
    kernel: str | Sequence[str] | None = None,
    weight: Function | Sequence[Function] | None = None,
    params: Parameters | None = None,
    margin: float | None = None,
    degree: int | None = None,
    samples: int | None = None,
    method: Method | None = None,
    confluent: bool = False,
    smooth: bool = False,
    layer: Layers = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> Rule:
    """Fit nodes and weights that serve every integrand that is analytic in ``domain``.

    tol
        The bound on the fit's residual, relative to its data.
    kernel, weight
        The weight w, by name, as in ``"log:target=0.2+0.1i"``; or as a formula or a smooth
        function ``w(x, y)`` of arrays. The default is 1. A list of up to 1,000 shares one set of
        nodes, and each meets the tolerance.
    params
        Numbers for the names in a weight's formula.
    margin
        Promises that integrands are analytic so far around the domain. Corners then cost
        nothing, and nodes may lie outside.
    degree, samples
        Fix what the fit would otherwise choose.
    method
        ``"lean"`` by default, and ``"fast"`` with ``degree``, ``samples`` or ``confluent``.
    confluent
        Turns each cluster of cancelling nodes into one node with derivative weights.
    smooth
        Takes vertices for points of a smooth curve.
    layer
        One or more layers of a DXF or physical groups of a Gmsh mesh, or a shapefile in a zip.
    plugins
        Directories with more domains and kernels. Shared libraries in them are run.
    threads
        All cores by default. The result does not depend on it.
    """
    options = Options(tol, None, None, margin, degree, samples, method, confluent, threads)
    options.params = native_parameters(constants(params))
    weights = [native_function(one, "weight") for one in listed(weight)]
    registry = load_plugins(plugins)
    texts = " ".join(one for one in weights if isinstance(one, str))
    opened = open_domain(domain, registry, smooth, function=texts, layer=layer)
    fitted = _native.Rule.fit(opened, listed(kernel), weights, registry, options)
    is_listed = any(isinstance(given, list | tuple | np.ndarray) for given in (kernel, weight))
    # Without a margin, the rule's own contour is the outline.
    return Rule(fitted, opened.outline() if margin else None, is_listed)._warn_if_short(options)
