#include "io/drawing/pen.hpp"

#include "curve/invalid_segment.hpp"
#include "curve/rounding.hpp"
#include "io/drawing/welding.hpp"
#include "phspline/error.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// The part of the tolerance that may go to closing gaps and to near misses of a circle or a line.
constexpr double negligible_share = 0.02;

/// In millimetres. Beyond it, a double has no digit left for a tenth of one.
constexpr double largest_coordinate = 1e15;

/// A line is left out if it is shorter than so many roundings of its coordinates, which a transform
/// can make of nothing, or than this length in millimetres.
constexpr double roundings_in_line = 16;
constexpr double shortest_line = 1e-12;

// A conic or a cubic counts as an arc or a line if its control points miss those by this part of
// what is negligible. The parts are small so that a true curve keeps its end tangents.
constexpr double arc_miss_share = 0.1;
constexpr double line_miss_share = 0.01;

/// A cubic is kept as a PH cubic if it is one to this relative error, which allows for a few
/// transforms of what this library wrote in full.
constexpr double ph_cubic_error = 1e-11;

/// Nearer to a cusp than this speed, relative to the length, or straighter than this turn in
/// radians, a PH cubic's own form is ill-conditioned, and it is fitted like any other curve.
constexpr double least_relative_speed = 1e-3;
constexpr double least_cubic_turn = 1e-9;

/// An ellipse whose axes agree to this part of their length is a circle.
constexpr double circle_error = 1e-9;

/// In quarter turns: an arc that is a right angle but for rounding stays one piece.
constexpr double quarter_turn_slack = 1e-6;

/// A path under so many negligible lengths has its ends together without being closed.
constexpr double least_closed_length = 4;

Box box_of(std::initializer_list<Point> points) {
  Box box;
  for (const Point& point : points) box.extend(point);
  return box;
}

}  // namespace

Pen::Pen(const DrawingOptions& options)
    : tolerance_((1 - 2 * negligible_share) * options.tolerance),
      negligible_(negligible_share * options.tolerance),
      degree_(options.degree),
      continuity_(options.continuity) {
  if (degree_ != 3 && degree_ != 5) throw InvalidArgument("the degree must be 3 or 5");
  const auto is_positive = [](double value) { return value > 0 && std::isfinite(value); };
  const double gap = options.gap.value_or(0);
  if (!is_positive(options.tolerance) || !is_positive(options.scale) ||
      !is_positive(options.unit.value_or(1)) || !(gap == 0 || is_positive(gap))) {
    throw InvalidArgument(
        "the tolerance, the scale and the unit must be positive and finite, and the gap not "
        "negative");
  }
}

void Pen::set_element(Element element) {
  // Each filled element has a fill of its own, though it may look like the last.
  if (element.filling || element != sketch_.elements.back())
    sketch_.elements.push_back(std::move(element));
}

Point Pen::placed(const Point& point) const {
  Point image = transform_(point);
  if (!(image.cwiseAbs().sum() < largest_coordinate))
    throw InvalidArgument("a coordinate is not finite, or beyond 1e15 mm");
  return image;
}

void Pen::move_to(const Point& point) {
  end_path();
  local_ = point;
  start_ = here_ = placed(point);
}

void Pen::add_line(const Point& end) {
  is_down_ = true;
  if ((end - here_).norm() <=
      std::max(roundings_in_line * coordinate_rounding(end.cwiseAbs().maxCoeff()), shortest_line))
    return;
  pieces_.emplace_back(Segment::line(std::exchange(here_, end), end));
}

void Pen::add_curve(ParametricCurve curve, const Box& hull, const Point& end) {
  if (hull.size().norm() <= negligible_) return add_line(end);
  pieces_.emplace_back(std::move(curve));
  here_ = end;
}

void Pen::line_to(const Point& point) {
  local_ = point;
  add_line(placed(point));
}

void Pen::quadratic_to(const Point& control, const Point& end, double weight) {
  if (weight == 1)
    return cubic_to(local_ + 2.0 / 3 * (control - local_), end + 2.0 / 3 * (control - end), end);
  const Point a = placed(std::exchange(local_, end));
  const Point b = placed(control);
  const Point c = placed(end);
  const double turn = angle_between(to_complex(b - a), to_complex(c - b));
  const double miss = std::abs((b - a).norm() - (c - b).norm()) +
                      std::abs(weight - std::cos(0.5 * turn)) * (b - a).norm();
  if (miss <= arc_miss_share * negligible_ && (c - a).norm() > negligible_ &&
      std::abs(turn) <= Segment::max_arc_turn) {
    pieces_.emplace_back(Segment::arc(std::exchange(here_, c), c, turn));
    return;
  }
  const auto denominator = [weight](double t) { return 1 + 2 * t * (1 - t) * (weight - 1); };
  const auto shift = [=](double t) {
    return Vector((2 * t * (1 - t) * weight * (b - a) + t * t * (c - a)) / denominator(t));
  };
  const auto derivative = [=](double t) {
    return Vector(
        (2 * (1 - 2 * t) * (weight * (b - a) - (weight - 1) * shift(t)) + 2 * t * (c - a)) /
        denominator(t));
  };
  add_curve({[=](double t) { return Point(a + shift(t)); }, derivative}, box_of({a, b, c}), c);
}

void Pen::cubic_to(const Point& first, const Point& second, const Point& end) {
  local_ = end;
  const BezierPoints p{here_, placed(first), placed(second), placed(end)};
  const Complex chord = to_complex(p[3] - p[0]);
  const auto is_on_chord = [&](const Point& point) {
    const Complex place = to_complex(point - p[0]) / chord;
    return place.real() >= 0 && place.real() <= 1 &&
           std::abs(place.imag()) * magnitude(chord) <= line_miss_share * negligible_;
  };
  const std::optional<PhCubic> exact = PhCubic::from_bezier(p, ph_cubic_error);
  const bool is_regular =
      exact && !exact->is_loop() &&
      std::min(exact->speed(0), exact->speed(1)) > least_relative_speed * exact->length() &&
      dot(exact->w0(), exact->w1()) >= 0 && std::abs(exact->turning_angle()) > least_cubic_turn;
  if (is_regular && magnitude(chord) > negligible_) {
    pieces_.emplace_back(*exact);
    here_ = p[3];
    return;
  }
  if (chord != 0.0 && is_on_chord(p[1]) && is_on_chord(p[2])) return add_line(p[3]);
  const auto point = [p](double t) {
    const double u = 1 - t;
    return t == 1 ? p[3]
                  : Point(p[0] + 3 * u * t * (u * (p[1] - p[0]) + t * (p[2] - p[0])) +
                          t * t * t * (p[3] - p[0]));
  };
  const auto derivative = [p](double t) {
    const double u = 1 - t;
    return Vector(3 * (u * u * (p[1] - p[0]) + 2 * u * t * (p[2] - p[1]) + t * t * (p[3] - p[2])));
  };
  add_curve({point, derivative}, box_of({p[0], p[1], p[2], p[3]}), p[3]);
}

void Pen::ellipse_to(const Point& centre, const Vector& u, const Vector& v, double from,
                     double sweep, const Point& end) {
  local_ = end;
  const Point start = here_;
  const Point last = placed(end);
  const Vector a = transform_.linear * u;
  const Vector b = transform_.linear * v;
  if (!centre.allFinite() || !std::isfinite(a.norm() + b.norm() + from + sweep))
    throw InvalidArgument("an arc is not finite");
  const Vector radial = a * std::cos(from) + b * std::sin(from);
  const Vector along = b * std::cos(from) - a * std::sin(from);
  // Relative to the start, so that a huge radius costs no digits.
  const auto point = [=](double t) {
    return Point(start + along * std::sin(t * sweep) -
                 2 * radial * std::pow(std::sin(0.5 * t * sweep), 2));
  };
  const double size = std::max(a.norm(), b.norm()) * std::abs(sweep);
  if (size <= negligible_) return add_line(last);

  if (!(size < largest_coordinate)) throw InvalidArgument("an arc is longer than 1e15 mm");

  const double side = cross(to_complex(a), to_complex(b)) < 0 ? -1 : 1;
  if (magnitude(to_complex(b) - side * left_of(to_complex(a))) > circle_error * a.norm()) {
    const auto derivative = [=](double t) {
      return Vector(sweep * (along * std::cos(t * sweep) - radial * std::sin(t * sweep)));
    };
    return add_curve({point, derivative}, {Point::Zero(), Point::Constant(size)}, last);
  }
  const int pieces =
      std::max(1, static_cast<int>(std::ceil(std::abs(sweep) / (0.5 * pi) - quarter_turn_slack)));
  for (int i = 1; i <= pieces; ++i) {
    const Point next = i == pieces ? last : point(static_cast<double>(i) / pieces);
    if (next != here_)
      pieces_.emplace_back(Segment::arc(std::exchange(here_, next), next, side * sweep / pieces));
  }
}

void Pen::arc_to(const Point& end, double turn) {
  const Complex chord = to_complex(end - local_);
  if (std::abs(turn) < 1e-12 || chord == 0.0) return line_to(end);
  const Complex radial =
      -left_of(chord) * std::polar(1.0, -0.5 * turn) / (2 * std::sin(0.5 * turn));
  ellipse_to(local_ - to_point(radial), to_point(radial), to_point(left_of(radial)), 0, turn, end);
}

void Pen::trace(const Contour& path) {
  move_to(path.point_at(0));
  for (const Segment& segment : path.segments()) {
    if (segment.is_straight()) {
      line_to(segment.end());
      continue;
    }
    const Affine map = transform_;
    const double size = map.most_stretch() * segment.length();
    add_curve(
        {[=](double t) { return map(segment.point(t)); },
         [=](double t) { return Vector(map.linear * segment.tangent(t) * segment.speed(t)); }},
        {Point::Zero(), Point::Constant(size)}, placed(local_ = segment.end()));
  }
  path.is_closed() ? close_path() : end_path();
}

void Pen::close_path() {
  is_down_ = true;
  if (pieces_.empty()) return end_path();
  if ((here_ - start_).norm() > negligible_) add_line(start_);
  finish_path(true);
}

void Pen::end_path() {
  if (!pieces_.empty()) return finish_path((here_ - start_).norm() <= negligible_);
  if (std::exchange(is_down_, false)) sketch_.dots.push_back(start_);
}

void Pen::finish_path(bool closed) {
  FittedPath fitted = fit_pieces(pieces_, closed, {tolerance_, negligible_, degree_, continuity_});
  if (fitted.deviation)
    sketch_.deviation = std::max(sketch_.deviation, *fitted.deviation + 2 * negligible_);
  Strand strand{std::move(fitted.segments), false, sketch_.elements.size() - 1};
  pieces_.clear();
  is_down_ = false;
  if (closed) close_if_long(strand, least_closed_length * negligible_);
  sketch_.strands.push_back(std::move(strand));
  here_ = start_;
}

Sketch Pen::take_sketch() && {
  end_path();
  return std::move(sketch_);
}

Drawing Pen::finish(std::optional<double> gap) && {
  return finish_drawing(std::move(*this).take_sketch(), {}, gap);
}

Outlines outlines_of(Pen&& pen) try {
  Sketch sketch = std::move(pen).take_sketch();
  Outlines outlines{{}, std::move(sketch.dots), sketch.deviation};
  for (Strand& strand : sketch.strands)
    outlines.paths.emplace_back(std::move(strand.segments),
                                ContourOptions{.closed = strand.closed});
  return outlines;
} catch (const phspline::detail::InvalidSegment& error) {
  fail_on_own_segment(error);
}

}  // namespace phspline::io::detail
