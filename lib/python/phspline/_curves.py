"""Lists of curves, and what may stand for one."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, Iterable, Iterator, List, Union

from . import _core
from ._arrays import Geometry
from ._curve import Curve, Label, counted
from ._errors import InvalidArgument
from ._shape import Shape

_MOST_CURVES_SHOWN = 5


class Curves(Shape, List[Curve]):
    """A list of curves that is one shape: its closed curves are outlines and their holes.

    `report` is what the function that made it had to say, or None.
    """

    def __init__(self, curves: Iterable[Curve] = (), report: Any = None) -> None:
        """Makes one shape of the curves."""
        list.__init__(self, curves)
        self.report = report

    @property
    def length(self) -> float:
        """The length of all the curves."""
        return math.fsum(curve.length for curve in self)

    def __repr__(self) -> str:
        """The first few curves."""
        shown = [repr(curve) for curve in self[:_MOST_CURVES_SHOWN]]
        if len(self) > len(shown):
            shown.append(f"and {counted(len(self) - len(shown), 'other')}")
        return f"Curves([{', '.join(shown)}])"

    def _contours(self) -> list[_core.Contour]:
        """The contour of each curve."""
        return [curve._contour for curve in as_curves(self)]


ShapeLike = Union[Curve, Geometry, "Mapping[str, Any]", Iterable[Union[Curve, Geometry]]]


def is_geometry(value: object) -> bool:
    """Whether it is another library's geometry, or a dictionary in the form of GeoJSON."""
    return not isinstance(value, Shape) and (isinstance(value, Mapping)
                                             or hasattr(value, "__geo_interface__"))


def parts_of(geometry: Any) -> Iterator[Curves]:
    """Each polygon and each line of a geometry, as a shape of its own."""
    shape = getattr(geometry, "__geo_interface__", geometry)
    try:
        kind = shape["type"]
        if kind in ("FeatureCollection", "GeometryCollection", "Feature"):
            members = ([shape["geometry"]] if kind == "Feature"
                       else shape["features" if kind == "FeatureCollection" else "geometries"])
            yield from (part for member in members if member for part in parts_of(member))
            return
        single = kind.removeprefix("Multi")
        if single not in ("Polygon", "LineString", "LinearRing"):
            raise InvalidArgument(f"a {kind} has no lines")
        for part in [shape["coordinates"]] if kind == single else shape["coordinates"]:
            yield Curves(Curve.polyline([point[:2] for point in line], closed=single == "Polygon")
                         for line in (part if single == "Polygon" else [part]) if len(line))
    except (LookupError, TypeError, AttributeError):
        raise InvalidArgument(f"{geometry!r:.80} is not a geometry") from None


def from_geo(geometry: Geometry | Mapping[str, Any]) -> Curves:
    """A polyline for each line and each ring of a geometry, such as one of Shapely.

    It takes anything with `__geo_interface__`, or a dictionary in the form of GeoJSON. Heights are
    dropped. Functions that take a shape call this themselves. To get smooth curves, `fit` each.
    """
    return Curves(curve for part in parts_of(geometry) for curve in part)


def as_curves(shape: Any) -> list[Curve]:
    """The curves of a curve, a geometry, or a list of those."""
    if isinstance(shape, Curve):
        return [shape]
    if hasattr(shape, "torsion_at"):
        raise InvalidArgument("a planar curve is needed, not one in space")
    if is_geometry(shape):
        return from_geo(shape)
    if isinstance(shape, (str, bytes)) or not isinstance(shape, Iterable):
        raise InvalidArgument(f"curves are needed, not {shape!r:.80}; to make one of points, use "
                              "interpolate, fit or Curve.polyline")
    return [curve for member in shape for curve in as_curves(member)]


def contours_of(shape: Any) -> list[_core.Contour]:
    """The library's curves for any shape."""
    return [curve._contour for curve in as_curves(shape)]


def labelled_contours(curves: Iterable[Curve]) -> list[tuple[_core.Contour, Label]]:
    """Curves with their labels, as the module takes them."""
    return [(curve._contour, curve._label) for curve in curves]


def labelled_curves(records: Iterable[dict[str, Any]]) -> list[Curve]:
    """Curves with their labels, from what the module gives."""
    return [Curve(record.pop("curve"), None, Label(**record)) for record in records]
