#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "fitting/analysis/point_groups.hpp"

namespace phspline::detail {

/// What a fair curve must do at one place. Tangents are of unit length.
struct Constraint {
  std::optional<Complex> point{};
  std::optional<Complex> tangent{};
};

/// Observations that one smooth curve is to be fitted to.
struct SectionProblem {
  std::span<const Observation> observations{};
  bool closed = false;

  /// Of an open section. Without a point, it ends beside its first or last observation.
  Constraint start{};
  Constraint end{};

  /// The observations that it passes through, by their indices. Each has a point.
  std::map<std::size_t, Constraint> pins{};

  Precision precision{};
  double pause_radius = 0;  ///< As for `group_points`.
  double most_sagitta = 0;  ///< How far the polyline may be from the curve, at most.
};

/// A fair curve as a fine polyline, and where each observation lies beside it.
struct FairPolyline {
  /// A closed one ends with its first vertex again.
  std::vector<Complex> vertices{};

  /// For each observation: the index of the vertex before its closest point, plus the part of the
  /// edge from there. They rise only as far as the noise leaves the points in order.
  std::vector<double> places{};
  std::vector<double> residuals{};  ///< Their distances from the curve.

  std::map<std::size_t, std::size_t> pinned_vertices{};  ///< By their observations.
  double degrees_of_freedom = 0;
  double information = 0;  ///< The sum of the inverse variances of the groups of points.

  /// Observations that follow a gap which the curve cannot be trusted across.
  std::vector<std::size_t> after_gaps{};

  /// Some edges only join points, or cross a gap, and do not follow a curve closely.
  bool has_chords = false;

  /// The arc length at each vertex.
  [[nodiscard]] std::vector<double> vertex_lengths() const;

  /// The arc length at `places[k]`, from those of the vertices.
  [[nodiscard]] double length_at_place(std::size_t k, std::span<const double> lengths) const {
    const auto vertex = std::min(static_cast<std::size_t>(places[k]), lengths.size() - 2);
    return std::lerp(lengths[vertex], lengths[vertex + 1], places[k] - static_cast<double>(vertex));
  }

  /// The root mean square of the distance that the noise is expected to leave from the true shape.
  [[nodiscard]] double expected_error() const {
    return std::sqrt(degrees_of_freedom / information);
  }
};

FairPolyline fit_fair_section(const SectionProblem& problem);

}  // namespace phspline::detail
