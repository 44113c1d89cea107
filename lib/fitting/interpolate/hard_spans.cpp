// The part of `SplineBuilder` that finishes what the span kernel leaves of a window.
//
// 1. Fill the two rows of each uneven span with the biarc kernel.
// 2. Check each wide span for a spike inside it, and measure how far it strays.
// 3. Solve each hard span alone: one that fails step 1 or 2, or that `Split` or `Tangents::shape`
//    has other rules for. It may get any number of cubics, so the rows after it move.

#include <algorithm>
#include <utility>

#include "curve/rounding.hpp"
#include "fitting/interpolate/spline_builder.hpp"

namespace phspline::detail {

namespace {

/// Whether the cubic turns by at most 180°, and its speed varies too little for a spike.
bool is_evenly_bent(Complex w0, Complex w1) {
  const double speed0 = dot(w0, w0);
  const double speed1 = dot(w1, w1);
  const double fastest = std::max(speed0, speed1);
  return fastest <= simd::spiky_speed_ratio * std::min(speed0, speed1) &&
         dot(w0, w1) >= -angle_rounding * fastest &&
         fastest <= simd::spiky_speed_ratio * least_speed(w0, w1);
}

/// How far a piece leaves the span's chord, judged at its start and its middle.
double height_of(const SpanPiece& piece, Complex direction, double length) {
  const auto squared_height = [&](Complex offset) {
    const double along = dot(direction, offset);
    return std::norm(Complex(along - std::clamp(along, 0.0, length), cross(direction, offset)));
  };
  const Complex middle = piece.offset + 0.5 * chord_of(piece.w0, 0.5 * (piece.w0 + piece.w1));
  return std::sqrt(std::max(squared_height(piece.offset), squared_height(middle)));
}

}  // namespace

/// Steps 1 and 2. They leave the hard spans in `findings_.unsolved`, in rising order.
void SplineBuilder::list_hard_spans(std::size_t first_span, std::size_t end_span,
                                    const simd::Columns& rows) {
  const std::span<const std::int64_t> uneven = window_.uneven.spans();
  simd::Window::SpanList& hard = findings_.unsolved;
  const bool is_automatic = options_.split == Split::automatic;
  const double most_height = options_.tangents == Tangents::given ? infinity : stray_height;
  if (is_automatic && options_.tangents != Tangents::shape) {
    simd::split_uneven_spans(window_, first_span, rows, {polyline_.straightness(), most_height},
                             findings_);
    for (std::size_t i = 0; i < findings_.straying.count; ++i)
      report_.add_straying_span(origin_ + findings_.straying.entries[i], findings_.heights[i]);
  } else {
    std::copy(uneven.begin(), uneven.end(), hard.entries.begin());
    hard.count = uneven.size();
  }

  const std::size_t uneven_and_hard = hard.count;
  const auto is_tightened = [&](std::int64_t span) {
    return !shapes_.empty() && shapes_[polyline_.wrap(origin_ + span)].slack < 1;
  };
  for (auto span = static_cast<std::int64_t>(first_span);
       !shapes_.empty() && std::cmp_less(span, end_span); ++span) {
    if (is_tightened(span) && !std::binary_search(uneven.begin(), uneven.end(), span))
      hard.entries[hard.count++] = span;
  }
  std::size_t splits = 0;
  for (const std::int64_t span : window_.wide.spans()) {
    if (is_tightened(span)) continue;
    while (splits < uneven.size() && uneven[splits] < span) ++splits;
    const auto index = static_cast<std::size_t>(span);
    const std::size_t row = index - first_span + splits;
    const SpanPiece piece{0.0, {rows.w0x[row], rows.w0y[row]}, {rows.w1x[row], rows.w1y[row]}};
    if (!is_automatic || !is_evenly_bent(piece.w0, piece.w1)) {
      hard.entries[hard.count++] = span;
      continue;
    }
    const double length = window_.chord_length[index];
    const double height = height_of(piece, window_.direction[index], length);
    if (height > most_height * length) report_.add_straying_span(origin_ + span, height);
  }
  if (hard.count > uneven_and_hard) std::sort(hard.entries.data(), &hard.entries[hard.count]);
}

/// Step 3. The window's rows are set aside, and put back between the hard spans' cubics.
void SplineBuilder::replace_hard_spans(std::size_t first_span, std::size_t first_row) {
  SegmentTable solved(segments_.size() - first_row);
  solved.append(segments_, first_row, segments_.size());
  segments_.truncate(first_row);

  const std::span<const std::int64_t> uneven = window_.uneven.spans();
  std::size_t splits = 0;
  std::size_t next_row = 0;
  for (const std::int64_t span : findings_.unsolved.spans()) {
    const std::size_t reported = splits;
    while (splits < uneven.size() && uneven[splits] < span) ++splits;
    report_.add_spans_split_in_two(origin_, uneven.subspan(reported, splits - reported));
    const auto index = static_cast<std::size_t>(span);
    if (const std::size_t row = index - first_span + splits; row > next_row)
      segments_.append(solved, next_row, row);
    add_hard_span(index);
    if (splits < uneven.size() && uneven[splits] == span) ++splits;
    next_row = index + 1 - first_span + splits;
  }
  report_.add_spans_split_in_two(origin_, uneven.subspan(splits));
  segments_.append(solved, next_row, solved.size());
}

void SplineBuilder::add_hard_span(std::size_t index) {
  // The kernel has replaced each derivative by its square root.
  const auto tangent = [&](std::size_t at) {
    const Complex root = window_.derivative[at];
    return times(root, root) / std::norm(root);
  };
  const Span span{window_.direction[index], window_.chord_length[index], tangent(index),
                  tangent(index + 1)};
  const Vertex vertex = origin_ + static_cast<Vertex>(index);
  SpanPieces pieces;
  if (const std::optional<SpanPiece> single = single_cubic(span, vertex)) {
    pieces.push_back(*single);
  } else {
    if (shapes_.empty()) {
      split_span(span, pieces);
    } else {
      split_shape_span(shapes_[polyline_.wrap(vertex)], polyline_.rounding(), pieces);
    }
    report_.add_split_span(vertex, pieces.size());
  }

  const Complex start = polyline_[vertex];
  double height = 0;
  for (const SpanPiece& piece : pieces) {
    segments_.push_back(piece.offset == 0.0 ? start : start + piece.offset, piece.w0, piece.w1);
    height = std::max(height, height_of(piece, span.direction, span.length));
  }
  if (options_.tangents != Tangents::given && height > stray_height * span.length)
    report_.add_straying_span(vertex, height);
}

/// The one cubic that a hard span keeps, or nothing if it must be split.
std::optional<SpanPiece> SplineBuilder::single_cubic(const Span& span, Vertex vertex) {
  if (span.is_straight(polyline_.straightness())) return span.straight_piece();
  if (options_.split == Split::automatic) return std::nullopt;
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

}  // namespace phspline::detail
