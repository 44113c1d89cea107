"""Curves from points: interpolation and fits."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Callable, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Array, Points, as_indices, as_numbers, as_point, as_points, keywords_of
from ._curve import Curve, Label
from ._errors import InvalidArgument, Report, warn


class Precision(NamedTuple):
    """How exact points are. Both are 0 for exact points."""

    resolution: float
    """The step of the grid that the coordinates were rounded to."""
    noise: float
    """The standard deviation of the random error in each coordinate, apart from that."""


@dataclass(frozen=True, eq=False)
class InterpolateReport(Report):
    """The report of `interpolate`. `resolution` and `noise` are as stated or estimated."""

    arc_lengths: Array = field(repr=False)
    """The arc length at each of the points."""
    merged_points: int
    """How many points repeat the one before them."""
    split_spans: int
    """How many spans between two points got more than one segment."""
    loops: int
    resolution: float
    noise: float


@dataclass(frozen=True, eq=False)
class FitReport(Report):
    """The report of a fit. Residuals and outliers are given only for a fit with `noise`."""

    tolerance: float
    deviation: float
    """A proven bound on the distance, at most the tolerance."""
    resolution: float
    noise: float
    mean_residual: float
    largest_residual: float
    outliers: NDArray[np.intp]
    """The indices of the points that were left out."""
    correlated_points: float = 1.0
    """So many neighbours share so much of their noise that they are worth one independent point."""
    merged_points: int = 0
    """Points that repeat the one before them."""
    overrun_points: int = 0
    """Points of a closed scan that were left out as a second lap."""


def interpolate(points: Points, *, closed: bool = False, degree: Literal[3, 5] = 3,
                tangents: Literal["smooth", "local", "shape", "g2"] | Points = "smooth",
                start_tangent: ArrayLike | None = None, end_tangent: ArrayLike | None = None,
                corners: ArrayLike | None = None, corner_angle: float | None = None,
                split: Literal["auto", "needed", "never"] = "auto",
                choose: Literal["length", "energy"] = "length", raise_order: bool = False,
                resolution: float | None = None, noise: float | None = None) -> Curve:
    """The smooth curve through every point, with an `InterpolateReport`. For noisy ones, see `fit`.

    Args:
        points: Rows of x and y, the two columns, or complex numbers. Repeats are merged.
        closed: Join the last point to the first. A last point equal to the first does so too.
        degree: 3 for PH cubics, or 5 for PH quintics, whose curvature is continuous.
        tangents: "smooth" takes those of the C2 cubic spline, and "local" approximates them from
            near points. "shape" does not overshoot, or cross where the polygon does not. "g2" makes
            the curvature continuous except at inflections. Or give a tangent for each point.
        start_tangent, end_tangent: Directions in place of the estimates at the ends.
        corners: Indices of points that are corners, or a mask.
        corner_angle: A sharper turn is a corner too. The default is 3π/4.
        split: A span gets several segments where one would be missing, looped or spiky ("auto"),
            only where it would be missing ("needed"), or "never".
        choose: Of two solutions, take that of less "length" or less bending "energy".
        raise_order: With degree 5, more accuracy on dense and exact points.
        resolution, noise: As in `Precision`. What is not given is estimated.

    Raises:
        InvalidPoint: A point or tangent is not finite.
        InvalidArgument: There are fewer than two distinct points, or an option is wrong.
        UnsolvableSpan: With split="never", one segment does not fit.
    """
    options = keywords_of(locals(), "points")
    array = as_points(points)
    if not isinstance(tangents, str):
        options.update(tangents="given", given_tangents=as_points(tangents, "tangents"))
    result = _core.interpolate(array, _with_arrays(options, len(array)))
    contour = result.pop("curve")
    return Curve(contour, InterpolateReport(warn(result.pop("warnings")), **result))


def fit(data: Points | Curve, tolerance: float | None = None, *,
        noise: float | Literal["auto"] | None = None, weights: ArrayLike | None = None,
        closed: bool = False, degree: Literal[3, 5] = 3, continuity: Literal["g1", "g2"] = "g1",
        arcs: bool = False, polyline: bool = False, effort: Literal["fast", "best"] = "fast",
        start_tangent: ArrayLike | None = None, end_tangent: ArrayLike | None = None,
        pinned: ArrayLike | None = None, corners: ArrayLike | None = None,
        corner_angle: float | None = None, resolution: float | None = None,
        point_noise: float | None = None, cutoff: float | None = None,
        threads: bool = True) -> Curve:
    """A curve of few segments near points or near another curve, with a `FitReport`.

    Args:
        data: Points in order, as for `interpolate`, or a curve.
        tolerance: The most that a point may be from the result. The default is 1e-4 of the
            diagonal of the bounding box.
        noise: Recover the shape behind noisy points, in place of a bound on each, and leave out
            outliers. It is the standard deviation of each coordinate, or "auto" to estimate that.
        cutoff: Detail that is shorter than this along the curve is noise, for when the points
            cannot tell. It implies noise="auto".
        weights: With `noise`, one for each point. The variance of a point is noise² over its
            weight, so these are the squares of the weights of SciPy's `splprep`.
        closed: Join the last point to the first.
        degree: 3 for PH cubics, or 5 for PH quintics, of which far fewer are needed.
        continuity: With degree 5, "g2" makes the curvature continuous.
        arcs: Make lines and circular arcs in place of PH curves. Of a curve that is not a mere
            polyline, the lines stay as they are. With `noise`, they are the fewest that explain
            the points.
        polyline: The edges between the points are meant too, and long ones stay straight.
        effort: "best" gives about a third fewer segments, in a hundred times the time.
        start_tangent, end_tangent: The directions at the ends.
        pinned, corners: Indices or masks of points to pass through, and of those that are corners.
        corner_angle: A sharper turn is a corner too. The default is 25°, in radians.
        resolution, point_noise: How exact the points are, as in `Precision`, for a fit within a
            tolerance. What is not given is estimated.
        threads: Whether other cores may be used. The result is the same to the bit.

    Raises:
        InvalidPoint: A point or a weight is not finite.
        InvalidArgument: There are fewer than two distinct points, or an option is wrong.
    """
    options = keywords_of(locals(), "data")
    _check_noise(noise, point_noise)
    if isinstance(data, Curve):
        if any(option is not None for option in (noise, cutoff, weights, pinned, corners)):
            raise InvalidArgument(
                "noise, cutoff, weights, pinned and corners are for points, not a curve")
        options = _with_arrays(options, 0)
        if np.any(arcs) and all(segment.kind == "line" for segment in data.segments):
            options["polyline"] = True
            return _fitted_curve(_core.fit_points(data.flatten(), options), data._label)
        return _fitted_curve(_core.fit_curve(data._contour, options), data._label)
    points = as_points(data)
    return _fitted_curve(_core.fit_points(points, _with_arrays(options, len(points))), Label())


def fit_function(point: Callable[[float], ArrayLike], derivative: Callable[[float], ArrayLike],
                 breakpoints: ArrayLike = (0, 1), tolerance: float | None = None, *,
                 closed: bool = False, degree: Literal[3, 5] = 3,
                 continuity: Literal["g1", "g2"] = "g1", effort: Literal["fast", "best"] = "fast",
                 corner_angle: float | None = None) -> Curve:
    """A fit to any plane curve, such as an ellipse or a spline of SciPy, with a `FitReport`.

    Args:
        point, derivative: Functions from one parameter to x and y, or to a complex number.
        breakpoints: The first and the last parameter, and between them any at which the formula
            changes. The curve is evaluated at 16 places between two, and wherever those show more.
        corner_angle: A sharper kink is a corner, and a slighter one is rounded. By default the
            limit is 0.6° at a breakpoint, and 17° elsewhere.

    The other options are those of `fit`.
    """
    options = keywords_of(locals(), "point")
    if not (callable(point) and callable(derivative)):
        raise InvalidArgument("point and derivative must be functions")
    options.update(derivative=lambda t: as_point(derivative(t), "a derivative"),
                   breakpoints=as_numbers(breakpoints, "breakpoints"))
    return _fitted_curve(_core.fit_function(lambda t: as_point(point(t), "a point"), options),
                         Label())


def estimate_precision(points: Points) -> Precision:
    """The rounding and the noise that a sequence of points shows. Noise takes at least 32."""
    return Precision(*_core.estimate_precision(as_points(points)))


def _check_noise(noise: Any, point_noise: Any) -> None:
    """Refuses what the two options of a fit cannot mean."""
    if isinstance(noise, (str, bool)) and str(noise).lower() != "auto":
        raise InvalidArgument(f'noise must be "auto" or a number, not {noise!r}')
    if noise is not None and point_noise is not None:
        raise InvalidArgument("give noise or point_noise, not both")


def _with_arrays(options: dict[str, Any], count: int,
                 as_direction: Callable[[Any, str], Array] = as_point) -> dict[str, Any]:
    """The options, with those that are arrays in the module's forms, for `count` points."""
    weights = options.get("weights")
    return {**options, "weights": None if weights is None else as_numbers(weights, "weights"),
            **{name: None if options[name] is None else as_direction(options[name], name)
               for name in ("start_tangent", "end_tangent")},
            **{name: as_indices(options.get(name), count, name) for name in ("pinned", "corners")}}


def _fitted_curve(result: dict[str, Any], label: Label) -> Curve:
    """The curve and the report of the module's result."""
    contour = result.pop("curve")
    result["outliers"] = np.array(result["outliers"], dtype=np.intp)
    return Curve(contour, FitReport(warn(result.pop("warnings")), **result), label)
