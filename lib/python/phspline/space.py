"""Curves in space: PH quintics, with exact lengths and frames that do not twist.

    coil = phspline.space.interpolate(points)            # an (n, 3) array; fit() likewise
    coil.length, coil.point_at(s), coil.curvature_at(s)
    point, tangent, normal, binormal = coil.frame_at(coil.steps(200))

Options and reports are those of the planar functions of the same names.
"""

from __future__ import annotations

from typing import Any, Iterable, List, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _curve
from ._arrays import Points, as_space_point, as_space_points, keywords_of
from ._curve import Label, require_curve
from ._errors import InvalidArgument, warn
from ._files import File, ReadReport, _name_of, as_source, write_bytes
from ._fitting import FitReport, InterpolateReport, _check_noise, _with_arrays
from ._space_curve import Curve, Frame, Nearest
from ._space_motion import Plan, ProgramPlan, plan, plan_program

__all__ = ["Curve", "Curves", "Frame", "Nearest", "Plan", "ProgramPlan", "fit", "helix",
           "interpolate", "lift", "plan", "plan_program", "read", "solve_quintic", "write"]


class Curves(List[Curve]):
    """The list of curves that `read` gives. `report` is its `ReadReport`."""

    report: ReadReport


def interpolate(points: Points, *, closed: bool = False, start_tangent: ArrayLike | None = None,
                end_tangent: ArrayLike | None = None, corners: ArrayLike | None = None,
                corner_angle: float | None = None, resolution: float | None = None,
                noise: float | None = None) -> Curve:
    """The curve through every point whose curvature is continuous, with an `InterpolateReport`.

    The points are rows of x, y and z, or those three columns, or a geometry with z.
    """
    options = keywords_of(locals(), "points")
    array = as_space_points(points)
    result = _core.space_interpolate(array, _with_arrays(options, len(array), as_space_point))
    core = result.pop("curve")
    return Curve(core, InterpolateReport(warn(result.pop("warnings")), **result))


def fit(points: Points, tolerance: float | None = None, *, closed: bool = False,
        continuity: Literal["g1", "g2"] = "g1", noise: float | Literal["auto"] | None = None,
        cutoff: float | None = None, weights: ArrayLike | None = None, polyline: bool = False,
        start_tangent: ArrayLike | None = None, end_tangent: ArrayLike | None = None,
        effort: Literal["fast", "best"] = "fast", pinned: ArrayLike | None = None,
        corners: ArrayLike | None = None, corner_angle: float | None = None,
        point_noise: float | None = None, resolution: float | None = None,
        threads: bool = True) -> Curve:
    """Few quintics within a tolerance of the points, or through their noise, with a `FitReport`."""
    options = keywords_of(locals(), "points")
    _check_noise(noise, point_noise)
    array = as_space_points(points)
    result = _core.space_fit(array, _with_arrays(options, len(array), as_space_point))
    core, outliers = result.pop("curve"), np.array(result.pop("outliers"), dtype=np.intp)
    return Curve(core, FitReport(warn(result.pop("warnings")), outliers=outliers, **result))


def solve_quintic(start: ArrayLike, start_tangent: ArrayLike, end: ArrayLike,
                  end_tangent: ArrayLike, *, continuity: Literal["g1", "c1", "g2"] = "g1",
                  start_curvature: ArrayLike = (0, 0, 0),
                  end_curvature: ArrayLike = (0, 0, 0)) -> Curve | None:
    """The curve from one point to another along two tangents, or None if the points are equal.

    With "c1" the tangents' lengths are its speeds too. With "g2" it is three quintics, and has the
    two curvature vectors.
    """
    vectors = keywords_of(locals(), "continuity")
    core = _core.space_make({"continuity": continuity, **{
        name: as_space_point(vector, name) for name, vector in vectors.items()}})
    return None if core is None else Curve(core)


def lift(curve: _curve.Curve, z: float = 0.0, tolerance: float | None = None) -> Curve:
    """A planar curve at the height z. Lines, cubics and quintics stay exact.

    Arcs and offsets are within the tolerance, by default 1e-6 of the diagonal of the bounds.
    """
    options = {"planar": require_curve(curve)._contour, "z": z, "tolerance": tolerance}
    return Curve(_core.space_make(options), None, curve._label)


def helix(centre: ArrayLike, start: ArrayLike, turn: float, rise: float, tolerance: float, *,
          axis: ArrayLike = (0, 0, 1)) -> Curve:
    """The path of `start` as it turns by an angle about the axis through `centre`, and rises."""
    return Curve(_core.space_make({
        "centre": as_space_point(centre, "centre"), "start": as_space_point(start, "start"),
        "axis": as_space_point(axis, "axis"), "turn": turn, "rise": rise, "tolerance": tolerance}))


def read(source: File, *, tolerance: float | None = None, closed: bool = False,
         purpose: Literal["measure", "machine", "fit"] = "measure", **options: Any) -> Curves:
    """The curves of a file, with their z. It takes the options of `phspline.read`."""
    keywords = keywords_of(locals(), "source")
    result = _core.space_read(as_source(source), keywords)
    curves = Curves(Curve(item.pop("curve"), None, Label(**item)) for item in result.pop("curves"))
    curves.report = ReadReport(warn(result.pop("warnings")), **result)
    return curves


def write(target: File, curves: Curve | Iterable[Curve], *,
          format: Literal["json", "geojson", "wkt", "dxf"] | None = None,
          units: Literal["mm", "in"] | None = None, tolerance: float | None = None) -> None:
    """Writes curves as `phspline.write` does. "json" and "dxf" are exact."""
    members = list(curves) if isinstance(curves, Iterable) else [curves]
    if not all(isinstance(curve, Curve) for curve in members):
        raise InvalidArgument(f"curves in space are needed, not {curves!r:.80}; see lift")
    is_path = not hasattr(target, "write")
    result = _core.space_write([(curve._core, curve._label) for curve in members], dict(
        name=_name_of(target), is_path=is_path, format=format, units=units, tolerance=tolerance))
    if not is_path:
        write_bytes(target, result["content"])
