#include "fitting/denoise/arc_spline.hpp"

#include "fitting/analysis/circle_fit.hpp"

namespace phspline::detail {

namespace {

/// Spans of 7.5° keep a quartic within 1e-8 of its circle's radius.
constexpr double spans_per_lap = 48;

/// The spline of an arc, with its arc length as the parameter.
QuarticSpline spline_along(const Circle& circle, double from, double to, bool closed) {
  const auto spans = static_cast<std::size_t>(
      std::abs(circle.curvature) * (to - from) / (2 * pi) * spans_per_lap + 1);
  const double step = (to - from) / static_cast<double>(spans);
  std::vector<double> knots;
  for (std::size_t k = 0; k <= spans; ++k) knots.push_back(from + step * static_cast<double>(k));
  QuarticSpline spline(knots, closed);

  // A uniform B-spline of degree 4 shrinks a circle of control points by (sin h / h)⁵, where h is
  // half the angle between them. Each is moved outwards to make up for that.
  const double h = 0.5 * circle.curvature * step;
  const double outwards = std::abs(h) < 1e-4
                              ? 5.0 / 12 * h * step
                              : (std::pow(h / std::sin(h), 5) - 1) / circle.curvature;
  for (std::size_t k = 0; k < spline.control.size(); ++k) {
    // Control point k has its greatest weight a span and a half before knot k.
    const Complex point = circle.point_at(from + step * (static_cast<double>(k) - 1.5));
    spline.control[k] = point - outwards * left_of(circle.tangent_near(point));
  }
  return spline;
}

}  // namespace

std::optional<SmoothingSpline> fit_single_arc(std::span<const PointGroup> groups, bool closed) {
  const CircleFit fit = fit_line_or_circle(groups);
  if (!std::isfinite(fit.chi_square) || (closed && fit.is_line())) return std::nullopt;
  Circle circle = fit.circle;
  const double lap = 2 * pi / std::abs(circle.curvature);
  const auto advance_to = [&](const PointGroup& group, double from) {
    return std::remainder(circle.arc_length_near(group.point) - from, lap);
  };
  if (advance_to(groups[1], circle.arc_length_near(groups[0].point)) < 0)
    circle = {circle.point, -circle.tangent, -circle.curvature};

  std::vector<double> parameters{circle.arc_length_near(groups.front().point)};
  for (const PointGroup& group : groups.subspan(1)) {
    const double advance = advance_to(group, parameters.back());
    if (!(advance > 0)) return std::nullopt;
    parameters.push_back(parameters.back() + advance);
  }
  const double start = parameters.front();
  if (closed && !(parameters.back() > start + 0.5 * lap && parameters.back() < start + lap))
    return std::nullopt;
  QuarticSpline spline =
      spline_along(circle, start, closed ? start + lap : parameters.back(), closed);
  return SmoothingSpline{
      std::move(spline), std::move(parameters), {}, fit.parameters(), fit.chi_square};
}

}  // namespace phspline::detail
