// Offsets, booleans, clipping, medial axes, and regions as polygons.

#include "convert.hpp"
#include "phspline/io/operation_settings.hpp"
#include "phspline/medial/medial_axis.hpp"
#include "phspline/offset/offset.hpp"
#include "phspline/offset/polygons.hpp"
#include "phspline/region/clip.hpp"
#include "phspline/region/region.hpp"
#include "space.hpp"

namespace phspline::python {

namespace {

FillRule fill_rule_from(const Keywords& given) {
  FillRule rule = FillRule::even_odd;
  given.read("fill", rule, {"even-odd", "nonzero"});
  return rule;
}

py::object offset_curves(const py::object& curves, const py::dict& keywords) {
  const std::vector<Contour> paths = contours_from(curves);
  const Keywords given(keywords);
  const std::vector<double> distances = numbers_from(given["distance"]);
  const FillRule rule = fill_rule_from(given);
  OffsetOptions options;
  given.read("trim", options.trim);
  io::Settings settings;
  io::declare_offset_settings(settings, options);
  given.store_the_rest(settings);

  std::vector<OffsetResult> results;
  without_lock([&] {
    // An offsetter resolves the region, which raw offsets and bands have no use for.
    std::optional<Offsetter> offsetter;
    if (options.trim && !options.band)
      offsetter = rule == FillRule::even_odd ? Offsetter(paths) : Offsetter(paths, rule);
    for (const double distance : distances) {
      results.push_back(offsetter ? offsetter->offset(distance, options)
                                  : offset(paths, distance, options));
    }
  });
  return list_of(results, [](const OffsetResult& result) {
    return record({{"curves", result.contours}, {"warnings", result.warnings}});
  });
}

py::object combine_shapes(const py::object& shapes, const py::dict& keywords) {
  const Keywords given(keywords);
  const FillRule rule = fill_rule_from(given);
  BooleanOp op = BooleanOp::unite;
  given.read("op", op, {"union", "intersection", "difference", "xor"});
  std::vector<Region> regions;
  for (const py::handle shape : shapes) regions.push_back({contours_from(shape), rule});

  const RegionResult result = without_lock([&] { return combine_all(regions, op); });
  const auto describe_source = [](const PathSource& source) {
    return py::make_tuple(source.region, source.path);
  };
  return record({{"curves", result.contours},
                 {"warnings", result.warnings},
                 {"sources", list_of(result.sources, describe_source)},
                 {"junctions", array_of(result.report.junctions)},
                 {"largest_snap", result.report.largest_snap}});
}

py::object clip_curves(const py::object& curves, const py::dict& keywords) {
  const std::vector<Contour> paths = contours_from(curves);
  const Keywords given(keywords);
  const Region region{contours_from(given["region"]), fill_rule_from(given)};
  const ClipOptions options{.keep_outside = given.flag("outside"),
                            .keep_boundary = given.flag("boundary")};
  const auto describe = [](const ClippedPath& piece) {
    return record({{"curve", piece.contour},
                   {"source", piece.path},
                   {"start", piece.from},
                   {"end", piece.to}});
  };
  return list_of(without_lock([&] { return clip(paths, region, options); }), describe);
}

py::object polygons_of(const py::object& curves, const py::dict& keywords) {
  const std::vector<Contour> paths = contours_from(curves);
  const double tolerance = Keywords(keywords).number("tolerance");
  const auto describe = [](const Polygon& polygon) {
    py::list rings;
    rings.append(array_of(polygon.outer));
    for (const std::vector<Point>& hole : polygon.holes) rings.append(array_of(hole));
    return rings;
  };
  return list_of(without_lock([&] { return flatten_region(paths, tolerance); }), describe);
}

py::object medial_axis_of(const py::object& curves, const py::dict& keywords) {
  const std::vector<Contour> paths = contours_from(curves);
  const Keywords given(keywords);
  const double tolerance = given.number("tolerance");
  const FillRule rule = fill_rule_from(given);
  const MedialAxisResult axis = without_lock([&] { return medial_axis(paths, tolerance, rule); });
  const auto describe = [](const auto& ends) { return py::make_tuple(ends[0], ends[1]); };
  return record({{"branches", list_of(axis.branches, space_object)},
                 {"ends", list_of(axis.ends, describe)},
                 {"vertices", space_array_of(axis.vertices)},
                 {"warnings", axis.warnings}});
}

}  // namespace

void define_regions(py::module_& module) {
  define(module, "offset", offset_curves, "curves, options", "An offset for each distance.");
  define(module, "combine", combine_shapes, "shapes, options", "A boolean of lists of curves.");
  define(module, "clip", clip_curves, "curves, options", "The stretches within a region.");
  define(module, "medial_axis", medial_axis_of, "curves, options", "That of a region.");
  define(module, "polygons", polygons_of, "curves, options", "A region, as lists of rings.");
}

}  // namespace phspline::python
