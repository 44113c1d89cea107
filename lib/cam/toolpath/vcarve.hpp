#pragma once

#include <vector>

#include "cam/toolpath/carving_network.hpp"
#include "cam/toolpath/move_builder.hpp"

namespace phspline::detail {

/// Cuts each shape with one entry, the nearest next.
void carve_shapes(std::vector<CarvingNetwork> shapes, const ToolpathOptions& options,
                  MoveBuilder& builder);

}  // namespace phspline::detail
