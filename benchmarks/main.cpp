// Times each contest, and prints the least time of each side and their ratio.
// Takes --json, and Google Benchmark's own flags such as --benchmark_filter.

#include <algorithm>
#include <iostream>
#include <limits>
#include <map>

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <malloc.h>

#include "contest.hpp"
#include "phspline/runtime.hpp"

namespace phspline::bench {
namespace {

/// The sides take turns this often, so that a busy spell of the machine hits both.
constexpr int rounds = 15;

class LeastTimes : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      const double time = run.GetAdjustedRealTime();
      double& least = nanoseconds.try_emplace(run.run_name.function_name, time).first->second;
      least = std::min(least, time);
    }
  }

  std::map<std::string, double> nanoseconds;
};

void register_side(const std::string& name, const std::function<void()>& work) {
  benchmark::RegisterBenchmark(name.c_str(),
                               [work](benchmark::State& state) {
                                 while (state.KeepRunning()) work();
                               })
      ->MinTime(0.02)
      ->UseRealTime();
}

void print_results(const Contests& contests, const std::map<std::string, double>& times,
                   bool as_json) {
  std::vector<std::string> rows;
  for (const Contest& contest : contests) {
    if (!times.contains(contest.id + "/ours") || !times.contains(contest.id + "/peer")) continue;
    const double ours = times.at(contest.id + "/ours") / static_cast<double>(contest.item_count);
    const double peer =
        times.at(contest.id + "/peer") / static_cast<double>(contest.peer_item_count);
    rows.push_back(
        as_json
            ? fmt::format(
                  R"(  {{"id": "{}", "ours_ns": {:.3f}, "peer": "{}", "peer_ns": {:.3f}, "per": "{}"}})",
                  contest.id, ours, contest.peer_name, peer, contest.item)
            : fmt::format("{:<21}{:<9}{:>12.2f}{:>12.2f}{:>8.2f}  {}", contest.id, contest.item,
                          ours, peer, peer / ours, contest.peer_name));
  }
  if (as_json) {
    fmt::print("[\n{}\n]\n", fmt::join(rows, ",\n"));
  } else {
    fmt::print("{:<21}{:<9}{:>12}{:>12}{:>8}  peer\n{}\nwith the {} kernels\n", "id", "per",
               "ours, ns", "peer, ns", "ratio", fmt::join(rows, "\n"), vector_target());
  }
}

}  // namespace
}  // namespace phspline::bench

int main(int argc, char** argv) try {
  using namespace phspline::bench;
  // Both sides get recycled memory, so that neither is timed on the system's page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());

  benchmark::Initialize(&argc, argv);
  const bool as_json = argc == 2 && std::string_view(argv[1]) == "--json";
  if (!as_json && benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;

  Contests contests;
  for (const auto add :
       {add_interpolate_contests, add_sample_contests, add_fit_contests, add_nearest_contests,
        add_offset_contests, add_motion_contests, add_space_contests, add_medial_contests})
    add(contests);
  for (int round = 0; round < rounds; ++round) {
    for (const Contest& contest : contests) {
      register_side(contest.id + "/ours", contest.ours);
      register_side(contest.id + "/peer", contest.peer);
    }
  }
  LeastTimes times;
  benchmark::RunSpecifiedBenchmarks(&times);
  print_results(contests, times.nanoseconds, as_json);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
