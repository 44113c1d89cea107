#include "io/drawing/edge_pieces.hpp"

#include <algorithm>

namespace phspline::io::detail {

namespace {

/// A curve whose ends move by more than this part of its chord becomes a line.
constexpr double most_move_per_chord = 0.25;

}  // namespace

void move_edge_ends(EdgePieces& pieces, const Point& start, const Point& end) {
  if (start == end) return pieces.clear();
  if (pieces.empty()) return pieces.push_back({Segment::line(start, end)});
  const bool moves_start = pieces.front().shape.start() != start;
  const bool moves_end = pieces.back().shape.end() != end;
  if (!moves_start && !moves_end) return;
  const auto longest = std::max_element(
      pieces.begin(), pieces.end(),
      [](const EdgePiece& a, const EdgePiece& b) { return a.shape.length() < b.shape.length(); });
  const Segment old = longest->shape;
  const Point from = moves_start ? start : old.start();
  const Point to = moves_end ? end : old.end();
  if (from == to) {
    pieces = {{Segment::line(start, end)}};
    return;
  }
  const double move = (from - old.start()).norm() + (to - old.end()).norm();
  *longest = {move < most_move_per_chord * (old.end() - old.start()).norm()
                  ? old.with_ends(from, to)
                  : Segment::line(from, to)};
  const std::ptrdiff_t before = longest - pieces.begin();
  if (moves_end) pieces.erase(longest + 1, pieces.end());
  if (moves_start) pieces.erase(pieces.begin(), pieces.begin() + before);
}

void append_rejoined(EdgePieces& pieces, const EdgePiece& next) {
  if (pieces.empty() || next.whole == nullptr || pieces.back().whole != next.whole ||
      pieces.back().to != next.from || (pieces.back().from < next.from) != (next.from < next.to))
    return pieces.push_back(next);
  EdgePiece& last = pieces.back();
  last.to = next.to;
  last.shape = last.from == 0 && last.to == 1 ? *last.whole : last.whole->part(last.from, last.to);
}

}  // namespace phspline::io::detail
