#include <iostream>

#include <phspline/io/svg.hpp>
#include <phspline/phspline.hpp>

int main() {
  using namespace phspline;
  const io::Drawing drawing =
      io::read_svg(io::load_stream(std::cin, "input"), {.tolerance = 0.002});
  const ToolpathResult result = make_toolpath(
      drawing.curves.paths, {.tool_diameter = 3, .depth = 4, .feed = 600, .tabs = {.count = 3}});
  for (const Warning& warning : result.warnings) std::cerr << warning.message << '\n';
  // The stages share one tolerance of 0.01.
  const double left = 0.01 - drawing.report.deviation - result.report.deviation;
  write_gcode(std::cout, result.toolpath, {.machine = Machine::grbl, .tolerance = left});
}
