#include "io/text/text_writer.hpp"

#include "phspline/error.hpp"

namespace phspline::io::detail {

void TextWriter::append(fmt::string_view format, fmt::format_args arguments) {
  constexpr std::size_t block_size = 1U << 16U;
  // This is in fmt's library, where `vformat_to` would compile all of its formatting here.
  buffer_ += fmt::vformat(format, arguments);
  if (buffer_.size() >= block_size) flush();
}

void TextWriter::flush() {
  out_.write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
  buffer_.clear();
  if (!out_) throw Error("the output could not be written");
}

}  // namespace phspline::io::detail
