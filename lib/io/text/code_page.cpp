#include "io/text/code_page.hpp"

#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

std::string from_windows_1252(std::string_view bytes) {
  static constexpr std::u16string_view from_0x80 =
      u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(from_0x80.size() == 0x20);
  std::string text;
  text.reserve(bytes.size());
  for (const char c : bytes) {
    const unsigned byte = static_cast<unsigned char>(c);
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte);
  }
  return text;
}

}  // namespace

std::string from_code_page(std::string_view bytes, unsigned page) {
  std::optional<std::string> text =
      page == windows_1252 ? std::nullopt : from_system_page(bytes, page);
  return text ? std::move(*text) : from_windows_1252(bytes);
}

}  // namespace phspline::io::detail
