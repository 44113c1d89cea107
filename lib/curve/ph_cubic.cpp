#include "phspline/curve/ph_cubic.hpp"

#include "curve/hodograph.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "curve/rounding.hpp"

namespace phspline {

using namespace detail;

namespace {

double curvature_at_speed(Complex w0, Complex w1, double speed) {
  const double k = cross(w0, w1);
  return k == 0 ? 0 : 2 * (k / speed) / speed;
}

}  // namespace

PhCubic::PhCubic(const Point& start, Complex w0, Complex w1)
    : PhCubic(start, w0, w1, start + to_point(chord_of(w0, w1))) {
  if (!is_finite(to_complex(end_)) || !std::isfinite(length()) || length() == 0) {
    throw InvalidSegment("a PH cubic must be finite, with a length other than zero");
  }
}

PhCubic PhCubic::line(const Point& start, const Point& end) {
  const Complex w = square_root(to_complex(end - start));
  if (!is_finite(w)) {
    throw InvalidSegment("there is no line from " + to_text(start) + " to " + to_text(end));
  }
  return {start, w, w, end};
}

std::optional<PhCubic> PhCubic::from_bezier(const BezierPoints& control,
                                            double relative_tolerance) {
  const Complex first = to_complex(control[1] - control[0]);
  const Complex middle = to_complex(control[2] - control[1]);
  const Complex last = to_complex(control[3] - control[2]);

  // The root of a short leg would magnify its rounding, so the longer end leg gives both values.
  const bool from_start = magnitude(first) >= magnitude(last);
  const Complex larger = square_root(3.0 * (from_start ? first : last));
  const Complex smaller = 3.0 * middle / larger;
  const double miss = magnitude(smaller * smaller * third - (from_start ? last : first));

  double largest = 0;
  for (const Point& point : control) largest = std::max(largest, largest_part(to_complex(point)));
  const double size = magnitude(first) + magnitude(middle) + magnitude(last);
  if (!std::isfinite(size) ||
      !(miss <= relative_tolerance * size + 8 * coordinate_rounding(largest))) {
    return std::nullopt;
  }
  return from_start ? PhCubic(control[0], larger, smaller, control[3])
                    : PhCubic(control[0], smaller, larger, control[3]);
}

BezierPoints PhCubic::to_bezier() const {
  return {start_, start_ + to_point(w0_ * w0_ / 3.0), end_ - to_point(w1_ * w1_ / 3.0), end_};
}

Complex PhCubic::w(double t) const {
  // From the nearer end: exact at both, and constant on a line.
  return t <= 0.5 ? w0_ + t * (w1_ - w0_) : w1_ - (1 - t) * (w1_ - w0_);
}

Point PhCubic::point(double t) const {
  if (t <= 0.5) return start_ + to_point(t * chord_of(w0_, w(t)));
  return end_ - to_point((1 - t) * chord_of(w(t), w1_));
}

Vector PhCubic::derivative(double t) const {
  const Complex root = w(t);
  return to_point(root * root);
}

Vector PhCubic::tangent(double t) const {
  // Only a straight cubic can stop, and it goes on in the same direction.
  const Complex here = w(t);
  const Complex root = unit(here == 0.0 ? w1_ - w0_ : here);
  return to_point(root * root);
}

Vector PhCubic::normal(double t) const {
  return to_point(left_of(to_complex(tangent(t))));
}

double PhCubic::speed(double t) const {
  const Complex root = w(t);
  return dot(root, root);
}

double PhCubic::curvature(double t) const {
  return curvature_at_speed(w0_, w1_, speed(t));
}

Frame PhCubic::frame(double t) const {
  return {point(t), tangent(t), curvature(t)};
}

double PhCubic::length() const {
  return length_of(w0_, w1_);
}

double PhCubic::arc_length(double t) const {
  return t * length_of(w0_, w(t));
}

std::array<double, 4> PhCubic::arc_length_polynomial() const {
  const Complex change = w1_ - w0_;
  return {0, dot(w0_, w0_), dot(w0_, change), dot(change, change) * third};
}

double PhCubic::parameter_at(double arc_length) const {
  if (arc_length <= 0) return 0;
  if (arc_length >= length()) return 1;
  double low = 0;
  double high = 1;
  double t = arc_length / length();
  // A handful of steps as a rule; the limit is for the triple root at a cusp.
  for (int step = 0; step < 100; ++step) {
    const double excess = this->arc_length(t) - arc_length;
    if (!(std::abs(excess) > 2 * epsilon * arc_length)) break;
    (excess < 0 ? low : high) = t;
    const double next = t - excess / speed(t);
    if (std::abs(next - t) <= 2 * epsilon * t) break;
    t = next > low && next < high ? next : 0.5 * (low + high);
  }
  return t;
}

FixedVector<double, 2> PhCubic::parameters_parallel_to(const Vector& direction) const {
  FixedVector<double, 2> parameters;
  if (is_straight()) return parameters;
  // w² is parallel to the direction where w crosses its root, or the root's perpendicular.
  const Complex root = half_angle(unit(to_complex(direction)));
  for (const Complex line : {root, left_of(root)}) {
    const double before = cross(line, w0_);
    const double t = before / (before - cross(line, w1_));
    if (t >= 0 && t <= 1) parameters.push_back(t);
  }
  if (parameters.size() == 2 && parameters[0] > parameters[1]) {
    std::swap(parameters[0], parameters[1]);
  }
  return parameters;
}

CurvatureExtremes PhCubic::curvature_extremes() const {
  const double fastest = speed(0) >= speed(1) ? 0 : 1;
  return {.least = curvature(fastest),
          .least_parameter = fastest,
          .peak = curvature_at_speed(w0_, w1_, least_speed(w0_, w1_)),
          .peak_parameter = slowest_parameter(w0_, w1_)};
}

double PhCubic::turning_angle() const {
  return is_straight() ? 0 : 2 * angle_between(w0_, w1_);
}

bool PhCubic::is_loop() const {
  return !is_straight() && dot(w0_, w1_) < -angle_rounding * magnitude(w0_) * magnitude(w1_);
}

bool PhCubic::is_straight() const {
  return cross(w0_, w1_) == 0;
}

double PhCubic::area_term(const Point& origin) const {
  const double triangle = 0.5 * cross(to_complex(start_ - origin), to_complex(end_ - start_));
  // Between the chord and the curve. Every cross product of two legs has the factor w0 × w1.
  const double bulge = cross(w0_, w1_) * (dot(w0_, w0_) + 3 * dot(w0_, w1_) + dot(w1_, w1_)) / 30;
  return triangle + bulge;
}

Box PhCubic::bounding_box() const {
  Box box;
  box.extend(start_);
  box.extend(end_);
  for (const Vector& axis : {Vector(1, 0), Vector(0, 1)}) {
    for (const double t : parameters_parallel_to(axis)) box.extend(point(t));
  }
  return box;
}

PhCubic PhCubic::part(double from, double to) const {
  if (!(from >= 0 && from <= 1 && to >= 0 && to <= 1) || from == to) {
    throw InvalidSegment("a PH cubic has no part from " + to_text(from) + " to " + to_text(to));
  }
  if (from > to) return part(to, from).reversed();
  const double scale = std::sqrt(to - from);
  return {point(from), scale * w(from), scale * w(to), point(to)};
}

std::pair<PhCubic, PhCubic> PhCubic::split(double t) const {
  return {part(0, t), part(t, 1)};
}

PhCubic PhCubic::reversed() const {
  return {end_, left_of(w1_), left_of(w0_), start_};
}

PhCubic PhCubic::transformed(const Similarity& map) const {
  const Complex root = square_root(map.factor());
  const auto image = [&](Complex z) { return root * (map.mirrors() ? std::conj(z) : z); };
  return {map(start_), image(w0_), image(w1_), map(end_)};
}

}  // namespace phspline
