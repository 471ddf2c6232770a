"""Integrals, cubature rules and potential fields on planar domains, and a fast AAA.

>>> import aaa_cubature as ac
>>> round(ac.integrate("square", "x^2 + y^2").value, 9)
2.666666667

A domain is a name such as ``"starfish:arms=7"``, a path, an array of vertices (n × 2 or
complex), a loop of `line`, `arc` and `bezier`, a list of such loops, WKT, anything with
``__geo_interface__``, or a function that gives the points of a smooth closed curve for an array
of t from 0 to 2π. `integrate_each` takes many domains at once.

Bad input raises ``ValueError``. Missing a tolerance gives a ``ConvergenceWarning``.
"""

from ._aaa import AAA, PartialFractions
from ._certify import Certificate, certify
from ._curves import arc, bezier, line
from ._each import Integrals, integrate_each
from ._errors import (
    ConvergenceWarning,
    CubatureError,
    DivergenceError,
    FileError,
    FormulaError,
    GeometryError,
    InputWarning,
    LimitError,
    NotAnalyticError,
)
from ._field import Field, field
from ._integral import Integral
from ._integrate import integrate
from ._native import VERSION as __version__
from ._positive import PositiveRule, positive_rule
from ._rule import Rule, rule

__all__ = [
    "AAA",
    "Certificate",
    "ConvergenceWarning",
    "CubatureError",
    "DivergenceError",
    "Field",
    "FileError",
    "FormulaError",
    "GeometryError",
    "InputWarning",
    "Integral",
    "Integrals",
    "LimitError",
    "NotAnalyticError",
    "PartialFractions",
    "PositiveRule",
    "Rule",
    "__version__",
    "arc",
    "bezier",
    "certify",
    "field",
    "integrate",
    "integrate_each",
    "line",
    "positive_rule",
    "rule",
]
