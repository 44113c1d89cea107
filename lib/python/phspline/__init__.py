"""Plane splines of Pythagorean-hodograph (PH) curves, whose lengths and offsets are exact.

    lap = phspline.interpolate(points, closed=True)    # through every point
    clean = phspline.fit(points, noise="auto")         # the shape behind noisy points
    lap.length, lap.point_at(s), lap.curvature_at(s)   # s is a distance along it, or an array
    walls = phspline.offset(lap, 6.0)                  # a list of curves
    phspline.write("walls.dxf", walls)

See `Curve` for what a curve can do, and `phspline.space` for curves in space.
Angles are radians. Bad input raises an `Error`, which is a `ValueError`, and a doubtful result
comes with a `CurveWarning`.
"""

from . import _core, space
from ._curve import Bend, Curve, Frame, Nurbs, Segment
from ._curves import Curves, from_geo
from ._errors import (CurveWarning, Error, FileError, InternalError, InvalidArgument, InvalidPoint,
                      Report, UnsolvableSpan)
from ._files import ReadReport, read, write
from ._fitting import (FitReport, InterpolateReport, Precision, estimate_precision, fit,
                       fit_function, interpolate)
from ._hermite import HermiteReport, SolutionReport, solve_hermite, solve_quintic
from ._medial import MedialAxis, medial_axis
from ._motion import Plan, PlanReport, State, blend_corners, plan
from ._programs import (Gcode, Move, Operation, Program, ProgramReport, SmoothReport, job, smooth,
                        toolpath)
from ._queries import (Intersection, Nesting, Separation, intersections, line_intersections,
                       nesting, self_intersections, separation)
from ._regions import ClipReport, RegionReport, clip, difference, intersection, offset, union, xor
from ._shape import Nearest

__version__: str = _core.version

__all__ = [
    "Bend", "ClipReport", "Curve", "CurveWarning", "Curves", "Error", "FileError", "FitReport",
    "Frame", "Gcode", "HermiteReport", "InternalError", "InterpolateReport", "Intersection",
    "InvalidArgument", "InvalidPoint", "MedialAxis", "Move", "Nearest", "Nesting", "Nurbs",
    "Operation", "Plan", "PlanReport", "Precision", "Program", "ProgramReport", "ReadReport",
    "RegionReport", "Report", "Segment", "Separation", "SmoothReport", "SolutionReport", "State",
    "UnsolvableSpan", "blend_corners", "clip", "difference", "estimate_precision", "fit",
    "fit_function", "from_geo", "interpolate", "intersection", "intersections", "job",
    "line_intersections", "medial_axis", "nesting", "offset", "plan", "read", "self_intersections",
    "separation", "smooth", "solve_hermite", "solve_quintic", "space", "toolpath", "union", "write",
    "xor",
]

# A traceback then shows the names by which these are caught.
for _kind in (CurveWarning, Error, FileError, InternalError, InvalidArgument, InvalidPoint,
              UnsolvableSpan):
    _kind.__module__ = __name__
