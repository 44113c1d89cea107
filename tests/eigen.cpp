#include "support/checks.hpp"

namespace phspline::test {
namespace {

TEST_CASE("points come from the rows or the columns of a matrix") {
  const Points points{{0, 0}, {1, 2}, {4, 3}};
  const Spline expected = interpolate(points).spline;
  const Eigen::MatrixXd rows{{0, 0}, {1, 2}, {4, 3}};
  CHECK(interpolate(rows).spline == expected);
  CHECK(interpolate(rows.transpose()).spline == expected);
  CHECK(interpolate(Eigen::Matrix2Xf(rows.transpose().cast<float>())).spline == expected);
  CHECK(to_points(Eigen::Matrix2Xd(rows.bottomRows(2).transpose())) == Points{{1, 2}, {4, 3}});
  CHECK(to_points(rows.bottomRows(2)) == Points{{1, 2}, {4, 3}});
  CHECK_THROWS_AS(std::ignore = interpolate(Eigen::Matrix3d::Identity()), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
