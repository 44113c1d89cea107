// Points, tangents, curvature vectors and rotation-minimising normals of PH quintics in space, a
// vector of them at a time. space/spinor.hpp and space/frames.cpp have the formulas.
//
// The arc length is a quintic whatever the dimension, so evaluate.cpp finds the parameters.

#include "simd/space_evaluate.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/space_evaluate.cpp"
#include <hwy/foreach_target.h>

#include "simd/fill_rows-inl.hpp"
#include "simd/find_rows-inl.hpp"
#include "simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

/// A spinor in each lane.
struct Spinors {
  Pair alpha;
  Pair beta;
};

struct Triple {
  Real x;
  Real y;
  Real z;
};

HWY_INLINE Real spinor_dot(const Spinors& a, const Spinors& b) {
  return dot(a.alpha, b.alpha) + dot(a.beta, b.beta);
}

HWY_INLINE Triple star(const Spinors& a, const Spinors& b) {
  return {dot(a.alpha, b.alpha) - dot(a.beta, b.beta), dot(a.alpha, b.beta) + dot(b.alpha, a.beta),
          cross(a.alpha, b.beta) + cross(b.alpha, a.beta)};
}

HWY_INLINE void store_triples(Real factor, const Triple& value, double* xyz) {
  hn::StoreInterleaved3(factor * value.x, factor * value.y, factor * value.z, tag, xyz);
}

void set_space_rows(SpaceBatch& batch) {
  Batch::Rows& rows = batch.rows;
  for (std::size_t row = 0; row < batch.row_count; row += lanes) {
    // w(t) = a + b t + c t².
    const auto to_powers = [row](std::array<Batch::PairColumn, 3>& w) HWY_ATTR {
      const Pair change = load_row(w[1], row) - load_row(w[0], row);
      store_row(load_row(w[2], row) - load_row(w[1], row) - change, w[2], row);
      store_row(change + change, w[1], row);
    };
    to_powers(rows.w);
    to_powers(batch.beta);
    const Spinors a{load_row(rows.w[0], row), load_row(batch.beta[0], row)};
    const Spinors b{load_row(rows.w[1], row), load_row(batch.beta[1], row)};
    const Spinors c{load_row(rows.w[2], row), load_row(batch.beta[2], row)};
    const Spinors twice_a{a.alpha + a.alpha, a.beta + a.beta};
    const Spinors twice_c{c.alpha + c.alpha, c.beta + c.beta};
    const Triple bb = star(b, b);
    const Triple ac = star(a, twice_c);
    const std::array<Triple, 5> velocity{star(a, a), star(twice_a, b),
                                         Triple{bb.x + ac.x, bb.y + ac.y, bb.z + ac.z},
                                         star(b, twice_c), star(c, c)};
    std::array<Pair, 5> level;
    for (std::size_t k = 0; k < level.size(); ++k) {
      level[k] = {velocity[k].x, velocity[k].y};
      store(all(1 / static_cast<double>(k + 1)) * velocity[k].z, &batch.z[k + 1][row]);
    }
    set_polynomials<5>(
        level,
        {spinor_dot(a, a), spinor_dot(twice_a, b), spinor_dot(b, b) + spinor_dot(a, twice_c),
         spinor_dot(b, twice_c), spinor_dot(c, c)},
        rows, row);
    if (batch.wanted != SpaceBatch::Wanted::normals) continue;
    const auto set_twist = [&](std::size_t power, const Spinors& p, const Spinors& q) HWY_ATTR {
      store(all(2) * load(&rows.inverse_length[row]) *
                (cross(p.alpha, q.alpha) + cross(p.beta, q.beta)),
            &batch.twist[power][row]);
    };
    set_twist(0, a, b);
    set_twist(1, a, twice_c);
    set_twist(2, b, c);
  }
}

/// e^(i angle), for angles up to 4, as the eighth power of a series that ends below the rounding.
HWY_INLINE Pair turn_by(Real angle) {
  const Real x = all(0.125) * angle;
  const Real minus_square = hn::Neg(x * x);
  Pair sum{all(1), all(1)};
  for (int n = 14; n > 0; n -= 2) {
    sum = {all(1) + all(1.0 / (n * (n - 1))) * minus_square * sum.x,
           all(1) + all(1.0 / (n * (n + 1))) * minus_square * sum.y};
  }
  return square(square(square({sum.x, x * sum.y})));
}

/// The angle by which the normal has turned against the Euler-Rodrigues one, from 0 to `t`.
template <typename Reader>
HWY_INLINE Real twist_up_to(const SpaceBatch& batch, const Reader& read, Real t) {
  // Over one denominator, which stays near 1, since the speed is scaled to that mean.
  Real numerator = all(0);
  Real denominator = all(1);
  std::array<Real, 5> speed;
  for (std::size_t k = 0; k < speed.size(); ++k)
    speed[k] = all(static_cast<double>(k + 1)) * read(batch.rows.length[k]);
  const std::array<Real, 3> rate{read(batch.twist[0]), read(batch.twist[1]), read(batch.twist[2])};
  for (const std::array<double, 2>& node : gauss_six) {
    const Real u = all(node[0]) * t;
    const Real sigma = speed[0] + u * (speed[1] + u * (speed[2] + u * (speed[3] + u * speed[4])));
    numerator =
        numerator * sigma + all(node[1]) * (rate[0] + u * (rate[1] + u * rate[2])) * denominator;
    denominator = denominator * sigma;
  }
  return t * numerator / denominator;
}

template <typename Reader>
HWY_NOINLINE void evaluate_vectors(SpaceBatch& batch, double* xyz) {
  const Batch::Rows& rows = batch.rows;
  for (std::size_t k = 0, count = batch.vector_count; k < count; ++k) {
    const Reader read(batch, batch.vectors[k]);
    const std::size_t i = batch.vectors[k].place;
    const Real t = load(&batch.parameter[i]);
    Triple sum{read(rows.point[5].x), read(rows.point[5].y), read(batch.z[5])};
    for (std::size_t power = 5; power-- > 0;) {
      sum = {t * sum.x + read(rows.point[power].x), t * sum.y + read(rows.point[power].y),
             t * sum.z + read(batch.z[power])};
    }
    hn::StoreInterleaved3(sum.x, sum.y, sum.z, tag, xyz + 3 * i);
  }
  if (batch.wanted == SpaceBatch::Wanted::points) return;

  for (std::size_t k = 0, count = batch.vector_count; k < count; ++k) {
    const Reader read(batch, batch.vectors[k]);
    const auto pair = [&](const Batch::PairColumn& column) HWY_ATTR {
      return Pair{read(column.x), read(column.y)};
    };
    const std::size_t i = batch.vectors[k].place;
    const Real t = load(&batch.parameter[i]);
    const Spinors highest{t * pair(rows.w[2]), t * pair(batch.beta[2])};
    const Spinors change{pair(rows.w[1]) + highest.alpha, pair(batch.beta[1]) + highest.beta};
    const Spinors w{pair(rows.w[0]) + t * change.alpha, pair(batch.beta[0]) + t * change.beta};
    const Real inverse_speed = all(1) / spinor_dot(w, w);
    store_triples(inverse_speed, star(w, w), &batch.tangents[3 * i]);

    // Both kinds of vector are `normal_of(w, c)`, for some c.
    Pair c;
    if (batch.wanted == SpaceBatch::Wanted::normals) {
      c = product(pair(batch.turn), turn_by(twist_up_to(batch, read, t) +
                                            all(batch.twist_rate) * load(&batch.arc_length[i])));
    } else {
      c = all(2) * inverse_speed *
          (inverse_speed * (product(w.alpha, change.beta + highest.beta) -
                            product(w.beta, change.alpha + highest.alpha)));
    }
    const Pair alpha_square = square(w.alpha);
    const Pair beta_square = square(w.beta);
    store_triples(inverse_speed,
                  {all(-2) * dot(c, product(w.alpha, w.beta)), dot(c, alpha_square - beta_square),
                   cross(alpha_square + beta_square, c)},
                  &batch.sideways[3 * i]);
  }
}

}  // namespace

void evaluate_in_space(SpaceBatch& batch, double* xyz) {
  set_space_rows(batch);
  simd::find_parameters(batch, batch.parameter.data());
  if (batch.has_one_row_a_vector) return evaluate_vectors<OneRow>(batch, xyz);
  evaluate_vectors<RowOfEachLane>(batch, xyz);
}

}  // namespace phspline::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phspline::simd {

HWY_EXPORT(evaluate_in_space);

void evaluate_in_space(SpaceBatch& batch, double* xyz) {
  HWY_DYNAMIC_DISPATCH(evaluate_in_space)(batch, xyz);
}

}  // namespace phspline::simd
#endif
