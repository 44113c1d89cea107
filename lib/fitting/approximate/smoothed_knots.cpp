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

double window_position(std::size_t sample) {
  return static_cast<int>(sample) * (2.0 / (window_samples - 1)) - 1;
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
template <int D>
double cubic_residual(const std::array<Vec<D>, window_samples>& samples,
                      const std::array<Vec<D>, 4>& c, double window) {
  const double speed = c[1].norm();
  const Vec<D> heading = c[1] / speed;
  const Vec<D> turn = 2 / speed * c[2];
  double squares = 0;
  for (std::size_t i = 0; i < window_samples; ++i) {
    const double u = window_position(i);
    // Uneven noise stretches the arc length, so only what lies across the polyline counts.
    squares += squared_area<D>(heading + u * turn,
                               samples[i] - (c[0] + u * (c[1] + u * (c[2] + u * c[3]))));
  }
  // The speed is about equal to the window, unless the polyline doubles back. Then "across" means
  // nothing, and the headway that is missing counts as a residual.
  return std::max(0.5 * window - speed, std::sqrt(squares / window_samples));
}

/// Where the curvature changes at the rate κ', an arc of length l strays least if its ends and
/// middle lie on the curve, by κ' l³ / 125. Its tangents then differ from the curve's by the angle
/// -κ' l² / 12 at both ends. Turning the knots by that saves 15% of the arcs on smooth shapes.
double turn_for_arcs(const std::array<Vec<2>, 4>& cubic, double window, double tolerance) {
  const double square = cubic[1].squaredNorm();
  const double slope = 6 * area_vector(cubic[1], cubic[3])[0] / square / square;
  // A search finds arcs a little shorter than the best, and κ' is known only over the window.
  const double length = std::min(std::cbrt(100 * tolerance / std::abs(slope)), 0.7 * window);
  return -slope * length * length / 12;
}

}  // namespace

/// Steps 1 and 2.
template <int D>
void KnotSmoother<D>::fit_window(const Vec<D>& origin) {
  std::array<Vec<D>, window_samples> samples;
  for (std::size_t i = 0; i < window_samples; ++i)
    samples[i] = to_vec(target_.polyline.at(centre_ + window_ * window_position(i))) - origin;
  const std::array<Vec<D>, 4> cubic = fitted_powers<4>(samples);
  origin_ = origin;
  powers_ = fitted_powers<6>(samples);
  residual_ = cubic_residual(samples, cubic, window_);
  if constexpr (D == 2) {
    if (target_.family == SegmentFamily::arcs)
      turn_ = turn_for_arcs(cubic, window_, target_.tolerance);
  }
}

template <int D>
BasicFitKnot<D> KnotSmoother<D>::knot_at(double s) {
  const BasicArcLengthPolyline<D>& polyline = target_.polyline;
  const double tolerance = target_.tolerance;
  const double widest = 0.5 * (high_ - low_);
  const double narrowest = std::min(narrowest_window * tolerance, widest);
  BasicFitKnot<D> knot{s, polyline.at(s)};
  // A fit is about as good a quarter of a window from its centre, so trials can often share one.
  // That matters where they are cheap: it is 6% of the row `fit-rounded`.
  bool is_shared = !is_quintic(target_.family) && std::abs(s - centre_) < 0.25 * window_;
  for (bool may_grow = true;; is_shared = false) {
    if (!is_shared) {
      window_ = std::clamp(next_window_, narrowest, widest);
      centre_ = std::clamp(s, low_ + window_, std::max(low_ + window_, high_ - window_));
      fit_window(to_vec(knot.point));
    }
    const std::array<Vec<D>, 6>& c = powers_;
    const double u = std::clamp((s - centre_) / window_, -1.0, 1.0);
    const Vec<D> offset = (origin_ - to_vec(knot.point)) + c[0] +
                          u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * c[5]))));
    PointOf<D> velocity =
        from_vec<D>(c[1] + u * (2 * c[2] + u * (3 * c[3] + u * (4 * c[4] + 5 * u * c[5]))));
    const double speed = magnitude(velocity);
    const double excess =
        std::max(residual_ / most_cubic_residual, offset.norm() / most_knot_offset) / tolerance;
    // On a smooth curve, a cubic's residual grows with the fourth power of the window.
    const double growth = excess >= 0 ? std::sqrt(std::sqrt(window_aim / excess)) : 0;
    if (!(excess <= 1 && speed > 0)) {
      if (window_ <= narrowest && !is_shared) break;
      next_window_ = window_ * std::clamp(growth, 1 / most_window_change, 1 / least_window_change);
      may_grow = false;
    } else if (may_grow && !is_shared && growth > least_window_change && window_ < widest) {
      next_window_ = window_ * std::min(growth, most_window_change);
    } else {
      next_window_ = window_ * std::min(growth, least_window_change);
      if constexpr (D == 2) velocity += turn_ * left_of(velocity);
      knot.point += from_vec<D>(offset);
      if (!target_.is_g2()) return turned(knot, unit(velocity));
      const PointOf<D> bend =
          from_vec<D>(2 * c[2] + u * (6 * c[3] + u * (12 * c[4] + 20 * u * c[5]))) / speed / speed;
      const double curvature = sideways_part(bend, unit(velocity)).norm();
      return turned(knot, unit(velocity),
                    std::min(1.0, target_.most_curvature() / curvature) * bend);
    }
  }
  const PointOf<D> edge = polyline.edge(polyline.edge_at(std::clamp(s, 0.0, polyline.length())));
  return magnitude(edge) > 0 ? turned(knot, unit(edge)) : knot;
}

template class KnotSmoother<2>;
template class KnotSmoother<3>;

}  // namespace phspline::detail
