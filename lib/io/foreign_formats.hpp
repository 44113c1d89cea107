#pragma once

#include "phspline/io/file.hpp"

namespace phspline::io::detail {

/// @throws FileError that names the format, if the file is of a known one that is not read.
void refuse_foreign_format(const File& file);

}  // namespace phspline::io::detail
