// What the Eigen baselines share. Each reads its cases as raw doubles, writes a 6x6 matrix for each, and prints the
// seconds that the computing alone took.
#pragma once

#include <Eigen/Dense>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <numbers>
#include <vector>

namespace baseline {

using Matrix6 = Eigen::Matrix<double, 6, 6>;
using Eigen::Vector3d;

inline constexpr double kYoung = 210e9;
inline constexpr double kShearModulus = kYoung / 2.6;
inline constexpr double kTorsionShare = 0.22868167711957;  // of h w^3, for a rectangle with h = 2 w

struct GaussPoint {
  double place;  // in [0, 1]
  double weight;
};

inline std::vector<GaussPoint> gauss_rule(int count) {
  std::vector<GaussPoint> rule;
  for (int i = 0; i < count; ++i) {
    double x = std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
    const auto slope = [&] {
      return count * (std::legendre(count - 1, x) - x * std::legendre(count, x)) / (1 - x * x);
    };
    for (int step = 0; step < 8; ++step) x -= std::legendre(count, x) / slope();
    rule.push_back({(1 + x) / 2, 1 / ((1 - x * x) * slope() * slope())});
  }
  return rule;
}

// (cos t, b sin t, rise t)
struct HelixPoint {
  Vector3d position;
  Eigen::Matrix3d axes;  // as rows
  double speed;
  double curvature;
  double torsion;

  HelixPoint(double b, double rise, double t) : position(std::cos(t), b * std::sin(t), rise * t) {
    const Vector3d velocity(-position.y() / b, b * position.x(), rise);
    const Vector3d binormal = velocity.cross(Vector3d(-position.x(), -position.y(), 0));
    const double size = binormal.norm();
    speed = velocity.norm();
    curvature = size / (speed * speed * speed);
    torsion = b * rise / (size * size);
    axes.row(0) = velocity / speed;
    axes.row(2) = binormal / size;
    axes.row(1) = axes.row(2).cross(axes.row(0));
  }
};

template <class Case, class Solve>
int solve_all(const char* input, const char* output, const Solve& solve) {
  std::vector<Case> cases(std::filesystem::file_size(input) / sizeof(Case));
  std::ifstream(input, std::ios::binary).read(reinterpret_cast<char*>(cases.data()), std::ssize(cases) * sizeof(Case));
  std::vector<Matrix6> results(cases.size());
  const auto start = std::chrono::steady_clock::now();
#pragma omp parallel for schedule(dynamic, 64)
  for (std::ptrdiff_t i = 0; i < std::ssize(cases); ++i) results[i] = solve(cases[i]);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
  std::ofstream(output, std::ios::binary)
      .write(reinterpret_cast<char*>(results.data()), std::ssize(results) * sizeof(Matrix6));
  return 0;
}

}  // namespace baseline
