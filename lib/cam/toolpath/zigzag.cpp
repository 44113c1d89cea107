// Joins the lines of a hatch along the outlines, so that the tool stays down.
//
// 1. Put the ends of the lines in order round each outline. The tool may go from an end to either
//    of its two neighbours: that way is on the outline, so it stays in the region, and it passes no
//    other line.
// 2. Take the first line that is not cut yet. From each of its ends, go on to a neighbour whose
// line
//    is not cut either, along that line, and so on for as long as there is one.
// 3. Which end goes first decides on which sides the turns are, and so whether the zigzag gets
// round
//    a hole. Try both, and keep the longer.
//
// A convex region takes one zigzag. The search is greedy, so others may get more than they need.

#include "cam/toolpath/zigzag.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "cam/toolpath/path_joiner.hpp"

namespace phspline::detail {

namespace {

/// Line i starts at the end 2i, and finishes at the end 2i + 1.
class ZigzagJoiner {
 public:
  ZigzagJoiner(std::span<const Contour> lines, const CurveIndex& outlines, double tolerance)
      : lines_(lines), outlines_(outlines), tolerance_(tolerance), is_cut_(lines.size()) {
    for (const Contour& line : lines) {
      for (const double s : {0.0, line.length()})
        ends_.push_back({outlines.nearest(line.point_at(s))});
    }
    find_neighbours();
  }

  std::vector<Zigzag> join() && {
    std::vector<Zigzag> zigzags;
    for (std::size_t line = 0; line < lines_.size(); ++line) {
      if (is_cut_[line]) continue;
      const std::vector<std::size_t> one_way = grown_from(2 * line);
      const std::vector<std::size_t> other_way = grown_from(2 * line + 1);
      zigzags.push_back(cut(other_way.size() > one_way.size() ? other_way : one_way));
    }
    return zigzags;
  }

 private:
  struct LineEnd {
    Nearest place;
    std::array<std::size_t, 2> neighbours{};  ///< Before and after it on its outline.
  };

  void find_neighbours() {
    std::vector<std::size_t> order(ends_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto key = [&](std::size_t end) {
      return std::pair(ends_[end].place.path, ends_[end].place.arc_length);
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
    for (std::size_t i = 0, first = 0; i < order.size(); ++i) {
      const bool is_last = i + 1 == order.size() || key(order[i + 1]).first != key(order[i]).first;
      const std::size_t next = order[is_last ? std::exchange(first, i + 1) : i + 1];
      ends_[order[i]].neighbours[1] = next;
      ends_[next].neighbours[0] = order[i];
    }
  }

  /// The arc length from an end to one of its neighbours, which is negative if that is before it.
  [[nodiscard]] double way_between(std::size_t from, std::size_t to) const {
    const LineEnd& end = ends_[from];
    const double length = outlines_.paths()[end.place.path].length();
    const double ahead =
        std::fmod(ends_[to].place.arc_length - end.place.arc_length + length, length);
    const double behind = ahead > 0 ? ahead - length : 0;
    if (end.neighbours[0] == end.neighbours[1]) return ahead < -behind ? ahead : behind;
    return to == end.neighbours[1] ? ahead : behind;
  }

  /// Appends the end at which each further line is begun, after the one that `entries` ends with.
  void extend(std::vector<std::size_t>& entries) {
    for (;;) {
      const std::size_t exit = entries.back() ^ 1U;
      std::optional<std::size_t> nearest;
      for (const std::size_t end : ends_[exit].neighbours) {
        if (is_cut_[end / 2]) continue;
        if (!nearest || std::abs(way_between(exit, end)) < std::abs(way_between(exit, *nearest)))
          nearest = end;
      }
      if (!nearest) return;
      is_cut_[*nearest / 2] = true;
      entries.push_back(*nearest);
    }
  }

  /// The ends at which the lines of a zigzag are begun. It is grown forwards from `entry` first.
  std::vector<std::size_t> grown_from(std::size_t entry) {
    std::vector<std::size_t> entries{entry};
    is_cut_[entry / 2] = true;
    extend(entries);
    std::reverse(entries.begin(), entries.end());
    for (std::size_t& end : entries) end ^= 1U;
    extend(entries);
    for (const std::size_t end : entries) is_cut_[end / 2] = false;
    return entries;
  }

  Zigzag cut(const std::vector<std::size_t>& entries) {
    Zigzag zigzag;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const Contour& drawn = lines_[entries[i] / 2];
      const Contour line = entries[i] % 2 == 0 ? drawn : drawn.reversed();
      is_cut_[entries[i] / 2] = true;
      if (i > 0) {
        const std::size_t exit = entries[i - 1] ^ 1U;
        const Nearest& from = ends_[exit].place;
        const Contour& last = zigzag.back().path;
        PathJoiner link(last.point_at(last.length()), negligible_length(tolerance_));
        link.follow(outlines_.paths()[from.path], from.arc_length,
                    from.arc_length + way_between(exit, entries[i]));
        link.line_to(line.point_at(0));
        if (const std::optional<Contour> path = link.path())
          zigzag.push_back({*path, MoveKind::entry});
      }
      zigzag.push_back({line, MoveKind::cut});
    }
    return zigzag;
  }

  std::span<const Contour> lines_;
  const CurveIndex& outlines_;
  double tolerance_;
  std::vector<LineEnd> ends_;
  std::vector<bool> is_cut_;
};

}  // namespace

std::vector<Zigzag> join_into_zigzags(std::span<const Contour> lines, const CurveIndex& outlines,
                                      double tolerance) {
  return ZigzagJoiner(lines, outlines, tolerance).join();
}

}  // namespace phspline::detail
