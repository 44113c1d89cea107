#include <cstdlib>

#include "support/checks.hpp"
#include "support/stock.hpp"

namespace phspline::test {
namespace {

TEST_CASE("dogbones free each inner corner, and cut nothing else of the part") {
  const Points corners{{0, 0}, {30, 0}, {40, 12}, {20, 12}, {20, 25}, {0, 25}};
  const std::vector shape{Contour::polyline(corners, true)};
  for (const Operation operation : {Operation::profile, Operation::pocket}) {
    for (const Side side : {Side::inside, Side::outside}) {
      if (operation == Operation::pocket && side == Side::outside) continue;
      ToolpathOptions options = small_tool(operation);
      options.side = side;
      options.dogbone = true;
      options.pass_depth = 1;
      options.ramp_angle = 5 * degree;
      const ToolpathResult result = make_toolpath(shape, options);
      CHECK(result.warnings.empty());
      const std::string program = program_of(result);
      const auto is_inner = [&](const Point& corner) {
        return (corner == Point(20, 12)) == (side == Side::outside);
      };
      for (const Point& corner : corners) {
        // The tool's edge touches an outer corner too, as it rolls round it.
        double nearest = 1e9;
        for (const ToolStroke& stroke : strokes_of(program)) {
          if (stroke.z_to == -2) nearest = std::min(nearest, gap(stroke.to, corner));
        }
        CHECK(nearest == doctest::Approx(1.5).epsilon(1e-3));
      }
      Intent intent = intent_of(options);
      CHECK(Stock(program, shape, intent).faults().starts_with("a gouge"));
      intent.may_gouge = [&](const Point& point) {
        return std::any_of(corners.begin(), corners.end(), [&](const Point& corner) {
          return is_inner(corner) && gap(point, corner) < 3.55;
        });
      };
      CHECK(Stock(program, shape, intent).faults() == "");
    }
  }
}

TEST_CASE("a slot or a square as wide as the tool gets its four dogbones, and a polygon none") {
  ToolpathOptions options = small_tool(Operation::pocket);
  options.dogbone = true;
  const double spurs = 8 * 1.5 * (std::sqrt(2) - 1);
  const auto level_length = [&](const Contour& shape) {
    double length = 0;
    for (const Move& move : moves_of(make_toolpath(shape, options), MoveKind::cut))
      length += move.path->length();
    return length;
  };
  CHECK(level_length(rectangle({0, 0}, {20, 3})) == doctest::Approx(34 + spurs).epsilon(1e-3));
  CHECK(level_length(rectangle({0, 0}, {3, 3})) == doctest::Approx(spurs).epsilon(1e-2));
  const Contour polygon = Contour::polyline(circle(32, 6), true);
  const double with_dogbones = level_length(polygon);
  options.dogbone = false;
  CHECK(level_length(polygon) == with_dogbones);
}

/// A polygon with each corner cut off by a chamfer or a fillet, of any size up to `largest`.
Contour with_broken_corners(const Points& corners, double largest, Random& random) {
  std::vector<Segment> cuts;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vector in =
        (corners[i] - corners[(i + corners.size() - 1) % corners.size()]).normalized();
    const Vector out = (corners[(i + 1) % corners.size()] - corners[i]).normalized();
    const double size = largest * std::exp(random.uniform(-6, 0));
    const double turn = std::atan2(in.x() * out.y() - in.y() * out.x(), in.dot(out));
    const Point start = corners[i] - size * in;
    cuts.push_back(random.integer(0, 1) == 0
                       ? Segment::arc(start, corners[i] + size * out, turn)
                       : Segment::line(start, corners[i] + random.uniform(0.2, 1) * size * out));
  }
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    segments.push_back(cuts[i]);
    segments.push_back(Segment::line(cuts[i].end(), cuts[(i + 1) % cuts.size()].start()));
  }
  return Contour(segments, {.closed = true});
}

double distance_to_strokes(const Point& point, const std::vector<ToolStroke>& strokes) {
  double least = 1e9;
  for (const ToolStroke& stroke : strokes) {
    const Vector way = stroke.to - stroke.from;
    if (stroke.z_to >= 0 || way.isZero(0)) continue;
    const double along = std::clamp((point - stroke.from).dot(way) / way.squaredNorm(), 0.0, 1.0);
    least = std::min(least, gap(point, stroke.from + along * way));
  }
  return least;
}

TEST_CASE("corners with chamfers and fillets are reached, and cut no deeper than sharp ones") {
  const char* const wanted = std::getenv("PHSPLINE_TOOLPATHS");
  for (int seed = 0; seed < (wanted != nullptr ? std::atoi(wanted) : 60); ++seed) {
    CAPTURE(seed);
    Random random(static_cast<unsigned>(seed));
    // Its corners are from about 40° to 165°.
    const int count = random.integer(3, 9);
    Points corners;
    for (int i = 0; i < count; ++i)
      corners.emplace_back(60 * heading(2 * pi * (i + random.uniform(-0.15, 0.15)) / count + seed));
    const double radius = random.uniform(0.5, 4);
    const Contour outline = with_broken_corners(corners, 2 * radius, random);
    ToolpathOptions options = small_tool();
    options.tool_diameter = 2 * radius;
    options.dogbone = true;
    // As a hole in a part, its corners are inner ones from outside.
    std::vector part{outline};
    if (seed % 2 == 0) options.side = Side::inside;
    if (seed % 2 == 1) part.push_back(Contour::circle({0, 0}, 90));
    const ToolpathResult result = make_toolpath(part, options);
    CHECK(result.warnings.empty());

    const std::vector<ToolStroke> strokes = strokes_of(program_of(result));
    double miss = 0;
    for (const Point& point : flatten(outline, 1e-4))
      miss = std::max(miss, distance_to_strokes(point, strokes) - radius);
    CHECK(miss <= 0.02 + 0.01 * radius);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const auto side = [&](std::size_t k) {
        return Vector(
            (corners[(k + 1) % corners.size()] - corners[k % corners.size()]).normalized());
      };
      const double half_turn = 0.5 * std::acos(std::min(side(i + corners.size() - 1).dot(side(i)),
                                                        side(i).dot(side(i + 1))));
      const Vector inwards(-side(i).y(), side(i).x());
      double nearest = 1e9;
      for (const ToolStroke& stroke : strokes) {
        if (stroke.z_to < 0 && stroke.to.norm() < 80)
          nearest = std::min(nearest, (stroke.to - corners[i]).dot(inwards));
      }
      CHECK(nearest >= radius * std::cos(half_turn) - 0.01);
    }
  }
}

TEST_CASE("with dogbones, a corner that is missed is warned of, and a narrow notch is freed") {
  ToolpathOptions options = small_tool(Operation::pocket);
  options.dogbone = true;
  const auto with_notch = [&](double width, double depth) {
    return make_toolpath(Contour::polyline(Points{{0, 0},
                                                  {9, 0},
                                                  {9, -depth},
                                                  {9 + width, -depth},
                                                  {9 + width, 0},
                                                  {20, 0},
                                                  {20, 12},
                                                  {0, 12}},
                                           true),
                         options);
  };
  CHECK(with_notch(2.6, 1).warnings.empty());
  CHECK(with_notch(1, 5).warnings.size() == 1);
  CHECK(make_toolpath(Contour::polyline(Points{{0, 0}, {80, 0}, {80, 20}}, true), options)
            .warnings.size() == 1);
}

}  // namespace
}  // namespace phspline::test
