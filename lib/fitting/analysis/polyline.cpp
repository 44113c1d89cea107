// Prepares the caller's points for the rest of the analysis.
//
// 1. One vector pass finds the largest coordinate, and lists the candidate vertices: those that may
//    be repeats, corners or parts of a straight run. A smooth curve has hardly any, so the later
//    steps cost next to nothing on it.
// 2. Very large or very small points are scaled by a power of 4, which changes no digit.
// 3. Last points that repeat the first are dropped, and make the polyline closed.
// 4. If a candidate repeats the point before it, all repeats are merged, and the pass is run again.

#include "fitting/analysis/polyline.hpp"

#include <algorithm>
#include <string>

#include "curve/checks.hpp"
#include "curve/rounding.hpp"
#include "phspline/error.hpp"
#include "simd/columns.hpp"
#include "simd/scan.hpp"

namespace phspline::detail {

namespace {

/// Coordinates between the inverse of this size and itself are not scaled. The eighth power of a
/// chord between such points is still finite, and the formulas need no more than the fourth.
constexpr double largest_unscaled_coordinate = 0x1p100;

/// The largest coordinate is first guessed from about this many points, times a margin for the
/// points between them. A guess that proves too low costs a second pass, and nothing else.
constexpr std::size_t size_guess_points = 32;
constexpr double size_guess_margin = 4;

/// The kernel rounds otherwise than the exact tests do, so its limits are wider than theirs by this
/// factor on distances and this amount on cosines. Then no vertex that it passes over can matter.
constexpr double scan_distance_margin = 4;
constexpr double scan_cosine_margin = 1e-9;

}  // namespace

Polyline::Polyline(std::span<const Point> points, bool closed, const PointErrors& errors,
                   double corner_angle)
    : points_(points),
      vertices_(points),
      closed_(closed),
      errors_(errors),
      least_corner_cosine_(std::cos(corner_angle)) {
  if (points.empty()) refuse_too_few_points(0);
  candidates_.reserve(4 * simd::max_lanes);
  scan_and_bring_into_range();
  drop_closing_repeats();

  const auto repeats = [&](std::size_t i) {
    return i > 0 && coincide(vertices_[i - 1], vertices_[i]);
  };
  if (std::any_of(candidates_.begin(), candidates_.end(), repeats)) {
    merge_repeats();
    scan();
  }
}

void Polyline::scan_and_bring_into_range() {
  // The scan needs the rounding, which needs the largest coordinate, which the scan finds. A bound
  // from a few points nearly always holds, and saves a pass over memory.
  double bound = 0;
  for (std::size_t i = 0; i < vertices_.size(); i += 1 + vertices_.size() / size_guess_points) {
    bound = std::max(bound, largest_part(to_complex(vertices_[i])));
  }
  bound *= size_guess_margin;
  rounding_ = coordinate_rounding(bound);
  double largest = scan();
  if (!std::isfinite(largest)) {
    // This throws, and names the first point that is not finite.
    for (std::size_t i = 0; i < vertices_.size(); ++i) checked_point(vertices_[i], i);
  }
  if (largest > largest_unscaled_coordinate ||
      (largest < 1 / largest_unscaled_coordinate && largest > 0)) {
    // A power of 4 scales both the points and their square roots exactly.
    scale_ = std::ldexp(1.0, std::ilogb(largest) / 2 * 2);
    copy_.reserve(vertices_.size());
    for (const Point& point : vertices_) copy_.emplace_back(point / scale_);
    vertices_ = copy_;
    largest /= scale_;
  }
  rounding_ = coordinate_rounding(largest);
  if (largest > bound || scale_ != 1) scan();
}

double Polyline::scan() {
  const simd::ScanLimits limits{.distance = scan_distance_margin * straightness(),
                                .cosine = least_corner_cosine_ + scan_cosine_margin};
  candidates_.clear();
  return simd::scan_points(vertices_.front().data(), vertices_.size(), limits, candidates_);
}

void Polyline::drop_closing_repeats() {
  while (vertices_.size() > 1 && coincide(vertices_.back(), vertices_.front())) {
    vertices_ = vertices_.first(vertices_.size() - 1);
    closed_ = true;
  }
  if (vertices_.size() < 2) refuse_too_few_points(point_count());
  if (vertices_.size() == point_count()) return;

  // The new last vertex has another neighbour than it had in the scan, so it becomes a candidate.
  const std::size_t last = vertices_.size() - 1;
  while (!candidates_.empty() && candidates_.back() >= last) candidates_.pop_back();
  candidates_.push_back(last);
}

void Polyline::merge_repeats() {
  std::vector<Point> distinct;
  distinct.reserve(vertices_.size());
  first_points_.reserve(vertices_.size() + 1);
  for (std::size_t i = 0; i < vertices_.size(); ++i) {
    if (i > 0 && coincide(vertices_[i], distinct.back())) continue;
    distinct.push_back(vertices_[i]);
    first_points_.push_back(i);
  }
  first_points_.push_back(vertices_.size());
  while (distinct.size() > 1 && coincide(distinct.back(), distinct.front())) {
    distinct.pop_back();
    first_points_.pop_back();
    closed_ = true;
  }
  copy_ = std::move(distinct);
  vertices_ = copy_;
}

bool Polyline::coincide(const Point& first, const Point& second) const {
  return std::norm(to_complex(first - second)) <= rounding_ * rounding_;
}

std::size_t Polyline::first_point(Vertex vertex) const {
  const auto index = static_cast<std::size_t>(vertex);
  return first_points_.empty() ? index : first_points_[index];
}

Vertex Polyline::vertex_of(std::size_t point) const {
  if (point >= first_point(size())) return 0;
  if (first_points_.empty()) return static_cast<Vertex>(point);
  return std::upper_bound(first_points_.begin(), first_points_.end(), point) -
         first_points_.begin() - 1;
}

}  // namespace phspline::detail
