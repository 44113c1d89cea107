#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "phspline/region/region.hpp"

namespace phspline::io::detail {

inline constexpr std::size_t no_clip = std::numeric_limits<std::size_t>::max();

/// A drawing's clips, each known by a number. A clip shows what is in any of its shapes and also in
/// the clip round it. That region is worked out when it is first needed.
class Clips {
 public:
  std::size_t add(std::size_t outer, std::vector<Region> shapes);

  /// The outlines of every shape, which may be changed until a clip is first used.
  [[nodiscard]] std::vector<std::vector<Contour>*> outlines();

  /// What the clip, which may be `no_clip`, shows of an area or of a line.
  [[nodiscard]] Region area_within(std::size_t clip, Region area);
  [[nodiscard]] std::vector<Contour> line_within(std::size_t clip, const Contour& line);

  /// A place of the outlines, or of the area, that is more than `depth` outside the clip.
  [[nodiscard]] std::optional<Point> hidden_place(std::size_t clip,
                                                  std::span<const Contour> outlines,
                                                  const Region& area, double depth);

 private:
  struct Clip {
    std::size_t outer;
    std::vector<Region> shapes;
    std::optional<Region> shown{};
    Box rectangle{};  ///< What is shown, if that is an upright rectangle, as it nearly always is.
  };

  const Region& shown_by(std::size_t clip);
  bool surely_shows(std::size_t clip, std::span<const Contour> paths);

  std::vector<Clip> clips_;
};

}  // namespace phspline::io::detail
