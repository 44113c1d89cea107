#include "progress.hpp"

#include <chrono>
#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

namespace phspline::cli {

Progress::Progress(std::string stage) {
  if (isatty(STDERR_FILENO) != 0)
    ticker_ = std::thread([this, stage = std::move(stage)] { show(stage); });
}

Progress::~Progress() {
  if (!ticker_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    is_over_ = true;
  }
  wake_.notify_one();
  ticker_.join();
}

void Progress::show(const std::string& stage) {
  std::unique_lock lock(mutex_);
  int ticks = 0;
  while (!wake_.wait_for(lock, std::chrono::milliseconds(500), [this] { return is_over_; })) {
    std::fputs(fmt::format("\r{}: {:.1f} s", stage, 0.5 * ++ticks).c_str(), stderr);
  }
  if (ticks > 0) std::fputs("\r\033[K", stderr);
}

}  // namespace phspline::cli
