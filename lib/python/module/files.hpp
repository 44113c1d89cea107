#pragma once

#include "convert.hpp"
#include "phspline/io/file.hpp"

namespace phspline::python {

/// From a name and the content, both bytes. Without content, the name is a path to read.
[[nodiscard]] io::File file_from(const py::object& source);

}  // namespace phspline::python
