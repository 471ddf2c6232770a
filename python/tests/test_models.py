"""Fields and integrals of models of many bodies, and their pickles."""

import copy
import pickle
from pathlib import Path

import geopandas
import matplotlib.figure
import numpy as np
import pytest
import shapely
from shapely import box

import aaa_cubature as ac

DATA = Path(__file__).parents[2] / "tests" / "data"
STATIONS = np.array([0.3, 1.5 + 0.5j, 40 - 7j])


def test_a_fading_density_has_the_columns_of_its_layers():
    depths = np.array([1, 2, 30, 31, 80, 81])
    cells = box(0, depths[:-1], 1, depths[1:])
    nodes, weights = np.polynomial.legendre.leggauss(60)
    y = depths[:-1, None] + np.diff(depths)[:, None] * (nodes + 1) / 2
    exact = np.log((1 + 1j * y + 5) / (1j * y + 5)) * np.exp(-y / 2) @ weights * np.diff(depths) / 2
    for density in ("exp(-y/2)", lambda x, y: np.exp(-y / 2)):
        field = ac.field(cells, "cauchy", density, per_body=np.ones(5))
        np.testing.assert_allclose(field.matrix(-5), exact, rtol=1e-11)


def test_a_shared_corner_of_a_varying_density_has_a_gradient():
    field = ac.field([box(0, 0, 1, 1), box(1, 0, 2, 1)], "cauchy", "exp(-y)", per_body=[1, 1])
    assert field.gradient(1)[0] == pytest.approx(-1.049594286520541, abs=1e-13)
    with pytest.warns(ac.ConvergenceWarning, match=r"corner \(1, 0\), and"):
        by_x, _ = field.matrix([1, 0.5, np.nan], gradient=True)
    assert np.isnan(by_x).tolist() == [[True, True], [False, False], [True, True]]


@pytest.mark.parametrize("kernel", ["log", "cauchy"])
def test_every_row_has_its_column_and_its_complex_number(kernel):
    shapes = [box(0, 0, 1, 1), None, shapely.Polygon(), box(0, 0, 3, 0), box(1, 0, 2, 1)]
    numbers = np.array([2j, 1, 1, 1, 1 - 1j])
    frame = geopandas.GeoDataFrame({"m": numbers, "rho": [1, None, 1, 1, 2]}, geometry=shapes)
    alone = [ac.field(shapes[k], kernel, "x")(STATIONS) for k in (0, 4)]
    for domain, per_body in [(frame, "rho"), (frame, frame.rho), (frame, "m"), (shapes, numbers)]:
        field = ac.field(domain, kernel, "x", per_body=per_body)
        matrix = field.matrix(STATIONS)
        assert matrix.shape == (3, 5) and not matrix[:, 1:4].any()
        np.testing.assert_allclose(matrix[:, [0, 4]].T, alone, rtol=1e-12)
    np.testing.assert_allclose(matrix @ numbers, field(STATIONS), rtol=1e-12)
    slopes = np.array(field.matrix(STATIONS, gradient=True)) @ numbers
    np.testing.assert_allclose(slopes, field.gradient(STATIONS), rtol=1e-12, atol=1e-15)


@pytest.mark.parametrize("count", [4, 40])
def test_an_integral_takes_an_array_of_numbers(count):
    left = np.arange(count)
    cells, numbers = box(left, 0, left + 1, left % 2), np.exp(1j * left)
    exact = numbers @ ((left + 0.5) * (left % 2))
    for f in ("x", lambda x, y: x):
        assert ac.integrate(cells, f, per_body=numbers).value == pytest.approx(exact, 1e-12)
    for wrong, words in [(numbers[1:], "one for each"), (numbers * np.nan, "body 2 is not finite")]:
        with pytest.raises(ValueError, match=words):
            ac.integrate(cells, "x", per_body=wrong)


@pytest.mark.parametrize(
    ("domain", "per_body"), [("starfish", None), ([box(0, 0, 1, 1), "disk"], [1, 2j])]
)
def test_a_pickle_or_a_copy_is_the_field_that_was_saved(domain, per_body):
    rate = [1]
    field = ac.field(domain, "log", lambda x, y: np.exp(rate[0] * x), per_body=per_body)
    values, slopes = field(STATIONS), field.gradient(STATIONS)
    rate[0] = 2
    for twin in (pickle.loads(pickle.dumps(field)), copy.copy(field), copy.deepcopy(field)):
        np.testing.assert_allclose(twin(STATIONS), values, atol=1e-10)
        np.testing.assert_allclose(twin.gradient(STATIONS), slopes, atol=1e-10)


def test_an_unpickled_field_is_drawn_without_its_file(tmp_path):
    path = tmp_path / "model.gmt"
    path.write_text("> 100\n0 0\n1 0\n0 1\n> 200\n1 1\n1 0\n0 1\n")
    stored = pickle.dumps(ac.field(path, "cauchy", per_body=[1, 2]))
    path.unlink()
    assert len(pickle.loads(stored).plot(matplotlib.figure.Figure().add_subplot()).lines) == 2


def test_fields_of_format_2_open():
    stored = pickle.loads((DATA / "python-fields-2.pickle").read_bytes())
    # The density 1 + |z|² has the mass 3π/2 on the unit disk, of which the halves are two bodies.
    for name, number in [("formula", 1), ("series", 1), ("halves", 2j)]:
        assert stored[name](3.0) == pytest.approx(-number * np.pi / 2, 1e-10)
    np.testing.assert_allclose(stored["pieces"].matrix(1e12) * -1e12, [0.5, 0, 0.6], 1e-10)
    assert stored["starfish"](1e12) * -1e12 == pytest.approx(np.pi * 1.045, 1e-10)


def test_a_pair_of_numbers_is_no_point():
    field = ac.field("disk", "cauchy")
    with pytest.warns(ac.InputWarning, match=r"field\(\*targets\)"):
        np.testing.assert_allclose(field((3.0, 4.0)), [-np.pi / 3, -np.pi / 4])
