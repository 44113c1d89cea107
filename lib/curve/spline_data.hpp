#pragma once

#include <cstddef>
#include <vector>

#include "curve/segment_table.hpp"
#include "phspline/curve/spline.hpp"

namespace phspline::detail {

/// What a `Spline` holds, and the library's own way in and out of one.
struct SplineData {
  SegmentTable segments;
  std::vector<std::size_t> corners{};
  bool closed = false;
  double rounding = 0;

  /// Wraps finished data whose joints are known to be right.
  /// @throws InvalidArgument if its length has overflowed or vanished.
  static Spline to_spline(SplineData data);

  static const SplineData& of(const Spline& spline) { return *spline.data_; }

  [[nodiscard]] double length() const { return segments.columns().arc_length[segments.size()]; }
};

}  // namespace phspline::detail
