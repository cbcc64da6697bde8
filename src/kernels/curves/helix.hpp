// (a cos t, b sin t, rise t), which covers arcs and ellipses too.
#pragma once

#include "kernels/beam.hpp"
#include "kernels/curves/curve_point.hpp"

namespace arcsweep::kernels {

// Written in the angle from the start, so that a shallow arc of a large radius loses no digits.
template <class Real>
ARCSWEEP_INLINE CurvePoint<Real> helix_point(const Beam<Real>& beam, const Span& span, const Real& xi) {
  const Operand* number = &beam.model.numbers[span.numbers.begin];
  const Registers<Real>& value = beam.registers;
  const Real a = value(number[kHelixA]);
  const Real b = value(number[kHelixB]);
  const Real cos_start = value(number[kHelixCos]);
  const Real sin_start = value(number[kHelixSin]);
  const Real sweep = value(span.t[1]);
  const Real climb = value(number[kHelixRise]) * sweep;
  Real half_sin;
  Real half_cos;
  sin_cos(Real(0.5) * sweep * xi, half_sin, half_cos);
  const Real sine = Real(2.0) * half_sin * half_cos;
  const Real versine = Real(2.0) * half_sin * half_sin;
  const Real cos_change = -(sin_start * sine + cos_start * versine);
  const Real sin_change = cos_start * sine - sin_start * versine;
  const Real cos_rate = sweep * (cos_start + cos_change);
  const Real sin_rate = sweep * (sin_start + sin_change);
  return {{value(number[kHelixOrigin]) + a * cos_change, value(number[kHelixOrigin + 1]) + b * sin_change,
           value(number[kHelixOrigin + 2]) + climb * xi},
          {-a * sin_rate, b * cos_rate, climb},
          {-a * sweep * cos_rate, -b * sweep * sin_rate, Real(0.0)},
          Vec2<Real>::zero()};
}

// The least and greatest curvature. It is monotonic in cos^2 t, so they lie where that is least and greatest.
template <class Real>
ARCSWEEP_KERNEL Vec2<Real> helix_curvature_range(const Beam<Real>& beam, const Span& span) {
  const Operand* number = &beam.model.numbers[span.numbers.begin];
  const Real a2 = square(beam.registers(number[kHelixA]));
  const Real b2 = square(beam.registers(number[kHelixB]));
  const Real c2 = square(beam.registers(number[kHelixRise]));
  const Vec2<Real> t = beam.registers(span.t);
  Real sin_end;
  Real cos_end;
  sin_cos(t[0] + t[1], sin_end, cos_end);
  const Real at_start = square(beam.registers(number[kHelixCos]));
  const Real low = lesser(t[0], t[0] + t[1]) * Real(1 / kPi);
  const Real high = greater(t[0], t[0] + t[1]) * Real(1 / kPi);
  const Vec2<Real> cos2{select(ceil(low - Real(0.5)) <= high - Real(0.5), Real(0.0), lesser(at_start, square(cos_end))),
                        select(ceil(low) <= high, Real(1.0), greater(at_start, square(cos_end)))};
  const auto curvature = Vec2<Real>::generate([&](int i) {
    const Real sin2 = Real(1.0) - cos2[i];
    const Real speed2 = a2 * sin2 + b2 * cos2[i] + c2;
    return sqrt((a2 * b2 + c2 * (a2 * cos2[i] + b2 * sin2)) / speed2) / speed2;
  });
  return {lesser(curvature[0], curvature[1]), greater(curvature[0], curvature[1])};
}

}  // namespace arcsweep::kernels
