// Symmetric and lower-triangular matrices, stored as their lower triangle row by row.
#pragma once

#include "kernels/math/vector.hpp"

namespace arcsweep::kernels {

ARCSWEEP_INLINE constexpr int packed(int i, int j) { return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i; }

// yy, yz, zz of a tensor in the plane of the section.
template <class Real>
using Sym2 = Vec<Real, 3>;
template <class Real>
using Sym6 = Vec<Real, 21>;

template <class Real>
ARCSWEEP_INLINE Vec2<Real> times(const Sym2<Real>& m, const Vec2<Real>& v) {
  return {m[0] * v[0] + m[1] * v[1], m[1] * v[0] + m[2] * v[1]};
}

template <class Real>
ARCSWEEP_INLINE Sym2<Real> inverse(const Sym2<Real>& m) {
  return (Real(1.0) / (m[0] * m[2] - m[1] * m[1])) * Sym2<Real>{m[2], -m[1], m[0]};
}

// a b' + b a', halved.
template <class Real>
ARCSWEEP_INLINE Sym2<Real> outer(const Vec2<Real>& a, const Vec2<Real>& b) {
  return {a[0] * b[0], Real(0.5) * (a[0] * b[1] + a[1] * b[0]), a[1] * b[1]};
}

// M S M' for the matrix M with columns u and v.
template <class Real>
ARCSWEEP_INLINE Sym2<Real> push_forward(const Sym2<Real>& s, const Vec2<Real>& u, const Vec2<Real>& v) {
  return s[0] * outer(u, u) + (s[1] + s[1]) * outer(u, v) + s[2] * outer(v, v);
}

template <class Real>
ARCSWEEP_KERNEL Vec6<Real> times(const Sym6<Real>& m, const Vec6<Real>& v) {
  Vec6<Real> result = Vec6<Real>::zero();
  ARCSWEEP_UNROLL
  for (int i = 0; i < 6; ++i) {
    ARCSWEEP_UNROLL
    for (int j = 0; j < 6; ++j) result[i] = result[i] + m[packed(i, j)] * v[j];
  }
  return result;
}

// start + the sum of weight[j] * matrix[j], in two halves that each fit in the processor's registers.
template <class Real>
ARCSWEEP_INLINE Sym6<Real> combination(const Real* weight, const Sym6<Real>* matrix, int count,
                                       const Sym6<Real>& start) {
  Sym6<Real> result;
  ARCSWEEP_UNROLL
  for (int first = 0; first <= 10; first += 10) {
    auto sum = Vec<Real, 11>::generate([&](int i) { return start[first + i]; });
    for (int j = 0; j < count; ++j)
      sum += weight[j] * Vec<Real, 11>::generate([&](int i) { return matrix[j][first + i]; });
    ARCSWEEP_UNROLL
    for (int i = 0; i < 11; ++i) result[first + i] = sum[i];
  }
  return result;
}

// The trace of A B.
template <class Real>
ARCSWEEP_INLINE Real contract(const Sym6<Real>& a, const Sym6<Real>& b) {
  Real diagonal = Real(0.0);
  Real rest = Real(0.0);
  ARCSWEEP_UNROLL
  for (int i = 0; i < 6; ++i) {
    diagonal = diagonal + a[packed(i, i)] * b[packed(i, i)];
    ARCSWEEP_UNROLL
    for (int j = 0; j < i; ++j) rest = rest + a[packed(i, j)] * b[packed(i, j)];
  }
  return diagonal + rest + rest;
}

// A 6x6 matrix given in `axes`, in their outer frame.
template <class Real>
ARCSWEEP_KERNEL Sym6<Real> outward(const Sym6<Real>& m, const Axes<Real>& axes) {
  std::array<Vec6<Real>, 6> half;
  ARCSWEEP_UNROLL
  for (int i = 0; i < 6; ++i) {
    half[i] = axes.outward(Vec6<Real>{m[packed(i, 0)], m[packed(i, 1)], m[packed(i, 2)], m[packed(i, 3)],
                                      m[packed(i, 4)], m[packed(i, 5)]});
  }
  Sym6<Real> result;
  ARCSWEEP_UNROLL
  for (int i = 0; i < 6; ++i) {
    const int block = i / 3 * 3;
    ARCSWEEP_UNROLL
    for (int j = 0; j <= i; ++j) {
      result[packed(i, j)] =
          axes[0][i % 3] * half[block][j] + axes[1][i % 3] * half[block + 1][j] + axes[2][i % 3] * half[block + 2][j];
    }
  }
  return result;
}

}  // namespace arcsweep::kernels
