// Interpolation in space, by the steps of fitting/interpolate/interpolate_quintic.cpp.
//
// 1. Merge repeated points, and cut them into stretches at corners and straight runs.
// 2. A straight stretch becomes lines, and a curved one a C2 spline (spline.cpp).
// 3. Two stretches that meet without a corner share a tangent, but not yet a curvature. Choose one:
//    zero beside a straight run, and otherwise the mean of the two. Make the span on each side
//    three quintics that have it (hermite.cpp).

#include "phspline/space/interpolate.hpp"

#include <algorithm>
#include <map>

#include "curve/invalid_segment.hpp"
#include "fitting/interpolate/options.hpp"
#include "fitting/interpolate/report_builder.hpp"
#include "fitting/interpolate/split_span.hpp"
#include "space/capsule.hpp"
#include "space/hermite.hpp"
#include "space/spline.hpp"

namespace phspline::space {

using namespace detail;

namespace {

/// A curvature whose product with the span's length changes by less than this stays as it is.
constexpr double negligible_change = 1e-12;

/// The largest distance from the chord at the ends of six equal parts, as in the plane.
double height_of(const Quintic& quintic) {
  const SpaceCapsule capsule(quintic);
  double height = 0;
  for (int i = 1; i < 6 && capsule.radius > stray_height * capsule.length; ++i)
    height = std::max(height, capsule.distance_to_chord(quintic.point(i / 6.0)));
  return height;
}

class CurveBuilder {
 public:
  CurveBuilder(const BasicPolyline<3>& polyline, Vertex first_vertex)
      : polyline_(polyline), report_(polyline), first_vertex_(first_vertex) {
    segments_.reserve(static_cast<std::size_t>(polyline.span_count()));
  }

  /// Step 2. The stretches must come in order, from `first_vertex` on.
  void add(const BasicStretch<3>& stretch) {
    const Vertex first = stretch.is_periodic ? 0 : stretch.first;
    const auto add_span = [&](Vertex vertex, const SpinorRoot& w) {
      segments_.emplace_back(polyline_.vertex_at(vertex), w.w0, w.w1, w.w2,
                             polyline_.vertex_at(vertex + 1));
    };
    if (stretch.is_straight) {
      const Spinor along = any_root(stretch.first_derivative);
      for (Vertex vertex = first; vertex < stretch.last; ++vertex) {
        const Spinor root = std::sqrt(magnitude(polyline_.chord(vertex))) * along;
        add_span(vertex, {root, root, root});
      }
      return;
    }
    const SpinorSpline spline(polyline_, stretch);
    const std::size_t origin = segments_.size();
    for (std::size_t i = 0; i < spline.span_count(); ++i)
      add_span(first + static_cast<Vertex>(i), spline.root(i));
    for (const std::size_t i : spline.steep_spans()) {
      const Vertex span = static_cast<Vertex>(polyline_.wrap(first + static_cast<Vertex>(i)));
      const double height = height_of(segments_[origin + i]);
      if (height > stray_height * magnitude(polyline_.chord(span)))
        report_.add_straying_span(span, height);
    }
  }

  /// Step 3, for the joint where one stretch ends and the next begins.
  void join(const BasicStretch<3>& before, const BasicStretch<3>& after) {
    if (after.begins_at_corner) return;
    const Quintic& from = segments_[polyline_.wrap(after.first - 1 - first_vertex_)];
    const Quintic& to = segments_[polyline_.wrap(after.first - first_vertex_)];
    // A change of curvature moves a long span more, so that one's value has more weight.
    const double part = to.length() / (from.length() + to.length());
    Vector curvature = Vector::Zero();
    if (!before.is_straight && !after.is_straight)
      curvature = (1 - part) * from.state(1).curvature + part * to.state(0).curvature;
    const auto impose = [&](Vertex vertex, const Quintic& span, std::size_t end) {
      const std::array own{span.state(0).curvature, span.state(1).curvature};
      if (magnitude(own[end] - curvature) * span.length() > negligible_change)
        curvatures_.try_emplace(polyline_.wrap(vertex), own).first->second[end] = curvature;
    };
    impose(after.first - 1, from, 1);
    impose(after.first, to, 0);
  }

  [[nodiscard]] InterpolateResult finish() && {
    std::rotate(segments_.begin(), segments_.end() - first_vertex_, segments_.end());
    split_spans();
    Curve curve(std::move(segments_), {polyline_.is_closed(), polyline_.rounding()});
    // A quintic's length is a sum over 15, and that sum must be finite too.
    if (!std::isfinite(16 * curve.length() * polyline_.scale()))
      throw InvalidArgument("the points are so far apart that the curve's length overflows");
    if (polyline_.scale() != 1) curve = curve.transformed(Similarity::scaling(polyline_.scale()));
    return {curve, report_.take_report(), report_.warnings()};
  }

 private:
  void split_spans() {
    if (curvatures_.empty()) return;
    std::vector<Quintic> split;
    split.reserve(segments_.size() + 2 * curvatures_.size());
    auto next = curvatures_.begin();
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      const Quintic& span = segments_[i];
      if (next == curvatures_.end() || next->first != i) {
        split.push_back(span);
        continue;
      }
      const auto& [start, end] = next++->second;
      for (const Quintic& piece :
           placed_pieces(span.start(), g2_spinor_pieces(root_of(span), start, end), span.end()))
        split.push_back(piece);
      report_.add_split_span(static_cast<Vertex>(i), 3);
    }
    segments_ = std::move(split);
  }

  const BasicPolyline<3>& polyline_;
  ReportBuilder report_;
  Vertex first_vertex_;
  std::vector<Quintic> segments_;
  std::map<std::size_t, std::array<Vector, 2>> curvatures_;  ///< At the ends of spans to be split.
};

}  // namespace

InterpolateResult interpolate(std::span<const Point> points,
                              const InterpolateOptions& options) try {
  check_interpolate_options(points.size(), {.corner_angle = options.corner_angle});
  const BasicPointAnalysis<3> polyline(
      points, find_errors(points, options.resolution, options.noise),
      {.closed = options.closed,
       // Points that double straight back do not say in which plane to turn.
       .corner_angle = std::min(options.corner_angle, pi - backward_angle),
       .corners = options.corners,
       .has_seam_tangent = options.start_tangent || options.end_tangent});
  std::vector<BasicStretch<3>> stretches = find_stretches(
      polyline, Prescribed<3>{options.corners, options.start_tangent, options.end_tangent});
  const bool is_periodic = stretches.front().is_periodic;
  // A stretch across the seam is listed twice.
  if (!is_periodic && stretches.front().first < 0) stretches.erase(stretches.begin());

  CurveBuilder builder(polyline, is_periodic ? 0 : stretches.front().first);
  for (const BasicStretch<3>& stretch : stretches) builder.add(stretch);
  for (std::size_t i = 1; i < stretches.size(); ++i) builder.join(stretches[i - 1], stretches[i]);
  if (polyline.is_closed() && !is_periodic) builder.join(stretches.back(), stretches.front());
  return std::move(builder).finish();
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline::space
