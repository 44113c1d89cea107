#pragma once

#include <optional>
#include <set>
#include <vector>

#include "fitting/denoise/corner_choice.hpp"
#include "fitting/denoise/noise_estimate.hpp"

namespace phspline::detail {

/// Measured points, whose rms radius is 1, and what is known of them and of their curve. No point
/// repeats the one before it.
template <int D>
struct ShapeProblem {
  std::vector<Vec<D>> points{};
  std::vector<double> weights{};  ///< Above zero, and 1 as a rule.
  std::vector<double> times{};    ///< Rising: each point's index before any were left out.
  bool closed = false;
  NoisePrior prior{};
  CornerRules corners{};

  std::set<std::size_t> pinned{};  ///< The points that the curve passes through.

  /// Unit tangents on leaving and on reaching a point, by its index.
  std::optional<std::pair<std::size_t, Vec<D>>> leaving{};
  std::optional<std::pair<std::size_t, Vec<D>>> arriving{};
};

/// The most likely curve behind the points.
template <int D>
struct ShapeModel {
  struct Side {
    SmoothFit<D> fit{};
    std::size_t first = 0;  ///< The index of the point that is its first sample.

    /// The places at which it begins and ends.
    double from = 0;
    double to = 0;

    std::optional<Vec<D>> corner{};  ///< The one at which it begins.
  };

  std::vector<Side> sides{};
  NoiseEstimate noise{};
  std::vector<bool> is_outlier{};  ///< For each point.

  /// The rms distance that the errors are expected to leave between this curve and the true one.
  double standard_error = 0;
  double degrees_of_freedom = 0;
};

template <int D>
ShapeModel<D> fit_shape_model(const ShapeProblem<D>& problem);

}  // namespace phspline::detail
