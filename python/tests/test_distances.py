"""Functions of the distance from a centre."""

import numpy as np
import pytest
import shapely
from scipy import special

import aaa_cubature as ac

CORNERS = np.array([5e5, 5.4e6]) + 1e4 * np.random.default_rng(1).random((50, 2))
CELLS = shapely.box(*CORNERS.T, *(CORNERS + [300, 700]).T)
SOURCES = CORNERS + np.random.default_rng(2).uniform(-200, 800, (50, 2))
PLACES = {"a": SOURCES[:, 0], "b": SOURCES[:, 1]}


def gaussian_on_cells(reach):
    low, high = (
        (corner - SOURCES).T / reach for corner in np.split(shapely.bounds(CELLS), 2, axis=1)
    )
    return np.pi / 4 * reach**2 * (special.erf(high) - special.erf(low)).prod(axis=0)


@pytest.mark.parametrize("reach", [400.0, np.linspace(300, 900, 50)])
def test_a_formula_a_function_and_a_weight_agree_in_map_coordinates(reach):
    formula, params = "exp(-((x-a)^2 + (y-b)^2)/s^2)", {**PLACES, "s": reach}

    def profile(r, s):
        return np.exp(-((r / s) ** 2))

    for found in [
        ac.integrate_each(CELLS, formula, params=params),
        ac.integrate_each(CELLS, "1", weight=formula, params=params),
        ac.integrate_each(CELLS, profile, center=SOURCES, params={"s": reach}),
        ac.integrate_each(CELLS, profile, center=shapely.points(SOURCES), params={"s": reach}),
    ]:
        assert found.converged.all()
        np.testing.assert_allclose(found.value, gaussian_on_cells(reach), rtol=1e-12)


def test_a_function_of_the_distance_may_have_several_values():
    found = ac.integrate("disk", lambda r: r[:, None] ** [-1.0, 0, 1], center=(0, 0))
    np.testing.assert_allclose(found.value, 2 * np.pi / np.arange(1, 4), rtol=1e-13)
    assert ac.integrate("disk", np.exp, center=0).route == "radial"


def test_the_weight_of_a_rule_takes_params():
    rule = ac.rule("disk", weight="abs(z)^p", params={"p": -1})
    assert rule.integrate(np.exp) == pytest.approx(2 * np.pi, rel=1e-10)
    positive = ac.positive_rule("square", 2, weight="exp(k*x)", params={"k": 1})
    assert positive.weights.sum() == pytest.approx(4 * np.sinh(1), rel=1e-10)


def test_a_bad_centre_is_refused_or_named():
    with pytest.raises(ValueError, match="in a formula"):
        ac.integrate("disk", "x", center=(0, 0))
    with pytest.raises(ValueError, match="not finite"):
        ac.integrate("disk", np.exp, center=(0, np.nan))
    with pytest.raises(ValueError, match="5 values for 50 shapes"):
        ac.integrate_each(CELLS, np.exp, center=SOURCES[:5])
    with pytest.warns(ac.ConvergenceWarning, match="shape 1"):
        found = ac.integrate_each(CELLS[:2], np.sqrt, center=[SOURCES[0], (0, np.nan)])
    assert list(found.converged) == [True, False] and np.isnan(found.value[1])
    assert ac.integrate_each([], np.exp, center=np.zeros((0, 2))).value.shape == (0,)
