#pragma once

// What the program needs of the operating system, from system_posix.cpp or system_windows.cpp.
// Files are the C library's descriptors. A function that fails gives -1 or false, and sets `errno`.

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace phspline::cli {

/// Makes the standard streams pass bytes as they are, and an interrupt remove the unfinished files.
/// Returns the arguments after the program's name, on Windows in UTF-8.
/// Call it first, on the thread that writes the outputs.
std::vector<std::string> start_process(int argc, char** argv);

bool is_standard_error_a_terminal();

/// Whether it is something other than a file that could be replaced, such as a device or a pipe.
bool is_special_file(const std::filesystem::path& path);
bool may_write_to(const std::filesystem::path& path);

int open_standard_output();
int open_special_file(const std::filesystem::path& path);

/// Makes a file, unless the name is taken. Until it is forgotten, an interrupt removes it.
int create_unfinished_file(const std::filesystem::path& path);
void forget_unfinished_file(const std::filesystem::path& path) noexcept;

bool write_bytes(int descriptor, const char* data, std::size_t size);
bool flush_to_disk(int descriptor);
bool close_file(int descriptor) noexcept;

int process_number();

}  // namespace phspline::cli
