#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "phspline/io/load.hpp"
#include "phspline/io/save.hpp"
#include "phspline/space/fit.hpp"
#include "phspline/space/frames.hpp"
#include "phspline/space/interpolate.hpp"

// Curves in space, from and to files. Each name is the counterpart of a planar one, and says only
// what differs.

namespace phspline::io {

struct SpaceCurves {
  std::vector<space::Curve> paths{};
  Units units = Units::none;
  std::vector<std::string> names{};
  std::vector<Label> labels{};

  [[nodiscard]] std::string_view name(std::size_t path) const;
  [[nodiscard]] const Label& label(std::size_t path) const;
  void add(const space::Curve& path, Label path_label = {}, std::string path_name = {});
};

struct SpaceLoadResult {
  SpaceCurves curves{};
  std::vector<std::vector<space::Point>> points{};
  LoadReport report{};
  std::vector<std::string> notes{};
  std::vector<Warning> warnings{};

  [[nodiscard]] double tolerance_left() const { return report.tolerance - report.deviation; }
};

/// As `load`, but z is kept. A point list needs a column of z, and `ReadOptions::columns` names
/// three. G-code gives its feed moves. An SVG and planar saved curves are lifted to z = 0.
///
/// The curves are always PH quintics, whatever the `degree`.
/// @throws OptionError for an option that has no meaning in space, such as `arcs` or a fill rule.
[[nodiscard]] SpaceLoadResult load_in_space(const File& file, const LoadOptions& options = {});
[[nodiscard]] SpaceLoadResult load_in_space(const std::filesystem::path& path,
                                            const LoadOptions& options = {});

/// Saved curves and DXF are exact. WKT and GeoJSON get a line with z for each path.
/// @throws OptionError also for SVG and `Format::dxf_arcs`, which are planar.
SaveResult save_in_space(std::ostream& out, const SpaceCurves& curves,
                         const SaveOptions& options = {});
SaveResult save_in_space(const std::filesystem::path& path, const SpaceCurves& curves,
                         const SaveOptions& options = {});

[[nodiscard]] SpaceCurves space_curves_in_units(SpaceCurves curves,
                                                const std::optional<Units>& units);

[[nodiscard]] space::FitOptions to_space_fit_options(const CurveOptions& options);
[[nodiscard]] space::InterpolateOptions to_space_interpolate_options(const CurveOptions& options);

/// Writes the line `path,s,x,y,z,tx,ty,tz,curvature`, and `,nx,ny,nz` at its end if asked.
void write_space_sample_header(std::ostream& out, bool with_normals);

/// Writes a row for each arc length, with normals if there are `frames` of the curve.
void write_space_samples(std::ostream& out, std::size_t path, const space::Curve& curve,
                         std::span<const double> arc_lengths,
                         const std::optional<space::Frames>& frames = {});

/// Draws the curves and their `points` from above, from the front, from the right and obliquely,
/// over a chart of curvature against arc length. With `fits`, one for each curve, a second chart
/// shows how far the points are from the curves.
void plot_space_curves(std::ostream& out, std::string_view title,
                       std::span<const space::Curve> curves,
                       std::span<const std::vector<space::Point>> points = {},
                       std::span<const FitReport> fits = {});

}  // namespace phspline::io
