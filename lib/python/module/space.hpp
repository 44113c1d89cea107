#pragma once

// Values in space, on their way between Python and the library.

#include "convert.hpp"
#include "phspline/space/curve.hpp"

namespace phspline::python {

[[nodiscard]] std::vector<space::Point> space_points_from(py::handle array);
[[nodiscard]] space::Point space_point_from(py::handle array);

/// Nothing for `None`.
[[nodiscard]] std::optional<space::Vector> space_direction_from(py::handle array);

[[nodiscard]] py::object space_object(const space::Curve& curve);
[[nodiscard]] py::object space_array_of(std::span<const space::Point> points);

void define_space(py::module_& module);

}  // namespace phspline::python
