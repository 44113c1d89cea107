#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace phspline::bench {

/// Does the timed work, and returns the number of items that its memory is divided by.
using Work = std::function<std::size_t()>;

struct Job {
  std::string name;
  std::size_t usual_size;
  std::function<Work(std::size_t)> prepare;
};

std::vector<Job> jobs();

/// Times each of 1e8 steps of the interpolator, and prints their spread and their drift.
void report_steps();

}  // namespace phspline::bench
