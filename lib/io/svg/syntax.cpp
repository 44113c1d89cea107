#include "io/svg/syntax.hpp"

#include <array>
#include <numbers>

#include <fmt/format.h>

#include "curve/read_double.hpp"
#include "io/text/text.hpp"
#include "phspline/error.hpp"

namespace phspline::io::detail {

namespace {

constexpr double radians_per_degree = std::numbers::pi / 180;

Affine rotation_about(double degrees, const Point& centre) {
  const auto [cosine, sine] =
      std::pair(cosine_of_degrees(degrees), cosine_of_degrees(degrees - 90));
  return Affine::of(cosine, sine, -sine, cosine, centre.x(), centre.y()) *
         Affine::of(1, 0, 0, 1, -centre.x(), -centre.y());
}

Affine named_transform(std::string_view name, const std::vector<double>& v) {
  const std::size_t count = v.size();
  if (name == "matrix" && count == 6) return Affine::of(v[0], v[1], v[2], v[3], v[4], v[5]);
  if (name == "translate" && (count == 1 || count == 2))
    return Affine::of(1, 0, 0, 1, v[0], count == 2 ? v[1] : 0);
  if (name == "scale" && (count == 1 || count == 2)) return Affine::of(v[0], 0, 0, v.back(), 0, 0);
  if (name == "rotate" && (count == 1 || count == 3))
    return rotation_about(v[0], count == 3 ? Point(v[1], v[2]) : Point::Zero());
  if (name == "skewx" && count == 1)
    return Affine::of(1, 0, std::tan(v[0] * radians_per_degree), 1, 0, 0);
  if (name == "translatex" && count == 1) return Affine::of(1, 0, 0, 1, v[0], 0);
  if (name == "translatey" && count == 1) return Affine::of(1, 0, 0, 1, 0, v[0]);
  if (name == "scalex" && count == 1) return Affine::of(v[0], 0, 0, 1, 0, 0);
  if (name == "scaley" && count == 1) return Affine::of(1, 0, 0, v[0], 0, 0);
  if (name == "skewy" && count == 1)
    return Affine::of(1, std::tan(v[0] * radians_per_degree), 0, 1, 0, 0);
  throw InvalidArgument(fmt::format("{} with {} numbers is no transform", quote(name), count));
}

}  // namespace

bool SvgScanner::has_more() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n\f"), rest_.size()));
  return !rest_.empty();
}

bool SvgScanner::has_number() {
  return has_more() &&
         (is_digit(rest_[0]) || rest_[0] == '-' || rest_[0] == '+' || rest_[0] == '.');
}

bool SvgScanner::take(char wanted) {
  if (!has_more() || rest_[0] != wanted) return false;
  rest_.remove_prefix(1);
  return true;
}

char SvgScanner::letter() {
  if (!has_more() || !is_letter(rest_[0])) fail("a command");
  return std::exchange(rest_, rest_.substr(1))[0];
}

std::string_view SvgScanner::word() {
  has_more();
  const auto size = static_cast<std::size_t>(
      std::find_if_not(rest_.begin(), rest_.end(), is_letter) - rest_.begin());
  return std::exchange(rest_, rest_.substr(size)).substr(0, size);
}

double SvgScanner::number() {
  if (!has_number()) fail("a number");
  const char* const first = rest_.data() + (rest_[0] == '+' ? 1 : 0);
  double value = 0;
  const auto [end, error] =
      phspline::detail::read_double(first, rest_.data() + rest_.size(), value);
  const bool underflows =
      error == std::errc::result_out_of_range && std::find(first + 1, end, '-') != end;
  if ((error != std::errc() && !underflows) || !std::isfinite(value)) fail("a finite number");
  rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
  take(',');
  return value;
}

bool SvgScanner::flag() {
  const bool is_set = take('1');
  if (!is_set && !take('0')) fail("a flag, 0 or 1,");
  take(',');
  return is_set;
}

Point SvgScanner::point() {
  const double x = number();
  return {x, number()};
}

void SvgScanner::fail(std::string_view wanted) const {
  throw InvalidArgument(fmt::format("{} should stand {}", wanted,
                                    rest_.empty() ? "at the end" : "at " + quote(rest_)));
}

std::vector<double> parse_svg_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (SvgScanner scanner(text); scanner.has_more();) numbers.push_back(scanner.number());
  return numbers;
}

std::optional<double> parse_svg_length(std::string_view text, double whole, double pixels_per_inch,
                                       double font_size) {
  text = trim(text);
  if (text.empty() || text == "auto") return std::nullopt;
  const double millimetre = pixels_per_inch / millimetres_per(Units::inches);
  const std::array<std::pair<std::string_view, double>, 11> units{{{"", 1},
                                                                   {"px", 1},
                                                                   {"mm", millimetre},
                                                                   {"cm", 10 * millimetre},
                                                                   {"q", millimetre / 4},
                                                                   {"in", pixels_per_inch},
                                                                   {"pt", pixels_per_inch / 72},
                                                                   {"pc", pixels_per_inch / 6},
                                                                   {"rem", medium_font_size},
                                                                   {"em", font_size},
                                                                   {"ex", font_size / 2}}};
  SvgScanner scanner(text);
  const double value = scanner.number();
  if (scanner.take('%') && !scanner.has_more()) return value / 100 * whole;
  const std::string unit = lower_case(scanner.word());
  for (const auto& [name, pixels] : units) {
    if (name == unit && !scanner.has_more()) return value * pixels;
  }
  throw InvalidArgument(quote(text) + " is not a length");
}

Affine parse_svg_transform(std::string_view text) {
  Affine whole;
  for (SvgScanner scanner(text); trim(text) != "none" && scanner.has_more(); scanner.take(',')) {
    const std::string name = lower_case(scanner.word());
    if (!scanner.take('(')) scanner.fail("a transform");
    std::vector<double> values;
    while (!scanner.take(')')) {
      values.push_back(scanner.number());
      // Style sheets give these two units.
      const std::string unit = lower_case(scanner.word());
      if (!unit.empty() && unit != "px" && unit != "deg")
        throw InvalidArgument("a transform cannot take the unit " + quote(unit));
      scanner.take(',');
    }
    whole = whole * named_transform(name, values);
  }
  return whole;
}

Affine view_box_transform(const std::vector<double>& view_box, const Vector& size,
                          std::string_view preserve_aspect_ratio) {
  const auto says = [&](std::string_view word) {
    return preserve_aspect_ratio.find(word) != std::string_view::npos;
  };
  const Vector extent(view_box[2], view_box[3]);
  Vector scale = size.cwiseQuotient(extent);
  if (!says("none")) scale.setConstant(says("slice") ? scale.maxCoeff() : scale.minCoeff());
  const Vector align(says("xMin")   ? 0
                     : says("xMax") ? 1
                                    : 0.5,
                     says("YMin")   ? 0
                     : says("YMax") ? 1
                                    : 0.5);
  const Vector shift = align.cwiseProduct(size - scale.cwiseProduct(extent)) -
                       scale.cwiseProduct(Vector(view_box[0], view_box[1]));
  return Affine::of(scale.x(), 0, 0, scale.y(), shift.x(), shift.y());
}

}  // namespace phspline::io::detail
