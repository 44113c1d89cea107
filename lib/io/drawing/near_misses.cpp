#include <fmt/format.h>

#include "curve/number_text.hpp"
#include "io/drawing/chaining.hpp"
#include "io/drawing/strand_graph.hpp"
#include "io/drawing/welding.hpp"
#include "query/box_tree.hpp"

namespace phspline::io::detail {

using namespace phspline::detail;

namespace {

/// Ends this near, in millimetres or in gaps, look joined on a screen.
constexpr double least_near_miss = 0.5;
constexpr double gaps_in_near_miss = 10;

/// The two ends of one strand are no near miss unless it is this many times as long as they are
/// apart. Otherwise every short line would be one.
constexpr double least_detour = 3;

constexpr std::size_t most_listed_misses = 10;

}  // namespace

std::vector<NearMiss> near_misses(const std::vector<StrandEdge>& edges, double reach) {
  const BoxTree tree = tree_of_ends(edges);
  std::vector<NearMiss> misses;
  for (std::size_t end = 0; end < 2 * edges.size(); ++end) {
    if (edges[end / 2].closed) continue;
    const Point point = point_of_end(edges, end);
    double bound = reach * reach;
    std::size_t nearest = 0;
    tree.for_each_nearer({point, point}, bound, [&](std::size_t other) {
      const double square = (point_of_end(edges, other) - point).squaredNorm();
      if (other == end || square >= bound) return;
      if (other / 2 == end / 2 &&
          least_detour * std::sqrt(square) > total_length(edges[end / 2].segments))
        return;
      bound = square;
      nearest = other;
    });
    if (nearest > end) misses.push_back({point, std::sqrt(bound)});
  }
  return misses;
}

double gap_that_joins(double distance) {
  if (distance == 0) return rounding_gap;
  const double step = std::pow(10.0, std::floor(std::log10(distance)));
  // The margin is for a distance that is a round number itself, but for the last bits.
  constexpr double margin = 1e-6;
  return step * std::ceil(distance / step + margin);
}

void report_near_misses(const std::vector<StrandEdge>& edges, double gap,
                        std::vector<Warning>& warnings) {
  std::size_t count = 0;
  for (const auto& [point, distance] :
       near_misses(edges, std::max(gaps_in_near_miss * gap, least_near_miss))) {
    if (distance <= gap || ++count > most_listed_misses) continue;
    warnings.push_back(
        {WarningKind::near_miss, point,
         fmt::format("two open ends at {} miss each other by {:.3g} mm; --gap {:g} joins them",
                     to_text(point), distance, gap_that_joins(distance))});
  }
  if (count > most_listed_misses)
    warnings.push_back(
        {WarningKind::near_miss,
         {},
         fmt::format("and there are {} more near misses", count - most_listed_misses)});
}

}  // namespace phspline::io::detail
