#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <set>
#include <system_error>

#include <fcntl.h>
#include <io.h>
#include <process.h>
#include <windows.h>

// It needs windows.h before it.
#include <shellapi.h>

#include "system.hpp"

namespace phspline::cli {

namespace {

namespace fs = std::filesystem;

/// Windows tells of an interrupt on a thread of its own.
std::mutex unfinished_mutex;
std::set<fs::path> unfinished_files;

/// The console keeps its code page after the program has ended.
UINT page_before = 0;

void restore_console() {
  if (page_before != 0) SetConsoleOutputCP(page_before);
}

BOOL WINAPI remove_unfinished_and_die(DWORD /*event*/) {
  // The process ends under the lock, so that no file is made in between.
  const std::scoped_lock lock(unfinished_mutex);
  for (const fs::path& path : unfinished_files) DeleteFileW(path.c_str());
  restore_console();
  TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
  return TRUE;
}

/// Unlike `_wopen`, this lets the file be deleted while it is open.
int open_for_writing(const fs::path& path, DWORD disposition) {
  const HANDLE file = CreateFileW(path.c_str(), GENERIC_WRITE,
                                  FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                  disposition, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file != INVALID_HANDLE_VALUE)
    return _open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_WRONLY | _O_BINARY);
  switch (GetLastError()) {
    case ERROR_FILE_EXISTS: errno = EEXIST; break;
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: errno = ENOENT; break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_WRITE_PROTECT: errno = EACCES; break;
    case ERROR_DISK_FULL: errno = ENOSPC; break;
    case ERROR_INVALID_NAME: errno = EINVAL; break;
    default: errno = EIO;
  }
  return -1;
}

/// `argv` has lost what the user's code page cannot hold.
std::vector<std::string> arguments_in_utf8() {
  int count = 0;
  wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
  if (wide == nullptr) throw std::bad_alloc();
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) {
    const auto convert = [&](char* to, int room) {
      return WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, to, room, nullptr, nullptr);
    };
    const int size = convert(nullptr, 0);  // With the zero at its end.
    std::string& word = words.emplace_back(static_cast<std::size_t>(size), '\0');
    convert(word.data(), size);
    word.pop_back();
  }
  LocalFree(wide);
  return words;
}

}  // namespace

std::vector<std::string> start_process(int /*argc*/, char** /*argv*/) {
  // In text mode, line ends would change, and the byte 26 would end the input.
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
  page_before = GetConsoleOutputCP();
  SetConsoleOutputCP(CP_UTF8);
  std::atexit(restore_console);
  SetConsoleCtrlHandler(remove_unfinished_and_die, TRUE);
  return arguments_in_utf8();
}

bool is_standard_error_a_terminal() {
  // `_isatty` holds of NUL too.
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0;
}

bool is_special_file(const fs::path& path) {
  // In full, NUL, COM1 and the pipes all begin so.
  std::error_code error;
  return fs::absolute(path, error).native().starts_with(LR"(\\.\)") ||
         fs::is_directory(path, error);
}

bool may_write_to(const fs::path& path) {
  constexpr int for_writing = 2;
  return _waccess(path.c_str(), for_writing) == 0;
}

int open_standard_output() {
  return _dup(_fileno(stdout));
}

int open_special_file(const fs::path& path) {
  return open_for_writing(path, OPEN_EXISTING);
}

int create_unfinished_file(const fs::path& path) {
  const std::scoped_lock lock(unfinished_mutex);
  const int descriptor = open_for_writing(path, CREATE_NEW);
  if (descriptor >= 0) unfinished_files.insert(path);
  return descriptor;
}

void forget_unfinished_file(const fs::path& path) noexcept {
  const std::scoped_lock lock(unfinished_mutex);
  unfinished_files.erase(path);
}

bool write_bytes(int descriptor, const char* data, std::size_t size) {
  constexpr std::size_t most_at_once = std::size_t{1} << 20U;  // `_write` counts in an int.
  for (std::size_t done = 0; done < size;) {
    const int written =
        _write(descriptor, data + done, static_cast<unsigned>(std::min(size - done, most_at_once)));
    if (written < 0) return false;
    done += static_cast<std::size_t>(written);
  }
  return true;
}

bool flush_to_disk(int descriptor) {
  return _commit(descriptor) == 0;
}

bool close_file(int descriptor) noexcept {
  return _close(descriptor) == 0;
}

int process_number() {
  return _getpid();
}

}  // namespace phspline::cli
