#pragma once

#include <cstdlib>

namespace phspline::test {

/// How many rounds a costly seeded test takes: `in_full` among the long tests, and else `quick`.
inline int rounds_of(int quick, int in_full) {
  return std::getenv("PHSPLINE_LONG_TESTS") != nullptr ? in_full : quick;
}

}  // namespace phspline::test
