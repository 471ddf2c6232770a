"""What an integration returns."""

from dataclasses import dataclass
from typing import Any, Literal

from ._common import real_if_exactly
from ._errors import ConvergenceWarning, warn


@dataclass(frozen=True)
class Integral:
    """The value of an integral, with a measure of its error."""

    #: A float if it is real, and else a complex number.
    value: float | complex
    #: An estimate of the absolute error; ``certify`` gives a proved bound for a rule.
    error_indicator: float
    #: Whether the tolerance was met.
    converged: bool
    #: The points at which the integrand was evaluated.
    nodes: int
    route: Literal["rule", "margin-rule", "contour", "area"]
    #: The narrowest margin that was used.
    margin: float | None

    def __float__(self) -> float:
        if isinstance(self.value, complex):
            raise TypeError(f"the integral {self.value} is complex")
        return self.value

    def __complex__(self) -> complex:
        return complex(self.value)

    def __format__(self, specification: str) -> str:
        """With a specification, as in ``f"{integral:.3f}"``, it is formatted like its value."""
        return format(self.value, specification) if specification else str(self)


def from_answer(answer: dict[str, Any]) -> Integral:
    """The native module's answer, after its warnings."""
    for warning in answer.pop("warnings"):
        warn(warning, ConvergenceWarning)
    return Integral(value=real_if_exactly(answer.pop("value")), **answer)
