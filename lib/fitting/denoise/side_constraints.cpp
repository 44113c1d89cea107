// A constraint is one more row of the least-squares problem, with a large weight. The smoothing
// stays as the samples alone chose it, so a constraint bends the side only within its width.

#include "fitting/denoise/side_constraints.hpp"

namespace phspline::detail {

namespace {

template <int D>
struct SideConstraint {
  double place;
  Vec<D> value;
  bool is_derivative = false;
};

template <int D>
double distance_ahead(const UniformSpline<D>& spline, double place, const Vec<D>& point) {
  return (point - spline.point(place)).dot(spline.derivative(place).normalized());
}

/// Also keeps every sample's place between the side's ends.
template <int D>
void add_callers_constraints(const ShapeProblem<D>& problem, typename ShapeModel<D>::Side& side,
                             std::vector<SideConstraint<D>>& constraints) {
  const std::size_t count = problem.points.size();
  for (std::size_t i = 0; i < side.fit.samples.size(); ++i) {
    const std::size_t point = (side.first + i) % count;
    const bool is_corner = problem.corners.given.contains(point);
    const bool is_pin = problem.pinned.contains(point);
    double& place = side.fit.samples.places[i];
    place = std::max(side.from, std::min(place, side.to));
    if (is_corner || (is_pin && !problem.closed && (point == 0 || point + 1 == count)))
      place = i == 0 ? side.from : side.to;
    if (is_pin && !is_corner) constraints.push_back({place, problem.points[point]});
    const auto add_tangent = [&](const auto& tangent) {
      if (tangent && tangent->first == point)
        constraints.push_back(
            {place, side.fit.spline.derivative(place).norm() * tangent->second, true});
    };
    if (i == 0 || !is_corner) add_tangent(problem.leaving);
    if (i > 0 || !is_corner) add_tangent(problem.arriving);
  }
}

template <int D>
void solve_with(const std::vector<SideConstraint<D>>& constraints,
                typename ShapeModel<D>::Side& side) {
  // Samples without weight make the knots reach the corners.
  SmoothFit<D> extended = side.fit;
  for (const double place : {side.from, side.to}) {
    extended.samples.points.push_back(Vec<D>::Zero());
    extended.samples.places.push_back(place);
    extended.samples.weights.push_back(0);
  }
  SmoothingProblem<D> linear = extended.problem();
  linear.set_penalty(extended.smoothing.order, extended.smoothing.profile);
  for (const SideConstraint<D>& constraint : constraints)
    linear.constrain(constraint.place, constraint.value, constraint.is_derivative);
  linear.solve(std::min(extended.smoothing.width, linear.width_range()[1]));
  side.fit.spline = linear.spline();
  side.fit.is_line = false;
}

}  // namespace

template <int D>
void constrain_sides(const ShapeProblem<D>& problem, ShapeModel<D>& model) {
  for (std::size_t k = 0; k < model.sides.size(); ++k) {
    auto& side = model.sides[k];
    std::vector<SideConstraint<D>> constraints;
    const UniformSpline<D>& spline = side.fit.spline;
    // Some of the side is left, even if its corners have come to lie the wrong way round.
    const double most = spline.length() / 3;
    if (side.corner) {
      side.from += std::min(distance_ahead(spline, side.from, *side.corner), most);
      constraints.push_back({side.from, *side.corner});
    }
    if (const auto& next = model.sides[(k + 1) % model.sides.size()].corner) {
      side.to += std::max(distance_ahead(spline, side.to, *next), -most);
      constraints.push_back({side.to, *next});
    }
    const std::size_t corners = constraints.size();
    add_callers_constraints(problem, side, constraints);
    if (constraints.size() > (side.fit.is_line ? corners : 0)) solve_with(constraints, side);
  }
}

template void constrain_sides(const ShapeProblem<2>&, ShapeModel<2>&);
template void constrain_sides(const ShapeProblem<3>&, ShapeModel<3>&);

}  // namespace phspline::detail
