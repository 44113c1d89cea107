// Splines made from the caller's segments, or from other splines.

#include <algorithm>
#include <string>

#include "curve/chain.hpp"
#include "curve/checks.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/joints.hpp"
#include "curve/spline_data.hpp"
#include "phspline/curve/spline.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

void check_joint(const PhCubic& before, const PhCubic& after, std::size_t index, bool is_corner,
                 double noise) {
  check_meets(before, after, index, noise);
  if (is_corner) return;
  const Complex arriving = to_complex(before.tangent(1));
  const double kink = std::abs(angle_between(arriving, to_complex(after.tangent(0))));
  const double shorter_leg = third * std::min(before.speed(1), after.speed(0));
  if (kink > smooth_joint_angle + direction_rounding(shorter_leg, noise)) {
    refuse_segment(index, "begins with a kink of " + degrees_text(kink) + ", but is no corner");
  }
}

Spline assemble(std::span<const PhCubic> segments, const SplineOptions& options) {
  if (segments.empty()) throw InvalidSegment("a spline needs at least one segment");
  check_rounding(options.rounding);
  SplineData data{SegmentTable(segments.size()), options.corners, options.closed};
  std::sort(data.corners.begin(), data.corners.end());
  data.corners.erase(std::unique(data.corners.begin(), data.corners.end()), data.corners.end());
  if (!data.corners.empty()) {
    check_index(data.corners.back(), segments.size(), "segment");
    if (!data.closed && data.corners.front() == 0) data.corners.erase(data.corners.begin());
  }

  for (const PhCubic& cubic : segments) data.rounding = std::max(data.rounding, rounding_of(cubic));
  const double noise = joint_roundings * std::max(data.rounding, options.rounding);
  if (options.rounding > 0) data.rounding = options.rounding;

  for (std::size_t i = 0; i < segments.size(); ++i) {
    check_reaches_its_end(segments[i], chord_of(segments[i].w0(), segments[i].w1()),
                          segments[i].length(), i, noise);
  }
  for (std::size_t i = data.closed ? 0 : 1; i < segments.size(); ++i) {
    const bool is_corner = std::binary_search(data.corners.begin(), data.corners.end(), i);
    check_joint(i == 0 ? segments.back() : segments[i - 1], segments[i], i, is_corner, noise);
  }
  for (const PhCubic& cubic : segments) data.segments.push_back(cubic);
  data.segments.finish(to_complex(data.closed ? segments.front().start() : segments.back().end()));
  return SplineData::to_spline(std::move(data));
}

}  // namespace

Spline SplineData::to_spline(SplineData data) {
  check_measurable(data.length(), data.rounding);
  return Spline(std::make_shared<const SplineData>(std::move(data)));
}

Spline::Spline(std::span<const PhCubic> segments, const SplineOptions& options)
    : Spline(assemble(segments, options)) {}

Spline Spline::part(double from, double to) const {
  SplineData data{SegmentTable(16), {}, false, rounding()};
  Point reached = Point::Zero();
  visit_part(*this, from, to, [&](std::size_t index, const PhCubic& cubic) {
    if (data.segments.size() > 0 && std::binary_search(corners().begin(), corners().end(), index)) {
      data.corners.push_back(data.segments.size());
    }
    data.segments.push_back(cubic);
    reached = cubic.end();
  });
  data.segments.finish(to_complex(reached));
  return SplineData::to_spline(std::move(data));
}

Spline Spline::reversed() const {
  const std::size_t count = segment_count();
  SplineData data{SegmentTable(count), {}, is_closed(), rounding()};
  for (std::size_t i = count; i-- > 0;) data.segments.push_back(segment(i).reversed());
  data.segments.finish(to_complex(data_->segments.knot(0)));
  for (const std::size_t corner : corners()) data.corners.push_back((count - corner) % count);
  std::sort(data.corners.begin(), data.corners.end());
  return SplineData::to_spline(std::move(data));
}

Spline Spline::transformed(const Similarity& map) const {
  // Moving towards the origin does not undo the rounding that happened far from it.
  SplineData data{SegmentTable(segment_count()), data_->corners, is_closed(),
                  rounding() * map.scale()};
  for (std::size_t i = 0; i < segment_count(); ++i) {
    const PhCubic cubic = segment(i).transformed(map);
    data.segments.push_back(cubic);
    data.rounding = std::max(data.rounding, rounding_of(cubic));
  }
  data.segments.finish(to_complex(map(data_->segments.knot(segment_count()))));
  return SplineData::to_spline(std::move(data));
}

}  // namespace phspline
