#pragma once

#include <optional>
#include <vector>

#include "curve/spline_data.hpp"
#include "fitting/analysis/polyline.hpp"
#include "fitting/interpolate/report_builder.hpp"
#include "fitting/interpolate/shape_span.hpp"
#include "fitting/interpolate/split_span.hpp"
#include "fitting/interpolate/stretches.hpp"
#include "phspline/fitting/interpolate.hpp"
#include "simd/biarcs.hpp"
#include "simd/spans.hpp"

namespace phspline::detail {

/// Turns stretches into PH cubics, a window of spans at a time. The kernels do nearly all spans,
/// and hard_spans.cpp the few others.
class SplineBuilder {
 public:
  /// `shapes` is read only for `Tangents::shape`.
  SplineBuilder(const Polyline& polyline, const InterpolateOptions& options,
                std::span<const ShapeSpan> shapes);

  /// Adds the part of the stretch that lies on this side of the seam.
  void add(const Stretch& stretch);

  [[nodiscard]] InterpolateResult finish() &&;

 private:
  void add_straight(const Stretch& stretch, Vertex first, Vertex last);
  void add_window(const Stretch& stretch, Vertex first, Vertex last);
  void load_window(Vertex first, Vertex last);
  void assign_derivatives(const Stretch& stretch, Vertex first, Vertex last);
  void list_hard_spans(std::size_t first_span, std::size_t end_span, const simd::Columns& rows);
  void replace_hard_spans(std::size_t first_span, std::size_t first_row);
  void add_hard_span(std::size_t index);
  [[nodiscard]] std::optional<SpanPiece> single_cubic(const Span& span, Vertex vertex);
  void reserve_for(Vertex first, Vertex last);

  const Polyline& polyline_;
  const InterpolateOptions& options_;
  std::span<const ShapeSpan> shapes_;

  struct Workspace;
  Workspace& workspace_;
  simd::Window& window_;
  Vertex origin_ = 0;  ///< The vertex that is the window's first point.
  simd::BiarcFindings& findings_;

  /// The smooth derivative at the first point of the stretch's next window.
  std::optional<Complex> next_derivative_;

  SegmentTable segments_;
  std::vector<std::size_t> corners_;
  ReportBuilder report_;
};

}  // namespace phspline::detail
