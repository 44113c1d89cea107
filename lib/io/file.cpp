#include "phspline/io/file.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include <fmt/format.h>

namespace phspline::io {

namespace {

/// For a stream of unknown size. The room doubles from here.
constexpr std::size_t first_block_bytes = 4096;

[[noreturn]] void refuse_size(const std::string& name) {
  constexpr double gibibytes = static_cast<double>(max_file_bytes) / 0x1p30;
  throw FileError(name, 0, fmt::format("it is over the limit of {} GiB", gibibytes));
}

File read_all(std::istream& stream, const std::string& name, std::size_t expected_size) {
  File file{name};
  std::size_t size = 0;
  for (std::size_t room = std::max<std::size_t>(expected_size + 1, first_block_bytes); stream;
       room *= 2) {
    if (size > max_file_bytes) refuse_size(name);
    file.bytes.resize(std::min(room, max_file_bytes + 1));
    stream.read(&file.bytes[size], static_cast<std::streamsize>(file.bytes.size() - size));
    size += static_cast<std::size_t>(stream.gcount());
  }
  if (stream.bad()) throw FileError(name, 0, "reading it failed");
  file.bytes.resize(size);
  return file;
}

}  // namespace

FileError::FileError(const std::string& file, std::size_t line, const std::string& cause)
    : Error(line == 0 ? fmt::format("{}: {}", file, cause)
                      : fmt::format("{}: line {}: {}", file, line, cause)),
      line_(line) {}

std::filesystem::path path_of_name(std::string_view name) {
  return std::u8string(name.begin(), name.end());
}

std::string name_of_path(const std::filesystem::path& path) {
  const std::u8string name = path.u8string();
  return {name.begin(), name.end()};
}

File load_file(const std::filesystem::path& path) {
  const std::string name = name_of_path(path);
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) throw FileError(name, 0, "it is a folder");
  std::ifstream stream(path, std::ios::binary);
  if (!stream)
    throw FileError(name, 0, "cannot open it: " + std::generic_category().message(errno));
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (!error && size > max_file_bytes) refuse_size(name);
  return read_all(stream, name, error ? 0 : static_cast<std::size_t>(size));
}

File load_stream(std::istream& stream, const std::string& name) {
  return read_all(stream, name, 0);
}

}  // namespace phspline::io
