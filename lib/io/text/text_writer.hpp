#pragma once

#include <iterator>
#include <ostream>
#include <utility>

#include <fmt/format.h>

#include "phspline/error.hpp"

namespace phspline::io::detail {

/// Formats into a buffer, and hands the stream large blocks. The stream's locale plays no part.
class TextWriter {
 public:
  explicit TextWriter(std::ostream& out) : out_(out) {}

  template <typename... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<Arguments>(arguments)...);
    if (buffer_.size() >= block_size) flush();
  }

  /// Must be called at the end.
  /// @throws Error if the stream has failed.
  void flush() {
    out_.write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
    buffer_.clear();
    if (!out_) throw Error("the output could not be written");
  }

 private:
  static constexpr std::size_t block_size = 1U << 16U;

  std::ostream& out_;
  fmt::memory_buffer buffer_;
};

}  // namespace phspline::io::detail
