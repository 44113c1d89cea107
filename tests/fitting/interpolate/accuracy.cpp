#include <algorithm>

#include "fitting/interpolate/lobed_shape.hpp"
#include "support/checks.hpp"
#include "support/quintic_checks.hpp"

namespace phspline::test {
namespace {

struct InterpolationMethod {
  std::string name;
  InterpolateOptions options{};
  bool is_quintic = false;

  /// The curve, once it is seen to be sound.
  [[nodiscard]] Contour through(const Points& points, bool closed) const {
    InterpolateOptions chosen = options;
    chosen.closed = closed;
    if (is_quintic) {
      const InterpolateQuinticResult result = interpolate_quintic(points, chosen);
      CHECK(g2_fault_of(result, points) == "");
      CHECK(result.report.split_spans == 0);
      return result.contour;
    }
    const InterpolateResult result = interpolate(points, chosen);
    CHECK(fault_of(result, points) == "");
    return result.spline;
  }
};

const InterpolationMethod by_smooth{"smooth"};
const InterpolationMethod by_local{"local", {.tangents = Tangents::local}};
const InterpolationMethod by_g2{"g2", {.tangents = Tangents::g2}};
const InterpolationMethod by_shape{"shape", {.tangents = Tangents::shape}};
const InterpolationMethod by_quintics{"quintics", {}, true};
const InterpolationMethod by_raised_order{"raised order", {.raise_order = true}, true};

TEST_CASE("the published errors on the flower hold, without spikes") {
  // Those of the C2 cubic spline were measured with SciPy. G2 is held to a clothoid spline's.
  const Eigen::Array4d c2(0.116, 0.0095, 0.00033, 0.0000145);
  const std::vector<std::pair<InterpolationMethod, Eigen::Array4d>> limits{
      {by_smooth, 1.1 * c2},
      {by_local, 1.5 * c2},
      {by_g2, {0.101, 0.0069, 0.00024, 1.1 * c2(3)}},
      {by_shape, c2},
      {by_quintics, {0.10, 0.008, 2.7e-4, 1.3e-5}},
      {by_raised_order, {0.11, 0.008, 1e-4, 1e-6}}};
  const double peak = flower_peak_curvature();
  for (const auto& entry : limits) {
    for (int i = 0; i < 4; ++i) {
      const int count = 100 << i;
      CAPTURE(entry.first.name);
      CAPTURE(count);
      const Contour curve = entry.first.through(flower(count), true);
      CHECK(flower_error_of(curve) <= entry.second(i));
      CHECK(static_cast<double>(curve.segment_count()) <= 1.3 * count);
      if (entry.first.name != "local") CHECK(curve.max_curvature() <= 1.3 * peak);
      if (entry.first.name == "quintics")
        CHECK(relative_error(curve.max_curvature(), peak) <= 0.05);
    }
  }
}

TEST_CASE("on varied shapes, each method is about as accurate as the C2 cubic spline, or more") {
  // The error over that spline's, on 300 other shapes: its geometric mean, the standard deviation
  // of its logarithm, and the largest. Beside an inflection a PH cubic can be several times worse.
  struct Record {
    InterpolationMethod method;
    double usual;
    double deviation;
    double worst;
    double logarithms = 0;
  };
  std::vector<Record> records{{by_smooth, 1.23, 0.56, 7.3},   {by_local, 1.30, 0.54, 7.3},
                              {by_g2, 0.78, 0.45, 3.3},       {by_shape, 1.66, 0.75, 21},
                              {by_quintics, 0.83, 0.09, 1.2}, {by_raised_order, 0.12, 1.2, 1.9}};
  constexpr int shapes = 16;
  Random random(61);
  for (int round = 0; round < shapes; ++round) {
    CAPTURE(round);
    const LobedShape shape(random);
    const Points points =
        shape.points(random.integer(12, 30) * shape.ripples(), round % 2 * 0.3, random);
    Points on_c2;
    for (const Bezier& span : closed_c2_spline(points)) {
      for (int i = 1; i < 8; ++i) on_c2.push_back(span.point(0.125 * i));
    }
    const double c2_error = shape.error_of(on_c2);
    for (Record& record : records) {
      CAPTURE(record.method.name);
      const Contour curve = record.method.through(points, true);
      const double ratio = shape.error_of(trace(curve, 8)) / c2_error;
      CHECK(ratio < 1.5 * record.worst);
      CHECK(static_cast<double>(curve.segment_count()) < 1.35 * static_cast<double>(points.size()));
      record.logarithms += std::log(ratio);
    }
  }
  for (const Record& record : records)
    CHECK(record.logarithms / shapes <
          std::log(record.usual) + 4 * record.deviation / std::sqrt(shapes));
}

TEST_CASE("the error falls with the promised power of the spacing, up to open ends") {
  Random random(62);
  for (const auto& entry :
       {std::pair(by_smooth, 3.0), {by_quintics, 4.0}, {by_raised_order, 6.0}}) {
    CAPTURE(entry.first.name);
    constexpr int shapes = 8;
    double order = 0;
    for (int round = 0; round < shapes; ++round) {
      const LobedShape shape(random);
      const auto error_with = [&](int points_a_ripple) {
        Points points = shape.points(points_a_ripple * shape.ripples(), round % 2 * 0.3, random);
        points.resize(points.size() / 4 + 1);
        return shape.error_of(trace(entry.first.through(points, false), 3));
      };
      const double coarse = error_with(40);
      order += std::log2(coarse / error_with(160)) / (2 * shapes);
    }
    CHECK(order > entry.second - 0.5);
  }
}

TEST_CASE("the raised order does little harm on sparse points") {
  Random random(63);
  for (int round = 0; round < 20; ++round) {
    CAPTURE(round);
    const LobedShape shape(random);
    const Points points = shape.points(random.integer(4, 12) * shape.ripples(), 0.1, random);
    CHECK(shape.error_of(trace(by_raised_order.through(points, true), 4)) <=
          2 * shape.error_of(trace(by_quintics.through(points, true), 4)));
  }
}

}  // namespace
}  // namespace phspline::test
