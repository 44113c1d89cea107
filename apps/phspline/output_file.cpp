#include "output_file.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <list>
#include <ostream>
#include <system_error>

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include "command_line.hpp"
#include "messages.hpp"
#include "phspline/error.hpp"

namespace phspline::cli {

namespace {

namespace fs = std::filesystem;

/// The names of the temporary files, where a signal handler can reach them.
std::array<std::atomic<const char*>, 8> unfinished_files;

/// The thread that writes the outputs.
pthread_t main_thread;

void remove_unfinished_and_die(int signal) {
  // On another thread, this would race with files being created and their names being freed.
  if (pthread_equal(pthread_self(), main_thread) == 0) {
    pthread_kill(main_thread, signal);
    return;
  }
  for (const auto& name : unfinished_files) {
    if (const char* path = name.load()) unlink(path);
  }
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

/// Follows links, even dangling ones, so that renaming replaces the file and not the link.
fs::path final_target(fs::path path) {
  std::error_code error;
  for (int links = 0; links < 40 && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path);
  return path;
}

bool is_special(const std::string& name) {
  std::error_code error;
  return fs::exists(name, error) && !fs::is_regular_file(name, error);
}

bool same_file(const std::string& first, const std::string& second) {
  if (first == "-" || second == "-" || is_special(first)) return first == "-" && second == "-";
  std::error_code error;
  return fs::equivalent(first, second, error) ||
         fs::absolute(first).lexically_normal() == fs::absolute(second).lexically_normal();
}

/// One output. The writers hand over large blocks, so it keeps no buffer of its own.
class PendingFile : public std::streambuf {
 public:
  PendingFile(const std::string& name, std::atomic<const char*>& slot) : name_(name), slot_(slot) {
    if (name == "-" || name == "/dev/stdout") {
      name_ = "standard output";
      descriptor_ = dup(STDOUT_FILENO);
    } else if (is_special(name)) {
      descriptor_ = open(name.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
      open_temporary();
    }
    if (descriptor_ < 0) fail();
  }

  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  ~PendingFile() override {
    if (descriptor_ >= 0) close(descriptor_);
    if (slot_.load() != nullptr) unlink(temporary_.c_str());
    slot_ = nullptr;
  }

  void finish() {
    // Some file systems report a full disk only now.
    if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail();
    if (close(std::exchange(descriptor_, -1)) != 0) fail();
  }

  void publish() {
    if (!temporary_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    slot_ = nullptr;
  }

 protected:
  std::streamsize xsputn(const char* data, std::streamsize size) override {
    for (std::streamsize done = 0; done < size;) {
      const ssize_t written =
          ::write(descriptor_, data + done, static_cast<std::size_t>(size - done));
      if (written < 0 && errno != EINTR) fail();
      done += std::max<ssize_t>(written, 0);
    }
    return size;
  }

  int_type overflow(int_type character) override {
    const char byte = traits_type::to_char_type(character);
    if (character != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(character);
  }

 private:
  void open_temporary() {
    target_ = final_target(name_);
    struct stat existing {};
    const bool exists = stat(target_.c_str(), &existing) == 0;
    if (exists && access(target_.c_str(), W_OK) != 0) return;
    // Until the name is in its slot, a signal would leave the file behind.
    const DeferredSignals deferred;
    for (int attempt = 0; descriptor_ < 0 && attempt < 100; ++attempt) {
      temporary_ = target_.parent_path() /
                   (".phspline-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor_ < 0 && errno != EEXIST) return;
    }
    if (descriptor_ < 0) return;
    slot_ = temporary_.c_str();
    if (exists) fchmod(descriptor_, existing.st_mode & 0777U);
  }

  [[noreturn]] void fail() const {
    throw Error("cannot write " + name_ + ": " + std::generic_category().message(errno));
  }

  std::string name_;
  std::atomic<const char*>& slot_;
  fs::path target_;
  fs::path temporary_;
  int descriptor_ = -1;
};

}  // namespace

void write_outputs(const std::vector<Output>& outputs, const std::string& input) {
  std::vector<const Output*> wanted;
  for (const Output& output : outputs) {
    if (output.name.empty()) continue;
    if (!input.empty() && input != "-" && same_file(output.name, input)) {
      throw UsageError("the output " + output.name + " would replace the input");
    }
    for (const Output* earlier : wanted) {
      if (same_file(output.name, earlier->name))
        throw UsageError("two outputs would both go to " + output.name);
    }
    wanted.push_back(&output);
  }

  // A reader of the output that quits early ends the program.
  release_warnings();
  std::list<PendingFile> files;
  for (const Output* output : wanted)
    files.emplace_back(output->name, unfinished_files.at(files.size()));
  auto output = wanted.begin();
  for (PendingFile& file : files) {
    std::ostream stream(&file);
    stream.exceptions(std::ios::badbit);
    (*output++)->write(stream);
    file.finish();
  }
  for (PendingFile& file : files) file.publish();
}

void remove_unfinished_outputs_on_signals() {
  main_thread = pthread_self();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
    // Whoever started the program may have asked for a signal to be ignored, as nohup does.
    if (std::signal(signal, remove_unfinished_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  // A file over the size limit then fails like one on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace phspline::cli
