#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace phspline {

/// The base of everything the library throws, apart from `std::bad_alloc`.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument or option that makes no sense, such as a negative tolerance.
class InvalidArgument : public Error {
 public:
  using Error::Error;
};

/// A fault in one of the caller's points, or in the tangent given for it.
class InvalidPoint : public InvalidArgument {
 public:
  InvalidPoint(std::size_t index, const std::string& cause)
      : InvalidArgument("point " + std::to_string(index) + ": " + cause), index_(index) {}

  /// The point's position in the caller's sequence, from 0.
  [[nodiscard]] std::size_t index() const noexcept { return index_; }

 private:
  std::size_t index_;
};

/// A failure of the library's own, on input that it should have handled or refused.
class InternalError : public Error {
 public:
  using Error::Error;
};

}  // namespace phspline
