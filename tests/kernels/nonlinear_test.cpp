#include <fmt/format.h>

#include <Eigen/Geometry>

#include "support/results.hpp"

namespace arcsweep::test {

namespace {

// A column of unit length and bending stiffness, so stiff along its length that it is Euler's elastica.
Results run_column(const Overrides& changes) {
  Overrides all{"curve={type = 'line', from = [0, 0, 0], to = [1, 0, 0]}",
                "section={type = 'rectangle', depth = 1e-3, width = 2e-3}", "material={E = 6e12, nu = 0.3}",
                "analysis={theory = 'euler', method = 'nonlinear', elements = 40}",
                wanted("displacement limit_load bifurcation_load path_load")};
  all.insert(all.end(), changes.begin(), changes.end());
  return run_beam(all);
}

}  // namespace

TEST(Nonlinear, MeshConvergesAtSecondOrder) {
  const Results bend = run_example("bend-45", {"n=[8, 16, 32]"});
  for (const Index first : {0, 3}) {
    const auto change = [&](Index i) {
      return (bend("displacement", first + i + 1) - bend("displacement", first + i)).norm();
    };
    EXPECT_NEAR(std::log2(change(0) / change(1)), 2, 0.05);
  }
}

TEST(Nonlinear, ResultIsIndependentOfTheStepCount) {
  for (const char* end : {"supports.end=free", "supports.end=['rx']", "supports.end=['u2', 'r1', 'r3']"}) {
    const Results bend =
        run_example("bend-45", {"n=8", "straight=false", end, "sweep.count=[1, 7, 50]",
                                "sweep.how=['load', 'arc-length']", "analysis.steps=count", "analysis.path=how"});
    for (Index i = 1; i < 6; ++i) {
      EXPECT_TRUE(close(bend("displacement", i), bend("displacement", 0), 1e-10)) << end;
      EXPECT_TRUE(close(bend("reaction", i), bend("reaction", 0), 1e-9)) << end;
    }
    EXPECT_DOUBLE_EQ(bend("path_load", 2)(2), 3.0 / 7);
    EXPECT_EQ(bend("path_load", 3)(6), 1);
    EXPECT_TRUE(std::isnan(bend("path_load", 2)(7)));
  }
}

TEST(Nonlinear, SmallLoadsGiveTheExactLinearAnswerUnderEveryTheory) {
  for (const char* size : {"constants.q=1e-8", "constants.q=1e-14"}) {
    const Results results = run_beam(
        {"curve=[{type = 'line', from = [1, -0.5, 0.2], to = [1, 0, 0]}, {type = 'helix', a = 1, b = 0.8, pitch = 2, "
         "turns = 0.5, twist = 't / 2'}]",
         size,
         "section={type = 'trapezoid', depth = '0.6 - 0.1 * s / length', inner_width = '0.4 - 0.1 * s / length * 2 / "
         "3', outer_width = '0.2 - 0.1 * s / length / 3'}",
         "supports.end=['ux', 'r1']",
         "loads=[{distributed = ['q * s', 0, '-q']}, {at = 0.52, force = [0, 'q', 0], axes = 'section'}, {at = 'end', "
         "moment = [0, 'q', 0], follower = true}]",
         "sweep.model=['euler', 'timoshenko', 'winkler', 'winkler-timoshenko', 'yin']",
         "sweep.how=['exact', 'nonlinear']", "analysis={theory = 'model', method = 'how', elements = 400, steps = 1}",
         wanted("flexibility stiffness displacement reaction end_stress max_stress field_displacement field_force "
                "field_stress")});
    for (Index i = 0; i < 10; i += 2) {
      for (const QuantityInfo* quantity : results.study().quantities()) {
        EXPECT_LT(relative_difference(results(quantity->name, i + 1), results(quantity->name, i)), 2e-4)
            << size << " " << quantity->name << " " << i;
      }
    }
  }
}

TEST(Nonlinear, RotationsOfAnySize) {
  const Results rolled = run_column(
      {"sweep.turns=[0.4, 1, 3.25]", "loads={at = 'end', moment = [0, 0, '2 * pi * turns']}", "analysis.elements=5"});
  for (Index i = 0; i < 3; ++i) {
    const double angle = 2 * kPi * rolled.study().space().parameters[0].value(i);
    const reference::Vector6 expected(std::sin(angle) / angle - 1, (1 - std::cos(angle)) / angle, 0, 0, 0,
                                      std::remainder(angle, 2 * kPi));
    EXPECT_TRUE(close(rolled("displacement", i).row(1), expected.transpose(), 1e-10));
  }
}

// With the moment matched at the middle of n elements, and a = pi / 2 n, the difference equation of the cantilever
// gives the buckling load 16 n^2 sin^2(a / 2) / (3 + cos a), which tends to pi^2 / 4.
TEST(Nonlinear, BifurcationIsLocatedToAMillionth) {
  for (const char* section : {"section.width=2e-3", "section.width=1e-3"}) {
    const Results column = run_column({section, "sweep.P=[3, 50]", "loads={at = 'end', force = ['-P', 0, 0]}"});
    const double critical = std::pow(160 * std::sin(kPi / 160), 2) / (3 + std::cos(kPi / 80)) *
                            (std::string(section).ends_with("1e-3") ? 0.5 : 1);
    EXPECT_TRUE(close(3 * column.number("bifurcation_load", 0), critical, 1e-6)) << section;
    EXPECT_TRUE(close(50 * column.number("bifurcation_load", 1), critical, 1e-6)) << section;
    EXPECT_TRUE(std::isnan(column.number("limit_load")));
  }
  EXPECT_TRUE(std::isnan(run_column({"loads={at = 'end', force = [-2, 0, 0]}"}).number("bifurcation_load")));
}

// The elastica with a tip slope of 90 degrees has P = K^2 and the deflection 2 k / K, for the modulus k = sin 45
// degrees.
TEST(Nonlinear, SecondaryBranchAndImperfectionBothLeadToTheElastica) {
  const double k = std::sqrt(0.5);
  const double load = std::pow(std::comp_ellint_1(k), 2);
  for (const Overrides& way :
       {Overrides{fmt::format("loads={{at = 'end', force = [-{}, 0, 0]}}", load), "analysis.branch=secondary"},
        Overrides{fmt::format("loads={{at = 'end', force = [-{}, 1e-4, 0]}}", load)}}) {
    const Matrix tip = run_column(way)("displacement").row(1).cwiseAbs();
    EXPECT_TRUE(close(tip(1), 2 * k / std::comp_ellint_1(k), 5e-4));
    EXPECT_TRUE(close(tip(5), kPi / 2, 5e-4));
  }
}

TEST(Nonlinear, FollowerForceDoesNotBuckleBecksColumnStatically) {
  EXPECT_TRUE(
      std::isnan(run_column({"loads={at = 'end', force = [-15, 0, 0], follower = true}"}).number("bifurcation_load")));
}

TEST(Nonlinear, ReactionsBalanceTheLoadsOnTheDeformedBeam) {
  const Results bend =
      run_example("bend-45", {"n=8", "straight=false", "loads={at = 'end', force = [0, 300, 500], follower = true}",
                              wanted("displacement reaction field_position field_axes field_force")});
  const Eigen::Vector3d rotation = bend("displacement").block(1, 3, 1, 3).transpose();
  const Eigen::Vector3d force =
      Eigen::AngleAxisd(rotation.norm(), rotation.normalized()) *
      Eigen::Vector3d(bend("field_axes").bottomRows(3).transpose() * Eigen::Vector3d(0, 300, 500));
  const Eigen::Vector3d tip = (bend("field_position").row(20) + bend("displacement").block(1, 0, 1, 3)).transpose();
  reference::Vector6 expected;
  expected << -force, -tip.cross(force);
  EXPECT_TRUE(close(bend("reaction").row(0), expected.transpose(), 1e-9));
  EXPECT_TRUE(close(bend("field_force").row(20), reference::Vector6(0, 300, 500, 0, 0, 0).transpose(), 1e-8));
}

TEST(Nonlinear, LoadPathStopsAtALimitAndKeepsWhatItReached) {
  const Results arch = run_example(
      "deep-arch", {"straight=false", "n=20", "sweep.F=[1000, 800]", "loads={at = 0.5, force = [0, 0, '-F']}",
                    "analysis.path=load", "analysis.steps=10", wanted("path_load limit_load displacement")});
  ASSERT_EQ(arch.status(0), Status::kLimitReached);
  EXPECT_EQ(arch.batch().quantities[0][8], 0.9);
  EXPECT_TRUE(std::isnan(arch.batch().quantities[0][9]));
  EXPECT_TRUE(close(arch.batch().quantities[1][0], 0.905201, 1e-6));
  EXPECT_TRUE(std::isnan(arch.batch().quantities[2][0]));
  EXPECT_EQ(arch("path_load", 1)(9), 1);
}

TEST(Nonlinear, EachLaneConvergesOnItsOwn) {
  const auto bend = [](const char* forces) {
    return run_example("bend-45", {"n=8", "straight=false", forces, "loads={at = 'end', force = [0, 0, 'F']}"});
  };
  EXPECT_EQ(bend("sweep.F=[1, 600, 2e4, nan, 0]")("path_displacement", 1), bend("sweep.F=[600]")("path_displacement"));
}

// A uniform bar peaks at E A times the yield strain. A round one in bending is checked against strips of its section.
TEST(Nonlinear, SofteningOfAnyShape) {
  const Overrides soft{"curve={type = 'line', from = [0, 0, 0], to = [1, 0, 0]}",
                       "material={E = 200, G = 80, yield_strain = 0.01, ultimate_strain = 0.03}",
                       "analysis={method = 'nonlinear', elements = 1, path = 'arc-length'}",
                       "section={type = 'circle', diameter = 2}", wanted("limit_load displacement")};
  double peak = 0;
  for (int step = 0; step < 400; ++step) {
    const double curvature = 0.013 + 2e-5 * step;
    double moment = 0;
    for (const reference::Node& node : reference::quadrature(0, kPi / 2, 60)) {
      const double strain = curvature * std::sin(node.x);
      moment += 4 * 200 * std::min(strain, 0.015 - strain / 2) * std::sin(node.x) * std::pow(std::cos(node.x), 2) *
                node.weight;
    }
    peak = std::max(peak, moment);
  }
  const Results bent =
      run_beam({soft[0], soft[1], soft[2], soft[3], soft[4], "loads={at = 'end', moment = [0, 3, 4]}"});
  EXPECT_TRUE(close(5 * bent.number("limit_load"), peak, 2e-6));
  EXPECT_TRUE(std::isnan(bent("displacement")(1, 1))) << "the whole load is never reached";
  const Results pulled =
      run_beam({soft[0], soft[1], soft[2], soft[3], wanted("end_stress"), "loads={at = 'end', moment = [0, 0, 1.9]}"});
  EXPECT_TRUE(close(pulled("end_stress").row(0), Eigen::RowVector2d(-2, 2), 1e-12));
}

TEST(Nonlinear, SaysWhatItCannotDo) {
  EXPECT_EQ(run_beam({"curve={type = 'helix', radius = 1, pitch = 1, turns = 3}",
                      "analysis={method = 'nonlinear', elements = 4}"})
                .status(),
            Status::kTooFewElements);
  EXPECT_EQ(run_column({"supports.start=pinned"}).status(), Status::kMechanism);
  EXPECT_EQ(run_column({"analysis.element_lengths=[0.7, 0.4]"}).status(), Status::kInvalidSetting);
  EXPECT_TRUE(mentions(refusal(kBeam, {wanted("limit_load")}), "needs method = \"nonlinear\""));
}

}  // namespace arcsweep::test
