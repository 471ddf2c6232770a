"""The integral of a formula or a function."""

from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._common import Directories, load_plugins
from ._domain import Domain, Layers, open_domain, warn_if_geographic
from ._errors import InputWarning, warn
from ._function import (
    Function,
    Integrand,
    Parameters,
    Sampler,
    centers,
    constants,
    formulas,
    keywords,
    native_parameters,
)
from ._integral import Integral, from_answers
from ._many import body_numbers, native_shapes
from ._options import TOLERANCE, Method, Options
from ._positive import PositiveRule
from ._rule import Rule


def integrate(
    domain: Domain | Rule | PositiveRule,
    f: Integrand,
    *,
    tol: float = TOLERANCE,
    atol: float = 0.0,
    max_evaluations: int | None = None,
    params: Parameters | None = None,
    center: Any = None,
    kernel: str | None = None,
    weight: Function | None = None,
    margin: float | None = None,
    degree: int | None = None,
    samples: int | None = None,
    method: Method | None = None,
    confluent: bool = False,
    smooth: bool = False,
    layer: Layers = None,
    per_body: str | ArrayLike | None = None,
    plugins: Directories = (),
    threads: int | None = None,
) -> Integral:
    """Integrate ``f`` times the weight over ``domain``, to ``tol`` times the value or to ``atol``.

    ``f`` is a formula in x, y and z = x + iy, or a function ``f(x, y)`` of arrays. It may have
    kinks, jumps and integrable singularities. A function is also called outside the domain,
    and may return anything there.

    For several integrals, give a list of formulas, or a function that returns the shape (n, …)
    for n points. ``params`` gives numbers to the names in a formula or a weight, or to a
    function's keywords.

    With a ``center`` (a, b), ``f`` is a function ``g(r)`` of the distance from it, which is far
    quicker. A formula of a distance is recognised by itself.

    **A function can only be sampled.** Its first samples are up to 2.5% of the domain's width
    apart, and a feature that leaves no trace on them is missed. In a formula it is found.

    ``per_body`` multiplies each body by its property or column of that name, or with
    ``"header"`` by the number in its GMT header. It may also be an array with a real or complex
    number for each of many shapes, which are given as to `integrate_each`.

    The other options are those of `rule`.
    A rule, or its file, may stand for the domain if ``f`` is a formula that it suits; for
    a rule of several weights, the last axis of the result is over those.
    """
    fit = (margin, degree, samples, method, confluent)
    numbers, point = constants(params), centers(center, f)
    if point is not None and len(point) != 1:
        raise ValueError("center must be one point; for one for each shape, use integrate_each")
    given = [] if callable(f) and weight is None else native_parameters(numbers)
    options = Options(tol, kernel, weight, *fit, threads, atol, max_evaluations, given, point)
    sampler = None
    if callable(f):
        own = keywords(f, numbers, weight)
        sampler = Sampler(f, "integrand", is_radial=point is not None, constants=own)
    texts, shape = formulas(f) if sampler is None else ([], ())
    if isinstance(domain, Rule | PositiveRule):
        fitted = domain._native
    elif (factors := body_numbers(per_body, domain)) is not None:
        registry = load_plugins(plugins)
        warn_if_geographic(domain)
        shapes = native_shapes(domain, registry, smooth, layer)
        answers, doubts = _native.integrate_bodies(
            shapes, factors, bool(smooth), sampler or texts, registry, options
        )
        for doubt in doubts:
            warn(doubt, InputWarning)
        return from_answers(answers, (sampler.shape or ()) if sampler else shape)
    else:
        registry = load_plugins(plugins)
        name = per_body if isinstance(per_body, str) else None
        opened = open_domain(domain, registry, smooth, name, " ".join(texts), layer=layer)
        saved = _native.Rule.saved_in(opened)
        if saved is None:
            answers = _native.integrate(opened, sampler or texts, registry, options)
            return from_answers(answers, (sampler.shape or ()) if sampler else shape)
        fitted = saved
    if options != Options(threads=threads) or smooth or per_body is not None or layer is not None:
        raise ValueError("a rule is already fitted; leave out the options, or give the domain")
    if sampler is not None:
        raise ValueError("a rule cannot check a function; give a formula, or use rule.integrate(g)")
    answers = fitted.integrate(texts, given, threads)
    weights = len(answers) // len(texts)
    return from_answers(answers, (*shape, weights) if weights > 1 else shape)
