#include "output_file.hpp"

#include <cerrno>
#include <filesystem>
#include <list>
#include <ostream>
#include <system_error>
#include <utility>

#include "command_line.hpp"
#include "messages.hpp"
#include "phspline/error.hpp"
#include "phspline/io/file.hpp"
#include "system.hpp"

namespace phspline::cli {

namespace {

namespace fs = std::filesystem;

/// Follows links, even dangling ones, so that renaming replaces the file and not the link.
fs::path final_target(fs::path path) {
  std::error_code error;
  for (int links = 0; links < 40 && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path);
  return path;
}

bool same_file(const std::string& first_name, const std::string& second_name) {
  if (first_name == "-" || second_name == "-") return first_name == second_name;
  const fs::path first = io::path_of_name(first_name);
  const fs::path second = io::path_of_name(second_name);
  if (is_special_file(first)) return false;
  std::error_code error;
  return fs::equivalent(first, second, error) ||
         fs::absolute(first).lexically_normal() == fs::absolute(second).lexically_normal();
}

/// One output. The writers hand over large blocks, so it keeps no buffer of its own.
class PendingFile : public std::streambuf {
 public:
  explicit PendingFile(const std::string& name) : name_(name), target_(io::path_of_name(name)) {
    if (name == "-" || name == "/dev/stdout") {
      name_ = "standard output";
      descriptor_ = open_standard_output();
    } else if (is_special_file(target_)) {
      descriptor_ = open_special_file(target_);
    } else {
      open_temporary();
    }
    if (descriptor_ < 0) fail();
  }

  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  ~PendingFile() override {
    if (descriptor_ >= 0) close_file(descriptor_);
    if (temporary_.empty()) return;
    std::error_code ignored;
    fs::remove(temporary_, ignored);
    forget_unfinished_file(temporary_);
  }

  void finish() {
    // Some file systems report a full disk only now.
    if (!temporary_.empty() && !flush_to_disk(descriptor_)) fail();
    if (!close_file(std::exchange(descriptor_, -1))) fail();
  }

  void publish() {
    if (temporary_.empty()) return;
    std::error_code error;
    fs::rename(temporary_, target_, error);
    if (error) fail(error);
    forget_unfinished_file(std::exchange(temporary_, {}));
  }

 protected:
  std::streamsize xsputn(const char* data, std::streamsize size) override {
    if (!write_bytes(descriptor_, data, static_cast<std::size_t>(size))) fail();
    return size;
  }

  int_type overflow(int_type character) override {
    const char byte = traits_type::to_char_type(character);
    if (character != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(character);
  }

 private:
  void open_temporary() {
    target_ = final_target(target_);
    std::error_code ignored;
    const fs::file_status existing = fs::status(target_, ignored);
    if (fs::exists(existing) && !may_write_to(target_)) fail();
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      temporary_ = target_.parent_path() / (".phspline-" + std::to_string(process_number()) + "-" +
                                            std::to_string(attempt));
      descriptor_ = create_unfinished_file(temporary_);
      if (descriptor_ < 0 && errno != EEXIST) fail();
    }
    if (fs::exists(existing))
      fs::permissions(temporary_, existing.permissions() & fs::perms::all, ignored);
  }

  [[noreturn]] void fail(std::error_code error = {errno, std::generic_category()}) const {
    throw Error("cannot write " + name_ + ": " + error.message());
  }

  std::string name_;
  fs::path target_;
  fs::path temporary_;  ///< Empty unless there is such a file.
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
  for (const Output* output : wanted) files.emplace_back(output->name);
  auto output = wanted.begin();
  for (PendingFile& file : files) {
    std::ostream stream(&file);
    stream.exceptions(std::ios::badbit);
    (*output++)->write(stream);
    file.finish();
  }
  for (PendingFile& file : files) file.publish();
}

}  // namespace phspline::cli
