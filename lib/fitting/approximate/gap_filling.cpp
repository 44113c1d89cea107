// Filling the gaps between sparse samples. A fit follows its polyline, so without this it would
// follow the chords between the samples, and turn sharply at each.
//
//  1. Span each long edge by an ordinary cubic Hermite curve. Estimate the curvature at its ends
//     from the turns there. If they agree to within the tolerance, the samples resolve the curve,
//     and the cubic is the one whose curvature runs evenly from the one to the other.
//  2. Round the other long edges, interpolate the samples with `Tangents::shape`. Their cubics take
//     those tangents, and inflect only if the tangents demand it.
//  3. Insert each cubic's points, at equal steps of its parameter, as vertices.
//
// Step 2 alone would do, at ten times the cost. Where step 1 applies, the two differ by about as
// much as the inserted edges do from the cubic. The method is our own.
//
// What lies between samples is a guess. A warning tells where it strays far from the chord.

#include "fitting/approximate/gap_filling.hpp"

#include <array>
#include <utility>

#include "curve/number_text.hpp"
#include "fitting/interpolate/split_span.hpp"
#include "phspline/fitting/interpolate.hpp"

namespace phspline::detail {

namespace {

/// In tolerances. A curve that strays less from a chord is not worth a warning.
constexpr double least_stray_to_report = 8;

/// With more inserted vertices than this for each edge, plus the allowance, the tolerance is so
/// fine that a fit would need a knot at every sample anyway, and filling would only waste memory.
constexpr double most_vertices_per_gap = 64;
constexpr double vertex_allowance = 65536;

/// An edge that is shorter than its neighbour by this factor tells little about the direction.
constexpr double unreliable_length_ratio = 4;

/// In edges. A change of curvature shows in the tangents this far from an unresolved edge.
constexpr std::ptrdiff_t unresolved_margin = 1;

/// The interpolation takes in this many more edges on each side. A sample's effect on the tangents
/// at least halves from one to the next, so the free ends do no harm.
constexpr std::ptrdiff_t interpolation_margin = 6;

/// The derivatives of a gap's cubic at its start and its end. Both are zero if it is not filled.
using GapDerivatives = std::array<Complex, 2>;

/// A cubic whose inner control points lie no further than where its end tangents meet is convex.
void keep_convex(Complex chord, GapDerivatives& ends) {
  const double turn = cross(ends[0], ends[1]);
  const std::array<double, 2> to_meeting{cross(chord, ends[1]) / turn,
                                         cross(ends[0], chord) / turn};
  // Tangents that lean to the same side of the chord never meet ahead.
  if (!(to_meeting[0] > 0 && to_meeting[1] > 0)) return;
  // A control point is a third of the derivative away. One at the end itself would make a corner.
  for (std::size_t end = 0; end < 2; ++end) ends[end] *= std::clamp(3 * to_meeting[end], 0.25, 1.0);
}

/// The corners are known already, and so is the precision.
InterpolateOptions gap_interpolation(const Precision& precision) {
  return {.tangents = Tangents::shape,
          .corner_angle = pi,
          .resolution = precision.resolution,
          .noise = precision.noise};
}

/// Interpolation takes some turns for corners whatever its corner angle, as where straight runs
/// meet. If it has, this interpolates again with the mean of the two sides' tangents at each point.
template <typename Interpolate, typename CurveOf>
auto with_given_corners_only(std::span<const Point> points, InterpolateOptions options,
                             Interpolate interpolator, CurveOf curve_of) {
  auto result = interpolator(points, options);
  const auto is_inner = [&](std::size_t point) {
    return options.closed || (point > 0 && point + 1 < points.size());
  };
  if (std::ssize(curve_of(result).corners()) <=
      std::count_if(options.corners.begin(), options.corners.end(), is_inner))
    return result;
  const Contour curve = curve_of(result);
  const std::size_t count = curve.segment_count();
  for (std::size_t point = 0; point < points.size(); ++point) {
    const std::size_t knot = result.report.spans.knot_of(point);
    const bool is_seam = knot % count == 0 && options.closed;
    const Vector arriving = curve.segment(is_seam ? count - 1 : std::max<std::size_t>(knot, 1) - 1)
                                .tangent(knot > 0 || is_seam ? 1 : 0);
    const Vector leaving = knot < count ? curve.segment(knot).tangent(0) : arriving;
    const Vector sum = arriving + leaving;
    options.given_tangents.push_back(sum.norm() > 1e-6 ? sum : Vector(-arriving.y(), arriving.x()));
  }
  options.tangents = Tangents::given;
  return interpolator(points, options);
}

/// The edges from `first` up to, but without, `end`. On a closed polyline they may wrap round.
struct EdgeRange {
  std::ptrdiff_t first;
  std::ptrdiff_t end;
};

class GapFiller {
 public:
  explicit GapFiller(PreparedPolyline& prepared)
      : prepared_(prepared),
        tolerance_(prepared.tolerance),
        size_(prepared.vertices.size()),
        edges_(prepared.closed ? size_ : size_ - 1) {}

  void fill(std::vector<bool>& is_in_run) {
    record_interpolation();
    std::vector<GapDerivatives> derivatives(edges_);
    span_unresolved_gaps(span_resolved_gaps(derivatives), derivatives);
    std::vector<double> step_counts(edges_);
    double total_steps = 0;
    for (std::size_t i = 0; i < edges_; ++i)
      total_steps += step_counts[i] = step_count(i, derivatives[i]);
    warn_if_straying(derivatives);
    if (total_steps > most_vertices_per_gap * static_cast<double>(edges_) + vertex_allowance) {
      prepared_.needs_every_point = true;
      return;
    }
    std::vector<bool> stays_in_run;
    insert_vertices(prepared_, [&](std::size_t i, PreparedPolyline& next) {
      const int steps = i < edges_ ? static_cast<int>(step_counts[i]) : 0;
      stays_in_run.resize(next.vertices.size());
      stays_in_run.back() =
          is_in_run[i] && steps <= 1 && step_counts[i > 0 ? i - 1 : edges_ - 1] <= 1;
      for (int step = 1; step < steps; ++step) {
        const double t = static_cast<double>(step) / steps;
        next.vertices.push_back(prepared_.vertices[i] + t * t * (3 - 2 * t) * edge(i) +
                                t * (1 - t) *
                                    ((1 - t) * derivatives[i][0] - t * derivatives[i][1]));
      }
    });
    stays_in_run.resize(prepared_.vertices.size());
    is_in_run = std::move(stays_in_run);
  }

 private:
  [[nodiscard]] Complex edge(std::size_t i) const {
    return prepared_.vertices[i + 1 < size_ ? i + 1 : 0] - prepared_.vertices[i];
  }

  void warn_if_straying(std::span<const GapDerivatives> derivatives) {
    StrayingGap worst(tolerance_);
    for (std::size_t i = 0; i < edges_; ++i) {
      // This is the distance from the middle of a Hermite cubic to the middle of its chord.
      if (derivatives[i][0] != 0.0)
        worst.add(prepared_.vertices[i], magnitude(edge(i)),
                  magnitude(derivatives[i][0] - derivatives[i][1]) / 8);
    }
    worst.warn(prepared_.warnings);
  }

  void record_interpolation() {
    std::vector<Point>& points = prepared_.interpolated_points;
    points.resize(size_);
    std::transform(prepared_.vertices.begin(), prepared_.vertices.end(), points.begin(), to_point);
    InterpolateOptions options = gap_interpolation(prepared_.precision);
    options.closed = prepared_.closed;
    for (const auto& [vertex, constraint] : prepared_.constraints) {
      if (constraint.is_corner) options.corners.push_back(vertex);
      if (constraint.leaving) options.start_tangent = to_point(*constraint.leaving);
      if (constraint.arriving) options.end_tangent = to_point(*constraint.arriving);
    }
    prepared_.interpolation = options;
  }

  [[nodiscard]] std::size_t wrapped(std::ptrdiff_t vertex) const {
    return wrapped_index(vertex, size_);
  }

  /// The range with so many more edges on each side, as far as there are any.
  [[nodiscard]] EdgeRange widened(EdgeRange range, std::ptrdiff_t margin) const {
    if (prepared_.closed) return {range.first - margin, range.end + margin};
    return {std::max<std::ptrdiff_t>(range.first - margin, 0),
            std::min(range.end + margin, static_cast<std::ptrdiff_t>(edges_))};
  }

  /// At each vertex, and at the first again. NaN where the turn tells too little about it.
  [[nodiscard]] std::vector<double> curvatures(std::span<const double> lengths) const {
    std::vector<double> found(edges_ + 1, std::nan(""));
    for (std::size_t i = prepared_.closed ? 0 : 1; i < edges_; ++i) {
      const std::size_t before = i > 0 ? i - 1 : edges_ - 1;
      const double a = lengths[before];
      const double b = lengths[i];
      if (dot(edge(before), edge(i)) > 0 &&
          std::max(a, b) <= unreliable_length_ratio * std::min(a, b))
        found[i] = 2 * cross(edge(before), edge(i)) / (a * b * (a + b));
    }
    for (const auto& [vertex, constraint] : prepared_.constraints) {
      if (constraint.is_corner) found[vertex] = std::nan("");
    }
    if (prepared_.closed) found.back() = found.front();
    return found;
  }

  /// Step 1. Returns the gaps that are left, with those that lie close together in one range.
  std::vector<EdgeRange> span_resolved_gaps(std::span<GapDerivatives> derivatives) const {
    std::vector<double> lengths(edges_);
    for (std::size_t i = 0; i < edges_; ++i) lengths[i] = std::sqrt(std::norm(edge(i)));
    const std::vector<double> curvature = curvatures(lengths);
    std::vector<EdgeRange> unresolved;
    for (std::size_t i = 0; i < edges_; ++i) {
      const double length = lengths[i];
      if (length < shortest_gap * tolerance_) continue;
      // Over the edge, these curvatures would turn the curve by a and by b. Its height is then
      // (a + b) length / 16, and that of any convex guess is within (a - b) length / 16 of it. To
      // take the angles for small ones adds an error of a³ length / 43.
      const double a = curvature[i] * length;
      const double b = curvature[i + 1] * length;
      const bool is_resolved =
          std::abs(a - b) * length <= 16 * negligible_gap_height * tolerance_ &&
          std::abs(a * a * a) * length <= tolerance_;
      if (!is_resolved) {
        const auto index = static_cast<std::ptrdiff_t>(i);
        if (unresolved.empty() || index > unresolved.back().end + 2 * interpolation_margin)
          unresolved.push_back({index, index});
        unresolved.back().end = index + 1;
      } else if (std::abs(a + b) * length > 16 * negligible_gap_height * tolerance_) {
        derivatives[i] = {times(edge(i), {1, -(2 * a + b) / 6}),
                          times(edge(i), {1, (a + 2 * b) / 6})};
      }
    }
    return unresolved;
  }

  /// Step 2.
  void span_unresolved_gaps(const std::vector<EdgeRange>& unresolved,
                            std::span<GapDerivatives> derivatives) const {
    const InterpolateOptions& whole = prepared_.interpolation;
    const auto edge_count = static_cast<std::ptrdiff_t>(edges_);
    std::ptrdiff_t work = 0;
    for (const EdgeRange& range : unresolved)
      work += range.end - range.first + 2 * (unresolved_margin + interpolation_margin);
    if (2 * work > edge_count || whole.start_tangent || whole.end_tangent)
      return take_tangents(cubics_through(prepared_.interpolated_points, whole), 0, {0, edge_count},
                           derivatives);

    for (const EdgeRange& range : unresolved) {
      const EdgeRange gaps = widened(range, unresolved_margin);
      const EdgeRange part = widened(gaps, interpolation_margin);
      InterpolateOptions options = gap_interpolation(prepared_.precision);
      std::vector<Point> points;
      for (std::ptrdiff_t vertex = part.first; vertex <= part.end; ++vertex) {
        if (std::binary_search(whole.corners.begin(), whole.corners.end(), wrapped(vertex)))
          options.corners.push_back(points.size());
        points.push_back(prepared_.interpolated_points[wrapped(vertex)]);
      }
      take_tangents(cubics_through(points, options), part.first, gaps, derivatives);
    }
  }

  /// Gives these gaps the tangents of a spline that begins at the vertex `first`.
  void take_tangents(const InterpolateResult& through, std::ptrdiff_t first, EdgeRange gaps,
                     std::span<GapDerivatives> derivatives) const {
    for (std::ptrdiff_t gap = gaps.first; gap < gaps.end; ++gap) {
      const std::size_t i = wrapped(gap);
      if (magnitude(edge(i)) < shortest_gap * tolerance_) continue;
      const SegmentRange range =
          through.report.spans.segments_of(static_cast<std::size_t>(gap - first));
      if (range.count == 0) continue;
      const Complex start = through.spline.segment(range.first).w0();
      const Complex end = through.spline.segment(range.first + range.count - 1).w1();
      derivatives[i] = {end_derivative(i, start, edge(i > 0 ? i - 1 : edges_ - 1)),
                        end_derivative(i, end, edge(i + 1 < edges_ ? i + 1 : 0))};
      keep_convex(edge(i), derivatives[i]);
    }
  }

  /// The derivative at one end of gap `i`, where the interpolant's derivative has this root.
  [[nodiscard]] Complex end_derivative(std::size_t i, Complex root, Complex neighbour) const {
    const double length = magnitude(edge(i));
    Complex rotation = times(times(root, root), std::conj(edge(i))) / (std::norm(root) * length);
    // A much shorter edge dominates the tangent, yet its direction is known only to within
    // tolerance / length. The gap must not bulge on the strength of that.
    if (unreliable_length_ratio * magnitude(neighbour) < length) {
      const double angle = std::arg(rotation);
      const double certain = std::max(std::abs(angle) - tolerance_ / magnitude(neighbour), 0.0);
      rotation = std::polar(1.0, std::copysign(certain, angle));
    }
    // This length makes a symmetric cubic follow a circle.
    return 2 / (1 + std::max(rotation.real(), 0.0)) * times(edge(i), rotation);
  }

  /// A step dt keeps a curve within dt² / 8 of its largest second derivative from its chord, and
  /// a cubic's second derivative is largest at an end.
  [[nodiscard]] double step_count(std::size_t i, const GapDerivatives& ends) const {
    if (ends[0] == 0.0) return 0;
    const Complex chord = edge(i);
    const double second_derivative =
        std::sqrt(std::max(std::norm(6.0 * chord - 4.0 * ends[0] - 2.0 * ends[1]),
                           std::norm(6.0 * chord - 2.0 * ends[0] - 4.0 * ends[1])));
    return std::ceil(std::sqrt(second_derivative / (8 * negligible_gap_height * tolerance_)));
  }

  PreparedPolyline& prepared_;
  double tolerance_;
  std::size_t size_;
  std::size_t edges_;
};

}  // namespace

void StrayingGap::add(Complex start, double chord, double height) {
  if (height <= std::max({height_, least_stray_to_report * tolerance_, stray_height * chord}))
    return;
  start_ = start;
  height_ = height;
}

void StrayingGap::warn(std::vector<Warning>& warnings) const {
  if (height_ == 0) return;
  warnings.push_back(
      {WarningKind::strays_from_chord, to_point(start_),
       "the samples are so far apart that the curve strays from their chords, by about " +
           to_text(height_, 2) + " after " + to_text(to_point(start_))});
}

InterpolateResult cubics_through(std::span<const Point> points, const InterpolateOptions& options) {
  return with_given_corners_only(points, options, interpolate,
                                 [](const InterpolateResult& result) { return result.spline; });
}

InterpolateQuinticResult quintics_through(std::span<const Point> points,
                                          const InterpolateOptions& options) {
  return with_given_corners_only(
      points, options, interpolate_quintic,
      [](const InterpolateQuinticResult& result) { return result.contour; });
}

void fill_gaps(PreparedPolyline& prepared, std::vector<bool>& is_in_run) {
  GapFiller(prepared).fill(is_in_run);
}

}  // namespace phspline::detail
