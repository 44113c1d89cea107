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

/// `make(size)` is not timed, and `work` on its result is.
Job job(const std::string& name, std::size_t usual_size, auto make, auto work) {
  return {name, usual_size, [=](std::size_t size) -> Work {
            return [size, work, input = make(size)] { return work(input) > 0 ? size : 0; };
          }};
}

std::vector<Job> fitting_jobs();
std::vector<Job> curve_jobs();
std::vector<Job> space_jobs();
std::vector<Job> region_jobs();
std::vector<Job> machining_jobs();
std::vector<Job> file_jobs();

/// Times each of 1e8 steps of the interpolator, and prints their spread and their drift.
void report_steps();

}  // namespace phspline::bench
