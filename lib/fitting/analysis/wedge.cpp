#include "fitting/analysis/wedge.hpp"

#include <array>

#include "curve/band_matrix.hpp"

namespace phspline::detail {

namespace {

/// Beyond this turn the sides run back along each other, and are no graph over any axis.
constexpr double doubling_back_turn = 0.75 * pi;

/// A smooth curve must have a chi-square this much above the wedge's: 4.5 standard deviations.
constexpr double significant_sharpness = 20;

/// Sparse, exact points fit no simple model within their errors. There a wedge counts if its
/// residuals are thirty times smaller than a smooth curve's.
constexpr double overwhelming_sharpness = 900;

/// The tip may fall short of a true apex by this many steps of the grid, which is about half the
/// diagonal of a cell. If it is a mean of several points, the second adds so many times the noise.
/// That figure was found by trial.
constexpr double apex_allowance_in_resolutions = 0.75;
constexpr double apex_allowance_in_noises = 1.5;

/// Newton's method has found the apex when it is within this many standard deviations of both
/// sides. Sides that meet at a clear angle need only a few of the steps.
constexpr double apex_accuracy = 1e-3;
constexpr int most_apex_steps = 8;

/// In standard deviations: how far the errors alone may put the tip from the apex.
constexpr double most_tip_error = 3;

/// An apex between two groups is within half their spacing of one. The tip may be this part of the
/// widest spacing away, among so many groups on either side.
constexpr double furthest_tip_in_spacings = 0.75;
constexpr GroupIndex groups_for_spacing = 4;

/// In standard deviations. Noise puts a mean so far inside both sides less than once in 4000 times.
constexpr double significant_fillet_depth = 3.5;

}  // namespace

WedgeFitter::WedgeFitter(std::span<const PointGroup> groups, bool closed,
                         const Precision& precision)
    : count_(std::ssize(groups)), closed_(closed), precision_(precision) {
  for (int lap = 0; lap < (closed ? 3 : 1); ++lap)
    groups_.insert(groups_.end(), groups.begin(), groups.end());
}

double WedgeFitter::apex_allowance(GroupIndex tip) const {
  return apex_allowance_in_resolutions * precision_.resolution +
         (group(tip).first < group(tip).last ? apex_allowance_in_noises * precision_.noise : 0);
}

std::optional<Wedge> WedgeFitter::meet(const WedgeSide& before, const WedgeSide& after,
                                       GroupIndex place, GroupIndex reach) const {
  Wedge wedge{before, after, place, at(place)};
  const auto misses = [&](double slack) {
    wedge.arriving = before.circle.tangent_near(wedge.apex);
    wedge.leaving = after.circle.tangent_near(wedge.apex);
    return !(std::abs(before.circle.distance(wedge.apex)) <= slack &&
             std::abs(after.circle.distance(wedge.apex)) <= slack);
  };
  // Newton's method on the two distances.
  const double deviation = std::sqrt(group(place).variance);
  for (int step = 0; misses(apex_accuracy * deviation) && step < most_apex_steps; ++step) {
    wedge.apex += (before.circle.distance(wedge.apex) * wedge.leaving -
                   after.circle.distance(wedge.apex) * wedge.arriving) /
                  cross(wedge.leaving, wedge.arriving);
  }
  if (!misses(deviation)) {
    for (GroupIndex i = place - reach; i <= place + reach; ++i) {
      if (std::norm(at(i) - wedge.apex) < std::norm(at(wedge.tip) - wedge.apex)) wedge.tip = i;
    }
    if (is_reached(wedge)) return wedge;
  }
  // The sides of a cusp meet nowhere in particular. Its apex is where the points turn back.
  wedge.tip = place;
  wedge.apex = at(place);
  if (misses(most_tip_error * deviation + apex_allowance(place)) ||
      std::abs(wedge.turn()) < doubling_back_turn)
    return std::nullopt;
  for (GroupIndex i = place - reach; i <= place + reach; ++i) {
    if (dot(at(i) - at(wedge.tip), wedge.outwards()) > 0) wedge.tip = i;
  }
  wedge.apex = at(wedge.tip);
  return wedge;
}

bool WedgeFitter::is_reached(const Wedge& wedge) const {
  double spacing = 0;
  for (GroupIndex i = wedge.tip - groups_for_spacing; i < wedge.tip + groups_for_spacing; ++i) {
    if (closed_ || (i >= 0 && i + 1 < count_))
      spacing = std::max(spacing, magnitude(at(i + 1) - at(i)));
  }
  return magnitude(at(wedge.tip) - wedge.apex) <=
         furthest_tip_in_spacings * spacing + most_tip_error * standard_deviation(precision_) +
             apex_allowance(wedge.tip);
}

double WedgeFitter::chi_square_of_group(const Wedge& wedge, GroupIndex i) const {
  const bool is_before = dot(at(i) - wedge.apex, wedge.arriving + wedge.leaving) < 0;
  const double distance = (is_before ? wedge.before : wedge.after).circle.distance(at(i));
  return std::pow(std::max(std::abs(distance) - (i == wedge.tip ? apex_allowance(i) : 0), 0.0), 2) /
         group(i).variance;
}

bool WedgeFitter::is_sharp(const Wedge& wedge) const {
  const double chi_square =
      wedge.before.chi_square + wedge.after.chi_square + chi_square_of_group(wedge, wedge.tip);
  const bool fits =
      is_within_errors(chi_square, static_cast<double>(wedge.before.size + wedge.after.size + 1) -
                                       wedge.before.parameters() - wedge.after.parameters());
  if (fits && std::abs(wedge.turn()) > doubling_back_turn) return true;
  return smooth_chi_square(wedge) >
         (fits ? chi_square + significant_sharpness : overwhelming_sharpness * chi_square);
}

double WedgeFitter::smooth_chi_square(const Wedge& wedge) const {
  constexpr std::size_t terms = 5;
  const std::span<const PointGroup> groups =
      slice(wedge.tip - wedge.before.size, wedge.before.size + wedge.after.size + 1);
  const double size = magnitude(groups.front().point - groups.back().point);
  const Complex to_frame = std::conj(left_of(wedge.outwards())) / size;
  BandMatrix normal(terms, terms - 1);
  std::array<Complex, terms> coefficients{};
  for (const PointGroup& group : groups) {
    const Complex z = times(group.point - wedge.apex, to_frame);
    std::array<double, terms> powers{1};
    for (std::size_t i = 1; i < terms; ++i) powers[i] = powers[i - 1] * z.real();
    for (std::size_t i = 0; i < terms; ++i) {
      coefficients[i] += powers[i] * z.imag() / group.variance;
      for (std::size_t j = 0; j <= i; ++j) normal(i, j) += powers[i] * powers[j] / group.variance;
    }
  }
  normal.factorise();
  normal.solve(coefficients);
  // Heights overstate distances by the secant of the sides' slope.
  const double to_distance = size * std::cos(0.5 * wedge.turn());
  double chi_square = 0;
  for (const PointGroup& group : groups) {
    const Complex z = times(group.point - wedge.apex, to_frame);
    double height = 0;
    for (std::size_t i = terms; i-- > 0;) height = height * z.real() + coefficients[i].real();
    chi_square += std::pow((z.imag() - height) * to_distance, 2) / group.variance;
  }
  return chi_square;
}

bool WedgeFitter::falls_short(const Wedge& wedge, GroupIndex skip) const {
  // The variance of a circle at its end is about 9 / n of a point's, and grows with the distance
  // beyond it. A line may hide as much of a bend as that.
  const auto end_variance = [&](const WedgeSide& fit) {
    const auto size = static_cast<double>(fit.size);
    return 9 * std::pow(1 + 2 * static_cast<double>(skip + 1) / size, 4) / size;
  };
  const double of_sides = 0.25 * (end_variance(wedge.before) + end_variance(wedge.after));
  const double inwards = wedge.turn() > 0 ? 1 : -1;
  for (GroupIndex reach = 0; reach <= skip; reach = 2 * reach + 1) {
    double weight = 0;
    double depth = 0;
    for (GroupIndex i = wedge.tip - reach; i <= wedge.tip + reach; ++i) {
      weight += 1 / group(i).variance;
      depth += std::min(inwards * wedge.before.circle.distance(at(i)),
                        inwards * wedge.after.circle.distance(at(i))) /
               group(i).variance;
    }
    const auto count = static_cast<double>(2 * reach + 1);
    const double deviation = std::sqrt((1 + of_sides * count) / weight);
    if (depth / weight > apex_allowance(wedge.tip) / count + significant_fillet_depth * deviation)
      return true;
  }
  return false;
}

}  // namespace phspline::detail
