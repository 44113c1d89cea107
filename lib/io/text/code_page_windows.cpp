#include <climits>

#include <windows.h>

#include "io/text/code_page.hpp"

namespace phspline::io::detail {

std::optional<std::string> from_system_page(std::string_view bytes, unsigned page) {
  if (bytes.empty()) return std::string();
  // Windows counts in an int, and the lowest numbers stand for whatever page the user has set.
  constexpr int most_for_a_unit = 3;
  if (bytes.size() > INT_MAX / most_for_a_unit || page <= CP_THREAD_ACP) return std::nullopt;
  const int size = static_cast<int>(bytes.size());
  std::wstring wide(bytes.size(), L'\0');
  const int units =
      MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size);
  if (units == 0) return std::nullopt;
  std::string text(static_cast<std::size_t>(most_for_a_unit * units), '\0');
  text.resize(static_cast<std::size_t>(WideCharToMultiByte(
      CP_UTF8, 0, wide.data(), units, text.data(), most_for_a_unit * units, nullptr, nullptr)));
  return text;
}

}  // namespace phspline::io::detail
