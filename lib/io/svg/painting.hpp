#pragma once

#include "io/drawing/clips.hpp"
#include "io/drawing/stroke.hpp"
#include "io/svg/presentation.hpp"
#include "io/svg/viewport.hpp"

namespace phspline::io::detail {

/// Collects the areas that an SVG's shapes cover, for `Fill::painted`.
class SvgPainter {
 public:
  SvgPainter(const DrawingOptions& options, Clips& clips) : options_(options), clips_(clips) {}

  /// What one fill or one stroke does to the page.
  struct Coat {
    Label label;
    bool erases;
    std::size_t clip;
  };

  void fill(const pugi::xml_node& shape, const UserSpace& space, const Presentation& presentation,
            const Coat& coat);

  /// `fixed_unit` is the size in millimetres of the unit of a stroke that does not scale.
  /// @throws InvalidArgument past `max_drawing_dashes`.
  void stroke(const pugi::xml_node& shape, const UserSpace& space, const Presentation& presentation,
              const Coat& coat, std::optional<double> fixed_unit);

  /// The outlines of all that is painted in the end, which may be nothing. `deviation` is that of
  /// the clips.
  [[nodiscard]] Drawing finish(double deviation);

 private:
  void add(Region region, const Coat& coat);

  const DrawingOptions& options_;
  Clips& clips_;
  std::vector<PaintStep> steps_;
  std::vector<Coat> coats_;         ///< Of each step.
  std::vector<std::size_t> fills_;  ///< The steps that are no strokes.
  double deviation_ = 0;
  double dashes_ = 0;
};

}  // namespace phspline::io::detail
