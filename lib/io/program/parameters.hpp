#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace phspline::io::detail {

/// The parameters of a program that are set to plain numbers, as by `#2 = -1.5` or `#<depth> = 3`.
/// Nothing is evaluated.
class PlainParameters {
 public:
  /// The line with the numbers in place of those parameters. It lasts until the next call.
  std::string_view resolved(std::string_view line);

 private:
  std::map<std::string, std::string, std::less<>> values_;
  std::string line_;
};

}  // namespace phspline::io::detail
