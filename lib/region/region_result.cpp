// From the loops of a boundary to contours, with their nesting and their sources.

#include "query/enclosing_boxes.hpp"
#include "region/overlay.hpp"

namespace phspline::detail {

namespace {

/// In tolerances, how far the ends of a loop's segments may have moved, with room to spare. A loop
/// thinner than this can have been turned inside out, and a point nearer to it can be on either
/// side.
constexpr double doubtful_width = 64;

/// Finds the innermost loop round each loop. Unlike `nesting`, it copes with loops that touch or
/// all but coincide for most of their length.
class LoopNester {
 public:
  LoopNester(std::span<const LabelledChain> loops, std::span<const double> areas,
             double uncertainty)
      : loops_(loops),
        areas_(areas),
        uncertainty_(uncertainty),
        outlines_(boxes(), sizes()),
        indices_(loops.size()) {}

  [[nodiscard]] std::span<const std::size_t> largest_first() const {
    return outlines_.largest_first();
  }

  /// Candidates that `is_dropped` marks are passed over.
  std::optional<std::size_t> parent_of(std::size_t loop, const std::vector<bool>& is_dropped) {
    const Point& point = loops_[loop].segments.front().start();
    return outlines_.innermost(
        grown({point, point}, uncertainty_), std::abs(areas_[loop]),
        [&](std::size_t other) { return !is_dropped[other] && encloses(other, loop); });
  }

 private:
  [[nodiscard]] std::vector<double> sizes() const {
    std::vector<double> all(areas_.begin(), areas_.end());
    for (double& area : all) area = std::abs(area);
    return all;
  }

  [[nodiscard]] std::vector<Box> boxes() const {
    std::vector<Box> all(loops_.size());
    for (std::size_t i = 0; i < loops_.size(); ++i) {
      for (const Segment& segment : loops_[i].segments) all[i].extend(segment.bounding_box());
    }
    return all;
  }

  /// Asks at the first point of `inner` that is clear of `outer`, or else at the furthest.
  bool encloses(std::size_t outer, std::size_t inner) {
    if (!indices_[outer]) indices_[outer].emplace(loops_[outer].segments);
    const SegmentIndex& index = *indices_[outer];
    Point furthest = Point::Zero();
    double greatest = -1;
    for (const Segment& segment : loops_[inner].segments) {
      for (const Point& point : {segment.point(0.5), segment.start()}) {
        const double square = index.nearest(point, uncertainty_).squared_distance;
        if (square == infinity) return index.encloses(point);
        if (square > greatest) std::tie(greatest, furthest) = std::pair(square, point);
      }
    }
    return index.encloses(furthest);
  }

  std::span<const LabelledChain> loops_;
  std::span<const double> areas_;
  double uncertainty_;
  EnclosingBoxes outlines_;
  std::vector<std::optional<SegmentIndex>> indices_;
};

/// The input path that the loop is, if it is one, in the loop's direction.
std::optional<Contour> as_whole_path(const LabelledChain& loop, double area,
                                     std::span<const Contour> paths) {
  const Contour& given = paths[loop.labels.front()];
  const std::size_t count = loop.segments.size();
  if (given.segment_count() != count ||
      !std::equal(loop.labels.begin() + 1, loop.labels.end(), loop.labels.begin()))
    return std::nullopt;
  const Contour path = (given.signed_area() > 0) == (area > 0) ? given : given.reversed();
  const Point start = path.segment(0).start();
  std::size_t shift = 0;
  while (shift < count && loop.segments[shift].start() != start) ++shift;
  for (std::size_t i = 0; i < count; ++i) {
    if (loop.segments[(shift + i) % count].start() != path.segment(i).start()) return std::nullopt;
  }
  return path;
}

Index label_of_most_length(const LabelledChain& loop) {
  std::vector<std::pair<Index, double>> lengths;
  for (std::size_t i = 0; i < loop.segments.size(); ++i)
    lengths.emplace_back(loop.labels[i], loop.segments[i].length());
  std::sort(lengths.begin(), lengths.end());
  std::pair<Index, double> most = lengths.front();
  for (std::size_t i = 1; i < lengths.size(); ++i) {
    if (lengths[i].first == lengths[i - 1].first) lengths[i].second += lengths[i - 1].second;
    if (lengths[i].second > most.second) most = lengths[i];
  }
  return most.first;
}

}  // namespace

NestedLoops nest_loops(std::span<const LabelledChain> loops, const PathScale& scale) {
  NestedLoops nested{std::vector<double>(loops.size()), std::vector<Nesting>(loops.size()),
                     std::vector<bool>(loops.size())};
  auto& [areas, nests, is_dropped] = nested;
  for (std::size_t i = 0; i < loops.size(); ++i) {
    for (const Segment& segment : loops[i].segments)
      areas[i] += segment.area_term(loops[i].segments.front().start());
  }
  if (std::all_of(areas.begin(), areas.end(), [](double area) { return area > 0; })) return nested;
  const double uncertainty = doubtful_width * region_tolerance(scale);
  LoopNester nester(loops, areas, uncertainty);
  for (const std::size_t i : nester.largest_first()) {
    if (const std::optional<std::size_t> parent = nester.parent_of(i, is_dropped))
      nests[i] = {nests[*parent].depth + 1, parent};
    if ((nests[i].depth % 2 == 0) == (areas[i] > 0)) continue;
    if (!is_sliver(loops[i].segments, uncertainty))
      throw StitchError(loops[i].segments.front().start());
    is_dropped[i] = true;
  }
  return nested;
}

RegionResult make_region_result(std::vector<LabelledChain> loops, std::span<const Contour> paths,
                                std::span<const PathSource> sources, const PathScale& scale) {
  const auto [areas, nests, is_dropped] = nest_loops(loops, scale);
  RegionResult result;
  std::vector<std::size_t> places(loops.size());
  for (std::size_t i = 0; i < loops.size(); ++i) {
    if (is_dropped[i]) continue;
    LabelledChain& loop = loops[i];
    places[i] = result.contours.size();
    result.nesting.push_back(nests[i]);
    result.sources.push_back(sources[label_of_most_length(loop)]);
    if (const std::optional<Contour> path = as_whole_path(loop, areas[i], paths)) {
      result.contours.push_back(*path);
    } else {
      merge_collinear_lines(loop, true);
      result.contours.emplace_back(std::move(loop.segments), ContourOptions{true, scale.rounding});
    }
    std::vector<PathSource>& segment_sources = result.segment_sources.emplace_back();
    for (const Index label : loop.labels) segment_sources.push_back(sources[label]);
  }
  for (Nesting& nest : result.nesting) {
    if (nest.parent) nest.parent = places[*nest.parent];
  }
  if (result.contours.empty())
    result.warnings.push_back({WarningKind::vanished, {}, "the resulting region is empty"});
  return result;
}

}  // namespace phspline::detail
