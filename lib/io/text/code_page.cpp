#include "io/text/code_page.hpp"

#include <cstdint>
#include <memory>
#include <optional>

#include <iconv.h>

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

std::optional<std::string> from_system_page(std::string_view bytes, unsigned page) {
  iconv_t converter = iconv_open("UTF-8", ("CP" + std::to_string(page)).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, decltype(&iconv_close)> closer(converter,
                                                                                       iconv_close);
  constexpr std::size_t most_for_a_byte = 3;
  std::string text(most_for_a_byte * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  char* out = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  // The second call lets go of a letter that was held back in case an accent followed.
  if (iconv(converter, &in, &unread, &out, &room) != 0 ||
      iconv(converter, nullptr, nullptr, &out, &room) != 0)
    return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

}  // namespace

std::string from_code_page(std::string_view bytes, unsigned page) {
  std::optional<std::string> text =
      page == windows_1252 ? std::nullopt : from_system_page(bytes, page);
  return text ? std::move(*text) : from_windows_1252(bytes);
}

}  // namespace phspline::io::detail
