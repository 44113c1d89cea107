#pragma once

// The two halves of `load`: reading a file, and making curves of what it holds.

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "phspline/io/load.hpp"
#include "phspline/io/space.hpp"

namespace phspline::io::detail {

/// In millimetres: finer than a router or a laser cuts, and coarser than drawings are rounded.
inline constexpr double default_tolerance = 0.01;

/// The default tolerance for data in this box: 0.01 mm, or without units a part of its size.
[[nodiscard]] double default_tolerance_for(Units units, const Box& box);
[[nodiscard]] double default_tolerance_for(Units units, const space::Box& box);

/// What a file holds, in millimetres if it has units: points or curves, never both.
struct Source {
  std::string file{};
  Format format = Format::csv;
  std::vector<PointPath> point_paths{};
  Curves curves{};

  /// What the points, or the ends of the curves' lines, stand for in this format.
  FitAs as = FitAs::points;

  double deviation = 0;  ///< Of the curves from the file.
  double resolution = 0;
  std::vector<Warning> warnings{};
  std::vector<std::string> notes{};

  /// Set if z is kept. Curves that the file has in space are then here, in the units of `curves`.
  std::optional<SpaceCurves> space{};
};

/// Checks the options, and reads the file with its z.
[[nodiscard]] Source read_source_in_space(const File& file, const LoadOptions& options);

/// Gives the planar curves of a saved file. Those in space go into `in_space`, or else are refused.
[[nodiscard]] Curves read_any_saved_curves(const File& file, SpaceCurves* in_space);

[[nodiscard]] SpaceCurves scaled_in_space(SpaceCurves curves, double factor);

/// What came of one path of points.
struct MadeCurve {
  std::optional<Contour> curve{};  ///< If it is planar.
  InterpolateReport report{};
  FitReport fit{};
  std::vector<Warning> warnings{};
};

[[nodiscard]] bool fits_points(const CurveOptions& options, FitAs as);
void check_options_apply(Source& source, const CurveOptions& options, FitAs as);

/// Runs `work(i)` for each path, and says which one failed.
void for_each_path(const Source& source, std::size_t count, Threads threads,
                   const std::function<void(std::size_t)>& work);

/// Adds what came of the source's paths of points to its notes and warnings, and to the report.
void sum_up(std::span<MadeCurve> made, const CurveOptions& options, Source& source,
            LoadReport& report);

/// Settles the format by the name, and writes the file once `save` has made all of its content.
SaveResult save_to_file(const std::filesystem::path& path, const SaveOptions& options,
                        const std::function<SaveResult(std::ostream&, const SaveOptions&)>& save);

/// Interpolates the points, or fits them or the curves' lines, as `options.curves` asks.
/// `tolerance` is the whole one, of which this takes `options.tolerance_share`.
[[nodiscard]] LoadResult make_curves(Source source, const LoadOptions& options, double tolerance);

void declare_curve_settings(Settings& settings, CurveOptions& options);

}  // namespace phspline::io::detail
