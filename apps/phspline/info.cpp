#include <cmath>
#include <ostream>

#include "curve_output.hpp"
#include "messages.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

std::string path_as_json(const Contour& path) {
  const TightestBends bends = path.tightest_bends();
  const Box box = path.bounding_box();
  return fmt::format(
      R"({{"closed": {}, "length": {}, "segments": {}, "corners": {}, "max_curvature": {}, )"
      R"("least_radius_left": {}, "least_radius_right": {}, "energy": {}, "area": {}, "box": [[{}, {}], [{}, {}]]}})",
      path.is_closed(), path.length(), path.segment_count(), path.corners().size(),
      json_number(std::min(path.max_curvature(), std::numeric_limits<double>::max())),
      json_number(bends.left.radius), json_number(bends.right.radius),
      path.as_spline() ? json_number(path.as_spline()->bending_energy()) : "null",
      path.is_closed() ? json_number(path.signed_area()) : "null", box.min.x(), box.min.y(),
      box.max.x(), box.max.y());
}

std::string curves_as_json(const io::Curves& curves) {
  double length = 0;
  std::vector<std::string> paths;
  for (const Contour& path : curves.paths) {
    length += path.length();
    paths.push_back("\n  " + path_as_json(path));
  }
  return fmt::format(R"({{"length": {}, "paths": [{}]}})"
                     "\n",
                     json_number(length), fmt::join(paths, ","));
}

std::string bend_as_text(const Bend& bend) {
  return std::isfinite(bend.radius)
             ? fmt::format("{:.6g} at s = {:.6g}", bend.radius, bend.arc_length)
             : "none";
}

std::string curves_as_text(const io::Curves& curves) {
  std::string text = describe(curves) + "\n";
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const Contour& path = curves.paths[i];
    const TightestBends bends = path.tightest_bends();
    const Box box = path.bounding_box();
    const auto row = [&](std::string_view label, const std::string& value) {
      text += fmt::format("  {:<22}{}\n", label, value);
    };
    text +=
        fmt::format("path {}{}: {}, {}, {}\n", i,
                    curves.name(i).empty() ? "" : fmt::format(" ({})", curves.name(i)),
                    path.is_closed() ? "closed" : "open", counted(path.segment_count(), "segment"),
                    counted(path.corners().size(), "corner"));
    row("length", fmt::format("{:.10g}", path.length()));
    if (path.is_closed()) row("signed area", fmt::format("{:.10g}", path.signed_area()));
    row("box", fmt::format("({:.8g}, {:.8g}) to ({:.8g}, {:.8g})", box.min.x(), box.min.y(),
                           box.max.x(), box.max.y()));
    row("least radius, left", bend_as_text(bends.left));
    row("least radius, right", bend_as_text(bends.right));
    if (path.as_spline())
      row("bending energy", fmt::format("{:.6g}", path.as_spline()->bending_energy()));
  }
  return text;
}

class InfoCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.flag("--json", json_, "Print JSON");
    declare_output_units(arguments, units_);
    declare_plot(arguments, plot_);
    input_.declare(arguments);
  }

  void run() override {
    const LoadedCurves loaded = input_.load();
    const auto print = [&](std::ostream& out) {
      out << (json_ ? curves_as_json : curves_as_text)(in_units(loaded.curves, units_));
    };
    write_outputs({{"-", print}, plot_of(plot_, input_, loaded)}, input_.name());
  }

 private:
  CurveInput input_{Purpose::measure};
  bool json_ = false;
  std::optional<Units> units_;
  std::string plot_;
};

}  // namespace

Subcommand info_subcommand() {
  return {"info", "Measure curves: length, area, box, least radius",
          std::make_unique<InfoCommand>()};
}

}  // namespace phspline::cli
