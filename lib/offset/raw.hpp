#pragma once

// The untrimmed offset to the left of a chain of segments, with its joins.

#include <vector>

#include "phspline/offset/offset.hpp"

namespace phspline::detail {

struct RawPiece {
  enum class Role { side, join, cap };

  Role role = Role::side;
  bool is_backwards = false;  ///< Against the source: past a cusp, or inside a corner.
  bool is_returning = false;  ///< On the way back along an open path, so on its right.
};

/// The corner and the outer points of a mitre: a convex polygon, clockwise.
using Mitre = FixedVector<Point, 5>;

struct RawOffset {
  std::vector<Segment> segments{};
  std::vector<RawPiece> pieces{};
  std::vector<Mitre> mitres{};
};

struct RawSettings {
  double distance;
  double tolerance;  ///< Joins narrower than this are left out.
  OffsetOptions options;
};

/// Appends the pieces for `chain`, each beginning where the last ends, up to the tolerance.
/// Bevels come as arcs if the result is to be trimmed.
void append_raw_offset(std::span<const Segment> chain, bool closed, const RawSettings& settings,
                       RawOffset& raw);

/// The same for the way along an open chain and back, round both of its ends.
void append_raw_outline(std::span<const Segment> chain, const RawSettings& settings,
                        RawOffset& raw);

std::vector<Segment> reversed_chain(std::span<const Segment> chain);

}  // namespace phspline::detail
