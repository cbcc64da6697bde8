// The fixed methods converge to the exact one, at the orders that their theory gives.
#include <fmt/format.h>

#include "io/results/convergence.hpp"
#include "support/results.hpp"

namespace arcsweep::test {

namespace {

double order_between(const std::string& method, int p, int coarse) {
  const Results results = run_example(
      "method-comparison", {"how=" + method, fmt::format("p={}", p), fmt::format("n=[{}, {}]", coarse, 2 * coarse)});
  return std::log2(results.number("error", 0) / results.number("error", 1));
}

// Curves that between them have every kind of span, joint and rule for the axes.
const std::vector<std::string>& awkward_curves() {
  static const std::vector<std::string> curves{
      "curve={type = 'ellipse', a = 1, b = 1.3, range = [0.3, -5], twist = '0.2 * t + 0.1 * s^2'}",
      "curve={type = 'helix', a = 1, b = 0.8, pitch = 2, turns = 0.7, up = [0.1, 0.2, 1]}",
      "curve={type = 'parametric', x = 't', y = 'sin(t)', z = 't^3 / 9', range = [-1, 1], frame = 'parallel'}",
      "curve={type = 'parametric', x = 'cos(t)', y = 'sin(t)', z = 'exp(t / 3)', range = [0, 2]}",
      "curve={type = 'parametric', x = 't', y = 'sin(t)', range = [-1, 1], twist = 0.4}",
      "curve={type = 'nurbs', degree = 3, points = [[0, 0, 0], [2, 0, 0], [3, 2, 0.5], [1, 3, 1.5]], knots = [0, 0, 0, "
      "0, 1, 1, 1, 1], weights = [2, 0.9, 1, 1.5]}",
      "curve={type = 'nurbs', degree = 2, points = [[0, 0, 0], [2, 0, 0], [3, 2, 0.5], [1, 3, 1.5]], knots = [0, 0, 0, "
      "0.37, 1, 1, 1], weights = [1, 0.8, 1, 1.2]}",
      "curve=[{type = 'line', from = [1, -1, 0.5], to = [1, 0, 0], twist = 't'}, {type = 'arc', radius = 1, range = "
      "[0, 2]}]"};
  return curves;
}

void expect_all_quantities_near_exact(const std::string& analysis, double tolerance) {
  for (const std::string& curve : awkward_curves()) {
    Overrides study{
        curve,
        "section.depth=0.3 - 0.1 * s / length",
        "section.offset=[0.03, 0.02]",
        "supports.end=['ux', 'u2', 'r1']",
        "output.stations=8",
        "loads=[{distributed = ['s', 0, -1]}, {at = 'end', force = [1, 2, 3], moment = [3, 2, 1], axes = 'section'}]",
        wanted("flexibility end_stiffness stiffness local_stiffness load_vector displacement reaction end_stress "
               "max_stress field_position field_displacement field_force field_stress basis_functions")};
    const Results exact = run_beam(study);
    study.push_back(analysis);
    const Results fixed = run_beam(study);
    for (const QuantityInfo* quantity : exact.study().quantities()) {
      EXPECT_LT(relative_difference(fixed(quantity->name), exact(quantity->name)), tolerance)
          << quantity->name << " of " << curve;
    }
  }
}

}  // namespace

TEST(Orders, TransferIsFirstOrder) { EXPECT_NEAR(order_between("transfer", 2, 256), 1, 0.03); }

TEST(Orders, GaussIsTwiceItsPoints) {
  for (const int points : {1, 2, 3}) EXPECT_NEAR(order_between("gauss", points, 64), 2 * points, 0.1) << points;
}

// The odd terms of a series integrate to nothing.
TEST(Orders, TaylorIsTheNextEvenNumberAboveItsDegree) {
  for (int degree = 1; degree <= 6; ++degree)
    EXPECT_NEAR(order_between("taylor", degree, 32), degree - degree % 2 + 2, 0.2) << degree;
}

TEST(Orders, IgaIsTwiceItsDegree) {
  // On each mesh the leading term has taken over, and rounding has not.
  for (const auto& [degree, elements] : {std::pair{1, 512}, {2, 128}, {3, 64}})
    EXPECT_NEAR(order_between("iga", degree, elements), 2 * degree, 0.15) << degree;
  EXPECT_GT(order_between("iga", 4, 32), 8);
}

TEST(Orders, ValuesAtRoundOffAreLeftOut) {
  const std::vector<double> elements{1, 2, 4, 8, 16, 32};
  EXPECT_NEAR(observed_order(elements, std::vector{1e-2, 1e-4, 1e-6, 1.3e-8, 2e-8, 9e-8}, 1e-12), std::log2(100),
              1e-12);
  EXPECT_NEAR(observed_order(elements, std::vector{kernels::kNaN, 1e-8, 1e-11, 3e-14, 2e-14, 1e-14}, 1e-12),
              std::log2(1000), 1e-12);
  EXPECT_TRUE(std::isnan(observed_order(elements, std::vector(6, 1e-15), 1e-12)));
}

TEST(Methods, GaussGivesEveryQuantity) {
  expect_all_quantities_near_exact("analysis={method = 'gauss', elements = 9, points = 10}", 1e-9);
}
TEST(Methods, TaylorGivesEveryQuantity) {
  expect_all_quantities_near_exact("analysis={method = 'taylor', elements = 13, degree = 20}", 1e-9);
}
TEST(Methods, IgaGivesEveryQuantity) {
  expect_all_quantities_near_exact("analysis={method = 'iga', elements = 64, degree = 8}", 1e-6);
}
TEST(Methods, TransferGivesEveryQuantity) {
  expect_all_quantities_near_exact("analysis={method = 'transfer', elements = 2000}", 5e-3);
}

TEST(Methods, TaylorSeriesPassThroughEveryShapeAndFunction) {
  for (const char* section :
       {"section={type = 'tube', diameter = '0.3 + 0.1 * tanh(t) * atan(s)', wall = '0.05 * cosh(t / 2)^1.5'}",
        "section={type = 'circle', diameter = 'asin(t / 3) + acos(t / 4) / log(20 + sinh(t))'}",
        "section={type = 'tee', depth = 0.5, width = 0.3, web = 0.05, flange = 0.1}"}) {
    EXPECT_LT(
        run_beam({section, "analysis={method = 'taylor', elements = 6, degree = 14}", wanted("error")}).number("error"),
        1e-10)
        << section;
  }
}

TEST(Methods, ErrorIsTheEnergyDistanceFromTheExactFlexibility) {
  const Results results = run_example("method-comparison", {"p=3", "n=8", wanted("error flexibility")});
  for (Index i = 1; i < 5; ++i)
    EXPECT_TRUE(close(results.number("error", i),
                      reference::energy_distance(results("flexibility", i), results("flexibility", 0)), 1e-7));
}

TEST(Methods, PointLoadsConvergeUnderEachMethod) {
  const Overrides loaded{"sweep.a=[0, 0.37, 0.5, 1]", "loads={at = 'a', force = [1, 2, 3], moment = [0.1, 0, 0]}",
                         "supports.end=pinned", wanted("reaction")};
  const Results exact = run_beam(loaded);
  for (const auto& [analysis, tolerance] : {std::pair{"method = 'gauss', elements = 2, points = 8", 1e-10},
                                            {"method = 'taylor', elements = 2, degree = 14", 1e-10},
                                            {"method = 'iga', elements = 100, degree = 3", 1e-6},
                                            {"method = 'transfer', elements = 3000", 1e-3}}) {
    const Results fixed =
        run_beam({loaded[0], loaded[1], loaded[2], loaded[3], fmt::format("analysis={{{}}}", analysis)});
    for (Index i = 0; i < 4; ++i) EXPECT_TRUE(close(fixed("reaction", i), exact("reaction", i), tolerance)) << analysis;
  }
}

TEST(Iga, FullIntegrationLocksAThinArchAndDegreePointsRelieveIt) {
  const Results arch = run_beam({"section.depth=0.001", "sweep.q=[2, 3]", "sweep.how=['iga', 'exact']",
                                 "analysis={method = 'how', degree = 2, elements = 8, points = 'q'}",
                                 "loads={at = 'end', force = [0, 1, 0]}"});
  const auto share = [&](Index i) { return arch("displacement", i)(1, 1) / arch("displacement", 1)(1, 1); };
  EXPECT_LT(share(2), 0.1);
  EXPECT_GT(share(0), 5 * share(2));
  const Results linear = run_beam({"section.depth=0.001", "sweep.q=[1, 2]",
                                   "analysis={method = 'iga', degree = 1, elements = 32, points = 'q'}",
                                   "loads={at = 'end', force = [0, 1, 0]}"});
  EXPECT_TRUE(close(linear("displacement", 0)(1, 1), arch("displacement", 1)(1, 1), 0.01));
  EXPECT_LT(linear("displacement", 1)(1, 1), 0.01 * arch("displacement", 1)(1, 1));
}

TEST(Iga, ConicAndItsNurbsHaveTheSameBasis) {
  const std::string analysis = "analysis={method = 'iga', degree = 3, elements = 2}";
  const Results conic = run_beam({"sweep.angle=[1, 'pi / 2']", "curve.range=[0, 'angle']", analysis});
  const Results nurbs =
      run_beam({"curve={type = 'nurbs', degree = 2, points = [[1, 0, 0], [1, 1, 0], [0, 1, 0]], weights = [3, '3 * "
                "sqrt(0.5)', 3], knots = [0, 0, 0, 1, 1, 1]}",
                analysis});
  EXPECT_TRUE(close(conic("end_stiffness", 1), nurbs("end_stiffness"), 1e-11));
}

TEST(Iga, TakesItsLargestMeshAndSplinesThroughPoints) {
  EXPECT_LT(run_beam({"analysis={method = 'iga', degree = 8, elements = 4096}", wanted("error")}).number("error"),
            1e-6);
  EXPECT_LT(run_beam({"curve={type = 'points', points = [[0, 0, 0], [1, 0.2, 0], [2, 1, 0.3], [2, 2, 1], [1, 3, 1.5]], "
                      "frame = 'parallel'}",
                      "analysis={method = 'iga', degree = 3, elements = 200}", wanted("error")})
                .number("error"),
            1e-4);
}

TEST(Iga, SaysWhenItCannotWork) {
  EXPECT_TRUE(mentions(refusal(kBeam, {"analysis={method = 'iga', degree = 2, elements = 4, theory = 'winkler'}"}),
                       "needs a theory with shear"));
  EXPECT_TRUE(mentions(refusal(kBeam, {"analysis={method = 'iga', degree = 9, elements = 4}"}), "limit of 8"));
  const Results mixed =
      run_beam({"sweep.model=['euler', 'yin']", "sweep.q=[4, 1]",
                "analysis={method = 'iga', degree = 4, elements = 3, points = 'q', theory = 'model'}"});
  EXPECT_EQ(mixed.batch().status, (std::vector<std::int8_t>{17, 17, 0, 8}));
}

}  // namespace arcsweep::test
