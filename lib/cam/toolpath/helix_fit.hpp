#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "medial/skeleton.hpp"

namespace phspline::detail {

/// A line or an arc from one disc of a skeleton to another, along which the radius changes evenly.
struct HelicalPiece {
  std::size_t from = 0;
  std::size_t to = 0;
  std::optional<Contour> path{};  ///< None if it has no length.
};

/// Few pieces for a branch. Their discs differ from those of its edges by at most the tolerance,
/// less the overhangs.
std::vector<HelicalPiece> fit_helices(const Skeleton& skeleton, std::span<const std::size_t> branch,
                                      double tolerance);

}  // namespace phspline::detail
