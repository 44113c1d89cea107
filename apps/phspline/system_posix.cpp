#include <cerrno>
#include <csignal>
#include <set>

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include "system.hpp"

namespace phspline::cli {

namespace {

/// The thread that writes the outputs.
pthread_t main_thread;

/// Only that thread changes it, and with its signals held back, so its handler may read it.
std::set<std::filesystem::path> unfinished_files;

void remove_unfinished_and_die(int signal) {
  if (pthread_equal(pthread_self(), main_thread) == 0) {
    pthread_kill(main_thread, signal);
    return;
  }
  for (const std::filesystem::path& path : unfinished_files) unlink(path.c_str());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Holds back this thread's signals for as long as it lives.
class DeferredSignals {
 public:
  DeferredSignals() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }

  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

  ~DeferredSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

std::vector<std::string> start_process(int argc, char** argv) {
  main_thread = pthread_self();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
    // Whoever started the program may have asked for a signal to be ignored, as nohup does.
    if (std::signal(signal, remove_unfinished_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  // A file over the size limit then fails like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  return {argv + 1, argv + argc};
}

bool is_standard_error_a_terminal() {
  return isatty(STDERR_FILENO) != 0;
}

bool is_special_file(const std::filesystem::path& path) {
  std::error_code error;
  return std::filesystem::exists(path, error) && !std::filesystem::is_regular_file(path, error);
}

bool may_write_to(const std::filesystem::path& path) {
  return access(path.c_str(), W_OK) == 0;
}

int open_standard_output() {
  return dup(STDOUT_FILENO);
}

int open_special_file(const std::filesystem::path& path) {
  return open(path.c_str(), O_WRONLY | O_CLOEXEC);
}

int create_unfinished_file(const std::filesystem::path& path) {
  // Until the name is listed, a signal would leave the file behind.
  const DeferredSignals deferred;
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor >= 0) unfinished_files.insert(path);
  return descriptor;
}

void forget_unfinished_file(const std::filesystem::path& path) noexcept {
  const DeferredSignals deferred;
  unfinished_files.erase(path);
}

bool write_bytes(int descriptor, const char* data, std::size_t size) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t written = write(descriptor, data + done, size - done);
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) done += static_cast<std::size_t>(written);
  }
  return true;
}

bool flush_to_disk(int descriptor) {
  return fsync(descriptor) == 0 || errno == EINVAL;
}

bool close_file(int descriptor) noexcept {
  return close(descriptor) == 0;
}

int process_number() {
  return getpid();
}

}  // namespace phspline::cli
