#include "phspline/warning_list.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <utility>

namespace phspline {

namespace {

/// What comes of it if a warning is not heeded. The worst is first.
enum class Harm {
  accident,        ///< A loose piece is thrown, or the machine does something else than was meant.
  missing_cut,     ///< The part lacks something.
  wrong_shape,     ///< The result is probably not what was meant.
  doubtful_input,  ///< It may not be.
  blemish,         ///< It is, but it could be better.
};

Harm harm_of(WarningKind kind) {
  switch (kind) {
    case WarningKind::cut_free_early:
    case WarningKind::machine_support: return Harm::accident;
    case WarningKind::unreachable: return Harm::missing_cut;
    case WarningKind::vanished:
    case WarningKind::near_miss:
    case WarningKind::no_room:
    case WarningKind::loop:
    case WarningKind::strays_from_chord:
    case WarningKind::strays_from_points:
    case WarningKind::hidden_by_clip: return Harm::wrong_shape;
    case WarningKind::crossing:
    case WarningKind::curvature_jump:
    case WarningKind::rounding_dominates:
    case WarningKind::tolerance_below_noise:
    case WarningKind::ignored_option: return Harm::blemish;
    default: return Harm::doubtful_input;
  }
}

/// How many warnings that are alike are told one by one.
std::size_t most_told(Harm harm) {
  // Enough to see what they have in common, and few enough for several kinds to fit on a screen.
  constexpr std::size_t a_handful = 5;
  if (harm <= Harm::missing_cut) return std::numeric_limits<std::size_t>::max();
  return harm == Harm::blemish ? 1 : a_handful;
}

/// The letters of the message, without those of exponents. They tell which warnings are alike.
std::string wording_of(const std::string& message) {
  std::string wording;
  bool follows_digit = false;
  for (const char c : message) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalpha(byte) != 0 && !(follows_digit && c == 'e')) wording += c;
    follows_digit = std::isdigit(byte) != 0;
  }
  return wording;
}

}  // namespace

std::vector<Warning> worst_first(std::vector<Warning> warnings) {
  std::stable_sort(warnings.begin(), warnings.end(), [](const Warning& a, const Warning& b) {
    return harm_of(a.kind) < harm_of(b.kind);
  });
  return warnings;
}

std::vector<Warning> in_brief(std::vector<Warning> warnings) {
  warnings = worst_first(std::move(warnings));
  std::map<std::pair<WarningKind, std::string>, std::vector<std::size_t>> alike;
  for (std::size_t i = 0; i < warnings.size(); ++i)
    alike[{warnings[i].kind, wording_of(warnings[i].message)}].push_back(i);
  std::vector<bool> is_counted(warnings.size());
  for (const auto& [key, places] : alike) {
    const std::size_t told = most_told(harm_of(key.first));
    // A count of one would hide a warning and save next to nothing.
    if (places.size() - 1 <= told) continue;
    warnings[places[told - 1]].message +=
        "; and " + std::to_string(places.size() - told) + " more like it";
    for (std::size_t i = told; i < places.size(); ++i) is_counted[places[i]] = true;
  }
  std::vector<Warning> brief;
  for (std::size_t i = 0; i < warnings.size(); ++i) {
    if (!is_counted[i]) brief.push_back(std::move(warnings[i]));
  }
  return brief;
}

}  // namespace phspline
