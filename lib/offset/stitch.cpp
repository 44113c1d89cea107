#include "offset/stitch.hpp"

#include <numeric>

#include "curve/joints.hpp"

namespace phspline::detail {

namespace {

class Stitcher {
 public:
  Stitcher(const Arrangement& arrangement, std::span<const Slice> slices)
      : arrangement_(arrangement),
        slices_(slices),
        by_start_(slices.size()),
        is_used_(slices.size()),
        depths_(arrangement.node_count(), unlinked) {
    std::iota(by_start_.begin(), by_start_.end(), 0);
    std::stable_sort(by_start_.begin(), by_start_.end(),
                     [&](std::size_t a, std::size_t b) { return start_of(a) < start_of(b); });
  }

  /// A depth-first walk. Coming back to a node on it closes a loop, and a dead end is backed out
  /// of.
  Stitching run() && {
    for (std::size_t first = 0; first < slices_.size(); ++first) {
      if (is_used_[first]) continue;
      push(first);
      while (!walk_.empty()) {
        const std::size_t last = walk_.back();
        if (const std::size_t depth = depths_[edges_of(last).back().end]; depth != unlinked) {
          close_loop(depth);
        } else if (const std::size_t next = leftmost_after(last); next != unlinked) {
          push(next);
        } else {
          result_.leftovers.push_back(slices_[last]);
          depths_[start_of(last)] = unlinked;
          walk_.pop_back();
        }
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::span<const Edge> edges_of(std::size_t slice) const {
    return arrangement_.edges(slices_[slice]);
  }
  [[nodiscard]] std::size_t start_of(std::size_t slice) const {
    return edges_of(slice).front().start;
  }

  void push(std::size_t slice) {
    depths_[start_of(slice)] = walk_.size();
    walk_.push_back(slice);
    is_used_[slice] = true;
  }

  [[nodiscard]] std::size_t leftmost_after(std::size_t slice) const {
    const Edge& last = edges_of(slice).back();
    std::size_t best = unlinked;
    const auto turn_into = [&](std::size_t next) {
      const Frame arriving = arrangement_.frame(last, 1);
      const Frame leaving = arrangement_.frame(edges_of(next).front(), 0);
      const double turn = angle_between(to_complex(arriving.tangent), to_complex(leaving.tangent));
      // Where tangents agree, the curvatures decide.
      if (std::abs(turn) > pi - 1e-7)
        return arriving.curvature + leaving.curvature < 0 ? 2 * pi : -2 * pi;
      return turn + 1e-7 * std::atan(leaving.curvature * arrangement_.source(last).length());
    };
    auto next =
        std::lower_bound(by_start_.begin(), by_start_.end(), last.end,
                         [&](std::size_t a, std::size_t node) { return start_of(a) < node; });
    for (; next != by_start_.end() && start_of(*next) == last.end; ++next) {
      if (!is_used_[*next] && (best == unlinked || turn_into(*next) > turn_into(best)))
        best = *next;
    }
    return best;
  }

  void close_loop(std::size_t depth) {
    std::vector<Edge>& loop = result_.loops.emplace_back();
    const auto continues = [](const Edge& before, const Edge& after) {
      return before.segment == after.segment &&
             (before.from < before.to) == (after.from < after.to) &&
             (after.from - before.to) * (before.to - before.from) >= 0 &&
             std::abs(after.from - before.to) < 1e-6;
    };
    for (const std::size_t slice : std::span(walk_).subspan(depth)) {
      depths_[start_of(slice)] = unlinked;
      for (const Edge& edge : edges_of(slice)) {
        if (loop.empty() || !continues(loop.back(), edge) || loop.back().start == edge.end) {
          loop.push_back(edge);
        } else {
          loop.back() = {edge.segment, loop.back().from, edge.to, loop.back().start, edge.end};
        }
      }
    }
    if (loop.size() > 2 && continues(loop.back(), loop.front())) {
      loop.front().from = loop.back().from;
      loop.front().start = loop.back().start;
      loop.pop_back();
    }
    walk_.resize(depth);
  }

  const Arrangement& arrangement_;
  std::span<const Slice> slices_;
  std::vector<std::size_t> by_start_;
  std::vector<bool> is_used_;
  std::vector<std::size_t>
      depths_;  ///< For each node, the place on the walk of the slice that leaves it.
  std::vector<std::size_t> walk_;
  Stitching result_;
};

bool are_one_line(const Segment& before, const Segment& after) {
  if (!before.is_straight() || !after.is_straight()) return false;
  const Complex first = to_complex(before.end() - before.start());
  const Complex second = to_complex(after.end() - after.start());
  // The bound is on the angle too, so that a long run of lines cannot drift.
  return dot(first, second) > 0 &&
         std::abs(cross(first, second)) <= 2 * rounding_of(after) * magnitude(first + second) &&
         std::abs(cross(first, second)) <= 1e-9 * dot(first, second);
}

}  // namespace

Stitching stitch(const Arrangement& arrangement, std::span<const Slice> slices) {
  return Stitcher(arrangement, slices).run();
}

Contour tidy_contour(std::vector<Segment> segments, bool closed, double rounding) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    if (kept > 0 && are_one_line(segments[kept - 1], segments[i])) {
      segments[kept - 1] = Segment::line(segments[kept - 1].start(), segments[i].end());
    } else {
      segments[kept++] = segments[i];
    }
  }
  if (closed && kept > 2 && are_one_line(segments[kept - 1], segments.front())) {
    segments.front() = Segment::line(segments[--kept].start(), segments.front().end());
  }
  segments.resize(kept);
  return Contour(std::move(segments), {closed, rounding});
}

bool is_sliver(std::span<const Segment> loop, double tolerance) {
  double chords = 0;
  double polygon = 0;
  double most_bulge = 0;
  for (const Segment& segment : loop) {
    const Complex chord = to_complex(segment.end() - segment.start());
    chords += magnitude(chord);
    polygon += 0.5 * cross(to_complex(segment.start() - loop.front().start()), chord);
    most_bulge += segment.is_straight() ? 0 : std::norm(chord);
  }
  if (std::abs(polygon) > most_bulge + 4 * tolerance * chords) return false;
  double area = 0;
  for (const Segment& segment : loop) area += segment.area_term(loop.front().start());
  return std::abs(area) <= 4 * tolerance * chords;
}

}  // namespace phspline::detail
