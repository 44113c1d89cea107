// Drawing a rational B-spline.

#include <algorithm>
#include <array>
#include <memory>

#include "io/drawing/pen.hpp"
#include "io/drawing/skipped_items.hpp"

namespace phspline::io::detail {

namespace {

/// Above the 25 that AutoCAD allows, and low enough for de Boor's points to fit on the stack.
constexpr std::size_t max_degree = 31;

}  // namespace

void check_spline(const BSpline& spline) {
  const std::size_t count = spline.control.size();
  if (spline.degree < 1 || spline.degree > max_degree)
    throw DegenerateItem("the degree must be from 1 to 31");
  if (count <= spline.degree)
    throw DegenerateItem("there are too few control points for the degree");
  if (spline.knots.size() != count + spline.degree + 1) {
    throw DegenerateItem(std::to_string(count + spline.degree + 1) +
                         " knots are needed, but there are " + std::to_string(spline.knots.size()));
  }
  if (!std::is_sorted(spline.knots.begin(), spline.knots.end()) ||
      !(spline.knots[spline.degree] < spline.knots[count])) {
    throw DegenerateItem("the knots do not rise");
  }
  for (const Eigen::Vector4d& control : spline.control) {
    if (!(control.w() > 0)) throw DegenerateItem("a weight is not positive");
  }
}

/// By de Boor's rule.
std::pair<Eigen::Vector3d, Eigen::Vector3d> evaluate_spline(const BSpline& spline, double t) {
  const std::size_t degree = spline.degree;
  const double* const knots = spline.knots.data();
  const double* const last =
      std::lower_bound(knots + degree, knots + spline.control.size(), knots[spline.control.size()]);
  const auto span =
      static_cast<std::size_t>(std::upper_bound(knots + degree + 1, last, t) - knots - 1);
  std::array<Eigen::Vector4d, max_degree + 1> points;
  std::copy_n(&spline.control[span - degree], degree + 1, points.begin());
  Eigen::Vector4d slope = Eigen::Vector4d::Zero();
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t j = degree; j >= level; --j) {
      const double low = knots[span - degree + j];
      slope = (points[j] - points[j - 1]) / (knots[span + j + 1 - level] - low);
      points[j] = points[j - 1] + (t - low) * slope;
    }
  }
  const Eigen::Vector3d point = points[degree].head<3>() / points[degree].w();
  return {point,
          static_cast<double>(degree) * (slope.head<3>() - slope.w() * point) / points[degree].w()};
}

bool is_rational(const BSpline& spline) {
  return std::any_of(
      spline.control.begin(), spline.control.end(),
      [&](const Eigen::Vector4d& control) { return control.w() != spline.control.front().w(); });
}

bool has_bezier_spans(const BSpline& spline) {
  const std::size_t degree = spline.degree;
  if ((spline.control.size() - 1) % degree != 0) return false;
  for (std::size_t i = 1; i + 1 < spline.knots.size(); i += degree) {
    if (spline.knots[i] != spline.knots[i + degree - 1]) return false;
  }
  return true;
}

void Pen::draw_spans(const BSpline& spline) {
  move_to(spline.control.front().head<2>());
  for (std::size_t i = 0; i + 1 < spline.control.size(); i += spline.degree) {
    const Eigen::Vector4d* const p = &spline.control[i];
    if (spline.degree == 1) line_to(p[1].head<2>());
    if (spline.degree == 2)
      quadratic_to(p[1].head<2>(), p[2].head<2>(), p[1].w() / std::sqrt(p[0].w() * p[2].w()));
    if (spline.degree == 3) cubic_to(p[1].head<2>(), p[2].head<2>(), p[3].head<2>());
  }
}

void Pen::draw(const BSpline& spline) {
  check_spline(spline);
  const bool may_be_exact = spline.degree < 3 || (spline.degree == 3 && !is_rational(spline));
  if (may_be_exact && has_bezier_spans(spline)) return draw_spans(spline);
  end_path();
  const auto image = std::make_shared<BSpline>(spline);
  const Point origin = placed(spline.control.front().head<2>());
  Box hull;
  for (Eigen::Vector4d& control : image->control) {
    hull.extend(placed(control.head<2>()));
    control.head<2>() = control.w() * (placed(control.head<2>()) - origin);
  }
  ParametricCurve curve{
      [image, origin](double t) {
        return Point(origin + evaluate_spline(*image, t).first.head<2>());
      },
      [image](double t) { return Vector(evaluate_spline(*image, t).second.head<2>()); },
      {&spline.knots[spline.degree], &spline.knots[spline.control.size()] + 1}};
  curve.breakpoints.erase(std::unique(curve.breakpoints.begin(), curve.breakpoints.end()),
                          curve.breakpoints.end());
  start_ = here_ = curve.point(curve.breakpoints.front());
  const Point end = curve.point(curve.breakpoints.back());
  add_curve(std::move(curve), hull, end);
}

}  // namespace phspline::io::detail
