// A rational polynomial: a line, or one knot span of a NURBS or of a spline through points.
#pragma once

#include "kernels/beam.hpp"
#include "kernels/curves/curve_point.hpp"

namespace arcsweep::kernels {

// The coefficients are those of (w x, w y, w z, w, twist) in powers of xi - 1/2, the highest first.
template <class Real>
ARCSWEEP_KERNEL CurvePoint<Real> polynomial_point(const Beam<Real>& beam, const Span& span, const Real& xi) {
  using Row = Vec<Real, kPolynomialNumbers>;
  const Real x = xi - Real(0.5);
  Row value = Row::zero();
  Row first = Row::zero();
  Row half_second = Row::zero();
  for (int term = 0; term < span.numbers.size; term += kPolynomialNumbers) {
    const Operand* number = &beam.model.numbers[span.numbers.begin + term];
    half_second = x * half_second + first;
    first = x * first + value;
    value = x * value + Row::generate([&](int i) { return beam.registers(number[i]); });
  }
  const auto spatial = [](const Row& row) { return Vec3<Real>{row[0], row[1], row[2]}; };
  const Real scale = Real(1.0) / value[kPolynomialWeight];
  CurvePoint<Real> point;
  point.position = scale * spatial(value);
  point.first = scale * (spatial(first) - first[kPolynomialWeight] * point.position);
  point.second = (scale + scale) * (spatial(half_second) - first[kPolynomialWeight] * point.first -
                                    half_second[kPolynomialWeight] * point.position);
  point.twist = {value[kPolynomialTwist], first[kPolynomialTwist]};
  return point;
}

}  // namespace arcsweep::kernels
