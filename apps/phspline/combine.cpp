#include <map>

#include "curve_output.hpp"
#include "messages.hpp"
#include "phspline/io/plot.hpp"
#include "phspline/region/clip.hpp"
#include "progress.hpp"
#include "subcommands.hpp"

namespace phspline::cli {

namespace {

/// The closed paths of a file, or its open ones, with their labels.
io::Curves paths_that_are(bool closed, const io::Curves& curves) {
  io::Curves chosen{.units = curves.units, .page = curves.page};
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    if (curves.paths[i].is_closed() == closed) chosen.add(curves.paths[i], curves.label(i));
  }
  return chosen;
}

void leave_out_open_paths(const io::Curves& curves, const std::string& name) {
  const std::size_t count = paths_that_are(false, curves).paths.size();
  if (count == 0) return;
  if (count == curves.paths.size())
    throw InvalidArgument(name + " has no closed path, and so encloses no region");
  print_warning(name + ": left out " + std::to_string(count) +
                (count == 1 ? " open path" : " open paths") +
                ", since only closed ones bound a region");
}

/// The polygons that the file declares, and the shapes that its other closed paths seem to make.
std::vector<Region> shapes_of(const io::Curves& curves) {
  std::map<std::size_t, std::vector<Contour>> groups;
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    if (!curves.paths[i].is_closed()) continue;
    const std::size_t polygon = i < curves.regions.size() ? curves.regions[i] : 0;
    if (!groups.contains(polygon)) order.push_back(polygon);
    groups[polygon].push_back(curves.paths[i]);
  }
  std::vector<Region> shapes;
  for (const std::size_t polygon : order) {
    const std::vector<Region> more =
        polygon == 0 ? separate_shapes(groups[0]) : std::vector<Region>{{groups[polygon]}};
    shapes.insert(shapes.end(), more.begin(), more.end());
  }
  return shapes;
}

class CombineCommand : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.required("--op", op_,
                       one_of<BooleanOp>({{"union", BooleanOp::unite},
                                          {"intersection", BooleanOp::intersect},
                                          {"difference", BooleanOp::subtract},
                                          {"xor", BooleanOp::exclusive_or}}),
                       "What is kept: either, both, the first alone, or exactly one");
    output_.declare(arguments);
    declare_plot(arguments, plot_);
    input_.declare(arguments);
    arguments.group("Options");
    arguments.optional("OTHER", other_name_, text("FILE"),
                       "The second region; without it, the shapes of IN are combined");
  }

  void run() override {
    if (input_.name() == "-" && other_name_ == "-")
      throw UsageError("only one of the two files can be standard input");
    io::LoadOptions options = input_.options(output_.input_share(true), true);
    options.keep_polygons_apart = other_name_.empty();
    std::vector<LoadedCurves> files =
        other_name_.empty() ? std::vector{load_and_tell(input_.name(), options)}
                            : load_together_and_tell(input_.name(), other_name_, options);
    LoadedCurves& loaded = files.front();
    double tolerance = loaded.tolerance_left();
    std::vector<Contour> sources = loaded.curves.paths;
    io::Curves result;
    if (other_name_.empty()) {
      result = combine_shapes(loaded.curves);
    } else {
      const LoadedCurves& other = files.back();
      // Beside a file with units, bare numbers count as millimetres, as they do everywhere.
      Units& units = loaded.curves.units;
      if (units == Units::none && other.curves.units != Units::none) units = Units::millimetres;
      const io::Curves second =
          units == Units::none ? other.curves : io::in_units(other.curves, units);
      sources.insert(sources.end(), second.paths.begin(), second.paths.end());

      tolerance = std::min(tolerance, other.tolerance_left() * millimetres_per(other.curves.units) /
                                          millimetres_per(units));
      result = combine_files(loaded.curves, second);
    }
    if (result.paths.empty()) print_warning("nothing is left");
    const auto plot = [&](std::ostream& out) {
      io::plot_offset(out, input_.title(), sources, result.paths);
    };
    write_outputs({output_.of(result, tolerance), {plot_, plot}}, input_.name());
    print_summary(describe(result));
  }

 private:
  [[nodiscard]] io::Curves combine_files(const io::Curves& first, const io::Curves& second) const {
    const bool clips = op_ == BooleanOp::intersect || op_ == BooleanOp::subtract;
    if (!clips) leave_out_open_paths(first, input_.name());
    leave_out_open_paths(second, other_name_);
    const Progress progress("Combining");
    const std::array closed{paths_that_are(true, first), paths_that_are(true, second)};
    const Region other{closed[1].paths};
    const RegionResult region = combine({closed[0].paths}, other, op_);
    io::Curves result{.units = first.units, .page = first.page};
    for (std::size_t i = 0; i < region.contours.size(); ++i) {
      const PathSource source = region.sources[i];
      result.add(region.contours[i], closed.at(source.region).label(source.path));
    }
    if (!clips) return result;
    const io::Curves lines = paths_that_are(false, first);
    const bool is_outside = op_ == BooleanOp::subtract;
    for (const ClippedPath& part :
         clip(lines.paths, other, {.keep_outside = is_outside, .keep_boundary = !is_outside}))
      result.add(part.contour, lines.label(part.path));
    return result;
  }

  [[nodiscard]] io::Curves combine_shapes(const io::Curves& curves) const {
    leave_out_open_paths(curves, input_.name());
    const Progress progress("Combining");
    const io::Curves closed = paths_that_are(true, curves);
    const std::vector<Region> shapes = shapes_of(curves);
    if (op_ != BooleanOp::unite && shapes.size() < 2) {
      throw UsageError(input_.name() +
                       " has only one shape: name a second file, or keep filled shapes that cross "
                       "apart with --fill even-odd");
    }
    return io::curves_like(closed, combine_all(shapes, op_).contours);
  }

  CurveInput input_{Purpose::measure};
  CurveOutput output_;
  std::string other_name_;
  BooleanOp op_ = BooleanOp::unite;
  std::string plot_;
};

}  // namespace

Subcommand combine_subcommand() {
  return {"combine", "Unite, intersect or subtract regions, and clip paths to them",
          std::make_unique<CombineCommand>()};
}

}  // namespace phspline::cli
