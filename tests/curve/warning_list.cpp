#include "phspline/warning_list.hpp"

#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("warnings are ranked by their harm, and an unknown kind is in the middle") {
  const auto unknown = static_cast<WarningKind>(99);
  std::string order;
  for (const Warning& warning : worst_first({{WarningKind::crossing, {}, "f"},
                                             {unknown, {}, "e"},
                                             {WarningKind::unreachable, {}, "b"},
                                             {WarningKind::near_miss, {}, "d"},
                                             {WarningKind::unreachable, {}, "c"},
                                             {WarningKind::cut_free_early, {}, "a"}}))
    order += warning.message;
  CHECK(order == "abcdef");
}

TEST_CASE("warnings that are alike are counted, unless something is left uncut") {
  std::vector<Warning> warnings;
  for (int i = 0; i < 30; ++i) {
    const std::string place =
        " at (" + std::to_string(i - 9) + (i % 2 == 0 ? ", 1e-05)" : ", 2.5)");
    warnings.push_back({WarningKind::crossing, {}, "they cross" + place});
    warnings.push_back({WarningKind::skipped_input, {}, "it was skipped" + place});
    warnings.push_back({WarningKind::unreachable, {}, "it is not cut" + place});
  }
  warnings.push_back({WarningKind::skipped_input, {}, "skipped 1 TEXT"});
  const std::vector<Warning> brief = in_brief(warnings);
  REQUIRE(brief.size() == 30 + 5 + 1 + 1);
  CHECK(brief[29].message == "it is not cut at (20, 2.5)");
  CHECK(brief[34].message == "it was skipped at (-5, 1e-05); and 25 more like it");
  CHECK(brief[35].message == "skipped 1 TEXT");
  CHECK(brief[36].message == "they cross at (-9, 1e-05); and 29 more like it");
}

}  // namespace
}  // namespace phspline::test
