"""Rules, certificates and fields against closed forms."""

import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import aaa_cubature as ac

SQUARE_EXP = 4 * math.sinh(1) * math.sin(1)


def test_a_rule_integrates_functions_formulas_and_families():
    rule = ac.rule("square")
    assert len(rule) <= 165 and rule.method == "lean" and f"{len(rule)} nodes" in repr(rule)
    error = abs(rule.integrate(np.exp) - SQUARE_EXP)
    assert error < rule.error_indicator * math.e < 1e-8
    assert rule.weights @ np.exp(rule.nodes) == pytest.approx(SQUARE_EXP)
    assert rule.integrate("exp(z)") == ac.integrate(rule, "exp(z)").value
    family = rule.integrate(lambda z: z[:, np.newaxis] ** [0, 1, 4])
    assert family == pytest.approx([4, 0, -16 / 15], abs=1e-9)
    for misuse, cause in [
        (lambda: rule.integrate("1/z"), "pole"),
        (lambda: rule.integrate(lambda z: z * np.nan), "not finite"),
        (lambda: ac.integrate(rule, lambda x, y: x), "rule.integrate"),
        (lambda: ac.integrate(rule, "z", tol=1e-3), "already fitted"),
        (lambda: rule.nodes.fill(0), "read-only"),
    ]:
        with pytest.raises(ValueError, match=cause):
            misuse()


def test_a_confluent_rule_has_its_derivative():
    rule = ac.rule("limacon", confluent=True)
    assert rule.derivatives == [(0, 1, pytest.approx(0.3 * math.pi))]
    assert rule.integrate(np.exp) == pytest.approx(1.48 * math.pi, abs=1e-13)


def test_rules_survive_files_and_pickles(tmp_path):
    rule = ac.rule("starfish", margin=0.4)
    rule.save(tmp_path / "rule.json")
    rule.save(tmp_path / "rule.csv")
    for copy in [ac.Rule.load(tmp_path / "rule.json"), pickle.loads(pickle.dumps(rule))]:
        assert copy.margin == 0.4 and copy.integrate(np.exp) == rule.integrate(np.exp)
    assert ac.integrate(tmp_path / "rule.json", "exp(z)").nodes == len(rule)
    table = np.loadtxt(tmp_path / "rule.csv", delimiter=",", skiprows=1)
    assert np.array_equal(table[:, 2] + 1j * table[:, 3], rule.weights)
    with pytest.raises(ValueError, match=r"\.json or \.csv"):
        rule.save(tmp_path / "rule.txt")


def test_every_stored_format_opens():
    paths = list((Path(__file__).parents[2] / "tests/data").glob("*format*.json"))
    assert paths
    for path in paths:
        assert len(ac.Rule.load(path)) == len(json.loads(path.read_text())["nodes"])


def test_certificates(tmp_path):
    rule = ac.rule("starfish")
    bound = ac.certify("starfish", rule).bound
    assert bound < 10 * rule.error_indicator
    rule.save(tmp_path / "rule.csv")
    assert ac.certify("starfish", tmp_path / "rule.csv").bound == bound
    assert ac.certify("disk", ([[0, 0]], [math.pi])).bound < 1e-12
    proof = ac.certify("disk", ([[0, 0]], [math.pi]), integrand="exp(z)")
    assert abs(proof.value - math.pi) <= proof.radius < 1e-11 and not proof.mended
    assert proof.trusted is None
    assert ac.certify("disk", ([0j], [math.pi]), integrand="erfc(i)*z").trusted == "erfc"
    assert ac.certify("disk", ([0j], [math.pi + 1e-6])).bound >= 1e-6
    with pytest.raises(ValueError, match="outside"):
        ac.certify("disk", ([2j], [1]))
    with pytest.raises(ValueError, match="closure"):
        ac.certify(lambda t: np.exp(1j * t), ([0j], [math.pi]))


def test_a_parameter_that_cancels_gets_a_warning():
    with pytest.warns(ac.ConvergenceWarning, match="cancels") as caught:
        integral = ac.integrate("disk", "1", kernel="log:target=pi/2-acos(1e-9)")
    assert integral.value == pytest.approx(-math.pi / 2) and caught[0].filename == __file__


def test_fields_take_any_shape_and_stride():
    rng = np.random.default_rng(1)
    targets = (rng.normal(size=(30, 8, 2)) @ [1, 1j]).T[::-1, ::2]
    r = np.abs(targets)
    log = ac.field("disk", "log")
    assert log(targets).dtype == np.float64
    assert log(targets) == pytest.approx(np.pi * np.where(r < 1, (r * r - 1) / 2, np.log(r)))
    assert np.array_equal(log(targets.real, targets.imag), log(targets))
    assert log(2) == pytest.approx(np.pi * np.log(2)) and np.ndim(log(2)) == 0
    assert log(np.empty((0, 3))).shape == (0, 3) and np.isnan(log([np.nan, np.inf])).all()

    mass = -np.pi * np.expm1(-(np.minimum(r, 1) ** 2))
    for density in ["exp(-x^2-y^2)", lambda x, y: np.exp(-x * x - y * y)]:
        assert ac.field("disk", "cauchy", density)(targets) == pytest.approx(-mass / targets, 1e-9)


def test_fields_refuse_and_warn():
    with pytest.raises(ValueError, match="kink"):
        ac.field("disk", "log", lambda x, y: np.abs(x))
    with pytest.raises(ValueError, match="'log' or 'cauchy'"):
        ac.field("disk", "area")
    with pytest.warns(ac.ConvergenceWarning):
        assert "converged=False" in repr(ac.field("disk", "log", tol=1e-18))


def test_plots():
    left, right = Figure().subplots(1, 2)
    rule = ac.rule("annulus", margin=0.1)
    assert rule.plot(left) is left
    assert [line.get_linestyle() for line in left.lines] == ["-", "-", "--", "--", "None"]
    assert np.array_equal(left.lines[-1].get_xdata(), rule.nodes.real)
    assert ac.field("square", "cauchy").plot(right).collections


def test_the_pickles_of_0_2_0_open():
    stored = pickle.loads(
        (Path(__file__).parents[2] / "tests/data/python-0.2.0.pickle").read_bytes()
    )
    assert stored["rule"].margin == 1 and stored["rule"].integrate(np.exp) == pytest.approx(
        4 * math.pi
    )
    assert stored["aaa"].poles() == pytest.approx([2])
    assert (
        stored["integral"].value == pytest.approx(4 * math.sinh(1)) and stored["integral"].converged
    )
