// The branches of the medial axis as curves in space.
//
// Each segment is the longest line or Hermite quintic that stays near the skeleton's edges. Its
// ends are discs of the skeleton, and its tangents those of the parabolas through their neighbours.
// Between two parameters that are h apart, a quintic r is within max |r″| h² / 8 of its chord, and
// the chord is as near to an edge as its ends are. So the bound holds at every point.

#include "phspline/medial/medial_axis.hpp"

#include <algorithm>
#include <numbers>
#include <optional>
#include <string>

#include "curve/checks.hpp"
#include "curve/invalid_segment.hpp"
#include "medial/longest_run.hpp"
#include "medial/skeleton.hpp"
#include "phspline/space/hermite.hpp"

namespace phspline {

using namespace detail;

namespace {

/// Of the tolerance. The curves have what the edges leave, less the overhang of any pruned spur.
constexpr double medial_edge_share = 0.25;
constexpr double medial_spur_share = 0.5;

space::Point lifted_disc(const Disc& disc) {
  return {disc.centre.real(), disc.centre.imag(), disc.radius};
}

class BranchFitter {
 public:
  BranchFitter(const Skeleton& skeleton, std::span<const std::size_t> branch, double tolerance) {
    for (const std::size_t disc : branch) {
      const space::Point point = lifted_disc(skeleton.discs[disc]);
      lengths_.push_back(points_.empty() ? 0 : lengths_.back() + (point - points_.back()).norm());
      points_.push_back(point);
      // Two discs differ by up to √2 times the distance of their points in space.
      allowances_.push_back((tolerance - skeleton.overhangs[disc]) / std::numbers::sqrt2);
    }
  }

  [[nodiscard]] space::Curve curve() const {
    std::vector<space::Quintic> segments;
    for (std::size_t first = 0; first + 1 < points_.size();) {
      const auto fit = [&](std::size_t count) { return segment(first, first + count); };
      const auto [count, quintic] = longest_run(points_.size() - 1 - first, fit);
      segments.push_back(quintic);
      first += count;
    }
    return space::Curve(std::move(segments), {.closed = points_.front() == points_.back()});
  }

 private:
  [[nodiscard]] std::optional<space::Quintic> segment(std::size_t first, std::size_t last) const {
    if (points_[first] == points_[last]) return std::nullopt;
    const space::Vector start = tangent(first);
    const space::Vector end = tangent(last);
    if (!start.isZero(0) && !end.isZero(0)) {
      auto quintic = space::solve_quintic_g1({points_[first], start}, {points_[last], end});
      if (quintic && fits(*quintic, first, last)) return quintic;
    }
    const space::Quintic line = space::Quintic::line(points_[first], points_[last]);
    if (last == first + 1 || fits(line, first, last)) return line;
    return std::nullopt;
  }

  [[nodiscard]] space::Vector tangent(std::size_t i) const {
    const auto slope = [&](std::size_t edge) -> space::Vector {
      return (points_[edge + 1] - points_[edge]).normalized();
    };
    if (points_.size() == 2) return slope(0);
    const std::size_t middle = std::clamp<std::size_t>(i, 1, points_.size() - 2);
    const double share = (2 * lengths_[i] - lengths_[middle - 1] - lengths_[middle]) /
                         (lengths_[middle + 1] - lengths_[middle - 1]);
    return slope(middle - 1) + share * (slope(middle) - slope(middle - 1));
  }

  [[nodiscard]] bool fits(const space::Quintic& quintic, std::size_t first,
                          std::size_t last) const {
    const space::BezierPoints control = quintic.to_bezier();
    double bend = 0;
    for (std::size_t i = 0; i + 2 < control.size(); ++i)
      bend = std::max(bend, 20 * (control[i] - 2 * control[i + 1] + control[i + 2]).norm());
    double last_t = 0;
    double last_room = allowances_[first];
    for (std::size_t i = first + 1; i <= last; ++i) {
      // One step towards the foot mends the quintic's uneven speed.
      double t = (lengths_[i] - lengths_[first]) / (lengths_[last] - lengths_[first]);
      const space::Vector velocity = quintic.derivative(t);
      t += (points_[i] - quintic.point(t)).dot(velocity) / velocity.squaredNorm();
      t = i == last ? 1 : std::clamp(t, 0.0, 1.0);
      const double room = allowances_[i] - (points_[i] - quintic.point(t)).norm();
      if (!(bend * (t - last_t) * (t - last_t) / 8 <= std::min(room, last_room))) return false;
      last_t = t;
      last_room = room;
    }
    return true;
  }

  std::vector<space::Point> points_;
  std::vector<double> lengths_;  ///< Along the edges.
  std::vector<double> allowances_;
};

}  // namespace

MedialAxisResult medial_axis(std::span<const Contour> paths, double tolerance, FillRule rule) try {
  check_tolerance(tolerance, 0);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (!paths[i].is_closed())
      throw InvalidArgument("path " + std::to_string(i) + " is open, so it has no medial axis");
  }
  const Offsetter region(paths, rule);
  const Skeleton skeleton =
      skeleton_of(region, paths, {tolerance, medial_edge_share, medial_spur_share});
  MedialAxisResult result{.warnings = region.offset(0).warnings};
  const std::vector<std::vector<std::size_t>> branches = branches_of(skeleton, {});
  std::vector<bool> is_vertex(skeleton.discs.size(), true);
  for (const std::vector<std::size_t>& branch : branches) {
    for (std::size_t i = 1; i + 1 < branch.size(); ++i) is_vertex[branch[i]] = false;
  }
  std::vector<std::size_t> vertex_of(skeleton.discs.size());
  for (std::size_t i = 0; i < skeleton.discs.size(); ++i) {
    vertex_of[i] = result.vertices.size();
    if (is_vertex[i]) result.vertices.push_back(lifted_disc(skeleton.discs[i]));
  }
  for (const std::vector<std::size_t>& branch : branches) {
    result.branches.push_back(
        BranchFitter(skeleton, branch, (1 - medial_edge_share) * tolerance).curve());
    result.ends.push_back({vertex_of[branch.front()], vertex_of[branch.back()]});
  }
  return result;
} catch (const InvalidSegment& error) {
  fail_on_own_segment(error);
}

MedialAxisResult medial_axis(const Contour& path, double tolerance, FillRule rule) {
  return medial_axis(std::span(&path, 1), tolerance, rule);
}

}  // namespace phspline
