// Turns stretches into PH cubics. The work goes by windows of about a thousand spans, which stay in
// the processor's cache through all of these steps:
//
// 1. Load the window's chords, with a margin of further points on both sides.
// 2. Find the derivative at each point. A point's effect on its neighbours dies away within the
//    margin, so the window gives the same derivatives as the whole stretch would.
// 3. Solve all spans with the vector kernel, straight into the spline's table. An uneven span,
//    whose cubic is missing or has a spike of curvature, gets two rows there.
// 4. Split the uneven spans, and check the wide ones (hard_spans.cpp).

#include "fitting/interpolate/spline_builder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "simd/tangents.hpp"

namespace phspline::detail {

namespace {

using simd::Window;

/// Room for a short curve with every span split. Smooth data splits a few spans in a hundred, so on
/// a long curve an eighth to spare is enough.
std::size_t expected_segments(std::size_t spans) {
  return spans + std::min(spans, spans / 8 + 2 * Window::max_spans);
}

/// Also fills the places past the window's last point that the kernels read.
template <typename TangentAt>
void set_derivatives(Window& window, Vertex first, TangentAt tangent_at) {
  simd::load_chords(window);
  for (std::size_t i = 0; i < window.count + 2 * simd::max_lanes; ++i) {
    const Complex tangent = tangent_at(first + static_cast<Vertex>(i));
    window.derivative.x[i] = tangent.real();
    window.derivative.y[i] = tangent.imag();
  }
}

}  // namespace

/// About 170 kB, which hold nothing from one window to the next. Each thread keeps its own, so that
/// a small curve need not allocate one.
struct SplineBuilder::Workspace {
  static Workspace& of_this_thread() {
    // A caller's destructors may still build curves after the thread's own have run. Unlike a smart
    // pointer, a plain one is valid then.
    thread_local Workspace* workspace = nullptr;
    thread_local bool has_owner = false;
    struct Owner {
      ~Owner() { delete std::exchange(workspace, nullptr); }
    };
    if (workspace != nullptr) return *workspace;
    workspace = new Workspace();
    if (!std::exchange(has_owner, true)) thread_local const Owner owner;
    return *workspace;
  }

  Window window;
  simd::BiarcFindings findings;

  /// A copy of the points of a window that reaches the end of the vertices.
  std::array<double, 2 * (Window::max_points + simd::max_lanes)> wrapped_points;
};

SplineBuilder::SplineBuilder(const Polyline& polyline, const InterpolateOptions& options,
                             std::span<const ShapeSpan> shapes)
    : polyline_(polyline),
      options_(options),
      shapes_(shapes),
      workspace_(Workspace::of_this_thread()),
      window_(workspace_.window),
      findings_(workspace_.findings),
      segments_(expected_segments(static_cast<std::size_t>(polyline.span_count()))),
      report_(polyline) {}

void SplineBuilder::add(const Stretch& stretch) {
  if (stretch.begins_at_corner && stretch.first >= 0) corners_.push_back(segments_.size());
  next_derivative_.reset();
  const Vertex last = std::min(stretch.last, polyline_.span_count());
  for (Vertex first = std::max<Vertex>(stretch.first, 0); first < last;) {
    const Vertex next = std::min(first + static_cast<Vertex>(Window::max_spans), last);
    reserve_for(first, next);
    stretch.is_straight ? add_straight(stretch, first, next) : add_window(stretch, first, next);
    segments_.accumulate();
    first = next;
  }
}

/// Makes room for two rows a span. If the spans so far show that the table will not last, it grows
/// now, while there is little to copy.
void SplineBuilder::reserve_for(Vertex first, Vertex last) {
  const auto spans = static_cast<std::size_t>(polyline_.span_count());
  const auto done = static_cast<std::size_t>(first);
  const std::size_t needed = segments_.size() + 2 * static_cast<std::size_t>(last - first);
  // A short first stretch says little about the rest.
  const std::size_t extra = (segments_.size() - done) * spans / std::max(done, Window::max_spans);
  if (std::max(needed, spans + extra) <= segments_.capacity()) return;
  segments_.reserve(std::max(needed, expected_segments(spans) + extra) + segments_.capacity() / 8);
  report_.reserve(std::min(extra + spans / 8, spans));
}

void SplineBuilder::add_straight(const Stretch& stretch, Vertex first, Vertex last) {
  const Complex root = half_angle(stretch.first_derivative);
  for (Vertex vertex = first; vertex < last; ++vertex) {
    const Complex w = std::sqrt(magnitude(polyline_.chord(vertex))) * root;
    segments_.push_back(polyline_[vertex], w, w);
  }
}

void SplineBuilder::add_window(const Stretch& stretch, Vertex first, Vertex last) {
  constexpr auto smooth_margin = static_cast<Vertex>(Window::smooth_margin);
  constexpr auto local_margin = static_cast<Vertex>(Window::local_margin);
  const bool is_smooth = options_.tangents == Tangents::smooth || options_.tangents == Tangents::g2;
  const bool is_short_loop = is_smooth && stretch.is_periodic && polyline_.size() <= smooth_margin;
  const Vertex margin = is_short_loop ? 1 : is_smooth ? smooth_margin : local_margin;
  origin_ = std::max(stretch.first, first - (next_derivative_ ? local_margin : margin));
  const Vertex high = std::min(stretch.last, last + margin);
  load_window(origin_, high);
  is_short_loop ? simd::solve_periodic_derivatives(window_)
                : assign_derivatives(stretch, origin_, high);

  const auto index_of = [&](Vertex vertex) { return static_cast<std::size_t>(vertex - origin_); };
  if (is_smooth && last - first >= local_margin)
    next_derivative_ = window_.derivative[index_of(last - local_margin)];
  const bool is_estimated = is_smooth || options_.tangents == Tangents::local;

  const std::size_t first_row = segments_.size();
  const simd::Columns rows = segments_.free_rows();
  simd::solve_spans(window_, {index_of(first), index_of(last)},
                    {1, is_estimated ? index_of(high) : 0}, rows);
  segments_.extend(static_cast<std::size_t>(last - first) + window_.uneven.count);
  list_hard_spans(index_of(first), index_of(last), rows);
  if (findings_.unsolved.count == 0)
    return report_.add_spans_split_in_two(origin_, window_.uneven.spans());
  replace_hard_spans(index_of(first), first_row);
}

void SplineBuilder::load_window(Vertex first, Vertex last) {
  const auto count = static_cast<std::size_t>(last - first) + 1;
  const std::span<const Point> vertices = polyline_.vertices();
  window_.count = count;
  if (first >= 0 && last + static_cast<Vertex>(simd::max_lanes) < polyline_.size()) {
    window_.xy = vertices[static_cast<std::size_t>(first)].data();
    return;
  }
  std::size_t vertex = polyline_.wrap(first);
  for (std::size_t i = 0; i < count; ++i) {
    Eigen::Map<Point>{&workspace_.wrapped_points[2 * i]} = vertices[vertex];
    if (++vertex == vertices.size()) vertex = 0;
  }
  window_.xy = workspace_.wrapped_points.data();
}

void SplineBuilder::assign_derivatives(const Stretch& stretch, Vertex first, Vertex last) {
  Window& window = window_;
  // Where the window ends inside the stretch, the margin hides any error in its end derivative.
  const simd::EndDerivatives ends{
      first == stretch.first ? stretch.first_derivative : next_derivative_.value_or(0),
      last == stretch.last ? stretch.last_derivative : 0};
  switch (options_.tangents) {
    case Tangents::g2:
    case Tangents::smooth: simd::solve_smooth_derivatives(window, ends); break;
    case Tangents::local: simd::estimate_local_derivatives(window, ends); break;
    case Tangents::given:
      set_derivatives(window, first, [&](Vertex vertex) {
        if (vertex == first) return ends.first;
        return vertex >= last ? ends.last : given_leaving_tangent(polyline_, options_, vertex);
      });
      break;
    case Tangents::shape:
      set_derivatives(window, first, [&](Vertex vertex) {
        return vertex < last ? shapes_[polyline_.wrap(vertex)].start_tangent
                             : shapes_[polyline_.wrap(last - 1)].end_tangent;
      });
      break;
  }
}

InterpolateResult SplineBuilder::finish() && {
  segments_.finish(polyline_[polyline_.span_count()]);
  InterpolateResult result{SplineData::to_spline({std::move(segments_), std::move(corners_),
                                                  polyline_.is_closed(), polyline_.rounding()}),
                           report_.take_report(), report_.warnings()};
  if (polyline_.scale() != 1)
    result.spline = result.spline.transformed(Similarity::scaling(polyline_.scale()));
  return result;
}

}  // namespace phspline::detail
