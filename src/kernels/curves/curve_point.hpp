#pragma once

#include "kernels/math/vector.hpp"

namespace arcsweep::kernels {

// A point of a span and its derivatives by xi.
template <class Real>
struct CurvePoint {
  Vec3<Real> position;
  Vec3<Real> first;
  Vec3<Real> second;
  Vec2<Real> twist;  // given with the curve's points, and its derivative
};

}  // namespace arcsweep::kernels
