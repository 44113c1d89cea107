#include "phspline/runtime.hpp"

#include "simd/evaluate.hpp"

namespace phspline {

std::string_view version() {
  return PHSPLINE_VERSION;
}

std::string_view vector_target() {
  return simd::target_name();
}

}  // namespace phspline
