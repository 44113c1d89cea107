// Points, tangents, curvature vectors and rotation-minimising normals of PH quintics in space, a
// vector of them at a time. space/spinor.hpp and space/frames.cpp have the formulas.
//
// The arc length is a quintic whatever the dimension, so evaluate.cpp finds the parameters.

#include "simd/space_evaluate.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/space_evaluate.cpp"
#include <hwy/foreach_target.h>

#include "simd/fill_rows-inl.hpp"
#include "simd/find_rows-inl.hpp"
#include "simd/spinors-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phspline::simd::HWY_NAMESPACE {
namespace {

HWY_INLINE void store_triples(Real factor, const Triple& value, double* xyz) {
  hn::StoreInterleaved3(factor * value.x, factor * value.y, factor * value.z, tag, xyz);
}

/// The angle by which the normal turns against the Euler-Rodrigues one is the integral of 2 g / σ.
/// This is its power series in t - 1/2, which is that of a quotient of polynomials.
HWY_INLINE void set_twist_series(const Spinors& a, const Spinors& b, const Spinors& c,
                                 SpaceBatch& batch, std::size_t row) {
  // w = m + u x + c x².
  const Spinors m = a + all(0.5) * b + all(0.25) * c;
  const Spinors u = b + c;
  const Real scale = all(2) / spinor_dot(m, m);
  const auto twist = [&](const Spinors& p, const Spinors& q) HWY_ATTR {
    return scale * (cross(p.alpha, q.alpha) + cross(p.beta, q.beta));
  };
  const std::array<Real, 3> rate{twist(m, u), all(2) * twist(m, c), twist(u, c)};
  const std::array<Real, 4> speed{scale * spinor_dot(m, u),
                                  scale * (all(0.5) * spinor_dot(u, u) + spinor_dot(m, c)),
                                  scale * spinor_dot(u, c), all(0.5) * scale * spinor_dot(c, c)};
  std::array<Real, SpaceBatch::twist_terms> quotient;
  Real at_start = all(0);
  double power = 1;
  for (std::size_t k = 0; k < quotient.size(); ++k) {
    quotient[k] = k < rate.size() ? rate[k] : all(0);
    for (std::size_t j = std::min(k, speed.size()); j > 0; --j)
      quotient[k] = quotient[k] - speed[j - 1] * quotient[k - j];
    const Real term = all(1 / static_cast<double>(k + 1)) * quotient[k];
    store(term, &batch.twist[k + 1][row]);
    at_start = at_start + all(power *= -0.5) * term;
  }
  store(hn::Neg(at_start), &batch.twist[0][row]);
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
    const Spinors twice_a = a + a;
    const Spinors twice_c = c + c;
    const std::array<Triple, 5> velocity{spinor_square(a), star(twice_a, b),
                                         spinor_square(b) + star(a, twice_c), star(b, twice_c),
                                         spinor_square(c)};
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
    if (batch.wanted == SpaceBatch::Wanted::normals) set_twist_series(a, b, c, batch, row);
  }
}

/// e^(i angle), for angles up to 4, as the eighth power of a series that ends below 1e-14.
HWY_INLINE Pair turn_by(Real angle) {
  constexpr std::array<double, 14> inverse_factorials = [] {
    std::array<double, 14> values{1};
    for (std::size_t n = 1; n < values.size(); ++n)
      values[n] = values[n - 1] / static_cast<double>(n);
    return values;
  }();
  const Real x = all(0.125) * angle;
  const Real x_square = x * x;
  Pair sum{all(inverse_factorials[12]), all(inverse_factorials[13])};
  for (std::size_t n = 12; n > 0; n -= 2)
    sum = Pair{all(inverse_factorials[n - 2]), all(inverse_factorials[n - 1])} - x_square * sum;
  return square(square(square({sum.x, x * sum.y})));
}

/// Each loop here is short, so that the processor can overlap its rounds.
template <typename Reader>
HWY_INLINE void find_turns(SpaceBatch& batch) {
  for (std::size_t k = 0, count = batch.vector_count; k < count; ++k) {
    const Reader read(batch, batch.vectors[k]);
    const std::size_t i = batch.vectors[k].place;
    const Real x = load(&batch.parameter[i]) - all(0.5);
    const Real x_square = x * x;
    Real even = read(batch.twist[SpaceBatch::twist_terms]);
    Real odd = all(0);
    for (std::size_t power = SpaceBatch::twist_terms; power > 0; power -= 2) {
      odd = x_square * odd + read(batch.twist[power - 1]);
      even = x_square * even + read(batch.twist[power - 2]);
    }
    store(even + x * odd + all(batch.twist_rate) * load(&batch.arc_length[i]), &batch.turn_x[i]);
  }
  for (std::size_t i = 0, count = batch.count; i < count + lanes; i += lanes)
    store(turn_by(load(&batch.turn_x[i])), &batch.turn_x[i], &batch.turn_y[i]);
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
  if (batch.wanted == SpaceBatch::Wanted::normals) find_turns<Reader>(batch);

  for (std::size_t k = 0, count = batch.vector_count; k < count; ++k) {
    const Reader read(batch, batch.vectors[k]);
    const auto pair = [&](const Batch::PairColumn& column) HWY_ATTR {
      return Pair{read(column.x), read(column.y)};
    };
    const std::size_t i = batch.vectors[k].place;
    const Real t = load(&batch.parameter[i]);
    prefetch(batch.destination, 9, 9 * i);
    const Spinors highest{t * pair(rows.w[2]), t * pair(batch.beta[2])};
    const Spinors change{pair(rows.w[1]) + highest.alpha, pair(batch.beta[1]) + highest.beta};
    const Spinors w{pair(rows.w[0]) + t * change.alpha, pair(batch.beta[0]) + t * change.beta};
    const Real inverse_speed = all(1) / spinor_dot(w, w);
    store_triples(inverse_speed, spinor_square(w), &batch.tangents[3 * i]);

    // Both kinds of vector are `normal_of(w, c)`, for some c.
    Pair c;
    if (batch.wanted == SpaceBatch::Wanted::normals) {
      c = product(pair(batch.turn), load(&batch.turn_x[i], &batch.turn_y[i]));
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
  // The last turns are found in whole vectors, past those that were set.
  std::fill_n(&batch.turn_x[batch.count], 2 * lanes, 0.0);
  batch.xyz = xyz;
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
