// How two consecutive segments meet at their joint: plainly, in a cusp, or by going back the same
// way. Tangents alone cannot tell the last two apart, so curvatures decide.

#include "query/contacts.hpp"

namespace phspline::detail {

namespace {

/// Within this slope of a reversal, two segments are near each other well beyond their joint.
constexpr double near_reversal_slope = 0.01;

/// The sides of a cusp are compared as parabolas, which holds within 2.6° of a reversal, and for a
/// loop that ends before either segment does.
constexpr double cusp_cosine = -0.999;
constexpr double longest_cusp_loop = 0.9;

/// Within this angle of a reversal, rounded data may have turned the wrong way round.
constexpr double doubtful_reversal = 1e-7;

/// Within this angle of a reversal, the tangents are opposite but for their own rounding.
constexpr double exact_reversal = 1e-12;

/// Sides whose curvatures turn them apart by less than this angle are bent alike.
constexpr double least_parting_angle = 1e-6;

}  // namespace

bool meet_only_at_joint(const Segment& before, const Segment& after) {
  const Complex last_root = end_root(before);
  const Complex first_root = start_root(after);
  const Complex arriving = times(last_root, last_root);
  const Complex leaving = times(first_root, first_root);
  // If every tangent of both has a positive part along the bisector, they never come back.
  const Complex bisector = std::norm(first_root) * arriving + std::norm(last_root) * leaving;
  const auto advances = [&](const RootCone& cone) {
    return dot(cone.first, cone.last) > 0 && dot(bisector, times(cone.first, cone.first)) > 0 &&
           dot(bisector, times(cone.last, cone.last)) > 0;
  };
  const bool nearly_reverses =
      dot(arriving, leaving) < 0 &&
      std::abs(cross(arriving, leaving)) < -near_reversal_slope * dot(arriving, leaving);
  return !nearly_reverses && advances(root_cone(before)) && advances(root_cone(after));
}

double cusp_loop_length(const Segment& before, const Segment& after, double width) {
  const Complex arriving = tangent_at_end(before);
  const Complex leaving = tangent_at_start(after);
  if (dot(arriving, leaving) > cusp_cosine) return 0;
  // At a distance s from the joint, the gap between the sides is slope s - (κ1 + κ2) s² / 2. It
  // closes again at `length`, and is widest halfway there.
  const double slope = cross(arriving, leaving);
  const double length = 2 * slope / (before.curvature(1) + after.curvature(0));
  const bool is_thin_loop = length > 0 && 0.25 * std::abs(slope) * length < width &&
                            length < longest_cusp_loop * std::min(before.length(), after.length());
  return is_thin_loop ? length : 0;
}

double turn_at_joint(const Segment& before, const Segment& after, double cusp_loop_width) {
  const Complex rotation = times(tangent_at_start(after), std::conj(tangent_at_end(before)));
  const double turn = std::arg(rotation);
  if (rotation.real() > 0) return turn;
  if (std::abs(turn) < pi - doubtful_reversal &&
      cusp_loop_length(before, after, cusp_loop_width) == 0)
    return turn;
  // The angle by which the sides part. At the cusp of an offset the curvatures are infinite.
  const double arriving = before.curvature(1);
  const double leaving = after.curvature(0);
  const double reach = std::min(before.length(), after.length());
  const double parting = std::isfinite(arriving + leaving)
                             ? (arriving + leaving) * reach
                             : before.turning_angle() + after.turning_angle();
  if (std::abs(parting) <= least_parting_angle)
    return std::abs(turn) < pi - exact_reversal ? turn : std::nan("");
  // Sides that bend to the left meet in a cusp that turns to the right.
  return turn * parting < 0 ? turn : turn - std::copysign(2 * pi, turn);
}

}  // namespace phspline::detail
