#pragma once

#include "phspline/offset/polygons.hpp"

namespace phspline::detail {

struct SourcedPolygon {
  Polygon polygon{};
  std::size_t path = 0;  ///< One that its outer ring came from.
};

/// `flatten_region`, with the source of each polygon.
[[nodiscard]] std::vector<SourcedPolygon> flatten_with_sources(std::span<const Contour> paths,
                                                               double tolerance);

}  // namespace phspline::detail
