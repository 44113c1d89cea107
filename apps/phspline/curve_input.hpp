#pragma once

#include <optional>
#include <string>
#include <vector>

#include "phspline/fitting/interpolate.hpp"
#include "source.hpp"

namespace phspline::cli {

/// What a command wants of its input.
enum class Purpose {
  measure,  ///< Samples are interpolated, and polylines stay as they are.
  machine,  ///< Polylines that are no drawings are fitted too, so that a tool can keep moving.
  fit,      ///< Samples and all runs of lines are fitted.
};

struct LoadedCurves {
  io::Curves curves{};

  /// What each path was made from, if that was points or it was fitted.
  std::vector<std::vector<Point>> points{};
  FitAs as = FitAs::points;

  double tolerance = 0;  ///< The user's or the default, for the whole command.
  double deviation = 0;  ///< How much of it is used up.

  [[nodiscard]] double tolerance_left() const { return tolerance - deviation; }
};

/// The input of every command that wants curves, with the options that turn points into them.
class CurveInput {
 public:
  explicit CurveInput(Purpose purpose) : purpose_(purpose) {}

  void declare(Arguments& arguments, const std::string& tolerance_help = "");

  /// Uses at most this `share` of the tolerance. Prints the warnings, and how the curves were made.
  /// For a region, the laps that a program repeats at each depth are taken once.
  [[nodiscard]] LoadedCurves load(double share = 1, bool is_for_region = false) const;

  [[nodiscard]] const std::string& name() const { return file_.name(); }
  [[nodiscard]] std::string title() const { return file_.title(); }
  [[nodiscard]] const std::optional<double>& tolerance() const { return tolerance_; }
  [[nodiscard]] Threads threads() const {
    return is_single_threaded_ ? Threads::none : Threads::automatic;
  }
  [[nodiscard]] Effort effort(Effort fallback = Effort::fast) const {
    return effort_.value_or(fallback);
  }

 private:
  struct Made;

  [[nodiscard]] bool fits(FitAs as) const;
  [[nodiscard]] Tangents tangents() const;
  void check_options_apply(const Source& source, FitAs as) const;
  [[nodiscard]] FitOptions fit_options(const LoadedCurves& loaded, double share) const;
  [[nodiscard]] Made make(const io::PointPath& path, const FitOptions& fitting) const;
  void make_from_points(Source& source, const FitOptions& fitting, LoadedCurves& loaded) const;
  void refit_lines(Source& source, const FitOptions& fitting, LoadedCurves& loaded) const;

  Purpose purpose_;
  SourceFile file_;
  std::optional<double> tolerance_;
  std::optional<FitAs> as_;
  std::optional<Effort> effort_;
  std::optional<double> corner_angle_;
  std::vector<std::size_t> pinned_;
  InterpolateOptions interpolation_;
  bool is_single_threaded_ = false;
};

Type<Choose> choice_rule();
Type<Effort> effort_level();

}  // namespace phspline::cli
