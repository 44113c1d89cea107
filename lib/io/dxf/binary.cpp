// Binary DXF has the groups of a text DXF. Each is a code and then a value, whose type follows from
// the range that the code is in. All numbers are little-endian.

#include "io/dxf/binary.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include <fmt/format.h>
#include "curve/same_bits.hpp"

namespace phspline::io::detail {

namespace {

constexpr std::string_view binary_dxf_title = "AutoCAD Binary DXF";

/// The title is followed by CR, LF, the end-of-file mark of DOS, and a zero.
constexpr std::size_t binary_dxf_header_bytes = binary_dxf_title.size() + 4;

/// Up to R12 a code is one byte, and this one announces a code of two.
constexpr std::uint64_t longer_code_follows = 255;

class BinaryGroupReader {
 public:
  explicit BinaryGroupReader(const File& file) : file_(file), rest_(file.bytes) {
    take(binary_dxf_header_bytes);
    // The first code is 0 or 999, and its value is text.
    has_short_codes_ = rest_.size() > 1 && rest_[0] == 0 && rest_[1] != 0;
  }

  [[nodiscard]] bool has_more() const { return !rest_.empty(); }

  std::uint64_t code() {
    const std::uint64_t first = bits(has_short_codes_ ? 1 : 2);
    return has_short_codes_ && first == longer_code_follows ? bits(2) : first;
  }

  std::string value(std::uint64_t code) {
    const auto is_in = [&](std::uint64_t first, std::uint64_t last) {
      return code >= first && code <= last;
    };
    if (is_in(10, 59) || is_in(110, 149) || is_in(210, 239) || is_in(460, 469) || is_in(1010, 1059))
      return fmt::format("{}", phspline::detail::with_same_bits<double>(bits(8)));
    if (is_in(60, 79) || is_in(170, 179) || is_in(270, 289) || is_in(370, 389) || is_in(400, 409) ||
        is_in(1060, 1070))
      return std::to_string(static_cast<std::int16_t>(bits(2)));
    if (is_in(90, 99) || is_in(420, 429) || is_in(440, 459) || code == 1071)
      return std::to_string(static_cast<std::int32_t>(bits(4)));
    if (is_in(160, 169)) return std::to_string(static_cast<std::int64_t>(bits(8)));
    if (is_in(290, 299)) return std::to_string(bits(1));
    if (is_in(310, 319) || code == 1004) {
      take(static_cast<std::size_t>(bits(1)));  // Raw bytes, such as a preview, hold no curves.
      return "00";
    }
    std::string text(take(rest_.find('\0')));
    take(1);
    std::replace_if(
        text.begin(), text.end(), [](char c) { return c == '\r' || c == '\n'; }, ' ');
    return text;
  }

 private:
  std::string_view take(std::size_t count) {
    if (count > rest_.size()) throw FileError(file_.name, 0, "this binary DXF is cut short");
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  std::uint64_t bits(std::size_t bytes) {
    const std::string_view taken = take(bytes);
    std::uint64_t number = 0;
    for (std::size_t i = bytes; i-- > 0;)
      number = number << 8U | static_cast<unsigned char>(taken[i]);
    return number;
  }

  const File& file_;
  std::string_view rest_;
  bool has_short_codes_ = false;
};

}  // namespace

bool is_binary_dxf(const File& file) {
  return file.bytes.starts_with(binary_dxf_title);
}

File dxf_as_text(const File& file) {
  File text{file.name};
  for (BinaryGroupReader groups(file); groups.has_more();) {
    const std::uint64_t code = groups.code();
    const std::string value = groups.value(code);
    text.bytes.append(std::to_string(code)).append("\n").append(value).append("\n");
    if (code == 0 && value == "EOF") break;
    if (text.bytes.size() > max_file_bytes)
      throw FileError(file.name, 0,
                      fmt::format("as text it is over the limit of {} GiB", max_file_bytes >> 30U));
  }
  return text;
}

}  // namespace phspline::io::detail
