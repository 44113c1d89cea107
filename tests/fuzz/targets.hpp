#pragma once

#include <string_view>

namespace phspline::test {

/// Feeds the bytes to the target of this name. It aborts if a result breaks a promise, and lets no
/// exception but `Error` pass for an answer.
void fuzz(std::string_view target, std::string_view bytes);

}  // namespace phspline::test
