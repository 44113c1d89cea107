// The long run is PHSPLINE_REGIONS=1000000. PHSPLINE_FIRST_REGION lets it be shared out.

#include <cstdlib>

#include "support/checks.hpp"
#include "support/geos_judge.hpp"
#include "support/region_judge.hpp"

namespace phspline::test {
namespace {

unsigned number_in_environment(const char* name, unsigned otherwise) {
  const char* const text = std::getenv(name);
  return text != nullptr ? static_cast<unsigned>(std::stoul(text)) : otherwise;
}

/// Solves the problem, and returns what brute force finds wrong with the `contours`.
std::string fault_of_case(const RegionCase& problem, std::vector<Contour>& contours) {
  const Region& first = problem.first;
  if (problem.task == CaseTask::combine) {
    const RegionResult result = combine(first, problem.second, problem.op);
    contours = result.contours;
    return fault_of_boolean(first, problem.second, problem.op, result);
  }
  if (problem.task == CaseTask::offset_lines) {
    contours = offset(first.paths, problem.distance, problem.options).contours;
    return fault_of_band(first.paths, problem.distance, problem.options, contours);
  }
  contours = Offsetter(first.paths, first.rule).offset(problem.distance, problem.options).contours;
  return fault_of_region_offset(first, problem.distance, problem.options.join, contours);
}

TEST_CASE("the rare cases that the long run has shown to be hard") {
  // A mitre whose tip collapses, and a near-cusp that is offset by a million times its size.
  for (const unsigned seed : {368273U, 596194U}) {
    CAPTURE(seed);
    std::vector<Contour> contours;
    CHECK(fault_of_case(region_case(seed), contours) == "");
  }
}

TEST_CASE("seeded booleans and offsets agree with brute force and GEOS") {
  const unsigned first = number_in_environment("PHSPLINE_FIRST_REGION", 0);
  const unsigned count = number_in_environment("PHSPLINE_REGIONS", 4500);
  std::array<unsigned, 3> by_task{};
  unsigned by_geos = 0;
  for (unsigned seed = first; seed < first + count; ++seed) {
    std::string fault;
    const std::string refusal = message_of([&] {
      const RegionCase problem = region_case(seed);
      ++by_task.at(static_cast<std::size_t>(problem.task));
      std::vector<Contour> contours;
      fault = fault_of_case(problem, contours);
#ifndef PHSPLINE_TEST_WITHOUT_GEOS
      // GEOS takes longer than all the rest together, so it gets every fourth case.
      const auto opinion = seed % 4 == 0 ? fault_by_geos(problem, contours) : std::nullopt;
      by_geos += opinion ? 1 : 0;
      fault += opinion.value_or("");
#endif
      return fault;
    });
    CAPTURE(seed);
    CHECK(refusal + fault == "");
  }
#ifndef PHSPLINE_TEST_WITHOUT_GEOS
  CHECK(by_geos >= count / 12);
#endif
  if (count > 4500) {
    MESSAGE(by_task[0], " booleans, ", by_task[1], " offsets of regions and ", by_task[2],
            " bands; GEOS also judged ", by_geos);
  }
}

}  // namespace
}  // namespace phspline::test
