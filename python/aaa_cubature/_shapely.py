"""Shapely's polygons as flat arrays, which is many times quicker than by way of GeoJSON."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._common import Complexes

POLYGON = 3


@dataclass
class Polygons:
    """The native module reads these fields by name.

    Each array of offsets starts with 0, and has the end of each item in the array before it.
    """

    vertices: Complexes
    ring_offsets: NDArray[np.uintp]
    polygon_offsets: NDArray[np.uintp]
    shape_offsets: NDArray[np.uintp]


def geometries(domain: Any) -> NDArray[np.object_] | None:
    """A Shapely geometry, or a sequence or a table of them, as an array; None for anything else."""
    # Whoever has such a geometry has imported the package.
    shapely = sys.modules.get("shapely")
    if not hasattr(shapely, "get_coordinates") or shapely is None:
        return None
    if isinstance(domain, shapely.Geometry):
        return np.array([domain], dtype=object)
    if hasattr(domain, "crs"):
        domain = np.asarray(getattr(domain, "geometry", domain))
    elif isinstance(domain, shapely.geometry.base.GeometrySequence):
        domain = list(domain)
    if isinstance(domain, list | tuple) and domain:
        is_geometry = domain[0] is None or isinstance(domain[0], shapely.Geometry)
        domain = np.fromiter(domain, dtype=object) if is_geometry else None
    is_array = isinstance(domain, np.ndarray) and domain.dtype == object and domain.ndim == 1
    return domain if is_array and shapely.is_valid_input(domain).all() else None


def coordinates(points: NDArray[np.object_]) -> NDArray[np.float64]:
    """The x and the y of each of the ``points``, with NaN for one that is missing or no point."""
    shapely = sys.modules["shapely"]
    filled = np.where(shapely.is_empty(points), None, points)  # type: ignore[call-overload]
    return np.column_stack([shapely.get_x(filled), shapely.get_y(filled)])


def is_grid(shapes: Any) -> bool:
    """Whether ``shapes`` is an array of geometries with rows of several, as a meshgrid gives."""
    has_rows = isinstance(shapes, np.ndarray) and shapes.ndim > 1 and shapes.size > len(shapes)
    return has_rows and shapes.dtype == object and geometries(shapes.ravel()) is not None


def polygons(shapes: NDArray[np.object_]) -> Polygons | None:
    """The polygons of ``shapes``, or None if there are lines or points among them."""
    shapely = sys.modules["shapely"]
    vertices = shapely.get_coordinates(shapes).view(np.complex128).ravel()
    is_plain = shapely.get_type_id(shapes) == POLYGON
    if is_plain.all() and not shapely.get_num_interior_rings(shapes).any():
        counted = np.arange(len(shapes) + 1, dtype=np.uintp)
        return Polygons(vertices, _offsets(shapely.get_num_coordinates(shapes)), counted, counted)
    parts, shape_of_part = shapely.get_parts(shapes, return_index=True)
    if not ((shapely.get_type_id(parts) == POLYGON) | shapely.is_empty(parts)).all():
        return None
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    return Polygons(
        vertices,
        _offsets(shapely.get_num_coordinates(rings)),
        _offsets(np.bincount(part_of_ring, minlength=len(parts))),
        _offsets(np.bincount(shape_of_part, minlength=len(shapes))),
    )


def of_rings(rings: list[Complexes]) -> Polygons:
    """Shapes of one ring each."""
    counted = np.arange(len(rings) + 1, dtype=np.uintp)
    vertices = np.concatenate([np.zeros(0, complex), *rings])
    return Polygons(vertices, _offsets(np.array([len(ring) for ring in rings])), counted, counted)


def _offsets(counts: NDArray[Any]) -> NDArray[np.uintp]:
    offsets = np.zeros(len(counts) + 1, np.uintp)
    offsets[1:] = counts.cumsum()
    return offsets
