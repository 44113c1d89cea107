#include "phspline/space/curve.hpp"

#include <algorithm>
#include <utility>

#include "curve/chain.hpp"
#include "curve/checks.hpp"
#include "curve/joints.hpp"
#include "space/checks.hpp"
#include "space/curve_data.hpp"

namespace phspline::space {

using namespace detail;

namespace {

double rounding_of_ends(const Quintic& segment) {
  return coordinate_rounding(
      std::max(largest_coordinate(segment.start()), largest_coordinate(segment.end())));
}

/// The length of a segment that does not stop, and whose formula leads to its end.
double checked_quintic_length(const Quintic& segment, std::size_t index, double noise) {
  const SpinorRoot w = root_of(segment);
  const double length = w.length();
  const auto [x, y, z] = chord_miss(w, segment.end() - segment.start());
  // The sum of the sizes needs no root, and is no less than the length of the miss.
  const double most_miss = std::abs(x) + std::abs(y) + std::abs(z);
  if (!std::isfinite(most_miss + length)) refuse_segment(index, "is not finite");
  if (length == 0 || most_miss > smooth_joint_angle * length + noise)
    check_miss(magnitude(Vector(x, y, z)), length, index, noise);
  const bool cannot_stop =
      w.is_acute() && std::min(dot(w.w0, w.w0), dot(w.w2, w.w2)) > least_root_ratio * length;
  if (!cannot_stop && stops_in_space(w))
    refuse_segment(index, "stops on its way, where it has no tangent");
  return length;
}

/// By the rule of `Contour`.
bool meet_in_a_corner(const Quintic& before, const Quintic& after, double rounding) {
  // Their ratio is the tangent of half the angle.
  const Complex across = cross(before.w2(), after.w0());
  const Complex along = inner(before.w2(), after.w0());
  if (largest_part(across) < surely_smooth_slope * largest_part(along)) return false;
  const double slower = std::min(before.speed(1), after.speed(0));
  return !(magnitude(across) <=
           (2 * surely_smooth_slope + 0.5 * direction_rounding(slower, rounding)) *
               magnitude(along));
}

}  // namespace

Curve::Curve(std::vector<Quintic> segments, const CurveOptions& options) {
  const std::size_t count = segments.size();
  if (count == 0) throw InvalidSegment("a curve needs at least one segment");
  check_rounding(options.rounding);
  SpaceCurveData data{std::move(segments), {}, {}, options.closed, options.rounding};
  for (std::size_t i = 0; i < count && options.rounding == 0; ++i)
    data.rounding = std::max(data.rounding, rounding_of_ends(data.segments[i]));

  data.knots.reserve(count + 1);
  CompensatedSum total;
  for (std::size_t i = 0; i < count; ++i) {
    Quintic& segment = data.segments[i];
    const double rounding =
        std::max(data.rounding, coordinate_rounding(largest_coordinate(segment.end())));
    const double noise = joint_roundings * rounding;
    const double length = checked_quintic_length(segment, i, noise);
    data.knots.push_back(total.value());
    total.add(length);
    if (i + 1 == count && !data.closed) break;
    const std::size_t next = i + 1 < count ? i + 1 : 0;
    const Point joint = data.segments[next].start();
    if (joint != segment.end()) {
      check_gap(magnitude(joint - segment.end()), length, next, noise);
      segment = quintic_of(segment.start(), root_of(segment), joint);
    }
    if (meet_in_a_corner(segment, data.segments[next], rounding)) data.corners.push_back(next);
  }
  data.knots.push_back(total.value());
  std::sort(data.corners.begin(), data.corners.end());
  check_measurable(total.value(), data.rounding);
  data_ = std::make_shared<const SpaceCurveData>(std::move(data));
}

Curve Curve::polyline(std::span<const Point> points, bool closed) {
  double largest = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    largest = std::max(largest, largest_coordinate(checked_space_point(points[i], i)));
  std::vector<Quintic> edges = edges_through<Quintic>(
      points, largest, closed, [](const Point& a, const Point& b) { return magnitude(a - b); });
  return Curve(std::move(edges), {.closed = closed});
}

bool Curve::is_closed() const {
  return data_->closed;
}

std::size_t Curve::segment_count() const {
  return data_->segments.size();
}

Quintic Curve::segment(std::size_t index) const {
  if (index >= segment_count()) check_index(index, segment_count(), "segment");
  return data_->segments[index];
}

std::vector<Quintic> Curve::segments() const {
  return data_->segments;
}

std::span<const std::size_t> Curve::corners() const {
  return data_->corners;
}

double Curve::rounding() const {
  return data_->rounding;
}

double Curve::length() const {
  return data_->knots.back();
}

std::span<const double> Curve::knot_arc_lengths() const {
  return data_->knots;
}

double Curve::arc_length(const Location& location) const {
  return arc_length_on(*this, location);
}

Location Curve::locate(double arc_length) const {
  return locate_on(*this, arc_length);
}

Point Curve::point_at(double arc_length) const {
  const auto [index, t] = locate(arc_length);
  return data_->segments[index].point(t);
}

Vector Curve::tangent_at(double arc_length) const {
  const auto [index, t] = locate(arc_length);
  return data_->segments[index].tangent(t);
}

double Curve::curvature_at(double arc_length) const {
  const auto [index, t] = locate(arc_length);
  return data_->segments[index].curvature(t);
}

double Curve::torsion_at(double arc_length) const {
  const auto [index, t] = locate(arc_length);
  return data_->segments[index].torsion(t);
}

State Curve::state_at(double arc_length) const {
  const auto [index, t] = locate(arc_length);
  return data_->segments[index].state(t);
}

Bend Curve::tightest_bend() const {
  Bend bend;
  for (std::size_t i = 0; i < segment_count(); ++i) {
    const double t = data_->segments[i].tightest_parameter();
    const double radius = 1 / data_->segments[i].curvature(t);
    if (radius < bend.radius) bend = {radius, arc_length({i, t})};
  }
  return bend;
}

double Curve::max_curvature() const {
  return 1 / tightest_bend().radius;
}

Box Curve::bounding_box() const {
  return bounding_box_of(*this);
}

Curve Curve::part(double from, double to) const {
  std::vector<Quintic> pieces;
  visit_part(*this, from, to,
             [&](std::size_t /*index*/, const Quintic& piece) { pieces.push_back(piece); });
  return Curve(std::move(pieces), {.rounding = rounding()});
}

Curve Curve::reversed() const {
  std::vector<Quintic> pieces(data_->segments.rbegin(), data_->segments.rend());
  for (Quintic& piece : pieces) piece = piece.reversed();
  return Curve(std::move(pieces), {is_closed(), rounding()});
}

Curve Curve::transformed(const Similarity& map) const {
  std::vector<Quintic> pieces = segments();
  // Moving towards the origin does not undo the rounding that happened far from it.
  double new_rounding = rounding() * map.scale();
  for (Quintic& piece : pieces) {
    piece = piece.transformed(map);
    new_rounding = std::max(new_rounding, rounding_of_ends(piece));
  }
  return Curve(std::move(pieces), {is_closed(), new_rounding});
}

Curve Curve::closed() const {
  if (is_closed()) return *this;
  std::vector<Quintic> pieces = segments();
  const Point start = pieces.front().start();
  const Point end = pieces.back().end();
  if (magnitude(end - start) > rounding()) pieces.push_back(Quintic::line(end, start));
  return Curve(std::move(pieces), {true, rounding()});
}

bool operator==(const Curve& first, const Curve& second) {
  return are_the_same(first, second);
}

}  // namespace phspline::space
