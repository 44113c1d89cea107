// A contour checks each of its segments and joints. For the spans of a solved spline a kernel makes
// those checks, while they are still in the cache. The contour is left with the few that do not
// plainly pass, and with those that are added or changed in another way. Without the kernel,
// the benchmark `build-quintic` takes twice as long.

#include "fitting/interpolate/quintic_segments.hpp"

#include "curve/contour_data.hpp"
#include "curve/joints.hpp"
#include "curve/segment_evaluator.hpp"

namespace phspline::detail {

namespace {

/// Outer coefficients this near to the middle one are within 12.5° of it, and far from 0. So the
/// quintic turns by under 50°, and cannot stop.
constexpr double shallow_root_change = 0.214;

}  // namespace

QuinticSegments::QuinticSegments(const Polyline& polyline) : polyline_(polyline) {
  segments_.reserve(static_cast<std::size_t>(polyline.span_count()));
  checked_lengths_.reserve(segments_.capacity() + 1);  // They become the contour's knots.
}

void QuinticSegments::push_back(const QuinticRoot& w) {
  const std::span<const Point> vertices = polyline_.vertices();
  const std::size_t span = segments_.size();
  const Point& end = vertices[span + 1 < vertices.size() ? span + 1 : 0];
  segments_.emplace_back() = quintic_segment(vertices[span], w, end);
}

void QuinticSegments::add(const QuinticRoot& w) {
  push_back(w);
  checked_lengths_.push_back(0);
}

void QuinticSegments::add(const QuinticSpline& spline, Vertex first, Vertex last) {
  simd::QuinticSpans spans;  // NOLINT(*-member-init): the kernel fills it
  spans.limits = {shallow_root_change, smooth_joint_angle, surely_smooth_slope};
  spans.bytes_a_span = sizeof(Segment);
  std::vector<Point> copy;
  for (Vertex vertex = first; vertex < last;) {
    const Vertex next = std::min(vertex + static_cast<Vertex>(simd::QuinticSpans::capacity), last);
    const auto count = static_cast<std::size_t>(next - vertex);
    spans.destination = segments_.data() + segments_.size();
    simd::finish_quintic_spans(kernel_points(polyline_, vertex, next, copy),
                               static_cast<std::size_t>(vertex - spline.stretch().first), count,
                               spline.columns(), spans);
    // The kernel has not seen what follows the last span.
    if (next == last) spans.plain_length[count - 1] = 0;
    checked_lengths_.insert(checked_lengths_.end(), spans.plain_length.data(),
                            spans.plain_length.data() + count);
    const Point* const points = &polyline_.vertices()[static_cast<std::size_t>(vertex)];
    for (std::size_t i = 0; i < count; ++i) {
      const auto w = [&](std::size_t k) {
        return Complex(spans.w[k][2 * i], spans.w[k][2 * i + 1]);
      };
      if (spans.plain_length[i] > 0) {
        segments_.push_back(
            SegmentData::curved_quintic({points[i], points[i + 1], w(0), w(2)}, w(1)));
      } else {
        push_back({w(0), w(1), w(2)});
      }
    }
    vertex = next;
  }
}

Contour QuinticSegments::to_contour(const std::vector<Replacement>& replacements) && {
  if (!replacements.empty()) replace(replacements);
  return ContourData::partly_checked(
      std::move(segments_), std::move(checked_lengths_),
      {.closed = polyline_.is_closed(), .rounding = polyline_.rounding()});
}

void QuinticSegments::replace(const std::vector<Replacement>& replacements) {
  const std::vector<Segment> old = std::exchange(segments_, {});
  const std::vector<double> old_lengths = std::exchange(checked_lengths_, {});
  segments_.reserve(old.size() + 2 * replacements.size());
  auto next = replacements.begin();
  for (std::size_t span = 0; span < old.size(); ++span) {
    if (next == replacements.end() || next->first != span) {
      segments_.push_back(old[span]);
      checked_lengths_.push_back(old_lengths[span]);
      continue;
    }
    // The joint before it is checked with the segment before it.
    if (span > 0) checked_lengths_.back() = 0;
    const std::vector<QuinticRoot>& pieces = next++->second;
    Point reached = old[span].start();
    for (const QuinticRoot& w : pieces) {
      const Point end =
          &w == &pieces.back() ? old[span].end() : Point(reached + to_point(w.chord()));
      segments_.push_back(quintic_segment(reached, w, end));
      checked_lengths_.push_back(0);
      reached = end;
    }
  }
}

}  // namespace phspline::detail
