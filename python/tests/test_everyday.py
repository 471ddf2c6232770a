"""Shapes and functions as people hold them, the warnings on them, and the exceptions."""

import math
import pickle

import geopandas
import numpy as np
import pytest
import shapely

import aaa_cubature as ac

BOX = shapely.box(0, 0, 1, 1)
HALVES = shapely.MultiPolygon([shapely.box(0, 0, 0.5, 1), shapely.box(2, 0, 2.5, 1)])
LEFT = np.array([(0, 0), (0.5, 0), (0.5, 1), (0, 1)])


@pytest.mark.parametrize(
    "domain",
    [
        BOX.exterior,
        BOX.wkt,
        shapely.to_geojson(BOX),
        geopandas.GeoSeries([BOX, None]).values,
        HALVES,
        HALVES.geoms,
        shapely.force_3d(BOX, 5),
        shapely.box(0, 0, 2, 1) - shapely.box(0.25, 0.1, 1.5, 0.9),
        shapely.GeometryCollection([HALVES, shapely.Point(9, 9)]),
        geopandas.GeoDataFrame({"unused": [np.inf]}, geometry=[BOX]),
        [LEFT, LEFT + (0.5, 0)],
        [
            lambda t: np.exp(1j * t) * 2 / math.sqrt(3 * math.pi),
            lambda t: np.exp(1j * t) / math.sqrt(3 * math.pi),
        ],
    ],
)
def test_more_forms_of_a_unit_area(domain):
    assert ac.integrate(domain, 1).value == pytest.approx(1, abs=1e-13)


def test_an_empty_geometry_has_the_integral_0_and_no_rule():
    for empty in [shapely.Polygon(), shapely.MultiPolygon(), geopandas.GeoSeries([None])]:
        integral = ac.integrate(empty, "exp(x)")
        assert (integral.value, integral.converged) == (0, True)
    with pytest.raises(ac.GeometryError):
        ac.rule(shapely.Polygon())


def test_a_table_may_have_infinity_in_an_unused_column():
    model = geopandas.GeoDataFrame({"rho": [3], "unused": [np.inf]}, geometry=[BOX])
    assert ac.integrate(model, "1", per_body="rho").value == pytest.approx(3)
    with pytest.raises(ac.FileError, match="unused"):
        ac.integrate(model, "1", per_body="unused")


def test_loops_of_true_curves_are_exact():
    turn = np.exp(1j)
    sector = [
        ac.line((1, 0), (2, 0)),
        ac.arc(0, 2, 0, 1),
        ac.line(2 * turn, turn),
        ac.arc((0, 0), 1, 1, 0),
    ]
    assert ac.integrate(sector, "x^2 + y^2").value == pytest.approx(15 / 4, abs=1e-14)
    arch = [ac.line(0, 1), ac.bezier(1, 1 + 1j, 1j, 0)]
    pierced = [arch, [ac.arc((0.5, 0.3), 0.1, 0, 2 * math.pi)]]
    assert ac.integrate(pierced, 1).value == pytest.approx(0.6 - math.pi / 100, abs=1e-14)
    with pytest.raises(ac.GeometryError) as caught:
        ac.integrate(sector[:3], 1)
    assert caught.value.cause == "not-closed"
    with pytest.raises(ValueError, match="radians"):
        ac.arc(0, 1, 0, 90)


def test_smoothing_warns_of_corners():
    half_disk = np.exp(1j * np.linspace(0, np.pi, 200))
    for domain in [half_disk, shapely.Polygon(np.c_[half_disk.real, half_disk.imag])]:
        with pytest.warns(ac.InputWarning, match="corner; leave out `smooth`"):
            ac.integrate(domain, 1, smooth=True)
    uneven = np.exp(2j * np.pi * np.linspace(0, 1, 40, endpoint=False) ** 1.2)
    assert ac.integrate(uneven, 1, smooth=True).value == pytest.approx(np.pi, rel=1e-4)


def test_one_number_for_many_points_must_be_a_constant():
    for summing in [
        lambda x, y: np.linalg.norm([x, y]),
        lambda x, y: np.max(x),
        lambda x, y: float(np.any(x > 0.5)),
    ]:
        with pytest.raises(ValueError, match="one value for each point"):
            ac.integrate(BOX, summing)
    with pytest.raises(ValueError, match="one value for each point"):
        ac.rule("disk", margin=0.1, weight="x").integrate(np.sum)
    assert ac.integrate(BOX, lambda x, y: 1).value == pytest.approx(1)
    with pytest.warns(ac.InputWarning, match="x alone"):
        assert ac.integrate(BOX, np.exp).value == pytest.approx(math.e - 1)


def test_effort_follows_the_noise_and_the_tolerance():
    single = ac.integrate(BOX, lambda x, y: np.exp(x + y).astype("f4"), tol=1e-6)
    assert single.nodes < 5000 and single.value == pytest.approx((math.e - 1) ** 2, rel=1e-6)


def test_a_doubtful_value_gets_a_warning():
    wide = shapely.box(-1e4, -1e4, 1e4, 1e4)
    plate = shapely.box(0, -0.5, 6000, 0.5)
    for doubtful, words in [
        (lambda: ac.integrate(wide, lambda x, y: (x * x + y * y) * np.exp(-x * x - y * y)), "zero"),
        (lambda: ac.integrate("disk", "x"), "smaller than its error indicator"),
        (lambda: ac.integrate(plate, "y^2", margin=1000), "off by"),
        (lambda: ac.rule("square", tol=1e-6).integrate("z^200"), "off by"),
    ]:
        with pytest.warns(ac.ConvergenceWarning, match=words):
            doubtful()
    assert f"{ac.integrate(plate, 'y^2'):.12f}" == "500.000000000000"


@pytest.mark.parametrize(
    ("domain", "f", "kind", "cause", "place"),
    [
        ("disk", "1/abs(z-0.5)^2", ac.DivergenceError, "divergent", 0.5),
        ("disk", "1/(z-0.999)", ac.NotAnalyticError, "not-analytic", 1),
        (LEFT[[0, 2, 1, 3]], "1", ac.GeometryError, "self-crossing", 0.25 + 0.5j),
        ("disk", "exp(", ac.FormulaError, "syntax", None),
        ("missing.csv", "1", ac.FileError, "io", None),
        ("disk:radius=1e99", "1", ac.LimitError, "other", None),
        ("dsik", "1", ac.CubatureError, "unknown-name", None),
    ],
)
def test_an_exception_has_its_class_cause_and_place(domain, f, kind, cause, place):
    with pytest.raises(ValueError) as caught:
        ac.integrate(domain, f)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.cause) == (kind, cause)
    assert error.place == (None if place is None else pytest.approx(place, abs=0.2))


def test_messages_name_pythons_own_options(tmp_path):
    with pytest.raises(ac.LimitError, match="loosen `tol` .* margin=") as caught:
        ac.rule("ellipse:b=0.001")
    assert "--" not in str(caught.value)
    (tmp_path / "outline.csv").write_text("0,0\n1,0\n1,oops\n0,1\n")
    with pytest.raises(ac.FileError) as caught:
        ac.integrate(tmp_path / "outline.csv", "1")
    assert caught.value.line == 3
