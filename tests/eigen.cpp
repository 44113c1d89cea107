#include "phspline/space.hpp"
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

TEST_CASE("a matrix of points gives quintics too") {
  const Points points = flower(50);
  const Eigen::Map<const Eigen::Matrix2Xd> matrix(points.front().data(), 2, 50);
  CHECK(interpolate_quintic(matrix).contour == interpolate_quintic(points).contour);
  CHECK(fit_quintic(matrix, {.tolerance = 0.5}).contour ==
        fit_quintic(points, {.tolerance = 0.5}).contour);
}

TEST_CASE("points in space come from the rows or the columns of a matrix") {
  const std::vector<space::Point> points{{0, 0, 0}, {1, 2, 3}, {4, 3, 1}, {5, 0, 2}};
  const Eigen::Map<const Eigen::Matrix3Xd> columns(points.front().data(), 3, 4);
  CHECK(space::interpolate(columns).curve == space::interpolate(points).curve);
  CHECK(space::fit(columns.transpose()).curve == space::fit(points).curve);
  CHECK(space::to_points(columns.leftCols(3))[1] == points[1]);
  CHECK(space::to_points(Eigen::MatrixXf(columns.transpose().topRows(3).cast<float>()))[1] ==
        points[1]);
  CHECK_THROWS_AS(std::ignore = space::interpolate(Eigen::Matrix2d::Identity()), InvalidArgument);
}

}  // namespace
}  // namespace phspline::test
