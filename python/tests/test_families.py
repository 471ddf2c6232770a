"""Shared and positive rules, AAA for arrays, and fields of meshes."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import shapely

import aaa_cubature as ac

DATA = Path(__file__).parents[2] / "tests" / "data"


def again(thing):
    return pickle.loads(pickle.dumps(thing))


def test_a_list_of_weights_gives_a_row_for_each(tmp_path):
    rule = ac.rule("square", weight=["1", lambda x, y: x * x, "y"], margin=1)
    assert rule.weights.shape == (3, len(rule)) and rule.error_indicator.shape == (3,)
    rule.save(tmp_path / "three.json")
    for copy in [rule, again(rule), ac.Rule.load(tmp_path / "three.json")]:
        np.testing.assert_allclose(copy.integrate(lambda z: 1 + z), [4, 4 / 3, 4j / 3], atol=1e-9)
    assert again(ac.rule("disk", weight=["1"])).weights.shape == (1, 1)
    logs = ac.rule("disk", kernel=["log:target=0.2", "area"])
    assert all(certificate.bound < 1e-8 for certificate in ac.certify("disk", logs))


def test_a_positive_rule_is_exact_and_says_when_it_is_not(tmp_path):
    frame = shapely.box(-1, -1, 1, 1).difference(shapely.box(-0.5, -0.5, 0.5, 0.5))
    rule = ac.positive_rule(frame, 8)
    assert shapely.contains_xy(frame, *rule.points.T).all() and (rule.weights > 0).all()
    rule.save(tmp_path / "frame.json")
    for copy in [rule, again(rule), ac.PositiveRule.load(tmp_path / "frame.json")]:
        assert copy.integrate(lambda x, y: (x * y) ** 4) == pytest.approx(
            0.16 * (1 - 2**-10), 1e-13
        )
    assert ac.integrate(rule, "x^2").converged
    with pytest.warns(ac.ConvergenceWarning, match="promises nothing else"):
        assert not ac.integrate(rule, "cos(9*x)").converged


def test_a_matrix_of_values_shares_its_poles():
    rng = np.random.default_rng(0)
    poles, residues = -rng.random(6) + 5j * rng.random(6), rng.normal(size=(6, 2, 3))

    def response(s):
        return np.tensordot(1 / (s[..., None] - poles), residues, 1)

    s = 1j * np.linspace(0, 6, 200)
    r = ac.AAA(s, response(s))
    order = abs(r.poles()[:, None] - poles).argmin(axis=0)
    np.testing.assert_allclose(r.residues()[order], residues, atol=1e-7)
    others = rng.random((4, 5)) * 6j
    for fit in [r, again(r), r.partial_fractions()]:
        np.testing.assert_allclose(fit(others), response(others), atol=1e-9)


def test_a_degree_and_minimax_give_nearly_the_best_error():
    x = np.linspace(-1, 1, 1000)
    r = again(ac.AAA(x, np.exp(x), degree=3, minimax=True))
    assert abs(r(x) - np.exp(x)).max() == pytest.approx(1.55e-7, rel=0.02)
    with pytest.warns(RuntimeWarning, match="first fit was kept"):
        ac.AAA([0, 1, 2], [1, 3, 2], minimax=True)


def test_minimax_on_a_kink_is_the_best_or_says_that_it_is_not():
    x = np.linspace(-1, 1, 2001)
    r = ac.AAA(x, abs(x), degree=10, minimax=True)
    error = abs(r(x) - abs(x)).max()
    assert error == pytest.approx(2.66e-4, rel=0.01) and r.lower_bound <= error
    assert r.errors[-1] == pytest.approx(error) and "2.7e-04" in repr(r)
    errors = [ac.AAA(x, abs(x - 0.5), degree=n, minimax=True).errors[-1] for n in range(1, 6)]
    assert errors[0] < 0.375 and errors == sorted(errors, reverse=True)
    with pytest.warns(ac.ConvergenceWarning, match="lower bound"):
        ac.AAA(x, np.stack([abs(x + 0.6), abs(x)], axis=1), degree=5, minimax=True)


def test_a_pickle_opens_as_the_function_that_was_saved():
    x = np.linspace(-1, 1, 200)
    r = ac.AAA(x, np.stack([np.exp(x), np.cos(x)], axis=1), degree=3)
    state = r.__getstate__()
    del state["_terms"]
    state["support_values"] = r.support_values * [1, 2]
    older = ac.AAA.__new__(ac.AAA)
    older.__setstate__(state)
    np.testing.assert_allclose(older(x), r(x) * [1, 2], rtol=1e-14)


def test_a_mesh_has_its_matrix_and_gradient_and_survives_its_file(tmp_path):
    left = np.arange(50.0)
    cells, density = shapely.box(left, 1, left + 1, 2), np.cos(left)
    field = ac.field(cells, "cauchy", per_body=density)
    stations = np.linspace(0, 50, 21) + 0j
    np.testing.assert_allclose(field.matrix(stations) @ density, field(stations), atol=1e-13)
    by_x, by_y = again(field).gradient(stations)
    np.testing.assert_allclose(by_x, (field(stations + 1e-5) - field(stations - 1e-5)) / 2e-5, 1e-7)
    np.testing.assert_allclose(by_y, 1j * by_x, atol=1e-13)
    with pytest.warns(ac.ConvergenceWarning, match="infinite at the corner"):
        assert np.isnan(field.gradient(1j)[0])

    path = tmp_path / "triangle.csv"
    path.write_text("0,0\n1,0\n0,1\n")
    stored = pickle.dumps(original := ac.field(path, "log", "x"))
    path.unlink()
    assert pickle.loads(stored)(2j) == original(2j)


def test_targets_that_are_not_finite_or_look_like_pairs_do_not_pass_quietly():
    field = ac.field("square", "cauchy")
    assert np.isnan(field(1.0, np.nan).imag)
    with pytest.warns(ac.InputWarning, match="pairs"):
        assert field([(2, 0), (3, 1)]).shape == (2, 2)


def test_the_pickles_of_0_3_0_open():
    stored = pickle.loads((DATA / "python-0.3.0.pickle").read_bytes())
    assert stored["field"](3.0) == pytest.approx(-np.pi / 3)
    assert stored["positive"].integrate(lambda x, y: x * x) == pytest.approx(4 / 3)
    np.testing.assert_allclose(stored["shared"].integrate(lambda z: 1), [np.pi, 2 * np.pi])
    np.testing.assert_allclose(stored["aaa"](0.0), [-0.5, 1 / 3])
    np.testing.assert_allclose(stored["integrals"].value, [np.pi, 4])
