// Turns stretches into PH cubics, in the plainest way.
//
// 1. Assign a tangent to each vertex. By default it is that of the ordinary C2 cubic spline through
//    the stretch, parametrised by chord length.
// 2. Solve each span for the PH cubic with those two end tangents.
// 3. Choose between the solutions. By default, take the one without a loop, if it has no spike.
// 4. Where there is none, split the span into several cubics (split_span.cpp, shape_span.cpp).
// 5. Assemble the spline. Neighbours share a tangent, so its joints need no check.
//
// This defines the curve. window_builder.cpp gets the same one faster on long inputs.

#include "fitting/interpolate/plain_builder.hpp"

#include <algorithm>

#include "curve/spline_data.hpp"
#include "simd/spans.hpp"
#include "simd/tridiagonal.hpp"

namespace phspline::detail {

namespace {

/// One for each vertex of a stretch. Solving them leaves the derivative there in `value`.
using DerivativeEquations = std::vector<simd::TridiagonalRow<double, Complex>>;

/// Equal second derivatives at each inner vertex, and the stretch's own derivatives at its ends.
DerivativeEquations c2_equations(const Stretch& stretch, const std::vector<Span>& spans) {
  DerivativeEquations rows;
  rows.reserve(spans.size() + 1);
  const Span* before = &spans.back();
  for (const Span& after : spans) {
    rows.push_back({after.length, 2 * (before->length + after.length), before->length,
                    3.0 * (after.length * before->direction + before->length * after.direction)});
    before = &after;
  }
  if (!stretch.is_periodic) {
    rows.front() = {0, 1, 0, stretch.first_derivative};
    rows.push_back({0, 1, 0, stretch.last_derivative});
  }
  return rows;
}

/// For `Tangents::local`: three damped Jacobi sweeps from zero. The first gives the parabola
/// through each three points, and each further one reaches a point further. The method is our own.
void solve_locally(DerivativeEquations& rows) {
  const std::size_t count = rows.size();
  std::vector<Complex> derivatives(count);
  for (int sweep = 0; sweep < 3; ++sweep) {
    const std::vector<Complex> old = derivatives;
    for (std::size_t i = 0; i < count; ++i) {
      const auto& [lower, diagonal, upper, value] = rows[i];
      const Complex miss = value - lower * old[(i + count - 1) % count] - diagonal * old[i] -
                           upper * old[(i + 1) % count];
      derivatives[i] += miss / (lower + diagonal + upper);
    }
  }
  for (std::size_t i = 0; i < count; ++i) rows[i].value = derivatives[i];
}

/// Between sharp turns, a derivative may fail to lead forwards. It then gives way to the bisector
/// of the two chords, and where those double back exactly, either side would do.
Complex forward_tangent(Complex derivative, const Span& before, const Span& after) {
  const Complex bisector = before.direction + after.direction;
  if (dot(derivative, bisector) > simd::least_forward_advance) return unit(derivative);
  return std::norm(bisector) > simd::reversal_square ? unit(bisector) : left_of(before.direction);
}

/// Step 1: the spans of the stretch, with their tangents.
std::vector<Span> spans_of(const Polyline& polyline, const InterpolateOptions& options,
                           const Stretch& stretch) {
  std::vector<Span> spans(static_cast<std::size_t>(stretch.last - stretch.first));
  const auto vertex = [&](std::size_t i) { return stretch.first + static_cast<Vertex>(i); };
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const Complex chord = polyline.chord(vertex(i));
    spans[i].length = magnitude(chord);
    spans[i].direction = chord / spans[i].length;
  }
  DerivativeEquations rows = c2_equations(stretch, spans);
  if (options.tangents == Tangents::local) {
    solve_locally(rows);
  } else if (options.tangents != Tangents::given) {
    simd::solve_cyclic_tridiagonal(rows);
  }
  for (std::size_t i = stretch.is_periodic ? 0 : 1; i < spans.size(); ++i) {
    Span& before = i > 0 ? spans[i - 1] : spans.back();
    before.end_tangent = spans[i].start_tangent =
        options.tangents == Tangents::given ? given_leaving_tangent(polyline, options, vertex(i))
                                            : forward_tangent(rows[i].value, before, spans[i]);
  }
  if (!stretch.is_periodic) {
    spans.front().start_tangent = unit(stretch.first_derivative);
    spans.back().end_tangent = unit(stretch.last_derivative);
  }
  return spans;
}

}  // namespace

PlainBuilder::PlainBuilder(const Polyline& polyline, const InterpolateOptions& options,
                           std::span<const ShapeSpan> shapes)
    : polyline_(polyline),
      options_(options),
      // Every span may be split. The pages of the rows that stay empty are never touched.
      segments_(2 * static_cast<std::size_t>(polyline.span_count())),
      report_(polyline),
      shapes_(shapes) {}

InterpolateResult PlainBuilder::build(std::span<const Stretch> stretches) && {
  std::vector<std::size_t> corners;
  for (const Stretch& stretch : stretches) {
    if (stretch.begins_at_corner && stretch.first >= 0) corners.push_back(segments_.size());
    // Only the part that lies on this side of the seam.
    const Vertex first = std::max<Vertex>(stretch.first, 0);
    const Vertex last = std::min(stretch.last, polyline_.span_count());
    if (stretch.is_straight) {
      add_straight(stretch, first, last);
    } else {
      add_curved(stretch, first, last);
    }
  }
  segments_.finish(polyline_[polyline_.span_count()]);
  Spline spline = SplineData::to_spline(
      {std::move(segments_), std::move(corners), polyline_.is_closed(), polyline_.rounding()});
  if (polyline_.scale() != 1) spline = spline.transformed(Similarity::scaling(polyline_.scale()));
  return {spline, report_.take_report(), report_.warnings()};
}

void PlainBuilder::add_straight(const Stretch& stretch, Vertex first, Vertex last) {
  const Complex root = half_angle(stretch.first_derivative);
  for (Vertex vertex = first; vertex < last; ++vertex) {
    const Complex w = std::sqrt(magnitude(polyline_.chord(vertex))) * root;
    segments_.push_back(polyline_[vertex], w, w);
  }
}

void PlainBuilder::add_curved(const Stretch& stretch, Vertex first, Vertex last) {
  if (!shapes_.empty()) {
    for (Vertex vertex = first; vertex < last; ++vertex)
      add_span(vertex, shapes_[polyline_.wrap(vertex)]);
    return;
  }
  const std::vector<Span> spans = spans_of(polyline_, options_, stretch);
  for (Vertex vertex = first; vertex < last; ++vertex)
    add_span(vertex, spans[static_cast<std::size_t>(vertex - stretch.first)]);
}

/// Steps 2 and 3. Nothing if the span must be split.
std::optional<SpanPiece> PlainBuilder::one_cubic(Vertex vertex, const Span& span) {
  if (span.is_straight(polyline_.straightness())) return span.straight_piece();
  if (options_.split == Split::automatic) {
    if (!shapes_.empty() && shapes_[polyline_.wrap(vertex)].slack < 1) return std::nullopt;
    const std::optional<SpanPiece> cubic =
        convex_cubic(0.0, span.length * span.direction, along_root(span.start_tangent),
                     along_root(span.end_tangent));
    const bool is_fair = cubic && !cubic->is_loop() && cubic->is_even(simd::spiky_speed_ratio);
    return is_fair ? cubic : std::nullopt;
  }
  const HermiteSolutions solutions =
      solve_hermite({to_point(polyline_[vertex]), to_point(span.start_tangent)},
                    {to_point(polyline_[vertex + 1]), to_point(span.end_tangent)});
  if (const std::optional<std::size_t> chosen = solutions.choose(options_.choose)) {
    const HermiteSolution& solution = solutions[*chosen];
    if (solution.loop) report_.add_looping_span(vertex, solution.cubic.length());
    return SpanPiece{0.0, solution.cubic.w0(), solution.cubic.w1()};
  }
  if (options_.split == Split::never)
    throw UnsolvableSpan(report_.callers_span(vertex), solutions.beta, solutions.omega);
  return std::nullopt;
}

/// Steps 2 to 4.
void PlainBuilder::add_span(Vertex vertex, const Span& span) {
  SpanPieces pieces;
  if (const std::optional<SpanPiece> cubic = one_cubic(vertex, span)) {
    pieces.push_back(*cubic);
  } else if (shapes_.empty()) {
    split_span(span, pieces);
  } else {
    split_shape_span(shapes_[polyline_.wrap(vertex)], polyline_.rounding(), pieces);
  }
  if (pieces.size() > 1) report_.add_split_span(vertex, pieces.size());
  check_height(vertex, span, {pieces.begin(), pieces.size()});
  const Complex start = polyline_[vertex];
  for (const SpanPiece& piece : pieces)
    segments_.push_back(piece.offset == 0.0 ? start : start + piece.offset, piece.w0, piece.w1);
}

void PlainBuilder::check_height(Vertex vertex, const Span& span,
                                std::span<const SpanPiece> pieces) {
  if (options_.tangents == Tangents::given) return;
  double square = 0;
  for (const auto& [offset, w0, w1] : pieces) {
    const Complex middle = offset + 0.5 * chord_of(w0, 0.5 * (w0 + w1));
    square = std::max(square, span.squared_height(middle));
    if (offset != 0.0) square = std::max(square, span.squared_height(offset));
  }
  const double allowed = stray_height * span.length;
  if (square > allowed * allowed) report_.add_straying_span(vertex, std::sqrt(square));
}

}  // namespace phspline::detail
