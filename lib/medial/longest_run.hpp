#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

namespace phspline::detail {

/// How many of `most` edges in a row one piece can stand for, and that piece. `fit(count)` gives an
/// optional piece, and must give one for a count of 1. The count is doubled and then bisected.
template <typename Fit>
auto longest_run(std::size_t most, const Fit& fit) {
  std::pair best{std::size_t{1}, *fit(std::size_t{1})};
  for (std::size_t too_many = most + 1; best.first + 1 < too_many;) {
    const std::size_t count =
        too_many > most ? std::min(2 * best.first, most) : (best.first + too_many) / 2;
    if (auto piece = fit(count)) {
      best = {count, std::move(*piece)};
    } else {
      too_many = count;
    }
  }
  return best;
}

}  // namespace phspline::detail
