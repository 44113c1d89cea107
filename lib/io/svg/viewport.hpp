#pragma once

// From an SVG's user units to millimetres.

#include "io/drawing/affine.hpp"
#include "io/svg/document.hpp"
#include "io/svg/syntax.hpp"
#include "phspline/curve/box.hpp"

namespace phspline::io::detail {

/// The user space of an element: where it lies, and what its relative lengths refer to.
struct UserSpace {
  Affine transform{};  ///< To millimetres, with y up.
  Vector viewport = Vector::Zero();
  double pixels_per_inch = 0;
  double font_size = medium_font_size;

  /// An attribute as a length in user units, or `fallback`. `whole` is what 100% stands for.
  [[nodiscard]] double length(const pugi::xml_node& element, const char* name, double whole,
                              double fallback = 0) const;

  /// Two attributes, such as "x" and "y", as lengths along the two axes.
  [[nodiscard]] Vector pair(const pugi::xml_node& element, const char* x, const char* y) const {
    return {length(element, x, viewport.x()), length(element, y, viewport.y())};
  }

  /// What 100% stands for in a length that has no direction.
  [[nodiscard]] double diagonal() const { return viewport.norm() / std::numbers::sqrt2; }

  /// The space inside an `svg` or a `symbol` of this size.
  /// @throws DegenerateItem for a view box without area.
  [[nodiscard]] UserSpace inside(const pugi::xml_node& element, const Vector& size) const;
};

struct SvgPage {
  UserSpace space{};
  std::optional<Box> box{};  ///< In millimetres, if the file gives a size.
  double pixel = 0;          ///< In millimetres.
  std::string note{};        ///< On the size of a pixel, if that had to be assumed.
};

[[nodiscard]] SvgPage page_of(const SvgDocument& document, const DrawingOptions& options);

}  // namespace phspline::io::detail
