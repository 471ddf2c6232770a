"""From whatever describes a domain to the native module's."""

import json
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _shapely
from ._common import Complexes, Path, vertices
from ._curves import Curve, Piece, Sampled, sampled
from ._errors import InputWarning, warn


class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Domain: TypeAlias = Path | ArrayLike | Geometry | Mapping[str, Any] | Curve | list[Any]
Layers: TypeAlias = str | int | Iterable[str | int] | None
Ring: TypeAlias = Complexes | Sampled | list[Piece]

#: How WKT and GeoJSON start. No name of a domain or a file does.
GEOMETRY_TEXT = re.compile(
    r"""\s*(\{\s*"|(SRID=\d+;)?((MULTI)?(POLYGON|LINESTRING)|LINEARRING|GEOMETRYCOLLECTION)"""
    r"\s*(Z|M|ZM)?\s*(\(\s*[-+(.\dA-Z].*\)|EMPTY)\s*$)",
    re.IGNORECASE | re.DOTALL,
)


@dataclass
class Reading:
    """The native module reads these fields by name."""

    smooth: bool
    layers: list[str]
    per_body: str | None
    formula: str


def open_domain(
    domain: Domain,
    plugins: _native.Plugins,
    smooth: bool,
    per_body: str | None = None,
    function: object = None,
    prefix: str = "",
    layer: Layers = None,
) -> _native.Domain:
    """Open ``domain``, on which ``function`` will be used, and warn as its reader does."""
    formula = function if isinstance(function, str) else ""
    reading = Reading(bool(smooth), layer_names(layer, domain), per_body, formula)
    warn_if_geographic(domain)
    opened = _opened(domain, plugins, reading)
    for warning in opened.warnings:
        warn(prefix + warning, InputWarning)
    return opened


def layer_names(layer: Layers, domain: object) -> list[str]:
    """The names of the layers that are chosen in ``domain``."""
    if layer is None:
        return []
    is_text = isinstance(domain, str) and GEOMETRY_TEXT.match(domain)
    if is_text or not isinstance(domain, str | os.PathLike):
        raise ValueError("`layer` is for a DXF, a Gmsh mesh or a zip of shapefiles; leave it out")
    if isinstance(layer, str) or not isinstance(layer, Iterable):
        return [str(layer)]
    names = [str(name) for name in layer]
    if not names:
        raise ValueError("`layer` is empty; name at least one, or leave it out for all")
    return names


def _is_geographic(domain: object) -> bool:
    return bool(getattr(getattr(domain, "crs", None), "is_geographic", False))


def warn_if_geographic(domain: object) -> None:
    if _is_geographic(domain):
        message = "longitude and latitude are taken as plane coordinates; project them first"
        warn(message, InputWarning)


def _opened(domain: Any, plugins: _native.Plugins, reading: Reading) -> _native.Domain:
    if isinstance(domain, str):
        if GEOMETRY_TEXT.match(domain):
            return _native.Domain.parse(domain, reading)
        return _native.Domain.named(domain, plugins, reading)
    if isinstance(domain, os.PathLike):
        return _native.Domain.read(os.fspath(domain), reading)
    if reading.per_body is None and (shapes := _shapely.geometries(domain)) is not None:
        if (polygons := _shapely.polygons(shapes)) is not None:
            return _native.Domain.of_polygons(polygons, reading)
        domain = [shape for shape in shapes if shape is not None]
    if (text := geojson_text(domain)) is not None:
        return _native.Domain.parse(text, reading)
    if reading.per_body is not None:
        raise ValueError("per_body needs a file or features with properties")
    loops = domain if _is_list_of_loops(domain) else [domain]
    return _native.Domain.of_loops([_ring(loop) for loop in loops], reading)


def _geojson(domain: Any) -> Any:
    """The GeoJSON of a geometry, or of a list of them; None for anything else."""
    if isinstance(domain, Mapping):
        return dict(domain)
    if (geojson := getattr(domain, "__geo_interface__", None)) is not None:
        return geojson
    is_list = isinstance(domain, list | tuple) or (
        isinstance(domain, np.ndarray) and domain.dtype == object and domain.ndim == 1
    )
    if is_list and len(domain) and all(hasattr(part, "__geo_interface__") for part in domain):
        parts = [_geojson(part) for part in domain]
        return {"type": "GeometryCollection", "geometries": parts}
    return None


def geojson_text(domain: Any) -> str | None:
    """The same as text. NaN and infinity become strings, which matter only where they are used."""
    if (geojson := _geojson(domain)) is None:
        return None
    if not isinstance(domain, Mapping) and not _is_geographic(domain):
        # Only GeoJSON itself is taken to be in degrees unless it says otherwise.
        geojson = {"crs": None, **geojson}
    text = json.dumps(geojson, default=_plain)
    if "NaN" in text or "Infinity" in text:
        return json.dumps(json.loads(text, parse_constant=str))
    return text


def _plain(value: object) -> object:
    """What JSON makes of a coordinate array, or of a property such as a date."""
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


def _is_list_of_loops(domain: Any) -> bool:
    if not (isinstance(domain, list | tuple | np.ndarray) and np.iterable(domain) and len(domain)):
        return False
    if callable(domain[0]) or _is_list_of_pieces(domain[0]):
        return True
    first = np.asarray(domain[0])
    return first.ndim == 2 or (first.ndim == 1 and first.dtype.kind == "c")


def _is_list_of_pieces(loop: object) -> bool:
    return isinstance(loop, list | tuple) and any(isinstance(item, Piece) for item in loop[:1])


def _ring(loop: Any) -> Ring:
    if callable(loop):
        return sampled(loop)
    if isinstance(loop, Piece):
        return [loop]
    if _is_list_of_pieces(loop):
        if not all(isinstance(item, Piece) for item in loop):
            raise ValueError("a loop of curves may hold only what line, arc and bezier make")
        return list(loop)
    return vertices(loop)
