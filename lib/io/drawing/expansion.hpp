#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>

#include "phspline/error.hpp"
#include "phspline/io/drawing.hpp"

namespace phspline::io::detail {

/// The size that a block or an element has once all that it refers to is drawn.
struct Expansion {
  std::size_t elements = 0;
  std::size_t depth = 0;

  /// @throws InvalidArgument past a limit.
  void add(const Expansion& inner, double copies) {
    const double total =
        static_cast<double>(elements) + copies * static_cast<double>(inner.elements);
    if (total > max_drawing_elements) {
      throw InvalidArgument("the drawing expands to more than the limit of " +
                            std::to_string(max_drawing_elements) + " elements");
    }
    elements = static_cast<std::size_t>(total);
    depth = std::max(depth, inner.depth + 1);
    check_depth(depth);
  }

  static void check_depth(std::size_t depth) {
    if (depth > max_drawing_depth)
      throw InvalidArgument("the drawing is nested deeper than the limit of " +
                            std::to_string(max_drawing_depth));
  }
};

/// Works each expansion out once, so that checking takes time in proportion to the file.
class Expansions {
 public:
  /// @throws InvalidArgument if `measure` comes back to `item`.
  template <typename Measure>
  Expansion of(const void* item, Measure measure) {
    const auto [entry, is_new] = known_.try_emplace(item);
    std::optional<Expansion>& size = entry->second;
    if (!is_new && !size) throw InvalidArgument("there is a cycle: it contains itself");
    if (size) return *size;
    Expansion::check_depth(++depth_);
    size = measure();
    --depth_;
    return *size;
  }

 private:
  std::unordered_map<const void*, std::optional<Expansion>> known_;
  std::size_t depth_ = 0;
};

}  // namespace phspline::io::detail
