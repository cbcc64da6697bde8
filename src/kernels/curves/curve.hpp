// Any span of any curve.
#pragma once

#include "kernels/curves/helix.hpp"
#include "kernels/curves/polynomial.hpp"

namespace arcsweep::kernels {

template <class Real>
ARCSWEEP_INLINE Real parameter_at(const Beam<Real>& beam, const Span& span, const Real& xi) {
  return beam.registers(span.t[0]) + beam.registers(span.t[1]) * xi;
}

// The span's program leaves the position and its two derivatives in its nine numbers.
template <class Real>
ARCSWEEP_KERNEL CurvePoint<Real> parametric_point(const Beam<Real>& beam, const Span& span, const Real& xi) {
  beam.registers[kSlotT] = parameter_at(beam, span, xi);
  Verdict<Real> unused;
  beam.run(span.program, unused);
  const auto three = [&](int first) {
    return Vec3<Real>::generate(
        [&](int i) { return beam.registers(beam.model.numbers[span.numbers.begin + first + i]); });
  };
  return {three(0), three(3), three(6), Vec2<Real>::zero()};
}

// In global axes.
template <class Real>
ARCSWEEP_KERNEL CurvePoint<Real> curve_point(const Beam<Real>& beam, const Span& span, const Real& xi) {
  if (span.kind == CurveKind::kHelix) return helix_point(beam, span, xi);
  return span.kind == CurveKind::kPolynomial ? polynomial_point(beam, span, xi) : parametric_point(beam, span, xi);
}

// In the working frame.
template <class Real>
ARCSWEEP_INLINE CurvePoint<Real> working_point(const Beam<Real>& beam, const Span& span, const Real& xi) {
  const CurvePoint<Real> point = curve_point(beam, span, xi);
  return {beam.working.inward(point.position - beam.end), beam.working.inward(point.first),
          beam.working.inward(point.second), point.twist};
}

}  // namespace arcsweep::kernels
