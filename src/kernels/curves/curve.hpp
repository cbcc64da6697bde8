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

template <class Real>
ARCSWEEP_INLINE CurvePoint<Real> to_working(const Beam<Real>& beam, const CurvePoint<Real>& point) {
  return {beam.working.inward(point.position - beam.end), beam.working.inward(point.first),
          beam.working.inward(point.second), point.twist};
}

template <class Real>
ARCSWEEP_INLINE CurvePoint<Real> working_point(const Beam<Real>& beam, const Span& span, const Real& xi) {
  return to_working(beam, curve_point(beam, span, xi));
}

template <class Real>
ARCSWEEP_KERNEL void parametric_points(const Beam<Real>& beam, const Span& span, const PanelRule& rule,
                                       const Real& from, const Real& width, NodePoints<Real>& points) {
  static_assert(kMostNodes % kPointsAtOnce == 0);
  for (int first = 0; first < rule.size; first += kPointsAtOnce) {
    for (int i = 0; i < kPointsAtOnce; ++i) {
      beam.registers[kSlotT + i] = parameter_at(beam, span, from + width * Real(rule.node[first + i]));
      points[first + i].twist = Vec2<Real>::zero();
    }
    run_at_points(span.program.of(beam.model.instructions), beam.registers);
    for (int axis = 0; axis < 3; ++axis) {
      const Operand* number = &beam.model.numbers[span.numbers.begin + axis];
      const auto position = at_points(beam.registers, number[0]);
      const auto first_derivative = at_points(beam.registers, number[3]);
      const auto second_derivative = at_points(beam.registers, number[6]);
      ARCSWEEP_UNROLL
      for (int i = 0; i < kPointsAtOnce; ++i) {
        points[first + i].position[axis] = position[i];
        points[first + i].first[axis] = first_derivative[i];
        points[first + i].second[axis] = second_derivative[i];
      }
    }
  }
}

// At the nodes of a panel, in global axes.
template <class Real>
ARCSWEEP_KERNEL void curve_points(const Beam<Real>& beam, const Span& span, const PanelRule& rule, const Real& from,
                                  const Real& width, NodePoints<Real>& points) {
  if (span.kind == CurveKind::kHelix) return Helix<Real>::of(beam, span).trace(rule, from, width, points);
  if (span.kind == CurveKind::kParametric) return parametric_points(beam, span, rule, from, width, points);
  for (int i = 0; i < rule.size; ++i) points[i] = polynomial_point(beam, span, from + width * Real(rule.node[i]));
}

template <class Real>
ARCSWEEP_KERNEL void working_points(const Beam<Real>& beam, const Span& span, const PanelRule& rule, const Real& from,
                                    const Real& width, NodePoints<Real>& points) {
  if (span.kind == CurveKind::kHelix)
    return Helix<Real>::of(beam, span).seen_from(beam.end, beam.working).trace(rule, from, width, points);
  curve_points(beam, span, rule, from, width, points);
  for (int i = 0; i < rule.size; ++i) points[i] = to_working(beam, points[i]);
}

}  // namespace arcsweep::kernels
