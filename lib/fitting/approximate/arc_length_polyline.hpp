#pragma once

#include <cstdint>
#include <vector>

#include "curve/dimension.hpp"

namespace phspline::detail {

/// A polyline in D dimensions, addressed by its arc length s.
///
/// Its length is divided into as many equal buckets as it has edges, and a table gives the edges
/// in each. So a look-up takes constant time if the edges are of similar lengths, and otherwise
/// falls back on a binary search within one bucket.
template <int D>
class BasicArcLengthPolyline {
 public:
  /// There are two vertices or more, and a closed polyline repeats its first as its last.
  BasicArcLengthPolyline(std::vector<PointOf<D>> vertices, bool closed);

  [[nodiscard]] bool is_closed() const { return closed_; }
  [[nodiscard]] std::size_t edge_count() const { return vertices_.size() - 1; }
  [[nodiscard]] PointOf<D> vertex(std::size_t index) const { return vertices_[index]; }
  [[nodiscard]] PointOf<D> edge(std::size_t index) const {
    return vertices_[index + 1] - vertices_[index];
  }
  [[nodiscard]] double s(std::size_t vertex) const { return lengths_[vertex]; }
  [[nodiscard]] double length() const { return lengths_.back(); }

  /// The last edge that starts at or before `s`, which is from 0 to `length()`.
  [[nodiscard]] std::size_t edge_at(double s) const {
    const auto bucket =
        static_cast<std::size_t>(static_cast<std::int64_t>(s * buckets_per_length_));
    std::size_t low = first_edges_[bucket];
    const std::size_t high = first_edges_[bucket + 1];
    if (high - low > 2) return search(s, low, high);
    // Up to two steps forward, without branches, which the processor could not predict.
    low += static_cast<std::size_t>(low < high) & static_cast<std::size_t>(lengths_[low + 1] <= s);
    return low + (static_cast<std::size_t>(low < high) &
                  static_cast<std::size_t>(lengths_[low + 1] <= s));
  }

  /// The point at `s`. Beyond either end, a closed polyline wraps round for up to one lap, and an
  /// open one gives that end.
  [[nodiscard]] PointOf<D> at(double s) const {
    if (!(s >= 0 && s <= length()))
      s = std::clamp(closed_ ? s - std::copysign(length(), s) : s, 0.0, length());
    const std::size_t index = edge_at(s);
    const double edge_length = lengths_[index + 1] - lengths_[index];
    if (!(edge_length > 0)) return vertices_[index];
    return vertices_[index] + (s - lengths_[index]) / edge_length * edge(index);
  }

  /// The arc length, near `guess` and between `low` and `high`, at which the polyline crosses the
  /// normal plane of a curve that passes through `point` along the unit vector `tangent`. It is an
  /// estimate, on which no bound depends.
  [[nodiscard]] double project(const PointOf<D>& point, const PointOf<D>& tangent, double guess,
                               double low, double high) const {
    // Each step multiplies the error by 1 - cos(angle between the two), which is small.
    constexpr int steps = 3;
    for (int step = 0; step < steps; ++step)
      guess = std::clamp(guess + dot(point - at(guess), tangent), low, high);
    return guess;
  }

  /// This closed polyline, starting at `s`.
  [[nodiscard]] BasicArcLengthPolyline restarted(double s) const;

 private:
  [[nodiscard]] std::size_t search(double s, std::size_t low, std::size_t high) const;

  std::vector<PointOf<D>> vertices_;
  std::vector<double> lengths_;             ///< The arc length at each vertex.
  std::vector<std::uint32_t> first_edges_;  ///< The last edge that starts before each bucket.
  double buckets_per_length_ = 0;
  bool closed_;
};

using ArcLengthPolyline = BasicArcLengthPolyline<2>;

}  // namespace phspline::detail
