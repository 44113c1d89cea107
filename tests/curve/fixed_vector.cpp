#include "phspline/curve/fixed_vector.hpp"

#include <doctest/doctest.h>

#include "phspline/error.hpp"

TEST_CASE("a full FixedVector refuses another item, and keeps those that it has") {
  phspline::FixedVector<int, 2> items;
  items.push_back(3);
  items.push_back(4);
  CHECK_THROWS_AS(items.push_back(5), phspline::InternalError);
  REQUIRE(items.size() == 2);
  CHECK(items[1] == 4);
}
