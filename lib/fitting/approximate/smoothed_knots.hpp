#pragma once

#include <array>

#include "fitting/approximate/fit_target.hpp"

namespace phspline::detail {

/// Makes knots on a smoothed copy of the polyline between the arc lengths `low` and `high`. On a
/// closed polyline those may lie up to a lap beyond its ends.
template <int D>
class KnotSmoother {
 public:
  /// The first window is only a start: a poor guess costs a step or two.
  KnotSmoother(const BasicFitTarget<D>& target, double low, double high)
      : target_(target), low_(low), high_(high), window_(64 * target.tolerance) {}

  /// It is quickest near the last knot.
  BasicFitKnot<D> knot_at(double s);

 private:
  /// The polynomial that smooths the polyline over `centre` ± `window`, in a parameter from -1
  /// to 1.
  struct LocalFit {
    std::array<PointOf<D>, 6> powers{};
    PointOf<D> origin = zero_vector<D>();  ///< The polynomial is relative to this point.
    double centre = 0;
    double window = 0;
    double turn = 0;  ///< The angle by which the knots of arcs leave its tangent.
  };

  /// The distance from the polyline at `s`, over the most that a knot may have.
  [[nodiscard]] double offset_at(double s) const;
  [[nodiscard]] BasicFitKnot<D> knot_on_fit(double s) const;
  bool fit_round(double s);

  const BasicFitTarget<D>& target_;
  double low_;
  double high_;
  double window_;  ///< Half the length of polyline to smooth over next.
  LocalFit fit_;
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
