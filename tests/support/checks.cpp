#include "support/checks.hpp"

#include <algorithm>
#include <complex>

namespace phspline::test {

namespace {

double largest_coordinate(const Spline& spline) {
  const Box box = spline.bounding_box();
  return std::max(box.min.cwiseAbs().maxCoeff(), box.max.cwiseAbs().maxCoeff());
}

}  // namespace

std::string fault_of(const Spline& spline, bool allow_loops) {
  const double scale = largest_coordinate(spline);
  constexpr double noise = 32 * 0x1p-52;
  const auto legs_of = [&](std::size_t index) {
    const BezierPoints control = spline.segment(index).to_bezier();
    std::array<std::complex<double>, 3> legs;
    for (std::size_t i = 0; i < 3; ++i) {
      const Vector leg = (control.at(i + 1) - control.at(i)) / scale;
      legs.at(i) = {leg.x(), leg.y()};
    }
    return legs;
  };
  const std::vector<std::size_t> corners = corners_of(spline);
  for (std::size_t i = 0; i < spline.segment_count(); ++i) {
    const std::string name = "segment " + std::to_string(i);
    const auto [a, b, c] = legs_of(i);
    const double size = std::abs(a) + std::abs(b) + std::abs(c);
    if (!(std::abs(b * b - a * c) <= size * (1e-12 * size + noise))) return name + " is not PH";
    if (!allow_loops && (b * std::conj(a)).real() < -size * noise) return name + " is a loop";
    if (i == 0 && !spline.is_closed()) continue;
    const PhCubic before = spline.segment((i == 0 ? spline.segment_count() : i) - 1);
    if (before.end() != spline.segment(i).start()) return name + " begins with a gap";
    const bool is_corner = std::binary_search(corners.begin(), corners.end(), i);
    if (!is_corner && gap(before.tangent(1), spline.segment(i).tangent(0)) > 1e-12)
      return name + " begins with a kink";
  }
  return "";
}

std::string fault_of(const InterpolateResult& result, const Points& points, bool allow_loops) {
  const Spline& spline = result.spline;
  if (result.report.spans.segment_count() != spline.segment_count())
    return "the span map miscounts";
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t knot = result.report.spans.knot_of(i);
    const Point found = knot < spline.segment_count() ? spline.segment(knot).start()
                                                      : spline.segment(knot - 1).end();
    const double allowed = result.report.merged_points > 0 ? spline.rounding() : 0;
    if (gap(found, points[i]) > allowed) return "point " + std::to_string(i) + " is missed";
  }
  return fault_of(spline, allow_loops);
}

double control_gap(const Spline& first, const Spline& second) {
  if (first.segment_count() != second.segment_count()) return INFINITY;
  double largest = 0;
  for (std::size_t i = 0; i < first.segment_count(); ++i) {
    const BezierPoints a = first.segment(i).to_bezier();
    const BezierPoints b = second.segment(i).to_bezier();
    for (std::size_t j = 0; j < 4; ++j) largest = std::max(largest, gap(a.at(j), b.at(j)));
  }
  return largest;
}

std::vector<std::size_t> corners_of(const Spline& spline) {
  return {spline.corners().begin(), spline.corners().end()};
}

}  // namespace phspline::test
