#pragma once

#include <string>
#include <vector>

#include "io/drawing/sketch.hpp"

namespace phspline::io::detail {

struct DrawnPath {
  Contour contour;
  std::size_t element;      ///< The element whose fill it bounds.
  std::size_t labelled_as;  ///< The element whose name and label it has: as a rule the same.
};

/// Changes the paths so that the even-odd rule gives the region that `options.fill` means. Only the
/// sketch's elements, page and deviation are used.
void resolve_fill(std::vector<DrawnPath>& paths, const Sketch& sketch,
                  const DrawingOptions& options, std::vector<std::string>& notes);

/// The same for curves that have no fills of their own.
[[nodiscard]] Curves with_fill_resolved(const Curves& curves, const DrawingOptions& options,
                                        std::vector<std::string>& notes);

void add_paths(const std::vector<DrawnPath>& paths, const Sketch& sketch, Curves& curves);

// The two steps that take booleans. Each returns how many elements it changed.

/// Replaces each group of closed paths by the outlines of what it encloses by the nonzero rule,
/// where the even-odd rule encloses less. A group is a list of places in `paths`.
std::size_t apply_nonzero_rule(std::vector<DrawnPath>& paths,
                               const std::vector<std::vector<std::size_t>>& groups,
                               double hairline);

/// Unites the filled elements of one colour that cross. One that sticks out of another by no more
/// than `sliver` lies in it.
std::size_t unite_crossing_elements(std::vector<DrawnPath>& paths, const Sketch& sketch,
                                    const DrawingOptions& options, double sliver);

/// Replaces all the paths by the outlines of what their elements' fills paint, in order. If nothing
/// is filled, other than in white, it changes nothing and returns false.
bool keep_what_is_filled(std::vector<DrawnPath>& paths, const Sketch& sketch, double hairline);

}  // namespace phspline::io::detail
