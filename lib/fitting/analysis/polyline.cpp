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

#include "curve/checks.hpp"
#include "curve/rounding.hpp"
#include "curve/vector_checks.hpp"
#include "fitting/analysis/sampling.hpp"
#include "simd/columns.hpp"
#include "simd/scan.hpp"

namespace phspline::detail {

namespace {

/// Coordinates between the inverse of this size and itself are not scaled. The eighth power of a
/// chord between such points is still finite, and the formulas need no more than the fourth.
constexpr double largest_unscaled_coordinate = 0x1p100;

/// What simd/scan.cpp does in the plane.
double scan_in_space(std::span<const Vec<3>> points, const simd::ScanLimits& limits,
                     std::vector<std::size_t>& indices) {
  double largest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec<3> before = points[i] - points[i > 0 ? i - 1 : i];
    const Vec<3> after = points[i + 1 < points.size() ? i + 1 : i] - points[i];
    largest = std::max(largest, points[i].cwiseAbs().maxCoeff());
    if (squared_area(before, after) >
            std::pow(limits.distance, 2) * (before + after).squaredNorm() &&
        before.dot(after) > limits.cosine * std::sqrt(before.squaredNorm() * after.squaredNorm()))
      continue;
    if (!points[i].allFinite()) return infinity;
    indices.push_back(i);
  }
  return largest;
}

}  // namespace

template <int D>
BasicPolyline<D>::BasicPolyline(std::span<const Vec<D>> points, bool closed,
                                const PointErrors& errors, double corner_angle)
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

template <int D>
void BasicPolyline<D>::scan_and_bring_into_range() {
  // The scan needs the rounding, which needs the largest coordinate, which the scan finds. A bound
  // from a few points nearly always holds, and saves a pass over memory.
  double bound = 0;
  for_each_sampled(vertices_.size(), usual_sample / 2, [&](std::size_t i) {
    bound = std::max(bound, 4 * vertices_[i].cwiseAbs().maxCoeff());
  });
  rounding_ = coordinate_rounding(bound);
  double largest = scan();
  if (!std::isfinite(largest)) check_finite(vertices_);
  if (largest > largest_unscaled_coordinate ||
      (largest < 1 / largest_unscaled_coordinate && largest > 0)) {
    // A power of 4 scales both the points and their square roots exactly.
    scale_ = std::ldexp(1.0, std::ilogb(largest) / 2 * 2);
    copy_.reserve(vertices_.size());
    for (const Vec<D>& point : vertices_) copy_.emplace_back(point / scale_);
    vertices_ = copy_;
    largest /= scale_;
  }
  rounding_ = coordinate_rounding(largest);
  if (largest > bound || scale_ != 1) scan();
}

template <int D>
double BasicPolyline<D>::scan() {
  // The scan rounds otherwise than the exact tests do. With limits that are wider than theirs, no
  // vertex that it passes over can matter.
  const simd::ScanLimits limits{.distance = 4 * straightness(),
                                .cosine = least_corner_cosine_ + smooth_joint_angle};
  candidates_.clear();
  if constexpr (D == 2) {
    return simd::scan_points(vertices_.front().data(), vertices_.size(), limits, candidates_);
  } else {
    return scan_in_space(vertices_, limits, candidates_);
  }
}

template <int D>
void BasicPolyline<D>::drop_closing_repeats() {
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

template <int D>
void BasicPolyline<D>::merge_repeats() {
  std::vector<Vec<D>> distinct;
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

template <int D>
bool BasicPolyline<D>::coincide(const Vec<D>& first, const Vec<D>& second) const {
  return (first - second).squaredNorm() <= rounding_ * rounding_;
}

template <int D>
std::size_t BasicPolyline<D>::first_point(Vertex vertex) const {
  const auto index = static_cast<std::size_t>(vertex);
  return first_points_.empty() ? index : first_points_[index];
}

template <int D>
Vertex BasicPolyline<D>::vertex_of(std::size_t point) const {
  if (point >= first_point(size())) return 0;
  if (first_points_.empty()) return static_cast<Vertex>(point);
  return std::upper_bound(first_points_.begin(), first_points_.end(), point) -
         first_points_.begin() - 1;
}

template class BasicPolyline<2>;
template class BasicPolyline<3>;

}  // namespace phspline::detail
