#pragma once

#include <cstring>

namespace phspline::detail {

/// `std::bit_cast`, which libc++ 13 lacks.
template <typename To, typename From>
To with_same_bits(const From& from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

}  // namespace phspline::detail
