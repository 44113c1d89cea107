#pragma once

// The small languages inside SVG's attributes. All throw `InvalidArgument` for bad syntax.

#include <optional>
#include <string_view>
#include <vector>

#include "io/drawing/pen.hpp"

namespace phspline::io::detail {

/// Reads numbers that may be glued together, as in "1.5.5-2".
class SvgScanner {
 public:
  explicit SvgScanner(std::string_view text) : rest_(text) {}

  /// Skips white space, and tells whether anything is left.
  bool has_more();
  bool has_number();
  bool take(char wanted);
  char letter();
  std::string_view word();

  /// These two also skip a comma that follows.
  double number();
  bool flag();
  Point point();

  [[noreturn]] void fail(std::string_view wanted) const;

 private:
  std::string_view rest_;
};

std::vector<double> parse_svg_numbers(std::string_view text);

/// In pixels: the size of an em where no font is chosen.
inline constexpr double medium_font_size = 16;

/// In pixels, or nothing for no text or "auto". `whole` is what 100% stands for.
std::optional<double> parse_svg_length(std::string_view text, double whole, double pixels_per_inch,
                                       double font_size = medium_font_size);

Affine parse_svg_transform(std::string_view text);

/// From a view box (x, y, width, height) to a viewport of this size at the origin.
Affine view_box_transform(const std::vector<double>& view_box, const Vector& size,
                          std::string_view preserve_aspect_ratio);

void draw_svg_path(std::string_view data, Pen& pen);

}  // namespace phspline::io::detail
