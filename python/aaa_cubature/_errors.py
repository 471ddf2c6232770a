"""The exceptions and the warnings."""

import re
import sys
import warnings


class CubatureError(ValueError):
    """The library refused its input."""

    #: Why, such as ``"divergent"`` or ``"self-crossing"``; or ``"other"``.
    cause: str = "other"
    #: The point x + iy at or near which it failed, if there is one.
    place: complex | None = None
    #: The line of the file on which it failed, if there is one.
    line: int | None = None


class DivergenceError(CubatureError):
    """The integral does not exist."""


class NotAnalyticError(CubatureError):
    """A function has a pole or a cut where it must be analytic."""


class GeometryError(CubatureError):
    """The boundary encloses no domain: it is open, crosses itself or has no area."""


class FormulaError(CubatureError):
    """A formula does not parse."""


class FileError(CubatureError):
    """A file cannot be read, understood or written."""


class LimitError(CubatureError):
    """The request is past a stated limit of size or cost."""


#: By the library's name for a cause, or else for a kind of error.
CLASSES = {
    "Divergent": DivergenceError,
    "NotAnalytic": NotAnalyticError,
    "Geometry": GeometryError,
    "Syntax": FormulaError,
    "File": FileError,
    "Limit": LimitError,
}


def from_native(
    names: list[str], message: str, place: complex | None, line: int | None
) -> CubatureError:
    """The native module calls this with the names of an error's kind and cause."""
    kind, cause = names
    error = CLASSES.get(cause, CLASSES.get(kind, CubatureError))(message)
    error.cause = re.sub("(?<=.)(?=[A-Z])", "-", cause).lower()
    error.place = place
    error.line = line
    return error


class ConvergenceWarning(RuntimeWarning):
    """The tolerance was not reached, or the value is in doubt. The best result is still given."""


class InputWarning(UserWarning):
    """Something in the input was left out or guessed, and may change the result."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn from the first line of the stack that is not this package's."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
