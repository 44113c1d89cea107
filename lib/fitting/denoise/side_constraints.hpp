#pragma once

#include "fitting/denoise/shape_model.hpp"

namespace phspline::detail {

/// Makes each side run from corner to corner, pass through its pins and take the given tangents.
/// A line without pins or tangents stays as it is, since it is drawn between its corners.
template <int D>
void constrain_sides(const ShapeProblem<D>& problem, ShapeModel<D>& model);

}  // namespace phspline::detail
