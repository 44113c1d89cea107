#pragma once

// Takes oneTBB's place under ThreadSanitizer, which cannot see the ordering inside the packaged
// binary and so reports its every task. Suppressing those would hide ours, which lie on the same
// stacks. Neighbouring indices always go to different threads, however few cores there are.

#include <cstddef>
#include <thread>
#include <vector>

namespace tbb {

template <typename Body>
void parallel_for(std::size_t first, std::size_t last, const Body& body) {
  constexpr std::size_t thread_count = 4;
  std::vector<std::jthread> threads;
  for (std::size_t lane = 0; lane < thread_count; ++lane) {
    threads.emplace_back([=, &body] {
      for (std::size_t index = first + lane; index < last; index += thread_count) body(index);
    });
  }
}

}  // namespace tbb
