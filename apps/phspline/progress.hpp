#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace phspline::cli {

/// While it lives, a terminal shows what is going on and for how long. Quick stages show nothing.
class Progress {
 public:
  explicit Progress(std::string stage);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

 private:
  void show(const std::string& stage);

  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_over_ = false;
  std::thread ticker_;
};

/// The result of `work()`, with progress shown meanwhile.
template <typename Work>
auto with_progress(std::string stage, Work work) {
  const Progress progress(std::move(stage));
  return work();
}

}  // namespace phspline::cli
