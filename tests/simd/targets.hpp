#pragma once

#include <cstdint>
#include <set>
#include <string>

#include <hwy/targets.h>

#include "support/checks.hpp"

namespace phspline::test {

/// Checks that `compute` gives the scalar kernels' result on every instruction set of this machine.
template <typename Compute>
void check_same_on_every_target(Compute compute) {
#ifdef HWY_COMPILE_ONLY_STATIC
  compute();  // This build has one set, so only the checks within it apply.
#else
  const std::int64_t supported = hwy::SupportedTargets();
  constexpr std::int64_t portable = HWY_SCALAR | HWY_EMU128;
  const auto choose = [](std::int64_t targets) {
    hwy::SetSupportedTargetsForTest(targets);
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
  };
  choose(portable);
  const auto expected = compute();
  std::set<std::string> names{std::string(vector_target())};
  CHECK((names.contains("SCALAR") || names.contains("Scalar") || names.contains("EMU128") ||
         names.contains("Emu128")));

  for (std::int64_t rest = supported & ~portable; rest != 0; rest &= rest - 1) {
    choose((rest & -rest) | portable);
    const std::string name(vector_target());
    CAPTURE(name);
    names.insert(name);
    CHECK((compute() == expected));
  }
  choose(0);
  CHECK((names.size() > 1 || (supported & ~portable) == 0));
#endif
}

}  // namespace phspline::test
