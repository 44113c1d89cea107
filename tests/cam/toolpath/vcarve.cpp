// The cone is swept through the printed programs.

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "phspline/io/job.hpp"
#include "support/region_cases.hpp"
#include "support/skip.hpp"
#include "support/stock.hpp"
#include "support/swept_discs.hpp"

namespace phspline::test {
namespace {

ToolpathOptions v_bit(double degrees = 90) {
  return {.operation = Operation::vcarve, .feed = 600, .tool_angle = degrees * degree};
}

struct Carving {
  std::size_t moves = 0;
  std::size_t entries = 0;
  double length = 0;  ///< Seen from above.
  double deepest = 0;
  std::vector<DiscSweep> sweeps;  ///< At the surface.
};

Carving carving_of(const std::string& program, const ToolpathOptions& options) {
  const double slope = std::tan(0.5 * options.tool_angle);
  Carving carving;
  std::istringstream lines(program);
  for (std::string line; std::getline(lines, line);)
    carving.moves += line.size() > 3 && line[0] == 'G' && line[1] <= '3' && line[2] == ' ' ? 1 : 0;
  bool is_down = false;
  double haste = 0;
  for (const ToolStroke& stroke : strokes_of(program)) {
    const double length = (stroke.to - stroke.from).norm();
    carving.entries += stroke.feed > 0 && !is_down ? 1 : 0;
    is_down = stroke.feed > 0;
    if (!is_down) {
      if (length > 0) CHECK(std::min(stroke.z_from, stroke.z_to) > 0);
      continue;
    }
    // Rounding the printed numbers makes a short move steeper.
    const double drop = stroke.z_from - stroke.z_to;
    haste = std::max(haste, stroke.feed * (drop - 2e-4) / (std::hypot(length, drop) + 2e-4));
    carving.length += length;
    carving.deepest = std::max(carving.deepest, -stroke.z_to);
    carving.sweeps.push_back({SweptOutline::place(stroke.from), SweptOutline::place(stroke.to),
                              -stroke.z_from * slope, -stroke.z_to * slope});
  }
  CHECK(haste <= 1.01 * options.plunge_feed.value_or(options.feed / 3));
  return carving;
}

/// Wherever the tip goes, shallower moves have left no more than one pass above it.
void check_carving_passes(const Carving& carving, double step) {
  for (std::size_t i = 0; i < carving.sweeps.size(); i += 1 + carving.sweeps.size() / 100) {
    const DiscSweep& sweep = carving.sweeps[i];
    double cut = 0;
    for (const DiscSweep& earlier : std::span(carving.sweeps).first(i)) {
      if (std::max(earlier.first_radius, earlier.last_radius) < sweep.last_radius)
        cut = std::max(cut, -earlier.gap(sweep.to));
    }
    CHECK(sweep.last_radius - cut <= step + 0.01);
  }
}

void check_carving(const Carving& carving, std::span<const Contour> paths,
                   const ToolpathOptions& options, std::size_t samples) {
  const double slope = std::tan(0.5 * options.tool_angle);
  const SweptOutline outline(paths, 0.03 * options.tolerance, samples);
  CHECK(outline.gouge(carving.sweeps) <= options.tolerance);
  CHECK(outline.miss(carving.sweeps) <= options.tolerance);
  if (options.depth > 0) CHECK(carving.deepest <= options.depth + 1e-4);
  if (options.pass_depth) check_carving_passes(carving, *options.pass_depth * slope);
  Random random(1);
  for (int i = 0; i < 100 && options.stepover && !outline.box().empty(); ++i) {
    const Place point = SweptOutline::place(outline.box().centre() +
                                            random.point(0.5).cwiseProduct(outline.box().size()));
    if (outline.clearance(point) < options.depth * slope) continue;
    CHECK(gap_to(carving.sweeps, point) + options.depth * slope <=
          0.5 * *options.stepover + options.tolerance);
  }
}

Carving carved(const std::vector<Contour>& paths, const ToolpathOptions& options,
               MoveStyle style = MoveStyle::arcs) {
  const ToolpathResult result = make_toolpath(paths, options);
  // The rest of the tolerance is for the rounding of z, and the judge's own chords.
  Carving carving = carving_of(
      program_of(result, {.moves = style, .tolerance = 0.8 * options.tolerance}), options);
  check_carving(carving, paths, options, 150);
  return carving;
}

TEST_CASE("a V-carved circle is one plunge, and a ring one circle") {
  const Contour disc = Contour::circle({3, 4}, 5);
  const Carving plunge = carved({disc}, v_bit(60));
  CHECK(plunge.sweeps.size() == 1);
  CHECK(std::abs(plunge.deepest - 5 * std::sqrt(3)) < 1e-4);
  const Carving ring = carved({disc, Contour::circle({3, 4}, 3)}, v_bit());
  CHECK(std::abs(ring.length - 8 * pi) < 0.005);
  CHECK(ring.moves == 7);  // Four rapids, the plunge, and two half circles.
}

TEST_CASE("a V-carving cuts no branch more often than it must") {
  // Two of the four spurs are the ends of the walk.
  CHECK(std::abs(carved({rectangle({0, 0}, {20, 4})}, v_bit()).length - 16 - 12 * std::sqrt(2)) <
        1e-3);
  // Of the three ways between the two junctions of a theta, none is taken twice.
  const std::vector<Contour> theta =
      offset(std::array{Contour::circle({0, 0}, 10), Contour({Segment::line({-10, 0}, {10, 0})})},
             0.5, {.ends = Ends::round, .band = true})
          .contours;
  CHECK(std::abs(carved(theta, v_bit()).length - 20 * pi - 20) < 0.5);
}

TEST_CASE("a V-bit stays down in a shape, with or without a floor") {
  const Contour slot =
      offset(Contour({Segment::line({0, 0}, {20, 0})}), 2, {.ends = Ends::round}).contours.front();
  const Contour disc = Contour::circle({0, 0}, 9);
  const std::vector<std::vector<Contour>> shapes{
      {slot},
      {rectangle({0, 0}, {20, 4})},
      {rectangle({0, 0}, {10, 10})},
      {Contour::polyline(circle(6, 8), true)},
      {disc, Contour::circle({0, 0}, 2)},
      {disc, Contour::circle({5, 0}, 4)},
      {disc, rectangle({-3, -1}, {-2, 1}), rectangle({2, -1}, {3, 1})},
      combine({{slot}}, {{disc}}, BooleanOp::unite).contours};
  for (std::size_t i = 0; i < 4 * shapes.size(); ++i) {
    CAPTURE(i);
    ToolpathOptions options = v_bit();
    if (i % 4 > 0) options.depth = 2;  // The slots are just as wide as the cone is there.
    if (i % 4 > 1) options.pass_depth = 0.7;
    if (i % 4 > 2) options.stepover = 0.8;
    CHECK(carved(shapes[i / 4], options).entries == 1);
  }
}

TEST_CASE("a floor that is not cleared gets a warning") {
  ToolpathOptions options = v_bit();
  options.tool_diameter = 4;
  const ToolpathResult result = make_toolpath(rectangle({0, 0}, {10, 10}), options);
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].message.find("2 mm, which leaves a flat floor at (5, 5)") !=
        std::string::npos);
  options.stepover = 1;
  CHECK(make_toolpath(rectangle({0, 0}, {10, 10}), options).warnings.empty());
  options.stepover = 5;
  CHECK_THROWS_AS(check(options), InvalidArgument);
  CHECK_THROWS_AS(check(v_bit(0)), InvalidArgument);
  CHECK_THROWS_AS(check(v_bit(180)), InvalidArgument);
}

TEST_CASE("seeded regions are V-carved within the tolerance") {
  const char* wanted = std::getenv("PHSPLINE_CARVINGS");
  for (int seed = 0; seed < (wanted != nullptr ? std::atoi(wanted) : 27); ++seed) {
    CAPTURE(seed);
    const RegionCase made = region_case(static_cast<unsigned>(seed));
    std::vector<Contour> paths = made.first.paths;
    paths.insert(paths.end(), made.second.paths.begin(), made.second.paths.end());
    std::erase_if(paths, [](const Contour& path) { return !path.is_closed(); });
    Box box;
    for (const Contour& path : paths) box.extend(path.bounding_box());
    if (box.empty() || box.size().maxCoeff() > 100) continue;
    Random random(static_cast<unsigned>(seed));
    ToolpathOptions options = v_bit(30 * random.integer(1, 4));
    const double radius = 0.25 * random.integer(1, 4);
    const double depth = radius / std::tan(0.5 * options.tool_angle);
    if (seed % 4 > 1) options.depth = depth;
    if (seed % 4 > 2) options.stepover = random.uniform(0.5, 1.5) * radius;
    if (seed % 5 == 0) options.pass_depth = 0.6 * depth;
    options.plunge_feed = random.uniform(50, 400);
    carved(paths, options, seed % 7 == 0 ? MoveStyle::lines : MoveStyle::arcs);
  }
}

TEST_CASE("real_drawings are V-carved within the tolerance") {
  const std::filesystem::path data =
      std::filesystem::path(PHSPLINE_TEST_DATA) / "../../../shared/data";
  if (!std::filesystem::is_directory(data)) return skip("there is no ../shared/data");
  for (const char* folder : {"letters", "dxf", "svg"}) {
    for (const auto& file : std::filesystem::directory_iterator(data / folder)) {
      INFO(file.path().string());
      std::vector<Contour> part =
          io::load(file.path(), {.tolerance = 5e-4, .for_region = true}).curves.paths;
      std::erase_if(part, [](const Contour& path) { return !path.is_closed(); });
      for (const double depth : {0.0, 1.0}) {
        ToolpathOptions options = v_bit();
        options.closed_only = true;
        options.depth = depth;
        const io::Job job{
            .operations = {{.input = io::load_file(file.path()), .cutting = options}}};
        std::ostringstream program;
        write_gcode_sections(program, io::run_job(job).sections, job.program);
        const Carving carving = carving_of(program.str(), options);
        check_carving(carving, part, options, 100);
        if (file.path().filename() != "serif.svg") continue;
        CHECK(carving.moves <= 800);
        CHECK(carving.entries == 3);
      }
    }
  }
}

}  // namespace
}  // namespace phspline::test
