#pragma once

#include <functional>

#include "offset/raw.hpp"
#include "query/segment_index.hpp"

namespace phspline::detail {

/// A trimmed outline, with the band on its right.
struct Outline {
  std::vector<Segment> segments{};
  std::vector<RawPiece> pieces{};
  double rounding = 0;
};

struct TrimProblem {
  const PathList& source;

  /// Makes the raw offset for a positive distance, as closed chains one after another, and returns
  /// where each of them ends.
  std::function<std::vector<std::size_t>(const RawSettings&, RawOffset&)> make_raw;

  /// If set, it tells the points that lie on the side of a region that is not being offset.
  std::function<bool(const Point&)> is_on_other_side{};
};

/// The boundary of the band that the raw offset sweeps.
/// @throws StitchError
std::vector<Outline> trim_offset(const TrimProblem& problem, double distance,
                                 const OffsetOptions& options);

/// Points of an offset that are nearer than this are one point.
double offset_tolerance(const PathList& source, double distance);

}  // namespace phspline::detail
