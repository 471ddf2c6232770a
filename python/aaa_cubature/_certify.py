"""A proved bound on a rule's error."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._common import Complexes, Directories, Path, flat, load_plugins, numeric
from ._domain import Domain, Layers, open_domain
from ._errors import ConvergenceWarning, warn
from ._positive import PositiveRule
from ._rule import Rule, listed


@dataclass(frozen=True)
class Certificate:
    """A proof that the error is at most ``bound`` times the largest |f|.

    It holds for every f that is analytic in the domain and continuous on its closure.
    """

    bound: float
    #: The panels into which the proof cut the boundary.
    panels: int
    #: Whether the reader mended, joined or dropped anything. The proof is for what it read.
    mended: bool = False
    #: With an ``integrand``, its integral is proved to be within ``radius`` of ``value``.
    value: complex | None = None
    radius: float | None = None
    #: A special function whose error at a constant is estimated. The proof holds if that estimate does.
    trusted: str | None = None

    def __float__(self) -> float:
        return self.bound


def certify(
    domain: Domain,
    rule: Rule | PositiveRule | Path | tuple[ArrayLike, ArrayLike],
    kernel: str | Sequence[str] | None = None,
    *,
    integrand: str | None = None,
    smooth: bool = False,
    layer: Layers = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> Any:
    """Prove a bound on the error of ``rule`` for ``domain`` and ``kernel``.

    ``rule`` is a `Rule`, a JSON or CSV file, or a pair of nodes (complex, or n × 2) and weights.
    The kernel is ``"area"`` by default, ``"log:target=…"`` or ``"cauchy:target=…"``. A margin rule, a node
    outside, and a curve that is given as a function are refused with ``ValueError``.

    With ``integrand``, an analytic formula in z, a disk around its integral is proved as well.

    The result is a `Certificate`. For a rule of several weights it is a list, with None for a
    weight that cannot be proved; the kernels are then those of the rule, or a list.
    """
    terms: _native.Rule | str | tuple[Complexes, Complexes]
    if isinstance(rule, Rule | PositiveRule):
        terms = rule._native
    elif isinstance(rule, str | os.PathLike):
        terms = os.fspath(rule)
    elif isinstance(rule, tuple | list) and len(rule) == 2:
        nodes = numeric(rule[0], "the nodes")
        weights = numeric(rule[1], "the weights")
        if nodes.shape == (*weights.shape, 2) and nodes.dtype.kind != "c":
            nodes = nodes[..., 0] + 1j * nodes[..., 1]
        terms = (flat(nodes), flat(weights))
    else:
        raise ValueError("the rule must be a Rule, a file, or a pair (nodes, weights)")
    registry = load_plugins(plugins)
    opened = open_domain(domain, registry, smooth, layer=layer)
    bounds, warnings = _native.certify(opened, terms, registry, listed(kernel), integrand, threads)
    for warning in warnings:
        warn(warning, ConvergenceWarning)
    certificates = [bound and Certificate(*bound) for bound in bounds]
    return certificates if len(certificates) > 1 else certificates[0]
