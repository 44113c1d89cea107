#include <cstdint>
#include <memory>

#include <iconv.h>

#include "io/text/code_page.hpp"

namespace phspline::io::detail {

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

}  // namespace phspline::io::detail
