#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace phspline::io::detail {

inline constexpr unsigned windows_1252 = 1252;

/// As UTF-8. Windows-1252 stands in for a page that the system lacks, or that the bytes are not in.
/// It has a character for each byte, so names that differ still do.
std::string from_code_page(std::string_view bytes, unsigned page);

/// The same by the system's own tables, or nothing if it lacks the page or the bytes are not in it.
std::optional<std::string> from_system_page(std::string_view bytes, unsigned page);

}  // namespace phspline::io::detail
