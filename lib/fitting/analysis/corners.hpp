#pragma once

#include <optional>
#include <span>
#include <vector>

#include "curve/vectors.hpp"

namespace phspline::detail {

/// What the vertices of a polyline stand for, which decides whether a sharp turn may be a bend.
enum class VertexRole {
  knots,    ///< A curve passes through each, so every sharp turn is a corner, at a vertex.
  design,   ///< The edges are meant. A turn may be a bend only if an arc would stay close to them.
  samples,  ///< They lie on a curve. A turn is a corner only if it stands out from its neighbours.
};

struct CornerTest {
  VertexRole role = VertexRole::knots;
  double angle = 0;     ///< A corner turns by more. With π there is none.
  double scale = 0;     ///< A turn that is made within about this length is made at once.
  double error = 0;     ///< How far a vertex may lie to one side of the true curve.
  double rounding = 0;  ///< The same for the arithmetic alone.

  /// Errors hide what happens within a few times their size.
  [[nodiscard]] double visible_scale() const { return std::max(scale, 4 * error); }
};

template <int D>
struct Corner {
  std::size_t vertex = 0;
  double turn = 0;  ///< The least that the errors allow.

  /// If set, the corner was cut off by the edge that begins at `vertex`, and this is where it lies.
  std::optional<Vec<D>> apex{};
};

/// The corners of a polyline, in rising order. A closed one lists each vertex once.
template <int D>
std::vector<Corner<D>> find_corners(std::span<const Vec<D>> vertices, bool closed,
                                    const CornerTest& test);

/// The same, if the vertices are further apart than the scale, and only these turn enough.
template <int D>
std::vector<Corner<D>> find_corners_among(std::span<const std::size_t> candidates,
                                          std::span<const Vec<D>> vertices, bool closed,
                                          const CornerTest& test);

}  // namespace phspline::detail
