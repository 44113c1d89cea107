#include <Eigen/Geometry>

#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("similarities move points as their names say") {
  CHECK(gap(Similarity::rotation(pi / 2, {1, 1})({2, 1}), {1, 2}) < 1e-15);
  CHECK(Similarity::scaling(3, {1, 1})({2, 1}) == Point(4, 1));
  CHECK(gap(Similarity::reflection({{0, 1}, {1, 1}})({1, 0}), {-1, 2}) < 1e-15);
  CHECK((Similarity::scaling(2) * Similarity::translation({1, 0}))({0, 0}) == Point(2, 0));
}

TEST_CASE("an Eigen transform converts if it keeps shapes") {
  const Eigen::Affine2d mirrored =
      Eigen::Translation2d(3, 4) * Eigen::Rotation2Dd(1) * Eigen::Scaling(2.0, -2.0);
  const Similarity map = mirrored;
  CHECK(map.mirrors());
  CHECK(map.scale() == doctest::Approx(2));
  CHECK(gap(map({5, -7}), mirrored * Point(5, -7)) < 1e-14);
  CHECK_THROWS_AS(Similarity(Eigen::Affine2d(Eigen::Scaling(1.0, 1.001))), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = Similarity::scaling(0), InvalidArgument);
  CHECK_THROWS_AS(std::ignore = Similarity::rotation(NAN), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
