// The raw offset is cut wherever it meets itself. Each slice is then wholly inside the band or
// wholly on its boundary, so a few probes decide it. A slice that is inside by less than the
// tolerance passes, but leads nowhere, and drops out in the stitching. Whatever drops out is
// checked: if there is free space in front of it, a piece of the outline would be missing, and the
// whole is tried again with other tolerances and a distance changed in its tenth digit.

#include "offset/trim.hpp"

#include "curve/rounding.hpp"
#include "offset/band.hpp"
#include "offset/stitch.hpp"

namespace phspline::detail {

namespace {

// In units of the tolerance.
constexpr double allowed_depth = 3;
constexpr double least_free_space = 200;

class Attempt {
 public:
  Attempt(const TrimProblem& problem, const RawSettings& settings)
      : problem_(problem),
        source_(problem.source),
        settings_(settings),
        tolerance_(settings.tolerance),
        chain_ends_(problem.make_raw(settings, raw_)),
        band_(source_, settings, raw_) {}

  /// Returns where it failed, if it did.
  std::optional<Point> run(std::vector<Outline>& outlines) {
    std::vector<std::size_t> next = keep_possible_pieces();
    const SegmentIndex index(std::move(raw_.segments));
    const Arrangement arrangement(index, next, tolerance_, Overlaps::cancel_if_opposite);
    std::vector<Slice> exposed;
    std::copy_if(arrangement.slices().begin(), arrangement.slices().end(),
                 std::back_inserter(exposed),
                 [&](const Slice& slice) { return !is_covered(arrangement, slice); });
    const Stitching stitching = stitch(arrangement, exposed);

    for (const std::vector<Edge>& loop : stitching.loops) {
      Outline outline{.rounding =
                          std::max(source_.rounding, coordinate_rounding(settings_.distance))};
      outline.segments.reserve(loop.size());
      for (const Edge& edge : loop) {
        outline.segments.push_back(arrangement.segment(edge, outline.rounding));
        outline.pieces.push_back(raw_.pieces[edge.segment]);
      }
      if (outline.rounding > 32 * tolerance_) return outline.segments.front().start();
      if (!is_sliver(outline.segments, tolerance_)) outlines.push_back(std::move(outline));
    }
    return find_missing(arrangement, stitching.leftovers, outlines);
  }

 private:
  /// Only within the distance of a flat end can a backward piece lie bare.
  [[nodiscard]] std::optional<BoxTree> reach_of_flat_ends() const {
    if (settings_.options.ends != Ends::flat) return std::nullopt;
    std::vector<Box> boxes;
    for (const Contour& path : source_.paths) {
      for (const Point& end : {path.point_at(0), path.point_at(path.length())})
        boxes.push_back(grown({end, end}, 1.01 * settings_.distance));
    }
    return BoxTree(boxes);
  }

  /// Drops the pieces that cannot be on the boundary, and returns the links among the rest.
  std::vector<std::size_t> keep_possible_pieces() {
    const std::size_t count = raw_.segments.size();
    // Where the distance dwarfs the segments, most pieces are buried, and would cross many others.
    double length = 0;
    for (const Contour& path : source_.paths) length += path.length();
    const bool is_crowded =
        settings_.distance * static_cast<double>(source_.index.size()) > 4 * length;
    const std::optional<BoxTree> flat_ends = reach_of_flat_ends();
    const auto is_near_an_end = [&](const Segment& piece) {
      bool is_near = false;
      flat_ends->for_each_meeting(piece.bounding_box(),
                                  [&](std::size_t /*end*/) { is_near = true; });
      return is_near;
    };
    const auto is_possible = [&](std::size_t i) {
      if (raw_.pieces[i].is_backwards) return flat_ends && is_near_an_end(raw_.segments[i]);
      return !is_crowded || !band_.surely_covers(raw_.segments[i], 2 * allowed_depth * tolerance_);
    };

    std::vector<std::size_t> next;
    next.reserve(count);
    const auto link = [&](std::size_t before, std::size_t after) {
      if ((raw_.segments[before].end() - raw_.segments[after].start()).squaredNorm() <=
          4 * tolerance_ * tolerance_)
        next[before] = after;
    };
    std::size_t i = 0;
    for (const std::size_t end : chain_ends_) {
      const std::size_t first = next.size();
      for (; i < end; ++i) {
        if (!is_possible(i)) continue;
        raw_.segments[next.size()] = raw_.segments[i];
        raw_.pieces[next.size()] = raw_.pieces[i];
        next.push_back(unlinked);
        if (next.size() > first + 1) link(next.size() - 2, next.size() - 1);
      }
      if (next.size() > first + 1) link(next.size() - 1, first);
    }
    raw_.segments.resize(next.size());
    return next;
  }

  /// Calls `test` on a few places spread over the slice, until one passes.
  template <typename Test>
  static bool any_probe(const Arrangement& arrangement, const Slice& slice, Test test) {
    const std::span<const Edge> edges = arrangement.edges(slice);
    // Odd fractions, since symmetry puts special points at the middle.
    for (const double place : {0.4387, 0.1193, 0.8731}) {
      const double scaled = place * static_cast<double>(edges.size());
      const Edge& edge = edges[static_cast<std::size_t>(scaled)];
      if (test(arrangement.frame(edge, edges.size() == 1 ? place : 0.4387))) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_covered(const Arrangement& arrangement, const Slice& slice) const {
    return any_probe(arrangement, slice, [&](const Frame& probe) {
      return band_.hides(probe, allowed_depth * tolerance_) ||
             (problem_.is_on_other_side && problem_.is_on_other_side(probe.point));
    });
  }

  [[nodiscard]] std::optional<Point> find_missing(const Arrangement& arrangement,
                                                  std::span<const Slice> leftovers,
                                                  const std::vector<Outline>& outlines) const {
    const double space = least_free_space * tolerance_;
    std::optional<SegmentIndex> found;
    const auto is_on_an_outline = [&](const Point& point) {
      if (!found) {
        std::vector<Segment> all;
        for (const Outline& outline : outlines)
          all.insert(all.end(), outline.segments.begin(), outline.segments.end());
        found.emplace(std::move(all));
      }
      return found->is_nearer_than(point, space);
    };
    for (const Slice& slice : leftovers) {
      const auto is_missed = [&](const Frame& probe) {
        return !band_.covers(probe.point + space * probe.normal(), 0) &&
               band_.covers(probe.point - space * probe.normal(), 0.5 * space) &&
               !is_on_an_outline(probe.point);
      };
      if (any_probe(arrangement, slice, is_missed))
        return arrangement.position(arrangement.edges(slice).back().end);
    }
    return std::nullopt;
  }

  const TrimProblem& problem_;
  const PathList& source_;
  const RawSettings& settings_;
  double tolerance_;
  RawOffset raw_;
  std::vector<std::size_t> chain_ends_;
  Band band_;
};

}  // namespace

double offset_tolerance(const PathList& source, double distance) {
  return source.tolerance + contact_tolerance(0, std::abs(distance));
}

std::vector<Outline> trim_offset(const TrimProblem& problem, double distance,
                                 const OffsetOptions& options) {
  struct Variation {
    double tolerance;
    double extra_distance;
  };
  const double tolerance = offset_tolerance(problem.source, distance);
  std::optional<Point> failure;
  for (const Variation variation : {Variation{1, 0},
                                    {3, 0},
                                    {1, 12},
                                    {0.3, 0},
                                    {9, 0},
                                    {1, 60},
                                    {3, -40},
                                    {27, 0},
                                    {0.3, 200},
                                    {81, 0}}) {
    const RawSettings settings{
        distance + std::clamp(variation.extra_distance * tolerance, -0.5 * distance, distance),
        variation.tolerance * tolerance, options};
    std::vector<Outline> outlines;
    const std::optional<Point> failed = Attempt(problem, settings).run(outlines);
    if (!failed) return outlines;
    if (!failure) failure = failed;
  }
  if (distance > 1e8 * problem.source.index.tree().bounds().size().maxCoeff()) {
    throw InvalidArgument(
        "at over 1e8 times its size, the distance leaves too few digits for this shape");
  }
  throw StitchError(*failure);
}

}  // namespace phspline::detail
