// eigen_loop CASES RESULTS POINTS: the end stiffness of the helix of bench-grid.toml, one case at a time.
#include "baseline.hpp"

namespace baseline {
namespace {

struct Case {
  double b, pitch, turns, curviness;
};

Matrix6 end_stiffness(const Case& beam, const std::vector<GaussPoint>& rule) {
  const double rise = beam.pitch / (2 * std::numbers::pi);
  const double sweep = 2 * std::numbers::pi * beam.turns;
  const double depth = beam.curviness * (beam.b * beam.b + rise * rise);
  const double area = depth * depth / 2;
  const double lateral = area * depth * depth / 48;
  const Vector3d end = HelixPoint(beam.b, rise, sweep).position;
  Matrix6 flexibility = Matrix6::Zero();
  for (const GaussPoint& point : rule) {
    const HelixPoint at(beam.b, rise, sweep * point.place);
    const double reach = at.curvature * depth / 2;
    const double mean = std::atanh(reach) / reach;  // of 1 / J
    const double in_plane = area * (mean - 1) / (at.curvature * at.curvature);
    // Winkler's energy as a sum of squares, of N + K M3, M1, M2 and M3.
    Eigen::Matrix<double, 6, 4> resultants;
    resultants.col(0) << at.axes.row(0).transpose(), Vector3d::Zero();
    for (int i = 0; i < 3; ++i)
      resultants.col(i + 1) << at.axes.row(i).transpose().cross(end - at.position), at.axes.row(i).transpose();
    resultants.col(0) += at.curvature * resultants.col(3);
    const Eigen::Vector4d rigidity(
        kYoung * area, kShearModulus * kTorsionShare * area * area / 2 * (mean * lateral + in_plane) / (5 * lateral),
        kYoung * mean * lateral, kYoung * in_plane);
    const Eigen::Vector4d weights = (at.speed * sweep * point.weight) * rigidity.cwiseInverse();
    flexibility.noalias() += resultants * weights.asDiagonal() * resultants.transpose();
  }
  return flexibility.llt().solve(Matrix6::Identity());
}

}  // namespace
}  // namespace baseline

int main(int argc, char** argv) {
  using namespace baseline;
  if (argc != 4) return 2;
  const std::vector<GaussPoint> rule = gauss_rule(std::stoi(argv[3]));
  return solve_all<Case>(argv[1], argv[2], [&](const Case& beam) { return end_stiffness(beam, rule); });
}
