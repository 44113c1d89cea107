#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "phspline/io/curve_options.hpp"
#include "phspline/io/drawing.hpp"
#include "phspline/io/format.hpp"
#include "phspline/io/point_list.hpp"

// Any file, to curves, as the program does it. Messages call an option by the program's flag for
// it, so `--gap` is `ReadOptions::gap`.

namespace phspline::io {

class Settings;

/// How a file is read. Members that `DrawingOptions` or `PointListOptions` also has mean the same.
struct ReadOptions {
  /// If not set, `format_of_file` finds it out.
  std::optional<Format> format{};

  /// The file's unit in millimetres, in place of what the file says. It also gives units to points.
  std::optional<double> unit{};
  double scale = 1;

  /// Two, or four to read tangents too, which then stand in for `Tangents::smooth`.
  std::vector<std::string> columns{};
  DecimalMark decimal_mark = DecimalMark::detect;
  std::string weight_column{};

  /// Open ends this near are chained. Cracks between closed paths are closed if they are this
  /// thin, and either the curves are for a region or they are thinner than the tolerance too.
  std::optional<double> gap{};

  /// These select in SVG, DXF and saved curves.
  std::vector<std::string> layers{};
  std::vector<Colour> colours{};

  /// Formats other than SVG and DXF have no fills. For a region, `Fill::automatic` unites the
  /// polygons of WKT and GeoJSON, and takes a repeated outline of saved curves once.
  Fill fill = Fill::automatic;
};

struct LoadOptions {
  /// The error allowed from the file to the caller's final result. If not set it is 0.01 mm, or
  /// without units 1e-4 of the diagonal of the bounding box, unless the purpose is a machine.
  std::optional<double> tolerance{};

  /// The part of the tolerance that loading may use, above 0 and up to 1.
  double tolerance_share = 1;

  /// The curves are to bound a region, as for an offset, a profile or a pocket. An outline is then
  /// taken once though it is on several layers, or though G-code repeats it at several depths.
  bool for_region = false;

  ReadOptions reading{};
  CurveOptions curves{};
  Threads threads = Threads::automatic;

  /// With `for_region`: lines are wanted too, as for the band along them. So a filled path is not
  /// closed for the region's sake, and a closed path without area stays.
  bool keep_open = false;

  // As in `DrawingOptions`.
  bool prefers_fills = false;
  bool with_points = false;

  /// With `for_region`: the polygons of WKT and GeoJSON are not united. `Curves::regions` tells
  /// which path belongs to which, as it does without `for_region`.
  bool keep_polygons_apart = false;
};

struct LoadReport {
  Format format = Format::csv;
  FitAs as = FitAs::points;  ///< What the file's points, or the ends of its lines, were taken for.
  double tolerance = 0;      ///< The caller's, or the default.
  double deviation = 0;      ///< How much of it is used up.
  double resolution = 0;     ///< The caller's, or as in `DrawingReport`.

  /// The largest resolution and noise that any path of points was taken to have.
  Precision precision{};

  /// One for each path, if points were fitted.
  std::vector<FitReport> fits{};
};

struct LoadResult {
  /// In millimetres, or in bare numbers if the file has no units and none were given.
  Curves curves{};

  /// What each path was made from, if that was points or it was fitted.
  std::vector<std::vector<Point>> points{};

  LoadReport report{};

  /// What was assumed and what was done, in sentences for the user.
  std::vector<std::string> notes{};
  std::vector<Warning> warnings{};

  /// What later steps, such as `save`, may use of the tolerance.
  [[nodiscard]] double tolerance_left() const { return report.tolerance - report.deviation; }
};

/// An option that does not go with the file's format or with another option.
class OptionError : public InvalidArgument {
 public:
  using InvalidArgument::InvalidArgument;
};

/// A file that was read, but of which no curves can be made.
class LoadError : public FileError {
 public:
  LoadError(const std::string& file, const std::string& cause, std::vector<Warning> warnings)
      : FileError(file, 0, cause), warnings_(std::move(warnings)) {}

  /// Those from reading it, which often tell why.
  [[nodiscard]] const std::vector<Warning>& warnings() const noexcept { return warnings_; }

 private:
  std::vector<Warning> warnings_;
};

/// Chooses the reader, converts to millimetres, and interpolates or fits what is not yet curves.
/// @throws FileError, which may be a `LoadError`, for a file that cannot be read or used.
/// @throws InvalidArgument, which may be an `OptionError`, for a bad option.
[[nodiscard]] LoadResult load(const std::filesystem::path& path, const LoadOptions& options = {});
[[nodiscard]] LoadResult load(const File& file, const LoadOptions& options = {});

/// Loads regions that are to be combined, with a result for each file. An edge that two of them
/// share is one edge. Cracks between them are closed by `ReadOptions::gap`, or else get a warning
/// in the last result. It throws as `load` does.
[[nodiscard]] std::vector<LoadResult> load_together(std::span<const File> files,
                                                    const LoadOptions& options = {});

/// Declares the options as the program's flags. Which there are depends on the purpose in
/// `options`. `tolerance_help` replaces the usual help for `--tolerance`.
void declare_load_settings(Settings& settings, LoadOptions& options,
                           const std::string& tolerance_help = "");

}  // namespace phspline::io
