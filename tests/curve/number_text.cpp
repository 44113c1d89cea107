#include <cstdio>

#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("a message gives a number as printf does") {
  Random random(21);
  std::vector<double> values{0.001,
                             1,
                             0.99999999999,
                             9999999998.5,
                             2.5,
                             0.00099999999999,
                             4,
                             9999999999.4,
                             9999999999.6,
                             1.0000000005,
                             123456789.25,
                             1e300,
                             99.999999996,
                             1e10};
  for (int i = 0; i < 3000; ++i) {
    const double value = random.uniform(1, 10) * std::pow(10, random.integer(-6, 11));
    values.insert(values.end(), {value, std::ceil(value * 100) / 100, std::ceil(value)});
  }
  for (const double value : values) {
    std::array<char, 40> expected{};
    std::ignore = std::snprintf(expected.data(), expected.size(), "%.10g", -value);
    const std::string message =
        message_of<InvalidArgument>([&] { return interpolate({}, {.corner_angle = -value}); });
    CHECK(message.substr(message.rfind(' ') + 1) == expected.data());
  }
}

}  // namespace
}  // namespace phspline::test
