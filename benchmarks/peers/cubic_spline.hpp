#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace phspline::bench {

/// The usual way to equal arc-length steps: an ordinary C2 cubic spline, whose length comes from
/// three-point Gauss quadrature and is inverted by Newton's method. Points are D numbers each.
template <std::size_t D>
class BasicCubicSpline {
 public:
  BasicCubicSpline(const double* xy, std::size_t count);

  [[nodiscard]] double length() const { return arc_lengths_.back(); }

  /// The points at 0, `step`, 2 `step` and so on, each to 1e-9.
  void sample(double step, double* xy, std::size_t count) const;

  /// The same, each followed by its tangent and its normal, which double reflection carries along.
  /// See W. Wang, B. Jüttler, D. Zheng and Y. Liu, "Computation of rotation minimizing frames", ACM
  /// Transactions on Graphics 27 (2008).
  void sample_frames(double step, const double* first_normal, double* frames,
                     std::size_t count) const;

  /// The usual way in a controller: the parameter's Taylor series in arc length, of order 1 or 2.
  void taylor_steps(int order, double step, double* xy, std::size_t count) const;

  /// The largest relative error in the length of those steps.
  [[nodiscard]] double taylor_step_error(int order, double step, std::size_t count) const;

 private:
  struct Place {
    std::size_t index = 0;
    double t = 0;
  };

  [[nodiscard]] Place place_at(double s, std::size_t least_index) const;
  void write_point(const Place& place, double* point) const;
  [[nodiscard]] Place taylor_step(int order, double step, Place place) const;

  struct Polynomial {
    double c0, c1, c2, c3;

    [[nodiscard]] double value(double t) const { return c0 + t * (c1 + t * (c2 + t * c3)); }
    [[nodiscard]] double slope(double t) const { return c1 + t * (2 * c2 + t * 3 * c3); }
    [[nodiscard]] double bend(double t) const { return 2 * c2 + t * 6 * c3; }
  };

  struct Segment {
    std::array<Polynomial, D> axes;

    [[nodiscard]] double speed(double t) const;
    [[nodiscard]] double length_to(double t) const;
  };

  std::vector<Segment> segments_;
  std::vector<double> arc_lengths_;
};

using CubicSpline = BasicCubicSpline<2>;

}  // namespace phspline::bench
