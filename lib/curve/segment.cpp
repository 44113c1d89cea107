// With σ = |w|² and k = w × w', every segment has the derivative w² (base + q / σ²), where
// q = -2 k d for the distance d. If w is linear, k and q are constants, and the one set of formulas
// in this file serves lines, arcs, cubics and their offsets. Quintics go to `QuinticSegment`.

#include "phspline/curve/segment.hpp"

#include "curve/invalid_segment.hpp"
#include "curve/number_text.hpp"
#include "curve/quintic_segment.hpp"
#include "curve/roots.hpp"
#include "curve/rounding.hpp"
#include "curve/segment_evaluator.hpp"
#include "phspline/error.hpp"

namespace phspline {

using namespace detail;

namespace {

/// The cubic with the segment's tangents, for all that depends on them alone.
PhCubic heading_cubic(const SegmentForm& form) {
  return {form.start, form.w0, form.w1, form.end};
}

/// Below this size, x and tan x are the same double.
constexpr double negligible_angle = 1e-8;

/// An end whose speed is under this part of the carried curve's is a cusp. Cusps are found to the
/// rounding of the parameter, but a short piece has lost some digits of its curvature.
constexpr double cusp_speed_ratio = 1e-9;

/// From the nearer end: exact at both, and constant on a line.
Complex root_at(const SegmentForm& form, double t) {
  return t <= 0.5 ? form.w0 + t * (form.w1 - form.w0) : form.w1 - (1 - t) * (form.w1 - form.w0);
}

/// The integral of 1 / σ from 0 to `t`, which is the angle from w0 to w(t) over k.
double sweep(const SegmentForm& form, double t) {
  const double along = dot(form.w0, root_at(form, t));
  const double k = cross(form.w0, form.w1);
  if (!(along > 0)) return std::atan2(k * t, along) / k;
  const double reach = t / along;
  return std::abs(k * reach) < negligible_angle ? reach : std::atan(k * reach) / k;
}

double curvature_where(const Segment& segment, double sigma) {
  const SegmentForm& form = segment.form();
  const double k = cross(form.w0, form.w1);
  return k == 0 ? 0 : 2 * (k / sigma) / std::max(form.base * sigma + segment.carry() / sigma, 0.0);
}

/// The area between a circular arc of length 1 and its chord.
double circular_bulge(double turn) {
  const double square = turn * turn;
  // The difference cancels for a small turn, where four terms of its series reach rounding.
  if (square > 0.01) return 0.5 * (turn - std::sin(turn)) / square;
  return turn / 12 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72)));
}

/// Adds the points at which a curved segment is parallel to an axis.
void extend_by_extremes(const Segment& segment, Box& box) {
  if (segment.is_quintic()) {
    for (const Vector& axis : {Vector(1, 0), Vector(0, 1)}) {
      for (const double t : segment.all_parameters_parallel_to(axis)) box.extend(segment.point(t));
    }
    return;
  }
  // w² is parallel to an axis where w crosses an axis or a diagonal.
  for (const Complex line : {Complex(1, 0), Complex(0, 1), Complex(1, 1), Complex(1, -1)}) {
    const double before = cross(line, start_root(segment));
    const double after = cross(line, end_root(segment));
    if (std::min(before, after) < 0 && std::max(before, after) > 0)
      box.extend(segment.point(before / (before - after)));
  }
}

}  // namespace

Segment::Segment(const SegmentForm& form) noexcept : form_(form) {
  // An arc's size comes from its chord, which stays exact however large the radius.
  // The roots are multiplied first, so that the reversed arc has the same bits.
  carry_ = form.base == 0 ? magnitude(to_complex(form.end - form.start)) *
                                (magnitude(form.w0) * magnitude(form.w1))
                          : -2 * cross(form.w0, form.w1) * form.distance + 0.0;
}

Segment Segment::quintic(const QuinticForm& form) noexcept {
  const QuinticRoot w{form.w0, form.w1, form.w2};
  if (!w.is_straight())
    return SegmentData::curved_quintic(
        {form.start, form.end, form.w0, form.w2, form.base, form.distance}, form.w1);
  // The direction comes from w, since the chord of a sliver is mostly rounding.
  const double chord = magnitude(to_complex(form.end - form.start));
  const double length = form.distance != 0 && chord > 0 ? chord : w.length();
  const Complex along = w.w0 != 0.0 ? w.w0 : w.w1 != 0.0 ? w.w1 : w.w2;
  const Complex root = along == 0.0 ? along : std::sqrt(length) * unit(along);
  return Segment(SegmentForm{form.start, form.end, root, root});
}

QuinticForm Segment::quintic_form() const {
  if (!is_quintic_)
    throw InvalidArgument("this segment is no PH quintic or offset of one: use form");
  return {start(), end(), form_.w0, middle_root_, form_.w1, form_.base, form_.distance};
}

void Segment::refuse_cubic_form() {
  throw InvalidArgument(
      "a SegmentForm cannot describe a PH quintic or its offset: use quintic_form");
}

Segment Segment::line(const Point& start, const Point& end) {
  return PhCubic::line(start, end);
}

Segment Segment::arc(const Point& start, const Point& end, double turn) {
  if (!(std::abs(turn) <= max_arc_turn)) {
    throw InvalidSegment("one arc segment cannot turn by " + degrees_text(turn));
  }
  Segment chord = line(start, end);
  const Complex root = unit(chord.form_.w0);
  const Complex twist = std::polar(1.0, 0.25 * turn);
  const Segment curved(SegmentForm{start, end, root * std::conj(twist), root * twist, 0});
  return std::abs(turn) <= angle_rounding || curved.is_straight() ? chord : curved;
}

SegmentKind Segment::kind() const {
  if (is_quintic_) return form_.distance == 0 ? SegmentKind::quintic : SegmentKind::quintic_offset;
  if (is_straight()) return SegmentKind::line;
  if (form_.base == 0) return SegmentKind::arc;
  return form_.distance == 0 ? SegmentKind::cubic : SegmentKind::offset;
}

double Segment::radius() const {
  if (kind() != SegmentKind::arc) throw InvalidArgument("only an arc has a centre and a radius");
  return 1 / std::abs(curvature(0));
}

Point Segment::centre() const {
  return start() + std::copysign(radius(), curvature(0)) * normal(0);
}

Point Segment::point(double t) const {
  if (is_quintic_) return QuinticSegment(*this).point(t);
  if (carry_ == 0) return heading_cubic(form_).point(t);
  if (t <= 0.5) return start() + to_point(cubic_evaluator_of(*this).displacement(t));
  CubicEvaluator backwards = cubic_evaluator_of(*this);
  backwards.w0 = form_.w1;
  backwards.change = -backwards.change;
  return end() - to_point(backwards.displacement(1 - t));
}

Vector Segment::tangent(double t) const {
  return is_quintic_ ? QuinticSegment(*this).heading().tangent(t) : heading_cubic(form_).tangent(t);
}

Vector Segment::normal(double t) const {
  return is_quintic_ ? QuinticSegment(*this).heading().normal(t) : heading_cubic(form_).normal(t);
}

double Segment::speed(double t) const {
  if (is_quintic_) return std::max(QuinticSegment(*this).signed_speed(t), 0.0);
  const double sigma = std::norm(root_at(form_, t));
  return carry_ == 0 ? sigma : std::max(form_.base * sigma + carry_ / sigma, 0.0);
}

double Segment::curvature(double t) const {
  if (is_quintic_) return QuinticSegment(*this).curvature(t);
  return curvature_where(*this, std::norm(root_at(form_, t)));
}

Frame Segment::frame(double t) const {
  return {point(t), tangent(t), curvature(t)};
}

double Segment::arc_length(double t) const {
  if (is_quintic_) return QuinticSegment(*this).arc_length(t);
  const double along_cubic = t * length_of(form_.w0, root_at(form_, t));
  return carry_ == 0 ? along_cubic
                     : std::max(form_.base * along_cubic + carry_ * sweep(form_, t), 0.0);
}

double Segment::parameter_at(double arc_length) const {
  if (!is_quintic_ && carry_ == 0) return heading_cubic(form_).parameter_at(arc_length);
  if (arc_length <= 0) return 0;
  if (form_.base == 0) {
    // The inverse of `sweep`.
    const double angle = cross(form_.w0, form_.w1) * arc_length / carry_;
    const double reach =
        arc_length / carry_ * (std::abs(angle) < negligible_angle ? 1 : std::tan(angle) / angle);
    const double t = reach * std::norm(form_.w0) / (1 - reach * dot(form_.w0, form_.w1 - form_.w0));
    return std::abs(angle) < 0.5 * pi && t >= 0 ? std::min(t, 1.0) : 1;
  }
  const double whole = length();
  if (arc_length >= whole) return 1;
  const auto excess = [&](double t) {
    return ValueAndSlope{this->arc_length(t) - arc_length, speed(t)};
  };
  return rising_root(excess, 0, 1, arc_length / whole,
                     is_quintic_ ? quintic_resolution : newton_resolution);
}

FixedVector<double, 4> Segment::all_parameters_parallel_to(const Vector& direction) const {
  if (is_quintic_) return parameters_along(root_of(*this), to_complex(direction));
  FixedVector<double, 4> all;
  for (const double t : heading_cubic(form_).parameters_parallel_to(direction)) all.push_back(t);
  return all;
}

FixedVector<double, 2> Segment::parameters_parallel_to(const Vector& direction) const {
  if (!is_quintic_) return heading_cubic(form_).parameters_parallel_to(direction);
  const FixedVector<double, 4> all = all_parameters_parallel_to(direction);
  if (all.size() > 2)
    throw InvalidArgument(
        "there are more than two such parameters: use all_parameters_parallel_to");
  FixedVector<double, 2> few;
  for (const double t : all) few.push_back(t);
  return few;
}

FixedVector<double, 2> Segment::inflections() const {
  return is_quintic_ ? inflections_of(root_of(*this)) : FixedVector<double, 2>();
}

CurvatureRange Segment::curvature_range() const {
  if (is_quintic_) return curvature_range_of(QuinticSegment(*this), root_of(*this));
  const auto [least, least_parameter, peak, peak_parameter] = curvature_extremes();
  return peak < 0 ? CurvatureRange{peak, peak_parameter, least, least_parameter}
                  : CurvatureRange{least, least_parameter, peak, peak_parameter};
}

CurvatureExtremes Segment::curvature_extremes() const {
  if (is_quintic_) return curvature_extremes_of(curvature_range(), root_of(*this));
  const CurvatureExtremes carried = heading_cubic(form_).curvature_extremes();
  if (carry_ == 0) return carried;
  const double slowest = curvature_where(*this, least_speed(form_.w0, form_.w1));
  const double fastest = curvature(carried.least_parameter);
  if (form_.base >= 0) return {fastest, carried.least_parameter, slowest, carried.peak_parameter};
  return {slowest, carried.peak_parameter, fastest, carried.least_parameter};
}

double Segment::bending_energy() const {
  switch (kind()) {
    case SegmentKind::line: return 0;
    case SegmentKind::arc: return turning_angle() * curvature(0);
    case SegmentKind::cubic: return heading_cubic(form_).bending_energy();
    case SegmentKind::offset:
    case SegmentKind::quintic:
    case SegmentKind::quintic_offset: break;
  }
  if (speed(0) <= cusp_speed_ratio * std::norm(form_.w0) ||
      speed(1) <= cusp_speed_ratio * std::norm(form_.w1))
    return infinity;
  return bending_energy_of(root_of(*this), form_.base, form_.distance);
}

double Segment::turning_angle() const {
  return is_quintic_ ? turning_up_to(root_of(*this), 1) : heading_cubic(form_).turning_angle();
}

bool Segment::is_straight() const {
  return is_line(*this);
}

double Segment::area_term(const Point& origin) const {
  // An offset is the sum of the carried curve and of a circular arc, d times the normal. Each adds
  // its own bulge, and the two together add the integral of their cross product.
  const auto with_offset = [&](const auto& heading, Complex carried_chord, double swept) {
    const double triangle = 0.5 * cross(to_complex(start() - origin), to_complex(end() - start()));
    const double circular = swept * swept * circular_bulge(turning_angle());
    if (form_.base == 0) return triangle + circular;
    const double mixed =
        dot(carried_chord, to_complex(tangent(0) + tangent(1))) - 2 * heading.length();
    return triangle + circular + heading.area_term(start()) +
           0.5 * form_.base * form_.distance * mixed;
  };
  if (is_quintic_) {
    const PhQuintic heading = QuinticSegment(*this).heading();
    if (form_.distance == 0) return heading.area_term(origin);
    return with_offset(heading, root_of(*this).chord(), form_.distance * turning_angle());
  }
  if (carry_ == 0) return heading_cubic(form_).area_term(origin);
  return with_offset(heading_cubic(form_), chord_of(form_.w0, form_.w1), carry_ * sweep(form_, 1));
}

Box Segment::bounding_box() const {
  Box box{start().cwiseMin(end()), start().cwiseMax(end())};
  // Most segments keep to one quadrant of directions.
  const RootCone cone = root_cone(*this);
  const Complex first = times(cone.first, cone.first);
  const Complex last = times(cone.last, cone.last);
  const bool keeps_its_quadrant = first.real() * last.real() > 0 &&
                                  first.imag() * last.imag() > 0 && dot(cone.first, cone.last) > 0;
  if (!keeps_its_quadrant && !is_line(*this)) extend_by_extremes(*this, box);
  return box;
}

Segment Segment::part(double from, double to) const {
  if (from > to) return part(to, from).reversed();
  if (is_quintic_) return QuinticSegment(*this).part(from, to);
  const PhCubic cubic = heading_cubic(form_).part(from, to);
  if (carry_ == 0) return cubic;
  SegmentForm form{point(from), point(to), cubic.w0(), cubic.w1(), form_.base, form_.distance};
  // A sliver may be straight to the last bit, and is then a line. So is one of an arc whose ends
  // are rounded to one point, since an arc takes its size from its chord.
  const bool has_lost_its_chord = form_.base == 0 && form.start == form.end;
  if (cubic.is_straight() || has_lost_its_chord) {
    const double length = has_lost_its_chord ? speed(from) * (to - from)
                                             : magnitude(to_complex(form.end - form.start));
    form.w0 = form.w1 = std::sqrt(length) * unit(cubic.w0());
    form.base = 1;
    form.distance = 0;
  }
  return Segment(form);
}

Segment Segment::reversed() const {
  if (is_quintic_) return QuinticSegment(*this).reversed();
  Segment back = *this;
  reverse_segment(back);
  return back;
}

Segment Segment::transformed(const Similarity& map) const {
  if (is_quintic_) return QuinticSegment(*this).transformed(map);
  const PhCubic cubic = heading_cubic(form_).transformed(map);
  if (cubic.is_straight() && form_.base != 1) return line(cubic.start(), cubic.end());
  const double distance = (map.mirrors() ? -map.scale() : map.scale()) * form_.distance + 0.0;
  return Segment(
      SegmentForm{cubic.start(), cubic.end(), cubic.w0(), cubic.w1(), form_.base, distance});
}

Segment Segment::with_ends(const Point& new_start, const Point& new_end) const {
  Segment chord = line(new_start, new_end);
  if (is_straight()) return chord;
  const Complex root = chord.form_.w0 / square_root(SegmentEvaluator(*this).displacement(1));
  if (!is_finite(root)) throw InvalidSegment("a segment whose ends meet cannot be given others");
  if (is_quintic_) {
    return quintic({new_start, new_end, root * form_.w0, root * middle_root_, root * form_.w1,
                    form_.base, std::norm(root) * form_.distance});
  }
  const Segment moved(SegmentForm{new_start, new_end, root * form_.w0, root * form_.w1, form_.base,
                                  std::norm(root) * form_.distance});
  return moved.is_straight() ? chord : moved;
}

}  // namespace phspline
