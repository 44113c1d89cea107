// Estimating knots. A polyline's own vertices and edges make poor knots and tangents, since they
// carry its noise and its facets. So a knot is taken from a locally smoothed copy.
//
//  1. Sample the polyline at equal steps over a window round the place.
//  2. Fit a polynomial of degree 5 to the samples by least squares. Its value and derivatives at
//     the place are the knot's point, tangent and curvature.
//  3. Adjust the window until it is about the widest over which the fit of degree 3 stays within a
//     part of the tolerance. That averages out noise, and keeps the detail that a fit must follow.
//
// Steps 1 and 2 are the Savitzky-Golay filter, in the form that also serves at the ends of the
// data: P. A. Gorry, "General least-squares smoothing and differentiation by the convolution
// (Savitzky-Golay) method", Analytical Chemistry 62 (1990), 570-573. Step 3 is our own. Where the
// polyline zigzags within the tolerance no window fits, and the knot is then a point of the
// polyline with the direction of its edge.

#include "fitting/approximate/smoothed_knots.hpp"

#include <array>

#include "curve/band_matrix.hpp"

namespace phspline::detail {

namespace {

/// About twice as many as the fit has terms, so that it averages and leaves residuals to judge by.
constexpr std::size_t window_samples = 13;

// Lengths in units of the tolerance.
constexpr double narrowest_window = 0.25;     ///< The polyline cannot stray far within it.
constexpr double most_cubic_residual = 0.36;  ///< A root mean square, so about half the peak.
constexpr double most_knot_offset = 0.65;     ///< Leaves the rest to the spans that meet there.

/// A new window aims at this part of the limits above, so that the next try is likely to pass.
constexpr double window_aim = 0.7;

/// A window is tried again only with a change by a factor in this range. Noise shakes the estimate,
/// so the next knot's window follows it by at most the first.
constexpr double least_window_change = 1.3;
constexpr double most_window_change = 4;

/// In windows. A fit is about as good up to here as at its centre, so the trials of a search can
/// share one.
constexpr double furthest_from_centre = 0.25;

double window_position(std::size_t sample) {
  return 2.0 * static_cast<int>(sample) / (window_samples - 1) - 1;
}

/// The least-squares polynomial with so many terms, in a parameter from -1 to 1 across the window.
template <std::size_t Terms, typename Value>
std::array<Value, Terms> fitted_powers(const std::array<Value, window_samples>& samples) {
  static const std::array<std::array<double, Terms>, window_samples> weights = [] {
    std::array<std::array<double, Terms>, window_samples> powers{};
    BandMatrix normal(Terms, Terms - 1);
    for (std::size_t i = 0; i < window_samples; ++i) {
      for (std::size_t k = 0; k < Terms; ++k) {
        powers[i][k] = k == 0 ? 1 : powers[i][k - 1] * window_position(i);
        for (std::size_t j = 0; j <= k; ++j) normal(j, k) += powers[i][j] * powers[i][k];
      }
    }
    normal.factorise();
    for (std::array<double, Terms>& row : powers) normal.solve(row);
    return powers;
  }();
  // An even term sees the sums of mirrored samples, and an odd one their differences.
  std::array<Value, Terms> terms;
  for (std::size_t k = 0; k < Terms; ++k)
    terms[k] = weights[window_samples / 2][k] * samples[window_samples / 2];
  for (std::size_t i = 0; i < window_samples / 2; ++i) {
    const Value& mirrored = samples[window_samples - 1 - i];
    const std::array<Value, 2> parts{samples[i] + mirrored, samples[i] - mirrored};
    for (std::size_t k = 0; k < Terms; ++k) terms[k] += weights[i][k] * parts[k % 2];
  }
  return terms;
}

/// The root mean square distance of the samples from their cubic `c`.
template <typename Value>
double cubic_residual(const std::array<Value, window_samples>& samples,
                      const std::array<Value, 4>& c, double window) {
  double squares = 0;
  const double speed = magnitude(c[1]);
  for (std::size_t i = 0; i < window_samples; ++i) {
    const double u = window_position(i);
    // Uneven noise stretches the arc length, so only what lies across the polyline counts.
    const Value miss = samples[i] - (c[0] + u * (c[1] + u * (c[2] + u * c[3])));
    const Value along = (1 / speed) * (c[1] + 2 * u * c[2]);
    const double ahead = dot(miss, along);
    squares += dot(miss, miss) * dot(along, along) - ahead * ahead;
  }
  // The speed is about equal to the window, unless the polyline doubles back. Then "across" means
  // nothing, and the headway that is missing counts as a residual.
  return std::max(0.5 * window - speed, std::sqrt(std::abs(squares) / window_samples));
}

/// Where the curvature changes at the rate κ', an arc of length l strays least if its ends and
/// middle lie on the curve, by κ' l³ / 125. Its tangents then differ from the curve's by the angle
/// -κ' l² / 12 at both ends. Turning the knots by that saves a quarter of the arcs.
double turn_for_arcs(const std::array<Complex, 4>& cubic, double window, double tolerance) {
  const double slope = 6 * cross(cubic[1], cubic[3]) / std::norm(cubic[1]) / std::norm(cubic[1]);
  // A search finds arcs a little shorter than the best, and κ' is known only over the window.
  constexpr double error_divisor = 100;
  constexpr double longest_in_windows = 0.7;
  const double length =
      std::min(std::cbrt(error_divisor * tolerance / std::abs(slope)), longest_in_windows * window);
  return -slope * length * length / 12;
}

}  // namespace

template <int D>
double KnotSmoother<D>::offset_at(double s) const {
  const double u = (s - fit_.centre) / fit_.window;
  const auto& c = fit_.powers;
  const PointOf<D> offset = c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * c[5])))) -
                            (target_.polyline.at(s) - fit_.origin);
  return magnitude(offset) / (most_knot_offset * target_.tolerance);
}

template <int D>
BasicFitKnot<D> KnotSmoother<D>::knot_on_fit(double s) const {
  const double u = (s - fit_.centre) / fit_.window;
  PointOf<D> value = fit_.powers.back();
  PointOf<D> velocity = zero_vector<D>();
  PointOf<D> bend = velocity;
  for (std::size_t k = fit_.powers.size() - 1; k-- > 0;) {
    bend = u * bend + 2.0 * velocity;
    velocity = u * velocity + value;
    value = u * value + fit_.powers[k];
  }
  if constexpr (D == 2) velocity += fit_.turn * left_of(velocity);
  const BasicFitKnot<D> knot{s, fit_.origin + value};
  const double speed = magnitude(velocity);
  if (!(speed > 0)) return knot;
  const PointOf<D> tangent = velocity / speed;
  if (!target_.is_g2()) return turned(knot, tangent);
  bend = bend / speed / speed;
  const double curvature = sideways_part(bend, tangent).norm();
  return turned(knot, tangent, std::min(1.0, target_.most_curvature() / curvature) * bend);
}

/// Steps 1 to 3. False if no window fits.
template <int D>
bool KnotSmoother<D>::fit_round(double s) {
  const double widest = 0.5 * (high_ - low_);
  const double narrowest = std::min(narrowest_window * target_.tolerance, widest);
  fit_.origin = target_.polyline.at(s);
  for (bool may_grow = true;;) {
    const double window = fit_.window = std::clamp(window_, narrowest, widest);
    fit_.centre = std::clamp(s, low_ + window, std::max(low_ + window, high_ - window));
    std::array<PointOf<D>, window_samples> samples;
    for (std::size_t i = 0; i < window_samples; ++i)
      samples[i] = target_.polyline.at(fit_.centre + window * window_position(i)) - fit_.origin;
    fit_.powers = fitted_powers<6>(samples);
    const std::array<PointOf<D>, 4> cubic = fitted_powers<4>(samples);
    const double residual = cubic_residual(samples, cubic, window) / target_.tolerance;
    const double excess = std::max(offset_at(s), residual / most_cubic_residual);
    // On a smooth curve, a cubic's residual grows with the fourth power of the window.
    const double growth = excess >= 0 ? std::sqrt(std::sqrt(window_aim / excess)) : 0;
    if (!(excess <= 1)) {
      if (window <= narrowest) return false;
      window_ = window * std::clamp(growth, 1 / most_window_change, 1 / least_window_change);
      may_grow = false;
    } else if (may_grow && growth > least_window_change && window < widest) {
      window_ = window * std::min(growth, most_window_change);
    } else {
      window_ = window * std::min(growth, least_window_change);
      if constexpr (D == 2) {
        if (target_.family == SegmentFamily::arcs)
          fit_.turn = turn_for_arcs(cubic, window, target_.tolerance);
      }
      return true;
    }
  }
}

template <int D>
BasicFitKnot<D> KnotSmoother<D>::knot_at(double s) {
  const bool is_covered =
      std::abs(s - fit_.centre) < furthest_from_centre * fit_.window && offset_at(s) <= 1;
  if (is_covered || fit_round(s)) return knot_on_fit(s);
  fit_.window = 0;
  const BasicArcLengthPolyline<D>& polyline = target_.polyline;
  const PointOf<D> edge = polyline.edge(polyline.edge_at(std::clamp(s, 0.0, polyline.length())));
  const BasicFitKnot<D> knot{s, polyline.at(s)};
  return magnitude(edge) > 0 ? turned(knot, unit(edge)) : knot;
}

template class KnotSmoother<2>;
template class KnotSmoother<3>;

}  // namespace phspline::detail
