#pragma once

// Brute force on the control points of curves in space, and seeded curves to try it on.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "phspline/space.hpp"
#include "support/checks.hpp"

namespace phspline::space::test {

using phspline::test::integrate;
using phspline::test::message_of;
using Points = std::vector<Point>;

inline constexpr double pi = std::numbers::pi;

inline double gap(const Point& a, const Point& b) {
  return (a - b).norm();
}

inline Vector cross_of(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// An ordinary Bézier curve, by de Casteljau's rule.
struct Bezier {
  explicit Bezier(const Quintic& quintic) : control(quintic.to_bezier()) {}

  [[nodiscard]] Vector derivative(int order, double t) const {
    BezierPoints p = control;
    for (int level = 0; level < 5; ++level) {
      for (int i = 0; i + level < 5; ++i)
        p[i] =
            level < order ? Vector((5 - level) * (p[i + 1] - p[i])) : p[i] + t * (p[i + 1] - p[i]);
    }
    return p[0];
  }
  [[nodiscard]] Point point(double t) const { return derivative(0, t); }
  [[nodiscard]] Vector tangent(double t) const { return derivative(1, t).normalized(); }

  [[nodiscard]] Vector curvature(double t) const {
    const Vector second = derivative(2, t);
    return (second - second.dot(tangent(t)) * tangent(t)) / derivative(1, t).squaredNorm();
  }

  [[nodiscard]] double torsion(double t) const {
    const Vector area = cross_of(derivative(1, t), derivative(2, t));
    return area.dot(derivative(3, t)) / area.squaredNorm();
  }

  [[nodiscard]] double length(double to = 1) const {
    return integrate([this](double t) { return derivative(1, t).norm(); }, 0, to);
  }

  BezierPoints control;
};

inline double control_gap(const Quintic& first, const Quintic& second) {
  double most = 0;
  for (int i = 0; i < 6; ++i)
    most = std::max(most, gap(first.to_bezier()[i], second.to_bezier()[i]));
  return most;
}

inline double control_gap(const Curve& first, const Curve& second) {
  if (first.segment_count() != second.segment_count()) return INFINITY;
  double most = 0;
  for (std::size_t i = 0; i < first.segment_count(); ++i)
    most = std::max(most, control_gap(first.segment(i), second.segment(i)));
  return most;
}

/// The largest jump, at a joint that is no corner, of the tangent, or of the curvature times the
/// shorter segment's length, as a part of that product where it is over 1.
inline double largest_jump(const Curve& curve) {
  const std::size_t count = curve.segment_count();
  double most = 0;
  for (std::size_t i = curve.is_closed() ? 0 : 1; i < count; ++i) {
    if (std::binary_search(curve.corners().begin(), curve.corners().end(), i)) continue;
    const Quintic before = curve.segment((i + count - 1) % count);
    const Bezier a(before);
    const Bezier b(curve.segment(i));
    const double unit =
        std::max(1 / std::min(before.length(), curve.segment(i).length()), b.curvature(0).norm());
    most = std::max(
        {most, gap(a.tangent(1), b.tangent(0)), gap(a.curvature(1), b.curvature(0)) / unit});
  }
  return most;
}

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) / 4294967296.0;
  }
  double gaussian() {
    const double size = std::sqrt(-2 * std::log(1 - between(0, 1)));
    return size * std::cos(between(0, 2 * pi));
  }
  Vector vector() { return Vector{{gaussian(), gaussian(), gaussian()}}; }
  Spinor spinor(double mean, double spread) {
    return {{mean + spread * gaussian(), spread * gaussian()},
            {spread * gaussian(), spread * gaussian()}};
  }

  /// With a rotation, a scale, a shift, and every other time a mirror.
  Similarity similarity() {
    const Vector axis = vector();
    const Similarity turn = Similarity::rotation(between(-pi, pi), axis);
    const Similarity shift = Similarity::translation(5 * vector());
    const double scale = between(0.5, 2);
    return shift * turn * Similarity::scaling(between(0, 1) < 0.5 ? scale : -scale);
  }

  /// From nearly straight to looping.
  Quintic quintic() {
    const double spread = std::pow(10, between(-2.5, -0.3));
    const Quintic along_x{vector(), spinor(1, spread), spinor(1, spread), spinor(1, spread)};
    return along_x.transformed(similarity());
  }

  /// Steps that vary by up to the factor `unevenness`, with Gaussian turns.
  Points walk(int count, double turn, double unevenness) {
    Points points{vector()};
    for (Vector heading = vector().normalized(); std::ssize(points) < count;) {
      const Vector aside = cross_of(heading, vector()).normalized();
      const double angle = turn * gaussian();
      heading = (std::cos(angle) * heading + std::sin(angle) * aside).normalized();
      points.emplace_back(points.back() + std::pow(unevenness, between(-0.5, 0.5)) * heading);
    }
    return points;
  }

  /// Quintics of every shape end to end, with a corner or a line here and there.
  Curve chain(int count, bool closed) {
    const Points points = walk(count, 0.8, 4);
    std::vector<Quintic> segments;
    Vector tangent = vector();
    for (int i = closed ? 0 : 1; i < count; ++i) {
      const Point& from = points[(i + count - 1) % count];
      const Vector chord = points[i] - from;
      if (between(0, 1) < 0.2) tangent = chord.normalized() + 0.5 * vector();
      const Vector next = chord.normalized() + 0.5 * vector();
      segments.push_back(between(0, 1) < 0.2
                             ? Quintic::line(from, points[i])
                             : *solve_quintic_g1({from, tangent}, {points[i], next}));
      tangent = segments.back().tangent(1);
    }
    return Curve(segments, {.closed = closed});
  }

 private:
  std::mt19937 engine_;
};

inline Point trefoil(double a) {
  const double radius = 50 + 15 * std::cos(3 * a);
  return {radius * std::cos(2 * a), radius * std::sin(2 * a), 20 * std::sin(3 * a)};
}

inline Point relief(double a) {
  const double radius = 50 + 10 * std::cos(5 * a) + 4 * std::sin(11 * a);
  return {radius * std::cos(a), radius * std::sin(a), 8 * std::sin(7 * a)};
}

/// Points of one of those two, even in a.
inline Points lap_of(Point (*shape)(double), int count) {
  Points points;
  points.reserve(count);
  for (int i = 0; i < count; ++i) points.push_back(shape(2 * pi * i / count));
  return points;
}

}  // namespace phspline::space::test
