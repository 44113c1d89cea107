#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

namespace phspline::detail {

/// The numbers under a count, in sets that can be merged. A set is known by its lowest member.
class MergingSets {
 public:
  explicit MergingSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), std::size_t{0});
  }

  std::size_t set_of(std::size_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void merge(std::size_t first, std::size_t second) {
    first = set_of(first);
    second = set_of(second);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace phspline::detail
