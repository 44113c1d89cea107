// Points that were taken at a steady rate, as by a clock or a turntable, tell their own places, and
// the shape is often simpler in those than in arc length. A cam of a few harmonics needs less than
// half the parameters, which takes a third off its error.
//
// The priors on the two kinds of place do not compare, so the criterion of H. Akaike decides: the
// squared distances, plus 2 for each degree of freedom.

#include "fitting/denoise/steady_rate.hpp"

namespace phspline::detail {

namespace {

/// The places are stretched, so that the curve may run this much faster than on average.
constexpr double most_relative_speed = 3;

/// With more of the degrees of freedom left, the criterion's own noise would decide.
constexpr double most_steady_freedom = 0.9;

template <int D>
double akaike_criterion(const SmoothFit<D>& fit) {
  double sum = 2 * (D - 1) * fit.degrees_of_freedom();
  for (std::size_t i = 0; i < fit.residuals.size(); ++i)
    sum += fit.samples.weights[i] * fit.residuals[i].squaredNorm();
  return sum;
}

}  // namespace

template <int D>
std::optional<SmoothFit<D>> fit_at_steady_rate(const SmoothFit<D>& curve,
                                               std::span<const double> times) {
  const double length = most_relative_speed * curve.samples.length();
  const double step = length / (times.back() + (curve.samples.is_closed() ? 1 : 0));
  const double width = most_relative_speed * curve.finest_width;
  SmoothFit<D> steady{curve.samples,
                      {.spacing = std::max(most_relative_speed * curve.smoothing.spacing,
                                           0.7 * std::min(width, length / 100)),
                       .order = curve.smoothing.order,
                       .width = width,
                       .base_width = most_relative_speed * curve.smoothing.base_width}};
  for (std::size_t i = 0; i < times.size(); ++i) steady.samples.places[i] = step * times[i];
  steady.samples.lap *= most_relative_speed;
  steady.fit(true);
  if (steady.is_line ||
      steady.degrees_of_freedom() > most_steady_freedom * curve.degrees_of_freedom())
    return std::nullopt;
  steady.move_to_feet();
  if (!(akaike_criterion(steady) < akaike_criterion(curve))) return std::nullopt;
  return steady;
}

template std::optional<SmoothFit<2>> fit_at_steady_rate(const SmoothFit<2>&,
                                                        std::span<const double>);
template std::optional<SmoothFit<3>> fit_at_steady_rate(const SmoothFit<3>&,
                                                        std::span<const double>);

}  // namespace phspline::detail
