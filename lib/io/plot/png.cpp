#include "io/plot/png.hpp"

#include <zlib.h>

#include <algorithm>
#include <new>

namespace phspline::io::detail {

namespace {

std::string big_endian(std::size_t value) {
  std::string bytes;
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift & 255U);
  return bytes;
}

std::string png_chunk(const std::string& type_and_data) {
  const uLong check = crc32(0, reinterpret_cast<const Bytef*>(type_and_data.data()),
                            static_cast<uInt>(type_and_data.size()));
  return big_endian(type_and_data.size() - 4) + type_and_data + big_endian(check);
}

std::string deflated(const std::string& bytes) {
  const auto size = static_cast<uLong>(bytes.size());
  uLong packed_size = compressBound(size);
  std::string packed(packed_size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &packed_size,
               reinterpret_cast<const Bytef*>(bytes.data()), size) != Z_OK)
    throw std::bad_alloc();
  packed.resize(packed_size);
  return packed;
}

/// In lines, since some XML parsers refuse very long ones.
std::string base64_lines(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - first);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8U | (i < count ? static_cast<unsigned char>(bytes[first + i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? digits[bits >> (18 - 6 * i) & 63U] : '=';
    if (first % 96 == 93) text += '\n';
  }
  return text;
}

}  // namespace

std::string png_data_url(std::size_t width, std::string_view rgba) {
  // Each row begins with the number of its filter, which is none.
  std::string rows;
  for (std::size_t first = 0; first < rgba.size(); first += 4 * width)
    (rows += '\0') += rgba.substr(first, 4 * width);
  const std::string eight_bit_rgba{8, 6, 0, 0, 0};
  return "data:image/png;base64," +
         base64_lines("\x89PNG\r\n\x1a\n" +
                      png_chunk("IHDR" + big_endian(width) + big_endian(rgba.size() / (4 * width)) +
                                eight_bit_rgba) +
                      png_chunk("IDAT" + deflated(rows)) + png_chunk("IEND"));
}

}  // namespace phspline::io::detail
