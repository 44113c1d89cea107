#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <ostream>

#include <fmt/ranges.h>

#include "curve_output.hpp"
#include "messages.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

/// Null for no text.
std::string json_text(std::string_view text) {
  if (text.empty()) return "null";
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    const auto code = static_cast<unsigned char>(letter);
    quoted += code < ' ' ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
  }
  return quoted + '"';
}

std::string hex_of(const io::Label& label) {
  return label.colour ? io::to_hex(*label.colour) : "";
}

/// The paths of one layer or of one colour.
struct PathGroup {
  std::string name;
  int dxf_index = 0;
  std::size_t count = 0;
};

/// In the order in which they first appear. `group_of(label)` has no name for a path in no group.
template <typename AnyCurves, typename GroupOf>
std::vector<PathGroup> groups_of(const AnyCurves& curves, GroupOf group_of) {
  std::vector<PathGroup> groups;
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const PathGroup group = group_of(curves.label(i));
    if (group.name.empty()) continue;
    const auto [place, is_new] = places.try_emplace(group.name, groups.size());
    if (is_new) groups.push_back(group);
    ++groups[place->second].count;
  }
  return groups;
}

template <typename AnyCurves>
std::vector<PathGroup> layers_of(const AnyCurves& curves) {
  return groups_of(curves, [](const io::Label& label) { return PathGroup{label.layer}; });
}

template <typename AnyCurves>
std::vector<PathGroup> colours_of(const AnyCurves& curves) {
  return groups_of(curves, [](const io::Label& label) {
    return PathGroup{hex_of(label), label.colour ? label.colour->dxf_index : 0};
  });
}

std::size_t quintic_count(const Contour& path) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < path.segment_count() && path.has_quintics(); ++i)
    count += path.segment(i).is_quintic() ? 1U : 0U;
  return count;
}

std::string path_as_json(const io::Curves& curves, std::size_t index) {
  const Contour& path = curves.paths[index];
  const TightestBends bends = path.tightest_bends();
  const Box box = path.bounding_box();
  return fmt::format(
      R"({{"closed": {}, "length": {}, "segments": {}, "corners": {}, "max_curvature": {}, )"
      R"("least_radius_left": {}, "least_radius_right": {}, "energy": {}, "area": {}, )"
      R"("box": [[{}, {}], [{}, {}]], "quintics": {}, "name": {}, "layer": {}, "colour": {}}})",
      path.is_closed(), path.length(), path.segment_count(), path.corners().size(),
      json_number(std::min(path.max_curvature(), std::numeric_limits<double>::max())),
      json_number(bends.left.radius), json_number(bends.right.radius),
      json_number(path.bending_energy()),
      path.is_closed() ? json_number(path.signed_area()) : "null", box.min.x(), box.min.y(),
      box.max.x(), box.max.y(), quintic_count(path), json_text(curves.name(index)),
      json_text(curves.label(index).layer), json_text(hex_of(curves.label(index))));
}

std::string path_as_json(const io::SpaceCurves& curves, std::size_t index) {
  const space::Curve& path = curves.paths[index];
  const Bend bend = path.tightest_bend();
  const space::Box box = path.bounding_box();
  return fmt::format(
      R"({{"closed": {}, "length": {}, "segments": {}, "corners": {}, "max_curvature": {}, )"
      R"("least_radius": {}, "twist": {}, "box": [[{}, {}, {}], [{}, {}, {}]], )"
      R"("name": {}, "layer": {}, "colour": {}}})",
      path.is_closed(), path.length(), path.segment_count(), path.corners().size(),
      json_number(1 / bend.radius), json_number(bend.radius),
      path.is_closed() ? json_number(space::Frames(path).twist()) : "null", box.min.x(),
      box.min.y(), box.min.z(), box.max.x(), box.max.y(), box.max.z(),
      json_text(curves.name(index)), json_text(curves.label(index).layer),
      json_text(hex_of(curves.label(index))));
}

std::string groups_as_json(const std::vector<PathGroup>& groups) {
  std::string list;
  for (const PathGroup& group : groups) list += (list.empty() ? "" : ", ") + json_text(group.name);
  return list;
}

template <typename AnyCurves>
std::string curves_as_json(const AnyCurves& curves) {
  double length = 0;
  std::vector<std::string> paths;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    length += curves.paths[i].length();
    paths.push_back("\n  " + path_as_json(curves, i));
  }
  return fmt::format(R"({{"length": {}, "layers": [{}], "colours": [{}], "paths": [{}]}})"
                     "\n",
                     json_number(length), groups_as_json(layers_of(curves)),
                     groups_as_json(colours_of(curves)), fmt::join(paths, ","));
}

std::string groups_as_text(std::string_view title, const std::vector<PathGroup>& groups) {
  std::vector<std::string> entries;
  entries.reserve(groups.size());
  for (const PathGroup& group : groups) {
    entries.push_back(
        fmt::format("{} ({}{})", group.name,
                    group.dxf_index == 0 ? "" : fmt::format("DXF {}, ", group.dxf_index),
                    counted(group.count, "path")));
  }
  return groups.empty() ? "" : fmt::format("{}: {}\n", title, fmt::join(entries, ", "));
}

std::string bend_as_text(const Bend& bend) {
  return std::isfinite(bend.radius)
             ? fmt::format("{:.6g} at s = {:.6g}", bend.radius, bend.arc_length)
             : "none";
}

using AddRow = std::function<void(std::string_view, const std::string&)>;

void list_measures(const Contour& path, const AddRow& row) {
  const TightestBends bends = path.tightest_bends();
  const Box box = path.bounding_box();
  if (path.has_quintics()) row("quintics", counted(quintic_count(path), "segment"));
  row("length", fmt::format("{:.10g}", path.length()));
  if (path.is_closed()) row("signed area", fmt::format("{:.10g}", path.signed_area()));
  row("box", fmt::format("({:.8g}, {:.8g}) to ({:.8g}, {:.8g})", box.min.x(), box.min.y(),
                         box.max.x(), box.max.y()));
  row("least radius, left", bend_as_text(bends.left));
  row("least radius, right", bend_as_text(bends.right));
  const double energy = path.bending_energy();
  row("bending energy",
      std::isfinite(energy) ? fmt::format("{:.6g}", energy) : "infinite, at a cusp");
}

void list_measures(const space::Curve& path, const AddRow& row) {
  const space::Box box = path.bounding_box();
  row("length", fmt::format("{:.10g}", path.length()));
  row("box", fmt::format("({:.8g}, {:.8g}, {:.8g}) to ({:.8g}, {:.8g}, {:.8g})", box.min.x(),
                         box.min.y(), box.min.z(), box.max.x(), box.max.y(), box.max.z()));
  row("least radius", bend_as_text(path.tightest_bend()));
  if (path.is_closed())
    row("twist of the frames",
        fmt::format("{:.6g} degrees", space::Frames(path).twist() * 180 / std::numbers::pi + 0.0));
}

template <typename AnyCurves>
std::string curves_as_text(const AnyCurves& curves) {
  std::string text = describe(curves) + "\n" + groups_as_text("layers", layers_of(curves)) +
                     groups_as_text("colours", colours_of(curves));
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    const auto& path = curves.paths[i];
    const auto row = [&](std::string_view label, const std::string& value) {
      text += fmt::format("  {:<22}{}\n", label, value);
    };
    text +=
        fmt::format("path {}{}: {}, {}, {}\n", i,
                    curves.name(i).empty() ? "" : fmt::format(" ({})", curves.name(i)),
                    path.is_closed() ? "closed" : "open", counted(path.segment_count(), "segment"),
                    counted(path.corners().size(), "corner"));
    const io::Label& tags = curves.label(i);
    if (!tags.layer.empty()) row("layer", tags.layer);
    if (tags.colour) row("colour", hex_of(tags));
    list_measures(path, row);
  }
  return text;
}

class InfoCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.flag("--json", json_, "Print JSON");
    declare_output_units(arguments, units_);
    declare_plot(arguments, plot_);
    input_.declare_space(arguments);
    input_.declare(arguments);
  }

  void run() override {
    if (input_.is_in_space()) {
      const io::SpaceLoadResult loaded = input_.load_in_space();
      return write(space_curves_in_units(loaded.curves, units_), plot_of(plot_, input_, loaded));
    }
    const LoadedCurves loaded = input_.load();
    write(in_units(loaded.curves, units_), plot_of(plot_, input_, loaded));
  }

 private:
  template <typename AnyCurves>
  void write(const AnyCurves& curves, const Output& plot) const {
    const auto print = [&](std::ostream& out) {
      out << (json_ ? curves_as_json(curves) : curves_as_text(curves));
    };
    write_outputs({{"-", print}, plot}, input_.name());
  }

  CurveInput input_{Purpose::measure};
  bool json_ = false;
  std::optional<Units> units_;
  std::string plot_;
};

}  // namespace

Subcommand info_subcommand() {
  return {"info", "Measure curves: length, area, box, least radius, layers",
          std::make_unique<InfoCommand>()};
}

}  // namespace phspline::cli
