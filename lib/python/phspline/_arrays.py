"""Anything array-like, to the contiguous arrays of float64 that the module takes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Iterable, Protocol, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidArgument, invalid_point


class Geometry(Protocol):
    """A geometry of Shapely, GeoPandas, Fiona or the like."""

    @property
    def __geo_interface__(self) -> Any:
        """The geometry in the form of GeoJSON."""


Array = NDArray[np.float64]
Points = Union[ArrayLike, Iterable[ArrayLike], Geometry]


def keywords_of(arguments: dict[str, Any], subject: str) -> dict[str, Any]:
    """A function's options for the module, from the `locals()` of its first statement.

    `subject` is the parameter that is no option. Any `**options` are among the result.
    """
    keywords = dict(arguments)
    del keywords[subject]
    more = keywords.pop("options", {})
    return {**keywords, **more}


def _as_array(values: Any) -> NDArray[Any]:
    """With NaN for what is masked, and of objects if the rows differ in length."""
    if type(values) is np.ndarray and values.dtype.names is None:
        return values
    if isinstance(values, np.ma.MaskedArray):
        return np.where(values.mask, np.nan, values.data)
    if isinstance(values, Iterator):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        return np.array([*values, None], dtype=object)[:-1]
    if array.dtype.names:
        return np.stack([array[name] for name in array.dtype.names], axis=-1)
    return array


def _to_float(array: NDArray[Any]) -> Array:
    """Raises TypeError or ValueError unless all are real numbers. A date is none."""
    if array.dtype.kind in "cmM":
        raise TypeError
    try:
        return np.asarray(array, dtype=np.float64, order="C")
    except OverflowError:
        raise ValueError from None


def _coordinates_of(geometry: Any, axes: int = 2) -> Any:
    """The points of a geometry that is one point, or one sequence of them, on so many axes."""
    shape = geometry.__geo_interface__
    if shape["type"] == "Point":
        return shape["coordinates"][:axes]
    if shape["type"] in ("MultiPoint", "LineString", "LinearRing"):
        return [point[:axes] for point in shape["coordinates"]]
    if shape["type"] == "Polygon" and len(shape["coordinates"]) == 1:
        return [point[:axes] for point in shape["coordinates"][0]]
    raise InvalidArgument(f"this {shape['type']} is not one sequence of points: see from_geo")


def _refuse_points(array: NDArray[Any], name: str) -> InvalidArgument:
    """The error for what cannot be converted, which names the first row that is at fault."""
    if array.ndim == 2 and len(array) == 2 and array.shape[1] != 2:
        array = array.T
    for index in range(len(array) if array.ndim > 0 else 0):
        row = array[index]
        try:
            if _to_float(_as_array(row)).shape == (2,):
                continue
        except (TypeError, ValueError):
            pass
        shown = row.tolist() if isinstance(row, np.ndarray) else row
        return invalid_point(index, f"{shown!r:.80} is not two numbers")
    return InvalidArgument(f"{name} must be pairs of numbers, not {array.tolist()!r:.80}")


def as_pairs(values: Any, name: str = "points") -> Array:
    """Points in an array of any shape that ends in 2.

    They may be rows, complex numbers, a geometry, or the two columns x and y. Of a 2 by 2 array,
    the rows are the points.
    """
    if hasattr(type(values), "__geo_interface__"):
        values = _coordinates_of(values)
    array = _as_array(values)
    if array.dtype.kind == "c":
        array = np.stack([array.real, array.imag], axis=-1)
    try:
        if array.ndim == 2 and len(array) == 2 and array.shape[1] != 2:
            return _to_float(array.T)
        pairs = _to_float(array)
    except (TypeError, ValueError):
        raise _refuse_points(array, name) from None
    if pairs.shape == (0,):
        return pairs.reshape(0, 2)
    if pairs.shape[-1:] != (2,):
        raise InvalidArgument(f"{name} must have the shape (n, 2), of x and y, not {pairs.shape}"
                              + ("; for z, see phspline.space" if pairs.shape[1:] == (3,) else ""))
    return pairs


def as_points(values: Any, name: str = "points") -> Array:
    """A sequence of points, of the shape (n, 2). OpenCV gives its contours as (n, 1, 2)."""
    points = as_pairs(values, name)
    if points.shape[1:] == (1, 2):
        return points[:, 0]
    if points.ndim != 2:
        raise InvalidArgument(f"{name} must have the shape (n, 2), of x and y, not {points.shape}")
    return points


def as_point(value: Any, name: str) -> Array:
    """One point or direction."""
    try:
        point = as_pairs(value, name)
        if point.shape == (2,):
            return point
    except InvalidArgument:
        pass
    raise InvalidArgument(f"{name} must be two numbers or a complex one, not {value!r:.80}")


def as_optional_point(value: Any, name: str) -> Array | None:
    """The same, or None."""
    return None if value is None else as_point(value, name)


def as_triples(values: Any, name: str) -> Array:
    """Points in an array of any shape that ends in 3. Of a 3 by 3 array, they are the rows."""
    if hasattr(type(values), "__geo_interface__"):
        values = _coordinates_of(values, 3)
    array = as_numbers(values, name)
    if array.ndim == 2 and len(array) == 3 and array.shape[1] > 3:
        return np.ascontiguousarray(array.T)
    if array.shape != (0,) and array.shape[-1:] != (3,):
        raise InvalidArgument(f"{name} must have the shape (n, 3), with z, not {array.shape}")
    return array if array.size else array.reshape(0, 3)


def as_space_points(values: Any) -> Array:
    """A sequence of points in space, of the shape (n, 3)."""
    points = as_triples(values, "points")
    if points.ndim != 2:
        raise InvalidArgument(f"points must have the shape (n, 3), with z, not {points.shape}")
    return points


def as_space_point(value: Any, name: str) -> Array:
    """One point or direction in space."""
    point = as_numbers(value, name)
    if point.shape != (3,):
        raise InvalidArgument(f"{name} must be three numbers, not {value!r:.80}")
    return point


def as_numbers(values: Any, name: str) -> Array:
    """A number or an array of them, in its own shape."""
    try:
        if values is not None:
            return _to_float(_as_array(values))
    except (TypeError, ValueError):
        pass
    raise InvalidArgument(f"{name} must be real numbers, not {values!r:.80}")


def as_indices(values: Any, count: int, name: str) -> list[int] | None:
    """Places among `count` points, from indices, which may be negative, or from a mask."""
    if values is None:
        return None
    array = _as_array(sorted(values) if isinstance(values, (set, frozenset)) else values).ravel()
    if array.dtype.kind == "b" and len(array) == count:
        array = np.flatnonzero(array)
    if array.size > 0 and array.dtype.kind not in "iu":
        raise InvalidArgument(f"{name} must be indices of points, or a mask with one value each")
    indices: list[int] = array.tolist()
    for index in indices:
        if not -count <= index < count:
            raise InvalidArgument(f"{name} has the index {index}, but there are {count} points")
    return [index % count for index in indices]


def shaped(rows: NDArray[Any], shape: tuple[int, ...]) -> Any:
    """A result with a row for each argument, in the arguments' shape. For one, a plain number."""
    result = np.ascontiguousarray(rows).reshape(shape + rows.shape[1:])
    return result.item() if result.ndim == 0 else result
