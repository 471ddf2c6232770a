"""Many shapes and many integrands in one call."""

import warnings

import geopandas
import numpy as np
import pytest
import shapely
from scipy import special

import aaa_cubature as ac

UNIT = shapely.box(0, 0, 1, 1)


@pytest.fixture(scope="module")
def cells():
    sites = shapely.MultiPoint(np.random.default_rng(3).random((3000, 2)))
    return shapely.intersection(shapely.get_parts(shapely.voronoi_polygons(sites)), UNIT)


def test_areas_and_centroids_are_those_of_shapely(cells):
    shapes = [*cells, UNIT.difference(cells[7]), shapely.MultiPolygon([cells[0], cells[1500]])]
    moments = ac.integrate_each(shapes, ["1", "x", "y"])
    assert moments.value.shape == (len(shapes), 3) and moments.converged.all()
    np.testing.assert_allclose(moments.value[:, 0], shapely.area(shapes), rtol=1e-12)
    centroids = shapely.get_coordinates(shapely.centroid(shapes))
    np.testing.assert_allclose(moments.value[:, 1:] / moments.value[:, :1], centroids, rtol=1e-11)


def test_a_function_gets_large_batches_and_its_parameters_by_point(cells):
    a, sizes = np.linspace(1, 2, len(cells)), []

    def f(x, y, a, b):
        assert x.shape == a.shape == b.shape
        sizes.append(len(x))
        return np.stack([np.exp(-x * x - y * y), b * np.cos(a * x)], axis=-1)

    params = {"a": a, "b": 2j}
    sampled = ac.integrate_each(cells, f, params=params)
    exact = ac.integrate_each(cells, ["exp(-x^2-y^2)", "b*cos(a*x)"], params=params)
    assert len(sizes) < len(cells) / 10 and sum(sizes) == sampled.nodes[:, 0].sum()
    assert (
        abs(sampled.value - exact.value) <= sampled.error_indicator + exact.error_indicator
    ).all()
    assert exact.value[:, 0].sum() == pytest.approx(np.pi / 4 * special.erf(1) ** 2, rel=1e-13)


def test_any_domain_may_be_a_shape_and_a_bad_one_is_named():
    bow_tie = [(0, 0), (2, 2), (2, 0), (0, 1)]
    shapes = ["disk", None, UNIT, bow_tie, shapely.Polygon(), "POLYGON((0 0,2 0,0 2,0 0))", "dsik"]
    with pytest.warns(ac.ConvergenceWarning) as told:
        areas = ac.integrate_each(shapes, 1)
    np.testing.assert_allclose(areas.value, [np.pi, 0, 1, np.nan, 0, 2, np.nan], rtol=1e-14)
    assert list(areas.converged) == list(np.isfinite(areas.value))
    assert [str(warning.message)[:8] for warning in told] == ["shape 3:", "shape 6:"]


def test_triangles_may_come_as_one_array_or_none():
    corners = np.random.default_rng(0).random((50, 3, 2))
    areas = shapely.area(shapely.polygons(corners))
    np.testing.assert_allclose(ac.integrate_each(corners, "1").value, areas, rtol=1e-12)
    np.testing.assert_allclose(ac.integrate_each(iter(corners), lambda x, y: 1).value, areas)
    assert ac.integrate_each([], ["1", "x"]).value.shape == (0, 2)


def test_formulas_use_the_columns_of_a_table_or_a_file(tmp_path):
    table = geopandas.GeoDataFrame({"name": ["p", "q"], "rho": [2, 3]}, geometry=[UNIT, UNIT])
    np.testing.assert_allclose(ac.integrate_each(table, "rho*x").value, [1, 1.5])
    path = tmp_path / "cells.csv"
    table.to_csv(path, index=False)
    masses = ac.integrate_each(path, "rho*k", params={"k": [1, 10]})
    assert masses.ids == ["p", "q"] and masses.value == pytest.approx([2, 30])
    with pytest.raises(ValueError, match="3 values for 2 shapes"):
        ac.integrate_each(table, lambda x, y, k: k, params={"k": [1, 2, 3]})


def test_an_exception_in_the_function_is_raised_as_itself(cells):
    def f(x, y):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        ac.integrate_each(cells, f)


def test_several_integrands_over_one_domain_keep_their_shape():
    listed = ac.integrate(UNIT, [["1", "a*x"], ["y", "x*y"]], params={"a": 4})
    np.testing.assert_allclose(listed.value, [[1, 2], [0.5, 0.25]])
    assert listed.converged and f"{listed:.1f}".startswith("[[1.0 2.0]")
    orders = np.arange(5)
    sampled = ac.integrate(UNIT, lambda x, y: x[:, None] ** orders)
    np.testing.assert_allclose(sampled.value, 1 / (orders + 1), rtol=1e-10)
    with pytest.raises(ValueError, match="put the points first"):
        ac.integrate(UNIT, lambda x, y: np.array([x, y]))


def test_the_cap_and_the_absolute_tolerance_bound_the_work():
    with pytest.warns(ac.ConvergenceWarning, match="`max_evaluations`"):
        capped = ac.integrate(UNIT, lambda x, y: abs(x - y), max_evaluations=5000)
    assert capped.nodes <= 5000 and abs(capped.value - 1 / 3) <= capped.error_indicator
    assert abs(ac.integrate("square", "sin(x)*exp(y)", atol=1e-12).value) <= 1e-12


def test_a_grid_of_cells_warns_that_its_rows_are_united():
    x, y = np.meshgrid(np.arange(3), np.arange(3))
    cells = shapely.box(x, y, x + 1, y + 1)
    with pytest.warns(ac.InputWarning, match=r"united.*\.ravel\(\)"):
        assert ac.integrate_each(cells, "1").value.tolist() == [3, 3, 3]
    assert ac.integrate_each(cells.ravel(), "1").value.tolist() == [1] * 9


def test_an_exact_zero_comes_without_a_warning():
    box = shapely.box(-1, -2, 1, 2)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ac.integrate(box, "x*y").value == 0
        assert ac.integrate_each([box], "x*y").value.tolist() == [0]
