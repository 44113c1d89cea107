#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

// One program serves every target, to be built once. PHSPLINE_FUZZ names the one to run.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("PHSPLINE_FUZZ");
  phspline::test::fuzz(target != nullptr ? target : "",
                       {reinterpret_cast<const char*>(data), size});
  return 0;
}
