#include <sstream>

#include <fmt/format.h>

#include "phspline/io/dxf.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/point_list.hpp"
#include "phspline/io/space_motion.hpp"
#include "phspline/io/svg.hpp"
#include "scaling/inputs.hpp"
#include "scaling/jobs.hpp"
#include "workloads.hpp"

namespace phspline::bench {

namespace {

/// Makes a file with one `row(point, next)` for each point of the spiral.
auto text_of(const std::string& head, auto row, const std::string& tail = "") {
  return [=](std::size_t size) {
    const Points points = spiral(size + 1);
    io::File file{"input", head};
    // Out of order, if the rows allow it.
    for (std::size_t i = 0; i < size; ++i)
      file.bytes += tail.empty() ? row(points[i], points[i + 1])
                                 : row(points[i * 7919 % size], points[i * 7919 % size + 1]);
    file.bytes += tail;
    return file;
  };
}

/// A drawing in millimetres, with the same `elements` at each point of the grid.
io::File svg_grid(std::size_t count, const std::string& elements) {
  const Points places = grid(count);
  Box box;
  for (const Point& place : places) box.extend(place + Vector(20, 20));
  io::File file{"input.svg", fmt::format("<svg xmlns='http://www.w3.org/2000/svg' width='{0}mm' "
                                         "height='{0}mm' viewBox='0 0 {0} {0}'>\n",
                                         box.max.x())};
  for (const Point& place : places)
    file.bytes +=
        fmt::format("<g transform='translate({} {})'>{}</g>\n", place.x(), place.y(), elements);
  file.bytes += "</svg>\n";
  return file;
}

/// Black parts, each with a red pocket and a blue hole.
io::File svg_plate(std::size_t count) {
  return svg_grid(count,
                  "<rect x='-7' y='-7' width='14' height='14' rx='2' fill='none' stroke='black'/>"
                  "<path d='M-5-5H5C5 0 3 1 0 1S-5 0-5-5Z' fill='none' stroke='red'/>"
                  "<circle cy='4' r='1' fill='none' stroke='blue'/>");
}

/// Discs that overlap their neighbours, each with a white stroke across it.
io::File svg_overlapping(std::size_t count) {
  return svg_grid(
      count,
      "<circle r='12'/><path d='M-9-3L0 3L9-3' fill='none' stroke='white' stroke-width='2'/>");
}

auto reading_svg(io::Fill fill) {
  return
      [=](const io::File& file) { return io::read_svg(file, {.fill = fill}).curves.paths.size(); };
}

io::Job plate_job(std::size_t count) {
  io::Job work;
  for (const auto& [operation, colour] : {std::pair(Operation::pocket, "red"),
                                          {Operation::drill, "blue"},
                                          {Operation::profile, "black"}}) {
    work.operations.push_back(
        {.input = svg_plate(count),
         .loading = {.reading = {.colours = {io::parse_colour(colour)}}, .threads = Threads::none},
         .cutting = {.operation = operation, .tool_diameter = 2, .depth = 2, .feed = 900}});
  }
  return work;
}

auto smoothing(const SmoothOptions& options) {
  return [=](const io::File& file) {
    std::istringstream in(file.bytes);
    std::ostringstream out;
    return smooth_gcode(in, out, options).moves_replaced;
  };
}

/// Passes of 50 moves to and fro over a relief, with a rapid after every tenth.
io::File relief_program(std::size_t size) {
  io::File file{"input", "G21\nG0 X0 Y0 Z5\nF1500\n"};
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t pass = i / 50;
    const auto x = static_cast<double>(pass % 2 == 0 ? i % 50 : 49 - i % 50);
    const auto y = static_cast<double>(pass);
    file.bytes += i % 500 == 499 ? "G0 Z5\n"
                                 : fmt::format("G1 X{} Y{} Z{:.3f}\n", x, y,
                                               2 * std::sin(0.2 * x) * std::cos(0.1 * y));
  }
  return file;
}

double plan_relief(const io::File& file) {
  const space::MotionOptions options{.speed = 50,
                                     .acceleration = 500,
                                     .axis_jerk = space::Vector::Constant(1e4),
                                     .blend = 0.02,
                                     .threads = Threads::none};
  return io::plan_program(file, options).report.duration;
}

}  // namespace

std::vector<Job> file_jobs() {
  const auto csv_row = [](const Point& a, const Point& /*b*/) {
    return fmt::format("{:.6f},{:.6f}\n", a.x(), a.y());
  };
  const auto gcode_row = [](const Point& a, const Point& /*b*/) {
    return fmt::format("G1 X{:.3f} Y{:.3f}\n", a.x(), a.y());
  };
  const auto surfacing_row = [](const Point& a, const Point& /*b*/) {
    return fmt::format("G1 X{:.3f} Y{:.3f} Z{:.3f}\n", a.x(), a.y(), 2 * std::sin(0.05 * a.x()));
  };
  const auto dxf_row = [](const Point& a, const Point& b) {
    return fmt::format("0\nLINE\n8\n0\n10\n{:.6f}\n20\n{:.6f}\n11\n{:.6f}\n21\n{:.6f}\n", a.x(),
                       a.y(), b.x(), b.y());
  };
  return {
      job("read-csv", 1'000'000, text_of("x,y\n", csv_row),
          [](const io::File& file) { return io::read_point_list(file).paths.size(); }),
      job("read-dxf", 100'000, text_of("0\nSECTION\n2\nENTITIES\n", dxf_row, "0\nENDSEC\n0\nEOF\n"),
          [](const io::File& file) { return io::read_dxf(file).curves.paths.size(); }),
      job("read-svg", 1000, svg_plate, reading_svg(io::Fill::even_odd)),
      job("read-svg-painted", 300, svg_overlapping, reading_svg(io::Fill::painted)),
      job("job", 50, plate_job,
          [](const io::Job& work) { return io::run_job(work).sections.size(); }),
      job("plan-program", 2000, relief_program, plan_relief),
      job("smooth", 100'000, text_of("G21\n", gcode_row), smoothing({.tolerance = 0.025})),
      job("smooth-3d", 20'000, text_of("G21\n", surfacing_row),
          smoothing({.tolerance = 0.025, .effort = Effort::fast, .three_dimensional = true})),
  };
}

}  // namespace phspline::bench
