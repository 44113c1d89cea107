// Cuts a polyline into stretches, each of which can be interpolated without regard to the others.
//
// 1. Mark the breakpoints: the ends of an open polyline, the corners that the caller lists, the
//    corners that the analysis found, and vertices with a prescribed tangent.
// 2. Mark the ends of the straight runs too. A run prescribes its own direction to the
//    curve that meets it, so the joint is smooth. Two runs that meet make a corner.
// 3. The vertices from one breakpoint to the next are a stretch. An end with a prescribed tangent
//    is clamped. At a free end, the derivative is that of the cubic through the four nearest
//    vertices, which keeps the spline's error of fourth order up to the end.
//
// With given tangents the caller has decided the shape, so neither sharp turns nor straight runs
// are looked for. A point that is repeated with another tangent is then a corner.

#include "fitting/interpolate/stretches.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "curve/rounding.hpp"
#include "curve/vector_checks.hpp"
#include "simd/columns.hpp"

namespace phspline::detail {

namespace {

/// A derivative by chord length advances along its chord at a rate near 1. An extrapolation that
/// gives less than this has been misled by a sharp turn further on.
constexpr double least_extrapolated_advance = 0.25;

/// A vertex at which one stretch ends and the next begins. A side without a tangent is free.
template <typename Direction>
struct BasicBreakpoint {
  bool is_corner = false;
  bool begins_straight_run = false;
  std::optional<Direction> arriving{};
  std::optional<Direction> leaving{};
};

/// Whether two unit tangents are more than the `allowed` angle apart.
template <typename Direction>
bool differ(const Direction& first, const Direction& second, double allowed = smooth_joint_angle) {
  return dot(first, second) <= 0 || squared_area(to_vec(first), to_vec(second)) > allowed * allowed;
}

/// The other end's tangent, if the span were a circular arc.
template <typename Direction>
Direction mirrored(const Direction& tangent, const Direction& chord) {
  const Direction direction = unit(chord);
  return 2 * dot(tangent, direction) * direction - tangent;
}

template <int D>
PointOf<D> leaving_tangent(const BasicPolyline<D>& polyline, std::span<const Vec<D>> tangents,
                           Vertex vertex) {
  const std::size_t point =
      polyline.first_point(static_cast<Vertex>(polyline.wrap(vertex)) + 1) - 1;
  return from_vec(unit_tangent(tangents[point], point));
}

/// The derivative, pointing along `way` (1 or -1), at a free end of a stretch of at least two
/// spans: that of the polynomial through the nearest three or four vertices.
template <int D, typename Direction = PointOf<D>>
Direction extrapolated_derivative(const BasicPolyline<D>& polyline, Vertex end, Vertex way,
                                  Vertex spans) {
  const auto chord = [&](Vertex i) -> Direction {
    return polyline[end + way * (i + 1)] - polyline[end + way * i];
  };
  // Newton's form of the polynomial, from divided differences over the chord lengths.
  const double h0 = magnitude(chord(0));
  const double h1 = magnitude(chord(1));
  const Direction second_difference = (chord(1) / h1 - chord(0) / h0) / (h0 + h1);
  Direction parabola = chord(0) / h0 - h0 * second_difference;
  if (spans == 2) return parabola;

  const double h2 = magnitude(chord(2));
  const Direction next_second_difference = (chord(2) / h2 - chord(1) / h1) / (h1 + h2);
  // Two short spans tell little about a long one, so the cubic term is extrapolated no further than
  // the length over which it was measured.
  const double extent = std::min(h0, h1 + h2);
  const Direction cubic =
      parabola + extent * (h0 + h1) / (h0 + h1 + h2) * (next_second_difference - second_difference);
  return dot(cubic, chord(0)) > least_extrapolated_advance * h0 ? cubic : parabola;
}

template <int D>
class StretchFinder {
 public:
  using Direction = PointOf<D>;
  using Breakpoint = BasicBreakpoint<Direction>;

  StretchFinder(const BasicPointAnalysis<D>& polyline, const Prescribed<D>& options)
      : polyline_(polyline), options_(options), is_given_(!options.given_tangents.empty()) {
    if (!polyline.is_closed()) breakpoints_ = {{0, {}}, {polyline.size() - 1, {}}};
    if (is_given_) mark_given_tangents();
    for (const std::size_t point : options.corners) {
      const Vertex vertex = polyline.vertex_of(point);
      if (polyline_.is_inner(vertex)) breakpoints_[vertex] = {.is_corner = true};
    }
    for (const Corner<D>& corner : polyline.corners())
      breakpoints_[static_cast<Vertex>(corner.vertex)].is_corner = true;
    mark_end_tangents();
    if (!is_given_) mark_straight_runs();
  }

  [[nodiscard]] std::vector<BasicStretch<D>> stretches() const {
    const Vertex size = polyline_.size();
    if (breakpoints_.empty()) {
      BasicStretch<D> whole{0, size, zero_vector<D>(), zero_vector<D>()};
      whole.is_periodic = true;
      return {whole};
    }
    std::vector<BasicStretch<D>> found;
    found.reserve(breakpoints_.size() + 1);
    const auto& [first, at_first] = *breakpoints_.begin();
    const auto& [last, at_last] = *breakpoints_.rbegin();
    if (first > 0) found.push_back(between(last - size, at_last, first, at_first));
    for (auto from = breakpoints_.begin(), to = std::next(from); to != breakpoints_.end();
         from = to++) {
      found.push_back(between(from->first, from->second, to->first, to->second));
    }
    if (polyline_.is_closed()) found.push_back(between(last, at_last, first + size, at_first));
    return found;
  }

 private:
  [[nodiscard]] Vertex end_vertex() const {
    return polyline_.is_closed() ? 0 : polyline_.size() - 1;
  }

  [[nodiscard]] Direction given_arriving_tangent(Vertex vertex) const {
    const std::size_t closing_point = polyline_.first_point(polyline_.size());
    const bool closes = vertex == 0 && closing_point < polyline_.point_count();
    const std::size_t point = closes ? closing_point : polyline_.first_point(vertex);
    return from_vec(unit_tangent(options_.given_tangents[point], point));
  }

  void mark_given_tangents() {
    // Only a vertex that stands for several points can have two tangents: any, if points were
    // merged, and otherwise just the one at the seam.
    const Vertex may_differ = polyline_.has_inner_repeats() ? polyline_.size() : 1;
    const auto mark = [&](Vertex vertex) {
      const Direction arriving = given_arriving_tangent(vertex);
      const Direction leaving = leaving_tangent(polyline_, options_.given_tangents, vertex);
      if (polyline_.is_inner(vertex) && !differ(arriving, leaving)) return;
      breakpoints_[vertex] = {
          .is_corner = polyline_.is_inner(vertex), .arriving = arriving, .leaving = leaving};
    };
    for (Vertex vertex = 0; vertex < may_differ; ++vertex) mark(vertex);
    mark(end_vertex());
  }

  void mark_end_tangents() {
    if (!options_.start_tangent && !options_.end_tangent) return;
    Breakpoint& start = breakpoints_[0];
    Breakpoint& end = breakpoints_[end_vertex()];
    if (options_.start_tangent) start.leaving = from_vec(unit_tangent(*options_.start_tangent, 0));
    if (options_.end_tangent) {
      end.arriving = from_vec(unit_tangent(*options_.end_tangent, polyline_.point_count() - 1));
    }
    if (!polyline_.is_closed() || start.is_corner) return;
    // At the seam, two different tangents make a corner, and one alone serves both sides.
    start.is_corner = start.arriving && start.leaving && differ(*start.arriving, *start.leaving);
    if (!start.is_corner)
      start.arriving = start.leaving = start.leaving ? start.leaving : start.arriving;
  }

  void mark_straight_runs() {
    std::vector<StraightRun> runs = polyline_.straight_runs();
    // This comes first, while the only tangents at the breakpoints are the caller's.
    for (StraightRun& run : runs) yield_to_end_tangents(run);

    for (const StraightRun& run : runs) {
      const Direction direction = unit(polyline_[run.last] - polyline_[run.first]);
      Breakpoint& begin = breakpoint_at(run.first);
      begin.begins_straight_run = true;
      begin.leaving = direction;
      breakpoint_at(run.last).arriving = direction;
    }
    for (const StraightRun& run : runs) {
      Breakpoint& end = breakpoint_at(run.last);
      if (end.begins_straight_run)
        end.is_corner = end.is_corner || differ(*end.arriving, *end.leaving, 0);
    }
    // A smooth joint has one tangent. That of a run which begins there comes first.
    for (auto& [vertex, here] : breakpoints_) {
      if (here.is_corner || !polyline_.is_inner(vertex)) continue;
      here.arriving = here.leaving =
          here.begins_straight_run || !here.arriving ? here.leaving : here.arriving;
    }
  }

  [[nodiscard]] bool is_breakpoint(Vertex vertex) const {
    return breakpoints_.contains(static_cast<Vertex>(polyline_.wrap(vertex)));
  }

  Breakpoint& breakpoint_at(Vertex vertex) {
    return breakpoints_[static_cast<Vertex>(polyline_.wrap(vertex))];
  }

  /// A tangent that the caller gave wins, so the span next to it leaves the run.
  void yield_to_end_tangents(StraightRun& run) {
    const Direction chord = polyline_[run.last] - polyline_[run.first];
    const double allowed = direction_rounding(magnitude(chord), polyline_.straightness());
    const auto disagrees = [&](const std::optional<Direction>& tangent) {
      return tangent && differ(*tangent, unit(chord), allowed);
    };
    if (is_breakpoint(run.first) && disagrees(breakpoint_at(run.first).leaving)) ++run.first;
    if (is_breakpoint(run.last) && disagrees(breakpoint_at(run.last).arriving)) --run.last;
  }

  /// The derivative at a free end, pointing into the stretch.
  [[nodiscard]] Direction free_derivative(Vertex end, Vertex way, Vertex spans,
                                          const std::optional<Direction>& far_tangent) const {
    const Direction chord = polyline_[end + way] - polyline_[end];
    const auto sign = static_cast<double>(way);
    if (spans == 1) return mirrored<Direction>(sign * *far_tangent, chord);
    if (is_given_)
      return mirrored<Direction>(
          sign * leaving_tangent(polyline_, options_.given_tangents, end + way), chord);
    return extrapolated_derivative(polyline_, end, way, spans);
  }

  [[nodiscard]] BasicStretch<D> between(Vertex first, const Breakpoint& from, Vertex last,
                                        const Breakpoint& to) const {
    BasicStretch<D> stretch{first, last, zero_vector<D>(), zero_vector<D>()};
    stretch.begins_at_corner = from.is_corner;
    stretch.first_is_clamped = from.leaving.has_value();
    stretch.last_is_clamped = to.arriving.has_value();
    const Vertex spans = last - first;
    const bool is_free = !from.leaving && !to.arriving;
    stretch.is_straight =
        from.begins_straight_run ||
        (is_free &&
         (spans == 1 || (spans == 2 && !is_given_ && is_collinear(polyline_, first + 1))));
    if (stretch.is_straight) {
      stretch.first_derivative = stretch.last_derivative = unit(polyline_[last] - polyline_[first]);
      return stretch;
    }
    stretch.first_derivative =
        from.leaving ? *from.leaving : free_derivative(first, 1, spans, to.arriving);
    stretch.last_derivative =
        to.arriving ? *to.arriving : Direction(-free_derivative(last, -1, spans, from.leaving));
    return stretch;
  }

  const BasicPointAnalysis<D>& polyline_;
  const Prescribed<D>& options_;
  bool is_given_;
  std::map<Vertex, Breakpoint> breakpoints_;
};

}  // namespace

template <int D>
std::vector<BasicStretch<D>> find_stretches(const BasicPointAnalysis<D>& polyline,
                                            const Prescribed<D>& prescribed) {
  return StretchFinder<D>(polyline, prescribed).stretches();
}

template std::vector<BasicStretch<3>> find_stretches(const BasicPointAnalysis<3>&,
                                                     const Prescribed<3>&);

std::vector<Stretch> find_stretches(const PointAnalysis& polyline,
                                    const InterpolateOptions& options) {
  return find_stretches(polyline, Prescribed<2>{options.corners, options.start_tangent,
                                                options.end_tangent, options.given_tangents});
}

PointAnalysis analyse_for_interpolation(std::span<const Point> points,
                                        const InterpolateOptions& options) {
  return {points,
          find_errors(points, options.resolution, options.noise),
          {.closed = options.closed,
           .corner_angle = options.corner_angle,
           .corners = options.corners,
           .has_seam_tangent = options.start_tangent || options.end_tangent,
           .finds_shape = options.tangents != Tangents::given}};
}

Complex given_leaving_tangent(const Polyline& polyline, const InterpolateOptions& options,
                              Vertex vertex) {
  return leaving_tangent<2>(polyline, options.given_tangents, vertex);
}

const double* kernel_points(const Polyline& polyline, Vertex first, Vertex last,
                            std::vector<Point>& copy) {
  const std::span<const Point> vertices = polyline.vertices();
  const std::size_t count = static_cast<std::size_t>(last - first) + 1 + simd::max_lanes;
  std::size_t index = polyline.wrap(first);
  if (index + count <= vertices.size()) return vertices[index].data();
  copy.resize(count);
  for (Point& point : copy) {
    point = vertices[index];
    if (++index == vertices.size()) index = 0;
  }
  return copy.front().data();
}

}  // namespace phspline::detail
