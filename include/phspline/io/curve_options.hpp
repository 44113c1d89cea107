#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "phspline/fitting/fit.hpp"
#include "phspline/fitting/fit_quintic.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline::io {

/// What the curves are wanted for, which decides what is fitted.
enum class Purpose {
  measure,  ///< Samples are interpolated, and polylines stay as they are.
  machine,  ///< Polylines that are no drawings are fitted too, so that a tool can keep moving.
  fit,      ///< Samples and all runs of lines are fitted.
};

/// How `load` makes curves of the points and the lines in a file. Members that `InterpolateOptions`
/// or `FitOptions` also has mean the same here, and apply to every path.
struct CurveOptions {
  Purpose purpose = Purpose::measure;

  /// If not set, point lists and airfoils hold samples, and all other formats hold polylines.
  std::optional<FitAs> as{};

  bool closed = false;
  std::optional<Vector> start_tangent{};
  std::optional<Vector> end_tangent{};
  std::vector<std::size_t> corners{};

  /// If not set, that of `InterpolateOptions` or of `FitOptions`, whichever is used.
  std::optional<double> corner_angle{};

  /// In the units of the result.
  std::optional<double> resolution{};
  std::optional<double> noise{};

  /// 3 for PH cubics, or 5 for PH quintics.
  int degree = 3;

  // For interpolation. Given tangents are read from the file. If `tangents` is not set, airfoils
  // get `Tangents::shape` unless their order is raised, and all other points `Tangents::smooth`.
  std::optional<Tangents> tangents{};
  Split split = Split::automatic;
  Choose choose = Choose::length;
  bool raise_order = false;

  // For fitting.
  std::optional<Effort> effort{};  ///< If not set, `Effort::fast`.
  bool denoise = false;
  std::vector<std::size_t> pinned{};
  Continuity continuity = Continuity::g1;  ///< G2 needs degree 5.
  std::optional<double> cutoff{};          ///< In the units of the result. It implies `denoise`.
  bool arcs = false;                       ///< Lines and circular arcs in place of PH curves.

  /// For `load_in_space`, the third coordinates of the two tangents. If not set they are 0.
  std::optional<double> start_tangent_z{};
  std::optional<double> end_tangent_z{};
};

/// The members that the two have in common. Those that are not set keep their defaults.
[[nodiscard]] FitOptions to_fit_options(const CurveOptions& options);
[[nodiscard]] InterpolateOptions to_interpolate_options(const CurveOptions& options);

}  // namespace phspline::io
