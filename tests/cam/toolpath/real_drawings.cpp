#include <filesystem>
#include <sstream>

#include "cam/toolpath/carving_judge.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/load.hpp"
#include "support/checks.hpp"
#include "support/skip.hpp"
#include "support/stock.hpp"

namespace phspline::test {
namespace {

TEST_CASE("real_drawings are machined without a fault") {
  const std::filesystem::path data =
      std::filesystem::path(PHSPLINE_TEST_DATA) / "../../../shared/data";
  if (!std::filesystem::is_directory(data)) return skip("there is no ../shared/data");
  int count = 0;
  for (const char* folder : {"dxf", "svg"}) {
    for (const auto& file : std::filesystem::directory_iterator(data / folder)) {
      INFO(file.path().string());
      ++count;
      std::vector<Contour> part =
          io::load(file.path(), {.tolerance = 0.002, .for_region = true}).curves.paths;
      std::erase_if(part, [](const Contour& path) { return !path.is_closed(); });
      double area = 0;
      double length = 0;
      for (const Contour& outline : offset(part, 0).contours) {
        area += outline.signed_area();
        length += outline.length();
      }
      ToolpathOptions options{Operation::pocket, std::max(area / length, std::sqrt(area) / 30), 2,
                              600};
      options.stepover = 0.85 * options.tool_diameter;
      options.pass_depth = 1;
      options.ramp_angle = 10 * degree;
      CHECK(machined(part, options).faults() == "");
      options.operation = Operation::profile;
      options.lead_radius = options.tool_diameter;
      options.tabs = {.count = 3, .width = options.tool_diameter, .height = 0.5};
      CHECK(machined(part, options).faults() == "");
    }
  }
  CHECK(count > 0);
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
        check_carving(carving, part, options, 200);
        if (file.path().filename() != "serif.svg") continue;
        CHECK(carving.moves <= 800);
        CHECK(carving.entries == 3);
      }
    }
  }
}

}  // namespace
}  // namespace phspline::test
