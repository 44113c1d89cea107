#include "fuzz/targets.hpp"

#include <iostream>
#include <map>
#include <sstream>

#include "fuzz/geometric_targets.hpp"
#include "fuzz/promises.hpp"
#include "phspline/io/airfoil.hpp"
#include "phspline/io/dxf.hpp"
#include "phspline/io/gcode.hpp"
#include "phspline/io/geojson.hpp"
#include "phspline/io/job.hpp"
#include "phspline/io/load.hpp"
#include "phspline/io/saved_curve.hpp"
#include "phspline/io/space.hpp"
#include "phspline/io/svg.hpp"
#include "phspline/io/wkt.hpp"
#include "phspline/phspline.hpp"

namespace phspline::test {

void promise(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "broken promise: " << what << '\n';
  std::abort();
}

void check_saves(const io::Curves& curves) {
  std::ostringstream out;
  io::write_saved_curves(out, curves);
  try {
    promise(io::read_saved_curves({"saved", out.str()}).paths == curves.paths,
            "saving keeps every bit");
  } catch (const Error& error) {
    promise(false, error.what());
  }
}

namespace {

void check_finite(const io::PointPaths& read) {
  for (const io::PointPath& path : read.paths) {
    for (const Point& point : path.points) promise(point.allFinite(), "points are finite");
  }
}

void check_smooths(const std::string& program, const SmoothOptions& options) {
  std::istringstream in(program);
  std::ostringstream out;
  const SmoothReport report = smooth_gcode(in, out, options);
  promise(report.lines_written <= report.lines_read, "no program grows");
  promise(report.moves_replaced > 0 || out.str() == program, "what is not replaced passes through");
}

/// Each program is smoothed in the plane, and then in space with options that its size chooses.
void fuzz_smooth(const io::File& file) {
  check_smooths(file.bytes, {.tolerance = 0.05});
  const std::array machines{Machine::linuxcnc, Machine::grbl, Machine::marlin, Machine::klipper};
  const std::size_t choice = file.bytes.size();
  check_smooths(file.bytes,
                {.tolerance = 0.05,
                 .machine = machines.at(choice / 2 % machines.size()),
                 .continuity = choice % 2 == 0 ? MoveContinuity::g0 : MoveContinuity::g1,
                 .three_dimensional = true});
}

/// Coarse, so that each input takes little time.
io::DrawingOptions drawing_options() {
  return {.tolerance = 0.5};
}

/// The first byte is the options, and the rest an SVG if it begins with "<", or else a DXF.
void fuzz_fill(const io::File& file) {
  if (file.bytes.empty()) return;
  const auto choice = static_cast<unsigned char>(file.bytes.front());
  io::DrawingOptions options = drawing_options();
  options.fill = static_cast<io::Fill>(choice % 4);
  options.for_region = (choice & 4U) != 0;
  options.keep_layers_apart = (choice & 8U) != 0;
  options.degree = (choice & 16U) != 0 ? 5 : 3;
  const io::File drawing{file.name, file.bytes.substr(1)};
  const bool is_svg = drawing.bytes.starts_with('<');
  const io::Curves curves = (is_svg ? io::read_svg : io::read_dxf)(drawing, options).curves;
  for (const Contour& path : curves.paths) {
    promise(path.is_closed() || !is_svg || options.fill != io::Fill::painted,
            "what is painted has closed outlines");
  }
  check_saves(curves);
}

/// Any format, found out from the content.
void fuzz_load(const io::File& file) {
  const io::LoadResult loaded = io::load(file, {.tolerance = 0.5, .threads = Threads::none});
  promise(loaded.tolerance_left() >= 0, "loading keeps within the tolerance");
  check_saves(loaded.curves);
}

/// The same, with z.
void fuzz_space(const io::File& file) {
  const io::SpaceLoadResult loaded =
      io::load_in_space(file, {.tolerance = 0.5, .threads = Threads::none});
  promise(loaded.tolerance_left() >= 0, "loading keeps within the tolerance");
  std::ostringstream out;
  io::save_in_space(out, loaded.curves);
  try {
    promise(
        io::load_in_space(io::File{"saved.json", out.str()}).curves.paths == loaded.curves.paths,
        "saving keeps every bit");
    for (const space::Curve& path : loaded.curves.paths)
      promise(space::Frames(path).normal_at(path.length()).allFinite(), "frames are finite");
  } catch (const Error& error) {
    promise(false, error.what());
  }
}

/// Whether an operation takes a short time on the examples' drawings. A valid job may take hours.
bool is_quick(const io::JobOperation& operation) {
  const ToolpathOptions& cut = operation.cutting;
  const io::ReadOptions& reading = operation.loading.reading;
  const auto is_coarse = [](std::optional<double> step) { return step.value_or(1) >= 1; };
  return reading.scale == 1 && !reading.unit && operation.loading.tolerance.value_or(1) >= 0.01 &&
         (cut.tool_diameter >= 2 || cut.operation == Operation::engrave ||
          cut.operation == Operation::hatch) &&
         cut.depth <= 10 && is_coarse(cut.stepover) && is_coarse(cut.pass_depth) &&
         is_coarse(cut.peck) && is_coarse(cut.hatch_spacing) && is_coarse(cut.tabs.spacing) &&
         cut.tabs.count <= 20 && cut.passes.value_or(1) <= 5 &&
         (cut.ramp_angle == 0 || cut.ramp_angle > 0.02);
}

void fuzz_job(const io::File& file) {
  // A job opens the files that it names. Without slashes and escapes, those are all examples.
  if (file.bytes.find_first_of("/\\") != std::string::npos) return;
  const io::Job job = io::read_job(file, PHSPLINE_TEST_DATA "/../../apps/examples");
  promise(!job.operations.empty(), "a job has operations");
  if (!std::all_of(job.operations.begin(), job.operations.end(), is_quick)) return;
  const io::JobResult result = io::run_job(job);
  promise(result.sections.size() == job.operations.size(), "each operation has its section");
  for (std::size_t i = 0; i < result.sections.size(); ++i) {
    for (const Move& move : result.sections[i].toolpath.moves) {
      promise(move.end.allFinite() && move.z >= -job.operations[i].cutting.depth - 1e-9,
              "no move is deeper than its operation");
    }
  }
  std::ostringstream program;
  write_gcode_sections(program, result.sections, job.program);
}

}  // namespace

void fuzz(std::string_view target, std::string_view bytes) {
  using File = const io::File&;
  static const std::map<std::string_view, void (*)(File)> targets{
      {"airfoil", [](File file) { check_finite(io::read_airfoil(file)); }},
      {"csv",
       [](File file) {
         check_finite(io::read_point_list(file, {.with_tangents = file.bytes.size() % 8 == 0}));
       }},
      {"dxf", [](File file) { check_saves(io::read_dxf(file, drawing_options()).curves); }},
      {"gcode", [](File file) { check_saves(io::read_gcode(file, drawing_options()).curves); }},
      {"geojson", [](File file) { check_finite(io::read_geojson(file)); }},
      {"json", [](File file) { check_saves(io::read_saved_curves(file)); }},
      {"fill", fuzz_fill},
      {"job", fuzz_job},
      {"load", fuzz_load},
      {"smooth", fuzz_smooth},
      {"space", fuzz_space},
      {"quintic", [](File file) { fuzz_quintic(file.bytes); }},
      {"quintic_hermite", [](File file) { fuzz_quintic_hermite(file.bytes); }},
      {"boolean", [](File file) { fuzz_boolean(file.bytes); }},
      {"carve", [](File file) { fuzz_carve(file.bytes); }},
      {"denoise", [](File file) { fuzz_denoise(file.bytes); }},
      {"fit", [](File file) { fuzz_fit(file.bytes); }},
      {"fit_quintic", [](File file) { fuzz_fit_quintic(file.bytes); }},
      {"interpolate", [](File file) { fuzz_interpolate(file.bytes); }},
      {"interpolate_quintic", [](File file) { fuzz_interpolate_quintic(file.bytes); }},
      {"offset", [](File file) { fuzz_offset(file.bytes); }},
      {"offset_quintic", [](File file) { fuzz_offset_quintic(file.bytes); }},
      {"svg", [](File file) { check_saves(io::read_svg(file, drawing_options()).curves); }},
      {"wkt", [](File file) { check_finite(io::read_wkt(file)); }},
  };
  promise(targets.contains(target), "the target is one of those in tests/fuzz/corpus");
  try {
    targets.at(target)({"input", std::string(bytes)});
  } catch (const InternalError& error) {
    promise(false, error.what());
  } catch (const Error& error) {
    // A target's own curves are made of the library's segments, so these are faults of ours too.
    const std::string_view message = error.what();
    promise(!message.starts_with("segment "), message);
  }
}

}  // namespace phspline::test
