#pragma once

#include <optional>
#include <span>
#include <vector>

#include "curve/segment_table.hpp"
#include "fitting/interpolate/report_builder.hpp"
#include "fitting/interpolate/shape_span.hpp"
#include "fitting/interpolate/stretches.hpp"

namespace phspline::detail {

/// Turns stretches into PH cubics, one span at a time.
class PlainBuilder {
 public:
  /// `shapes` is empty but for `Tangents::shape`.
  PlainBuilder(const Polyline& polyline, const InterpolateOptions& options,
               std::span<const ShapeSpan> shapes = {});
  virtual ~PlainBuilder() = default;

  [[nodiscard]] InterpolateResult build(std::span<const Stretch> stretches) &&;

 protected:
  /// Adds the spans of a curved stretch that lie between two of its vertices.
  virtual void add_curved(const Stretch& stretch, Vertex first, Vertex last);

  void add_span(Vertex vertex, const Span& span);

  /// Reports the span if the start or the middle of one of its cubics strays from its chord.
  void check_height(Vertex vertex, const Span& span, std::span<const SpanPiece> pieces);

  const Polyline& polyline_;
  const InterpolateOptions& options_;
  SegmentTable segments_;
  ReportBuilder report_;

 private:
  void add_straight(const Stretch& stretch, Vertex first, Vertex last);
  [[nodiscard]] std::optional<SpanPiece> one_cubic(Vertex vertex, const Span& span);

  std::span<const ShapeSpan> shapes_;
};

}  // namespace phspline::detail
