// Rotation-minimising frames.
//
// A PH curve has a rational frame, the Euler-Rodrigues frame of its w (`normal_of`). That one
// twists, at the rate -2 g / σ for the quadratic g = Im inner(w, w'). So the normal that does not
// twist is the Euler-Rodrigues one, turned by the integral of 2 g / σ. See R. T. Farouki and C. Y.
// Han, "Rational approximation schemes for rotation-minimizing frames on Pythagorean-hodograph
// curves", Computer Aided Geometric Design 20 (2003).
//
// 1. Halve each segment until w is nearly constant on each part. The poles of the integrand are
// then
//    far off, and a fixed Gauss rule is exact to rounding. The closed form, a sum of logarithms
//    over the roots of σ, is slower, and loses half its digits where two roots meet.
// 2. Carry the angle from part to part. At a joint, add twice the phase between the two values of
//    w. At a corner, that same rule gives the least rotation.

#include "phspline/space/frames.hpp"

#include <algorithm>

#include "curve/chain.hpp"
#include "space/checks.hpp"
#include "space/frames_data.hpp"

namespace phspline::space {

using namespace detail;

namespace {

/// The six-point Gauss-Legendre rule on [0, 1]: each node, and its weight.
constexpr std::array<std::array<double, 2>, 6> gauss_six{
    {{0.033765242898423986, 0.085662246189585173},
     {0.16939530676686774, 0.18038078652406930},
     {0.38069040695840155, 0.23395696728634552},
     {0.61930959304159845, 0.23395696728634552},
     {0.83060469323313226, 0.18038078652406930},
     {0.96623475710157601, 0.085662246189585173}}};

/// With w = m + a x + b x² on [-1, 1], a under this part of m and b under its square, w has no zero
/// within |x| < 6. The rule's error then falls as 12⁻¹², which is 1e-13.
constexpr double most_variation_of_w = 0.1;

/// Within this angle, a vector counts as along a tangent, and a corner as a reversal. What is left
/// across the tangent has then lost half of its digits.
constexpr double least_angle_to_tangent = 1e-8;

bool is_nearly_constant(const SpinorRoot& w) {
  const Spinor middle = w.at(0.5);
  const Spinor linear = 0.5 / most_variation_of_w * (w.w2 - w.w0);
  const Spinor quadratic = 0.25 / (most_variation_of_w * most_variation_of_w) * w.quadratic_term();
  return std::max(dot(linear, linear), dot(quadratic, quadratic)) <= dot(middle, middle);
}

/// The integral of 2 g / σ from 0 to `t`.
double untwisting_angle(const SpinorRoot& w, double t) {
  const std::array<double, 3> g = twist_polynomial(w);
  const std::array<double, 6> length = w.arc_length_polynomial();
  double sum = 0;
  for (const auto& [node, weight] : gauss_six) {
    const double u = node * t;
    sum += weight * (g[0] + u * (2 * (g[1] - g[0]) + u * (g[0] - 2 * g[1] + g[2]))) /
           (length[1] +
            u * (2 * length[2] + u * (3 * length[3] + u * (4 * length[4] + u * (5 * length[5])))));
  }
  return 2 * t * sum;
}

/// e^(i angle). The angles of a dense spline are small enough for a few terms.
Complex turn_of(double angle) {
  if (std::abs(angle) > 1e-3) return std::polar(1.0, angle);
  const double square = angle * angle;
  return {1 - 0.5 * square * (1 - 1.0 / 12 * square), angle * (1 - 1.0 / 6 * square)};
}

/// The turn for `after` that carries on the normal which `turn` gives for `before`.
Complex carried_turn(Complex turn, const Spinor& before, const Spinor& after) {
  const Complex phase = inner(before, after);
  const double size = largest_part(phase);
  // No rotation is the least at a reversal. A half turn about the binormal is as in the plane.
  if (size < least_angle_to_tangent * largest_part(cross(before, after)))
    return turn_to_normal(after, -normal_of(unit_spinor(before), turn));
  const Complex half = 1 / size * phase;
  const Complex carried = times(turn, 1 / dot(half, half) * times(half, half));
  // A Newton step keeps its size at 1.
  return (1.5 - 0.5 * dot(carried, carried)) * carried;
}

Vector first_normal_of(const Vector& tangent, const std::optional<Vector>& given) {
  Vector across = given ? part_across(checked_direction(*given, "first normal"), tangent)
                        : area_vector<3>(Vector::UnitZ(), tangent);
  if (across.norm() > least_angle_to_tangent) return across;
  if (!given) return Vector::UnitY();
  throw InvalidArgument("the first normal " + vector_text(*given) + " lies along the tangent");
}

/// Step 1 for a part of a segment. It advances `turn` to the part's end.
void add_parts(FramesData& data, std::size_t segment, const SpinorRoot& w, double from, double to,
               Complex& turn) {
  if (!is_nearly_constant(w)) {
    // This ends, since no segment stops.
    const double middle = 0.5 * (from + to);
    add_parts(data, segment, w.restricted(0, 0.5), from, middle, turn);
    return add_parts(data, segment, w.restricted(0.5, 1), middle, to, turn);
  }
  data.parts.push_back({segment, from, to, turn});
  data.knots.push_back(from == 0
                           ? SpaceCurveData::of(data.curve).knots[segment]
                           : std::max(data.curve.arc_length({segment, from}), data.knots.back()));
  turn = times(turn, turn_of(untwisting_angle(w, 1)));
}

}  // namespace

Frames::Frames(const Curve& curve, const FramesOptions& options) {
  const std::vector<Quintic>& segments = SpaceCurveData::of(curve).segments;
  FramesData data{curve};
  data.parts.reserve(segments.size());
  data.knots.reserve(segments.size() + 1);
  const Quintic& first = segments.front();
  const Complex first_turn =
      turn_to_normal(first.w0(), first_normal_of(first.tangent(0), options.first_normal));
  Complex turn = first_turn;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (i > 0) turn = carried_turn(turn, segments[i - 1].w2(), segments[i].w0());
    add_parts(data, i, root_of(segments[i]), 0, 1, turn);
  }
  data.knots.push_back(curve.length());
  if (curve.is_closed())
    data.twist = angle_between(first_turn, carried_turn(turn, segments.back().w2(), first.w0()));
  if (options.close_up) data.twist_rate = -data.twist / curve.length();
  data_ = std::make_shared<const FramesData>(std::move(data));
}

const Curve& Frames::curve() const {
  return data_->curve;
}

double Frames::twist() const {
  return data_->twist;
}

Frame Frames::frame_at(double arc_length) const {
  const double s = in_range(curve(), arc_length);
  const std::vector<double>& knots = data_->knots;
  const auto index = static_cast<std::size_t>(std::upper_bound(knots.begin(), knots.end() - 1, s) -
                                              knots.begin() - 1);
  const Quintic part = data_->quintic(data_->parts[index]);
  const double t = s == knots.back() ? 1 : part.parameter_at(s - knots[index]);
  const double angle = untwisting_angle(root_of(part), t) + data_->twist_rate * s;
  return {part.point(t), part.tangent(t),
          normal_of(unit_spinor(root_of(part).at(t)),
                    times(data_->parts[index].turn, std::polar(1.0, angle)))};
}

}  // namespace phspline::space
