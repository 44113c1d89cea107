#pragma once

#include <cstddef>

namespace phspline::test {

/// How often `operator new` has been called so far.
std::size_t allocation_count();

}  // namespace phspline::test
