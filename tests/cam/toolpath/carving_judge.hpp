#pragma once

// Sweeps a V-bit's cone through a printed program.

#include <doctest/doctest.h>

#include <sstream>
#include <string>

#include "support/stock.hpp"
#include "support/swept_discs.hpp"

namespace phspline::test {

inline ToolpathOptions v_bit(double degrees = 90) {
  return {.operation = Operation::vcarve, .feed = 600, .tool_angle = degrees * degree};
}

struct Carving {
  std::size_t moves = 0;
  std::size_t entries = 0;
  double length = 0;  ///< Seen from above.
  double deepest = 0;
  std::vector<DiscSweep> sweeps;  ///< At the surface.
};

inline Carving carving_of(const std::string& program, const ToolpathOptions& options) {
  const double slope = std::tan(0.5 * options.tool_angle);
  Carving carving;
  std::istringstream lines(program);
  for (std::string line; std::getline(lines, line);)
    carving.moves += line.size() > 3 && line[0] == 'G' && line[1] <= '3' && line[2] == ' ' ? 1 : 0;
  bool is_down = false;
  double haste = 0;
  for (const ToolStroke& stroke : strokes_of(program)) {
    const double length = (stroke.to - stroke.from).norm();
    carving.entries += stroke.feed > 0 && !is_down ? 1 : 0;
    is_down = stroke.feed > 0;
    if (!is_down) {
      if (length > 0) CHECK(std::min(stroke.z_from, stroke.z_to) > 0);
      continue;
    }
    // Rounding the printed numbers makes a short move steeper.
    const double drop = stroke.z_from - stroke.z_to;
    haste = std::max(haste, stroke.feed * (drop - 2e-4) / (std::hypot(length, drop) + 2e-4));
    carving.length += length;
    carving.deepest = std::max(carving.deepest, -stroke.z_to);
    carving.sweeps.push_back({SweptOutline::place(stroke.from), SweptOutline::place(stroke.to),
                              -stroke.z_from * slope, -stroke.z_to * slope});
  }
  CHECK(haste <= 1.01 * options.plunge_feed.value_or(options.feed / 3));
  return carving;
}

/// Wherever the tip goes, shallower moves have left no more than one pass above it.
inline void check_carving_passes(const Carving& carving, double step) {
  for (std::size_t i = 0; i < carving.sweeps.size(); i += 1 + carving.sweeps.size() / 100) {
    const DiscSweep& sweep = carving.sweeps[i];
    double cut = 0;
    for (const DiscSweep& earlier : std::span(carving.sweeps).first(i)) {
      if (std::max(earlier.first_radius, earlier.last_radius) < sweep.last_radius)
        cut = std::max(cut, -earlier.gap(sweep.to));
    }
    CHECK(sweep.last_radius - cut <= step + 0.01);
  }
}

inline void check_carving(const Carving& carving, std::span<const Contour> paths,
                          const ToolpathOptions& options, std::size_t samples) {
  const double slope = std::tan(0.5 * options.tool_angle);
  const SweptOutline outline(paths, 0.03 * options.tolerance, samples);
  CHECK(outline.gouge(carving.sweeps) <= options.tolerance);
  CHECK(outline.miss(carving.sweeps) <= options.tolerance);
  if (options.depth > 0) CHECK(carving.deepest <= options.depth + 1e-4);
  if (options.pass_depth) check_carving_passes(carving, *options.pass_depth * slope);
  Random random(1);
  for (int i = 0; i < 100 && options.stepover && !outline.box().empty(); ++i) {
    const PlanePoint point = SweptOutline::place(
        outline.box().centre() + random.point(0.5).cwiseProduct(outline.box().size()));
    if (outline.clearance(point) < options.depth * slope) continue;
    CHECK(gap_to(carving.sweeps, point) + options.depth * slope <=
          0.5 * *options.stepover + options.tolerance);
  }
}

}  // namespace phspline::test
