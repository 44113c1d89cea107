// The curve of plain_builder.cpp, from the vector kernels. Without them the benchmark
// `build-smooth` takes over five times as long. The work goes by windows of about a thousand spans,
// which stay in the processor's cache through all of these steps:
//
// 1. Find the derivatives, with a margin of further points on both sides (simd/tangents.cpp). A
//    point's effect dies away within the margin, so they are those of the whole stretch.
// 2. Solve all spans, straight into the spline's table (simd/spans.cpp). An uneven span, whose
//    cubic is missing or has a spike at an end, gets two rows there.
// 3. Fill those with the cubics of a biarc (simd/biarcs.cpp).
// 4. Check each wide span for a spike inside it, and measure how far it strays.
// 5. Hand the few spans that fail step 3 or 4 to the plain builder. They may get any number of
//    cubics, so the rows after them move.

#include "fitting/interpolate/window_builder.hpp"

#include <algorithm>
#include <memory>

#include "curve/segment_evaluator.hpp"
#include "fitting/interpolate/plain_builder.hpp"
#include "simd/biarcs.hpp"
#include "simd/spans.hpp"
#include "simd/tangents.hpp"

namespace phspline::detail {

namespace {

using simd::Window;

/// The plain builder loses about as much time on so many spans as clearing a window's 150 kB takes.
constexpr Vertex fewest_spans_for_windows = 32;

class WindowBuilder final : public PlainBuilder {
 public:
  using PlainBuilder::PlainBuilder;

 private:
  /// Counts the spans from the window's first point.
  using Index = std::int64_t;

  void add_curved(const Stretch& stretch, Vertex first, Vertex last) override {
    while (first < last) {
      const Vertex next = std::min(first + static_cast<Vertex>(Window::max_spans), last);
      find_derivatives(stretch, first, next);
      add_window(first - origin_, next - origin_);
      segments_.accumulate();
      first = next;
    }
  }

  /// Step 1.
  void find_derivatives(const Stretch& whole, Vertex first, Vertex last) {
    const bool is_local = options_.tangents == Tangents::local;
    const auto margin =
        static_cast<Vertex>(is_local ? Window::local_margin : Window::smooth_margin);
    const Stretch stretch = whole.unrolled(margin);
    origin_ = std::max(stretch.first, first - margin);
    const Vertex end = std::min(stretch.last, last + margin);
    window_.count = static_cast<std::size_t>(end - origin_) + 1;
    window_.xy = kernel_points(polyline_, origin_, end, copied_points_);
    // Where the window ends inside the stretch these are wrong, and the margin hides that.
    const simd::EndDerivatives ends{stretch.first_derivative, stretch.last_derivative};
    if (is_local) return simd::estimate_local_derivatives(window_, ends);
    simd::solve_smooth_derivatives(window_, ends);
  }

  /// Steps 2 to 5.
  void add_window(Index first, Index end) {
    const simd::IndexRange spans{static_cast<std::size_t>(first), static_cast<std::size_t>(end)};
    const std::size_t first_row = segments_.size();
    const std::size_t most_rows = first_row + 2 * (spans.end - spans.first);
    if (most_rows > segments_.capacity()) segments_.reserve(most_rows + first_row / 4);
    const simd::Columns rows = segments_.free_rows();
    simd::solve_spans(window_, spans, rows);
    segments_.extend(row_of(end, first));

    simd::split_uneven_spans(window_, spans.first, rows, {polyline_.straightness(), stray_height},
                             findings_);
    for (std::size_t i = 0; i < findings_.straying.count; ++i)
      report_.add_straying_span(vertex_of(findings_.straying.entries[i]), findings_.heights[i]);

    Window::SpanList& hard = findings_.unsolved;
    for (const Index span : window_.wide.spans()) {
      const std::size_t row = row_of(span, first);
      const SpanPiece cubic{0.0, {rows.w0x[row], rows.w0y[row]}, {rows.w1x[row], rows.w1y[row]}};
      if (!cubic.is_loop() && cubic.is_even(simd::spiky_speed_ratio)) {
        check_height(vertex_of(span), span_at(span), {&cubic, 1});
      } else {
        hard.entries[hard.count++] = span;
      }
    }
    if (hard.count == 0) return report_.add_spans_split_in_two(origin_, window_.uneven.spans());
    std::sort(hard.entries.data(), hard.entries.data() + hard.count);
    replace_hard_spans(first, end, first_row);
  }

  /// Step 5. The window's rows are set aside, and put back between the hard spans' cubics.
  void replace_hard_spans(Index first, Index end, std::size_t first_row) {
    SegmentTable solved(segments_.size() - first_row);
    solved.append(segments_, first_row, segments_.size());
    segments_.truncate(first_row);
    Index next = first;
    const auto put_back_up_to = [&](Index span) {
      segments_.append(solved, row_of(next, first), row_of(span, first));
      const auto uneven = window_.uneven.spans().first(uneven_before(span));
      report_.add_spans_split_in_two(origin_, uneven.subspan(uneven_before(next)));
    };
    for (const Index span : findings_.unsolved.spans()) {
      put_back_up_to(span);
      add_span(vertex_of(span), span_at(span));
      next = span + 1;
    }
    put_back_up_to(end);
  }

  [[nodiscard]] Vertex vertex_of(Index span) const { return origin_ + static_cast<Vertex>(span); }

  [[nodiscard]] std::size_t uneven_before(Index span) const {
    const std::span<const Index> uneven = window_.uneven.spans();
    return static_cast<std::size_t>(std::lower_bound(uneven.begin(), uneven.end(), span) -
                                    uneven.begin());
  }

  /// Among the rows that step 2 has written, which begin with those of the span `first`.
  [[nodiscard]] std::size_t row_of(Index span, Index first) const {
    return static_cast<std::size_t>(span - first) + uneven_before(span);
  }

  /// Step 2 has replaced each derivative by a square root.
  [[nodiscard]] Span span_at(Index span) const {
    const auto i = static_cast<std::size_t>(span);
    return {window_.direction[i], window_.chord_length[i], tangent_of_root(window_.derivative[i]),
            tangent_of_root(window_.derivative[i + 1])};
  }

  Window window_{};
  simd::BiarcFindings findings_{};
  Vertex origin_ = 0;  ///< The vertex that is the window's first point.
  std::vector<Point> copied_points_;
};

}  // namespace

bool suits_windows(const Polyline& polyline, const InterpolateOptions& options) {
  return polyline.span_count() >= fewest_spans_for_windows && options.split == Split::automatic &&
         options.tangents != Tangents::given && options.tangents != Tangents::shape;
}

InterpolateResult build_by_windows(const Polyline& polyline, const InterpolateOptions& options,
                                   std::span<const Stretch> stretches) {
  // It is too large for the stack of a small thread.
  return std::move(*std::make_unique<WindowBuilder>(polyline, options)).build(stretches);
}

}  // namespace phspline::detail
