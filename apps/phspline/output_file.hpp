#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace phspline::cli {

/// A file to write, or standard output for the name "-".
struct Output {
  std::string name;
  std::function<void(std::ostream&)> write;
};

/// Writes the outputs under temporary names, and renames them once all are complete. So each file
/// appears whole or not at all, and a failure leaves existing ones alone. Those with an empty name
/// are skipped.
/// @throws UsageError if one is the file `input`, or two are the same.
void write_outputs(const std::vector<Output>& outputs, const std::string& input = "");

}  // namespace phspline::cli
