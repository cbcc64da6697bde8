// eigen_iga CASES RESULTS: the flexibility of the beam of iga-map.toml, by Eigen's sparse Cholesky, one case at a time.
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>

#include "baseline.hpp"

namespace baseline {
namespace {

constexpr int kMostDegree = 5;
using Basis = std::array<double, kMostDegree + 1>;

struct MeshCase {
  double degree, elements, b, depth;
};

// The B-splines on an element and their slopes, with x counted in elements.
std::array<Basis, 2> splines(int degree, int elements, int element, double x) {
  const auto knot = [&](int offset) { return std::clamp(element + offset, 0, elements); };
  Basis value{1};
  Basis slope{};
  for (int p = 1; p <= degree; ++p) {
    Basis next{};
    slope = {};
    for (int i = 0; i < p; ++i) {
      const double share = value[i] / (knot(i + 1) - knot(i + 1 - p));
      next[i] += (knot(i + 1) - x) * share;
      next[i + 1] += (x - knot(i + 1 - p)) * share;
      slope[i] -= p * share;
      slope[i + 1] += p * share;
    }
    value = next;
  }
  return {value, slope};
}

Eigen::Matrix3d cross_matrix(const Vector3d& v) {
  return Eigen::Matrix3d{{0, -v.z(), v.y()}, {v.z(), 0, -v.x()}, {-v.y(), v.x(), 0}};
}

Matrix6 flexibility(const MeshCase& beam, const std::vector<GaussPoint>& rule) {
  const int degree = static_cast<int>(beam.degree);
  const int elements = static_cast<int>(beam.elements);
  const int size = 6 * (elements + degree - 1);  // the first control point is held
  const int band = 6 * (degree + 1);
  const double rise = 0.25;
  const double step = std::numbers::pi / elements;
  const double area = beam.depth * beam.depth / 2;
  const double shear = kShearModulus * area / 1.2;
  const Eigen::Vector<double, 6> rigidity(kYoung * area, shear, shear, kShearModulus * kTorsionShare * area * area / 2,
                                          kYoung * area * area / 24, kYoung * area * area / 6);
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(elements * band * (band + 1) / 2);
  Eigen::MatrixXd strain(6 * degree, band);
  Eigen::MatrixXd local(band, band);
  for (int element = 0; element < elements; ++element) {
    for (int point = 0; point < degree; ++point) {
      const double x = element + rule[point].place;
      const HelixPoint at(beam.b, rise, step * x);
      const auto [value, slope] = splines(degree, elements, element, x);
      const Eigen::Matrix3d spin = cross_matrix({at.torsion, 0, at.curvature});
      Matrix6 per_value;
      per_value << spin, cross_matrix(Vector3d::UnitX()), Eigen::Matrix3d::Zero(), spin;
      const Eigen::Vector<double, 6> root = (at.speed * step * rule[point].weight * rigidity).cwiseSqrt();
      for (int i = 0; i <= degree; ++i)
        strain.block<6, 6>(6 * point, 6 * i) =
            root.asDiagonal() * (value[i] * per_value + slope[i] / (at.speed * step) * Matrix6::Identity());
    }
    local.noalias() = strain.transpose() * strain;
    for (int column = element == 0 ? 6 : 0; column < band; ++column) {
      for (int row = column; row < band; ++row)
        entries.emplace_back(6 * element - 6 + row, 6 * element - 6 + column, local(row, column));
    }
  }
  Eigen::SparseMatrix<double> stiffness(size, size);
  stiffness.setFromTriplets(entries.begin(), entries.end());
  const Eigen::SimplicialLLT<Eigen::SparseMatrix<double>, Eigen::Lower, Eigen::NaturalOrdering<int>> factors(stiffness);
  Eigen::MatrixXd loads = Eigen::MatrixXd::Zero(size, 6);
  loads.block<3, 3>(size - 6, 0) = loads.block<3, 3>(size - 3, 3) = HelixPoint(beam.b, rise, std::numbers::pi).axes;
  return loads.bottomRows(6).transpose() * Eigen::MatrixXd(factors.solve(loads)).bottomRows(6);
}

}  // namespace
}  // namespace baseline

int main(int argc, char** argv) {
  using namespace baseline;
  if (argc != 3) return 2;
  std::vector<std::vector<GaussPoint>> rules(kMostDegree + 1);
  for (int count = 1; count <= kMostDegree; ++count) rules[count] = gauss_rule(count);
  return solve_all<MeshCase>(argv[1], argv[2], [&](const MeshCase& beam) {
    return flexibility(beam, rules.at(static_cast<int>(beam.degree)));
  });
}
