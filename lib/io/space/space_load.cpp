// Loading a file with its z. It is read by the readers of load.cpp, and its points become curves by
// the table of make_curves.cpp. To fit curves, or to take them as samples, they are flattened
// first.

#include <algorithm>

#include <fmt/format.h>

#include "io/source.hpp"
#include "io/text/text.hpp"
#include "phspline/io/space.hpp"
#include "phspline/space/lift.hpp"

namespace phspline::io {

using namespace detail;

namespace {

/// The parts of the tolerance for reading and for flattening curves that are then made anew. They
/// are small, so that the new curve has nearly all of it.
constexpr double remaking_share = 0.05;

template <typename Options>
Options with_shared_options(const CurveOptions& from) {
  const auto tangent = [](const std::optional<Vector>& level, const std::optional<double>& z) {
    return level ? std::optional(space::Vector(level->x(), level->y(), z.value_or(0)))
                 : std::nullopt;
  };
  Options options;
  options.closed = from.closed;
  options.start_tangent = tangent(from.start_tangent, from.start_tangent_z);
  options.end_tangent = tangent(from.end_tangent, from.end_tangent_z);
  options.corners = from.corners;
  options.corner_angle = from.corner_angle.value_or(options.corner_angle);
  options.resolution = from.resolution;
  options.noise = from.noise;
  return options;
}

void check_space_options(const LoadOptions& options) {
  const CurveOptions& making = options.curves;
  const Tangents tangents = making.tangents.value_or(Tangents::smooth);
  if (making.arcs || making.raise_order || making.split != Split::automatic ||
      making.choose != Choose::length ||
      (tangents != Tangents::smooth && tangents != Tangents::g2) ||
      options.reading.fill != Fill::automatic || options.for_region) {
    throw OptionError(
        "--arcs, --tangents, --split, --choose, --raise-order and --fill apply only in the plane");
  }
  if (!options.reading.columns.empty() && options.reading.columns.size() != 3)
    throw OptionError("in space, --columns takes x,y,z");
}

std::vector<space::Point> points_in_space(const PointPath& path) {
  std::vector<space::Point> points;
  points.reserve(path.points.size());
  for (std::size_t i = 0; i < path.points.size(); ++i) {
    points.emplace_back(path.points[i].x(), path.points[i].y(),
                        path.heights.empty() ? 0 : path.heights[i]);
  }
  return points;
}

double space_tolerance(const Source& source, const LoadOptions& options) {
  if (options.tolerance) return *options.tolerance;
  if (options.curves.purpose == Purpose::machine) return default_tolerance;
  space::Box box;
  for (const space::Curve& path : source.space->paths) box.extend(path.bounding_box());
  for (const Contour& path : source.curves.paths) {
    for (const Point& corner : {path.bounding_box().min, path.bounding_box().max})
      box.extend(space::Point(corner.x(), corner.y(), 0));
  }
  for (const PointPath& path : source.point_paths) {
    for (const space::Point& point : points_in_space(path)) box.extend(point);
  }
  return default_tolerance_for(source.curves.units, box);
}

/// Lifts what a planar reader has read, and then takes the curves' vertices if they are made anew.
void prepare_curves(Source& source, const LoadOptions& options, double tolerance, bool remakes) {
  SpaceCurves& curves = *source.space;
  const double allowed = (remakes ? remaking_share : 0.5) * tolerance;
  bool is_exact = true;
  for (std::size_t i = 0; i < source.curves.paths.size(); ++i) {
    const Contour& path = source.curves.paths[i];
    curves.add(space::lift(path, {.tolerance = allowed}), source.curves.label(i),
               std::string(source.curves.name(i)));
    is_exact = is_exact && curves.paths.back().segment_count() == path.segment_count();
  }
  if (!is_exact) source.deviation += allowed;
  is_exact = true;
  for (std::size_t i = 0; i < curves.paths.size(); ++i) {
    space::Curve& path = curves.paths[i];
    if (options.curves.closed) path = path.closed();
    if (!remakes) continue;
    PointPath vertices{.name = std::string(curves.name(i)), .closed = path.is_closed()};
    for (const space::Point& point : space::flatten(path, allowed)) {
      vertices.points.emplace_back(point.x(), point.y());
      vertices.heights.push_back(point.z());
    }
    source.point_paths.push_back(std::move(vertices));
    for (const space::Quintic& segment : path.segments())
      is_exact = is_exact && segment.is_straight();
  }
  if (!is_exact) source.deviation += allowed;
}

space::Curve curve_of_points(const std::vector<space::Point>& points, const PointPath& path,
                             const CurveOptions& options, space::FitOptions fitting,
                             MadeCurve& made) {
  fitting.closed = options.closed || path.closed;
  if (fits_points(options, fitting.as)) {
    fitting.weights = path.weights;
    space::FitResult result = space::fit(points, fitting);
    made = {std::nullopt, {}, std::move(result.report), std::move(result.warnings)};
    return result.curve;
  }
  if (fitting.as == FitAs::polyline) return space::Curve::polyline(points, fitting.closed);
  space::InterpolateOptions interpolation = to_space_interpolate_options(options);
  interpolation.closed = fitting.closed;
  space::InterpolateResult result = space::interpolate(points, interpolation);
  made = {std::nullopt, std::move(result.report), {}, std::move(result.warnings)};
  return result.curve;
}

void make_space_curves(Source& source, const LoadOptions& options, SpaceLoadResult& loaded) {
  space::FitOptions fitting = to_space_fit_options(options.curves);
  fitting.tolerance = options.tolerance_share * loaded.report.tolerance - source.deviation;
  fitting.as = loaded.report.as;
  fitting.threads = options.threads;
  if (!fitting.resolution && source.resolution > 0) fitting.resolution = source.resolution;
  const std::size_t count = source.point_paths.size();
  std::vector<MadeCurve> made(count);
  std::vector<std::optional<space::Curve>> curves(count);
  loaded.points.resize(count);
  for_each_path(source, count, options.threads, [&](std::size_t i) {
    loaded.points[i] = points_in_space(source.point_paths[i]);
    curves[i] =
        curve_of_points(loaded.points[i], source.point_paths[i], options.curves, fitting, made[i]);
  });
  sum_up(made, options.curves, source, loaded.report);
  std::vector<space::Curve>& paths = loaded.curves.paths;
  for (std::size_t i = 0; i < count; ++i) {
    if (i == paths.size()) loaded.curves.add(*curves[i], {}, source.point_paths[i].name);
    // A design stays as it is, unless a fit saves segments or is to make it smoother.
    if (fitting.as == FitAs::points || fitting.continuity == Continuity::g2 ||
        curves[i]->segment_count() < paths[i].segment_count())
      paths[i] = *curves[i];
  }
}

}  // namespace

space::InterpolateOptions to_space_interpolate_options(const CurveOptions& options) {
  return with_shared_options<space::InterpolateOptions>(options);
}

space::FitOptions to_space_fit_options(const CurveOptions& options) {
  auto fitting = with_shared_options<space::FitOptions>(options);
  fitting.as = options.as.value_or(fitting.as);
  fitting.effort = options.effort.value_or(fitting.effort);
  fitting.pinned = options.pinned;
  fitting.denoise = options.denoise;
  fitting.cutoff = options.cutoff;
  fitting.continuity = options.continuity;
  return fitting;
}

SpaceLoadResult load_in_space(const File& file, const LoadOptions& options) {
  check_space_options(options);
  LoadOptions settled = options;
  settled.curves.degree = 5;
  settled.curves.tangents.reset();
  const CurveOptions& making = settled.curves;
  const bool may_remake = making.as == FitAs::points || fits_points(making, FitAs::polyline);
  LoadOptions reading = settled;
  reading.tolerance_share *= may_remake ? remaking_share : 0.5;
  Source source = read_source_in_space(file, reading);

  const FitAs as = making.as.value_or(source.as);
  const double tolerance = space_tolerance(source, settled);
  const bool remakes =
      may_remake && (as == FitAs::points || making.purpose == Purpose::fit ||
                     making.continuity == Continuity::g2 || source.format == Format::gcode);
  check_options_apply(source, making, as);
  for_each_path(source, 1, Threads::none, [&](std::size_t /*path*/) {
    prepare_curves(source, settled, options.tolerance_share * tolerance, remakes);
  });
  SpaceLoadResult loaded{.curves = *source.space,
                         .report = {source.format, as, tolerance, source.deviation,
                                    making.resolution.value_or(source.resolution)}};
  loaded.curves.units = source.curves.units;
  if (source.deviation >= 0.5 * options.tolerance_share * tolerance && !source.point_paths.empty())
    throw OptionError(fmt::format("--tolerance must be over {:.3g} for this file",
                                  2 * source.deviation / options.tolerance_share));
  if (!source.point_paths.empty()) make_space_curves(source, settled, loaded);
  loaded.notes = std::move(source.notes);
  loaded.warnings = std::move(source.warnings);
  return loaded;
}

SpaceLoadResult load_in_space(const std::filesystem::path& path, const LoadOptions& options) {
  return load_in_space(load_file(path), options);
}

}  // namespace phspline::io
