"""What an integration returns."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ._common import real_if_all, real_if_exactly
from ._errors import ConvergenceWarning, warn

Route: TypeAlias = Literal["rule", "margin-rule", "contour", "area", "radial"]


@dataclass(frozen=True)
class Integral:
    """The value of an integral, with a measure of its error.

    For several integrands, ``value`` and ``error_indicator`` are arrays, and the rest speak of all.
    """

    #: A float if it is real, and else a complex number.
    value: Any
    #: An estimate of the absolute error; ``certify`` gives a proved bound for a rule.
    error_indicator: Any
    #: Whether the tolerance was met.
    converged: bool
    #: The points at which the integrand was evaluated.
    nodes: int
    route: Route
    #: The narrowest margin that was used.
    margin: float | None

    def __float__(self) -> float:
        if np.iscomplexobj(self.value):
            raise TypeError(f"the integral {self.value} is complex")
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(self.value)

    def __format__(self, specification: str) -> str:
        """With a specification, as in ``f"{integral:.3f}"``, it is formatted like its value."""
        if not specification:
            return str(self)
        if isinstance(self.value, np.ndarray):
            return np.array2string(self.value, formatter={"all": f"{{:{specification}}}".format})
        return format(self.value, specification)


def from_answers(answers: list[dict[str, Any]], shape: tuple[int, ...]) -> Integral:
    """The native module's answers for integrands of this ``shape``, after their warnings."""
    told: dict[str, list[int]] = {}
    for k, answer in enumerate(answers):
        for warning in answer.pop("warnings"):
            told.setdefault(warning, []).append(k)
    for warning, components in told.items():
        listed = ", ".join(map(str, components))
        warn(f"component {listed}: {warning}" if shape else warning, ConvergenceWarning)
    if not shape:
        return Integral(value=real_if_exactly(answers[0].pop("value")), **answers[0])
    fields = {name: [answer[name] for answer in answers] for name in answers[0]}
    return Integral(
        value=real_if_all(np.reshape(fields["value"], shape)),
        error_indicator=np.reshape(fields["error_indicator"], shape),
        converged=all(fields["converged"]),
        nodes=max(fields["nodes"]),
        route=max(fields["route"], key=get_args(Route).index),
        margin=min((margin for margin in fields["margin"] if margin is not None), default=None),
    )
