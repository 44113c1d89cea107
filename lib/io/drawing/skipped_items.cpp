#include "io/drawing/skipped_items.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/text.hpp"

namespace phspline::io::detail {

namespace {

// These keep the warnings short, whatever the file holds.
constexpr std::size_t most_skipped_kinds = 30;
constexpr std::size_t longest_skipped_kind = 60;
constexpr std::size_t most_listed_faults = 10;

}  // namespace

void SkippedItems::add(std::string_view what) {
  auto entry = counts_.find(what);
  if (entry == counts_.end())
    entry = counts_.try_emplace(std::string(counts_.size() < most_skipped_kinds ? what : "other"))
                .first;
  ++entry->second;
}

void SkippedItems::add_degenerate(const std::function<FileError()>& fault) {
  if (faults_.size() == most_listed_faults) return add("more that are degenerate");
  faults_.push_back(fault());
}

void SkippedItems::report(const std::string& file, std::vector<Warning>& warnings) const {
  for (const FileError& fault : faults_)
    warnings.push_back(
        {WarningKind::skipped_input, {}, std::string(fault.what()) + ", so it was skipped"});
  std::vector<std::string> parts;
  for (const auto& [what, count] : counts_)
    parts.push_back(fmt::format("{} {}", count, printable(what.substr(0, longest_skipped_kind))));
  if (!parts.empty())
    warnings.push_back({WarningKind::skipped_input,
                        {},
                        fmt::format("{}: skipped {}", file, fmt::join(parts, ", "))});
}

void SkippedItems::refuse(const std::string& file, const std::string& cause) const {
  if (!faults_.empty()) throw FileError(faults_.front());
  std::vector<Warning> warnings;
  report(file, warnings);
  throw FileError(file, 0, cause + (warnings.empty() ? "" : "; " + warnings.front().message));
}

}  // namespace phspline::io::detail
