// A cheap first pass of the exact method, for a smooth beam under a plane law. It judges its panels by the diagonal of
// the integrand alone, and bounds its error once the flexibility is known. Most cases need no other pass.
#pragma once

#include "kernels/curves/sample.hpp"
#include "kernels/math/march.hpp"
#include "kernels/sections/plane_law.hpp"

namespace arcsweep::kernels {

template <class Real>
class FirstPass {
 public:
  ARCSWEEP_INLINE explicit FirstPass(Beam<Real>& beam) : beam_(beam), rule_(beam.model.rules[kFineRule]) {}

  ARCSWEEP_KERNEL void integrate(double tolerance) {
    const double spans = static_cast<double>(beam_.model.spans.size());
    for (const Span& span : beam_.model.spans) {
      Stride<Real> stride = beam_.first_stride(span);
      const auto attempt = [&](const Real& a, const Real& b, const Mask<Real>& lanes) {
        Verdict<Real> verdict = beam_.verdict;
        verdict.fail(!lanes, Status::kNotComputed);
        trace(span, a, b - a);
        laws_.evaluate(beam_, curvature_, kMostNodes, verdict);
        const Real error = sum_panel();
        verdict.require(is_finite(error), Status::kNotFinite);
        beam_.verdict.adopt(verdict, lanes);
        return select(verdict.ok(),
                      error / (Real(tolerance / kMargin + 4 * kEpsilon) * share_of_tolerance((b - a) / Real(spans))),
                      Real(kNaN));
      };
      const auto accept = [&](const Mask<Real>& lanes) {
        flexibility = choose(lanes, flexibility + part_, flexibility);
        diagonal_error = choose(lanes, diagonal_error + part_error_, diagonal_error);
      };
      beam_.verdict.fail(march(Real(0.0), Real(1.0), stride, rule_, beam_.verdict.ok(), attempt, accept),
                         Status::kToleranceNotMet);
    }
  }

  Sym6<Real> flexibility = Sym6<Real>::zero();
  Vec6<Real> diagonal_error = Vec6<Real>::zero();

 private:
  // The energy norm magnifies the relative errors of the diagonal by about this much.
  static constexpr double kMargin = 1.5;

  // Each loop is short, so that the processor overlaps its nodes.
  ARCSWEEP_KERNEL void trace(const Span& span, const Real& from, const Real& width) {
    std::array<Vec3<Real>, kMostNodes> second;
    const auto keep = [&](int i, const CurvePoint<Real>& point) {
      ARCSWEEP_UNROLL
      for (int j = 0; j < 3; ++j) {
        position_[i][j] = point.position[j];
        axes_[i][0][j] = point.first[j];
        second[i][j] = point.second[j];
      }
    };
    if (span.kind == CurveKind::kHelix) {
      const Helix<Real> helix = Helix<Real>::of(beam_, span).seen_from(beam_.end, beam_.working);
      std::array<Vec2<Real>, kMostNodes> turns;
      for (int i = 0; i < kMostNodes; ++i) turns[i] = helix.turn_at(from + width * Real(rule_.node[i]));
      for (int i = 0; i < kMostNodes; ++i) keep(i, helix.point_at(from + width * Real(rule_.node[i]), turns[i]));
    } else {
      for (int i = 0; i < kMostNodes; ++i) keep(i, working_point(beam_, span, from + width * Real(rule_.node[i])));
    }
    for (int i = 0; i < kMostNodes; ++i) {
      const Real speed = norm(axes_[i][0]);
      curvature_[i] = Real(1.0) / speed;
      length_[i] = Real(rule_.weight[i]) * width * speed;

      axes_[i][0] = curvature_[i] * axes_[i][0];
    }
    const Piece& piece = beam_.model.pieces[span.piece];
    for (int i = 0; i < kMostNodes; ++i)
      axes_[i][2] = natural_normal(beam_, piece, axes_[i][0], second[i], beam_.working);
    for (int i = 0; i < kMostNodes; ++i) {
      axes_[i][1] = cross(axes_[i][2], axes_[i][0]);
      curvature_[i] = square(curvature_[i]) * dot(second[i], axes_[i][1]);
    }
  }

  // The energy at a node is the sum of weight times the square of row . wrench. Shear is added apart.
  struct Square {
    Real weight;
    Vec6<Real> row;
  };

  ARCSWEEP_INLINE void list_squares(std::array<std::array<Square, 4>, kMostNodes>& squares) const {
    const Real coupling = Real(beam_.model.thick() ? 1.0 : 0.0);
    for (int i = 0; i < kMostNodes; ++i) {
      const Axes<Real>& e = axes_[i];
      const Vec3<Real> arm = cross(position_[i], e[2]);
      const Real k = coupling * curvature_[i];
      squares[i][0] = {length_[i] * laws_.torsion[i], join(cross(position_[i], e[0]), e[0])};
      squares[i][1] = {length_[i] * laws_.bending2[i], join(cross(position_[i], e[1]), e[1])};
      squares[i][2] = {length_[i] * laws_.bending3[i], join(arm, e[2])};
      squares[i][3] = {length_[i] * laws_.axial, join(e[0] + k * arm, k * e[2])};
    }
  }

  // One 3x3 block at a time, so that its sums stay in registers. The diagonal is left node by node.
  ARCSWEEP_KERNEL void sum_blocks(std::array<Vec6<Real>, kMostNodes>& diagonals) {
    std::array<std::array<Square, 4>, kMostNodes> squares;
    list_squares(squares);
    ARCSWEEP_UNROLL
    for (int first = 0; first < 6; first += 3) {
      const bool shears = first == 0 && beam_.model.has_shear();
      Vec3<Real> across = Vec3<Real>::zero();
      for (int i = 0; i < kMostNodes; ++i) {
        Vec3<Real> diagonal = Vec3<Real>::zero();
        Vec3<Real> off = Vec3<Real>::zero();
        const auto add = [&](const Real& weight, const Vec3<Real>& v) {
          const Vec3<Real> u = weight * v;
          diagonal += Vec3<Real>{u[0] * v[0], u[1] * v[1], u[2] * v[2]};
          off += Vec3<Real>{u[1] * v[0], u[2] * v[0], u[2] * v[1]};
        };
        ARCSWEEP_UNROLL
        for (int r = 0; r < 4; ++r)
          add(squares[i][r].weight, first == 0 ? head(squares[i][r].row) : tail(squares[i][r].row));
        if (shears) add(length_[i] * laws_.shear2[i], axes_[i][1]);
        if (shears) add(length_[i] * laws_.shear3, axes_[i][2]);
        across += off;
        ARCSWEEP_UNROLL
        for (int a = 0; a < 3; ++a) diagonals[i][first + a] = diagonal[a];
      }
      part_[packed(first + 1, first)] = across[0];
      part_[packed(first + 2, first)] = across[1];
      part_[packed(first + 2, first + 1)] = across[2];
    }
    Vec<Real, 9> mixed = Vec<Real, 9>::zero();
    for (const auto& at_node : squares) {
      for (const Square& square : at_node) {
        const Vec3<Real> u = square.weight * tail(square.row);
        ARCSWEEP_UNROLL
        for (int j = 0; j < 9; ++j) mixed[j] = mixed[j] + u[j / 3] * square.row[j % 3];
      }
    }
    ARCSWEEP_UNROLL
    for (int j = 0; j < 9; ++j) part_[packed(3 + j / 3, j % 3)] = mixed[j];
  }

  // Returns the error of the diagonal, relative to its sum so far.
  ARCSWEEP_KERNEL Real sum_panel() {
    std::array<Vec6<Real>, kMostNodes> diagonals;
    sum_blocks(diagonals);
    Real relative = Real(0.0);
    ARCSWEEP_UNROLL
    for (int a = 0; a < 6; ++a) {
      Real total = diagonals[kMostNodes / 2][a];
      Real even = Real(rule_.weighted_tail[1][kMostNodes / 2]) * total;
      Real odd = Real(0.0);
      for (int i = 0; i < kMostNodes / 2; ++i) {
        const Real both = diagonals[i][a] + diagonals[kMostNodes - 1 - i][a];
        total = total + both;
        even = even + Real(rule_.weighted_tail[1][i]) * both;
        odd = odd + Real(rule_.weighted_tail[0][i]) * (diagonals[i][a] - diagonals[kMostNodes - 1 - i][a]);
      }
      part_[packed(a, a)] = total;
      part_error_[a] = greater(abs(even) + abs(odd) - Real(8 * kEpsilon) * total, Real(0.0));
      relative = relative + part_error_[a] / (flexibility[packed(a, a)] + total);
    }

    const Real discount = analytic_discount(relative);
    part_error_ = discount * part_error_;
    return discount * relative;
  }

  Beam<Real>& beam_;
  const PanelRule& rule_;
  std::array<Vec3<Real>, kMostNodes> position_;
  std::array<Axes<Real>, kMostNodes> axes_;
  NodeValues<Real> curvature_;
  NodeValues<Real> length_;  // the weight of a node, in arc length
  PlaneLaws<Real> laws_;
  Sym6<Real> part_;
  Vec6<Real> part_error_;
};

}  // namespace arcsweep::kernels
