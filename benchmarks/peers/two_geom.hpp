#pragma once

// lib2geom, behind plain arrays, since its headers are slow to compile.

#include <cstddef>
#include <memory>
#include <vector>

namespace phspline::bench {

/// Ordinary cubics within `tolerance` of the points, as x and y of four control points each.
std::vector<double> two_geom_fit(const double* xy, std::size_t count, double tolerance);

class TwoGeomPath {
 public:
  /// From control points laid out as above.
  explicit TwoGeomPath(const std::vector<double>& control);

  [[nodiscard]] double distance(double x, double y) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace phspline::bench
