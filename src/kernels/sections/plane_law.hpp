// The law of law.hpp at many curvatures at once, for the commonest case: a doubly symmetric section that bends along
// its depth. Twice the energy is then a sum of squares, of N + K3 M3 (or of N, in a straight-beam law) and of each
// other section force.
#pragma once

#include "kernels/math/panel_rule.hpp"
#include "kernels/sections/law.hpp"

namespace arcsweep::kernels {

// The compliance of each of those squares.
template <class Real>
struct PlaneLaws {
  Real axial;
  Real shear3;
  NodeValues<Real> shear2;
  NodeValues<Real> torsion;
  NodeValues<Real> bending2;
  NodeValues<Real> bending3;

  ARCSWEEP_KERNEL void evaluate(const Beam<Real>& beam, const NodeValues<Real>& curvature, int count,
                                Verdict<Real>& verdict) {
    const Model& model = beam.model;
    const SectionModel& section = model.section;
    const Registers<Real>& value = beam.registers;
    const Sym2<Real> inertia = value(section.inertia);
    const Real young = value(section.young);
    const Real modulus = value(section.shear_modulus);
    const Sym2<Real> shear =
        (Real(model.has_shear() ? 1.0 : 0.0) / (modulus * value(section.area))) * value(section.shear_coefficient);
    axial = Real(1.0) / (young * value(section.area));
    shear3 = shear[2];

    // First, the weighted moments of inertia over the plain ones.
    if (model.thick() && section.kind == SectionKind::kRectangle) {
      const Real half_depth = value(section.half_size[0]);
      const bool shear_changes = model.has_shear();
      for (int i = 0; i < count; ++i) {
        const Real x = curvature[i] * half_depth;
        const EvenMoments<Real> m = even_moments(x);
        bending3[i] = Real(3.0) * m.second;
        bending2[i] = m.zeroth;
        shear2[i] = shear_changes ? shear[0] * rectangle_shear_change(x, m) : shear[0];
      }
    } else {
      for (int i = 0; i < count; ++i) {
        const Sym2<Real> weighted =
            model.thick() ? weighted_inertia(beam, Vec2<Real>{curvature[i], Real(0.0)}) : inertia;
        bending3[i] = weighted[0] / inertia[0];
        bending2[i] = weighted[2] / inertia[2];
        shear2[i] =
            model.thick() && model.has_shear() ? shear[0] * shear_change(beam, 0, curvature[i], verdict) : shear[0];
      }
    }
    const Real share = inertia[0] / (inertia[0] + inertia[2]);
    const Vec3<Real> plain{Real(1.0) / (modulus * value(section.torsion_constant)), Real(1.0) / (young * inertia[2]),
                           Real(1.0) / (young * inertia[0])};
    for (int i = 0; i < count; ++i) {
      const Real lateral = bending2[i];
      const Real upright = bending3[i];
      const Real polar = lateral + share * (upright - lateral);
      const Real reciprocal = Real(1.0) / (lateral * upright * polar);
      torsion[i] = plain[0] * lateral * upright * reciprocal;
      bending2[i] = plain[1] * upright * (polar * reciprocal);
      bending3[i] = plain[2] * lateral * (polar * reciprocal);
    }
  }
};

}  // namespace arcsweep::kernels
