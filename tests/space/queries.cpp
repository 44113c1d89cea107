#include "simd/targets.hpp"
#include "space/judge.hpp"

namespace phspline::space::test {
namespace {

/// Coarse and wild, or dense and smooth, which take different ways through the kernels.
Curve curve_to_query(Dice& dice, int round) {
  if (round % 3 == 2) return interpolate(lap_of(relief, 700), {.closed = round % 2 == 0}).curve;
  return dice.chain(round % 3 == 0 ? 40 : 2, round % 2 == 0);
}

TEST_CASE("batches in space agree with single queries") {
  Dice dice(8);
  for (int round = 0; round < 6; ++round) {
    CAPTURE(round);
    const Curve curve = curve_to_query(dice, round);
    const Frames frames(curve);
    for (const std::size_t count : {1, 9, 3001}) {
      const double laps = curve.is_closed() ? 1 : 0;
      std::vector<double> listed(count);
      for (double& s : listed) s = dice.between(-laps, 1 + laps) * curve.length();
      const Steps steps{0.01, (curve.length() - 0.01) / static_cast<double>(count)};
      Points points(count);
      std::vector<State> states(count);
      std::vector<Frame> triads(count);
      const auto worst = [&](const auto& places, const auto& arc_length_of) {
        sample(curve, places, points);
        sample(curve, places, states);
        sample(frames, places, triads);
        double sum = 0;
        for (std::size_t i = 0; i < count; i += 1 + count / 200) {
          const State state = curve.state_at(arc_length_of(i));
          sum += gap(points[i], state.point) + gap(states[i].point, state.point) +
                 gap(triads[i].point, state.point) + gap(states[i].tangent, state.tangent) +
                 gap(states[i].curvature, state.curvature) / (1 + state.curvature.norm()) +
                 gap(triads[i].tangent, state.tangent) +
                 gap(triads[i].normal, frames.normal_at(arc_length_of(i)));
        }
        return sum;
      };
      CHECK(worst(listed, [&](std::size_t i) { return listed[i]; }) < 1e-9);
      CHECK(worst(steps, [&](std::size_t i) { return steps.start + i * steps.step; }) < 1e-9);
      sample_evenly(curve, points);
      CHECK(points.back() == curve.point_at(count > 1 ? curve.length() : 0));
    }
  }
  Points two(2);
  CHECK_THROWS_AS(sample(dice.chain(3, false), Steps{0, 1e3}, two), InvalidArgument);
}

TEST_CASE("every instruction set gives the same bits in space") {
  phspline::test::check_same_on_every_target([] {
    Dice dice(9);
    const Frames frames(dice.chain(30, true));
    Points values;
    for (const std::size_t count : {50, 1500}) {
      std::vector<Frame> triads(count);
      std::vector<State> states(count);
      sample_evenly(frames, triads);
      sample_evenly(frames.curve(), states);
      for (std::size_t i = 0; i < count; ++i)
        values.insert(values.end(), {triads[i].point, triads[i].normal, states[i].curvature});
    }
    return values;
  });
}

/// The normal at the end, by the double reflection of Wang, Jüttler, Zheng and Liu.
Vector reflected_normal(const Curve& curve, Vector normal, int steps) {
  const auto reflect = [](const Vector& v, const Vector& mirror) -> Vector {
    return v - 2 * v.dot(mirror) / mirror.squaredNorm() * mirror;
  };
  Vector tangent = Bezier(curve.segment(0)).tangent(0);
  for (const Quintic& segment : curve.segments()) {
    const Bezier bezier(segment);
    for (int i = 0; i <= steps; ++i) {
      const Vector next = bezier.tangent(1.0 * i / steps);
      // At a joint there is no step, and the two mirrors make the least rotation.
      const Vector mirror =
          i == 0 ? tangent + next
                 : Vector(bezier.point(1.0 * i / steps) - bezier.point((i - 1.0) / steps));
      normal = reflect(reflect(normal, mirror), next - reflect(tangent, mirror));
      tangent = next;
    }
  }
  return normal;
}

TEST_CASE("frames agree with double reflection, through corners and lines") {
  Dice dice(10);
  for (int round = 0; round < 8; ++round) {
    CAPTURE(round);
    const Curve curve = round % 2 == 0 ? dice.chain(6, false) : Curve({dice.quintic()});
    const Vector given = dice.vector();
    const Frames frames(curve, {.first_normal = given});
    const Frame first = frames.frame_at(0);
    CHECK(std::abs(first.binormal().dot(given)) + std::abs(first.normal.dot(first.tangent)) <
          1e-14);
    CHECK(first.normal.dot(given) > 0);
    for (const double s : {0.37 * curve.length(), curve.length()})
      CHECK(gap(frames.normal_at(s), reflected_normal(curve.part(0, s), first.normal, 1000)) <
            1e-10);

    const Similarity map = dice.similarity();
    const Frames back(curve.reversed().transformed(map),
                      {.first_normal = map.linear() * frames.normal_at(curve.length())});
    CHECK(gap(back.normal_at(back.curve().length()), map.linear() * first.normal / map.scale()) <
          1e-11);
  }
}

TEST_CASE("the frames of a closed curve have its twist, and close up evenly") {
  // Both by double reflection on the true curves.
  const Curve knot = interpolate(lap_of(trefoil, 4000), {.closed = true}).curve;
  CHECK(std::abs(Frames(knot).twist() + 1.53183274053) < 1e-10);
  CHECK(std::abs(Frames(interpolate(lap_of(relief, 8000), {.closed = true}).curve).twist() +
                 0.33179204487) < 1e-10);
  const Frames open(knot, {.close_up = false});
  const Frames closed(knot);
  CHECK(gap(closed.normal_at(knot.length()), closed.normal_at(0)) < 1e-12);
  const Frame third = open.frame_at(knot.length() / 3);
  const Vector normal = closed.normal_at(knot.length() / 3);
  CHECK(std::atan2(normal.dot(third.binormal()), normal.dot(third.normal)) ==
        doctest::Approx(-closed.twist() / 3));
}

TEST_CASE("on a level curve the normal is the planar one, also after a reversal") {
  const Frames frames(Curve::polyline(Points{{0, 0, 1}, {3, 4, 1}, {3, 0, 1}, {3, 2, 1}}));
  CHECK(gap(frames.normal_at(1), {-0.8, 0.6, 0}) < 1e-15);
  CHECK(gap(frames.normal_at(6), {1, 0, 0}) < 1e-15);
  CHECK(gap(frames.normal_at(10), {-1, 0, 0}) < 1e-15);
  const Curve upright = Curve::polyline(Points{{0, 0, 0}, {0, 0, 1}});
  CHECK(gap(Frames(upright).normal_at(1), {0, 1, 0}) < 1e-15);
  CHECK(message_of([&] { return Frames(upright, {.first_normal = Vector(0, 0, 2)}); }) ==
        "the first normal (0, 0, 2) lies along the tangent");
}

TEST_CASE("the nearest point in space is as near as any sample, and a flattened curve stays near") {
  Dice dice(11);
  for (int round = 0; round < 3; ++round) {
    CAPTURE(round);
    const std::vector paths{curve_to_query(dice, round), dice.chain(5, false)};
    const CurveIndex index(paths);
    Points samples;
    for (const Curve& path : paths) {
      for (const Quintic& segment : path.segments()) {
        const Bezier bezier(segment);
        for (int i = 0; i <= 20; ++i) samples.push_back(bezier.point(i / 20.0));
      }
    }
    Points queries;
    for (int i = 0; i < 60; ++i)
      queries.emplace_back(samples[i * std::size_t{7919} % samples.size()] +
                           std::pow(10, i % 6 - 3) * dice.vector());
    std::vector<Nearest> found(queries.size());
    index.nearest(queries, found);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      double least = INFINITY;
      for (const Point& point : samples) least = std::min(least, gap(point, queries[i]));
      CHECK(found[i].distance < least + 1e-12);
      CHECK(std::abs(gap(found[i].point, queries[i]) - found[i].distance) < 1e-12);
      CHECK(gap(paths[found[i].path].point_at(found[i].arc_length), found[i].point) < 1e-11);
    }

    const CurveIndex edges(Curve::polyline(flatten(paths[0], 1e-3)));
    double furthest = 0;
    for (std::size_t i = 0; i < 21 * paths[0].segment_count(); ++i)
      furthest = std::max(furthest, edges.nearest(samples[i]).distance);
    CHECK(furthest <= 1e-3);
    if (paths[0].segment_count() > 1) CHECK(furthest > 0.6e-3);
    CHECK_THROWS_AS(static_cast<void>(index.nearest({0, 0, NAN})), InvalidPoint);
  }
}

TEST_CASE(
    "lifted lines, cubics and quintics are exact, and arcs and offsets within the tolerance") {
  phspline::test::Random random(12);
  const phspline::test::Points walk = random.walk(12, 1);
  const std::vector<Contour> exact{phspline::interpolate(walk).spline,
                                   interpolate_quintic(walk).contour,
                                   Contour::polyline(walk, true)};
  std::vector<Contour> inexact{Contour::circle({3, 4}, 20),
                               Contour::arc_about({0, 0}, {1e4, 0}, 1e-3)};
  for (const double distance : {0.2, -1.5}) {
    for (const Contour& curve : {exact[0], exact[1]}) {
      std::vector<Segment> pieces;
      for (const Segment& segment : curve.segments()) segment.append_offset_left(distance, pieces);
      inexact.emplace_back(pieces, ContourOptions{.rounding = 1e-13});
    }
  }
  const auto distance = [](const Contour& planar, const Curve& lifted) {
    const CurveIndex index(lifted);
    double most = 0;
    for (const phspline::Point& point : phspline::test::trace(planar, 23))
      most = std::max(most, index.nearest({point.x(), point.y(), 7}).distance);
    return most;
  };
  for (const Contour& planar : exact) {
    const Curve lifted = lift(planar, {.z = 7});
    CHECK(lifted.segment_count() == planar.segment_count());
    CHECK(lifted.corners().size() == planar.corners().size());
    CHECK(distance(planar, lifted) < 1e-13);
  }
  for (const Contour& planar : inexact) {
    for (const double tolerance : {1e-2, 1e-7}) {
      const Curve lifted = lift(planar, {7, tolerance});
      CHECK(distance(planar, lifted) <= tolerance);
      CHECK(lifted.corners().size() == planar.corners().size());
      CHECK((lifted.is_closed() == planar.is_closed() && lifted.bounding_box().size().z() == 0));
    }
  }
}

TEST_CASE("a helix has its radius, rise, curvature and torsion") {
  Dice dice(13);
  for (const double turn : {0.01, -2.0, 20.0}) {
    const Pose axis{dice.vector(), dice.vector().normalized()};
    const Point start = axis.point + 3 * cross_of(axis.tangent, dice.vector()).normalized();
    const Curve coil = helix(axis, start, turn, 4 * turn, 1e-6);
    CHECK(coil.corners().empty());
    CHECK(largest_jump(coil) < 1e-8);
    for (int i = 0; i <= 50; ++i) {
      const double angle = turn * i / 50;
      const double s = coil.length() * i / 50;
      CHECK(gap(coil.point_at(s), Similarity::rotation(angle, axis.tangent, axis.point)(start) +
                                      4 * angle * axis.tangent) < 2e-6);
      CHECK(std::abs(coil.curvature_at(s) - 0.12) < 1e-3);
      CHECK(std::abs(coil.torsion_at(s) - 0.16) < 0.02);
    }
  }
  CHECK(helix({{1, 1, 1}, {0, 0, 1}}, {2, 1, 1}, -2 * pi, 0, 1e-3).is_closed());
  CHECK_THROWS_AS(static_cast<void>(helix({}, {1, 0, 0}, 1, 1, 1e-3)), InvalidArgument);
}

}  // namespace
}  // namespace phspline::space::test
