#pragma once

// Segments and curves check themselves when they are made, and cannot know who makes them. So an
// operation that makes its own catches `InvalidSegment`, and takes the blame.

#include <string>

#include "phspline/error.hpp"

namespace phspline::detail {

/// A segment that cannot exist, is not what it says, or does not join the one before it.
class InvalidSegment : public InvalidArgument {
 public:
  using InvalidArgument::InvalidArgument;
};

[[noreturn]] inline void fail_on_own_segment(const InvalidSegment& error) {
  throw InternalError(std::string("a computed curve failed its check: ") + error.what());
}

}  // namespace phspline::detail
