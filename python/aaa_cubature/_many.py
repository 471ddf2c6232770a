"""From whatever holds many shapes to the native module's forms."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _native, _shapely
from ._common import Complexes, flat, numeric, vertices
from ._domain import GEOMETRY_TEXT, Layers, geojson_text, layer_names, open_domain
from ._errors import InputWarning, warn


@dataclass
class Named:
    """The native module reads these fields by name, as it does that of ``Text``."""

    name: str
    layers: list[str]


@dataclass
class Text:
    text: str


def native_shapes(shapes: Any, plugins: _native.Plugins, smooth: bool, layer: Layers) -> object:
    layers = layer_names(layer, shapes)
    if isinstance(shapes, str) and GEOMETRY_TEXT.match(shapes):
        return Text(shapes)
    if isinstance(shapes, str | os.PathLike):
        return Named(shapes if isinstance(shapes, str) else os.path.abspath(shapes), layers)
    if _shapely.is_grid(shapes):
        message = (
            f"the geometries are an array of shape {shapes.shape}, and those of each row are "
            "united into one shape; for a value for each of them, give the array's .ravel()"
        )
        warn(message, InputWarning)
    if isinstance(shapes, Iterable) and not hasattr(shapes, "__len__"):
        shapes = list(shapes)
    if (geometries := _shapely.geometries(shapes)) is not None:
        if (polygons := _shapely.polygons(geometries)) is not None:
            return polygons
        shapes = geometries
    elif isinstance(shapes, Mapping) or hasattr(shapes, "__geo_interface__"):
        return Text(geojson_text(shapes) or "")
    if not isinstance(shapes, Iterable):
        raise ValueError("shapes must be a sequence of domains, a table of them, or a file")
    listed = list(shapes)
    if listed and all(_is_feature(shape) for shape in listed):
        return Text(geojson_text({"type": "FeatureCollection", "features": listed}) or "")
    try:
        return _shapely.of_rings([vertices(shape) for shape in listed])
    except (ValueError, TypeError):
        return [_opened(shape, k, plugins, smooth) for k, shape in enumerate(listed)]


def _is_feature(shape: object) -> bool:
    return isinstance(shape, Mapping) and shape.get("type") == "Feature"


def _opened(shape: Any, index: int, plugins: _native.Plugins, smooth: bool) -> _native.Domain | str:
    """One shape, or what is wrong with it."""
    if shape is None or (isinstance(shape, list | tuple) and not shape):
        return _native.Domain.empty()
    try:
        return open_domain(shape, plugins, smooth, prefix=f"shape {index}: ")
    except ValueError as cause:
        return str(cause)


def body_numbers(per_body: str | ArrayLike | None, shapes: Any) -> Complexes | None:
    """A number for each body, unless ``per_body`` is a name that is left to the reader."""
    if isinstance(per_body, str):
        # The reader takes only real properties.
        is_column = per_body in getattr(shapes, "columns", ())
        per_body = shapes[per_body] if is_column and shapes[per_body].dtype.kind == "c" else None
    if per_body is None:
        return None
    numbers = numeric(per_body, "`per_body`")
    if numbers.ndim != 1:
        raise ValueError("`per_body` must be a name, or one number for each body")
    return flat(numbers)
