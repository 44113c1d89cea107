#pragma once

#include <utility>
#include <vector>

#include "fitting/interpolate/quintic_spline.hpp"
#include "phspline/curve/contour.hpp"

namespace phspline::detail {

/// The segments of a spline of PH quintics, one for each span so far, on their way to a contour.
class QuinticSegments {
 public:
  /// A span, and the quintics that take its place.
  using Replacement = std::pair<std::size_t, std::vector<QuinticRoot>>;

  explicit QuinticSegments(const Polyline& polyline);

  /// Adds the next span.
  void add(const QuinticRoot& w);

  /// Adds the next spans, which are those of the spline between two vertices of the polyline.
  void add(const QuinticSpline& spline, Vertex first, Vertex last);

  [[nodiscard]] const Segment& operator[](std::size_t span) const { return segments_[span]; }

  /// Whether the span is known to turn by under 50°, so that it cannot stray from its chord.
  [[nodiscard]] bool is_shallow(std::size_t span) const { return checked_lengths_[span] > 0; }

  /// The replacements must be in rising order.
  [[nodiscard]] Contour to_contour(const std::vector<Replacement>& replacements) &&;

 private:
  void push_back(const QuinticRoot& w);
  void replace(const std::vector<Replacement>& replacements);

  const Polyline& polyline_;
  std::vector<Segment> segments_;
  std::vector<double> checked_lengths_;  ///< As for `ContourData::partly_checked`.
};

}  // namespace phspline::detail
