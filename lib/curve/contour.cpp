#include "phspline/curve/contour.hpp"

#include <utility>

#include "curve/chain.hpp"
#include "curve/checks.hpp"
#include "curve/contour_data.hpp"
#include "curve/invalid_segment.hpp"
#include "curve/joints.hpp"
#include "curve/quintic_segment.hpp"
#include "curve/segment_evaluator.hpp"

namespace phspline {

using namespace detail;

namespace {

/// How far an offset's speed may dip below zero at a cusp, as a part of the carried curve's speed.
/// It leaves room for the curvature of a short piece, and for numbers that went through text.
constexpr double cusp_speed_slack = 1e-6;

/// In quarter turns. An angle that went through text may exceed a multiple by the first without
/// getting another piece. Closing an arc moves its end, so that takes an angle within the second.
constexpr double quarter_turn_slack = 1e-9;
constexpr double whole_turn_slack = 1e-12;

/// The rounding of the rate of turning. A piece that was cut from beside a near-cusp of a quintic
/// inherits the relative rounding of w there.
constexpr double cubic_turning_noise = 64 * epsilon;
constexpr double quintic_turning_noise = 16 * epsilon / least_root_ratio;

/// `noise` is the rounding of the rate of turning, times the distance.
bool is_past_a_cusp(double speed, double sigma, double noise) {
  return speed < -(cusp_speed_slack * sigma + std::abs(noise));
}

void check_quintic_form(const Segment& segment, std::size_t index) {
  const QuinticSegment quintic(segment);
  const QuinticRoot w = quintic.root();
  const double distance = distance_of(segment);
  if (!std::isfinite(w.length())) refuse_segment(index, "is not finite");
  if (distance == 0 && base_of(segment) == 1) {
    if (stops(w)) refuse_segment(index, "stops on its way, where its curvature is infinite");
    return;
  }
  if (std::abs(base_of(segment)) != 1 || distance == 0 || !std::isfinite(distance) || !w.is_acute())
    refuse_segment(index, "is no quintic or offset of one");
  if (quintic.is_clear_of_cusps()) return;
  for (const double t : curvature_turning_points(w)) {
    if (is_past_a_cusp(quintic.signed_speed(t), std::norm(w.at(t)),
                       quintic_turning_noise * distance))
      refuse_segment(index, "runs through a cusp");
  }
}

void check_form(const Segment& segment, std::size_t index) {
  if (segment.is_quintic()) return check_quintic_form(segment, index);
  const SegmentForm& form = segment.form();
  const bool is_plain = form.base == 1 && form.distance == 0;
  const bool is_possible = is_plain || (std::abs(form.base) <= 1 && std::isfinite(form.distance) &&
                                        !segment.is_straight() && dot(form.w0, form.w1) > 0 &&
                                        (form.base != 0) == (form.distance != 0));
  if (!is_possible) refuse_segment(index, "is no line, arc, cubic or offset");
  if (is_plain || form.base == 0) return;
  // σ is at least its least Bernstein coefficient, which settles most offsets without a root.
  const double least = std::min({std::norm(form.w0), dot(form.w0, form.w1), std::norm(form.w1)});
  if (form.base > 0 && least * least > -segment.carry()) return;
  // The speed is least where σ is least, or greatest.
  const double sigma = form.base > 0 ? least_speed(form.w0, form.w1)
                                     : std::max(std::norm(form.w0), std::norm(form.w1));
  if (is_past_a_cusp(form.base * sigma + segment.carry() / sigma, sigma,
                     cubic_turning_noise * form.distance))
    refuse_segment(index, "runs through a cusp");
}

/// The length of a segment that is what it says, and whose formula leads to its end.
double checked_length(const Segment& segment, std::size_t index, double noise) {
  // The usual quintic is worth measuring inline, since splines have millions of them. Passing this
  // implies passing the full checks.
  if (segment.is_quintic() && base_of(segment) == 1 && distance_of(segment) == 0) {
    const QuinticRoot w = root_of(segment);
    const double length = w.length();
    const Complex miss = w.chord() - to_complex(segment.end() - segment.start());
    const bool cannot_stop =
        w.is_acute() && std::min(std::norm(w.w0), std::norm(w.w2)) > least_root_ratio * length;
    if (cannot_stop &&
        std::abs(miss.real()) + std::abs(miss.imag()) < smooth_joint_angle * length + noise)
      return length;
  }
  check_form(segment, index);
  const double length = segment.length();
  const Complex reach = segment.is_quintic() ? quintic_evaluator_of(segment).displacement(1)
                                             : cubic_evaluator_of(segment).displacement(1);
  const Complex miss = reach - to_complex(segment.end() - segment.start());
  const bool plainly_reaches =
      length > 0 && std::isfinite(length) &&
      std::abs(miss.real()) + std::abs(miss.imag()) < smooth_joint_angle * length + noise;
  // An offset of less than the rounding may cancel to no length at all, and does no harm.
  if (!plainly_reaches)
    check_reaches_its_end(segment, reach, is_polynomial(segment) ? length : length + noise, index,
                          noise);
  return length;
}

/// Stricter than a spline's check, so that any program that reads the control points agrees.
bool is_kinked(const Segment& before, const Segment& after, double rounding) {
  const Complex arriving = end_root(before);
  const Complex leaving = start_root(after);
  const double allowed = 2 * surely_smooth_slope;
  // Most joints are smooth by far, and need no division.
  if (std::abs(cross(arriving, leaving)) < surely_smooth_slope * std::abs(dot(arriving, leaving)))
    return false;
  const double slope = std::abs(cross(arriving, leaving) / dot(arriving, leaving));
  if (slope <= allowed) return false;
  return !(slope <=
           allowed + 0.5 * direction_rounding(std::min(before.speed(1), after.speed(0)), rounding));
}

}  // namespace

Contour::Contour(std::vector<Segment> segments, const ContourOptions& options)
    : Contour(ContourData::partly_checked(std::move(segments), {}, options)) {}

Contour::Contour(ContourData& data) {
  const std::size_t count = data.segments.size();
  if (count == 0) throw InvalidSegment("a contour needs at least one segment");
  check_rounding(data.rounding);
  // Each knot holds its segment's checked length, or 0, until the sum below has passed it.
  double own_rounding = data.knots.empty() ? 0 : data.rounding;
  data.knots.resize(count + 1);
  const std::span<double> knots = data.knots;
  double reach = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (knots[i] > 0) continue;
    own_rounding = std::max(own_rounding, rounding_of(data.segments[i]));
    reach = std::max(reach, std::abs(distance_of(data.segments[i])));
  }
  const double noise =
      joint_roundings * std::max({own_rounding, data.rounding, coordinate_rounding(reach)});
  if (data.rounding == 0) data.rounding = own_rounding;

  const auto check_with_next_joint = [&](std::size_t i) {
    Segment& segment = data.segments[i];
    double length = checked_length(segment, i, noise);
    data.has_quintics = data.has_quintics || segment.is_quintic();
    if (i + 1 == count && !data.closed) return length;
    const std::size_t next = i + 1 < count ? i + 1 : 0;
    const Point joint = data.segments[next].start();
    if (joint != segment.end()) {
      check_meets(segment, data.segments[next], next, noise);
      segment = pinned(segment, segment.start(), joint);
      length = segment.length();
      if (length == 0 && base_of(segment) == 0) refuse_segment(i, "has no length");
    }
    if (is_kinked(segment, data.segments[next], own_rounding)) data.corners.push_back(next);
    return length;
  };
  CompensatedSum total;
  for (std::size_t i = 0; i <= count; ++i) {
    data.has_quintics = data.has_quintics || knots[i] > 0;
    for (; knots[i] > 0; ++i) total.add(std::exchange(knots[i], total.value()));
    knots[i] = total.value();
    if (i < count) total.add(check_with_next_joint(i));
  }
  std::sort(data.corners.begin(), data.corners.end());
  check_measurable(total.value(), data.rounding);
  data_ = std::make_shared<const ContourData>(std::move(data));
}

Contour Contour::polyline(std::span<const Point> points, bool closed) {
  double largest = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    largest = std::max(largest, largest_part(checked_point(points[i], i)));
  std::vector<Segment> edges = edges_through<Segment>(
      points, largest, closed,
      [](const Point& a, const Point& b) { return magnitude(to_complex(a - b)); });
  return Contour(std::move(edges), {.closed = closed});
}

Contour Contour::arc_about(const Point& centre, const Point& start, double turn) {
  const double quarters = std::abs(turn) / (0.5 * pi);
  if (!(quarters > 0 && quarters <= 4 + quarter_turn_slack))
    throw InvalidArgument("an arc cannot turn by " + degrees_text(turn));
  const bool closed = quarters >= 4 - whole_turn_slack;
  const int count = std::max(1, static_cast<int>(std::ceil(quarters - quarter_turn_slack)));
  const double step = closed ? std::copysign(0.5 * pi, turn) : turn / count;
  const Complex ray = to_complex(start - centre);
  std::vector<Segment> pieces;
  Complex quarter_turned = ray;
  for (int i = 1; i <= count; ++i) {
    quarter_turned = turn > 0 ? left_of(quarter_turned) : -left_of(quarter_turned);
    // Sine and cosine would miss the round numbers of a right angle.
    const Complex turned =
        std::abs(step) == 0.5 * pi ? quarter_turned : ray * std::polar(1.0, i * step);
    const Point end = closed && i == count ? start : Point(centre + to_point(turned));
    pieces.push_back(Segment::arc(pieces.empty() ? start : pieces.back().end(), end, step));
  }
  return Contour(std::move(pieces), {.closed = closed});
}

Contour Contour::circle(const Point& centre, double radius) {
  if (!(radius > 0)) throw InvalidArgument("a circle cannot have the radius " + to_text(radius));
  return arc_about(centre, centre + Vector(radius, 0), 2 * pi);
}

bool Contour::is_closed() const {
  return spline_ ? spline_->is_closed() : data_->closed;
}

std::size_t Contour::segment_count() const {
  return spline_ ? spline_->segment_count() : data_->segments.size();
}

Segment Contour::segment(std::size_t index) const {
  if (spline_) return spline_->segment(index);
  if (index >= data_->segments.size()) check_index(index, segment_count(), "segment");
  return data_->segments[index];
}

std::vector<Segment> Contour::segments() const {
  if (!spline_) return data_->segments;
  std::vector<Segment> all;
  all.reserve(segment_count());
  for (std::size_t i = 0; i < spline_->segment_count(); ++i) all.emplace_back(spline_->segment(i));
  return all;
}

std::span<const std::size_t> Contour::corners() const {
  return spline_ ? spline_->corners() : data_->corners;
}

double Contour::rounding() const {
  return spline_ ? spline_->rounding() : data_->rounding;
}

bool Contour::has_quintics() const {
  return !spline_ && data_->has_quintics;
}

double Contour::length() const {
  return knot_arc_lengths().back();
}

std::span<const double> Contour::knot_arc_lengths() const {
  return spline_ ? spline_->knot_arc_lengths() : data_->knots;
}

double Contour::arc_length(const Location& location) const {
  return arc_length_on(*this, location);
}

Location Contour::locate(double arc_length) const {
  return locate_on(*this, arc_length);
}

Point Contour::point_at(double arc_length) const {
  const Location location = locate(arc_length);
  return segment(location.segment).point(location.parameter);
}

Frame Contour::frame_at(double arc_length) const {
  const Location location = locate(arc_length);
  return segment(location.segment).frame(location.parameter);
}

double Contour::bending_energy() const {
  return bending_energy_of(*this);
}

TightestBends Contour::tightest_bends() const {
  return tightest_bends_of(*this);
}

double Contour::max_curvature() const {
  return max_curvature_of(*this);
}

double Contour::signed_area() const {
  return signed_area_of(*this);
}

Box Contour::bounding_box() const {
  return bounding_box_of(*this);
}

Contour Contour::part(double from, double to) const {
  if (spline_) return spline_->part(from, to);
  std::vector<Segment> pieces;
  visit_part(*this, from, to,
             [&](std::size_t /*index*/, const Segment& piece) { pieces.push_back(piece); });
  return Contour(std::move(pieces), {.rounding = rounding()});
}

Contour Contour::reversed() const {
  if (spline_) return spline_->reversed();
  std::vector<Segment> pieces(data_->segments.rbegin(), data_->segments.rend());
  for (Segment& piece : pieces) piece = piece.reversed();
  return Contour(std::move(pieces), {is_closed(), rounding()});
}

Contour Contour::transformed(const Similarity& map) const {
  if (spline_) return spline_->transformed(map);
  std::vector<Segment> pieces;
  pieces.reserve(segment_count());
  // Moving towards the origin does not undo the rounding that happened far from it.
  double new_rounding = rounding() * map.scale();
  for (const Segment& segment : data_->segments) {
    const Segment image = segment.transformed(map);
    new_rounding = std::max(new_rounding, rounding_of(image));
    if (image.start() != image.end() || segment.start() == segment.end()) pieces.push_back(image);
  }
  return Contour(std::move(pieces), {is_closed(), new_rounding});
}

Contour Contour::closed() const {
  if (is_closed()) return *this;
  std::vector<Segment> pieces = segments();
  const Point start = pieces.front().start();
  const Point end = pieces.back().end();
  if (magnitude(to_complex(end - start)) > rounding()) pieces.push_back(Segment::line(end, start));
  return Contour(std::move(pieces), {true, rounding()});
}

bool operator==(const Contour& first, const Contour& second) {
  return are_the_same(first, second);
}

}  // namespace phspline
