#include "curve/arc_runs.hpp"
#include "io/dxf/document.hpp"
#include "io/space/space_writers.hpp"
#include "phspline/fitting/fit.hpp"
#include "phspline/io/dxf.hpp"

namespace phspline::io {

using namespace detail;
using namespace phspline::detail;

namespace {

/// A flatter arc would lose digits as a centre and two angles, so it goes out as a spline.
constexpr double least_arc_turn = 1e-4;

/// Counts are signed 16-bit numbers, and a spline has a few more knots than control points.
constexpr std::size_t most_spline_controls = 30'000;

/// The degree, the counts and the knots of a spline of Bézier curves.
void write_bezier_knots(DxfDocument& dxf, std::size_t degree, std::size_t spans) {
  dxf.group(71, degree);
  dxf.group(72, degree * (spans + 1) + 2);
  dxf.group(73, degree * spans + 1);
  dxf.group(74, 0);
  for (std::size_t knot = 0; knot <= spans; ++knot) {
    for (std::size_t i = knot == 0 || knot == spans ? 0 : 1; i <= degree; ++i) dxf.group(40, knot);
  }
}

/// Each of these writes a leading part of `segments`, and returns its size.
std::size_t write_dxf_arc(DxfDocument& dxf, std::size_t path, std::span<const Segment> segments) {
  const Segment& first = segments.front();
  const ArcRun run =
      leading_arc_run(segments, 2 * pi, 1e-11 * (first.radius() + first.start().norm()));
  const bool is_circle = std::abs(run.turn) > 2 * pi - 1e-9;
  dxf.entity(is_circle ? "CIRCLE" : "ARC", "AcDbCircle", path);
  dxf.point(10, first.centre());
  dxf.group(40, first.radius());
  if (is_circle) return run.count;
  const auto degrees_of = [&](const Point& point) {
    return std::fmod(std::arg(to_complex(point - first.centre())) * 180 / pi + 360, 360);
  };
  const Point& end = segments[run.count - 1].end();
  dxf.group(100, "AcDbArc");
  dxf.group(50, degrees_of(run.turn > 0 ? first.start() : end));
  dxf.group(51, degrees_of(run.turn > 0 ? end : first.start()));
  return run.count;
}

std::size_t write_dxf_spline(DxfDocument& dxf, std::size_t path,
                             std::span<const Segment> segments) {
  constexpr int planar = 8;
  constexpr int rational = 4;
  const GeneralBezier first = segments.front().to_general_bezier();
  const std::size_t degree = first.control.size() - 1;
  std::size_t spans = 1;
  // A run of cubics or of quintics is one spline. Rational spans would not agree on their weights.
  while (first.weights.empty() &&
         spans < std::min(segments.size(), most_spline_controls / degree) &&
         segments[spans].kind() == segments.front().kind())
    ++spans;

  dxf.entity("SPLINE", "AcDbSpline", path);
  for (const int code : {210, 220, 230}) dxf.group(code, code == 230 ? 1 : 0);
  dxf.group(70, first.weights.empty() ? planar : planar + rational);
  write_bezier_knots(dxf, degree, spans);
  for (const double weight : first.weights) dxf.group(41, weight);
  dxf.point(10, segments.front().start());
  for (const Segment& segment : segments.first(spans)) {
    const GeneralBezier bezier = segment.to_general_bezier();
    for (std::size_t i = 1; i <= degree; ++i) dxf.point(10, bezier.control[i]);
  }
  return spans;
}

std::size_t write_dxf_entity(DxfDocument& dxf, std::size_t path,
                             std::span<const Segment> segments) {
  const Segment& first = segments.front();
  if (first.kind() == SegmentKind::arc && std::abs(first.turning_angle()) > least_arc_turn)
    return write_dxf_arc(dxf, path, segments);
  if (!first.is_straight()) return write_dxf_spline(dxf, path, segments);
  dxf.entity("LINE", "AcDbLine", path);
  dxf.point(10, first.start());
  dxf.point(11, first.end());
  return 1;
}

std::size_t write_dxf_entity(DxfDocument& dxf, std::size_t path,
                             std::span<const space::Quintic> segments) {
  const auto point = [&](int code, const space::Point& place) {
    for (int axis = 0; axis < 3; ++axis) dxf.group(code + 10 * axis, place[axis] + 0.0);
  };
  if (segments.front().is_straight()) {
    dxf.entity("LINE", "AcDbLine", path);
    point(10, segments.front().start());
    point(11, segments.front().end());
    return 1;
  }
  std::size_t spans = 1;
  while (spans < std::min(segments.size(), most_spline_controls / 5) &&
         !segments[spans].is_straight())
    ++spans;
  dxf.entity("SPLINE", "AcDbSpline", path);
  dxf.group(70, 0);
  write_bezier_knots(dxf, 5, spans);
  point(10, segments.front().start());
  for (const space::Quintic& segment : segments.first(spans)) {
    const space::BezierPoints control = segment.to_bezier();
    for (std::size_t i = 1; i < control.size(); ++i) point(10, control[i]);
  }
  return spans;
}

template <typename AnyCurves>
void write_dxf_paths(std::ostream& out, const AnyCurves& curves) {
  DxfDocument dxf(out, curves);
  for (std::size_t path = 0; path < curves.paths.size(); ++path) {
    const auto segments = curves.paths[path].segments();
    for (std::span rest(segments); !rest.empty();)
      rest = rest.subspan(write_dxf_entity(dxf, path, rest));
  }
  dxf.finish();
}

}  // namespace

void write_dxf(std::ostream& out, const Curves& curves) {
  write_dxf_paths(out, curves);
}

void detail::write_space_dxf(std::ostream& out, const SpaceCurves& curves) {
  write_dxf_paths(out, curves);
}

void write_dxf_polylines(std::ostream& out, const Curves& curves, double tolerance) {
  DxfDocument dxf(out, curves);
  const auto vertex = [&](const Point& point) {
    dxf.group(10, point.x() + 0.0);
    dxf.group(20, point.y() + 0.0);
  };
  for (std::size_t path = 0; path < curves.paths.size(); ++path) {
    const Contour arcs =
        fit_arcs(curves.paths[path], {.tolerance = tolerance, .effort = Effort::best}).contour;
    dxf.entity("LWPOLYLINE", "AcDbPolyline", path);
    dxf.group(90, arcs.segment_count() + (arcs.is_closed() ? 0 : 1));
    dxf.group(70, arcs.is_closed() ? 1 : 0);
    for (const Segment& segment : arcs.segments()) {
      vertex(segment.start());
      if (!segment.is_straight()) dxf.group(42, std::tan(0.25 * segment.turning_angle()));
    }
    if (!arcs.is_closed()) vertex(arcs.point_at(arcs.length()));
  }
  dxf.finish();
}

}  // namespace phspline::io
