#include "fitting/analysis/error_model.hpp"

#include "curve/number_text.hpp"
#include "fitting/analysis/sampling.hpp"
#include "phspline/error.hpp"

namespace phspline {

Precision estimate_precision(std::span<const Point> points) {
  return detail::find_errors(points, std::nullopt, std::nullopt).precision;
}

namespace detail {

namespace {

void check_stated(const std::optional<double>& value, const char* name) {
  if (value && !(*value >= 0 && std::isfinite(*value)))
    throw InvalidArgument("the " + std::string(name) + " must be finite and not negative, not " +
                          to_text(*value));
}

/// The curvature of the circle through three points, times its binormal.
template <int D>
Vec<D == 2 ? 1 : 3> three_point_curvature(const Vec<D>& before, const Vec<D>& here,
                                          const Vec<D>& after) {
  return area_vector<D>(here - before, after - here) *
         (2 / (here - before).norm() / (after - here).norm() / (after - before).norm());
}

}  // namespace

template <int D>
PointErrors find_errors(std::span<const Vec<D>> points, const std::optional<double>& resolution,
                        const std::optional<double>& noise) {
  check_stated(resolution, "resolution");
  check_stated(noise, "noise");
  const CommonGrid grid = resolution ? CommonGrid{*resolution, true} : find_common_grid(points);
  PointErrors errors{{grid.is_rounding ? grid.step : 0, noise.value_or(0)}};
  if (2 * points.size() < fewest_points_with_noise || (noise && errors.precision == Precision()))
    return errors;
  // A logger that is faster than its sensor repeats each point, which hides the scatter.
  std::size_t repeats = 0;
  for_each_sampled(points.size() - 1, usual_sample, [&](std::size_t i) {
    if (points[i] == points[i + 1]) ++repeats;
  });
  std::vector<Vec<D>> distinct;
  if (8 * repeats > std::min(points.size(), usual_sample))
    std::unique_copy(points.begin(), points.end(), std::back_inserter(distinct));
  errors.scatter =
      measure_scatter<D>(distinct.empty() ? points : distinct, errors.precision.resolution);
  // Points that scatter at random are no design, whatever grid they are on.
  if (errors.scatter.is_random && !noise)
    errors.precision = {grid.step, noise_beyond_rounding(errors.scatter.deviation, grid.step)};
  return errors;
}

template <int D>
bool errors_dominate_curvature(std::span<const Vec<D>> points, const Precision& precision) {
  // Over four spans each way the errors bend a sixteenth as much, which leaves the shape's bend.
  constexpr std::size_t stride = 4;
  if (points.size() < 8 * stride) return false;
  // Errors change the curvature through three points by √6 σ / h² as a rule, and by three times
  // that at most. A spline through them bends three times as much again.
  const double most_second_difference = 3 * std::sqrt(6.0) * standard_deviation(precision);
  if (most_second_difference == 0) return false;

  std::size_t places = 0;
  std::size_t dominated = 0;
  for_each_sampled(points.size() - 2 * stride, usual_sample, [&](std::size_t first) {
    const std::size_t i = first + stride;
    const auto of_shape = three_point_curvature(points[i - stride], points[i], points[i + stride]);
    const double of_errors =
        (three_point_curvature(points[i - 1], points[i], points[i + 1]) - of_shape).norm();
    const double spacings = (points[i] - points[i - 1]).norm() * (points[i + 1] - points[i]).norm();
    const double second_difference = of_errors * spacings;
    // Points that are collinear to the last bits differ by far less than any error of theirs.
    const bool is_from_errors = second_difference <= most_second_difference &&
                                second_difference > 1e-3 * most_second_difference;
    const bool was_rounded_together =
        spacings == 0 && precision.resolution > 0 &&
        (points[i + 1] - points[i - 1]).norm() < 2 * precision.resolution;
    ++places;
    if (was_rounded_together || (is_from_errors && 3 * of_errors > of_shape.norm())) ++dominated;
  });
  return 3 * dominated >= places;
}

template PointErrors find_errors(std::span<const Vec<2>>, const std::optional<double>&,
                                 const std::optional<double>&);
template PointErrors find_errors(std::span<const Vec<3>>, const std::optional<double>&,
                                 const std::optional<double>&);
template bool errors_dominate_curvature(std::span<const Vec<2>>, const Precision&);
template bool errors_dominate_curvature(std::span<const Vec<3>>, const Precision&);

}  // namespace detail

}  // namespace phspline
