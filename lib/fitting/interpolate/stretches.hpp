#pragma once

#include <optional>
#include <span>
#include <vector>

#include "fitting/analysis/point_analysis.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline::detail {

/// The part of a polyline from one breakpoint to the next. Its tangents depend on nothing outside
/// it. On a closed polyline it may begin before vertex 0, and end past the last vertex.
template <int D>
struct BasicStretch {
  /// For a method that takes a periodic stretch as an open one: this, with so many spans more at
  /// both ends. Any other stretch stays as it is.
  [[nodiscard]] BasicStretch unrolled(Vertex margin) const {
    return is_periodic
               ? BasicStretch{first - margin, last + margin, first_derivative, last_derivative}
               : *this;
  }

  [[nodiscard]] bool is_free_end(Vertex vertex) const {
    return !is_periodic &&
           ((vertex == first && !first_is_clamped) || (vertex == last && !last_is_clamped));
  }

  Vertex first = 0;
  Vertex last = 0;

  /// The derivatives at its two ends by chord length, so of a length near 1. Both point forwards.
  PointOf<D> first_derivative{};
  PointOf<D> last_derivative{};

  bool is_straight = false;
  bool is_periodic = false;  ///< It is a whole closed polyline, without a breakpoint.
  bool begins_at_corner = false;

  /// Whether the caller or a straight run prescribes that end's direction. Otherwise the end is
  /// free, and its derivative is only an estimate from the vertices near it.
  bool first_is_clamped = false;
  bool last_is_clamped = false;
};

using Stretch = BasicStretch<2>;

/// What the caller says about the shape, as in `InterpolateOptions`.
template <int D>
struct Prescribed {
  std::span<const std::size_t> corners{};
  std::optional<Vec<D>> start_tangent{};
  std::optional<Vec<D>> end_tangent{};
  std::span<const Vec<D>> given_tangents{};
};

/// The points must outlive the result.
PointAnalysis analyse_for_interpolation(std::span<const Point> points,
                                        const InterpolateOptions& options);

/// Cuts the polyline at its corners and at the ends of its straight runs. The stretches cover the
/// spans in order; one that crosses the seam is listed both first and last.
template <int D>
std::vector<BasicStretch<D>> find_stretches(const BasicPointAnalysis<D>& polyline,
                                            const Prescribed<D>& prescribed);
std::vector<Stretch> find_stretches(const PointAnalysis& polyline,
                                    const InterpolateOptions& options);

/// The caller's tangent for leaving a vertex.
Complex given_leaving_tangent(const Polyline& polyline, const InterpolateOptions& options,
                              Vertex vertex);

/// The coordinates of the vertices from `first` to `last`, for a kernel, which reads a vector past
/// them. Near the seam or the end, they are put into `copy`.
const double* kernel_points(const Polyline& polyline, Vertex first, Vertex last,
                            std::vector<Point>& copy);

}  // namespace phspline::detail
