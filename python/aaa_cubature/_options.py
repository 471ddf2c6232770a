"""The options of a fit, which ``integrate`` and ``rule`` share."""

import operator
import sys
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ._common import Complexes
from ._function import Function, native_function

Method: TypeAlias = Literal["lean", "fast", "paper"]
TOLERANCE = 1e-10


@dataclass
class Options:
    """The native module reads these fields by name."""

    tol: float = TOLERANCE
    kernel: str | None = None
    weight: Function | None = None
    margin: float | None = None
    degree: int | None = None
    samples: int | None = None
    method: Method | None = None
    confluent: bool = False
    threads: int | None = None
    atol: float = 0.0
    max_evaluations: int | None = None
    #: The values of the names in formulas and weights.
    params: list[tuple[str, Complexes]] = field(default_factory=list, compare=False)
    center: Complexes | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.weight is not None:
            self.weight = native_function(self.weight, "weight")
        if isinstance(self.max_evaluations, float) and self.max_evaluations.is_integer():
            self.max_evaluations = int(self.max_evaluations)
        for name in ["degree", "samples", "max_evaluations"]:
            count = getattr(self, name)
            if count is not None and not 0 <= operator.index(count) <= sys.maxsize:
                raise ValueError(f"{name} must be a count, not {count}")
        self.confluent = bool(self.confluent)
