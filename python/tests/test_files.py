"""Shapefiles as GeoPandas writes them, and the layers of a file."""

import pickle
import shutil
import warnings

import geopandas
import numpy as np
import pytest
import shapely

import aaa_cubature as ac

#: Two triangles of area 2 in the group "core", and a square of area 4 in "iron".
MESH = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
2 7 "core"
2 8 "iron"
$EndPhysicalNames
$Nodes
6
1 0 0 0
2 2 0 0
3 2 2 0
4 0 2 0
5 4 0 0
6 4 2 0
$EndNodes
$Elements
3
11 2 2 7 1 1 2 3
12 2 2 7 1 1 3 4
13 3 2 8 2 2 5 6 3
$EndElements
"""


@pytest.fixture
def districts(tmp_path):
    ring = shapely.Point(5e5, 5e6).buffer(900).difference(shapely.Point(5e5, 5e6).buffer(300))
    islands = shapely.MultiPolygon([shapely.box(k, 5e6, k + 50, 5e6 + 70) for k in (502e3, 503e3)])
    columns = {"name": ["Тверь", "none", "mean"], "rho": [1.234567890123, 5.0, -2.0]}
    frame = geopandas.GeoDataFrame(columns, geometry=[ring, None, islands], crs=32632)
    (tmp_path / "map").mkdir()
    frame.to_file(tmp_path / "map/districts.shp", encoding="cp1251")
    return frame, tmp_path / "map/districts.shp"


def test_a_shapefile_is_what_geopandas_wrote(districts, tmp_path):
    frame, path = districts
    masses = (frame.area * frame.rho).fillna(0).to_numpy()
    for file in (path, shutil.make_archive(tmp_path / "map", "zip", path.parent)):
        each = ac.integrate_each(file, "rho")
        assert each.ids == list(frame.name)
        np.testing.assert_allclose(each.value, masses, rtol=1e-12)
        assert ac.integrate(file, "1", per_body="rho").value == pytest.approx(masses.sum(), 1e-12)
        assert ac.integrate(file, "1").value == pytest.approx(frame.area.sum(), 1e-12)


def test_the_field_of_a_shapefile_outlives_its_files(districts):
    frame, path = districts
    field, targets = ac.field(path, "cauchy", per_body="rho"), [501e3 + 5001e3j, 0]
    matrix = field.matrix(targets)
    assert matrix.shape == (2, 3) and not matrix[:, 1].any()
    np.testing.assert_allclose(matrix @ frame.rho, field(targets), rtol=1e-9)
    stored = pickle.dumps(field)
    shutil.rmtree(path.parent)
    np.testing.assert_array_equal(pickle.loads(stored)(targets), field(targets))


def test_layers_reach_every_function(tmp_path):
    path = tmp_path / "magnet.msh"
    path.write_text(MESH)
    assert ac.integrate(path, "x", layer="iron").value == pytest.approx(12)
    assert ac.integrate(path, "1", layer=[7, "iron"], per_body="physical").value == pytest.approx(
        60
    )
    assert ac.integrate_each(path, "1", layer=7).ids == ["11", "12"]
    assert ac.positive_rule(path, 2, layer=8).weights.sum() == pytest.approx(4)
    rule = ac.rule(path, layer="core", tol=1e-4)
    assert ac.certify(path, rule, layer="core").bound < 1e-2
    for per_body in (None, [1, 1]):
        field = pickle.loads(
            pickle.dumps(ac.field(path, "cauchy", layer="core", per_body=per_body))
        )
        assert field(1e8) == pytest.approx(-4e-8)
    for domain, layer in [(path, "air"), (path, []), (shapely.box(0, 0, 1, 1), 7), ("disk", "a")]:
        with pytest.raises(ValueError, match=r"layer|group"):
            ac.integrate(domain, "1", layer=layer)


def test_a_function_over_many_bodies_is_summed_by_component(tmp_path):
    path = tmp_path / "layers.gmt"
    path.write_text(
        "".join(f"> {100 * k}\n0 {k}\n1 {k}\n1 {k + 1}\n0 {k + 1}\n" for k in range(40))
    )
    sums = ac.integrate(path, lambda x, y: np.stack([x, np.exp(x)], axis=-1), per_body="header")
    np.testing.assert_allclose(sums.value, 78_000 * np.array([0.5, np.e - 1]), rtol=1e-12)
    squares = ac.integrate(path, lambda r: r**2, center=(0, 0), per_body="header").value
    assert squares == pytest.approx(sum(100 * k * (k * k + k + 2 / 3) for k in range(40)), 1e-10)


def test_a_wide_section_is_not_taken_for_a_map():
    layers = geopandas.GeoDataFrame({"rho": [2.0]}, geometry=[shapely.box(0, 0, 300, 10)])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert ac.integrate(layers, "1", per_body="rho").value == pytest.approx(6000)
