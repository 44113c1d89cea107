#pragma once

#include <optional>
#include <vector>

#include "curve/plane.hpp"
#include "phspline/fitting/fit.hpp"

namespace phspline::detail {

/// In radians. A smaller jump of the tangent at a breakpoint is taken for rounded control points.
inline constexpr double least_kink_at_breakpoint = 0.01;

/// The part of a parametric curve between two of its corners, as a polyline.
struct SmoothPart {
  std::vector<Point> points{};
  double from = 0;  ///< The parameters of its ends.
  double to = 0;
};

/// Makes polylines of a parametric curve. It throws what `fit` promises for such a curve.
class ParametricFlattener {
 public:
  /// Checks the curve, and takes its first samples. The curve must outlive this.
  ParametricFlattener(const ParametricCurve& curve, double corner_angle);

  /// Whether a breakpoint between these two directions is a corner.
  [[nodiscard]] bool is_corner(Complex before, Complex after) const;

  /// The bounding box of the first samples, which tells the size of the curve.
  [[nodiscard]] const Box& box() const { return box_; }

  /// The parts in order, each starting where the last one ends. Call it once.
  std::vector<SmoothPart> flatten(double tolerance);

  /// The direction at the end `t` of a part whose other end is `towards`. Where the derivative
  /// vanishes it is the limit, and if there is none it is unset.
  [[nodiscard]] std::optional<Vector> tangent(double t, double towards) const;

 private:
  struct Sample {
    double t;
    Complex point;
    Complex derivative;
    bool follows_kink = false;
  };

  [[nodiscard]] Sample sample(double t) const;
  void add_breakpoint(double t, double shorter_interval);
  void begin_part(double last_ends, double begins);
  void refine(const Sample& left, const Sample& right, int depth);

  const ParametricCurve& curve_;
  double least_kink_;  ///< At a breakpoint.
  double step_turn_;   ///< A step that turns more is halved, and a kink that does is a corner.
  Box box_;
  std::vector<Sample> first_samples_;
  std::vector<SmoothPart> parts_;
  Complex last_direction_;  ///< The last derivative that was not zero.
  double tolerance_ = 0;
  std::size_t edge_count_ = 0;
};

}  // namespace phspline::detail
