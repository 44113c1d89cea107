#pragma once

#include "fitting/approximate/fit_target.hpp"

namespace phspline::detail {

/// Makes knots on a smoothed copy of the polyline between the arc lengths `low` and `high`. On a
/// closed polyline those may lie up to a lap beyond its ends.
template <int D>
class KnotSmoother {
 public:
  /// The first window is only a start: a poor guess costs a step or two.
  KnotSmoother(const BasicFitTarget<D>& target, double low, double high)
      : target_(target), low_(low), high_(high), next_window_(64 * target.tolerance) {}

  /// It is quickest near the last knot, whose window is the guess for this one.
  BasicFitKnot<D> knot_at(double s);

 private:
  void fit_window(const Vec<D>& origin);

  const BasicFitTarget<D>& target_;
  double low_;
  double high_;
  double next_window_;

  // The last fit, over `centre_` ± `window_`, in a parameter from -1 to 1 and relative to
  // `origin_`.
  double centre_ = 0;
  double window_ = 0;
  Vec<D> origin_;
  std::array<Vec<D>, 6> powers_;
  double residual_ = 0;
  double turn_ = 0;  ///< By which the knots of arcs leave its tangent.
};

template <int D>
BasicFitKnot<D> smoothed_knot_at(const BasicFitTarget<D>& target, double s, double low,
                                 double high) {
  return KnotSmoother<D>(target, low, high).knot_at(s);
}

/// Gives those ends of a section whose tangent is free the tangent of the smoothed polyline.
template <int D>
void estimate_free_tangents(const BasicFitTarget<D>& target, BasicFitKnot<D>& from,
                            BasicFitKnot<D>& to) {
  for (BasicFitKnot<D>* end : {&from, &to}) {
    if (!end->has_free_tangent || !(to.s > from.s)) continue;
    *end = turned(*end, tangent_of(smoothed_knot_at(target, end->s, from.s, to.s)),
                  curvature_vector_of(*end));
  }
}

}  // namespace phspline::detail
