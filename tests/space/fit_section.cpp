#include "space/fit_section.hpp"

#include "fitting/approximate/smoothed_knots.hpp"
#include "space/judge.hpp"

namespace phspline::space::test {
namespace {

using Polyline3 = detail::BasicArcLengthPolyline<3>;

constexpr std::array space_continuities{Continuity::g1, Continuity::g2};

/// Whether two polylines can be travelled together within `distance`. For each vertex of `dense`,
/// this keeps the arc lengths of `other` that can be reached there. Its edges count as points, so
/// the caller allows for their length or their height.
bool can_follow(const Points& dense, const Points& other, double distance) {
  // The earliest place that can be reached on each edge, as a part of it.
  std::vector<std::pair<std::size_t, double>> reached{{0, 0.0}};
  const auto near_part = [&](const Point& point, std::size_t edge) {
    const Vector along = other[edge + 1] - other[edge];
    const double foot = along.dot(point - other[edge]) / along.squaredNorm();
    const double room = distance * distance - (other[edge] + foot * along - point).squaredNorm();
    const double half = std::sqrt(std::max(room, 0.0)) / along.norm();
    if (room < 0) return std::pair(1.0, 0.0);
    return std::pair(std::max(foot - half, 0.0), std::min(foot + half, 1.0));
  };
  for (std::size_t i = 1; i < dense.size(); ++i) {
    const Vector step = dense[i] - dense[i - 1];
    const auto passes = [&](const Point& vertex) {
      const double part =
          std::clamp(step.dot(vertex - dense[i - 1]) / step.squaredNorm(), 0.0, 1.0);
      return gap(dense[i - 1] + part * step, vertex) <= distance;
    };
    std::vector<std::pair<std::size_t, double>> next;
    std::size_t done = 0;
    for (auto [edge, part] : reached) {
      if (edge < done) continue;
      for (;; ++edge, part = 0) {
        const auto [low, high] = near_part(dense[i], edge);
        if (std::max(low, part) <= high) next.emplace_back(edge, std::max(low, part));
        done = edge + 1;
        if (edge + 2 == other.size() || !passes(other[edge + 1])) break;
      }
    }
    reached = std::move(next);
  }
  return !reached.empty() && reached.back().first + 2 == other.size() &&
         gap(dense.front(), other.front()) <= distance &&
         gap(dense.back(), other.back()) <= distance;
}

/// Checks all that a fit promises, on its control points.
Curve checked_section_fit(const detail::SpaceSectionFit& fit, const Points& points, bool closed,
                          double tolerance, Continuity continuity) {
  CHECK(fit.deviation <= tolerance);
  Points traced{fit.segments.front().start()};
  double height = 0;
  double least_progress = 1;
  for (const Quintic& segment : fit.segments) {
    const Bezier bezier(segment);
    const Vector chord = (segment.end() - segment.start()).normalized();
    // A chord of so many is within 2% of the tolerance of the curve, by the second derivative.
    double bend = 0;
    for (int i = 0; i < 4; ++i)
      bend = std::max(
          bend,
          20 * (bezier.control[i] - 2 * bezier.control[i + 1] + bezier.control[i + 2]).norm());
    const int steps = std::clamp(static_cast<int>(std::sqrt(bend / (0.16 * tolerance))), 8, 400);
    for (int i = 1; i <= steps; ++i) {
      const Point middle = bezier.point((i - 0.5) / steps);
      traced.push_back(bezier.point(1.0 * i / steps));
      const Vector edge = traced.back() - traced.end()[-2];
      height = std::max(height, cross_of(edge.normalized(), middle - traced.back()).norm());
      least_progress = std::min(least_progress, edge.normalized().dot(chord));
    }
  }
  CHECK(least_progress > -0.3);
  CHECK(can_follow(traced, points, fit.deviation + 1.1 * height + 1e-8));
  Curve curve(fit.segments, {.closed = closed});
  CHECK(curve.corners().empty());
  if (continuity == Continuity::g2 && points.front().norm() < 1e3)
    CHECK(largest_jump(curve) < 1e-6);
  return curve;
}

detail::SpaceSectionFit one_section_fit(const detail::BasicFitTarget<3>& target,
                                        const detail::BasicFitSection<3>& section, Effort effort) {
  return detail::fit_sections(target, std::span(&section, 1), {.effort = effort}).at(0);
}

/// As one section, with free ends or a smooth seam.
Curve fitted_whole(Points points, bool closed, double tolerance, Continuity continuity,
                   Effort effort = Effort::fast) {
  if (closed) points.push_back(points.front());
  const Polyline3 polyline(points, closed);
  const double lap = polyline.length();
  const detail::BasicFitTarget<3> target{polyline, tolerance, 1e-15 * (points.front().norm() + lap),
                                         detail::quintic_family(continuity)};
  detail::SpaceKnot from{.point = points.front(), .has_free_tangent = true};
  detail::SpaceKnot to{.point = points.back(), .has_free_tangent = true};
  if (closed) from = to = detail::smoothed_knot_at(target, 0, -lap / 2, lap / 2);
  to.s = lap;
  return checked_section_fit(one_section_fit(target, {from, to}, effort), points, closed, tolerance,
                             continuity);
}

/// A closed curve of a few harmonics, about 100 across.
Points harmonic_lap(int count, Dice& dice) {
  Points points(count, Point::Zero());
  for (int k = 1; k <= 4; ++k) {
    const Vector a = 25.0 / (k * k) * dice.vector();
    const Vector b = 25.0 / (k * k) * dice.vector();
    for (int i = 0; i < count; ++i)
      points[i] += std::cos(2 * pi * k * i / count) * a + std::sin(2 * pi * k * i / count) * b;
  }
  return points;
}

TEST_CASE("the judge of fits in space sees a miss and a skipped spike") {
  const Points line{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}};
  CHECK(can_follow(line, {{0, 0, 0}, {1.5, 0, 0.09}, {3, 0, 0}}, 0.1));
  CHECK_FALSE(can_follow(line, {{0, 0, 0}, {1.5, 0, 0.11}, {3, 0, 0}}, 0.1));
  CHECK_FALSE(can_follow(line, {{0, 0, 0}, {2.5, 0, 0}, {0.5, 0, 0}, {3, 0, 0}}, 0.1));
}

TEST_CASE("the relief and the trefoil need few quintics, wherever they start") {
  Dice dice(701);
  for (const auto& [shape, tolerance, most] : {std::tuple(&relief, 0.01, 33U),
                                               {&relief, 0.001, 48U},
                                               {&trefoil, 0.01, 11U},
                                               {&trefoil, 0.001, 18U}}) {
    Points points = lap_of(shape, 20'000);
    for (int round = 0; round < 3; ++round) {
      CHECK(fitted_whole(points, true, tolerance, Continuity::g1).segment_count() <= most);
      std::rotate(points.begin(), points.begin() + std::lround(dice.between(0, 19'999)),
                  points.end());
    }
  }
}

TEST_CASE("smooth curves in space are fitted, and noise and G2 cost few more quintics") {
  Dice dice(702);
  std::size_t plain = 0;
  std::size_t best = 0;
  std::size_t g2 = 0;
  std::size_t noisy = 0;
  for (int round = 0; round < 6; ++round) {
    CAPTURE(round);
    Points points = harmonic_lap(1500, dice);
    const bool closed = round % 2 == 0;
    const double tolerance = dice.between(0.005, 0.05);
    plain += fitted_whole(points, closed, tolerance, Continuity::g1).segment_count();
    best += fitted_whole(points, closed, tolerance, Continuity::g1, Effort::best).segment_count();
    g2 += fitted_whole(points, closed, tolerance, Continuity::g2).segment_count();
    for (Point& point : points) point += 0.1 * tolerance * dice.vector();
    noisy += fitted_whole(points, closed, tolerance, Continuity::g1).segment_count();
  }
  CHECK(best <= plain);
  CHECK(2 * g2 < 3 * plain);
  CHECK(2 * noisy < 3 * plain);
}

TEST_CASE("any polyline in space is followed within the tolerance, in order") {
  const char* const asked = std::getenv("PHSPLINE_FITS");
  const int rounds = asked != nullptr ? std::atoi(asked) : 60;
  Dice dice(703);
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    Points points = dice.walk(2 + round % 11, std::exp(dice.between(-4, 1.2)), 20);
    // Straight back along the last edge.
    if (round % 5 == 0) points.emplace_back(0.5 * (points.back() + points.end()[-2]));
    if (round % 7 == 0) {
      for (Point& point : points) point += Vector(5e5, 4e6, 300);
    }
    fitted_whole(points, round % 3 == 0, std::exp(dice.between(-7, 1.5)),
                 space_continuities.at(round % 2), round % 16 < 2 ? Effort::best : Effort::fast);
  }
}

TEST_CASE("a section in space keeps its knots, however poorly they suit it") {
  Dice dice(704);
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const double tolerance = std::exp(dice.between(-6, 0));
    const Points points = dice.walk(2 + round % 3, 0.3, 2);
    const Polyline3 polyline(points, false);
    const auto knot = [&](double s) {
      const Vector tangent = round % 4 < 2 ? dice.vector() : Vector(points[0] - points[1]);
      return detail::SpaceKnot{s, polyline.at(s) + 0.6 * tolerance * dice.vector().normalized(),
                               tangent.normalized()};
    };
    const detail::SpaceKnot from = knot(0);
    const detail::SpaceKnot to = knot(polyline.length());
    const Continuity continuity = space_continuities.at(round % 2);
    const detail::SpaceSectionFit fit = one_section_fit(
        {polyline, tolerance, 1e-14, detail::quintic_family(continuity)}, {from, to}, Effort::fast);
    checked_section_fit(fit, points, false, tolerance, continuity);
    for (const auto& [end, segment, t] :
         {std::tuple(from, fit.segments.front(), 0.0), {to, fit.segments.back(), 1.0}}) {
      CHECK(segment.point(t) == end.point);
      CHECK(gap(segment.tangent(t), end.tangent.normalized()) < 1e-14);
    }
  }
}

TEST_CASE("a straight run in space is one line, and a flat one stays near its plane") {
  Dice dice(705);
  for (const Continuity continuity : space_continuities) {
    const Vector along = dice.vector().normalized();
    const Vector normal = cross_of(along, dice.vector()).normalized();
    Points run;
    for (int i = 0; i <= 200; ++i) run.emplace_back(i * along + 1e-3 * dice.vector());
    const Curve line = fitted_whole(run, false, 0.02, continuity);
    REQUIRE(line.segment_count() == 1);
    CHECK(line.segment(0).is_straight());

    // Only near, within 1% of the tolerance, since the optimiser's differences are one-sided.
    // Points that are all in one plane go to the planar fit instead.
    Points flat = harmonic_lap(1500, dice);
    for (Point& point : flat) point -= point.dot(normal) * normal;
    const Curve curve = fitted_whole(flat, true, 0.01, continuity);
    for (std::size_t i = 0; i < curve.segment_count(); ++i) {
      for (const Point& point : curve.segment(i).to_bezier())
        CHECK(std::abs(point.dot(normal)) < 0.01 * 0.01);
    }
  }
}

TEST_CASE("sections in space agree on the curvature where they meet smoothly") {
  Dice dice(706);
  Points points = harmonic_lap(1500, dice);
  points.push_back(points.front());
  const Polyline3 polyline(points, true);
  const double lap = polyline.length();
  const detail::BasicFitTarget<3> target{polyline, 0.02, 1e-13, detail::SegmentFamily::g2_quintics};
  std::vector<detail::BasicFitSection<3>> sections;
  for (const double part : {0.0, 0.3, 0.301, 0.7}) {
    detail::SpaceKnot knot = detail::smoothed_knot_at(target, part * lap, -lap / 2, 1.5 * lap);
    knot.curvature.setZero();
    if (part > 0) sections.back().to = knot;
    sections.push_back({knot, sections.empty() ? knot : sections.front().from});
  }
  sections.back().to.s = lap;
  detail::SpaceSectionFit whole;
  for (const detail::SpaceSectionFit& fit : detail::fit_sections(target, sections, {}))
    whole.append(fit);
  checked_section_fit(whole, points, true, 0.02, Continuity::g2);
}

}  // namespace
}  // namespace phspline::space::test
