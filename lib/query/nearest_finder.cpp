// The nearest point among many segments, for many points.
//
//  1. Walk the tree of blocks, and sift each block's capsules (simd/capsules.cpp). That lists the
//     few segments that may be nearest, and bounds the distance for the rest of the walk.
//  2. Queue the listed PH cubics, and solve them together with those of the next points
//     (simd/closest_points.cpp). One point's steps all wait for each other, but many fill the
//     lanes.
//  3. Measure any other segment at once (closest_point.cpp), the most promising first.
//
// Without step 2 the benchmark `nearest` takes 1.5 times as long, and by `SegmentIndex::nearest`
// alone 1.7 times.
//
// Of two segments that are equally near, the first wins. So the result depends neither on the order
// of these steps, nor on the extra segments that an instruction set lists.

#include "query/nearest_finder.hpp"

#include <utility>

#include "simd/closest_points.hpp"

namespace phspline::detail {

using simd::CapsuleBlock;

namespace {

/// Keeps the scale of a block that is a single point finite.
constexpr double least_block_size = 1e-100;

/// A scaled chord whose square is under this is below the rounding of a float, and counts as its
/// start.
constexpr double least_squared_chord = 1e-16;

/// A bound is this much above a distance that was found, so that rounding does not hide a tie.
constexpr double tie_margin = 1 + 1e-12;

/// Whether `simd::find_closest_points` takes it. A line has a quicker way.
bool is_gentle_cubic(const Segment& segment) {
  if (segment.is_quintic() || !is_polynomial(segment) || base_of(segment) != 1) return false;
  const Complex change = end_root(segment) - start_root(segment);
  return change != 0.0 && std::norm(change) <= std::norm(start_root(segment));
}

void keep_if_nearer(const ClosestPoint& foot, std::size_t segment, SegmentIndex::Hit& hit) {
  if (foot.squared_distance < hit.squared_distance ||
      (foot.squared_distance == hit.squared_distance && segment < hit.segment))
    hit = {foot, segment};
}

}  // namespace

NearestFinder::NearestFinder(const SegmentIndex& index)
    : index_(index), blocks_(blocks_of(index)), tree_(tree_of(blocks_)) {}

std::vector<NearestFinder::Block> NearestFinder::blocks_of(const SegmentIndex& index) {
  const std::vector<std::uint32_t> order = index.tree().items();
  std::vector<Block> blocks((order.size() + CapsuleBlock::capacity - 1) / CapsuleBlock::capacity);
  std::size_t taken = 0;
  for (Block& block : blocks) {
    CapsuleBlock& to = block.capsules;
    for (; to.count < CapsuleBlock::capacity && taken < order.size(); ++taken) {
      block.is_gentle_cubic[to.count] = is_gentle_cubic(index[order[taken]]);
      block.segments[to.count++] = order[taken];
      block.box.extend(index.box(order[taken]));
    }
    block.scale = 2 / std::max(block.box.size().maxCoeff(), least_block_size);
    for (std::size_t i = 0; i < to.count || i % CapsuleBlock::group != 0; ++i) {
      const Capsule& capsule = index.capsule(block.segments[std::min(i, to.count - 1)]);
      const Complex start = block.scale * (capsule.start - to_complex(block.box.centre()));
      const Complex chord = block.scale * capsule.chord;
      const Complex along = std::norm(chord) > least_squared_chord ? chord / std::norm(chord) : 0;
      to.x[i] = static_cast<float>(start.real());
      to.y[i] = static_cast<float>(start.imag());
      to.chord_x[i] = static_cast<float>(chord.real());
      to.chord_y[i] = static_cast<float>(chord.imag());
      to.along_x[i] = static_cast<float>(along.real());
      to.along_y[i] = static_cast<float>(along.imag());
      to.radius[i] = static_cast<float>(block.scale * capsule.radius);
    }
  }
  return blocks;
}

BoxTree NearestFinder::tree_of(const std::vector<Block>& blocks) {
  std::vector<Box> boxes;
  boxes.reserve(blocks.size());
  for (const Block& block : blocks) boxes.push_back(block.box);
  return BoxTree(boxes);
}

class NearestFinder::Search {
 public:
  // NOLINTNEXTLINE(*-member-init): the queue is written before it is read.
  Search(const SegmentIndex& index, std::span<const Point> points,
         std::span<SegmentIndex::Hit> hits)
      : index_(index), points_(points), hits_(hits) {}

  /// Steps 1 to 3 in one block. `reach` bounds the point's distance. Returns a tighter bound.
  double search(const Block& block, std::size_t point, double reach) {
    const Point scaled = block.scale * (points_[point] - block.box.centre());
    simd::CapsuleList list;
    simd::sift_capsules(block.capsules, scaled.x(), scaled.y(), block.scale * reach, list);
    std::array<std::uint32_t, CapsuleBlock::capacity> others;
    std::size_t other_count = 0;
    for (const std::uint8_t item : std::span(list.items).first(list.count)) {
      if (block.is_gentle_cubic[item]) {
        enqueue(point, block.segments[item]);
      } else {
        others[other_count++] = block.segments[item];
      }
    }
    if (other_count > 0) measure(point, std::span(others).first(other_count));
    return std::min({reach, list.reach / block.scale, found_distance(point)});
  }

  /// Step 2.
  void solve_queue() {
    if (queue_.count > 0) simd::find_closest_points(queue_);
    for (std::size_t i = 0; i < queue_.count; ++i) {
      const auto [point, segment] = pairs_[i];
      if (queue_.parameter[i] < 0) {
        measure(point, std::span(&segment, 1));
      } else {
        keep_if_nearer({queue_.parameter[i], queue_.squared_distance[i]}, segment, hits_[point]);
      }
    }
    queue_.count = 0;
  }

 private:
  struct Pair {
    std::size_t point;
    std::uint32_t segment;
  };

  [[nodiscard]] double found_distance(std::size_t point) const {
    return tie_margin * std::sqrt(hits_[point].squared_distance);
  }

  void enqueue(std::size_t point, std::uint32_t index) {
    const SegmentForm& form = index_[index].form();
    const std::size_t i = queue_.count++;
    pairs_[i] = {point, index};
    queue_.x[i] = points_[point].x() - form.start.x();
    queue_.y[i] = points_[point].y() - form.start.y();
    queue_.to_end[i] = (points_[point] - form.end).squaredNorm();
    queue_.w0_x[i] = form.w0.real();
    queue_.w0_y[i] = form.w0.imag();
    queue_.change_x[i] = form.w1.real() - form.w0.real();
    queue_.change_y[i] = form.w1.imag() - form.w0.imag();
    if (queue_.count == simd::ClosestPointBatch::capacity) solve_queue();
  }

  /// Step 3.
  void measure(std::size_t point, std::span<const std::uint32_t> segments) {
    std::array<double, CapsuleBlock::capacity> least;
    for (std::size_t i = 0; i < segments.size(); ++i)
      least[i] = index_.capsule(segments[i]).least_distance(to_complex(points_[point]));
    for (std::size_t left = segments.size(); left > 0; --left) {
      std::size_t best = 0;
      for (std::size_t i = 1; i < segments.size(); ++i) best = least[i] < least[best] ? i : best;
      if (std::exchange(least[best], infinity) > found_distance(point)) break;
      keep_if_nearer(closest_point(index_[segments[best]], points_[point]), segments[best],
                     hits_[point]);
    }
  }

  simd::ClosestPointBatch queue_;
  std::array<Pair, simd::ClosestPointBatch::capacity>
      pairs_;  ///< What each entry of the queue is for.
  const SegmentIndex& index_;
  std::span<const Point> points_;
  std::span<SegmentIndex::Hit> hits_;
};

void NearestFinder::find_nearest(std::span<const Point> points,
                                 std::span<SegmentIndex::Hit> hits) const {
  Search search(index_, points, hits);
  for (std::size_t point = 0; point < points.size(); ++point) {
    hits[point] = {};
    if (blocks_.size() == 1) {
      search.search(blocks_.front(), point, infinity);
      continue;
    }
    double reach = infinity;
    double bound = infinity;
    tree_.for_each_nearer({points[point], points[point]}, bound, [&](std::size_t block) {
      reach = search.search(blocks_[block], point, reach);
      // The tree looks only under its bound, and a tie may lie at the distance zero.
      bound = reach * reach + std::numeric_limits<double>::min();
    });
  }
  search.solve_queue();
}

}  // namespace phspline::detail
