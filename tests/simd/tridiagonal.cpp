#include "simd/tridiagonal.hpp"

#include <Eigen/LU>

#include "support/checks.hpp"

namespace phspline::test {
namespace {

/// Makes the right sides from chosen unknowns, and checks that the solver finds those again.
/// `block(diagonal)` is a random block, with that added to its diagonal.
void check_tridiagonal_solver(const auto& block, const auto& unknown, const auto& size_of) {
  using Value = decltype(unknown());
  using Row = simd::TridiagonalRow<decltype(block(0)), Value>;
  for (const bool is_cyclic : {false, true}) {
    for (const std::size_t count : {1U, 2U, 3U, 4U, 9U, 700U}) {
      if (is_cyclic && count == 1) continue;
      CAPTURE(is_cyclic);
      CAPTURE(count);
      std::vector<Value> truth;
      for (std::size_t i = 0; i < count; ++i) truth.push_back(unknown());
      std::vector<Row> rows;
      for (std::size_t i = 0; i < count; ++i) {
        Row row{block(0), block(10), block(0), truth[i]};
        row.value = row.diagonal * truth[i];
        if (is_cyclic || i > 0) row.value += row.lower * truth[(i + count - 1) % count];
        if (is_cyclic || i + 1 < count) row.value += row.upper * truth[(i + 1) % count];
        rows.push_back(row);
      }
      if (is_cyclic) {
        simd::solve_cyclic_tridiagonal(rows);
      } else {
        simd::solve_tridiagonal(rows);
      }
      for (std::size_t i = 0; i < count; ++i) CHECK(size_of(rows[i].value - truth[i]) < 1e-14);
    }
  }
}

TEST_CASE("tridiagonal systems of numbers and of blocks are solved, plain and cyclic") {
  Random random(3);
  const auto real = [&](double shift) { return shift + random.uniform(-1, 1); };
  const auto complex = [&](double shift) { return std::complex<double>{real(shift), real(0)}; };
  const auto vector = [&] { return Eigen::Vector3d{real(0), real(0), real(0)}; };
  const auto matrix = [&](double shift) {
    Eigen::Matrix3d block = shift * Eigen::Matrix3d::Identity();
    for (int i = 0; i < 3; ++i) block.col(i) += vector();
    return block;
  };
  const auto any_complex = [&] { return complex(0); };
  const auto modulus = [](std::complex<double> z) { return std::abs(z); };
  const auto norm = [](const Eigen::Vector3d& v) { return v.norm(); };
  check_tridiagonal_solver(real, any_complex, modulus);
  check_tridiagonal_solver(complex, any_complex, modulus);
  check_tridiagonal_solver(real, vector, norm);
  check_tridiagonal_solver(matrix, vector, norm);
}

}  // namespace
}  // namespace phspline::test
