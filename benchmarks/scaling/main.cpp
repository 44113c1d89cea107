// Time and peak memory at a usual size and at ten times it. Each run is a process of its own, so
// that it starts with no memory to recycle and its peak is its own.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <iostream>
#include <limits>
#include <new>

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "phspline/error.hpp"
#include "scaling/jobs.hpp"

namespace phspline::bench {
namespace {

struct Measurement {
  double seconds = 0;
  double bytes_per_item = 0;
};

Measurement measure_here(const Job& job, std::size_t size) {
  const Work work = job.prepare(size);
  const auto start = std::chrono::steady_clock::now();
  const std::size_t items = work();
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return {time.count(), 1024 * static_cast<double>(usage.ru_maxrss) / static_cast<double>(items)};
}

Measurement measure(const Job& job, std::size_t size) {
  void* const shared =
      mmap(nullptr, sizeof(Measurement), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  auto* const result = new (shared) Measurement;
  Measurement best{std::numeric_limits<double>::infinity()};
  for (int run = 0; run < 3; ++run) {
    std::fflush(stdout);
    if (fork() == 0) {
      // A job whose result is empty has no items, and has timed nothing of use.
      *result = measure_here(job, size);
      _exit(result->bytes_per_item < std::numeric_limits<double>::infinity() ? 0 : 1);
    }
    int status = 0;
    if (wait(&status) < 0 || status != 0) throw Error(job.name + " failed");
    if (result->seconds < best.seconds) best = *result;
  }
  return best;
}

std::vector<Job> jobs() {
  std::vector<Job> all;
  for (const auto& group :
       {fitting_jobs(), curve_jobs(), space_jobs(), region_jobs(), machining_jobs(), file_jobs()})
    all.insert(all.end(), group.begin(), group.end());
  return all;
}

}  // namespace
}  // namespace phspline::bench

int main(int argc, char** argv) try {
  using namespace phspline::bench;
  fmt::print("{:<20}{:>10}{:>12}{:>12}{:>8}{:>24}\n", "job", "size", "ms", "ms at 10x", "ratio",
             "peak bytes/item at 10x");
  for (const Job& job : jobs()) {
    if (argc > 1 && !job.name.starts_with(argv[1])) continue;
    const Measurement usual = measure(job, job.usual_size);
    const Measurement large = measure(job, 10 * job.usual_size);
    fmt::print("{:<20}{:>10}{:>12.2f}{:>12.2f}{:>8.1f}{:>24.0f}\n", job.name, job.usual_size,
               1e3 * usual.seconds, 1e3 * large.seconds, large.seconds / usual.seconds,
               large.bytes_per_item);
  }
  if (argc == 1 || std::string(argv[1]) == "steps") report_steps();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
