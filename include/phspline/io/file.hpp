#pragma once

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <string_view>

#include "phspline/error.hpp"

namespace phspline::io {

/// A file that cannot be read, or whose content is wrong. The message names the file and the line.
class FileError : public Error {
 public:
  FileError(const std::string& file, std::size_t line, const std::string& cause);

  /// From 1, or 0 if the fault has no one line.
  [[nodiscard]] std::size_t line() const noexcept { return line_; }

 private:
  std::size_t line_;
};

/// What every reader takes: a file's bytes, and the name by which messages call it.
struct File {
  std::string name{};
  std::string bytes{};
};

/// The names in a `File`, a job or a message are UTF-8. On Windows, a path's own conversions may
/// take another encoding. Elsewhere these two keep every byte.
[[nodiscard]] std::filesystem::path path_of_name(std::string_view name);
[[nodiscard]] std::string name_of_path(const std::filesystem::path& path);

/// The largest file that is read: some four hundred million points of CSV. With 32 bits it is
/// 512 MiB, since a string cannot hold twice that.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << (sizeof(void*) < 8 ? 29U : 33U);

/// @throws FileError if the file cannot be read, or is over `max_file_bytes`.
[[nodiscard]] File load_file(const std::filesystem::path& path);
[[nodiscard]] File load_stream(std::istream& stream, const std::string& name);

}  // namespace phspline::io
