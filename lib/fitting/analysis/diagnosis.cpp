// The usual ways in which a list of points is not what a curve needs. Each gives a valid curve that
// nobody wants, so the cause is named. A bounded sample of the points decides.

#include "fitting/analysis/diagnosis.hpp"

#include "curve/number_text.hpp"
#include "fitting/analysis/sampling.hpp"

namespace phspline::detail {

namespace {

/// Fewer points may well be the vertices of a star, or of a small part.
constexpr std::size_t fewest_points_diagnosed = 16;

/// Two random points of a line are 0.29 of its length apart in the median, and of a circle half of
/// its box's diagonal. The steps of a curve with this many points are under a tenth as a rule.
constexpr double shuffled_step_in_diagonals = 0.15;

/// Past this ratio of its ranges, each peak of a graph is a hairpin.
constexpr double least_ratio_of_graph = 30;

/// Whether one coordinate always goes one way, while the other goes to and fro.
bool is_graph_over(std::span<const Point> points, Eigen::Index axis) {
  std::size_t reversals = 0;
  for (std::size_t i = 2; i < points.size(); ++i) {
    const Vector product = (points[i] - points[i - 1]).cwiseProduct(points[i - 1] - points[i - 2]);
    if (!(product[axis] > 0)) return false;
    if (product[1 - axis] < 0) ++reversals;
  }
  return reversals >= 2;
}

}  // namespace

template <int D>
bool are_out_of_order(std::span<const Vec<D>> points) {
  if (points.size() < fewest_points_diagnosed) return false;
  return share_of_reversals(points) > 0.5 &&
         typical_spacing(points) > shuffled_step_in_diagonals * sampled_bounds(points).diagonal();
}

template <int D>
std::optional<Warning> diagnose_samples(std::span<const Vec<D>> points) {
  if (points.size() < fewest_points_diagnosed) return std::nullopt;
  const auto warning = [](const std::string& message) {
    return Warning{WarningKind::suspect_input, std::nullopt, message};
  };
  if (are_out_of_order(points))
    return warning(
        "the points jump about their whole extent; they must be in order along the curve");
  const Bounds<D> bounds = sampled_bounds(points);
  const Vector size = (bounds.max - bounds.min).template head<2>();
  if constexpr (D == 2) {
    for (const Eigen::Index axis : {0, 1}) {
      if (size[1 - axis] > least_ratio_of_graph * size[axis] && is_graph_over(points, axis)) {
        return warning(
            "the points look like a graph whose axes have different units, with ranges of " +
            to_text(size.x(), 2) + " and " + to_text(size.y(), 2) +
            "; distances mix the two, so scale them to like ranges first");
      }
    }
  }
  // A track of up to a degree, which does not lie near both the equator and Greenwich.
  const Vector distance = bounds.min.template head<2>().cwiseAbs();
  if (size.maxCoeff() < 1 && size.maxCoeff() > 0 && distance.maxCoeff() > 5 &&
      distance.maxCoeff() <= 180 && distance.minCoeff() <= 90) {
    return warning(
        "the points look like longitudes and latitudes, whose degrees are of different lengths; if "
        "they are, project them to metres first");
  }
  return std::nullopt;
}

template bool are_out_of_order(std::span<const Vec<2>>);
template bool are_out_of_order(std::span<const Vec<3>>);
template std::optional<Warning> diagnose_samples(std::span<const Vec<2>>);
template std::optional<Warning> diagnose_samples(std::span<const Vec<3>>);

}  // namespace phspline::detail
