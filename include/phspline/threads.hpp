#pragma once

#include <cstddef>
#include <functional>

namespace phspline {

/// Whether an operation may use other threads. Its result is the same to the bit either way.
enum class Threads {
  automatic,  ///< oneTBB's, within the caller's task arena, if the library was built with it.
  none,
};

/// Whether the library was built with oneTBB.
[[nodiscard]] bool has_threads();

/// Calls `body` for each index below `count`, in any order: the way to work on many paths at once.
/// If calls throw, the exception of the lowest index comes out.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& body,
                    Threads threads = Threads::automatic);

}  // namespace phspline
