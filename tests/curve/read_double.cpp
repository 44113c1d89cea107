#include "curve/read_double.hpp"

#include <array>
#include <random>
#include <string>

#include "support/checks.hpp"
#include "support/skip.hpp"

namespace phspline::test {
namespace {

TEST_CASE("numbers are read without from_chars just as with it") {
#ifndef __cpp_lib_to_chars
  skip("this standard library has no from_chars for doubles to compare with");
#else
  const auto agrees = [](const std::string& text, detail::Exponent exponent) {
    const char* const last = text.data() + text.size();
    double ours = 7;
    double theirs = 7;
    const auto read = detail::read_double_by_strtod(text.data(), last, ours, exponent);
    const auto expected = detail::read_double(text.data(), last, theirs, exponent);
    if (read.ptr != expected.ptr || read.ec != expected.ec) return false;
    return std::isnan(theirs) ? std::isnan(ours)
                              : ours == theirs && std::signbit(ours) == std::signbit(theirs);
  };
  const std::array parts{"-",
                         "+",
                         ".",
                         ".",
                         "0",
                         "1",
                         "25",
                         "e",
                         "E-",
                         "e+",
                         "308",
                         "324",
                         " ",
                         ",",
                         "0x",
                         "InF",
                         "inity",
                         "nan",
                         "(",
                         "a_1)",
                         "9007199254740993",
                         "1.797693134862315",
                         "2.470328229206232",
                         "8",
                         "00000000000000000000"};
  std::mt19937 random(1);
  std::string faults;
  for (int i = 0; i < 20'000; ++i) {
    std::string text;
    for (auto count = random() % 6; count > 0; --count) text += parts[random() % parts.size()];
    if (!agrees(text, detail::Exponent::allowed) || !agrees(text, detail::Exponent::none))
      faults += '"' + text + "\" ";
  }
  CHECK(faults == "");
  for (const char* text : {"1.7976931348623158e308", "1.7976931348623159e308", "4.9e-324",
                           "2.4703282292062327e-324", "2.4703282292062328e-324"})
    CHECK(agrees(text, detail::Exponent::allowed));
#endif
}

}  // namespace
}  // namespace phspline::test
