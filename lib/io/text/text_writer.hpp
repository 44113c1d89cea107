#pragma once

#include <ostream>
#include <string>

#include <fmt/format.h>

namespace phspline::io::detail {

/// Formats into a buffer, and hands the stream large blocks. The stream's locale plays no part.
class TextWriter {
 public:
  explicit TextWriter(std::ostream& out) : out_(out) {}

  template <typename... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    append(format, fmt::make_format_args(arguments...));
  }

  /// Must be called at the end.
  /// @throws Error if the stream has failed.
  void flush();

 private:
  void append(fmt::string_view format, fmt::format_args arguments);

  std::ostream& out_;
  std::string buffer_;
};

}  // namespace phspline::io::detail
