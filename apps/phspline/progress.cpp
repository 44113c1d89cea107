#include "progress.hpp"

#include <chrono>
#include <cstdio>

#include <fmt/format.h>

#include "system.hpp"

namespace phspline::cli {

Progress::Progress(std::string stage) {
  if (is_standard_error_a_terminal())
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
  std::string line;
  for (int ticks = 1;
       !wake_.wait_for(lock, std::chrono::milliseconds(500), [this] { return is_over_; });
       ++ticks) {
    line = fmt::format("\r{}: {:.1f} s", stage, 0.5 * ticks);
    std::fputs(line.c_str(), stderr);
  }
  // Blanks erase it on a Windows console too, which may know no escape codes.
  if (!line.empty()) std::fputs(('\r' + std::string(line.size() - 1, ' ') + '\r').c_str(), stderr);
}

}  // namespace phspline::cli
