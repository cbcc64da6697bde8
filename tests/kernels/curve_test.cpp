// Properties of curves: how one is described changes nothing physical.
#include <fmt/format.h>

#include <Eigen/Geometry>
#include <random>

#include "support/results.hpp"

namespace arcsweep::test {

namespace {

const char* const kHelix = "curve={type = 'helix', a = 1, b = 0.8, pitch = 2, range = [0, 4]}";

std::string parametric(const std::string& x, const std::string& y, const std::string& z, const std::string& rest) {
  return fmt::format("curve={{type = 'parametric', x = '{}', y = '{}', z = '{}', {}}}", x, y, z, rest);
}

Matrix free_stiffness(const std::string& curve) { return run_beam({curve, wanted("stiffness")})("stiffness"); }

}  // namespace

TEST(Curve, ReparametrisingChangesNothing) {
  const Overrides outputs{wanted("stiffness length curviness field_position field_axes"),
                          "section.depth=0.9 / kappa_max * (1 - s / length / 3)"};
  const auto with = [&](const std::string& curve) { return run_beam({curve, outputs[0], outputs[1]}); };
  const Results built_in = with(kHelix);
  const Results other =
      with(parametric("cos(t^2 + 3*t)", "0.8 * sin(t^2 + 3*t)", "(t^2 + 3*t) / pi", "range = [0, 1]"));
  for (const QuantityInfo* quantity : built_in.study().quantities())
    EXPECT_TRUE(close(other(quantity->name), built_in(quantity->name), 1e-10)) << quantity->name;
}

TEST(Curve, ReversingSwapsTheEnds) {
  const Matrix backward = run_beam({kHelix, "curve.range=[4, 0]", wanted("stiffness")})("stiffness");
  const std::array swapped{6, 7, 8, 9, 10, 11, 0, 1, 2, 3, 4, 5};
  EXPECT_TRUE(close(backward(swapped, swapped), free_stiffness(kHelix), 1e-11));
}

TEST(Curve, SplittingChangesNothing) {
  const std::string piece = "type = 'helix', a = 1, b = 0.8, pitch = 2";
  EXPECT_TRUE(
      close(free_stiffness(fmt::format(
                "curve=[{{{0}, range = [0, 0.3]}}, {{{0}, range = [0.3, 2.5]}}, {{{0}, range = [2.5, 4]}}]", piece)),
            free_stiffness(kHelix), 1e-11));
}

TEST(Curve, RotatingAndMovingItTurnsTheMatrices) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::normal_distribution<double> normal;
  const Results upright = run_beam({kHelix, wanted("stiffness local_stiffness")});
  for (int trial = 0; trial < 4; ++trial) {
    const Eigen::Matrix3d r =
        Eigen::Quaterniond(normal(random), normal(random), normal(random), normal(random)).normalized().matrix();
    const auto row = [&](int i) {
      return fmt::format("{} * cos(t) + {} * sin(t) + {} * t + {}", r(i, 0), 0.8 * r(i, 1), r(i, 2) / kPi, 10 * i);
    };
    const Results turned =
        run_beam({parametric(row(0), row(1), row(2), "range = [0, 4]"), wanted("stiffness local_stiffness")});
    Matrix turn = Matrix::Zero(12, 12);
    for (Index i = 0; i < 12; i += 3) turn.block<3, 3>(i, i) = r;
    EXPECT_TRUE(close(turned("stiffness"), turn * upright("stiffness") * turn.transpose(), 1e-10));
    EXPECT_TRUE(close(turned("local_stiffness"), upright("local_stiffness"), 1e-10));
  }
}

TEST(Curve, UnitsDoNotMatter) {
  const Matrix metres = run_beam({kHelix})("end_stiffness");
  for (const double unit : {1e-9, 1e6}) {
    const Matrix scaled = run_beam({fmt::format("constants.u={}", unit),
                                    "curve={type = 'helix', a = 'u', b = '0.8 * u', pitch = '2 * u', range = [0, 4]}",
                                    "section.depth=0.2 * u", "section.width=0.1 * u",
                                    "material={E = '200 / u^2', G = '80 / u^2'}"})("end_stiffness");
    const Matrix back = reference::Vector6(unit, unit, unit, 1, 1, 1).asDiagonal();
    EXPECT_TRUE(close(back * scaled * back / unit, metres, 1e-11));
  }
}

TEST(Curve, RigidMotionsTakeNoForce) {
  const Results beam = run_beam({kHelix, "curve.twist=t", wanted("stiffness field_position")});
  const Matrix k = beam("stiffness");
  EXPECT_EQ(k, k.transpose());
  for (int axis = 0; axis < 3; ++axis) {
    const Eigen::Vector3d e = Eigen::Vector3d::Unit(axis);
    reference::Vector12 motion;
    motion << e + e.cross(Eigen::Vector3d(beam("field_position").row(0))), e,
        e + e.cross(Eigen::Vector3d(beam("field_position").row(20))), e;
    EXPECT_LT((k * motion).norm(), 1e-13 * k.norm());
  }
}

TEST(Curve, RationalNurbsIsAnExactCircle) {
  const Matrix circle = free_stiffness("curve.range=[0, 'pi']");
  EXPECT_TRUE(
      close(free_stiffness(
                "curve={type = 'nurbs', degree = 2, points = [[1, 0, 0], [1, 1, 0], [0, 1, 0], [-1, 1, 0], [-1, 0, 0]],"
                "weights = [1, 'sqrt(0.5)', 1, 'sqrt(0.5)', 1], knots = [2, 2, 2, 3, 3, 7, 7, 7]}"),
            circle, 1e-11));
}

TEST(Curve, UnclampedNurbsAndSplineReproduceAParabola) {
  const Matrix parabola = free_stiffness(parametric("t", "t^2", "0", "range = [-0.5, 0.5]"));
  EXPECT_TRUE(close(free_stiffness("curve={type = 'nurbs', degree = 2, points = [[-1, 0.75, 0], [0, -0.25, 0], [1, "
                                   "0.75, 0]], knots = [0, 1, 2, 3, 4, 5]}"),
                    parabola, 1e-11));
  EXPECT_TRUE(
      close(free_stiffness("curve={type = 'points', points = [[-0.5, 0.25, 0], [0, 0, 0], [0, 0, 0], [0.5, 0.25, 0]]}"),
            parabola, 1e-11));
}

TEST(Curve, PointsConvergeToTheirCurveWithItsTwist) {
  const Matrix exact = run_beam({kHelix, "curve.twist=sin(t)"})("end_stiffness");
  const auto miss = [&](int steps) {
    std::string points;
    for (int i = 0; i <= steps; ++i) {
      const double t = 4.0 * i / steps;
      points += fmt::format("[{}, {}, {}, {}],", std::cos(t), 0.8 * std::sin(t), t / kPi, std::sin(t));
    }
    return relative_difference(
        run_beam({fmt::format("curve={{type = 'points', points = [{}]}}", points)})("end_stiffness"), exact);
  };
  EXPECT_LT(miss(160), 1e-5);
  EXPECT_LT(miss(80), miss(40) / 6);
}

TEST(Curve, EveryNumberCanBeSwept) {
  const std::string nurbs =
      "curve={type = 'nurbs', degree = 2, points = [[0, 0, 0], [1, 'p', 0], [2, 1, 'p'], [2, 3, 0]], weights = [1, 'p "
      "+ 1', 1, 1], knots = [0, 0, 0, 'p', 1, 1, 1], up = ['p / 9', 0, 1]}";
  const std::string points =
      "curve={type = 'points', points = [[0, 0, 0], [1, 'p', 0], [2, 1, 'p'], [2, 3, 0], [1, 4, 0]], frame = "
      "'parallel'}";
  for (const std::string& curve : {nurbs, points}) {
    for (const char* method : {"analysis.method=exact", "analysis={method = 'transfer', elements = 7}"}) {
      const Results swept = run_beam({curve, method, "sweep.p=[0.2, 0.5, 0.7]"});
      EXPECT_TRUE(
          close(swept("end_stiffness", 2), run_beam({curve, method, "constants.p=0.7"})("end_stiffness"), 1e-11));
    }
  }
}

TEST(Curve, PlaneCurveKeepsItsAxesThroughInflectionsAndStraights) {
  const Results wave =
      run_beam({parametric("t", "0", "sin(t)", "range = [0, '2 * pi']"), wanted("field_axes curviness")});
  const Results hook = run_beam(
      {"curve=[{type = 'line', from = [1, 2, 0], to = [1, 0, 0]}, {type = 'arc', radius = 1, range = [0, -3]}]",
       wanted("field_axes")});
  for (Index station = 0; station < 21; ++station) {
    EXPECT_TRUE(close(wave("field_axes").row(3 * station + 2), Eigen::RowVector3d(0, 1, 0), 1e-14));
    EXPECT_TRUE(close(hook("field_axes").row(3 * station + 2), Eigen::RowVector3d(0, 0, -1), 1e-14));
  }
  EXPECT_TRUE(close(wave.number("curviness"), 0.2, 1e-12));
}

TEST(Curve, LineTakesZOrElseY) {
  const auto third_axis = [](const char* to) {
    return Matrix(run_beam({fmt::format("curve={{type = 'line', from = [0, 0, 0], to = {}}}", to),
                            wanted("field_axes")})("field_axes")
                      .row(2));
  };
  EXPECT_TRUE(close(third_axis("[3, 0, 4]"), Eigen::RowVector3d(-0.8, 0, 0.6), 1e-15));
  EXPECT_TRUE(close(third_axis("[0, 0, -4]"), Eigen::RowVector3d(0, 1, 0), 1e-15));
}

// A circular helix has the torsion c / (R^2 + c^2).
TEST(Curve, ParallelFrameUndoesTheTorsion) {
  const std::string helix = "curve={type = 'helix', radius = 1, pitch = 'pi', turns = 2.3}";
  const Results carried = run_beam({helix, "curve.frame=parallel", wanted("stiffness field_axes")});
  const Results untwisted = run_beam({helix, "curve.twist=-0.5 / 1.25 * s", wanted("stiffness field_axes")});
  EXPECT_TRUE(close(carried("field_axes"), untwisted("field_axes"), 1e-11));
  EXPECT_TRUE(close(carried("stiffness"), untwisted("stiffness"), 1e-10));
}

TEST(Curve, ParallelFrameTurnsThroughAKink) {
  const Results bent =
      run_beam({"curve=[{type = 'line', from = [0, 0, 0], to = [1, 0, 0]}, {type = 'line', from = [1, 0, 0], to = [1, "
                "0, 1], frame = 'parallel'}]",
                wanted("field_axes")});
  EXPECT_TRUE(close(bent("field_axes").bottomRows(3), Matrix{{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}}, 1e-15));
}

TEST(Curve, SpatialInflectionNeedsAxesUnlessTheSectionIsRound) {
  const std::string curve = parametric("t", "t^3", "t^4", "range = [-0.7, 1]");
  const std::string message = refusal(kBeam, {curve});
  EXPECT_TRUE(mentions(message, "`up`"));
  EXPECT_TRUE(mentions(message, "`frame"));
  const Overrides round{curve, "section={type = 'circle', diameter = 0.2}", "analysis.theory=winkler"};
  EXPECT_TRUE(close(run_beam(round)("end_stiffness"),
                    run_beam({round[0], round[1], round[2], "curve.frame=parallel"})("end_stiffness"), 1e-9));
}

TEST(Curve, KappaMaxIsFoundBetweenTheNodes) {
  for (const std::string& curve : {parametric("3 * cos(t)", "0.2 * sin(t)", "0", "range = [-1.3, 0.4]"),
                                   std::string("curve={type = 'ellipse', a = 3, b = 0.2, range = [5, 7]}")}) {
    EXPECT_TRUE(close(run_beam({curve, "section.depth=0.01"}).number("curviness"), 0.01 * 3 / 0.04, 1e-12));
  }
  EXPECT_TRUE(close(run_beam({"curve={type = 'ellipse', a = 2, b = 1, range = [2, 1]}"}).number("curviness"),
                    0.2 * 2 / std::pow(1 + 3 * std::pow(std::sin(1), 2), 1.5), 1e-14));
}

TEST(Curve, FaultsInSweptCurvesGetAStatus) {
  const auto second = [](const std::string& curve) {
    const Results results = run_beam({curve, "sweep.p=[1, 0]", "section.depth=0.001"});
    EXPECT_EQ(results.status(0), Status::kOk) << curve;
    return results.status(1);
  };
  EXPECT_EQ(second(parametric("t^2", "t^3 + p * t", "0", "range = [-1, 0.7]")), Status::kCusp);
  EXPECT_EQ(second("curve=[{type = 'line', from = [0, 0, 0], to = ['p', 1, 0]}, {type = 'line', from = [1, 1, 0], to = "
                   "[2, 0, 0]}]"),
            Status::kPiecesApart);
  EXPECT_EQ(second("curve.up=[1, -1, 'p']"), Status::kAxesUndefined);
  EXPECT_EQ(second("curve={type = 'nurbs', degree = 1, points = [[0, 0, 0], [1, 0, 0], [1, 1, 0]], knots = [0, 0, 'p / "
                   "2', 1, 1]}"),
            Status::kInvalidCurve);
}

}  // namespace arcsweep::test
