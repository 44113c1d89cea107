#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "curve/dimension.hpp"
#include "fitting/analysis/error_model.hpp"

namespace phspline::detail {

/// An index of a vertex. On a closed polyline it may lie outside [0, size) and wraps round.
using Vertex = std::ptrdiff_t;

/// Where two straight runs of inexact points meet at less than this angle, 10°, the curve stays
/// smooth. Looking for slighter corners would mean testing most vertices of most curves.
inline constexpr double least_inexact_corner = pi / 18;

/// The caller's points, prepared for computing: they are finite, none repeats the one before it,
/// and their fourth powers stay in the range of a double.
///
/// "Point" always means an entry of the caller's list, and "vertex" an entry of this one. Span v
/// runs from vertex v to the next, and its chord is the vector between the two. The points are
/// copied only if some must be merged or scaled, so they must outlive the polyline.
template <int D>
class BasicPolyline {
 public:
  /// Vertices that turn by `corner_angle` or more are listed as candidates.
  /// @throws InvalidPoint, or InvalidArgument for fewer than two distinct points.
  BasicPolyline(std::span<const Vec<D>> points, bool closed, const PointErrors& errors,
                double corner_angle);

  BasicPolyline(const BasicPolyline&) = delete;
  BasicPolyline& operator=(const BasicPolyline&) = delete;

  [[nodiscard]] bool is_closed() const { return closed_; }
  [[nodiscard]] std::span<const Vec<D>> vertices() const { return vertices_; }
  [[nodiscard]] Vertex size() const { return std::ssize(vertices_); }
  [[nodiscard]] Vertex span_count() const { return closed_ ? size() : size() - 1; }

  /// The index in [0, size) of the same vertex.
  [[nodiscard]] std::size_t wrap(Vertex vertex) const {
    return wrapped_index(vertex, vertices_.size());
  }

  /// Whether it is no end of an open polyline.
  [[nodiscard]] bool is_inner(Vertex vertex) const {
    return closed_ || (vertex > 0 && vertex < size() - 1);
  }

  [[nodiscard]] const Vec<D>& vertex_at(Vertex vertex) const { return vertices_[wrap(vertex)]; }
  [[nodiscard]] Vec<D> between(Vertex from, Vertex to) const {
    return vertex_at(to) - vertex_at(from);
  }

  // In the plane, these two are complex numbers.
  [[nodiscard]] PointOf<D> operator[](Vertex vertex) const { return from_vec(vertex_at(vertex)); }
  [[nodiscard]] PointOf<D> chord(Vertex from) const { return from_vec(between(from, from + 1)); }

  /// The `coordinate_rounding` of the vertices.
  [[nodiscard]] double rounding() const { return rounding_; }

  /// How far from a line a vertex may be and still count as lying on it. The vertex may be off by
  /// one rounding, and the line through two other vertices by another.
  [[nodiscard]] double straightness() const { return 2 * rounding_; }

  /// How exact the caller's points are, in the caller's units.
  [[nodiscard]] const Precision& precision() const { return errors_.precision; }

  [[nodiscard]] const Scatter& scatter() const { return errors_.scatter; }

  /// How far a vertex may lie to one side of the shape that it stands for, by that precision.
  [[nodiscard]] double point_error() const { return largest_error(precision()) / scale_; }

  /// What the vertices must be multiplied by to give the caller's points: a power of 4, mostly 1.
  [[nodiscard]] double scale() const { return scale_; }

  /// The vertices that may be corners or lie inside a straight run, in rising order. No other
  /// vertex is either, so the exact tests need to look at these alone.
  [[nodiscard]] const std::vector<std::size_t>& candidate_vertices() const { return candidates_; }

  /// The caller's points from `first_point(v)` up to `first_point(v + 1)` became vertex v. For
  /// v = `size()` it is where the repeats of a closed polyline's first point begin.
  [[nodiscard]] std::size_t first_point(Vertex vertex) const;
  [[nodiscard]] Vertex vertex_of(std::size_t point) const;
  [[nodiscard]] std::span<const Vec<D>> points() const { return points_; }
  [[nodiscard]] std::size_t point_count() const { return points_.size(); }

  /// Whether points were merged anywhere but at the seam, where a closed polyline ends and begins.
  [[nodiscard]] bool has_inner_repeats() const { return !first_points_.empty(); }

 private:
  void scan_and_bring_into_range();

  /// Lists the candidate vertices, and returns the size of the largest coordinate.
  double scan();

  void drop_closing_repeats();
  void merge_repeats();
  [[nodiscard]] bool coincide(const Vec<D>& first, const Vec<D>& second) const;

  std::span<const Vec<D>> points_;
  std::span<const Vec<D>> vertices_;
  std::vector<Vec<D>> copy_;
  std::vector<std::size_t> first_points_;  ///< Empty if vertex i is point i.
  std::vector<std::size_t> candidates_;
  bool closed_;
  PointErrors errors_;
  double least_corner_cosine_;
  double rounding_ = 0;
  double scale_ = 1;
};

using Polyline = BasicPolyline<2>;

}  // namespace phspline::detail
