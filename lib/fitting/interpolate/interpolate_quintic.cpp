// Interpolation by PH quintics, with continuous curvature.
//
// 1. Merge repeated points, and cut them into stretches, as for cubics (interpolate.cpp). With
//    given tangents, each span is a stretch of its own. With `Tangents::shape` so is each that is
//    straight or taut among the cubics, and it takes their lines and arcs (shape_span.cpp).
// 2. A straight stretch becomes lines, and a curved one a C2 spline (quintic_spline.cpp).
// 3. If asked, draw that tighter to preserve the shape (quintic_shape.cpp), or raise its order of
//    accuracy (raised_order.cpp).
// 4. Two stretches that meet without a corner share a tangent, but not yet a curvature. Choose one:
//    zero beside a straight run, and otherwise the mean of the two. Change the span on each side to
//    have it (quintic_span.cpp).
//
// A nearly straight PH quintic has no more freedom across its chord than an ordinary cubic has.
// That is why the spline cannot meet both a tangent and a curvature at its end, and step 4 may need
// three quintics for a span.

#include "phspline/fitting/interpolate_quintic.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "curve/segment_evaluator.hpp"
#include "fitting/interpolate/options.hpp"
#include "fitting/interpolate/polygon_shape.hpp"
#include "fitting/interpolate/quintic_segments.hpp"
#include "fitting/interpolate/quintic_shape.hpp"
#include "fitting/interpolate/quintic_span.hpp"
#include "fitting/interpolate/raised_order.hpp"
#include "fitting/interpolate/report_builder.hpp"
#include "fitting/interpolate/shape_tangents.hpp"
#include "fitting/interpolate/simple_curve.hpp"
#include "fitting/interpolate/split_span.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The height of a steep quintic is the largest at the ends of so many equal parts.
constexpr int height_samples = 6;

/// A quintic's length is a sum over 15, and that sum must be finite too.
constexpr double length_headroom = 16;

void check_quintic_options(const InterpolateOptions& options) {
  if (options.tangents == Tangents::local) {
    throw InvalidArgument(
        "quintics cannot have local tangents, for continuous curvature ties each point to all the "
        "others");
  }
  if (options.choose != Choose::length)
    throw InvalidArgument("quintics have no two solutions to choose between");
  if (options.raise_order &&
      (options.tangents == Tangents::given || options.tangents == Tangents::shape)) {
    throw InvalidArgument(
        "raising the order chooses the tangents, so they cannot also be given or preserve the "
        "shape");
  }
}

/// Cuts the stretches at each vertex for which `tangent_at` gives a tangent.
std::vector<Stretch> cut_at_tangents(const Polyline& polyline,
                                     const std::vector<Stretch>& stretches,
                                     const auto& tangent_at) {
  std::vector<Stretch> parts;
  for (Stretch rest : stretches) {
    // A part that crosses the seam must be the same on both sides of it.
    const Vertex end = rest.is_periodic ? 2 * polyline.size() : rest.last;
    for (Vertex vertex = rest.is_periodic ? -polyline.size() : rest.first + 1;
         vertex < end && rest.first < polyline.span_count(); ++vertex) {
      const std::optional<Complex> tangent = tangent_at(vertex);
      if (!tangent) continue;
      Stretch part = rest;
      part.last = rest.first = vertex;
      part.last_derivative = rest.first_derivative = *tangent;
      part.last_is_clamped = rest.first_is_clamped = true;
      rest.is_periodic = rest.begins_at_corner = false;
      if (vertex > 0) parts.push_back(part);
    }
    if (rest.first < polyline.span_count()) parts.push_back(rest);
  }
  return parts;
}

/// How far the quintic leaves the chord of its span.
double height_of(const QuinticRoot& w, const Span& span) {
  // Five times the Bézier control points after the first, which is the origin.
  std::array<Complex, 5> control = w.hodograph();
  std::partial_sum(control.begin(), control.end(), control.begin());
  double square = 0;
  for (int i = 1; i < height_samples; ++i) {
    const double t = static_cast<double>(i) / height_samples;
    const double u = 1 - t;
    const Complex point =
        t * (u * u * u * (u * control[0] + 2 * t * control[1]) +
             t * t * (u * (2 * u * control[2] + t * control[3]) + 0.2 * t * t * control[4]));
    square = std::max(square, span.squared_height(point));
  }
  return std::sqrt(square);
}

/// Whether the span is one that the spline cannot draw as `Tangents::shape` wants it.
bool follows_cubics(const Polyline& polyline, std::span<const ShapeSpan> shapes, Vertex span) {
  if (shapes.empty()) return false;
  const ShapeSpan& shape = shapes[polyline.wrap(span)];
  return shape.length > 0 && (shape.is_straight(polyline.straightness()) || is_taut(shape));
}

class QuinticBuilder {
 public:
  QuinticBuilder(const Polyline& polyline, const InterpolateOptions& options,
                 std::span<const ShapeSpan> shapes)
      : polyline_(polyline),
        options_(options),
        shapes_(shapes),
        report_(polyline),
        segments_(polyline) {}

  /// Steps 2 and 3, for the part of the stretch that lies on this side of the seam.
  void add(const Stretch& stretch) {
    const Vertex first = std::max<Vertex>(stretch.first, 0);
    const Vertex last = std::min(stretch.last, polyline_.span_count());
    if (stretch.is_straight) {
      const Complex root = half_angle(stretch.first_derivative);
      for (Vertex vertex = first; vertex < last; ++vertex)
        segments_.add(
            QuinticRoot{root, root, root}.scaled(std::sqrt(magnitude(polyline_.chord(vertex)))));
      return;
    }

    if (follows_cubics(polyline_, shapes_, first)) return add_cubics(polyline_.wrap(first));
    QuinticSpline spline(polyline_, stretch);
    if (options_.tangents == Tangents::shape) {
      for (const Vertex vertex : tighten_to_shape(polyline_, spline))
        if (vertex >= first && vertex < polyline_.size()) misshapen_.push_back(vertex);
    }
    if (!options_.raise_order) return segments_.add(spline, first, last);
    const std::vector<QuinticRoot> raised = with_raised_order(polyline_, spline);
    for (Vertex vertex = first; vertex < last; ++vertex)
      segments_.add(raised[static_cast<std::size_t>(vertex - stretch.first)]);
  }

  /// Step 4, for the joint where one stretch ends and the next begins.
  void join(const Stretch& before, const Stretch& after) {
    if (after.begins_at_corner || after.is_periodic) return;
    RebuiltSpan& arriving = rebuilt(polyline_.wrap(after.first - 1));
    RebuiltSpan& leaving = rebuilt(polyline_.wrap(after.first));
    const QuinticRoot from = arriving.pieces.back();
    const QuinticRoot to = leaving.pieces.front();
    // A change of curvature moves a long piece more, so that one's value has more weight. But the
    // arc of a taut span gives way to the spline, whose shape has been checked.
    double part = to.length() / (from.length() + to.length());
    if ((arriving.pieces.size() > 1) != (leaving.pieces.size() > 1))
      part = arriving.pieces.size() > 1 ? 1 : 0;
    const bool meets_line =
        arriving.is_straight || leaving.is_straight || before.is_straight || after.is_straight;
    arriving.end = leaving.start =
        meets_line ? 0 : std::lerp(end_curvature(from), start_curvature(to), part);
  }

  [[nodiscard]] InterpolateQuinticResult finish() && {
    for (std::size_t span = 0; std::cmp_less(span, polyline_.span_count()); ++span) {
      if (!segments_.is_shallow(span) && segments_[span].is_quintic()) check_steep_span(span);
    }
    const std::vector<QuinticSegments::Replacement> replacements = rebuild_spans();
    Contour contour = std::move(segments_).to_contour(replacements);
    if (!std::isfinite(length_headroom * contour.length() * polyline_.scale()))
      throw InvalidArgument("the points are so far apart that the curve's length overflows");
    if (polyline_.scale() != 1)
      contour = contour.transformed(Similarity::scaling(polyline_.scale()));
    InterpolateQuinticResult result{contour, report_.take_report(), report_.warnings()};
    if (!misshapen_.empty()) result.warnings.push_back(shape_warning());
    return result;
  }

 private:
  /// A span's pieces, and the curvatures that its ends must get. An end without one keeps its own.
  struct RebuiltSpan {
    std::vector<QuinticRoot> pieces{};
    bool is_straight = false;
    std::optional<double> start{};
    std::optional<double> end{};
  };

  RebuiltSpan& rebuilt(std::size_t span) {
    return rebuilt_.try_emplace(span, RebuiltSpan{{root_of(segments_[span])}}).first->second;
  }

  void add_cubics(std::size_t span) {
    const ShapeSpan& shape = shapes_[span];
    SpanPieces cubics;
    RebuiltSpan& made = rebuilt_[span];
    made.is_straight = shape.is_straight(polyline_.straightness());
    if (made.is_straight) cubics.push_back(shape.straight_piece());
    if (!made.is_straight) split_shape_span(shape, polyline_.rounding(), cubics);
    for (const SpanPiece& cubic : cubics)
      made.pieces.push_back({cubic.w0, 0.5 * (cubic.w0 + cubic.w1), cubic.w1});
    segments_.add(made.pieces[0]);
  }

  void check_steep_span(std::size_t span) {
    if (follows_cubics(polyline_, shapes_, static_cast<Vertex>(span))) return;
    const QuinticRoot w = root_of(segments_[span]);
    if (!w.is_acute()) rebuilt(span);
    if (options_.tangents == Tangents::given) return;
    const Complex chord = polyline_.chord(static_cast<Vertex>(span));
    const double height = height_of(w, {unit(chord), magnitude(chord)});
    if (height > stray_height * magnitude(chord))
      report_.add_straying_span(static_cast<Vertex>(span), height);
  }

  std::vector<QuinticSegments::Replacement> rebuild_spans() {
    std::vector<QuinticSegments::Replacement> replacements;
    for (const auto& [span, wanted] : rebuilt_) {
      replacements.emplace_back(span, with_end_curvatures(wanted.pieces, wanted.start, wanted.end));
      const std::size_t pieces = replacements.back().second.size();
      if (pieces == 1) continue;
      if (options_.split == Split::never) {
        throw InvalidArgument("span " +
                              std::to_string(report_.callers_span(static_cast<Vertex>(span))) +
                              " cannot be one PH quintic with the tangent that its end must have");
      }
      report_.add_split_span(static_cast<Vertex>(span), pieces);
    }
    return replacements;
  }

  [[nodiscard]] Warning shape_warning() const {
    const Vertex first = *std::min_element(misshapen_.begin(), misshapen_.end());
    const Point position = polyline_.scale() * to_point(polyline_[first]);
    return {WarningKind::ignored_option, position,
            "the curve bends against the points at " + std::to_string(misshapen_.size()) +
                " of them, first at point " + std::to_string(polyline_.first_point(first)) +
                " at " + to_text(position) + "; cubics would keep their shape"};
  }

  const Polyline& polyline_;
  const InterpolateOptions& options_;
  std::span<const ShapeSpan> shapes_;
  ReportBuilder report_;
  QuinticSegments segments_;
  std::map<std::size_t, RebuiltSpan> rebuilt_;
  std::vector<Vertex> misshapen_;
};

}  // namespace

InterpolateQuinticResult interpolate_quintic(std::span<const Point> points,
                                             const InterpolateOptions& options) try {
  check_interpolate_options(points.size(), options);
  check_quintic_options(options);
  const PointAnalysis polyline = analyse_for_interpolation(points, options);
  const std::vector<Stretch> whole = find_stretches_for_tangents(polyline, options);
  std::vector<ShapeSpan> shapes;
  if (options.tangents == Tangents::shape && options.split != Split::never)
    shapes = shape_spans(polyline, whole);
  const auto tangent_at = [&](Vertex vertex) -> std::optional<Complex> {
    if (options.tangents == Tangents::given)
      return given_leaving_tangent(polyline, options, vertex);
    if (!follows_cubics(polyline, shapes, vertex - 1) && !follows_cubics(polyline, shapes, vertex))
      return std::nullopt;
    return shapes[polyline.wrap(vertex)].start_tangent;
  };
  for (;;) {
    const bool is_cut = options.tangents == Tangents::given || !shapes.empty();
    const std::vector<Stretch> stretches =
        is_cut ? cut_at_tangents(polyline, whole, tangent_at) : whole;
    QuinticBuilder builder(polyline, options, shapes);
    for (const Stretch& stretch : stretches) builder.add(stretch);
    for (std::size_t i = 1; i < stretches.size(); ++i) builder.join(stretches[i - 1], stretches[i]);
    if (polyline.is_closed() && stretches.front().first == 0)
      builder.join(stretches.back(), stretches.front());
    InterpolateQuinticResult result = std::move(builder).finish();
    if (!tighten_crossing_spans(polyline, options, result.contour, result.report.spans, shapes,
                                result.warnings))
      return result;
  }
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline
