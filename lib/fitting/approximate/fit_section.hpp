#pragma once

#include <span>
#include <vector>

#include "fitting/approximate/fit_target.hpp"
#include "phspline/fitting/fit.hpp"

namespace phspline::detail {

/// Segments that follow some part of the polyline.
template <typename SegmentType>
struct BasicSectionFit {
  std::vector<SegmentType> segments{};
  double deviation = 0;  ///< A proven bound on their Fréchet distance from that part.

  void append(const BasicSectionFit& next) {
    segments.insert(segments.end(), next.segments.begin(), next.segments.end());
    deviation = std::max(deviation, next.deviation);
  }
};

using SectionFit = BasicSectionFit<Segment>;

/// Fits each section within the target's tolerance. The sections follow each other and cover the
/// polyline from 0 to its length. Of the options, only `effort` and `threads` are read.
std::vector<SectionFit> fit_sections(const FitTarget& target, std::span<const FitSection> sections,
                                     const FitOptions& options);

}  // namespace phspline::detail
